package dev.islet.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.CoreCode;
import dev.islet.testing.GitRepo;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The same refs lead to the same commits, however the repository is reached. */
class RefsTest extends MirrorFixture {
    enum Route {
        VERSION_2,
        VERSION_0,
        PATH
    }

    private String url(Route route) {
        if (route == Route.VERSION_0) {
            server.withoutVersion2();
        }
        return route == Route.PATH ? shop.dir().toString() : url();
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfRefLeadsToItsCommit(Route route) {
        String url = url(route);
        List<String> commits = IntStream.range(0, 7)
                .mapToObj(n -> shop.write("n", "v" + n).commit("c" + n))
                .toList();
        shop.git("tag", "light", commits.get(1));
        shop.git("tag", "-a", "-m", "release", "v1.0", commits.get(2));
        shop.git("update-ref", "refs/pull/7/head", commits.get(3));
        shop.git("branch", "feature/größe", commits.get(4));
        shop.git("branch", "main-old", commits.get(5));

        try (Snapshot head = open(url, null)) {
            assertThat(head.commit()).isEqualTo(commits.get(6));
            assertThat(head.ref()).isEqualTo("refs/heads/main");
        }
        assertThat(read(url, " main ", "n")).isEqualTo("v6");
        assertThat(read(url, commits.get(0).toUpperCase(Locale.ROOT), "n")).isEqualTo("v0");
        assertThat(read(url, "light", "n")).isEqualTo("v1");
        assertThat(commitOf(url, "v1.0")).isEqualTo(commits.get(2));
        assertThat(commitOf(url, shop.git("rev-parse", "v1.0"))).isEqualTo(commits.get(2));
        assertThat(read(url, "refs/pull/7/head", "n")).isEqualTo("v3");
        assertThat(read(url, "feature/größe", "n")).isEqualTo("v4");
        assertThat(mirrors().refs(RepoUrl.parse(url)))
                .isEqualTo(new RefList("main", List.of("feature/größe", "main", "main-old"), List.of("light", "v1.0")));

        shop.git("reset", "-q", "--hard", commits.get(5));
        assertThat(read(url, "main", "n")).as("after a forced push").isEqualTo("v5");
    }

    @ParameterizedTest
    @EnumSource
    void whatNamesNoCommitSaysWhy(Route route) {
        String url = url(route);
        assertFails(GitCode.EMPTY_REPOSITORY, () -> open(url, null));
        assertFails(GitCode.EMPTY_REPOSITORY, () -> open(url, "main"));

        String first = shop.write("a", "1").commit("first");
        shop.git("tag", "release");
        shop.git("tag", "-a", "-m", "a file", "file", "HEAD:a");
        shop.write("a", "2").commit("second");
        shop.git("branch", "release");

        assertFails(GitCode.UNKNOWN_REF, () -> open(url, "mian")).contains("Nearest: main");
        assertFails(GitCode.UNKNOWN_REF, () -> open(url, first.substring(0, 8))).contains("40 digits");
        assertFails(GitCode.UNKNOWN_REF, () -> open(url, "1".repeat(40))).contains("has no commit");
        assertFails(GitCode.AMBIGUOUS_REF, () -> open(url, "release"))
                .contains("refs/heads/release or refs/tags/release");
        assertFails(GitCode.INVALID_REF, () -> open(url, "main~1"));
        assertFails(GitCode.INVALID_REF, () -> open(url, "file")).contains("is not a commit");
        assertThat(commitOf(url, "refs/tags/release")).isEqualTo(first);

        shop.git("symbolic-ref", "HEAD", "refs/heads/master");
        assertFails(GitCode.UNKNOWN_REF, () -> open(url, null)).contains("default branch", "main");
    }

    @ParameterizedTest
    @EnumSource
    void anUnknownOrSha256RepositoryIsRefusedAndLeavesNothing(Route route) throws IOException {
        GitRepo.create(temp.resolve("repos/shop256"), "--object-format=sha256").commit("first");

        assertFails(GitCode.UNKNOWN_REPOSITORY, () -> open(url(route) + "x", null));
        assertFails(GitCode.UNKNOWN_REPOSITORY, () -> open(url(route) + "x", "1".repeat(40)));
        assertFails(GitCode.UNSUPPORTED_REPOSITORY, () -> open(url(route) + "256", "main"))
                .contains("SHA-256");
        assertThat(stored(".git")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void allSpellingsShareOneMirror(Route route) {
        String commit = shop.commit("first");

        for (String ending : List.of(".git", "", "/", ".git/ ")) {
            assertThat(commitOf(" " + url(route) + ending, "main")).isEqualTo(commit);
        }
        assertThat(mirrors().total(GitCounter.FETCHES)).isEqualTo(1);
    }

    /** Azure DevOps does this. */
    @Test
    void aHostMaySpeakOnlyVersion0AndDemandMultiAck() {
        String first = shop.write("a", "1").commit("first");
        shop.write("a", "2").commit("second");
        server.withoutVersion2()
                .intercept((request, exchange) -> request.method().equals("POST")
                        && !request.body().contains("multi_ack")
                        && GitServer.answer(exchange, 400, "TF401041: Clients must support multi-ack."));

        assertThat(read(url(), "main", "a")).isEqualTo("2");
        shop.write("a", "3").commit("third");
        assertThat(read(url(), "main", "a")).isEqualTo("3");
        assertThat(read(url(), first, "a")).isEqualTo("1");
        assertThat(server.requests())
                .filteredOn(request -> request.method().equals("POST"))
                .hasSize(3)
                .allMatch(request -> request.body().contains("deepen 1"));
    }

    @Test
    void aHostMayListManyRefsAndHaveNoShallowFetch() {
        String first = shop.write("a", "1").commit("first");
        shop.gitWithInput(
                IntStream.range(0, 300)
                        .mapToObj(n -> "create refs/tags/v" + n + " " + first + "\n")
                        .collect(Collectors.joining())
                        .getBytes(UTF_8),
                "update-ref",
                "--stdin");
        server.withoutVersion2().intercept((request, exchange) -> {
            String answer = new String(server.runBackend(request, exchange).readAllBytes(), ISO_8859_1);
            exchange.getResponseBody()
                    .write(answer.replace(" shallow ", " unknown ").getBytes(ISO_8859_1));
            return true;
        });

        assertThat(read(url(), "v299", "a")).isEqualTo("1");
        assertThat(server.requests()).noneMatch(request -> request.body().contains("deepen"));
    }

    @Test
    void aCommitIsFoundInTheHistoryWhenTheServerRefusesItsId() {
        String old = shop.write("a", "old").commit("first");
        shop.write("a", "new").commit("second");
        server.withoutVersion2()
                .intercept((request, exchange) -> request.body().contains("want " + old)
                        && GitServer.answer(
                                exchange,
                                200,
                                "0020ERR upload-pack: not our ref",
                                "Content-Type",
                                "application/x-git-upload-pack-result"));

        assertThat(read(url(), old, "a")).isEqualTo("old");
        assertThat(read(url(), "main", "a")).isEqualTo("new");
    }

    @Test
    void aLocalPathMayBeAnyKindOfClone() throws IOException {
        shop.write("a", "1").commit("first");
        shop.write("a", "2").commit("second");
        shop.git("clone", "-q", "--bare", ".", temp.resolve("bare.git").toString());
        shop.git(
                "clone",
                "-q",
                "--depth",
                "1",
                shop.dir().toUri().toString(),
                temp.resolve("shallow one").toString());
        shop.git("clone", "-q", "--shared", ".", temp.resolve("borrowing").toString());
        shop.git("worktree", "add", "-q", "-b", "side", temp.resolve("linked").toString());
        GitRepo.at(temp.resolve("linked")).write("a", "3").commit("third");
        shop.write("a", "not committed");
        Files.delete(temp.resolve("bare.git/config"));

        assertThat(read(shop.dir().toString(), null, "a")).isEqualTo("2");
        assertThat(read(shop.dir() + "/.git", null, "a")).isEqualTo("2");
        assertThat(read(temp + "/bare", null, "a")).isEqualTo("2");
        assertThat(read(temp.resolve("shallow one").toUri().toString(), "origin/main", "a"))
                .isEqualTo("2");
        assertThat(read(temp + "/borrowing", null, "a")).isEqualTo("2");
        assertThat(read(temp + "/linked", null, "a")).isEqualTo("3");
        assertThat(read(temp + "/linked", "main", "a")).isEqualTo("2");
    }

    @Test
    void aLocalPathThatCannotServeSaysWhatToGive() {
        shop.write("apps/api/a", "1").commit("first");
        shop.git("config", "uploadpack.allowFilter", "true");
        shop.git(
                "clone",
                "-q",
                "--bare",
                "--filter=blob:none",
                shop.dir().toUri().toString(),
                temp + "/partial");
        GitRepo.create(temp.resolve("orphan"), "--bare");

        assertFails(GitCode.UNKNOWN_REPOSITORY, () -> open(shop.dir() + "/apps/api", null))
                .contains("--show-toplevel");
        assertFails(CoreCode.INCOMPLETE_REPOSITORY, () -> open(temp + "/partial", null))
                .contains("partial clone");
        assertFails(GitCode.EMPTY_REPOSITORY, () -> open(temp + "/orphan", null));
    }
}
