package dev.islet.registry.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.net.Credential;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.CoreCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;

/** The logins that {@code docker login} and the clouds' tools leave in Docker's config.json, for the command line. */
public record DockerLogins(Map<String, String> environment) {
    private static final int PATIENCE_SECONDS = 60;

    public Optional<Credential> forImage(NormalizedUrl image) {
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        Path file = Path.of(environment.getOrDefault("DOCKER_CONFIG", home + "/.docker"), "config.json");
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        Syntax syntax = Syntax.of(file.toString(), CoreCode.INVALID_CONFIG);
        String host = image.authority().equals(ImageReference.HUB) ? "index." + ImageReference.HUB : image.authority();
        try {
            JsonNode config = Json.parse(Text.decode(Files.readAllBytes(file), file.toString()), syntax);
            String server = config.path("auths").propertyNames().stream()
                    .filter(key -> key.replaceAll("^https?://|/.*", "").equalsIgnoreCase(host))
                    .findFirst()
                    .orElse(host);
            String helper = config.path("credHelpers").path(host).stringValue(Json.text(config.path("credsStore")));
            Optional<Credential> helped = helper.matches("[\\w.-]+") ? fromHelper(helper, server) : Optional.empty();
            String pair = new String(
                    Base64.getMimeDecoder()
                            .decode(Json.text(config.path("auths").path(server).path("auth"))),
                    UTF_8);
            return helped.or(() -> Optional.of(pair.split(":", 2))
                    .filter(parts -> parts.length == 2)
                    .map(parts -> new Credential(parts[0], parts[1])));
        } catch (IOException | IllegalArgumentException e) {
            throw syntax.error(String.valueOf(e.getMessage()));
        }
    }

    /** A helper that is missing, or knows no login, ends with a failure. */
    private Optional<Credential> fromHelper(String helper, String server) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        "/bin/sh", "-c", "printf %s \"$1\" | \"$0\" get", "docker-credential-" + helper, server)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(environment);
        Process process = builder.start();
        if (process.onExit()
                        .completeOnTimeout(process, PATIENCE_SECONDS, TimeUnit.SECONDS)
                        .join()
                        .isAlive()
                || process.exitValue() != 0) {
            process.destroyForcibly();
            return Optional.empty();
        }
        JsonNode answer = Json.parse(
                new String(process.getInputStream().readAllBytes(), UTF_8),
                Syntax.of("The answer of docker-credential-" + helper, CoreCode.INVALID_CONFIG));
        return Optional.of(new Credential(Json.text(answer.path("Username")), Json.text(answer.path("Secret"))));
    }
}
