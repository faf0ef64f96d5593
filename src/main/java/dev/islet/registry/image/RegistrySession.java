package dev.islet.registry.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.net.Credential;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import dev.islet.net.SecretMask;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hc.core5.net.URIBuilder;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One job's requests to an image registry: it answers challenges, and tries again where the fault may pass. */
final class RegistrySession {
    /** Docker's name for a login whose password is an OAuth refresh token. */
    static final String REFRESH_TOKEN_USER = "<token>";

    private static final Pattern PARAMETER = Pattern.compile("(\\w+)=(?:\"([^\"]*)\"|([^\\s,]*))");
    private static final Syntax ANSWER = Syntax.of("The registry's answer", ImageCode.IMAGE_REGISTRY_UNREACHABLE);
    private static final int TRIES = 4;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    private static final int LONGEST_ANSWER = 1 << 16;

    private final ImageReference image;
    private final String actions;
    private final OutboundHttp http;
    private final Supplier<Optional<Credential>> login;
    private final BooleanSupplier cancelled;
    private String authorization = "";
    private List<String> secrets = List.of();
    private Duration askedPause = Duration.ZERO;

    /** An answer that trying again won't change. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1L;

        Refusal(String words) {
            super(words);
        }
    }

    /** @param actions all that a token is wanted for, since some registries refuse one that is too small and ask for no other */
    RegistrySession(
            ImageReference image,
            String actions,
            OutboundHttp http,
            Supplier<Optional<Credential>> login,
            BooleanSupplier cancelled) {
        this.image = image;
        this.actions = actions;
        this.http = http;
        this.login = login;
        this.cancelled = cancelled;
    }

    /** Whether a user name and password were sent. */
    boolean loggedIn() {
        return !secrets.isEmpty();
    }

    <T> T retrying(IOSupplier<T> exchange) throws Refusal {
        for (int attempt = 1; ; attempt++) {
            askedPause = Duration.ZERO;
            try {
                return exchange.get();
            } catch (Refusal refusal) {
                throw refusal;
            } catch (IOException e) {
                stopIfCancelled();
                if (attempt == TRIES || askedPause.compareTo(LONGEST_PAUSE) > 0) {
                    throw new IsletException(
                                    ImageCode.IMAGE_REGISTRY_UNREACHABLE,
                                    "The registry of " + image + " can't be reached: "
                                            + Objects.toString(e.getMessage(), e.toString()),
                                    e)
                            .withHint("Check the name, and that the machine on which Islet runs can reach "
                                    + image.registry() + ".");
                }
                Instant until = Instant.now().plus(askedPause).plus(FIRST_PAUSE.multipliedBy(1L << (attempt - 1)));
                while (Instant.now().isBefore(until)) {
                    stopIfCancelled();
                    LockSupport.parkNanos(FIRST_PAUSE.toNanos() / 5);
                }
            }
        }
    }

    void stopIfCancelled() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new IsletException(CoreCode.CANCELLED, "The job was cancelled.");
        }
    }

    /** Logs in if the registry asks for that. */
    HttpReply send(String method, URI url, Map<String, String> headers, OutboundHttp.@Nullable Body body)
            throws IOException {
        HttpReply reply = sendOnce(method, url, headers, body);
        if (reply.status() != 401 || !isRegistry(reply.url())) {
            return reply;
        }
        try (reply) {
            authorization = answer(reply);
        }
        return sendOnce(method, url, headers, body);
    }

    /** Blobs are often kept by another host, which gets no credentials. */
    private HttpReply sendOnce(String method, URI url, Map<String, String> headers, OutboundHttp.@Nullable Body body)
            throws IOException {
        stopIfCancelled();
        return http.request(
                method,
                url,
                hop -> {
                    Map<String, String> sent = new HashMap<>(headers);
                    sent.put("Accept-Encoding", "identity");
                    if (!authorization.isEmpty() && isRegistry(hop)) {
                        sent.put("Authorization", authorization);
                    }
                    return sent;
                },
                body,
                cancelled);
    }

    private boolean isRegistry(URI url) {
        return NormalizedUrl.of(url)
                .origin()
                .equals(NormalizedUrl.of(image.api("")).origin());
    }

    private String answer(HttpReply challenge) throws IOException {
        Optional<Credential> credential = login.get();
        secrets = credential.map(Credential::secrets).orElse(List.of());
        Optional<String> bearer = challenge.headers("WWW-Authenticate").stream()
                .filter(value -> value.regionMatches(true, 0, "Bearer ", 0, 7))
                .findFirst();
        if (bearer.isEmpty()) {
            return credential.map(Credential::basic).orElseThrow(() -> new Refusal(describe(challenge)));
        }
        try (HttpReply reply = expect(askForToken(bearer.get(), credential), 200)) {
            JsonNode json = Json.parse(new String(reply.body().readNBytes(LONGEST_ANSWER), UTF_8), ANSWER);
            String token = json.path("token").stringValue(Json.text(json.path("access_token")));
            if (!token.matches("[!-~]+")) {
                throw new IOException("its token service gave no token");
            }
            return "Bearer " + token;
        }
    }

    private HttpReply askForToken(String challenge, Optional<Credential> credential) throws IOException {
        Map<String, String> said = new HashMap<>();
        PARAMETER
                .matcher(challenge)
                .results()
                .forEach(found -> said.put(
                        found.group(1).toLowerCase(Locale.ROOT),
                        Objects.requireNonNullElseGet(found.group(2), () -> found.group(3))));
        try {
            URIBuilder realm = new URIBuilder(said.getOrDefault("realm", ""));
            boolean local = !image.secure()
                    && ImageReference.isLoopback(Objects.toString(realm.build().getRawAuthority(), ""));
            if (!"https".equals(realm.getScheme()) && !local) {
                throw new Refusal("its token service has no HTTPS address");
            }
            URI address = realm.build();
            Optional.ofNullable(said.get("service")).ifPresent(service -> realm.addParameter("service", service));
            String own = "repository:" + image.repository() + ":";
            List<String> scopes = Stream.concat(
                            Stream.of(own + actions),
                            Stream.of(said.getOrDefault("scope", "").split(" "))
                                    .filter(scope -> !scope.isEmpty() && !scope.startsWith(own)))
                    .toList();
            if (credential
                    .filter(login -> login.username().equals(REFRESH_TOKEN_USER))
                    .isPresent()) {
                realm.addParameter("scope", String.join(" ", scopes))
                        .addParameter("grant_type", "refresh_token")
                        .addParameter("client_id", "islet")
                        .addParameter("refresh_token", credential.get().token());
                return http.post(
                        address,
                        Map.of("Content-Type", "application/x-www-form-urlencoded"),
                        realm.build().getRawQuery().getBytes(UTF_8),
                        cancelled);
            }
            scopes.forEach(scope -> realm.addParameter("scope", scope));
            return http.get(
                    realm.build(),
                    hop -> credential
                            .filter(any -> NormalizedUrl.of(hop)
                                    .origin()
                                    .equals(NormalizedUrl.of(address).origin()))
                            .map(known -> Map.of("Authorization", known.basic()))
                            .orElse(Map.of()),
                    cancelled);
        } catch (URISyntaxException e) {
            throw new Refusal("its token service has a malformed address");
        }
    }

    /** The reply if it has one of these statuses. Otherwise it is closed, and what is thrown says whether to try again. */
    HttpReply expect(HttpReply reply, int... statuses) throws IOException {
        if (IntStream.of(statuses).anyMatch(status -> status == reply.status())) {
            return reply;
        }
        try (reply) {
            reply.retryAt()
                    .map(time -> Duration.between(Instant.now(), time))
                    .filter(pause -> !pause.isNegative())
                    .ifPresent(pause -> askedPause = pause);
            boolean mayPass = reply.status() >= 500 || reply.status() == 429 || reply.status() == 408;
            throw mayPass ? new IOException(describe(reply)) : new Refusal(describe(reply));
        }
    }

    /** The status, with the registry's own words where they have the form that the specification gives them. */
    private String describe(HttpReply reply) {
        String words;
        try {
            JsonNode error = Json.parse(new String(reply.body().readNBytes(LONGEST_ANSWER), UTF_8), ANSWER)
                    .path("errors")
                    .path(0);
            words = Json.text(error.path("message"))
                    .replaceAll("\\p{Cntrl}", " ")
                    .strip();
        } catch (IOException | IsletException unreadable) {
            words = "";
        }
        SecretMask mask = new SecretMask(secrets);
        return "status " + reply.status()
                + (words.isEmpty() ? "" : ", " + mask.apply(words).replaceFirst("^(.{300}).+", "$1…"));
    }
}
