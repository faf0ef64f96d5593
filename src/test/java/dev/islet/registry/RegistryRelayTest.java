package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.UrlPattern;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One host serves npm below /npm and team B's git below /b, and the operator has a token for each. */
class RegistryRelayTest {
    private static final NpmConfig OPERATORS = NpmConfig.ofOperator();

    private final List<String> tokensSeen = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String host;
    private NpmRegistry registry;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        host = "http://127.0.0.1:" + server.getAddress().getPort();
        CredentialStore credentials = new CredentialStore(
                List.of(token("/npm/**", "npm"), token("/download/**", "npm"), token("/b/**", "git")), List.of());
        registry = new NpmRegistry(OPERATORS, OutboundPolicy.open(), credentials);
    }

    @AfterEach
    void stop() {
        registry.close();
        server.stop(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/npm/leaf/-/leaf-1.0.0.tgz",
                "/npm/@acme%2fleaf/-/leaf-1.0.0-rc.1.tgz",
                "/npm/projects/7/@acme/leaf/-/@acme/leaf-1.0.0.tgz",
                "/npm/%40acme%2Fleaf/-/1.0.0/leaf-1.0.0.tgz",
                "/download/@acme/leaf/1.0.0/0a1b2c"
            })
    void tarballsPassInEachRegistrysForm(String path) throws IOException {
        assertThat(ask(path, List.of(host + "/npm/"), List.of())).isEqualTo(200);
        assertThat(tokensSeen).containsExactly("Bearer npm");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/b/shop/raw/main/secret.txt",
                "/b/shop.git/info/refs?service=git-upload-pack",
                "/b/shop/-/archive/main/shop-1.0.0.tgz",
                "/b/shop/-/archive/main/x/-/x-1.0.0.tgz",
                "/b/shop/raw/main/x/-/x-1.0.0.tgz",
                "/npm/%2e%2e/b/x/-/x-1.0.0.tgz",
                "/npm/moved/-/moved-1.0.0.tgz"
            })
    void theGitTokenIsNeverLentNotEvenToAnAddressInTheLockfile(String path) throws IOException {
        List<String> locked = path.startsWith("/b/shop/raw/main/x") ? List.of() : List.of(host + path);

        assertThat(ask(path, List.of(host + "/npm/"), List.of())).isIn(401, 403);
        assertThat(ask(path, List.of(host + "/npm/"), locked)).isIn(401, 403);
        assertThat(tokensSeen).doesNotContain("Bearer git");
    }

    @Test
    void aLockedTarballOutsideItsRegistrysPathGetsThatRegistrysToken() throws IOException {
        String path = "/packages/leaf/-/leaf-1.0.0.tgz";

        assertThat(ask(path, List.of(host + "/npm/"), List.of(host + path))).isEqualTo(200);
        assertThat(tokensSeen).containsExactly("Bearer npm");
    }

    @Test
    void aDefaultPortHidesNoToken() {
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.put("npm_config_//npm.example.com/own/:_authToken", "secret");

        assertThat(new NpmConfig(environment, List::of)
                        .authorization(URI.create("https://npm.example.com:443/own/a/-/a-1.0.0.tgz")))
                .contains("Bearer secret");
    }

    @Test
    void aRepositoryThatCallsAGitFolderItsRegistryGetsNoFileOfIt() throws IOException {
        assertThat(ask("/b/shop/raw/main/package.json", List.of(host + "/b/shop/raw/main/"), List.of()))
                .isEqualTo(404);
    }

    private int ask(String path, List<String> registries, List<String> downloads) throws IOException {
        try (RegistryRelay relay = RegistryRelay.forPrivate(registries, downloads, registry)) {
            String standIn = relay.redirect(host + path);
            assertThat(standIn).doesNotStartWith(host + "/");
            return ((HttpURLConnection) URI.create(standIn).toURL().openConnection()).getResponseCode();
        }
    }

    private CredentialStore.Rule<CredentialStore.Login> token(String paths, String token) {
        return new CredentialStore.Rule<>(UrlPattern.parse(host + paths), new Credential("", token));
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String token = exchange.getRequestHeaders().getFirst("Authorization");
            tokensSeen.add(String.valueOf(token));
            if (exchange.getRequestURI().getPath().contains("moved")) {
                exchange.getResponseHeaders().set("Location", "/b/shop/raw/main/secret.txt");
                exchange.sendResponseHeaders(302, -1);
            } else if (token == null) {
                exchange.sendResponseHeaders(401, -1);
            } else {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write("{\"name\": \"package.json\"}".getBytes(UTF_8));
            }
        }
    }
}
