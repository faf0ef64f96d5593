package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.net.Place;
import dev.islet.net.Reply;
import dev.islet.problem.IsletException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.transport.TransportHttp;
import org.eclipse.jgit.transport.URIish;
import org.jspecify.annotations.Nullable;

/** Git's smart HTTP. It remembers where the repository turned out to be and what its server can do. */
public final class HttpRemote extends NetworkRemote {
    private static final String DISCOVERY = "/info/refs";
    private static final int LONGEST_REMEMBERED = 4096;
    private static final URIish ADDRESS =
            new URIish().setScheme("http").setHost(NOWHERE).setPath("/repository");

    private final GitHostClient http;
    private volatile @Nullable Endpoint remembered;

    /** @param advertisement in version 2 just capabilities, before it also refs; empty if too long to keep */
    private record Endpoint(RepoUrl url, String advertisement) {
        boolean answers(boolean needsRefs) {
            return needsRefs ? advertisement.contains("version 2") : !advertisement.isEmpty();
        }
    }

    HttpRemote(RepoUrl url, GitSettings settings, GitHostClient http) {
        super(url, settings);
        this.http = http;
    }

    /** Where the repository is, after any redirects. */
    public RepoUrl location(GitTransfer transfer) {
        if (remembered == null) {
            list(List.of(Constants.HEAD), transfer);
        }
        Endpoint known = remembered;
        return known == null ? url : known.url();
    }

    @Override
    <T> T talk(boolean needsRefs, GitTransfer transfer, Conversation<T> conversation) {
        Endpoint known = remembered;
        if (known != null && known.answers(needsRefs)) {
            Exchange exchange = new Exchange(known, needsRefs, transfer);
            try {
                return exchange.carry(conversation);
            } catch (IsletException failure) {
                transfer.check();
                if (exchange.hostFailed
                        || exchange.answers.packBegan()
                        || exchange.answers.refusal().isPresent()) {
                    throw failure;
                }
                // The repository may have moved, its server changed versions, or a kept connection closed.
                remembered = null;
            }
        }
        return new Exchange(null, needsRefs, transfer).carry(conversation);
    }

    /** The requests of one conversation. */
    private final class Exchange implements BridgedConnection.Carrier {
        private final boolean needsRefs;
        private final GitTransfer transfer;
        private final HostAnswers answers;
        private final Map<Reply, InputStream> replies = new HashMap<>();
        private @Nullable Endpoint endpoint;
        private boolean hostFailed;

        Exchange(@Nullable Endpoint endpoint, boolean needsRefs, GitTransfer transfer) {
            this.endpoint = endpoint;
            this.needsRefs = needsRefs;
            this.transfer = transfer;
            this.answers = new HostAnswers(url, transfer);
        }

        <T> T carry(Conversation<T> conversation) {
            try {
                T result = conversation.hold(
                        ADDRESS,
                        transport ->
                                ((TransportHttp) transport).setHttpConnectionFactory(BridgedConnection.factory(this)),
                        answers);
                replies.values().forEach(HttpRemote::drain);
                return result;
            } finally {
                replies.keySet().forEach(Reply::close);
            }
        }

        @Override
        public InputStream advertisement() {
            if (endpoint != null) {
                return fromMemory(endpoint.advertisement());
            }
            List<IsletException> failures = new ArrayList<>();
            for (String spelling : url.spellings()) {
                URI address = URI.create(spelling + DISCOVERY + "?service=git-upload-pack");
                try {
                    Reply reply = http.get(url, address, hop -> headers(repositoryAt(hop), true), transfer);
                    InputStream body = bodyOf(reply);
                    byte[] start = body.readNBytes(LONGEST_REMEMBERED);
                    endpoint = new Endpoint(
                            repositoryAt(reply.url()),
                            start.length < LONGEST_REMEMBERED ? new String(start, ISO_8859_1) : "");
                    remembered = endpoint;
                    return new SequenceInputStream(new ByteArrayInputStream(start), body);
                } catch (IOException e) {
                    throw GitErrors.ofNetwork(url, e);
                } catch (IsletException failure) {
                    if (!failure.is(GitCode.UNKNOWN_REPOSITORY)) {
                        throw failure;
                    }
                    failures.add(failure);
                }
            }
            throw failures.get(0);
        }

        @Override
        public InputStream post(byte[] request, boolean version2) {
            // JGit lists refs before every fetch, though here the commit is known. An empty list saves the round trip.
            if (!needsRefs && new String(request, ISO_8859_1).startsWith("command=ls-refs", 4)) {
                return fromMemory("0000");
            }
            RepoUrl at = requireNonNull(endpoint).url();
            Map<String, String> headers = headers(at, version2);
            headers.put("Content-Type", BridgedConnection.MEDIA_TYPE + "request");
            headers.put("Accept", BridgedConnection.MEDIA_TYPE + "result");
            try {
                hostFailed = true;
                Reply reply = http.post(url, URI.create(at + "/git-upload-pack"), headers, request, transfer);
                hostFailed = reply.status() >= 500 || reply.status() == 429;
                return bodyOf(reply);
            } catch (IOException e) {
                hostFailed = e instanceof InterruptedIOException;
                throw GitErrors.ofNetwork(url, e);
            }
        }

        private InputStream fromMemory(String answer) {
            return answers.watch(new ByteArrayInputStream(answer.getBytes(ISO_8859_1)), () -> {});
        }

        private InputStream bodyOf(Reply reply) throws IOException {
            replies.put(reply, InputStream.nullInputStream());
            if (reply.status() != 200) {
                throw GitErrors.ofStatus(url, reply.status(), http.describe(url, reply));
            }
            if (!reply.header("Content-Type").orElse("").startsWith(BridgedConnection.MEDIA_TYPE)) {
                throw GitErrors.unknownRepository(url, "the server doesn't answer in git's smart HTTP protocol");
            }
            InputStream body = answers.watch(reply.body(), () -> {});
            replies.put(reply, body);
            return body;
        }
    }

    /** Reading to the end of a body frees its connection for the next request. */
    private static void drain(InputStream body) {
        try {
            body.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The repository that a request for an advertisement is about to go to, provided that it may. */
    private RepoUrl repositoryAt(URI hop) {
        String path = Objects.toString(hop.getRawPath(), "");
        if (!path.endsWith(DISCOVERY)) {
            throw GitErrors.unknownRepository(url, "the server redirects to a web page, perhaps to sign in");
        }
        RepoUrl repository =
                RepoUrl.parse(Place.of(hop).origin() + path.substring(0, path.length() - DISCOVERY.length()));
        settings.requireLink(url, repository);
        return repository.withCredentialsOf(url);
    }

    private Map<String, String> headers(RepoUrl to, boolean version2) {
        Map<String, String> headers = new HashMap<>(settings.authorization(to));
        headers.put("User-Agent", GitHostClient.AGENT);
        headers.put("Cache-Control", "no-cache");
        if (version2) {
            headers.put("Git-Protocol", "version=2");
        }
        return headers;
    }
}
