package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.RunningIslet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** No cache outlives a change of settings or a refresh. */
class RefreshTest extends ServiceFixture {
    @Test
    @Tag("full")
    void laterJobsGetWhatARefreshMade() {
        RunningIslet islet = RunningIslet.shared();
        buildWith("cat /proc/sys/kernel/random/uuid 2>/dev/null || uuidgen");
        String firstCommit = repo.head();
        String old = digest(islet.run(repo.request()));
        repo.commit("packages/other/index.js", "// Builds nothing anew.");
        assertThat(digest(islet.run(repo.request()))).isEqualTo(old);

        JsonNode refresh = islet.run(repo.request("options", "{\"refresh\": true}"));
        JsonNode repeat = islet.run(repo.request());

        assertThat(digest(refresh)).isNotEqualTo(old).isEqualTo(digest(repeat));
        assertThat(islet.get(path(refresh) + "/log").text())
                .contains("$ npm ci")
                .doesNotContain("Reusing");
        assertThat(repeat.get("unchanged").asBoolean()).isTrue();
        assertThat(digest(islet.run(repo.request("ref", firstCommit)))).isEqualTo(digest(refresh));
    }

    @Test
    void aRefreshPacksAnewAlsoWhereTheConfigurationAsksForIt() {
        RunningIslet islet = RunningIslet.shared();
        repo.commit("apps/api/isolate.config.json", "{\"refresh\": true}");
        String first = digest(islet.run(repo.request()));

        JsonNode second = islet.run(repo.request());

        assertThat(digest(second)).isEqualTo(first);
        assertThat(islet.get(path(second) + "/log").text()).contains(first).doesNotContain("before");
    }

    @Test
    @Tag("full")
    void aChangedEnvironmentBuildsTheSameCommitAnew() {
        buildWith("echo $API_URL");

        assertThat(digestWith("API_URL=old")).isNotEqualTo(digestWith("API_URL=new"));
    }

    private String digestWith(String variable) {
        try (RunningIslet islet = RunningIslet.start(
                "--islet.data-dir=" + dir.resolve("data"), "--islet.build.environment." + variable)) {
            return digest(islet.run(repo.request()));
        }
    }

    private void buildWith(String command) {
        repo.commit("apps/api/isolate.config.json", """
                {"build": "always", "buildCommand": "(%s) > apps/api/built.txt"}""".formatted(command));
    }
}
