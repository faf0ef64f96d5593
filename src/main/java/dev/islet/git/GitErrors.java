package dev.islet.git;

import dev.islet.net.Credential;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.eclipse.jgit.lib.AnyObjectId;
import org.jspecify.annotations.Nullable;

/** The errors that several ways of reaching a repository have in common. */
public final class GitErrors {
    private static final int LONGEST_QUOTE = 300;

    private GitErrors() {}

    public static IsletException unknownRepository(RepoUrl url, String why) {
        return new IsletException(GitCode.UNKNOWN_REPOSITORY, "There is no git repository at " + url + ": " + why + ".")
                .withHint("Check that \"git ls-remote\" works on this URL. A private repository can look missing"
                        + " until the operator sets islet.credentials for it.");
    }

    public static IsletException unknownCommit(RepoUrl url, AnyObjectId id) {
        return new IsletException(GitCode.UNKNOWN_REF, url + " has no commit " + id.name() + ".")
                .withHint("Push the commit, or check that it belongs to this repository.");
    }

    public static IsletException notSha1(RepoUrl url) {
        return new IsletException(
                        GitCode.UNSUPPORTED_REPOSITORY, url + " names its objects by SHA-256, which Islet can't fetch.")
                .withHint("Use a SHA-1 copy of the repository, or run \"islet isolate\" in a checkout.");
    }

    public static IsletException refused(RepoUrl url, String why) {
        return new IsletException(GitCode.REPOSITORY_AUTH_FAILED, "Access to " + url + " was refused: " + why + ".")
                .withHint("Check the URL, and that islet.credentials has a token or key that may read it. Credentials"
                        + " typed into the URL are not stored, so they don't outlive a restart or reach another node.");
    }

    public static IsletException unavailable(RepoUrl url, String why, @Nullable Throwable cause) {
        return new IsletException(GitCode.GIT_HOST_UNAVAILABLE, "Fetching from " + url + " failed: " + why + ".", cause)
                .withHint("Check the URL and that its host is up, then try again.");
    }

    /** @param why the status in words, with the server's own explanation */
    public static IsletException ofStatus(RepoUrl url, int status, String why) {
        if (status == 401 || status == 403) {
            return refused(url, why);
        }
        return status >= 500 || status == 408 || status == 429
                ? unavailable(url, why, null)
                : unknownRepository(url, why);
    }

    public static IsletException ofNetwork(RepoUrl url, IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException || cause instanceof SSLPeerUnverifiedException) {
                return new IsletException(
                                GitCode.UNTRUSTED_HOST, "The TLS certificate for " + url + " is not trusted.", failure)
                        .withHint("Check the host's name, or add its authority to the trust store of Islet's JVM.");
            }
        }
        String why = failure instanceof UnknownHostException
                ? "the host's name is unknown"
                : failure instanceof SocketTimeoutException ? "the host stopped answering" : describe(failure);
        return unavailable(url, why, failure);
    }

    public static IsletException ofDisk(IOException failure) {
        return new IsletException(
                        GitCode.MIRROR_UNAVAILABLE,
                        "The repository's mirror can't be used: " + describe(failure) + ".",
                        failure)
                .withHint("Try again. If it persists, the operator should check the disk of islet.data-dir.");
    }

    public static IsletException tooLargeForMemory(Throwable cause) {
        return new IsletException(
                        GitCode.OBJECT_TOO_LARGE,
                        "The repository stores a file as a delta that is too large to apply in memory.",
                        cause)
                .withHint("Keep large files in Git LFS, or ask the operator to give Islet a larger heap (-Xmx).");
    }

    public static IsletException lfsMissing(RepoUrl url, String why) {
        return new IsletException(
                        CoreCode.LFS_POINTER, "A file in Git LFS can't be fetched from " + url + ": " + why + ".")
                .withHint(
                        url.isLocal()
                                ? "Run \"git lfs fetch\" in the clone."
                                : "Run \"git lfs push --all\", and check that Islet's credentials may read LFS files.");
    }

    /** What a server said, made fit for a message. */
    public static String quote(String text, RepoUrl url, GitSettings settings) {
        Credential typed = url.credential();
        String line = settings.credentials()
                .secretMask()
                .and(typed == null ? List.of() : typed.secrets())
                .apply(text)
                .replaceAll("[\\p{Cntrl}\\s]+", " ")
                .strip();
        return "\"" + line.substring(0, Math.min(line.length(), LONGEST_QUOTE)) + "\"";
    }

    private static String describe(IOException failure) {
        return Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    }
}
