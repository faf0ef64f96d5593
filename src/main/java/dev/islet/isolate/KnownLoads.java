package dev.islet.isolate;

import dev.islet.app.framework.FrameworkOutput;
import dev.islet.app.framework.SelfContained;
import dev.islet.app.runtime.Application;
import dev.islet.javascript.ModuleWalk;
import dev.islet.javascript.ScannedModule;
import dev.islet.source.RepoPaths;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * What a program is known to load, from which a tracer can start. Paths are the artifact's.
 *
 * @param files those of the workspace that no tracer would come to by a package's name
 * @param packages those that a framework loads in ways of its own
 * @param asked the files that extraFiles names
 * @param compiles whether TypeScript is run as it is
 */
public record KnownLoads(
        Set<String> files,
        Set<String> packages,
        Set<String> asked,
        boolean compiles,
        Optional<SelfContained> selfContained) {
    static final KnownLoads NONE = new KnownLoads(Set.of(), Set.of(), Set.of(), false, Optional.empty());

    static KnownLoads of(Application application, UnaryOperator<String> placeOf, Set<String> asked) {
        ModuleWalk modules = application.modules();
        Optional<FrameworkOutput> framework = application.launch().framework();
        String target = application.built().target().dir();
        // A compiling runtime may come to another package's file by a tsconfig's alias.
        Set<String> files = modules.files().keySet().stream()
                .filter(file -> modules.compiled().contains(file)
                        || modules.ownerOf(file).dir().isEmpty()
                        || modules.ownerOf(file).dir().equals(target))
                .map(placeOf)
                .collect(Collectors.toSet());
        return new KnownLoads(
                files,
                framework.map(FrameworkOutput::packages).orElse(Set.of()),
                asked,
                modules.files().keySet().stream().anyMatch(ScannedModule::isTypeScript),
                framework.flatMap(FrameworkOutput::selfContained).map(output -> output.movedBy(placeOf)));
    }

    /** Whether a glob of extraFiles means installed packages, which only a slim artifact can be asked for. */
    public static boolean namesInstalledFiles(String glob) {
        return RepoPaths.normalize(glob.strip()).startsWith("node_modules/");
    }
}
