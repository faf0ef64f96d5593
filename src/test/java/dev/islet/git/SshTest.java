package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.CredentialStore;
import dev.islet.net.NetCode;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.SshKey;
import dev.islet.net.UrlPattern;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.common.keyprovider.FileKeyPairProvider;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.config.keys.AuthorizedKeysAuthenticator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against an SSH server on loopback that runs the real {@code git-upload-pack}, with keys from {@code ssh-keygen}. */
class SshTest extends MirrorFixture {
    private final AtomicInteger commands = new AtomicInteger();
    private SshServer ssh;
    private String protocol = "version=2";

    @BeforeEach
    void startSsh() throws Exception {
        shop.write("a", "1").commit("first");
        ssh = SshServer.setUpDefaultServer();
        ssh.setHost("127.0.0.1");
        ssh.setKeyPairProvider(new FileKeyPairProvider(key("unlisted-host", "ecdsa", ""), key("host", "ed25519", "")));
        ssh.setPublickeyAuthenticator(new AuthorizedKeysAuthenticator(temp.resolve("authorized_keys")));
        ssh.setCommandFactory((channel, command) -> {
            commands.incrementAndGet();
            String script = command.startsWith("git-lfs-authenticate")
                    ? "echo '{\"href\": \"" + server.url("lfs") + "\", \"header\": {\"Authorization\": \"Granted\"}}'"
                    : "cd '" + temp + "/repos' && GIT_PROTOCOL=" + protocol + " " + command;
            return new SshCommand(script);
        });
        ssh.start();
        trust("host");
    }

    @AfterEach
    void stopSsh() throws IOException {
        ssh.stop(true);
    }

    @ParameterizedTest
    @CsvSource({"ed25519, '', version=2", "ecdsa, open sesame, version=2", "rsa, '', version=0"})
    void aKeyFetchesOverOneKeptConnection(String type, String passphrase, String protocol) throws Exception {
        this.protocol = protocol;
        useAuthorizedKey(type, passphrase);
        String first = commitOf(sshUrl("shop.git"), null);
        shop.write("a", "2").commit("second");
        shop.write("a", "3").commit("third");

        assertThat(read(sshUrl("shop.git"), "main", "a")).isEqualTo("3");
        assertThat(read(sshUrl("shop.git"), first, "a")).isEqualTo("1");
        assertThat(read(sshUrl("shop.git"), shop.git("rev-parse", "HEAD^"), "a"))
                .isEqualTo("2");
        assertThat(ssh.getActiveSessions()).hasSize(1);

        ssh.getActiveSessions().get(0).close();
        assertThat(read(sshUrl("shop.git"), "main", "a"))
                .as("after the server hung up")
                .isEqualTo("3");
        assertFails(GitCode.UNKNOWN_REPOSITORY, () -> open(sshUrl("it's;none"), null))
                .contains("does not appear to be a git repository");
    }

    @Test
    void aHostWithAnUnknownOrChangedKeyIsToldNothing() throws Exception {
        useAuthorizedKey("ecdsa", "");
        key("impostor", "ed25519", "");

        trust("impostor");
        assertFails(GitCode.UNTRUSTED_HOST, () -> open(sshUrl("shop"), null));
        Files.writeString(temp.resolve("known_hosts"), "");
        assertFails(GitCode.UNTRUSTED_HOST, () -> open(sshUrl("shop"), null));
        assertThat(temp.resolve("known_hosts")).isEmptyFile();
        assertThat(commands).hasValue(0);
    }

    @Test
    void aMissingOrRefusedKeySaysSo() throws Exception {
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(sshUrl("shop"), null))
                .contains("no SSH key");

        useAuthorizedKey("ecdsa", "right");
        use(temp.resolve("client"), "wrong");
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(sshUrl("shop"), null));
        use(key("stranger", "ecdsa", ""), null);
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(sshUrl("shop"), null))
                .contains("did not accept");
    }

    @Test
    void addressRulesHoldForSsh() throws Exception {
        useAuthorizedKey("ecdsa", "");
        policy = OutboundPolicy.allowing(List.of("ssh://*/**"), "the.setting");

        assertFails(NetCode.ADDRESS_NOT_ALLOWED, () -> open(sshUrl("shop"), null));
    }

    @Test
    void oneGrantOverTheKeptConnectionServesManyLfsFiles() throws Exception {
        useAuthorizedKey("ecdsa", "");
        GitServer.Interceptor lfs = LfsTest.manyFiles(shop, server, 3);
        server.intercept(
                (request, exchange) -> (request.method().equals("GET") || "Granted".equals(request.authorization()))
                        && lfs.handle(request, exchange));

        try (Snapshot snapshot = open(sshUrl("shop"), null)) {
            commands.set(0);
            for (String n : List.of("0", "1", "2")) {
                assertThat(read(snapshot, n + "/file")).isEqualTo(n);
            }
        }

        assertThat(commands).hasValue(1);
        assertThat(ssh.getActiveSessions()).hasSize(1);
    }

    private String sshUrl(String name) {
        return "ssh://git@127.0.0.1:" + ssh.getPort() + temp + "/repos/" + name;
    }

    private void useAuthorizedKey(String type, String passphrase) throws Exception {
        use(key("client", type, passphrase), passphrase);
        Files.copy(temp.resolve("client.pub"), temp.resolve("authorized_keys"));
    }

    private void use(Path key, String passphrase) {
        restart();
        SshKey secret = new SshKey(key, passphrase, temp.resolve("known_hosts"));
        credentials = new CredentialStore(
                List.of(), List.of(new CredentialStore.Rule<>(UrlPattern.parse("ssh://127.0.0.1:*/**"), secret)));
    }

    private void trust(String key) throws IOException {
        Files.writeString(
                temp.resolve("known_hosts"),
                "[127.0.0.1]:" + ssh.getPort() + " " + Files.readString(temp.resolve(key + ".pub")));
    }

    private Path key(String name, String type, String passphrase) throws Exception {
        Path file = temp.resolve(name);
        Process keygen = new ProcessBuilder(
                        "ssh-keygen", "-q", "-a", "1", "-t", type, "-N", passphrase, "-f", file.toString())
                .start();
        assertThat(keygen.waitFor()).isZero();
        return file;
    }
}
