package dev.islet.build;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.ObservedKey;
import dev.islet.build.install.InstallInputs;
import dev.islet.isolate.BuiltTree;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A build part of the way through: what its steps have written so far, and from that the keys of the next. */
final class BuildState {
    private final BuildSession session;
    private final InstallInputs installation;
    private final SourceTree sources;
    private final String installKey;
    private final List<CachedOutputs> outputs = new ArrayList<>();
    private final Map<String, ArtifactFile> files = new TreeMap<>();
    private final Set<String> removed = new HashSet<>();
    private SourceTree view;

    /** @param installKey names the install, with all that its scripts read */
    BuildState(
            BuildSession session,
            InstallInputs installation,
            SourceTree sources,
            String installKey,
            CachedOutputs ofInstall) {
        this.session = session;
        this.installation = installation;
        this.sources = sources;
        this.installKey = installKey;
        this.view = sources;
        add(ofInstall);
    }

    void add(CachedOutputs next) {
        outputs.add(next);
        next.removed().forEach(files::remove);
        removed.addAll(next.removed());
        next.files().forEach(file -> files.put(file.path(), file));
        view = new OverlayTree(sources, files.values(), Set.copyOf(removed));
    }

    /** What the next step finds in the checkout. */
    SourceTree view() {
        return view;
    }

    List<CachedOutputs> outputs() {
        return outputs;
    }

    Collection<ArtifactFile> files() {
        return files.values();
    }

    /** Reads in node_modules aren't watched, so the key has the whole install, and what was generated into it. */
    ObservedKey keyOf(BuildPlan.Step step) {
        List<ArtifactFile> generated = files.values().stream()
                .filter(file -> installation.isManagers(file.path()))
                .toList();
        return new ObservedKey(
                session,
                "outputs",
                installKey,
                Archives.inputsHash(generated, Format.TGZ),
                step.task().workingDir(),
                step.task().command(),
                step.inputs());
    }

    Optional<CachedOutputs> cached(BuildPlan.Step step) throws IOException {
        return CachedOutputs.find(session, keyOf(step), view);
    }

    BuiltTree layOver(SourceTree repository) {
        Map<String, ArtifactFile> built = new TreeMap<>(files);
        // The checkout's manifests and lockfile are cut-down copies, and must not stand in for the source's.
        built.values()
                .removeIf(file -> installation.isYarns(file.path())
                        || installation.isInstallFile(file)
                        || file.path().endsWith(".tsbuildinfo"));
        return new BuiltTree(new OverlayTree(repository, built.values(), removed), Set.copyOf(built.keySet()), true);
    }
}
