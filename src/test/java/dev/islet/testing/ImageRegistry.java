package dev.islet.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.document.Json;
import dev.islet.net.Credential;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * Debian's docker-registry with token authentication, and with its blobs served by another host. Anyone may pull from
 * {@code public/}; {@link #USER} may pull all, and push to all but {@code public/}.
 */
public final class ImageRegistry implements AutoCloseable {
    public static final String USER = "pilot";
    public static final String PASSWORD = "high-tide";
    private static final Credential ADMIN = new Credential("admin", "admin");

    /** The {@code Authorization} headers that the blobs' host was sent. */
    public final List<String> sentToStorage = new CopyOnWriteArrayList<>();
    /** How many of the next downloads of a blob fail, by turns with status 503 and with a wrong byte. */
    public final AtomicInteger badDownloads = new AtomicInteger();
    /** Runs before a token that allows a push is given out. */
    public volatile Runnable beforePush = () -> {};

    private final Path home = Scratch.folder("islet-images");
    private final String address = "127.0.0.1:" + Scratch.freePort();
    private final HttpServer beside = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Process process;

    public ImageRegistry() throws IOException {
        QuickRun.refuse("docker-registry");
        Programs.run(
                home,
                Map.of(),
                "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=tokens");
        beside.createContext("/token", this::giveToken);
        beside.createContext("/docker", this::giveBlob);
        beside.setExecutor(Executors.newCachedThreadPool());
        beside.start();
        Files.writeString(home.resolve("config.yml"), """
                version: 0.1
                http: {addr: "%1$s"}
                storage: {filesystem: {rootdirectory: "%2$s"}}
                auth: {token: {realm: "%3$s/token", service: images, issuer: tokens, rootcertbundle: "%2$s/cert.pem"}}
                middleware: {storage: [{name: redirect, options: {baseurl: "%3$s"}}]}
                """.formatted(address, home, besideUrl()));
        process = Programs.start(home, Map.of(), "exec docker-registry serve config.yml > log 2>&1");
        TestProcesses.awaitStart(
                process,
                home.resolve("log"),
                () -> new IsletClient("http://" + address).get("/").status() > 0);
    }

    public String address() {
        return address;
    }

    /** Of the token service and the blobs. */
    public String besideUrl() {
        return "http://127.0.0.1:" + beside.getAddress().getPort();
    }

    /**
     * Pushes a base that holds these empty programs, and returns its name.
     *
     * @param format skopeo's: {@code oci} or {@code v2s2}
     */
    public String pushBase(String name, String architecture, String format, String... programs) {
        Programs.run(home, Map.of(), """
                set -e; rm -rf root layout; mkdir root; for program in %s; do install -D /dev/null root/$program; done
                umoci init --layout layout; umoci new --image layout:base
                tar -C root -cf layer.tar .; umoci raw add-layer --image layout:base layer.tar
                umoci config --image layout:base --architecture %s --config.env NODE_VERSION=22.1.0 --config.entrypoint entry.sh
                """.formatted(String.join(" ", programs), architecture));
        return push("--format " + format + " oci:layout:base", name);
    }

    /** @param source as skopeo names it */
    public String push(String source, String name) {
        skopeo("copy --dest-tls-verify=false --dest-creds admin:admin " + source + " docker://" + address + "/" + name);
        return address + "/" + name;
    }

    /** Pushes an index of the same repository's tags, each named after its architecture. */
    public String pushIndex(String repository, String... architectures) throws IOException {
        ObjectNode index = Json.object().put("schemaVersion", 2).put("mediaType", ImageBlob.INDEX);
        for (String architecture : architectures) {
            skopeo("inspect --raw --tls-verify=false --creds admin:admin docker://" + address + "/" + repository + ":"
                    + architecture + " > manifest");
            byte[] manifest = Files.readAllBytes(home.resolve("manifest"));
            index.withArrayProperty("manifests")
                    .addObject()
                    .put("mediaType", ImageBlob.MANIFEST)
                    .put("digest", "sha256:" + Sha256.of(manifest))
                    .put("size", manifest.length)
                    .putObject("platform")
                    .put("os", "linux")
                    .put("architecture", architecture);
        }
        Programs.run(
                home,
                Map.of(
                        "INDEX",
                        index.toString(),
                        "TOKEN",
                        token(ADMIN.basic(), List.of("repository:" + repository + ":pull,push"))),
                "curl -sSf -X PUT -H \"Authorization: Bearer $TOKEN\" -H 'Content-Type: " + ImageBlob.INDEX
                        + "' -d \"$INDEX\" http://" + address + "/v2/" + repository + "/manifests/all");
        return address + "/" + repository + ":all";
    }

    /** What skopeo says that a tag points to. */
    public String digestOf(String reference) {
        return "sha256:"
                + skopeo("inspect --raw --tls-verify=false --creds admin:admin docker://" + reference + " | sha256sum")
                        .split(" ")[0];
    }

    private String skopeo(String arguments) {
        return Programs.run(home, Map.of(), "skopeo --insecure-policy " + arguments);
    }

    private void giveToken(HttpExchange exchange) throws IOException {
        List<String> scopes = Stream.of(
                        Objects.toString(exchange.getRequestURI().getQuery(), "")
                                .split("&"))
                .filter(pair -> pair.startsWith("scope="))
                .map(pair -> pair.substring(6))
                .toList();
        if (scopes.stream().anyMatch(scope -> scope.contains("push"))) {
            beforePush.run();
        }
        answer(
                exchange,
                200,
                Json.object()
                        .put("token", token(exchange.getRequestHeaders().getFirst("Authorization"), scopes))
                        .toString()
                        .getBytes(UTF_8));
    }

    private String token(String authorization, List<String> scopes) throws IOException {
        long now = Instant.now().getEpochSecond();
        ObjectNode claims = Json.object()
                .put("iss", "tokens")
                .put("aud", "images")
                .put("nbf", now - 60)
                .put("exp", now + 600);
        boolean user = new Credential(USER, PASSWORD).basic().equals(authorization);
        for (String scope : scopes) {
            String name = scope.split(":")[1];
            boolean open = name.startsWith("public/");
            List<String> actions = ADMIN.basic().equals(authorization) || (user && !open)
                    ? List.of("pull", "push")
                    : open ? List.of("pull") : List.of();
            claims.withArrayProperty("access")
                    .addObject()
                    .put("type", "repository")
                    .put("name", name)
                    .set("actions", Json.array(actions));
        }
        Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
        ObjectNode header = Json.object().put("alg", "RS256").set("x5c", Json.array(List.of(pem("cert.pem"))));
        String signed = encoder.encodeToString(header.toString().getBytes(UTF_8)) + "."
                + encoder.encodeToString(claims.toString().getBytes(UTF_8));
        try {
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(KeyFactory.getInstance("RSA")
                    .generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(pem("key.pem")))));
            signature.update(signed.getBytes(UTF_8));
            return signed + "." + encoder.encodeToString(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }

    private String pem(String name) throws IOException {
        return Files.readString(home.resolve(name)).replaceAll("-----[^-]+-----|\\s", "");
    }

    private void giveBlob(HttpExchange exchange) throws IOException {
        if (Objects.toString(exchange.getRequestHeaders().getFirst("User-Agent"), "")
                .equals("Islet")) {
            sentToStorage.add(Objects.toString(exchange.getRequestHeaders().getFirst("Authorization"), ""));
        }
        byte[] blob = Files.readAllBytes(
                home.resolve(exchange.getRequestURI().getPath().substring(1)));
        int bad = exchange.getRequestMethod().equals("GET")
                ? badDownloads.getAndUpdate(left -> Math.max(0, left - 1))
                : 0;
        blob[0] ^= (byte) (bad % 2);
        answer(exchange, bad > 0 && bad % 2 == 0 ? 503 : 200, blob);
    }

    private static void answer(HttpExchange exchange, int status, byte[] body) throws IOException {
        try (exchange) {
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.getResponseHeaders().set("Content-Length", Integer.toString(body.length));
                exchange.sendResponseHeaders(status, -1);
            } else {
                exchange.sendResponseHeaders(status, body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
        beside.stop(0);
        Scratch.delete(home);
    }
}
