package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.NetCode;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.CoreCode;
import dev.islet.source.Sha256;
import dev.islet.testing.GitRepo;
import dev.islet.testing.GitServer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LfsTest extends MirrorFixture {
    static final String CONTENT = noise(1, 5000);
    static final String OID = Sha256.of(CONTENT);
    static final String POINTER =
            "version https://git-lfs.github.com/spec/v1\noid sha256:" + OID + "\nsize " + CONTENT.length() + "\n";

    private GitServer storage;

    @BeforeEach
    void commitPointer() {
        shop.write("model.bin", POINTER).commit("first");
        storage = GitServer.serving(temp).intercept((request, exchange) -> GitServer.answer(exchange, 200, CONTENT));
        answerBatch(download(storage.url("signed")));
    }

    @AfterEach
    void stopStorage() {
        storage.close();
    }

    static String download(String href) {
        return "{\"objects\": [" + offer(OID, href) + "]}";
    }

    private static String offer(String oid, String href) {
        return "{\"oid\": \"%s\", \"actions\": {\"download\": {\"href\": \"%s\", \"header\": {\"X-Grant\": \"once\"}}}}"
                .formatted(oid, href);
    }

    /** Commits that many LFS files, the nth at n/file with n as its content, and answers as their LFS server. */
    static GitServer.Interceptor manyFiles(GitRepo repo, GitServer server, int count) {
        Map<String, String> contents = new HashMap<>();
        for (int n = 0; n < count; n++) {
            String content = "" + n;
            contents.put(Sha256.of(content), content);
            repo.write(
                    n + "/file",
                    POINTER.replace(OID, Sha256.of(content))
                            .replace("size " + CONTENT.length(), "size " + content.length()));
        }
        repo.commit("many");
        return (request, exchange) -> request.path().endsWith("/objects/batch")
                ? GitServer.answer(
                        exchange,
                        200,
                        contents.keySet().stream()
                                .filter(request.body()::contains)
                                .map(oid -> offer(oid, server.url("files/" + oid)))
                                .collect(Collectors.joining(",", "{\"objects\": [", "]}")))
                : request.path().startsWith("/files/")
                        && GitServer.answer(
                                exchange, 200, contents.get(request.path().substring(7)));
    }

    @Test
    void oneBatchAsksForAHundredFilesAndOnlyThoseOpenedAreDownloaded() {
        server.intercept(manyFiles(shop, server, 120));

        try (Snapshot snapshot = open(url(), "main")) {
            for (int n = 0; n < 110; n++) {
                assertThat(read(snapshot, n + "/file")).isEqualTo("" + n);
            }
        }

        assertThat(server.requests())
                .filteredOn(request -> request.path().endsWith("/batch"))
                .extracting(request -> request.body().split("oid").length - 1)
                .containsExactly(100, 21);
        assertThat(server.requests())
                .filteredOn(request -> request.path().startsWith("/files/"))
                .hasSize(110);
    }

    @Test
    void anAddressThatHasExpiredIsAskedForAgain() {
        GitServer.Interceptor lfs = manyFiles(shop, server, 2);
        AtomicBoolean expired = new AtomicBoolean();
        server.intercept((request, exchange) ->
                expired.getAndSet(false) ? GitServer.answer(exchange, 403, "") : lfs.handle(request, exchange));

        try (Snapshot snapshot = open(url(), "main")) {
            assertThat(read(snapshot, "0/file")).isEqualTo("0");
            expired.set(true);
            assertThat(read(snapshot, "1/file")).isEqualTo("1");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/shop/info/refs, /moved/info/refs?service=git-upload-pack",
        "/shop.git/info/lfs/objects/batch, /moved.git/info/lfs/objects/batch"
    })
    void aMovedRepositoryIsFollowedWithoutTheToken(String from, String to) {
        shop.git("clone", "-q", "--bare", ".", "../moved");
        credentials = token(server.origin() + "/**", "hunter2");
        try (GitServer home = GitServer.serving(temp.resolve("repos"))) {
            home.intercept((request, exchange) -> request.path().equals("/moved.git/info/lfs/objects/batch")
                    && GitServer.answer(exchange, 200, download(storage.url("signed"))));
            server.intercept((request, exchange) ->
                    request.path().equals(from) && GitServer.answer(exchange, 307, "", "Location", home.origin() + to));

            linking = (one, other) -> false;
            assertFails(NetCode.URL_NOT_ALLOWED, () -> read(url(), "main", "model.bin"));
            restart();
            linking = (one, other) -> true;
            assertThat(read(url(), "main", "model.bin")).isEqualTo(CONTENT);
            assertThat(home.requests())
                    .extracting(GitServer.Request::authorization)
                    .containsOnlyNulls();
        }
    }

    private void answerBatch(String json) {
        server.intercept((request, exchange) -> request.path().equals("/shop.git/info/lfs/objects/batch")
                && request.body().contains(OID)
                && GitServer.answer(exchange, 200, json));
    }

    @Test
    void aFileIsDownloadedOnceWhenOpenedAndTheTokenStaysWithItsHost() {
        credentials = token(server.origin() + "/**", "hunter2");
        try (Snapshot snapshot = open(url(), "main")) {
            assertThat(snapshot.tree().size(snapshot.tree().find("model.bin").orElseThrow()))
                    .isEqualTo(CONTENT.length());
            assertThat(storage.requests()).isEmpty();
            assertThat(read(snapshot, "model.bin")).isEqualTo(CONTENT);
        }
        restart();

        assertThat(read(url(), "main", "model.bin")).isEqualTo(CONTENT);
        assertThat(server.requests())
                .extracting(GitServer.Request::authorization)
                .doesNotContainNull();
        assertThat(storage.requests()).singleElement().satisfies(request -> {
            assertThat(request.authorization()).isNull();
            assertThat(request.headers().getFirst("X-Grant")).isEqualTo("once");
        });
    }

    @Test
    void theStorageHostMustBeOnTheAllowList() {
        policy = OutboundPolicy.allowing(List.of(url()), "the.setting");

        assertFails(NetCode.URL_NOT_ALLOWED, () -> read(url(), "main", "model.bin"))
                .contains("model.bin");
        assertThat(storage.requests()).isEmpty();
    }

    @Test
    void theRepositoryMayNameItsLfsServer() {
        repository("fork")
                .write("model.bin", POINTER)
                .write(".lfsconfig", "[lfs]\nurl = " + url() + ".git/info/lfs\n")
                .commit("first");
        linking = (from, to) -> false;
        assertFails(NetCode.URL_NOT_ALLOWED, () -> read(server.url("fork"), "main", "model.bin"));

        restart();
        linking = (from, to) -> true;
        assertThat(read(server.url("fork"), "main", "model.bin")).isEqualTo(CONTENT);
    }

    @Test
    void aFileThatCannotBeHadIsAnErrorAndNeverItsPointer() {
        storage.intercept((request, exchange) -> GitServer.answer(exchange, 200, noise(2, 5000)));
        assertFails(CoreCode.LFS_POINTER, () -> read(url(), "main", "model.bin"))
                .contains("not what the pointer describes");

        answerBatch("{\"objects\": [{\"oid\": \"" + OID
                + "\", \"error\": {\"code\": 404, \"message\": \"Object does not exist\"}}]}");
        assertFails(CoreCode.LFS_POINTER, () -> read(url(), "main", "model.bin"))
                .contains("Object does not exist", "model.bin");

        answerBatch("<html>");
        assertFails(CoreCode.LFS_POINTER, () -> read(url(), "main", "model.bin"))
                .contains("not in the LFS protocol");

        restart();
        fetchSize = CONTENT.length() - 1L;
        assertFails(CoreCode.LIMIT_EXCEEDED, () -> read(url(), "main", "model.bin"));
    }

    @Test
    void aLocalCloneUsesItsOwnStore() {
        assertFails(CoreCode.LFS_POINTER, () -> read(shop.dir().toString(), null, "model.bin"))
                .contains("git lfs fetch");

        shop.git("lfs", "install", "--local", "--skip-repo");
        shop.git("lfs", "track", "*.bin");
        shop.write("model.bin", CONTENT).commit("second");
        assertThat(shop.git("show", "HEAD:model.bin")).isEqualTo(POINTER.strip());
        assertThat(read(shop.dir().toString(), null, "model.bin")).isEqualTo(CONTENT);
    }
}
