package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.function.IOSupplier;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** HTTP to git and LFS hosts. A host that answers with {@code Retry-After} is left alone for that long. */
public final class GitHostClient implements AutoCloseable {
    /** Some hosts speak git's protocol only to an agent that starts like this. */
    public static final String AGENT = "git/2 (Islet)";

    private static final Duration SILENCE = Duration.ofMinutes(2);
    /** A longer pause fails the request, which frees its worker. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);
    private static final int TRIES = 3;
    private static final int LONGEST_EXPLANATION = 8192;

    private final GitSettings settings;
    private final OutboundHttp http;
    // By server and credentials, since hosts ration each account by itself.
    private final Cache<List<Object>, Pause> pauses = Caffeine.newBuilder()
            .maximumSize(2000)
            .expireAfterWrite(LONGEST_PAUSE)
            .executor(Runnable::run)
            .build();

    private record Pause(Instant until, String why) {}

    GitHostClient(GitSettings settings) {
        this.settings = settings;
        // A git host only drips while it prepares a large pack.
        this.http = new OutboundHttp(
                settings.policy().withAnyPath(), SILENCE, settings.fetchTime().plus(SILENCE), null, null, null);
    }

    /** Follows redirects, asking for the headers at each hop. */
    public HttpReply get(RepoUrl repository, URI url, Function<URI, Map<String, String>> headers, GitTransfer transfer)
            throws IOException {
        return patiently(repository, url, transfer, () -> http.get(url, headers, transfer::isStopped));
    }

    public HttpReply post(RepoUrl repository, URI url, Map<String, String> headers, byte[] body, GitTransfer transfer)
            throws IOException {
        return patiently(repository, url, transfer, () -> http.post(url, headers, body, transfer::isStopped));
    }

    private HttpReply patiently(RepoUrl repository, URI url, GitTransfer transfer, IOSupplier<HttpReply> request)
            throws IOException {
        List<Object> account = List.of(NormalizedUrl.of(url).origin(), settings.authorization(repository));
        for (int tries = 0; ; tries++) {
            Pause pause = pauses.getIfPresent(account);
            if (pause != null) {
                Duration left = Duration.between(Instant.now(), pause.until());
                if (tries == TRIES || left.compareTo(LONGEST_WAIT) > 0) {
                    throw GitErrors.unavailable(repository, pause.why(), null)
                            .withHint("It asks for no requests until "
                                    + pause.until().truncatedTo(ChronoUnit.SECONDS) + ". Try again then.");
                }
                if (!left.isNegative()) {
                    transfer.pause(left);
                }
            }
            HttpReply reply = request.get();
            // GitHub answers 403 to a client that is over its rate limit.
            Optional<Instant> until = reply.retryAt()
                    .filter(any -> Set.of(403, 429, 503).contains(reply.status()))
                    .map(GitHostClient::atMostTheLongestPause);
            if (until.isEmpty()) {
                return reply;
            }
            try (reply) {
                pauses.put(account, new Pause(until.get(), describe(repository, reply)));
            }
        }
    }

    private static Instant atMostTheLongestPause(Instant asked) {
        Instant latest = Instant.now().plus(LONGEST_PAUSE);
        return asked.isAfter(latest) ? latest : asked;
    }

    /** The status of a failure, with the host's explanation unless that is a web page. */
    public String describe(RepoUrl repository, HttpReply reply) {
        String words;
        try {
            words = new String(reply.body().readNBytes(LONGEST_EXPLANATION), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (words.startsWith("{")) {
                words = JsonMapper.shared().readTree(words).path("message").asString(words);
            }
        } catch (IOException | JacksonException unreadable) {
            words = "";
        }
        return "the server answered HTTP " + reply.status()
                + (words.isEmpty() || words.startsWith("<")
                        ? ""
                        : " and said " + GitErrors.quote(words, repository, settings));
    }

    @Override
    public void close() {
        http.close();
    }
}
