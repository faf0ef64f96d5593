package dev.islet.runnable.slim;

import static dev.islet.runnable.slim.InstalledGraph.TARGET;

import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.KnownLoads;
import dev.islet.script.ProgramCall;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gathers the installed packages that a program may load. Each comes with all that it declares, but with an optional peer only if the
 * workspace depends on that too: one library's optional peers can bring whole frameworks.
 */
final class NeededPackages {
    private final InstalledGraph graph;
    private final KnownLoads loads;
    private final Set<String> declaredByWorkspace;

    private final Set<String> needed = new HashSet<>();
    private final Deque<String> unread = new ArrayDeque<>();

    NeededPackages(InstalledGraph graph, KnownLoads loads) {
        this.graph = graph;
        this.loads = loads;
        this.declaredByWorkspace = graph.declaredByWorkspace();
        loads.packages().forEach(name -> graph.resolve(TARGET, name).ifPresent(this::add));
        loads.files().forEach(path -> add(graph.ownerOf(path)));
    }

    void add(String folder) {
        if (!needed.contains(folder)) {
            graph.closureOf(List.of(folder), declaredByWorkspace::contains).stream()
                    .filter(needed::add)
                    .forEach(unread::add);
        }
    }

    /** The target's dependencies, and what no manifest accounts for, such as a generated client. */
    void addDeclared() {
        graph.declaredBy(TARGET, peer -> false)
                .filter(name -> !loads.isBuildTool(name))
                .forEach(name -> graph.resolve(TARGET, name).ifPresent(this::add));
        Set<String> accountedFor = graph.closureOf(
                graph.declaredBy(TARGET, peer -> true)
                        .flatMap(name -> graph.resolve(TARGET, name).stream())
                        .toList(),
                peer -> true);
        graph.packages().stream()
                .filter(folder -> !accountedFor.contains(folder)
                        && !graph.isLibrary(folder)
                        && folder.startsWith("node_modules/"))
                .forEach(this::add);
    }

    /** A command's own package, those that it preloads or has as arguments, and those in which it works. */
    void addUsedBy(ProgramCall call) {
        graph.providerOf(call.program()).ifPresent(this::add);
        Stream.concat(Stream.of(call.program(), "."), call.arguments().stream())
                .map(word -> word.substring(word.indexOf('=') + 1))
                .forEach(word -> {
                    add(graph.ownerOf(RepoPaths.resolve(call.folder(), word)));
                    packagesNamed(call.folder(), word).forEach(this::add);
                });
    }

    /** A framework's output is full of the names of its build tools, so for those only an import counts. */
    void addNamedBy(ArtifactFile file) {
        graph.destinationOf(file).ifPresent(this::add);
        for (String mention : Mentions.in(file)) {
            packagesNamed(RepoPaths.parent(file.path()), mention)
                    .filter(folder -> !loads.isBuildTool(graph.nameOf(folder)))
                    .forEach(this::add);
        }
    }

    private Stream<String> packagesNamed(String from, String mention) {
        if (!mention.matches("(@[\\w.-]+/|\\w).*")) {
            return Stream.empty();
        }
        // The fixed start of a computed name, as in `@acme/plugin-${kind}`.
        boolean isPrefix = mention.endsWith("-") || mention.matches("@[^/]+/");
        Stream<String> names = isPrefix ? namesStartingWith(mention) : Stream.of(NameAndSpec.packageOf(mention));
        return Stream.concat(
                names.flatMap(name -> graph.resolve(from, name).stream()),
                graph
                        .providerOf(mention)
                        .filter(folder -> declaredByWorkspace.contains(graph.nameOf(folder)))
                        .stream());
    }

    /** Without a scope, a start such as "is-" is too common a string to stand for more than the workspace's own dependencies. */
    private Stream<String> namesStartingWith(String prefix) {
        Stream<String> candidates = prefix.startsWith("@")
                ? graph.packages().stream().map(folder -> folder.replaceFirst(".*node_modules/", ""))
                : declaredByWorkspace.stream();
        return candidates.filter(name -> name.startsWith(prefix));
    }

    /** All that was added, with what its code names in turn. */
    Set<String> all() {
        while (!unread.isEmpty()) {
            String folder = unread.remove();
            Stream<ArtifactFile> code =
                    graph.filesOf(folder).stream().filter(file -> FileKinds.isCode(file.path(), loads.compiles()));
            if (graph.isLibrary(folder)) {
                code.filter(file -> !FileKinds.isForDevelopment(RepoPaths.below(folder, file.path())))
                        .forEach(this::addNamedBy);
            } else if (loads.selfContained().isEmpty()) {
                addAdapters(folder, code);
            }
        }
        return needed;
    }

    /** A package may load an adapter or an engine that only its user declares. Beside a bundle, nothing else would keep that. */
    private void addAdapters(String folder, Stream<ArtifactFile> code) {
        Set<String> missing = declaredByWorkspace.stream()
                .filter(name -> isLeftOut(graph.resolve(folder, name)))
                .collect(Collectors.toSet());
        if (!missing.isEmpty()) {
            code.map(Mentions::in)
                    .flatMap(Collection::stream)
                    .map(NameAndSpec::packageOf)
                    .filter(missing::contains)
                    .forEach(name -> graph.resolve(folder, name).ifPresent(this::add));
        }
    }

    private boolean isLeftOut(Optional<String> installed) {
        return installed
                .filter(folder -> !needed.contains(folder)
                        && !loads.isBuildTool(graph.nameOf(folder))
                        && !graph.isLibrary(folder))
                .isPresent();
    }
}
