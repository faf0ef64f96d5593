package dev.islet.net;

import dev.islet.document.Json;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A Docker credential helper, such as {@code ecr-login}. It tells no expiry, so it is asked just before each use. */
public record CredentialHelper(String name, Map<String, String> environment) {
    private static final int TIMEOUT_SECONDS = 60;

    /** Empty if the helper is missing, or knows no login for this server. */
    public Optional<Credential> get(String server) {
        String program = name.contains("/") ? name : "docker-credential-" + name;
        // The shell finds the program on the given environment's path.
        ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", "printf %s \"$1\" | \"$0\" get", program, server)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            if (process.onExit()
                            .completeOnTimeout(process, TIMEOUT_SECONDS, TimeUnit.SECONDS)
                            .join()
                            .isAlive()
                    || process.exitValue() != 0) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                return Optional.empty();
            }
            JsonNode answer = JsonMapper.shared().readTree(process.getInputStream());
            return Optional.of(new Credential(Json.text(answer.path("Username")), Json.text(answer.path("Secret"))))
                    .filter(login -> !login.token().isEmpty());
        } catch (IOException | JacksonException e) {
            // The parser's own message would quote the answer.
            throw new IsletException(NetCode.LOGIN_UNAVAILABLE, program + " gave no answer that Islet can read.")
                    .withHint("Check that \"echo " + server + " | " + program
                            + " get\" prints JSON with Username and Secret.");
        }
    }
}
