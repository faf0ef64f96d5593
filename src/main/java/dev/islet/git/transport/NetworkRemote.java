package dev.islet.git.transport;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.jgit.errors.LargeObjectException;
import org.eclipse.jgit.errors.TooLargeObjectInPackException;
import org.eclipse.jgit.errors.TransportException;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdRef;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.FetchConnection;
import org.eclipse.jgit.transport.Transport;

/** A repository on a host. JGit speaks git's protocol; a subclass carries the bytes. */
abstract class NetworkRemote implements GitRemote {
    final RepoUrl url;
    final GitSettings settings;

    NetworkRemote(RepoUrl url, GitSettings settings) {
        this.url = url;
        this.settings = settings;
    }

    /**
     * @param needsRefs false if the conversation ignores the refs that the host lists
     * @param conversation may be held again, on another wire
     */
    abstract <T> T talk(boolean needsRefs, GitTransfer transfer, Function<StreamTransport.Wire, T> conversation);

    @Override
    public List<RemoteRef> list(List<String> prefixes, GitTransfer transfer) {
        return talk(true, transfer, wire -> {
            try (Transport transport = new StreamTransport(wire);
                    FetchConnection connection = transport.openFetch(List.of(), prefixes.toArray(String[]::new))) {
                requireSha1(wire.answers());
                return connection.getRefs().stream()
                        .filter(ref -> RemoteRef.matches(ref, prefixes))
                        .map(RemoteRef::of)
                        .toList();
            } catch (IOException | IsletException e) {
                throw explain(e, wire.answers());
            }
        });
    }

    @Override
    public void fetch(ObjectId want, List<ObjectId> haves, ObjectDirectory mirror, GitTransfer transfer)
            throws IOException {
        try {
            if (receive(List.of(want), Set.copyOf(haves), true, mirror, transfer)) {
                return;
            }
            // Some servers hand out only what their refs point to, so the commit must be sought in the whole history.
            List<ObjectId> tips = list(List.of(Constants.R_HEADS, Constants.R_TAGS), transfer).stream()
                    .map(RemoteRef::id)
                    .distinct()
                    .toList();
            if (tips.isEmpty() || !receive(tips, Set.of(), false, mirror, transfer) || !mirror.has(want)) {
                throw GitErrors.unknownCommit(url, want);
            }
        } catch (UncheckedIOException misfit) {
            throw new IOException(misfit.getMessage(), misfit.getCause());
        }
    }

    /** @return false if the server may have what is wanted, but won't be asked for it in this way */
    private boolean receive(
            List<ObjectId> wants, Set<ObjectId> haves, boolean shallow, ObjectDirectory mirror, GitTransfer transfer) {
        List<Ref> refs = wants.stream()
                .<Ref>map(id -> new ObjectIdRef.Unpeeled(Ref.Storage.NETWORK, id.name(), id))
                .toList();
        return talk(false, transfer, wire -> {
            HostAnswers answers = wire.answers();
            try (Repository target = new FetchTarget(mirror, haves, parser -> {
                        answers.beginPack();
                        parser.setMaxObjectSizeLimit(settings.fetchSize());
                    });
                    Transport transport = new StreamTransport(wire, target)) {
                transport.setDepth(shallow ? Integer.valueOf(1) : null);
                try (FetchConnection connection = transport.openFetch()) {
                    requireSha1(answers);
                    if (shallow && !answers.openedWith("shallow")) {
                        return false;
                    }
                    connection.fetch(NullProgressMonitor.INSTANCE, refs, haves);
                    return true;
                }
            } catch (IOException | IsletException e) {
                String words = answers.refusal().orElse("");
                if (words.contains("not our ref") && answers.openedWith("version 2")) {
                    throw GitErrors.unknownCommit(url, wants.get(0));
                }
                if (words.contains("not our ref") || words.contains("not valid")) {
                    return false;
                }
                throw words.isEmpty() || !answers.openedWith("shallow")
                        ? explain(e, answers)
                        : GitErrors.unavailable(url, said(words), null);
            }
        });
    }

    /** The answer for the first spelling that the host knows. */
    static <T> T firstKnown(List<String> spellings, Function<String, T> ask) {
        List<IsletException> failures = new ArrayList<>();
        for (String spelling : spellings) {
            try {
                return ask.apply(spelling);
            } catch (IsletException failure) {
                if (!failure.is(GitCode.UNKNOWN_REPOSITORY)) {
                    throw failure;
                }
                failures.add(failure);
            }
        }
        throw failures.get(0);
    }

    private void requireSha1(HostAnswers answers) {
        if (answers.openedWith("object-format=sha256")) {
            throw GitErrors.notSha1(url);
        }
    }

    /** An {@link UncheckedIOException} if a pack came whole but could not be stored. */
    private RuntimeException explain(Exception failure, HostAnswers answers) {
        requireSha1(answers);
        Optional<String> refusal = answers.refusal();
        if (refusal.isPresent()) {
            return GitErrors.refused(url, said(refusal.get()));
        }
        Throwable cause = failure;
        while (!(cause instanceof IsletException || cause instanceof TooLargeObjectInPackException)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (cause instanceof IsletException known) {
            return known;
        }
        if (cause instanceof TooLargeObjectInPackException) {
            return Limits.exceeded("A file in the fetched commit", Limits.bytes(settings.fetchSize()), "fetch-size");
        }
        if (cause instanceof OutOfMemoryError || cause instanceof LargeObjectException) {
            return GitErrors.tooLargeForMemory(cause);
        }
        if (cause instanceof EOFException) {
            return GitErrors.unavailable(url, "the answer ended early", failure);
        }
        // The host's words are in JGit's message, and may hold a secret, so the exception is not kept.
        String words = String.valueOf(cause.getMessage()).replace(StreamTransport.NOWHERE + ": ", "");
        if (answers.packBegan() && !(cause instanceof TransportException)) {
            return new UncheckedIOException(words, cause instanceof IOException local ? local : new IOException(cause));
        }
        return GitErrors.unavailable(
                url,
                answers.packBegan()
                        ? said(words)
                        : "the answer is not in git's protocol, " + GitErrors.quote(words, url, settings),
                null);
    }

    String said(String words) {
        return "the server said " + GitErrors.quote(words, url, settings);
    }
}
