package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands in on loopback for the registries that need a credential, for the length of one install. It adds the
 * credential on the way out, and only to reads of packages, so the install's scripts neither hold nor borrow one.
 */
public final class RegistryRelay implements AutoCloseable {
    private static final int THREADS = 16;
    private static final int LARGEST_PACKUMENT = 64 << 20;

    private final NpmRegistry registry;
    private final List<URI> registries;
    private final List<URI> downloads;
    /** What the install's own registries and packages get. A tarball elsewhere on their hosts gets no other. */
    private final Set<String> credentials = new HashSet<>();
    /** The start of each private address, and what takes its place. */
    private final Map<String, String> standIns = new LinkedHashMap<>();

    private @Nullable HttpServer server;
    private @Nullable ExecutorService threads;

    private RegistryRelay(Collection<String> registries, Collection<String> downloads, NpmRegistry registry) {
        this.registry = registry;
        this.registries = readable(registries);
        this.downloads = readable(downloads);
    }

    /**
     * Listens only if one of the addresses has a credential, or lies behind a proxy that wants one.
     *
     * @param downloads the addresses in the lockfile
     */
    public static RegistryRelay forPrivate(
            Collection<String> registries, Collection<String> downloads, NpmRegistry registry) throws IOException {
        RegistryRelay relay = new RegistryRelay(registries, downloads, registry);
        for (URI root : relay.registries) {
            relay.cover(root, registry.authorizationBelow(root));
        }
        for (URI download : relay.downloads) {
            relay.cover(download, relay.isTarball(download) ? relay.forTarball(download) : Optional.empty());
        }
        return relay;
    }

    /** An address that can't be read is left to the package manager, without a credential. */
    private static List<URI> readable(Collection<String> addresses) {
        return addresses.stream()
                .flatMap(address -> {
                    try {
                        return Stream.of(NpmRegistry.parse(address));
                    } catch (IsletException unreadable) {
                        return Stream.empty();
                    }
                })
                .toList();
    }

    private void cover(URI url, Optional<String> credential) throws IOException {
        credential.ifPresent(credentials::add);
        String origin = url.getScheme() + "://" + url.getRawAuthority();
        if (!standIns.containsKey(origin) && (credential.isPresent() || registry.needsProxyLogin(url))) {
            serve(origin);
        }
    }

    private void serve(String origin) throws IOException {
        if (server == null) {
            server =
                    HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
            threads = Executors.newFixedThreadPool(THREADS);
            server.setExecutor(threads);
            server.start();
        }
        // Other jobs' installs share the loopback, so the path is a secret.
        String prefix = "/" + UUID.randomUUID();
        server.createContext(prefix + "/", exchange -> answer(exchange, origin, prefix));
        standIns.put(origin, "http://127.0.0.1:" + server.getAddress().getPort() + prefix);
    }

    /** A settings file, lockfile or packument with its private addresses leading here. */
    public String redirect(String text) {
        String changed = text;
        for (Map.Entry<String, String> standIn : standIns.entrySet()) {
            changed = changed.replaceAll(
                            "(?i)(?<!git\\+)" + Pattern.quote(standIn.getKey()) + "(?![\\w.:-])", standIn.getValue())
                    .replace(
                            URLEncoder.encode(standIn.getKey() + "/", UTF_8),
                            URLEncoder.encode(standIn.getValue() + "/", UTF_8));
        }
        return changed;
    }

    private void answer(HttpExchange exchange, String origin, String prefix) throws IOException {
        try (exchange) {
            URI asked = exchange.getRequestURI();
            if (!exchange.getRequestMethod().equals("GET")
                    || !asked.getRawPath().startsWith(prefix + "/")
                    || !PackageRoutes.isPlain(asked)) {
                exchange.sendResponseHeaders(403, -1);
                return;
            }
            URI url = URI.create(origin
                    + asked.getRawPath().substring(prefix.length())
                    + (asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery()));
            try {
                route(url, exchange);
            } catch (IsletException notAllowed) {
                exchange.sendResponseHeaders(403, -1);
            }
        }
    }

    private void route(URI url, HttpExchange exchange) throws IOException {
        Optional<String> name = registries.stream()
                .flatMap(root -> PackageRoutes.packageAt(url, root).stream())
                .max(Comparator.comparingInt(String::length));
        if (isTarball(url)) {
            boolean inRegistry = registries.stream()
                    .anyMatch(root -> PackageRoutes.below(url, root).isPresent());
            passFile(url, forTarball(url).filter(own -> inRegistry || credentials.contains(own)), exchange);
        } else if (isLocked(url)) {
            passFile(url, Optional.empty(), exchange);
        } else if (name.isPresent()) {
            passPackument(url, name.get(), exchange);
        } else {
            exchange.sendResponseHeaders(403, -1);
        }
    }

    /** As npm does, a tarball on a registry's host but outside its path gets that registry's credential, if it has none of its own. */
    private Optional<String> forTarball(URI url) {
        return registry.authorization(url)
                .or(() -> registries.stream()
                        .filter(root -> NormalizedUrl.of(root)
                                .origin()
                                .equals(NormalizedUrl.of(url).origin()))
                        .filter(root -> readable(registry.config().registries().values())
                                        .contains(root)
                                || isLocked(url))
                        .flatMap(root -> registry.authorizationBelow(root).stream())
                        .findFirst());
    }

    /** What the operator calls a registry is one, so a locked address in it may have any form. */
    private boolean isTarball(URI url) {
        return PackageRoutes.isTarball(url)
                || (url.getPath().endsWith(".tgz")
                        && readable(registry.config().registries().values()).stream()
                                .anyMatch(root -> PackageRoutes.below(url, root).isPresent())
                        && isLocked(url));
    }

    private boolean isLocked(URI url) {
        return downloads.stream().map(NormalizedUrl::of).anyMatch(NormalizedUrl.of(url)::equals);
    }

    private void passFile(URI url, Optional<String> credential, HttpExchange exchange) throws IOException {
        try (HttpReply reply = registry.get(url, "*/*", credential)) {
            if (reply.status() != 200) {
                // An error page may repeat the request, credential and all.
                exchange.sendResponseHeaders(reply.status(), -1);
                return;
            }
            exchange.getResponseHeaders().set("Content-Type", "application/octet-stream");
            exchange.sendResponseHeaders(200, 0);
            reply.body().transferTo(exchange.getResponseBody());
        }
    }

    /** A repository can call any folder of a host its registry, so the answer must prove to be a packument. */
    private void passPackument(URI url, String name, HttpExchange exchange) throws IOException {
        try (HttpReply reply = registry.get(
                url, Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Accept"), "*/*"))) {
            byte[] body = reply.status() == 200 ? reply.body().readNBytes(LARGEST_PACKUMENT) : new byte[0];
            if (!PackumentReader.describes(body, name)) {
                exchange.sendResponseHeaders(reply.status() == 200 ? 404 : reply.status(), -1);
                return;
            }
            exchange.getResponseHeaders()
                    .set("Content-Type", reply.header("Content-Type").orElse("application/json"));
            exchange.sendResponseHeaders(200, 0);
            // One character a byte, so that nothing but the addresses changes.
            String packument = new String(body, StandardCharsets.ISO_8859_1);
            exchange.getResponseBody().write(redirect(packument).getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    @Override
    public void close() {
        if (server != null && threads != null) {
            server.stop(0);
            threads.shutdownNow();
        }
    }
}
