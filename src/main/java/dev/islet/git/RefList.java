package dev.islet.git;

import dev.islet.git.transport.RemoteRef;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** A repository's branches and tags by their short names, sorted. */
public record RefList(@Nullable String defaultBranch, List<String> branches, List<String> tags) {
    static final List<String> PREFIXES = List.of(Constants.HEAD, Constants.R_HEADS, Constants.R_TAGS);

    static RefList of(List<RemoteRef> refs) {
        Stream<String> head =
                refs.stream().filter(ref -> ref.name().equals(Constants.HEAD)).map(RemoteRef::target);
        return new RefList(
                below(Constants.R_HEADS, head).stream().findFirst().orElse(null),
                below(Constants.R_HEADS, refs.stream().map(RemoteRef::name)),
                below(Constants.R_TAGS, refs.stream().map(RemoteRef::name)));
    }

    private static List<String> below(String prefix, Stream<String> names) {
        return names.filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .sorted()
                .toList();
    }
}
