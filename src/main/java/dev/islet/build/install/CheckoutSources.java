package dev.islet.build.install;

import dev.islet.archive.ArtifactFile;
import dev.islet.build.OverlayTree;
import dev.islet.build.cache.Observation;
import dev.islet.pack.Packer;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The files of a checkout: those of its install, and around them the rest of the repository, for a build that reaches out. */
public final class CheckoutSources {
    private static final int LARGEST_UNASKED = 1 << 20;
    private static final Pattern MEDIA = Pattern.compile(
            "(?i).*\\.(png|jpe?g|gif|webp|avif|ico|psd|pdf|mp[34]|webm|wav|ttf|otf|woff2?|zip|t?gz|jar|bin)");

    private final InstallInputs installation;
    private final Optional<Workspace> repository;
    private final SourceTree view;

    /** Large files and media outside the cut, which may be in LFS. They are empty until a process is seen to want them. */
    private final Set<String> withheld = new HashSet<>();

    private final Set<String> wanted = new HashSet<>();

    private CheckoutSources(InstallInputs installation, Optional<Workspace> repository) {
        this.installation = installation;
        this.repository = repository;
        this.view = new OverlayTree(
                repository.map(Workspace::tree).orElseGet(MemoryTree::new), installation.files(), Set.of());
    }

    public static CheckoutSources of(InstallInputs installation) {
        return new CheckoutSources(installation, Optional.empty());
    }

    public static CheckoutSources within(Workspace repository, InstallInputs installation) {
        return new CheckoutSources(installation, Optional.of(repository));
    }

    /** What a process finds before anything has run. */
    public SourceTree view() {
        return view;
    }

    /** True if a process has touched a withheld file. From now on that one is written whole. */
    public boolean reveal(Observation observation) {
        return wanted.addAll(
                observation.asked().stream().filter(withheld::contains).toList());
    }

    /** Each file by its path. One of the repository is looked up only if it must be written. */
    SortedMap<String, Source> all() {
        SortedMap<String, Source> sources = new TreeMap<>();
        repository.ifPresent(
                workspace -> addAround(workspace, new Packer(workspace.documents(), "", Set.of()), "", sources));
        for (ArtifactFile file : installation.files()) {
            ArtifactFile clean = FrozenInstaller.forCheckout(file);
            sources.put(file.path(), new Source(clean.kind() + clean.content().id(), () -> clean));
            withheld.remove(file.path());
        }
        return sources;
    }

    /** @param id equal for equal content; empty if that can't be told cheaply */
    record Source(String id, Supplier<ArtifactFile> file) {}

    private void addAround(Workspace workspace, Packer packer, String folder, Map<String, Source> sources) {
        SourceTree tree = workspace.tree();
        for (Entry entry : listed(tree, folder)) {
            if (steersAnInstall(entry.name())
                    || entry.kind() == Entry.Kind.SUBMODULE
                    || entry.name().contains("\uFFFD")
                    || packer.isUntracked(entry)
                    || !view.find(entry.path()).map(Entry::isFolder).equals(Optional.of(entry.isFolder()))) {
                continue;
            }
            String path = entry.path();
            if (entry.isFolder()) {
                addAround(workspace, packer, path, sources);
            } else if (!wanted.contains(path)
                    && entry.isFile()
                    && (MEDIA.matcher(path).matches() || isLarge(tree, entry))) {
                withheld.add(path);
                sources.put(path, new Source("withheld", () -> ArtifactFile.text(path, "")));
            } else {
                sources.put(
                        path,
                        new Source(
                                entry.id() == null ? "" : entry.kind() + entry.id(),
                                () -> ArtifactFile.copy(path, tree, entry)));
            }
        }
    }

    private static boolean isLarge(SourceTree tree, Entry file) {
        return tree.size(file) > LARGEST_UNASKED;
    }

    /** A folder that can't be checked out is no concern of a target that doesn't need it. */
    private static List<Entry> listed(SourceTree tree, String folder) {
        try {
            return tree.list(folder);
        } catch (IsletException e) {
            if (!e.is(CoreCode.UNSAFE_PATH)) {
                throw e;
            }
            return List.of();
        }
    }

    /** The install has its own, cut down to it. */
    private static boolean steersAnInstall(String name) {
        return Packer.MANAGER_FILES.contains(name) || InstallInputs.SETTINGS.contains(name) || name.endsWith(".patch");
    }
}
