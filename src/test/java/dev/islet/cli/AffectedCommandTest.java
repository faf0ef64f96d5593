package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.GitServer;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command by itself and through a service, and that service's route. */
class AffectedCommandTest {
    @TempDir
    Path dir;

    private SmallMonorepo repo;
    private String base;

    @BeforeEach
    void changeCore() {
        repo = SmallMonorepo.at(dir.resolve("shop"));
        base = repo.head();
        repo.changeCore();
    }

    private CommandRun affected(String... args) {
        return islet(
                repo.git().dir().resolve("apps"),
                Stream.concat(Stream.of("affected"), Stream.of(args)).toArray(String[]::new));
    }

    @Test
    void printsFoldersForAShellAndReasonsForPeople() {
        CommandRun run = affected("--base", "HEAD~1").succeeded();

        assertThat(run.out()).isEqualTo("apps/api\npackages/core\n");
        assertThat(run.err()).contains("apps/api (changed)\n  packages/core/index.js changed\n", "2 of 3 targets");
    }

    @Test
    void aMatrixHasNoDeletedTargetAndMayBeEmpty() {
        assertThat(affected("--base", base.substring(0, 8), "--matrix", "apps/*")
                        .out())
                .isEqualTo("[{\"name\":\"@acme/api\",\"folder\":\"apps/api\"}]\n");

        repo.git().git("rm", "-rq", "packages/other");
        repo.git().commit("Drop other");
        CommandRun run = affected("--base", "HEAD^", "--matrix").succeeded();

        assertThat(run.out()).isEqualTo("[]\n");
        assertThat(run.err()).contains("packages/other (deleted)");
    }

    @Test
    void beforeAFirstPushEveryTargetIsNew() {
        assertThat(affected("--base", "0".repeat(40)).succeeded().out().lines())
                .containsExactly("apps/api", "packages/core", "packages/other");
    }

    @Test
    void aServiceGivesTheSameAnswer() throws Exception {
        try (GitServer host = GitServer.serving(dir)) {
            String server = RunningIslet.shared().url();
            CommandRun remote = affected("--base", base, "--json", "--server", server, "--repo", host.url("shop"));

            assertThat(remote.succeeded().out())
                    .contains("\"baseCommit\":\"" + base, "\"affected\":false")
                    .isEqualTo(affected("--base", base, "--json").out());
        }
    }

    @Test
    void mistakesAreExplained() {
        affected("--base", "mian").failedWith("unknown-ref", "\"mian\"");
        affected("--base", "HEAD~9").failedWith("unknown-ref", "shallow");
        affected("--base", "").failedWith("base is missing or empty");
        assertThat(affected().exitCode()).isEqualTo(2);
        assertThat(affected("--base", base, "--json", "--matrix").exitCode()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "ref": "main"                               | 400 | invalid-request | base is missing
            "base": "main", "target": "api"             | 400 | unknown-field   | targets
            "base": "main", "targets": [1]              | 400 | invalid-request | targets must be a string
            "base": "main", "options": {"layuot": true} | 400 | unknown-option  | layout
            "base": "mian"                              | 422 | unknown-ref     | main
            """)
    void theRouteRefusesBadRequests(String fields, int status, String code, String words) {
        Reply reply =
                RunningIslet.shared().post("/v1/affected", "{\"repoUrl\": \"" + repo.url() + "\", " + fields + "}");

        assertThat(reply.json().path("code").asString()).isEqualTo(code);
        assertThat(reply.problem(status, code)).contains(words);
    }

    @ParameterizedTest
    @CsvSource({"blob:none, apps/api packages/core, changed", "tree:0, apps/api packages/core packages/other, unknown"})
    void aPartialCloneIsAffectedWhereItCannotTell(String filter, String folders, String status) {
        Path clone = dir.resolve("clone");
        repo.git().git("config", "uploadpack.allowFilter", "true");
        repo.git()
                .git(
                        "clone",
                        "-q",
                        "--filter=" + filter,
                        repo.git().dir().toUri().toString(),
                        clone.toString());

        CommandRun run = islet(clone, "affected", "--base", "HEAD~1").succeeded();

        assertThat(run.out().lines()).containsExactly(folders.split(" "));
        assertThat(run.err()).contains("apps/api (" + status + ")");
    }
}
