package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.Release;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.SecretMask;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads packuments. The operator's own registries are always allowed; any other must pass the outbound policy. */
public final class NpmRegistry implements ReleaseLookup, AutoCloseable {
    private static final int PARALLEL_REQUESTS = 12;
    private static final Duration SILENCE = Duration.ofSeconds(60);
    private static final int REMEMBERED_RELEASES = 50_000;

    private final NpmConfig config;
    private final OutboundPolicy policy;
    private final CredentialStore credentials;
    private final Map<Route, OutboundHttp> clients = new HashMap<>();
    /** A published version never changes, so its facts are kept until they are the least recently used. */
    private final Map<Release, JsonNode> known = Collections.synchronizedMap(new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Release, JsonNode> eldest) {
            return size() > REMEMBERED_RELEASES;
        }
    });

    private record Route(OutboundPolicy policy, @Nullable URI proxy) {}

    public NpmRegistry(NpmConfig config, OutboundPolicy policy, CredentialStore credentials) {
        this.config = config;
        this.policy = policy;
        this.credentials = credentials;
    }

    public NpmConfig config() {
        return config;
    }

    @Override
    public Map<Release, JsonNode> describe(Collection<Release> releases) {
        Map<Release, JsonNode> facts = new ConcurrentHashMap<>();
        Map<URI, List<Release>> missing = new LinkedHashMap<>();
        for (Release release : releases) {
            JsonNode cached = known.get(release);
            if (cached != null) {
                facts.put(release, cached);
            } else {
                missing.computeIfAbsent(packumentOf(release.registryUrl(), release.name()), url -> new ArrayList<>())
                        .add(release);
            }
        }
        ExecutorService pool = Executors.newFixedThreadPool(PARALLEL_REQUESTS);
        try {
            List<Future<?>> requests = new ArrayList<>();
            missing.forEach((url, wanted) -> requests.add(pool.submit(() -> facts.putAll(fetch(url, wanted)))));
            for (Future<?> request : requests) {
                request.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IsletException(CoreCode.CANCELLED, "The job was interrupted.", e);
        } finally {
            pool.shutdownNow();
        }
        return facts;
    }

    /** Every published version of a package in the operator's registry. */
    public List<String> versions(String name) {
        return List.copyOf(PackumentReader.read(this, packumentOf(null, name), name, version -> false)
                .keySet());
    }

    private Map<Release, JsonNode> fetch(URI url, List<Release> wanted) {
        Set<String> versions = wanted.stream().map(Release::version).collect(Collectors.toSet());
        Map<String, JsonNode> published =
                PackumentReader.read(this, url, wanted.get(0).name(), versions::contains);
        Map<Release, JsonNode> facts = new HashMap<>();
        for (Release release : wanted) {
            JsonNode entry = published.get(release.version());
            if (entry == null) {
                throw PackumentReader.notPublished(url, release.name() + "@" + release.version());
            }
            facts.put(release, entry);
        }
        known.putAll(facts);
        return facts;
    }

    private URI packumentOf(@Nullable String registryUrl, String name) {
        String registry = registryUrl == null ? config.registryFor(name) : registryUrl;
        return parse(registry.replaceFirst("/*$", "/")
                + URLEncoder.encode(name, UTF_8).replace("%40", "@").replace("%2F", "%2f"));
    }

    static URI parse(String address) {
        try {
            URI url = new URI(address).parseServerAuthority();
            if (url.getHost() != null && ("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
                return url;
            }
            throw new URISyntaxException(address, "it is no HTTP address");
        } catch (URISyntaxException e) {
            throw new IsletException(
                            CoreCode.INVALID_CONFIG,
                            "The registry address \"" + SecretMask.NONE.apply(address) + "\" can't be used: "
                                    + e.getReason() + ".")
                    .withHint("Spell it out as an http or https URL, without variables.");
        }
    }

    /** Throws unless an install may download from this address. */
    public void requireAllowed(String address) {
        if (!policy.equals(OutboundPolicy.open())) {
            URI url = parse(address);
            policyFor(url).require(url);
        }
    }

    /** Throws unless an install may use this registry, which a pattern for its packages covers too. */
    public void requireAllowedRegistry(String address) {
        if (!policy.equals(OutboundPolicy.open())
                && !policy.allows(NormalizedUrl.of(parse(address)).asFolder())) {
            requireAllowed(address);
        }
    }

    private OutboundPolicy policyFor(URI url) {
        if (policy.equals(OutboundPolicy.open())) {
            return policy;
        }
        boolean operators = !NormalizedUrl.of(url).hasDotSegments()
                && config.registries().values().stream()
                        .map(NpmConfig::withoutDefaultPort)
                        .anyMatch(NpmConfig.withoutDefaultPort(url + "/")::startsWith);
        return operators ? OutboundPolicy.open() : policy;
    }

    Optional<String> authorization(URI url) {
        return credentials
                .recentTokenFor(NormalizedUrl.of(url))
                .map(Credential::bearer)
                .or(() -> config.authorization(url));
    }

    /** The credential for the packages of the registry at this address. */
    Optional<String> authorizationBelow(URI root) {
        return credentials
                .recentTokenFor(NormalizedUrl.of(root).asFolder())
                .map(Credential::bearer)
                .or(() -> authorization(root));
    }

    boolean needsProxyLogin(URI url) {
        return config.proxyFor(url).isPresent() && config.proxyLogin().isPresent();
    }

    HttpReply get(URI url, String accept) throws IOException {
        return get(url, accept, authorization(url));
    }

    /** A redirect keeps the credential where that holds too. It never gains another, which may be one for git. */
    HttpReply get(URI url, String accept, Optional<String> credential) throws IOException {
        Route route = new Route(
                policyFor(url), config.proxyFor(url).map(NpmRegistry::parse).orElse(null));
        Function<URI, Map<String, String>> headers = hop -> credential
                .filter(own -> hop.equals(url) || authorization(hop).equals(credential))
                .map(value -> Map.of("Accept", accept, "Authorization", value))
                .orElse(Map.of("Accept", accept));
        return client(route).get(url, headers, Thread.currentThread()::isInterrupted);
    }

    private synchronized OutboundHttp client(Route route) throws IOException {
        Optional<String> authorities = clients.containsKey(route) ? Optional.empty() : config.certificateAuthorities();
        return clients.computeIfAbsent(
                route,
                same -> new OutboundHttp(
                        route.policy(),
                        SILENCE,
                        SILENCE,
                        authorities.map(TrustedAuthorities::alsoTrusting).orElse(null),
                        route.proxy(),
                        config.proxyLogin().orElse(null)));
    }

    @Override
    public synchronized void close() {
        // A method reference would load the HTTP client's classes at every start of the command line.
        for (OutboundHttp client : clients.values()) {
            client.close();
        }
        clients.clear();
    }
}
