package dev.islet.runnable.slim;

import dev.islet.app.framework.SelfContained;
import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.ShippedPackages;
import dev.islet.manager.PackageManagers;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The target's own files. They stay unless they plainly serve its build or install: a server may read any of them. */
final class TargetFiles {
    private final ShippedPackages installed;
    private final KnownLoads loads;
    private final List<ArtifactFile> kept;

    /** @param named the paths that the start command has as arguments */
    TargetFiles(InstalledGraph graph, KnownLoads loads, Family manager, Set<String> named) {
        this.installed = graph.files();
        this.loads = loads;
        Set<String> forInstall = new HashSet<>(PackageManagers.settingsFiles());
        forInstall.addAll(List.of(manager.lockfile(), "npm-shrinkwrap.json"));
        // Bun reads this one when it starts a program, too.
        forInstall.remove("bunfig.toml");
        List<ArtifactFile> own = graph.filesOf(InstalledGraph.TARGET).stream()
                .filter(file -> !file.path().startsWith("node_modules/") && !forInstall.contains(file.path()))
                .toList();
        // A bundle names all of its sources, and reads none of them.
        Set<String> mentioned = own.stream()
                .filter(file -> !loads.bundled() && isCode(file) && !FileKinds.isForDevelopment(file.path()))
                .flatMap(file -> Mentions.in(file).stream())
                .map(RepoPaths::name)
                .collect(Collectors.toSet());
        Predicate<String> isWanted = path ->
                loads.files().contains(path) || named.contains(path) || mentioned.contains(RepoPaths.name(path));
        boolean compiles = loads.compiles()
                || own.stream().map(ArtifactFile::path).anyMatch(isWanted.and(FileKinds::needsCompiling));
        this.kept = own.stream()
                .filter(file -> isWanted.test(file.path())
                        || ShippedPackages.isInModules(file.path())
                        || isInOutput(file.path())
                        || (!FileKinds.isForDevelopment(file.path())
                                && (compiles || !FileKinds.needsCompiling(file.path()))))
                .toList();
    }

    private boolean isInOutput(String path) {
        return loads.selfContained()
                .filter(output -> RepoPaths.contains(output.folder(), path))
                .isPresent();
    }

    private boolean isCode(ArtifactFile file) {
        return FileKinds.isCode(file.path(), loads.compiles()) && !ShippedPackages.isInModules(file.path());
    }

    List<ArtifactFile> all() {
        return kept;
    }

    /** Those whose text may name a package. Any script may be a handler or be forked, and a bundle's settings may name plugins. */
    Stream<ArtifactFile> naming() {
        return kept.stream()
                .filter(file ->
                        ShippedPackages.folderOf(file.path()).isEmpty() && !FileKinds.isFrameworkConfig(file.path()))
                .filter(file -> FileKinds.isCode(file.path(), true)
                        || file.kind() == Entry.Kind.SYMLINK
                        || (loads.bundled()
                                && file.path().endsWith(".json")
                                && !RepoPaths.name(file.path()).equals(Workspace.MANIFEST)));
    }

    /**
     * A framework's self-contained output, with the application's other files in its server's working folder.
     *
     * @param serverAlone whether the start command runs nothing else, so that no file is needed at its old place too
     */
    List<ArtifactFile> around(SelfContained output, boolean serverAlone) {
        List<ArtifactFile> files = new ArrayList<>();
        for (ArtifactFile file : kept) {
            if (isInOutput(file.path())) {
                files.add(file);
            } else if (!RepoPaths.contains(output.buildFolder(), file.path())) {
                String place = output.placeOf(file.path());
                if (!installed.has(place)) {
                    files.add(file.at(place));
                }
                if (place.equals(file.path()) || !serverAlone || LicenceFiles.isOne(file.path())) {
                    files.add(file);
                }
            }
        }
        return files;
    }

    /** The scripts that a self-contained server names by their paths, as it does to fork one, at their places beside it. */
    List<ArtifactFile> scriptsNamedBy(SelfContained output) {
        List<ArtifactFile> scripts = kept.stream()
                .filter(file -> isCode(file) && !RepoPaths.contains(output.buildFolder(), file.path()))
                .filter(file -> !FileKinds.isFrameworkConfig(file.path()))
                .toList();
        Set<ArtifactFile> named = new LinkedHashSet<>();
        Deque<ArtifactFile> unread = kept.stream()
                .filter(file -> isCode(file) && isInOutput(file.path()))
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!unread.isEmpty() && !scripts.isEmpty()) {
            ArtifactFile file = unread.remove();
            Set<String> paths = Mentions.in(file).stream()
                    .flatMap(mention -> mention.startsWith(".") && !isInOutput(file.path())
                            ? Stream.of("", ".js", "/index.js")
                                    .map(RepoPaths.resolve(RepoPaths.parent(file.path()), mention)::concat)
                            : Stream.of(mention.replaceFirst("^[./]*/", "")))
                    .filter(path -> FileKinds.isCode(path, true))
                    .collect(Collectors.toSet());
            scripts.stream()
                    .filter(script -> paths.stream().anyMatch(path -> ("/" + script.path()).endsWith("/" + path)))
                    .filter(named::add)
                    .forEach(unread::add);
        }
        return named.stream()
                .map(script -> script.at(output.placeOf(script.path())))
                .toList();
    }
}
