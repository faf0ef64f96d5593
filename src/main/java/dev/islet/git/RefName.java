package dev.islet.git;

import dev.islet.git.transport.RemoteRef;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** A ref as the client wrote it, and the rules by which it picks one of a repository's. */
record RefName(String text) {
    private static final int LONGEST = 255;
    private static final Pattern COMMIT_ID = Pattern.compile("\\p{XDigit}{40}");
    private static final Pattern SHORT_ID = Pattern.compile("\\p{XDigit}{6,39}");

    static RefName parse(@Nullable String typed) {
        String text = typed == null || typed.isBlank() ? Constants.HEAD : typed.strip();
        if (text.length() > LONGEST || !Repository.isValidRefName(Constants.R_HEADS + text)) {
            throw new IsletException(
                            GitCode.INVALID_REF,
                            "\"" + text.substring(0, Math.min(text.length(), LONGEST))
                                    + "\" can't be the name of a ref.")
                    .withHint("Give a branch, a tag, a full commit id or a full name such as refs/pull/7/head."
                            + " Expressions such as main~1 are not evaluated.");
        }
        return new RefName(text);
    }

    boolean isCommitId() {
        return COMMIT_ID.matcher(text).matches();
    }

    /** The full names that it may stand for. */
    List<String> candidates() {
        return text.equals(Constants.HEAD) || text.startsWith(Constants.R_REFS)
                ? List.of(text)
                : Stream.of(Constants.R_HEADS, Constants.R_TAGS, Constants.R_REFS, Constants.R_REMOTES)
                        .map(prefix -> prefix + text)
                        .toList();
    }

    Optional<RemoteRef> pick(List<RemoteRef> refs) {
        List<RemoteRef> matching = candidates().stream()
                .flatMap(name -> refs.stream().filter(ref -> ref.name().equals(name)))
                .toList();
        if (matching.stream().map(RemoteRef::peeled).distinct().count() > 1) {
            List<String> names = matching.stream().map(RemoteRef::name).toList();
            throw new IsletException(
                            GitCode.AMBIGUOUS_REF,
                            "\"" + text + "\" names different commits as " + String.join(" and ", names) + ".")
                    .withHint("Give the full name: " + String.join(" or ", names) + ".");
        }
        return matching.stream().findFirst();
    }

    IsletException unknownIn(RepoUrl url, RefList known) {
        List<String> names =
                Stream.concat(known.branches().stream(), known.tags().stream()).toList();
        if (names.isEmpty()) {
            return new IsletException(GitCode.EMPTY_REPOSITORY, url + " has no branches or tags.")
                    .withHint(url.isLocal() ? "Commit your files first." : "Push a commit first.");
        }
        if (text.equals(Constants.HEAD)) {
            return new IsletException(GitCode.UNKNOWN_REF, "The default branch of " + url + " has no commit.")
                    .withHint("Name a ref. " + Suggestions.didYouMean("main", names));
        }
        return new IsletException(GitCode.UNKNOWN_REF, url + " has no branch, tag or ref named \"" + text + "\".")
                .withHint(
                        SHORT_ID.matcher(text).matches()
                                ? "A commit id needs all of its 40 digits; \"git rev-parse " + text + "\" prints them."
                                : Suggestions.didYouMean(text.replaceFirst("^refs/(heads|tags)/", ""), names));
    }
}
