package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.tree.PartialCloneTree;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.RefDatabase;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.RepositoryCache;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FS;

/** A repository on this machine: bare, a working or shallow clone, or a linked worktree. It is only ever read. */
public final class LocalRemote implements GitRemote {
    private final RepoUrl url;

    public LocalRemote(RepoUrl url) {
        this.url = url;
    }

    @Override
    public List<RemoteRef> list(List<String> prefixes, GitTransfer transfer) {
        try (Repository repository = open()) {
            RefDatabase database = repository.getRefDatabase();
            List<Ref> all = new ArrayList<>(database.getRefsByPrefix(Constants.R_REFS));
            all.add(database.exactRef(Constants.HEAD));
            List<RemoteRef> refs = new ArrayList<>();
            for (Ref ref : all) {
                if (ref != null && RemoteRef.matches(ref, prefixes)) {
                    refs.add(RemoteRef.of(database.peel(ref)));
                }
            }
            return refs;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public void fetch(ObjectId want, List<ObjectId> haves, ObjectDirectory mirror, GitTransfer transfer) {
        try (Repository repository = open();
                ObjectReader reader = repository.newObjectReader()) {
            if (!reader.has(want)) {
                throw GitErrors.unknownCommit(url, want);
            }
            CommitPacker.copy(reader, List.of(want), haves, id -> false, mirror, transfer::count);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** A commit where it lies, for a clone from which none can be copied whole. */
    public PartialCloneTree readInPlace(String revision) {
        try (Repository repository = open()) {
            ObjectId commit = repository.resolve(revision + "^{commit}");
            if (commit == null) {
                throw new IsletException(GitCode.UNKNOWN_REF, "\"" + revision + "\" names no commit in " + url + ".")
                        .withHint("Check its spelling.");
            }
            repository.incrementOpen();
            return new PartialCloneTree(repository, commit);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Where Git LFS keeps this clone's files. */
    public Path lfsFolder() throws IOException {
        return locate().getGitCommonDir().toPath().resolve("lfs/objects");
    }

    private Repository open() throws IOException {
        return locate().build();
    }

    private FileRepositoryBuilder locate() throws IOException {
        for (String spelling : url.spellings()) {
            File folder = new File(spelling);
            FileRepositoryBuilder builder = new FileRepositoryBuilder().setMustExist(true);
            if (new File(folder, Constants.DOT_GIT).exists()) {
                return requireSha1(builder.setWorkTree(folder).setup());
            }
            if (RepositoryCache.FileKey.isGitRepository(folder, FS.DETECTED)) {
                return requireSha1(builder.setGitDir(folder).setup());
            }
        }
        Path path = Path.of(url.toString());
        String why = Files.isDirectory(path) ? "the folder is not the top of a clone" : "there is no such folder";
        throw new IsletException(GitCode.UNKNOWN_REPOSITORY, "There is no git repository at " + url + ": " + why + ".")
                .withHint("Give the path that \"git rev-parse --show-toplevel\" prints on the machine where Islet"
                        + " runs, and name a folder inside it as the target.");
    }

    private FileRepositoryBuilder requireSha1(FileRepositoryBuilder builder) throws IOException {
        Config config = new Config();
        try {
            Path file = builder.getGitCommonDir().toPath().resolve(Constants.CONFIG);
            config.fromText(
                    Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "") : "");
        } catch (ConfigInvalidException e) {
            throw new IOException("its config file is malformed", e);
        }
        if ("sha256".equalsIgnoreCase(config.getString("extensions", null, "objectformat"))) {
            throw GitErrors.notSha1(url);
        }
        return builder;
    }

    private IsletException unreadable(IOException failure) {
        String why = failure instanceof MissingObjectException missing
                ? "it lacks the object " + missing.getObjectId().name()
                : failure.getMessage();
        return new IsletException(CoreCode.INCOMPLETE_REPOSITORY, url + " can't be read: " + why + ".", failure)
                .withHint("Check it with \"git fsck\". A partial clone has only the files that were checked out:"
                        + " give its remote's URL instead.");
    }
}
