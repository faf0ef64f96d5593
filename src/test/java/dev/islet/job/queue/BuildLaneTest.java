package dev.islet.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.job.ServiceFixture;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Builds wait for their own workers. */
@Tag("full")
class BuildLaneTest extends ServiceFixture {
    @Test
    void aHungBuildHoldsUpOnlyItsOwnRepositorysBuilds() {
        try (RunningIslet islet = RunningIslet.start("--islet.jobs.workers=1", "--islet.jobs.build-workers=1")) {
            String slow = islet.submit(building("echo Building slowly; sleep 900"));
            awaitLog(islet, slow, "\nBuilding slowly");
            String next = islet.submit(building("echo 1 > built.txt"));
            awaitLog(islet, next, "Waiting for a build worker");

            JsonNode quick = islet.run(repo.request());
            JsonNode ofAnother = islet.run(SmallMonorepo.at(dir.resolve("other"))
                    .request("options", "{\"buildCommand\": \"true\", \"build\": \"always\"}"));

            assertThat(List.of(digest(quick), digest(ofAnother))).doesNotHaveDuplicates();
            assertThat(List.of(status(islet, slow), status(islet, next))).containsExactly("running", "queued");
            islet.post("/v1/jobs/" + slow + "/cancel", "");
            assertThat(digest(islet.await(next))).isNotEmpty();
            assertThat(islet.get("/v1/jobs/" + next + "/log").text())
                    .containsOnlyOnce("Fetching HEAD")
                    .containsOnlyOnce("Commit ");
        }
    }

    @Test
    void aJobThatWaitedForABuildWorkerKeepsItsCommit() {
        try (RunningIslet islet = RunningIslet.start("--islet.jobs.build-workers=1")) {
            String slow = islet.submit(building("echo Building slowly; sleep 900"));
            awaitLog(islet, slow, "\nBuilding slowly");
            String next = islet.submit(building("echo 1 > built.txt"));
            awaitLog(islet, next, "Waiting for a build worker");
            String resolved = repo.head();

            repo.changeCore();
            islet.post("/v1/jobs/" + slow + "/cancel", "");

            assertThat(islet.await(next).get("commit").asString()).isEqualTo(resolved);
        }
    }

    private String building(String command) {
        return repo.request(
                "options",
                JsonWriter.compact(Json.object().put("build", "always").put("buildCommand", command)));
    }
}
