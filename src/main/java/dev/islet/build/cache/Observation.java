package dev.islet.build.cache;

import dev.islet.archive.Content;
import dev.islet.build.BuildCode;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What a process was seen to learn from its checkout. It does the same on any tree that answers alike.
 *
 * @param asked paths that it read, or asked about, whether or not there is anything
 * @param listed folders whose names it read
 */
public record Observation(SortedSet<String> asked, SortedSet<String> listed) {
    public static final Observation NOTHING =
            new Observation(Collections.emptySortedSet(), Collections.emptySortedSet());

    private static final Syntax STORED = Syntax.of("A stored observation", BuildCode.BUILD_DISK_ERROR);

    /**
     * What the process made itself is left out: of that, only its absence was there to learn.
     *
     * @param probed a folder that was listed ends in a slash
     */
    public static Observation of(Collection<String> accessed, Collection<String> probed, SourceTree before) {
        SortedSet<String> asked = new TreeSet<>();
        SortedSet<String> listed = new TreeSet<>();
        for (String path : accessed) {
            before.find(path).ifPresent(entry -> (entry.isFolder() ? listed : asked).add(path));
        }
        for (String noted : probed) {
            String path = RepoPaths.normalize(noted);
            if (noted.endsWith("/")) {
                listed.add(path);
            }
            asked.add(RepoPaths.upwardsFrom(path).stream()
                    .takeWhile(above -> before.resolve(above).isEmpty())
                    .reduce(path, (inner, outer) -> outer));
        }
        return new Observation(asked, listed);
    }

    public Observation and(Observation other) {
        Observation both = new Observation(new TreeSet<>(asked), new TreeSet<>(listed));
        both.asked.addAll(other.asked);
        both.listed.addAll(other.listed);
        return both;
    }

    public Observation without(Predicate<String> unwanted) {
        Observation rest = and(NOTHING);
        rest.asked.removeIf(unwanted);
        rest.listed.removeIf(unwanted);
        return rest;
    }

    public Stream<String> paths() {
        return Stream.concat(asked.stream(), listed.stream());
    }

    /** A hash of the tree's answers. */
    public String answersOf(SourceTree tree) {
        StringBuilder answers = new StringBuilder();
        for (String path : asked) {
            answers.append(path).append('\0');
            tree.resolve(path)
                    .ifPresent(entry ->
                            answers.append(entry.kind()).append(entry.isFolder() ? "" : contentOf(tree, entry)));
            answers.append('\0');
        }
        for (String folder : listed) {
            answers.append(folder).append("/\0");
            // A submodule that the job doesn't need is an empty folder, and must not be fetched for this.
            tree.find(folder)
                    .ifPresent(entry -> (entry.kind() == Entry.Kind.SUBMODULE ? List.of(entry) : tree.list(folder))
                            .forEach(child -> answers.append(child.name())
                                    .append(child.kind() == Entry.Kind.SUBMODULE ? child.id() : child.isFolder())
                                    .append('\0')));
        }
        return Sha256.of(answers.toString());
    }

    private static String contentOf(SourceTree tree, Entry file) {
        return file.id() != null ? file.id() : new Content.Copied(tree, file).id();
    }

    public String toText() {
        return JsonWriter.compact(Json.object().set("asked", Json.array(asked)).set("listed", Json.array(listed)));
    }

    /** Empty for a text that a crash has cut short. */
    public static Optional<Observation> parse(String text) {
        try {
            JsonNode json = Json.parse(text, STORED);
            return Optional.of(new Observation(
                    new TreeSet<>(Json.strings(json.path("asked"))), new TreeSet<>(Json.strings(json.path("listed")))));
        } catch (IsletException damaged) {
            return Optional.empty();
        }
    }
}
