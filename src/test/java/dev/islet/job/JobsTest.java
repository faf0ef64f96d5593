package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.access.RepositoryGrant;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.Options;
import dev.islet.net.UrlPattern;
import dev.islet.testing.Backend;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import tools.jackson.databind.JsonNode;

/** Submitting, waiting, listing and cancelling, on each database. */
@ParameterizedClass
@OnEachBackend
class JobsTest extends ServiceFixture {
    private final RunningIslet islet;

    JobsTest(Backend backend) {
        islet = on(backend);
    }

    @Test
    void aJobGoesFromRequestToArchive() {
        Reply accepted = islet.post("/v1/jobs", repo.request(), "Prefer", "respond-async, wait=300");

        JsonNode job = accepted.json();
        assertThat(accepted.status()).isEqualTo(202);
        assertThat(accepted.header("Location")).isEqualTo(path(job));
        assertThat(accepted.header("Preference-Applied")).isEqualTo("wait=300");
        assertThat(digestOf(islet.get(job.at("/artifact/url").asString()))).isEqualTo(digest(job));
        assertThat(job.get("commit").asString()).isEqualTo(repo.head());
        assertThat(job.get("timings").propertyNames()).contains("queued", "fetch", "archive");
        assertThat(islet.get(path(job) + "/log").text()).contains(repo.head(), digest(job));
    }

    @Test
    void theInventoryListsTheFiles() {
        JobService jobs = islet.bean(JobService.class);

        ArtifactInventory inventory = jobs.inventory(jobs.get(Caller.LOCAL, id(islet.run(repo.request()))));

        assertThat(inventory.contents().target()).isEqualTo("@acme/api");
        assertThat(inventory.files())
                .extracting(ArtifactInventory.File::path)
                .contains("index.js", "package-lock.json", "packages/core/index.js")
                .doesNotContain("packages/other/index.js");
    }

    @Test
    void waitingEndsAtItsTimeWithTheJobAsItStands() {
        gitHost.stall();
        String id = islet.submit(repo.request());

        JsonNode job = islet.get("/v1/jobs/" + id, "Prefer", "wait=1").json();

        assertThat(job.get("status").asString()).isIn("queued", "running");
        islet.get(path(job) + "/artifact").problem(409, "no-artifact");
        gitHost.restore();
        assertThat(digest(islet.await(id))).isNotEmpty();
    }

    @Test
    void isolateAnswersWithTheJobsError() {
        Reply reply = islet.post("/v1/isolate", repo.request("target", "@acme/apo"));

        assertThat(reply.problem(422, "unknown-target")).contains("@acme/api");
        JsonNode job = islet.get("/v1/jobs/" + reply.header("Islet-Job")).json();
        assertThat(job.at("/error/code").asString()).isEqualTo("unknown-target");
        assertThat(job.get("commit").asString()).isEqualTo(repo.head());
    }

    @Test
    void oneIdempotencyKeyGivesOneJob() {
        String key = UUID.randomUUID().toString();

        List<String> ids = atOnce(12, () -> islet.submit(repo.request(), "Idempotency-Key", key));

        assertThat(Set.copyOf(ids)).hasSize(1);
        assertThat(islet.submit(repo.request("repoUrl", repo.url() + "/"), "Idempotency-Key", '"' + key + '"'))
                .isEqualTo(ids.get(0));
        assertThat(listed("")).containsExactly(ids.get(0));
        islet.post("/v1/jobs", repo.request("target", "core"), "Idempotency-Key", key)
                .problem(422, "idempotency-key-reused");
        islet.await(ids.get(0));
    }

    @Test
    void oneCallersKeyNeverMeetsAnothers() {
        JobService jobs = islet.bean(JobService.class);
        JobRequest request =
                new JobRequest(RepoUrl.parse(repo.url()), null, "core", Options.NONE, null, null, null, null);

        List<String> ids = Stream.of("ann", "bob", "ann")
                .map(name ->
                        jobs.submit(request, new JobSubmitter(name, repo.url())).id())
                .toList();

        assertThat(ids.get(0)).isEqualTo(ids.get(2)).isNotEqualTo(ids.get(1));
        ids.forEach(islet::await);
    }

    @Test
    void aCallerSeesOnlyItsOwnRepositories() {
        JsonNode own = islet.run(repo.request());
        JsonNode foreign = islet.run(SmallMonorepo.at(dir.resolve("foreign")).request());
        JobService jobs = islet.bean(JobService.class);
        Caller team = new Caller(
                "team", List.of(new RepositoryGrant(Permission.READ, UrlPattern.parseAll(List.of(repo.url())))));
        JobFilter all = JobFilter.newest(null, null, null, 1);

        assertThat(jobs.list(team, all).jobs()).extracting(Job::id).containsExactly(id(own));
        assertThat(jobs.list(team, all).nextCursor()).isNull();
        assertThat(jobs.list(new Caller("nobody", List.of()), all).jobs()).isEmpty();
        assertThat(jobs.latestByRef(team, 10)).extracting(Job::id).containsExactly(id(own));
        assertThat(jobs.withDigest(team, digest(own)).id()).isEqualTo(id(own));
        assertThatThrownBy(() -> jobs.withDigest(team, digest(foreign))).hasMessageStartingWith("artifact-not-found");
        assertThatThrownBy(() -> jobs.get(team, id(foreign))).hasMessageStartingWith("job-not-found");
    }

    @Test
    void listsFilterAndPage() {
        String byName = id(islet.run(repo.request("ref", "main")));
        String byFolder = id(islet.run(repo.request("target", "./apps/api/")));
        String failed = id(islet.run(repo.request("ref", "it's-100%")));
        String core = id(islet.run(repo.request("target", "core", "ref", repo.head())));

        assertThat(listed("&status=failed")).containsExactly(failed);
        assertThat(listed("&target=apps/api")).containsExactly(byFolder, byName);
        assertThat(listed("&ref=main")).containsExactly(byFolder, byName);
        assertThat(listed("&ref=it's-100%25")).containsExactly(failed);
        assertThat(listed("&target=%25")).isEmpty();
        String cursor = islet.get("/v1/jobs?limit=3&" + repo.query())
                .json()
                .get("nextCursor")
                .asString();
        String later = id(islet.run(repo.request()));
        assertThat(listed("&limit=3&cursor=" + cursor)).containsExactly(byName);
        assertThat(islet.get("/v1/jobs?limit=5&" + repo.query())
                        .json()
                        .get("nextCursor")
                        .isNull())
                .isTrue();
        assertThat(islet.bean(JobService.class).latestByRef(Caller.LOCAL, 500))
                .extracting(Job::id)
                .contains(later, core)
                .doesNotContain(byName, byFolder);
    }

    @Test
    void aFailedJobIsFoundByItsPackagesNameAndFolder() {
        repo.commit("package-lock.json", "{");

        JsonNode byName = islet.run(repo.request("target", "@acme/api"));
        JsonNode byFolder = islet.run(repo.request("target", "apps/api"));

        assertThat(byName.at("/error/code").asString()).isEqualTo("lockfile-invalid");
        assertThat(listed("&target=@acme/api")).containsExactly(id(byFolder), id(byName));
        assertThat(listed("&target=apps/api")).containsExactly(id(byFolder), id(byName));
    }

    @Test
    void cancelStopsRunningAndQueuedJobs() {
        gitHost.stall();
        List<String> ids =
                Stream.generate(() -> islet.submit(repo.request())).limit(6).toList();
        awaitRunning(islet, ids.get(0));
        assertThat(status(islet, ids.get(5))).isEqualTo("queued");

        for (String id : List.of(ids.get(5), ids.get(0), ids.get(0))) {
            assertThat(islet.post("/v1/jobs/" + id + "/cancel", "")
                            .json()
                            .get("status")
                            .asString())
                    .isEqualTo("cancelled");
        }

        awaitLog(islet, ids.get(0), "Stopped.");
        gitHost.restore();
        assertThat(ids.stream().map(id -> islet.await(id).get("status").asString()))
                .containsExactly("cancelled", "succeeded", "succeeded", "succeeded", "succeeded", "cancelled");
        islet.post("/v1/jobs/" + ids.get(1) + "/cancel", "").problem(409, "job-already-ended");
    }

    @Test
    void aStalledRepositoryLeavesWorkersForOthers() {
        gitHost.stall();
        List<String> stalled =
                Stream.generate(() -> islet.submit(repo.request())).limit(30).toList();

        JsonNode other = islet.run(SmallMonorepo.at(dir.resolve("other")).request());

        assertThat(digest(other)).isNotEmpty();
        assertThat(listed("&status=queued")).hasSizeGreaterThanOrEqualTo(26);
        gitHost.restore();
        assertThat(stalled.stream().map(id -> digest(islet.await(id))).distinct())
                .hasSize(1);
    }

    @Test
    void aGitHostThatStaysAwayFailsTheJobAfterThreeRetries() {
        gitHost.cut();

        Reply reply = islet.post("/v1/isolate", repo.request());

        assertThat(reply.status()).isEqualTo(502);
        assertThat(islet.get("/v1/jobs/" + reply.header("Islet-Job") + "/log")
                        .text()
                        .lines())
                .filteredOn(line -> line.startsWith("Trying again"))
                .containsExactly("Trying again in 50 ms.", "Trying again in 100 ms.", "Trying again in 200 ms.");
    }

    @Test
    void packagesAreListedWithTheirEdges() {
        JsonNode listing = islet.get("/v1/packages?" + repo.query()).json();

        assertThat(listing.get("commit").asString()).isEqualTo(repo.head());
        assertThat(listing.get("packages")
                        .valueStream()
                        .map(item -> item.get("path").asString() + " " + item.get("dependencies")))
                .contains("apps/api [\"core\"]", "packages/core []", "packages/other []");
    }

    @Test
    void aRootWithoutAManifestIsNoPackage() {
        repo.git().git("rm", "-q", "package.json", "package-lock.json");
        repo.commit("pnpm-workspace.yaml", "packages: [apps/*]\n");

        JsonNode listing = islet.get("/v1/packages?" + repo.query()).json();

        assertThat(listing.get("packages").findValuesAsString("path")).containsExactly("apps/api");
    }

    private List<String> listed(String filter) {
        return islet.get("/v1/jobs?" + repo.query() + filter)
                .json()
                .get("jobs")
                .valueStream()
                .map(ServiceFixture::id)
                .toList();
    }

    @Test
    void jobsAreFoundByTheFirstDigitsOfTheirCommitOrDigest() {
        RunningIslet islet = RunningIslet.shared();
        repo.changeCore();
        JsonNode job = islet.run(repo.request());
        repo.changeCore();
        islet.run(repo.request());

        for (String filter : List.of(
                "commit=" + job.get("commit").asString().substring(0, 10),
                "digest=" + digest(job),
                "digest=" + digest(job).substring(7, 19))) {
            assertThat(islet.get("/v1/jobs?" + filter).json().get("jobs"))
                    .as(filter)
                    .extracting(found -> id(found))
                    .containsExactly(id(job));
        }
        assertThat(islet.get("/v1/jobs?commit=%25").status()).isEqualTo(400);
    }
}
