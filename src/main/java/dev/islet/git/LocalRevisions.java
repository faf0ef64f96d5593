package dev.islet.git;

import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.jspecify.annotations.Nullable;

/** Reads revisions as git's own command line does, such as {@code HEAD~1} or a short id. That takes a clone's history. */
public final class LocalRevisions {
    private LocalRevisions() {}

    /** The top of the clone, linked worktree or bare repository that holds a folder. */
    public static Path repositoryAround(Path folder) {
        for (Path above = folder; above != null; above = above.getParent()) {
            if (Files.exists(above.resolve(".git"))
                    || (Files.isRegularFile(above.resolve("HEAD")) && Files.isDirectory(above.resolve("objects")))) {
                return above;
            }
        }
        throw new IsletException(GitCode.UNKNOWN_REPOSITORY, folder + " is in no git repository.")
                .withHint("Run this in a clone, or name a repository with --repo.");
    }

    /** The id of the commit that a revision means. */
    public static String commitOf(Path top, String revision) {
        JGitSetup.apply();
        FileRepositoryBuilder builder = new FileRepositoryBuilder().setMustExist(true);
        try (Repository repository = (Files.exists(top.resolve(".git"))
                        ? builder.setWorkTree(top.toFile())
                        : builder.setGitDir(top.toFile()))
                .build()) {
            ObjectId id = repository.resolve(revision + "^{commit}");
            if (id == null) {
                throw unknown(top, revision, null);
            }
            return id.name();
        } catch (IOException | RevisionSyntaxException e) {
            throw unknown(top, revision, e);
        }
    }

    private static IsletException unknown(Path top, String revision, @Nullable Exception cause) {
        return new IsletException(
                        GitCode.UNKNOWN_REF, "\"" + revision + "\" names no one commit in " + top + ".", cause)
                .withHint("Check its spelling. A shallow clone lacks older commits and other branches:"
                        + " \"git fetch --depth=1 origin COMMIT\" gets one.");
    }
}
