package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.Caller;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Options;
import dev.islet.store.BlobStorage;
import dev.islet.testing.Backend;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import tools.jackson.databind.JsonNode;

/** What is not done twice, and what counts as unchanged or newest. */
@ParameterizedClass
@OnEachBackend
class ReuseTest extends ServiceFixture {
    private static final String RESULTS_MADE = "islet_cache_requests_total{cache=\"result\",result=\"miss\"}";
    private static final String ARCHIVES_REUSED = "islet_cache_requests_total{cache=\"archive\",result=\"hit\"}";

    private final RunningIslet islet;

    ReuseTest(Backend backend) {
        islet = on(backend);
    }

    @Test
    void onlyACommitThatTouchesTheTargetChangesIt() {
        JsonNode first = islet.run(repo.request());
        double reused = metric(islet, ARCHIVES_REUSED);
        repo.commit("packages/other/index.js", "module.exports = 2;\n");
        JsonNode unrelated = islet.run(repo.request("ref", "main", "target", "apps/api"));
        repo.changeCore();
        JsonNode related = islet.run(repo.request());

        assertThat(digest(unrelated)).isEqualTo(digest(first)).isNotEqualTo(digest(related));
        assertThat(Stream.of(first, unrelated, related).map(ReuseTest::unchanged))
                .containsExactly(false, true, false);
        assertThat(metric(islet, ARCHIVES_REUSED)).isEqualTo(reused + 1);
    }

    @Test
    void baseDigestWinsOverTheLastSuccess() {
        String deployed = digest(islet.run(repo.request()));
        assertThat(unchanged(islet.run(repo.request("baseDigest", "")))).isFalse();
        assertThat(unchanged(islet.run(repo.request("baseDigest", " " + deployed.substring(7) + "\n"))))
                .isTrue();

        repo.changeCore();
        islet.run(repo.request());

        assertThat(unchanged(islet.run(repo.request("baseDigest", deployed)))).isFalse();
    }

    @Test
    void eachRefAndSetOfOptionsHasItsOwnLastSuccess() {
        islet.run(repo.request());
        repo.git().git("branch", "staging");

        assertThat(unchanged(islet.run(repo.request("ref", "staging")))).isFalse();
        assertThat(unchanged(islet.run(repo.request("options", "{\"strict\": true}"))))
                .isFalse();
    }

    @Test
    void aRepeatedBranchIsReusedUntilItMoves() {
        String digest = digest(islet.run(repo.request()));
        JsonNode repeat = islet.run(repo.request(), "Prefer", "wait=60");
        repo.changeCore();

        assertThat(digest(repeat)).isEqualTo(digest);
        assertThat(unchanged(repeat)).isTrue();
        assertThat(islet.get(path(repeat) + "/log").text()).contains("isolated before");
        assertThat(digest(islet.run(repo.request(), "Prefer", "wait=60"))).isNotEqualTo(digest);
    }

    @Test
    void aBuiltCommitIdIsAnsweredAtOnceWithoutTheGitHost() {
        String digest = digest(islet.run(repo.request()));
        gitHost.cut();

        JsonNode job = islet.post("/v1/jobs", repo.request("ref", repo.head().toUpperCase(Locale.ROOT)))
                .json();

        assertThat(digest(job)).isEqualTo(digest);
        assertThat(islet.get(path(job) + "/log").text()).contains("isolated before");
    }

    @Test
    void oneRepositorysResultsAreNotAnothers() {
        islet.run(repo.request());

        JsonNode job = islet.run(SmallMonorepo.at(dir.resolve("other")).request("ref", repo.head()));

        assertThat(job.get("status").asString()).isEqualTo("failed");
    }

    @Test
    void aHundredIdenticalRequestsDoTheWorkOnce() {
        String request = SmallMonorepo.at(dir.resolve("local")).request();
        double made = metric(islet, RESULTS_MADE);

        List<String> digests = atOnce(100, () -> digestOf(islet.post("/v1/isolate", request)));

        assertThat(Set.copyOf(digests)).hasSize(1);
        assertThat(metric(islet, RESULTS_MADE)).isEqualTo(made + 1);
    }

    @Test
    void aLostArchiveIsMadeAgain() throws IOException {
        JsonNode job = islet.run(repo.request());
        String hash = digest(job).substring(7);
        islet.bean(BlobStorage.class).delete("artifacts/" + hash.substring(0, 2) + "/" + hash);
        assertThat(islet.get(path(job) + "/artifact").problem(410, "artifact-expired"))
                .contains(repo.head());

        assertThat(digestOf(islet.post("/v1/isolate", repo.request("ref", repo.head()))))
                .isEqualTo(digest(job));
    }

    @Test
    void aLatePushIsBuiltButNeverCountsAsTheNewest() {
        String older = repo.head();
        JsonNode newer = pushed("refs/heads/main", repo.changeCore());

        JsonNode late = pushed("refs/heads/main", older);

        assertThat(late.get("commit").asString()).isEqualTo(older);
        assertThat(digest(late)).isNotEqualTo(digest(newer));
        assertThat(Stream.of(newer, late).map(job -> job.get("superseded").asBoolean()))
                .containsExactly(false, true);
        JobService jobs = islet.bean(JobService.class);
        assertThat(jobs.latestByRef(Caller.LOCAL, 500))
                .extracting(Job::id)
                .contains(id(newer))
                .doesNotContain(id(late));
        JsonNode next = islet.run(repo.request());
        assertThat(unchanged(next)).isTrue();
        assertThat(jobs.previous(jobs.get(Caller.LOCAL, id(next))).map(Job::id)).contains(id(newer));
    }

    @Test
    void aPushToABranchThatIsGoneIsSuperseded() {
        JsonNode job = pushed("refs/heads/deleted", repo.head());

        assertThat(digest(job)).isNotEmpty();
        assertThat(job.get("superseded").asBoolean()).isTrue();
    }

    private JsonNode pushed(String ref, String commit) {
        JobRequest request =
                new JobRequest(RepoUrl.parse(repo.url()), ref, "@acme/api", Options.NONE, null, null, commit, null);
        return islet.await(islet.bean(JobService.class)
                .submit(request, new JobSubmitter("hook", null))
                .id());
    }

    private static boolean unchanged(JsonNode job) {
        return job.get("unchanged").asBoolean();
    }
}
