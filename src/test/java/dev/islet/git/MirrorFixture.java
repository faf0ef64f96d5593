package dev.islet.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.UrlPattern;
import dev.islet.problem.Code;
import dev.islet.problem.IsletException;
import dev.islet.testing.GitRepo;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A repository named shop behind a real git server, and mirrors whose settings a test may change before first use. */
abstract class MirrorFixture {
    @TempDir
    Path temp;

    GitServer server;
    GitRepo shop;
    long fetchSize = 1L << 30;
    Duration fetchTime = Duration.ofMinutes(2);
    OutboundPolicy policy = OutboundPolicy.open();
    CredentialStore credentials = CredentialStore.NONE;
    BiPredicate<RepoUrl, RepoUrl> linking = (from, to) -> true;
    private Mirrors mirrors;

    @BeforeEach
    void serveShop() {
        shop = repository("shop");
        server = GitServer.serving(temp.resolve("repos"));
    }

    @AfterEach
    void stop() {
        restart();
        server.close();
    }

    GitRepo repository(String name) {
        return GitRepo.create(temp.resolve("repos").resolve(name));
    }

    synchronized Mirrors mirrors() {
        if (mirrors == null) {
            mirrors = new Mirrors(
                    new GitSettings(temp.resolve("mirrors"), fetchSize, fetchTime, policy, credentials, linking));
        }
        return mirrors;
    }

    synchronized void restart() {
        if (mirrors != null) {
            mirrors.close();
            mirrors = null;
        }
    }

    String url() {
        return server.url("shop");
    }

    Snapshot open(String url, String ref) {
        return mirrors().open(RepoUrl.parse(url), ref, () -> false);
    }

    String commitOf(String url, String ref) {
        try (Snapshot snapshot = open(url, ref)) {
            return snapshot.commit();
        }
    }

    String read(String url, String ref, String path) {
        try (Snapshot snapshot = open(url, ref)) {
            return read(snapshot, path);
        }
    }

    static String read(Snapshot snapshot, String path) {
        return new String(snapshot.tree().read(snapshot.tree().find(path).orElseThrow()), UTF_8);
    }

    int requestsFor(Runnable work) {
        server.requests().clear();
        work.run();
        return server.requests().size();
    }

    List<Path> stored(String ending) throws IOException {
        try (Stream<Path> files = Files.walk(temp.resolve("mirrors"))) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    /** Text that doesn't compress much, the same for the same seed. */
    static String noise(int seed, int bytes) {
        byte[] random = new byte[bytes];
        new Random(seed).nextBytes(random);
        return Base64.getMimeEncoder().encodeToString(random);
    }

    static CredentialStore token(String pattern, String token) {
        return new CredentialStore(
                List.of(new CredentialStore.Rule<>(UrlPattern.parse(pattern), new Credential("bot", token))),
                List.of());
    }

    /** Goes on with the message and the hint. */
    static AbstractStringAssert<?> assertFails(Code code, ThrowingCallable work) {
        IsletException failure = org.assertj.core.api.Assertions.catchThrowableOfType(IsletException.class, work);
        assertThat(failure).as("a failure").isNotNull();
        assertThat(failure.problem().code()).as(failure.getMessage()).isEqualTo(code.id());
        return assertThat(failure.getMessage());
    }
}
