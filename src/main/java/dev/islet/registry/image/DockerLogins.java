package dev.islet.registry.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.net.Credential;
import dev.islet.net.CredentialHelper;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The logins that {@code docker login} and the clouds' tools leave in Docker's config.json, or in {@code DOCKER_AUTH_CONFIG}. */
public record DockerLogins(Map<String, String> environment) {
    private static final String VARIABLE = "DOCKER_AUTH_CONFIG";
    private static final String HUB_HOST = "index." + ImageReference.HUB;

    public Optional<Credential> forImage(NormalizedUrl image) {
        return inVariable(image).or(() -> inFile(image));
    }

    public Optional<Credential> inVariable(NormalizedUrl image) {
        return Optional.ofNullable(environment.get(VARIABLE))
                .filter(text -> !text.isBlank())
                .flatMap(text -> in(text, VARIABLE, image));
    }

    private Optional<Credential> inFile(NormalizedUrl image) {
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        Path file = Path.of(environment.getOrDefault("DOCKER_CONFIG", home + "/.docker"), "config.json");
        try {
            return Files.isRegularFile(file)
                    ? in(Text.decode(Files.readAllBytes(file), file.toString()), file.toString(), image)
                    : Optional.empty();
        } catch (IOException e) {
            throw Syntax.of(file.toString(), CoreCode.INVALID_CONFIG).error(String.valueOf(e.getMessage()));
        }
    }

    private Optional<Credential> in(String text, String source, NormalizedUrl image) {
        Syntax syntax = Syntax.of(source, CoreCode.INVALID_CONFIG);
        JsonNode config;
        try {
            config = Json.parse(text, syntax);
        } catch (IsletException quotesASecret) {
            throw syntax.error("it is no JSON");
        }
        String host = hostOf(image.authority());
        // Docker knows its own registry by the address of a former index.
        String usual = host.equals(HUB_HOST) ? "https://" + HUB_HOST + "/v1/" : host;
        Optional<String> helped = keyOf(config.path("credHelpers"), host);
        Optional<String> stored = keyOf(config.path("auths"), host);
        String helper = helped.map(key -> Json.text(config.path("credHelpers").path(key)))
                .orElse(Json.text(config.path("credsStore")));
        return Optional.of(helper)
                .filter(name -> name.matches("[\\w.-]+"))
                .flatMap(name -> new CredentialHelper(name, environment)
                        .get(helped.or(() -> stored).orElse(usual)))
                .or(() -> stored.flatMap(key -> written(config.path("auths").path(key), syntax)));
    }

    private static Optional<String> keyOf(JsonNode servers, String host) {
        return servers.propertyNames().stream()
                .filter(key -> hostOf(key).equalsIgnoreCase(host))
                .findFirst();
    }

    private static String hostOf(String server) {
        String host = server.replaceAll("^https?://|/.*", "");
        return host.equals(ImageReference.HUB) ? HUB_HOST : host;
    }

    private static Optional<Credential> written(JsonNode entry, Syntax syntax) {
        if (!Json.text(entry.path("identitytoken")).isEmpty()) {
            return Optional.of(
                    new Credential(RegistrySession.REFRESH_TOKEN_USER, Json.text(entry.path("identitytoken"))));
        }
        if (!Json.text(entry.path("password")).isEmpty()) {
            return Optional.of(new Credential(Json.text(entry.path("username")), Json.text(entry.path("password"))));
        }
        try {
            return Optional.of(new String(Base64.getMimeDecoder().decode(Json.text(entry.path("auth"))), UTF_8)
                            .split(":", 2))
                    .filter(parts -> parts.length == 2)
                    .map(parts -> new Credential(parts[0], parts[1]));
        } catch (IllegalArgumentException e) {
            throw syntax.error("an \"auth\" is no base64");
        }
    }
}
