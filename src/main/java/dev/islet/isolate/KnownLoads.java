package dev.islet.isolate;

import dev.islet.app.framework.Bundlers;
import dev.islet.app.framework.FrameworkOutput;
import dev.islet.app.framework.SelfContained;
import dev.islet.app.runtime.Application;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleWalk;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a program is known to load, from which {@code slim} starts. Paths are the artifact's.
 *
 * @param files those of the workspace that it comes to by a path, and not by a package's name
 * @param packages those that it imports, or that its framework loads in ways of its own
 * @param asked the files that extraFiles names
 * @param compiles whether TypeScript is run as it is
 * @param bundled whether a bundler has copied into it each dependency that it doesn't name
 * @param buildTools the packages and scopes of its framework, where that needs them only to build
 */
public record KnownLoads(
        Set<String> files,
        Set<String> packages,
        Set<String> asked,
        boolean compiles,
        boolean bundled,
        Set<String> buildTools,
        Optional<SelfContained> selfContained) {
    static final KnownLoads NONE =
            new KnownLoads(Set.of(), Set.of(), Set.of(), false, false, Set.of(), Optional.empty());

    public static KnownLoads of(
            Application application, UnaryOperator<String> placeOf, Set<String> asked, Set<String> added) {
        ModuleWalk modules = application.modules();
        Optional<FrameworkOutput> framework = application.launch().framework();
        Optional<SelfContained> selfContained = framework
                .flatMap(FrameworkOutput::selfContained)
                // It has a layout of its own, in which nothing else keeps its place.
                .filter(any -> placeOf.apply(application.built().base()).isEmpty());
        String target = application.built().target().dir();
        Predicate<String> isOwn = file ->
                Set.copyOf(List.of("", target)).contains(modules.ownerOf(file).dir());
        // A compiling runtime may come to another package's file by a tsconfig's alias.
        Stream<String> files = Stream.concat(
                modules.files().keySet().stream().filter(isOwn.or(modules.compiled()::contains)),
                modules.byPath().stream()
                        .filter(use -> !modules.ownerOf(use.use().importer())
                                .equals(modules.ownerOf(use.file().path())))
                        .map(use -> use.file().path()));
        Stream<String> imported = modules.packages().stream()
                .filter(use -> selfContained
                        .filter(output -> RepoPaths.contains(output.folder(), use.importer()))
                        .isEmpty())
                .map(ModuleWalk.Use::packageName);
        return new KnownLoads(
                files.map(placeOf).collect(Collectors.toSet()),
                Stream.of(imported, added.stream(), framework.stream().flatMap(output -> output.packages().stream()))
                        .flatMap(names -> names)
                        .collect(Collectors.toSet()),
                asked,
                modules.files().keySet().stream().anyMatch(FileKind.TYPESCRIPT::matches),
                Bundlers.made(
                        modules.files().keySet().stream()
                                .filter(isOwn)
                                .filter(file -> !file.endsWith(".json"))
                                .toList(),
                        application.built(),
                        framework),
                framework.map(FrameworkOutput::buildTools).orElse(Set.of()),
                selfContained.map(output -> output.movedBy(placeOf)));
    }

    public boolean isBuildTool(String packageName) {
        return buildTools.stream().anyMatch(tool -> RepoPaths.contains(tool, packageName));
    }

    /** Whether a glob of extraFiles means installed packages, which only a slim artifact can be asked for. */
    public static boolean namesInstalledFiles(String glob) {
        return RepoPaths.normalize(glob.strip()).startsWith("node_modules/");
    }
}
