package dev.islet.report;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.islet.isolate.ArtifactInventory;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What changed from one artifact to another. Both lists are sorted by name. */
public record ArtifactDiff(long sizeChange, List<FileChange> files, List<DependencyChange> dependencies) {
    public enum Change {
        ADDED,
        REMOVED,
        CHANGED;

        private static Change of(boolean before, boolean after) {
            return !before ? ADDED : !after ? REMOVED : CHANGED;
        }

        @JsonValue
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A change of the execute bit counts. A size is null where the file doesn't exist. */
    public record FileChange(
            String path,
            Change change,
            @Nullable Long sizeBefore,
            @Nullable Long sizeAfter) {}

    /**
     * Every version of one name, before and after. One from git, a URL or a file has its location after it.
     *
     * @param hashChanged a version that stayed has another hash now: other code under the same number
     */
    public record DependencyChange(
            String name,
            Change change,
            boolean workspace,
            List<String> before,
            List<String> after,
            boolean hashChanged) {}

    private record Name(String text, boolean workspace) {}

    public static ArtifactDiff between(ArtifactInventory before, ArtifactInventory after) {
        return new ArtifactDiff(
                size(after) - size(before),
                files(before, after),
                dependencies(new ResolvedGraph(before.contents()), new ResolvedGraph(after.contents())));
    }

    private static long size(ArtifactInventory inventory) {
        return inventory.files().stream()
                .mapToLong(ArtifactInventory.File::size)
                .sum();
    }

    private static List<FileChange> files(ArtifactInventory before, ArtifactInventory after) {
        Map<String, ArtifactInventory.File> olds = byPath(before);
        Map<String, ArtifactInventory.File> news = byPath(after);
        return Stream.concat(olds.keySet().stream(), news.keySet().stream())
                .filter(path -> !Objects.equals(olds.get(path), news.get(path)))
                .distinct()
                .sorted()
                .map(path -> {
                    ArtifactInventory.File old = olds.get(path);
                    ArtifactInventory.File now = news.get(path);
                    return new FileChange(
                            path,
                            Change.of(old != null, now != null),
                            old == null ? null : old.size(),
                            now == null ? null : now.size());
                })
                .toList();
    }

    private static Map<String, ArtifactInventory.File> byPath(ArtifactInventory inventory) {
        return inventory.files().stream().collect(Collectors.toMap(ArtifactInventory.File::path, file -> file));
    }

    private static List<DependencyChange> dependencies(ResolvedGraph before, ResolvedGraph after) {
        Map<Name, List<Component>> olds = byName(before);
        Map<Name, List<Component>> news = byName(after);
        return Stream.concat(olds.keySet().stream(), news.keySet().stream())
                .distinct()
                .sorted(Comparator.comparing(Name::text).thenComparing(Name::workspace))
                .map(name -> {
                    List<Component> old = olds.getOrDefault(name, List.of());
                    List<Component> now = news.getOrDefault(name, List.of());
                    return new DependencyChange(
                            name.text(),
                            Change.of(!old.isEmpty(), !now.isEmpty()),
                            name.workspace(),
                            versions(old),
                            versions(now),
                            now.stream().anyMatch(kept -> disagree(before.hashesOf(kept), after.hashesOf(kept))));
                })
                .filter(change -> change.hashChanged() || !change.before().equals(change.after()))
                .toList();
    }

    private static Map<Name, List<Component>> byName(ResolvedGraph graph) {
        return graph.components().stream()
                .collect(Collectors.groupingBy(one -> new Name(one.name(), one.isWorkspace())));
    }

    private static List<String> versions(List<Component> components) {
        return components.stream()
                .map(one -> one.isWorkspace() || one.location().isEmpty()
                        ? one.version()
                        : (one.version() + " " + one.location()).strip())
                .toList();
    }

    /** A lockfile that moves from SHA-1 to SHA-512 has changed no code. */
    private static boolean disagree(Map<String, String> before, Map<String, String> after) {
        return before.entrySet().stream()
                .anyMatch(hash ->
                        !after.getOrDefault(hash.getKey(), hash.getValue()).equals(hash.getValue()));
    }
}
