package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.net.HttpReply;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.IsletException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** Git's smart HTTP. It remembers where the repository turned out to be and what its server can do. */
public final class HttpRemote extends NetworkRemote {
    private static final String DISCOVERY = "/info/refs";
    private static final int LONGEST_REMEMBERED = 4096;
    private static final String MEDIA_TYPE = "application/x-git-upload-pack-";
    private static final Pattern SERVICE_HEADER = Pattern.compile("^\\p{XDigit}{4}# service=git-upload-pack\n?0000");

    private final GitHostClient http;
    private volatile @Nullable Endpoint remembered;

    /** @param opening the start of the advertisement: in version 2 just capabilities, before it also refs */
    private record Endpoint(RepoUrl url, String opening, boolean whole) {
        boolean version2() {
            return opening.startsWith("version 2", 4);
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
    <T> T talk(boolean needsRefs, GitTransfer transfer, Function<StreamTransport.Wire, T> conversation) {
        Endpoint known = remembered;
        if (known != null && known.whole() && (known.version2() || !needsRefs)) {
            Exchange exchange = new Exchange(transfer);
            try {
                return exchange.carry(known, conversation);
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
        return new Exchange(transfer).carry(null, conversation);
    }

    /** The requests of one conversation, as a pair of streams: what JGit has written is posted when it next reads. */
    private final class Exchange {
        private final GitTransfer transfer;
        private final HostAnswers answers;
        private final ByteArrayOutputStream request = new ByteArrayOutputStream();
        private final List<HttpReply> replies = new ArrayList<>();
        private InputStream answer = InputStream.nullInputStream();
        private @Nullable Endpoint endpoint;
        private boolean hostFailed;

        Exchange(GitTransfer transfer) {
            this.transfer = transfer;
            this.answers = new HostAnswers(url, transfer);
        }

        <T> T carry(@Nullable Endpoint known, Function<StreamTransport.Wire, T> conversation) {
            try {
                Endpoint at = known == null ? firstKnown(url.spellings(), this::discover) : known;
                endpoint = at;
                answer = new SequenceInputStream(
                        new ByteArrayInputStream(at.opening().getBytes(ISO_8859_1)), answer);
                InputStream in = answers.watch(this::read, () -> {});
                T result = conversation.apply(new StreamTransport.Wire(in, request, true, answers));
                drain();
                return result;
            } catch (IOException e) {
                throw GitErrors.ofNetwork(url, e);
            } finally {
                replies.forEach(HttpReply::close);
            }
        }

        private Endpoint discover(String spelling) {
            URI address = URI.create(spelling + DISCOVERY + "?service=git-upload-pack");
            try {
                HttpReply reply = http.get(url, address, hop -> headers(repositoryAt(hop), true), transfer);
                answer = bodyOf(reply);
                String start = new String(answer.readNBytes(LONGEST_REMEMBERED), ISO_8859_1);
                Endpoint found = new Endpoint(
                        repositoryAt(reply.url()),
                        SERVICE_HEADER.matcher(start).replaceFirst(""),
                        start.length() < LONGEST_REMEMBERED);
                remembered = found;
                return found;
            } catch (IOException e) {
                throw GitErrors.ofNetwork(url, e);
            }
        }

        private int read(byte[] buffer, int offset, int length) throws IOException {
            if (request.size() > 0) {
                drain();
                answer = post(requireNonNull(endpoint));
            }
            return answer.read(buffer, offset, length);
        }

        /** Reading to the end of a body frees its connection for the next request. */
        private void drain() throws IOException {
            answers.watch(answer::read, () -> {}).transferTo(OutputStream.nullOutputStream());
        }

        private InputStream post(Endpoint to) throws IOException {
            Map<String, String> headers = headers(to.url(), to.version2());
            headers.put("Content-Type", MEDIA_TYPE + "request");
            headers.put("Accept", MEDIA_TYPE + "result");
            byte[] body = request.toByteArray();
            request.reset();
            try {
                hostFailed = true;
                HttpReply reply = http.post(url, URI.create(to.url() + "/git-upload-pack"), headers, body, transfer);
                hostFailed = reply.status() >= 500 || reply.status() == 429;
                return bodyOf(reply);
            } catch (IOException e) {
                hostFailed = e instanceof InterruptedIOException;
                throw e;
            }
        }

        private InputStream bodyOf(HttpReply reply) throws IOException {
            replies.add(reply);
            if (reply.status() != 200) {
                throw GitErrors.ofStatus(url, reply.status(), http.describe(url, reply));
            }
            if (!reply.header("Content-Type").orElse("").startsWith(MEDIA_TYPE)) {
                throw GitErrors.unknownRepository(url, "the server doesn't answer in git's smart HTTP protocol");
            }
            return reply.body();
        }
    }

    /** The repository that a request for an advertisement is about to go to, provided that it may. */
    private RepoUrl repositoryAt(URI hop) {
        String path = Objects.toString(hop.getRawPath(), "");
        if (!path.endsWith(DISCOVERY)) {
            throw GitErrors.unknownRepository(url, "the server redirects to a web page, perhaps to sign in");
        }
        RepoUrl repository =
                RepoUrl.parse(NormalizedUrl.of(hop).origin() + path.substring(0, path.length() - DISCOVERY.length()));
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
