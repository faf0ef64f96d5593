package dev.islet.registry;

import dev.islet.document.Json;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.SecretMask;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Streams a packument and keeps only the wanted versions, since some run to tens of megabytes. */
final class PackumentReader {
    /** The short form has all that an install needs; a registry without it sends the full one. */
    private static final String ACCEPT = "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";

    private static final int ATTEMPTS = 3;
    private static final long PAUSE_MILLIS = 500;
    private static final JsonMapper JSON = JsonMapper.builder(tools.jackson.core.json.JsonFactory.builder()
                    .streamReadConstraints(tools.jackson.core.StreamReadConstraints.builder()
                            .maxDocumentLength(512L << 20)
                            .build())
                    .build())
            .disable(tools.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private PackumentReader() {}

    /** Every version, with a missing node for those that aren't wanted. */
    static Map<String, JsonNode> read(NpmRegistry registry, URI url, String name, Predicate<String> wanted) {
        for (int attempt = 1; ; attempt++) {
            try (HttpReply reply = registry.get(url, ACCEPT)) {
                requireSuccess(reply.status(), url, name);
                return versions(reply.body(), wanted);
            } catch (IOException | JacksonException e) {
                // A registry that stayed silent has had its time, and an interrupt means that nobody waits any more.
                if (attempt == ATTEMPTS
                        || e instanceof InterruptedIOException
                        || e.getCause() instanceof InterruptedIOException
                        || Thread.currentThread().isInterrupted()) {
                    String reason = e instanceof JacksonException
                            ? "its answer is no packument"
                            : String.valueOf(e.getMessage());
                    throw new IsletException(
                                    RegistryCode.REGISTRY_UNAVAILABLE,
                                    NormalizedUrl.of(url).origin() + " gave no facts about " + name + ": "
                                            + SecretMask.NONE.apply(reason) + ".")
                            .withHint("Try again, or check the registry's address.");
                }
                java.util.concurrent.locks.LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS * attempt));
            }
        }
    }

    private static void requireSuccess(int status, URI url, String name) throws IOException {
        if (status == 401 || status == 403) {
            throw new IsletException(
                            RegistryCode.REGISTRY_REFUSED,
                            NormalizedUrl.of(url).origin() + " refuses to describe " + name + " (HTTP " + status + ").")
                    .withHint(
                            "The operator can give Islet a token for this registry, in islet.credentials or the account's .npmrc.");
        }
        if (status == 404) {
            throw notPublished(url, name);
        }
        if (status != 200) {
            throw new IOException("HTTP " + status);
        }
    }

    static IsletException notPublished(URI url, String what) {
        return new IsletException(
                        RegistryCode.PACKAGE_NOT_IN_REGISTRY,
                        NormalizedUrl.of(url).origin() + " doesn't have " + what + ".")
                .withHint(
                        "If it is private, name its registry in .npmrc and have the operator give Islet a token for it.");
    }

    private static Map<String, JsonNode> versions(InputStream body, Predicate<String> wanted) throws IOException {
        Map<String, JsonNode> versions = new LinkedHashMap<>();
        try (JsonParser parser = JSON.createParser(body)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new IOException("its answer is no packument");
            }
            for (String field = parser.nextName(); field != null; field = parser.nextName()) {
                if (parser.nextToken() != JsonToken.START_OBJECT || !field.equals("versions")) {
                    parser.skipChildren();
                    continue;
                }
                for (String version = parser.nextName(); version != null; version = parser.nextName()) {
                    parser.nextToken();
                    versions.put(
                            version,
                            wanted.test(version) ? withoutBulk(JSON.readTree(parser)) : MissingNode.getInstance());
                    parser.skipChildren();
                }
            }
            // Reading to the end keeps the connection for the next request.
            parser.nextToken();
        }
        return versions;
    }

    /** Whether this is that package's packument, and not some other file that a host has at its address. */
    static boolean describes(byte[] body, String name) {
        boolean named = false;
        boolean versioned = false;
        try (JsonParser parser = JSON.createParser(body)) {
            parser.nextToken();
            for (String field = parser.nextName(); field != null && !(named && versioned); field = parser.nextName()) {
                JsonToken value = parser.nextToken();
                named |= field.equals("name") && name.equalsIgnoreCase(parser.getString());
                versioned |= field.equals("versions") && value == JsonToken.START_OBJECT;
                parser.skipChildren();
            }
        } catch (JacksonException notJson) {
            return false;
        }
        return named && versioned;
    }

    private static JsonNode withoutBulk(JsonNode release) {
        ObjectNode facts = Json.filter(release, field -> !field.equals("readme") && !field.equals("devDependencies"));
        return facts.set("dist", Json.filter(release.path("dist"), Set.of("tarball", "integrity", "shasum")::contains));
    }
}
