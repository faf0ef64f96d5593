package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jgit.transport.sshd.SshdSession;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;

/** Git, and the grants of Git LFS, over one kept SSH session. */
public final class SshRemote extends NetworkRemote {
    private static final int LONGEST_ANSWER = 64 << 10;

    private final RepoUrl.Ssh address;
    // OpenSSH allows ten commands at once on a connection.
    private final Semaphore channels = new Semaphore(8);
    private volatile String path;
    private volatile @Nullable SshdSession session;

    SshRemote(RepoUrl url, RepoUrl.Ssh address, GitSettings settings) {
        super(url, settings);
        this.address = address;
        this.path = address.path();
    }

    @Override
    <T> T talk(boolean needsRefs, GitTransfer transfer, Function<StreamTransport.Wire, T> conversation) {
        List<String> paths = Stream.concat(
                        Stream.of(path),
                        url.spellings().stream()
                                .map(text -> requireNonNull(RepoUrl.parse(text).ssh())
                                        .path()))
                .distinct()
                .toList();
        return firstKnown(paths, tried -> {
            HostAnswers answers = new HostAnswers(url, transfer);
            T result = run("git-upload-pack " + QuotedString.BOURNE.quote(tried), transfer, command -> {
                InputStream output = answers.watch(command.getInputStream()::read, () -> explainEnd(command, answers));
                return conversation.apply(new StreamTransport.Wire(output, command.getOutputStream(), false, answers));
            });
            path = tried;
            return result;
        });
    }

    /** The protocol never reads to the end, so the command has given up. */
    private void explainEnd(Process command, HostAnswers answers) {
        String words = read(command.getErrorStream());
        if (words.isBlank()) {
            throw GitErrors.unavailable(url, "the answer ended early", null);
        }
        throw answers.isEmpty()
                ? GitErrors.unknownRepository(url, said(words))
                : GitErrors.unavailable(url, said(words), null);
    }

    /** The JSON with which the server grants downloads of LFS files over HTTP. */
    public String authenticateLfs(GitTransfer transfer) {
        return run("git-lfs-authenticate " + QuotedString.BOURNE.quote(path) + " download", transfer, command -> {
            String grant = read(command.getInputStream());
            String words = grant.isBlank() ? read(command.getErrorStream()) : "";
            if (!words.isBlank()) {
                throw GitErrors.lfsMissing(url, said(words));
            }
            return grant;
        });
    }

    private String read(InputStream in) {
        try {
            return new String(in.readNBytes(LONGEST_ANSWER), UTF_8);
        } catch (IOException e) {
            throw GitErrors.ofNetwork(url, e);
        }
    }

    private <T> T run(String commandLine, GitTransfer transfer, Function<Process, T> use) {
        transfer.awaitTurn(channels::acquireUninterruptibly);
        try {
            Process command = start(commandLine, transfer);
            try {
                transfer.abortWith(command::destroy);
                return use.apply(command);
            } finally {
                command.destroy();
            }
        } catch (IOException e) {
            throw GitErrors.ofNetwork(url, e);
        } finally {
            channels.release();
        }
    }

    private synchronized Process start(String commandLine, GitTransfer transfer) throws IOException {
        transfer.check();
        Map<String, String> environment = Map.of("GIT_PROTOCOL", "version=2");
        SshdSession kept = session;
        if (kept != null) {
            try {
                return kept.exec(commandLine, environment, SshLogin.CONNECT_SECONDS);
            } catch (IOException | IllegalStateException closedWhileIdle) {
                close();
            }
        }
        SshdSession fresh = SshLogin.connect(url, address, settings);
        session = fresh;
        return fresh.exec(commandLine, environment, SshLogin.CONNECT_SECONDS);
    }

    /** Takes no lock, so that it never waits for a silent host. */
    @Override
    public void close() {
        SshdSession kept = session;
        session = null;
        if (kept != null) {
            kept.disconnect();
        }
    }
}
