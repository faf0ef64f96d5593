package dev.islet.net;

import dev.islet.document.Text;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The operator's secrets, each for the URLs of one pattern. The first that matches is used. */
public final class CredentialStore {
    public static final CredentialStore NONE = new CredentialStore(List.of(), List.of());

    private static final String BITBUCKET_CLOUD = "bitbucket.org";
    private static final int REMEMBERED = 1000;

    private final List<Rule<Login>> logins;
    private final List<Rule<SshKey>> keys;
    /** Every secret that was given out lately, so that one which has been replaced is still masked. */
    private final Set<String> secrets = Collections.synchronizedSet(new LinkedHashSet<>());

    /** Each with its expiry. The command line loads this class, and the cache library would slow its start. */
    private final Map<List<Object>, Map.Entry<Instant, Credential>> recent = new ConcurrentHashMap<>();

    public record Rule<T>(UrlPattern urls, T secret) {}

    /** Where a credential comes from. It is asked at each use. */
    public interface Login {
        Credential at(NormalizedUrl place);

        static Login inFile(String username, Path file) {
            return place -> {
                try {
                    return new Credential(
                            username,
                            Text.decode(Files.readAllBytes(file), file.toString())
                                    .strip());
                } catch (IOException e) {
                    throw unavailable("The token-file", place);
                }
            };
        }
    }

    /** The helper is asked for the host of the address. */
    public record Helped(CredentialHelper helper) implements Login {
        @Override
        public Credential at(NormalizedUrl place) {
            return helper.get(place.authority()).orElseThrow(() -> unavailable("The helper", place));
        }
    }

    public CredentialStore(List<Rule<Login>> logins, List<Rule<SshKey>> keys) {
        this.logins = logins;
        this.keys = keys;
    }

    private static IsletException unavailable(String source, NormalizedUrl place) {
        return new IsletException(NetCode.LOGIN_UNAVAILABLE, source + " for " + place.origin() + " gives no login.")
                .withHint("Ask the operator to check its entry in islet.credentials.");
    }

    public Optional<Credential> tokenFor(NormalizedUrl place) {
        return given(first(logins, place).map(login -> login.at(place)), place);
    }

    /** For an install, whose thousands of requests must not each start a helper. */
    public Optional<Credential> recentTokenFor(NormalizedUrl place) {
        return given(
                first(logins, place)
                        .map(login -> login instanceof Helped ? recentlyGivenBy(login, place) : login.at(place)),
                place);
    }

    private Credential recentlyGivenBy(Login login, NormalizedUrl place) {
        return recent.compute(
                        List.of(login, place.authority()),
                        (key, known) -> known != null && known.getKey().isAfter(Instant.now())
                                ? known
                                : Map.entry(Instant.now().plusSeconds(5), login.at(place)))
                .getValue();
    }

    private Optional<Credential> given(Optional<Credential> credential, NormalizedUrl place) {
        Optional<Credential> found =
                credential.map(own -> place.host().equals(BITBUCKET_CLOUD) ? own.forBitbucketCloud() : own);
        found.ifPresent(this::remember);
        return found;
    }

    private void remember(Credential credential) {
        synchronized (secrets) {
            credential.secrets().forEach(secrets::remove);
            secrets.addAll(credential.secrets());
            secrets.stream()
                    .limit(Math.max(0, secrets.size() - REMEMBERED))
                    .toList()
                    .forEach(secrets::remove);
        }
    }

    public Optional<SshKey> keyFor(NormalizedUrl place) {
        return first(keys, place);
    }

    /** It also masks the logins that are read later. */
    public SecretMask secretMask() {
        List<String> fixed = logins.stream()
                .flatMap(rule -> rule.secret() instanceof Credential known
                        ? Stream.of(known, known.forBitbucketCloud())
                        : Stream.of())
                .flatMap(credential -> credential.secrets().stream())
                .toList();
        return new SecretMask(() -> List.copyOf(secrets)).and(fixed);
    }

    private static <T> Optional<T> first(List<Rule<T>> rules, NormalizedUrl place) {
        return rules.stream()
                .filter(rule -> rule.urls().matches(place))
                .map(Rule::secret)
                .findFirst();
    }
}
