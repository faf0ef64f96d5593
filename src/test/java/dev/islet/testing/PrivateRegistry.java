package dev.islet.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.UrlPattern;
import dev.islet.source.RepoPaths;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.node.ObjectNode;

/** An npm registry on loopback that answers only packuments and tarballs, and only to its token. */
public final class PrivateRegistry implements AutoCloseable {
    public static final String TOKEN = "registry-secret-0451";

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Map<String, ObjectNode> packuments = new ConcurrentHashMap<>();
    private final Map<String, byte[]> tarballs = new ConcurrentHashMap<>();
    private final List<String> requests = Collections.synchronizedList(new ArrayList<>());

    public PrivateRegistry() throws IOException {
        server.createContext("/", this::answer);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    public List<String> requests() {
        return List.copyOf(requests);
    }

    /** The package exports its version, and has a command of its own name that prints it. */
    public PrivateRegistry publish(String name, String version) throws IOException, NoSuchAlgorithmException {
        ObjectNode manifest = Json.object().put("name", name).put("version", version);
        manifest.putObject("bin").put(RepoPaths.name(name), "cli.js");
        ByteArrayOutputStream tarball = new ByteArrayOutputStream();
        Archives.write(
                List.of(
                        ArtifactFile.text("package/package.json", JsonWriter.compact(manifest)),
                        ArtifactFile.text("package/index.js", "module.exports = '" + version + "';"),
                        ArtifactFile.text(
                                "package/cli.js", "#!/usr/bin/env node\nconsole.log(require('./index.js'));")),
                Format.TGZ,
                tarball,
                ContentCache.NONE);
        String path = name + "/-/" + RepoPaths.name(name) + "-" + version + ".tgz";
        tarballs.put(path, tarball.toByteArray());
        manifest.putObject("dist")
                .put("tarball", url() + path)
                .put(
                        "shasum",
                        HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-1").digest(tarball.toByteArray())))
                .put(
                        "integrity",
                        "sha512-"
                                + Base64.getEncoder()
                                        .encodeToString(MessageDigest.getInstance("SHA-512")
                                                .digest(tarball.toByteArray())));
        ObjectNode packument =
                packuments.computeIfAbsent(name, key -> Json.object().put("name", name));
        packument.withObjectProperty("versions").set(version, manifest);
        packument.withObjectProperty("dist-tags").put("latest", version);
        packument.withObjectProperty("time").put(version, "2020-01-01T00:00:00.000Z");
        return this;
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath().substring(1);
            requests.add(path);
            byte[] body = packuments.containsKey(path)
                    ? JsonWriter.compact(packuments.get(path)).getBytes(UTF_8)
                    : tarballs.get(path);
            String given = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
            if (!given.equals("Bearer " + TOKEN) && !given.equals(new Credential("ci@acme", TOKEN).basic())) {
                exchange.sendResponseHeaders(401, -1);
            } else if (body == null) {
                exchange.sendResponseHeaders(404, -1);
            } else {
                exchange.getResponseHeaders()
                        .set(
                                "Content-Type",
                                packuments.containsKey(path) ? "application/json" : "application/octet-stream");
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    /** As an operator would set them in {@code islet.credentials}. */
    public CredentialStore credentials() {
        return new CredentialStore(
                List.of(new CredentialStore.Rule<>(
                        UrlPattern.parseAll(List.of(url() + "**")).get(0), new Credential("", TOKEN))),
                List.of());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
