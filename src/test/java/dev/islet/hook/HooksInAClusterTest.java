package dev.islet.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.Sha256;
import dev.islet.testing.Backend;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Tag("full")
class HooksInAClusterTest {
    @Test
    void anyNodeHonoursAHookAndASignedUrlThatAnotherMade(@TempDir Path temp) throws Exception {
        SmallMonorepo repo = SmallMonorepo.at(temp);
        String[] cluster = Backend.POSTGRES_AND_S3.fresh();
        try (RunningIslet one = RunningIslet.start(cluster);
                RunningIslet two = RunningIslet.start(cluster)) {
            JsonNode hook = one.post(
                            "/v1/hooks",
                            "{\"repoUrl\": \"" + repo.url() + "\", \"refs\": \"main\", \"targets\": \"core\"}")
                    .json();
            String path = "/v1/hooks/" + hook.get("id").asString();
            GitHost.Message push = GitHost.GITEA.message(
                    "push",
                    "{\"ref\": \"refs/heads/main\", \"after\": \"" + repo.head() + "\"}",
                    hook.get("secret").asString(),
                    "first");

            String job = push.sendTo(two, path).json().at("/jobs/0").asString();
            assertThat(push.sendTo(one, path).json().at("/jobs/0").asString()).isEqualTo(job);
            assertThat(two.get(path).json().get("deliveries").findValuesAsString("outcome"))
                    .containsExactly("repeated", "accepted");

            String digest = one.await(job).at("/artifact/digest").asString();
            String signed = one.post("/v1/jobs/" + job + "/signed-url", "")
                    .json()
                    .get("url")
                    .asString();
            assertThat("sha256:"
                            + Sha256.of(two.get(signed.substring(one.url().length()))
                                    .bytes()))
                    .isEqualTo(digest);

            TestHook globbed = TestHook.create(one, repo.url(), "packages/*");
            JsonNode first = globbed.settled(globbed.push(repo.head(), "second"));
            TestHook elsewhere = globbed.at(two);
            JsonNode again = elsewhere.settled(elsewhere.push(repo.head(), "second"));
            assertThat(again.get("outcome").asString()).isEqualTo("repeated");
            assertThat(again.get("jobs")).hasSize(2).isEqualTo(first.get("jobs"));

            assertThat(two.send("DELETE", path, new byte[0]).status()).isEqualTo(204);
            push.sendTo(one, path).problem(404, "hook-not-found");
        }
    }
}
