package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.testing.PrivateRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class NpmRegistryTest {
    private static final NpmConfig OPERATORS = NpmConfig.ofOperator();

    private PrivateRegistry server;

    @BeforeEach
    void publish() throws Exception {
        server = new PrivateRegistry().publish("@private/leaf", "1.0.0").publish("@private/leaf", "2.0.0");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private ReleaseLookup.Release leaf(String version) {
        return new ReleaseLookup.Release(server.url(), "@private/leaf", version);
    }

    @Test
    void asksForEachPackumentOnceAndRemembersExactVersions() {
        try (NpmRegistry registry = new NpmRegistry(OPERATORS, OutboundPolicy.open(), server.credentials())) {
            Map<ReleaseLookup.Release, JsonNode> facts = registry.describe(List.of(leaf("1.0.0"), leaf("2.0.0")));
            registry.describe(List.of(leaf("1.0.0")));

            assertThat(facts.get(leaf("1.0.0")).at("/dist/tarball").asString()).endsWith("leaf-1.0.0.tgz");
            assertThat(facts.get(leaf("2.0.0")).at("/bin/leaf").asString()).isEqualTo("cli.js");
            assertThat(server.requests()).containsExactly("@private/leaf");
        }
    }

    @Test
    void theOperatorsNpmrcGivesScopesAndTokensAndNeedsNoAllowList(@TempDir Path home) throws IOException {
        Path npmrc = Files.writeString(
                home.resolve("npmrc"),
                "@private:registry=" + server.url() + "\r\n" + server.url().substring("http:".length())
                        + ":_authToken=${SECRET}\r\n");
        NpmConfig config = new NpmConfig(
                Map.of(
                        "PATH",
                        System.getenv("PATH"),
                        "HOME",
                        home.toString(),
                        "npm_config_userconfig",
                        npmrc.toString(),
                        "SECRET",
                        PrivateRegistry.TOKEN),
                List::of);

        try (NpmRegistry registry =
                new NpmRegistry(config, OutboundPolicy.allowing(List.of(), "setting"), CredentialStore.NONE)) {
            assertThat(registry.versions("@private/leaf")).containsExactly("1.0.0", "2.0.0");
        }
        assertThat(config.authorization(URI.create("https://npm.example.com/leaf")))
                .isEmpty();
    }

    @Test
    void saysWhyThereIsNoAnswer() {
        try (NpmRegistry allowed = new NpmRegistry(OPERATORS, OutboundPolicy.open(), server.credentials());
                NpmRegistry anonymous = new NpmRegistry(OPERATORS, OutboundPolicy.open(), CredentialStore.NONE);
                NpmRegistry forbidden = new NpmRegistry(
                        OPERATORS, OutboundPolicy.allowing(List.of(), "setting"), server.credentials())) {
            List<ReleaseLookup.Release> wanted = List.of(leaf("3.0.0"));
            assertThatThrownBy(() -> forbidden.describe(wanted)).hasMessageContaining("url-not-allowed");
            assertThat(server.requests()).isEmpty();
            assertThatThrownBy(() -> allowed.describe(wanted))
                    .hasMessageContainingAll("package-not-in-registry", "@private/leaf@3.0.0");
            assertThatThrownBy(() -> anonymous.describe(wanted)).hasMessageContaining("registry-refused");
            server.close();
            assertThatThrownBy(() -> allowed.describe(wanted)).hasMessageContaining("registry-unavailable");
        }
    }

    @Test
    void theRelayPassesOnlyReadsOfPackages() throws IOException {
        try (NpmRegistry registry = new NpmRegistry(OPERATORS, OutboundPolicy.open(), server.credentials());
                RegistryRelay relay = RegistryRelay.forPrivate(List.of(server.url()), List.of(), registry)) {
            String standIn = relay.redirect(server.url());
            try (InputStream packument =
                    URI.create(standIn + "@private%2fleaf").toURL().openStream()) {
                assertThat(new String(packument.readAllBytes(), UTF_8))
                        .contains(standIn + "@private/leaf/-/")
                        .doesNotContain(server.url());
            }
            assertThat(status("DELETE", standIn + "@private%2fleaf")).isEqualTo(403);
            assertThat(status("GET", standIn + "-/npm/v1/tokens")).isEqualTo(403);
            assertThat(status(
                            "GET",
                            URI.create(standIn).resolve("/@private%2fleaf").toString()))
                    .isEqualTo(404);
            assertThat(server.requests()).hasSize(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"registry", "@private:registry", "npm_config_registry"})
    void aLoginInsideTheRegistrysUrlIsUsedAndNotShown(String setting, @TempDir Path home) throws IOException {
        String url = server.url().replace("//", "//ci%40acme:" + PrivateRegistry.TOKEN + "@");
        NpmConfig config = setting.startsWith("npm_")
                ? operator(home, "", Map.of(setting, url))
                : operator(home, setting + "=" + url, Map.of());

        assertThat(config.registryFor("@private/leaf")).isEqualTo(server.url());
        try (NpmRegistry registry = new NpmRegistry(config, OutboundPolicy.open(), CredentialStore.NONE)) {
            assertThat(registry.versions("@private/leaf")).containsExactly("1.0.0", "2.0.0");
        }
    }

    @Test
    void aProxysLoginServesInstallsThroughTheRelay(@TempDir Path home) throws IOException {
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", exchange -> {
            String given = exchange.getRequestHeaders().getFirst("Proxy-Authorization");
            exchange.getResponseHeaders().set("Proxy-Authenticate", "Basic realm=\"office\"");
            exchange.sendResponseHeaders(new Credential("me", "p@ss").basic().equals(given) ? 200 : 407, -1);
            exchange.close();
        });
        proxy.start();
        String address = "127.0.0.1:" + proxy.getAddress().getPort();
        NpmConfig config = operator(home, "proxy=http://me:p%40ss@" + address, Map.of());
        // Nothing resolves this name: the proxy answers for it.
        String url = "http://npm.example.com/";
        try (NpmRegistry registry = new NpmRegistry(config, OutboundPolicy.open(), CredentialStore.NONE);
                RegistryRelay relay = RegistryRelay.forPrivate(List.of(url), List.of(), registry)) {
            assertThat(config.proxy()).contains("http://" + address);
            assertThat(relay.redirect(url)).startsWith("http://127.0.0.1:");
            assertThat(status("GET", relay.redirect(url) + "leaf/-/leaf-1.0.0.tgz"))
                    .isEqualTo(200);
        } finally {
            proxy.stop(0);
        }
    }

    @Test
    void silentRegistriesTakeNoConnectionFromAnother() throws Exception {
        List<Closeable> open = new ArrayList<>();
        ExecutorService jobs = Executors.newCachedThreadPool();
        try (NpmRegistry registry = new NpmRegistry(OPERATORS, OutboundPolicy.open(), server.credentials())) {
            for (int host = 0; host < 4; host++) {
                ServerSocket silent = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
                open.add(silent);
                silent.setSoTimeout(30_000);
                URI url = URI.create("http://127.0.0.1:" + silent.getLocalPort() + "/leaf");
                for (int request = 0; request < 70; request++) {
                    var unused = jobs.submit(() -> registry.get(url, "*/*"));
                    open.add(silent.accept());
                }
            }
            assertThat(registry.describe(List.of(leaf("1.0.0")))).hasSize(1);
        } finally {
            jobs.shutdownNow();
            for (Closeable socket : open) {
                socket.close();
            }
        }
    }

    private static NpmConfig operator(Path home, String npmrc, Map<String, String> variables) throws IOException {
        Map<String, String> environment = new HashMap<>(variables);
        environment.put("PATH", System.getenv("PATH"));
        environment.put("HOME", home.toString());
        environment.put("npm_config_globalconfig", home.resolve("absent").toString());
        Files.writeString(home.resolve(".npmrc"), npmrc);
        return new NpmConfig(environment, List::of);
    }

    private static int status(String method, String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setRequestMethod(method);
        return connection.getResponseCode();
    }
}
