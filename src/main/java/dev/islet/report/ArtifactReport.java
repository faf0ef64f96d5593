package dev.islet.report;

import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.Contents;
import dev.islet.source.RepoPaths;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an artifact holds, beside what the monorepo does.
 *
 * @param packages the workspace packages, the target first
 * @param dependencies the third-party packages, by name and version
 * @param parts where the bytes go, the largest first
 */
public record ArtifactReport(
        String target,
        String manager,
        String layout,
        Totals totals,
        Totals monorepo,
        List<WorkspacePackage> packages,
        List<ThirdParty> dependencies,
        List<Part> parts,
        List<File> files,
        List<Note> leftOut,
        List<Note> rewritten) {

    /** The monorepo's files and size are null if its commit can't be read any more. */
    public record Totals(
            int workspacePackages,
            int thirdPartyPackages,
            @Nullable Integer files,
            @Nullable Long size) {}

    /**
     * @param path its folder from the workspace root
     * @param dependencies the paths of the workspace packages that it depends on
     */
    public record WorkspacePackage(
            String name,
            String version,
            String path,
            String artifactPath,
            int files,
            long size,
            List<String> dependencies) {}

    /** @param direct a workspace package asks for it */
    public record ThirdParty(
            String name, String version, String origin, String location, DependencyScope scope, boolean direct) {}

    public record Part(String name, int files, long size) {}

    /** @param kind {@code file}, {@code executable} or {@code symlink} */
    public record File(String path, String kind, long size, String part) {}

    public record Note(String subject, String reason) {}

    public static ArtifactReport of(ArtifactInventory inventory, @Nullable FileTotals monorepo) {
        Contents contents = inventory.contents();
        ResolvedGraph graph = new ResolvedGraph(contents);
        FileOwners parts = new FileOwners(contents);
        List<File> files = inventory.files().stream()
                .map(file -> new File(file.path(), lowerCase(file.kind()), file.size(), parts.partOf(file.path())))
                .toList();
        List<WorkspacePackage> packages = packages(contents, graph, parts, files);
        List<ThirdParty> dependencies = dependencies(graph);
        return new ArtifactReport(
                contents.target(),
                contents.manager(),
                contents.layout().id(),
                new Totals(
                        packages.size(),
                        dependencies.size(),
                        files.size(),
                        files.stream().mapToLong(File::size).sum()),
                new Totals(
                        contents.monorepo().workspacePackages(),
                        contents.monorepo().thirdPartyPackages(),
                        monorepo == null ? null : monorepo.files(),
                        monorepo == null ? null : monorepo.size()),
                packages,
                dependencies,
                largestFirst(files),
                files,
                notes(contents, Contents.Action.LEFT_OUT),
                notes(contents, Contents.Action.REWRITTEN));
    }

    private static List<WorkspacePackage> packages(
            Contents contents, ResolvedGraph graph, FileOwners parts, List<File> files) {
        Map<String, FileTotals> sizes = new HashMap<>();
        files.forEach(file -> parts.ownerOf(file.path())
                .ifPresent(owner -> sizes.merge(owner.sourceDir(), new FileTotals(1, file.size()), FileTotals::plus)));
        Map<String, Contents.Shipped> bySource = new LinkedHashMap<>();
        contents.packages().forEach(shipped -> bySource.putIfAbsent(shipped.sourceDir(), shipped));
        return bySource.values().stream()
                .map(shipped -> {
                    FileTotals size = sizes.getOrDefault(shipped.sourceDir(), FileTotals.NONE);
                    Component self = new Component(shipped.name(), shipped.version(), "workspace", shipped.sourceDir());
                    List<String> needs = graph.dependenciesOf(self).stream()
                            .filter(Component::isWorkspace)
                            .map(other -> RepoPaths.orDot(other.location()))
                            .toList();
                    return new WorkspacePackage(
                            shipped.name(),
                            shipped.version(),
                            RepoPaths.orDot(shipped.sourceDir()),
                            RepoPaths.orDot(shipped.artifactDir()),
                            size.files(),
                            size.size(),
                            needs);
                })
                .toList();
    }

    private static List<ThirdParty> dependencies(ResolvedGraph graph) {
        Set<Component> direct = graph.components().stream()
                .filter(Component::isWorkspace)
                .flatMap(workspace -> graph.dependenciesOf(workspace).stream())
                .collect(Collectors.toSet());
        return graph.components().stream()
                .filter(component -> !component.isWorkspace())
                .map(component -> new ThirdParty(
                        component.name(),
                        component.version(),
                        component.origin(),
                        component.location(),
                        graph.scopeOf(component),
                        direct.contains(component)))
                .toList();
    }

    private static List<Part> largestFirst(List<File> files) {
        Map<String, FileTotals> sizes = new TreeMap<>();
        files.forEach(file -> sizes.merge(file.part(), new FileTotals(1, file.size()), FileTotals::plus));
        return sizes.entrySet().stream()
                .map(part -> new Part(
                        part.getKey(), part.getValue().files(), part.getValue().size()))
                .sorted(Comparator.comparingLong(Part::size).reversed())
                .toList();
    }

    private static List<Note> notes(Contents contents, Contents.Action action) {
        return contents.changes().stream()
                .filter(change -> change.action() == action)
                .map(change -> new Note(change.subject(), change.reason()))
                .toList();
    }

    private static String lowerCase(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
