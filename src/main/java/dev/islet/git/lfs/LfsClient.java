package dev.islet.git.lfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.git.transport.GitHostClient;
import dev.islet.git.transport.GitRemote;
import dev.islet.git.transport.GitTransfer;
import dev.islet.git.transport.HttpRemote;
import dev.islet.git.transport.LocalRemote;
import dev.islet.git.transport.RemotePool;
import dev.islet.git.transport.SshRemote;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Gets one commit's files from Git LFS, or from a local clone's own store. One batch request asks where many files are;
 * each is downloaded only when it is needed.
 */
public final class LfsClient {
    private static final String MEDIA_TYPE = "application/vnd.git-lfs+json";
    private static final String API = "/info/lfs";
    private static final String BATCH = "/objects/batch";
    /** As in git-lfs itself; some hosts refuse more. */
    private static final int BATCH_SIZE = 100;

    private static final int LONGEST_ANSWER = 4 << 20;
    private static final int MOST_REDIRECTS = 5;

    private final RepoUrl url;
    private final @Nullable String lfsUrl;
    private final Supplier<List<LfsPointer>> finder;
    private final GitSettings settings;
    private final RemotePool remotes;
    private final Map<String, Offer> offers = new ConcurrentHashMap<>();
    private volatile List<LfsPointer> pointers = List.of();
    private volatile @Nullable Action knownApi;

    /** An address with the headers that belong to its server alone. */
    private record Action(URI href, Map<String, String> headers) {
        Map<String, String> headersFor(URI hop) {
            return sameServer(href, hop) ? headers : Map.of();
        }
    }

    /** What a batch answer says of one object. */
    private record Offer(Action api, JsonNode object) {}

    LfsClient(
            RepoUrl url,
            @Nullable String lfsUrl,
            Supplier<List<LfsPointer>> finder,
            GitSettings settings,
            RemotePool remotes) {
        this.url = url;
        this.lfsUrl = lfsUrl;
        this.finder = finder;
        this.settings = settings;
        this.remotes = remotes;
    }

    RepoUrl url() {
        return url;
    }

    /** For the reader's own thread: a shared download may outlive the commit that began it. */
    void findPointers() {
        if (pointers.isEmpty() && !url.isLocal()) {
            pointers = finder.get();
        }
    }

    Path download(LfsPointer pointer, GitTransfer transfer, IOFunction<InputStream, Path> saver) {
        try {
            if (remotes.get(url) instanceof LocalRemote clone) {
                String oid = pointer.oid();
                Path source = clone.lfsFolder().resolve(oid.substring(0, 2) + "/" + oid.substring(2, 4) + "/" + oid);
                if (!Files.isRegularFile(source)) {
                    throw missing("the clone has not downloaded it");
                }
                try (InputStream in = Files.newInputStream(source)) {
                    return saver.apply(in);
                }
            }
            if (knownApi != null) {
                try {
                    return fetch(pointer, transfer, saver);
                } catch (IsletException failure) {
                    if (!failure.is(CoreCode.LFS_POINTER)) {
                        throw failure;
                    }
                    // Grants and signed addresses expire, so it is asked anew.
                    knownApi = null;
                    offers.clear();
                }
            }
            return fetch(pointer, transfer, saver);
        } catch (JacksonException | IllegalArgumentException malformed) {
            throw missing("the server's answer is not in the LFS protocol");
        } catch (IOException e) {
            throw GitErrors.ofNetwork(url, e);
        }
    }

    private Path fetch(LfsPointer pointer, GitTransfer transfer, IOFunction<InputStream, Path> saver)
            throws IOException {
        Offer offer = offerOf(pointer, transfer);
        JsonNode object = offer.object();
        if (object.has("error")) {
            throw missing("the server said "
                    + GitErrors.quote(object.at("/error/message").asString(""), url, settings));
        }
        Action download = action(object.at("/actions/download"));
        boolean needsOwnCredentials =
                download.headers().isEmpty() && !object.path("authenticated").asBoolean(false);
        Function<URI, Map<String, String>> headers = hop -> {
            if (!sameServer(offer.api().href(), hop)) {
                settings.policy().require(hop);
            }
            return (needsOwnCredentials ? offer.api() : download).headersFor(hop);
        };
        try (HttpReply reply = remotes.http().get(url, download.href(), headers, transfer)) {
            return saver.apply(successful(reply));
        }
    }

    private synchronized Offer offerOf(LfsPointer pointer, GitTransfer transfer) throws IOException {
        Offer offer = offers.get(pointer.oid());
        if (offer == null) {
            // Files are mostly read in the order of their paths, so those that follow come first.
            List<LfsPointer> others = new ArrayList<>(pointers);
            Collections.rotate(others, -others.indexOf(pointer));
            ask(
                    Stream.concat(Stream.of(pointer), others.stream().filter(other -> !offers.containsKey(other.oid())))
                            .distinct()
                            .limit(BATCH_SIZE)
                            .toList(),
                    transfer);
            offer = offers.get(pointer.oid());
        }
        if (offer == null) {
            throw missing("the server offers no download");
        }
        return offer;
    }

    private void ask(List<LfsPointer> batch, GitTransfer transfer) throws IOException {
        ObjectNode request = JsonNodeFactory.instance.objectNode().put("operation", "download");
        request.putArray("transfers").add("basic");
        ArrayNode objects = request.putArray("objects");
        batch.forEach(pointer -> objects.addObject().put("oid", pointer.oid()).put("size", pointer.size()));
        Action known = knownApi;
        Action api = known == null ? findApi(transfer) : known;
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            Map<String, String> headers = new HashMap<>(api.headers());
            headers.putAll(Map.of("Accept", MEDIA_TYPE, "Content-Type", MEDIA_TYPE, "User-Agent", GitHostClient.AGENT));
            URI address = URI.create(api.href() + BATCH);
            try (HttpReply reply = remotes.http()
                    .post(url, address, headers, request.toString().getBytes(UTF_8), transfer)) {
                Optional<String> location = reply.header("Location").filter(unused -> reply.status() / 100 == 3);
                if (location.isEmpty()) {
                    for (JsonNode object : JsonMapper.shared()
                            .readTree(successful(reply).readNBytes(LONGEST_ANSWER))
                            .path("objects")) {
                        offers.put(object.path("oid").asString(""), new Offer(api, object));
                    }
                    knownApi = api;
                    return;
                }
                api = redirected(api, address.resolve(location.get()));
            }
        }
        throw missing("the server redirects more than " + MOST_REDIRECTS + " times");
    }

    private Action redirected(Action from, URI to) {
        String target = to.toString();
        if (!target.endsWith(BATCH)
                || !List.of("https", from.href().getScheme()).contains(String.valueOf(to.getScheme()))) {
            throw missing("the server redirects to a web page or an unencrypted address");
        }
        Action moved = apiAt(target.substring(0, target.length() - BATCH.length()));
        // A grant from SSH is good for its own server, where the operator may have no token.
        return url.ssh() != null && moved.headers().isEmpty() ? new Action(moved.href(), from.headersFor(to)) : moved;
    }

    private Action findApi(GitTransfer transfer) {
        if (lfsUrl != null) {
            return apiAt(lfsUrl);
        }
        GitRemote remote = remotes.get(url);
        return remote instanceof SshRemote ssh
                ? action(JsonMapper.shared().readTree(ssh.authenticateLfs(transfer)))
                : apiAt(((HttpRemote) remote).location(transfer).toString().replaceFirst("(/?\\.git)?$", ".git") + API);
    }

    private Action apiAt(String address) {
        RepoUrl server = RepoUrl.parse(address).withCredentialsOf(url);
        RepoUrl owner = RepoUrl.parse(server.toString().replaceFirst(API + "$", ""));
        settings.requireLink(url, owner);
        return new Action(URI.create(server.toString()), settings.authorization(owner.withCredentialsOf(server)));
    }

    private Action action(JsonNode json) {
        if (!json.path("href").isString()) {
            throw missing("the server offers no download");
        }
        Map<String, String> headers = new HashMap<>();
        json.path("header")
                .properties()
                .forEach(
                        header -> headers.put(header.getKey(), header.getValue().asString("")));
        return new Action(URI.create(json.path("href").asString()), headers);
    }

    private InputStream successful(HttpReply reply) throws IOException {
        if (reply.status() == 200) {
            return reply.body();
        }
        String why = remotes.http().describe(url, reply);
        IsletException failure = GitErrors.ofStatus(url, reply.status(), why);
        throw failure.fault() == Fault.UPSTREAM ? failure : missing(why);
    }

    private IsletException missing(String why) {
        return GitErrors.lfsMissing(url, why);
    }

    private static boolean sameServer(URI one, URI other) {
        return NormalizedUrl.of(one).origin().equals(NormalizedUrl.of(other).origin());
    }
}
