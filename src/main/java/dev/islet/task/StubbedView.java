package dev.islet.task;

import dev.islet.action.InputTree;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.manager.ManagerFacts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one action sees. The paths that it is known to need are real. All else is stubbed by dangling links, which show their
 * names, hide their content, and tell when a process has tried to get through them.
 */
final class StubbedView {
    private static final Content NOWHERE = Content.of("/islet/stub/of-a-file-that-no-input-names");

    private final ActionSources sources;
    private final Set<String> real;
    private final Set<String> aboveReal;
    private final Set<String> packages;
    private final Set<String> frames;
    private final Set<String> managerFiles;
    private final Style style;

    /** What stands for the entries of a frame. */
    private enum Style {
        /** Files are real, since tools look upwards for their configs. Each folder is a real folder of links. */
        TASK,
        /** Each is one link. */
        INSTALL,
        /**
         * For a manager that would follow those links. A file has other content, and a folder holds links. Their names stay out of
         * the key, or every new source file would cost an install.
         */
        INSTALL_WITHOUT_LINKS
    }

    /**
     * @param packages those that a real folder around them doesn't make real
     * @param frames the folders that may be listed freely. Each entry of one is a stub of its own.
     */
    private StubbedView(
            ActionSources sources,
            Set<String> managerFiles,
            Set<String> real,
            Set<String> packages,
            Set<String> frames,
            Style style) {
        this.sources = sources;
        this.managerFiles = managerFiles;
        this.real = real;
        this.aboveReal = foldersAbove(real);
        this.packages = packages;
        this.frames = frames;
        this.style = style;
    }

    static StubbedView ofEverything(ActionSources sources) {
        return new StubbedView(sources, Set.of(), Set.of(""), Set.of(), Set.of(), Style.TASK);
    }

    /** A package manager lists the folder of every member, so those are frames. */
    static StubbedView ofInstall(ActionSources sources, InstallInputs installation) {
        Set<String> known = installation.readByManager();
        sources.list(installation.root()).stream()
                .map(Entry::path)
                .filter(installation::isReadByManager)
                .forEach(known::add);
        if (installation.readsItsSources()) {
            installation.files().forEach(file -> known.add(file.path()));
        }
        Set<String> managerFiles = installation.managerFiles();
        return new StubbedView(
                sources,
                managerFiles,
                known,
                Set.of(),
                foldersAbove(managerFiles),
                installation.has(ManagerFacts.Trait.FOLLOWS_MEMBERS_LINKS)
                        ? Style.INSTALL_WITHOUT_LINKS
                        : Style.INSTALL);
    }

    /** @param packages the folders of all the workspace's packages */
    static StubbedView ofTask(
            ActionSources sources, InstallInputs installation, Set<String> reads, Set<String> packages) {
        Set<String> known = new HashSet<>(reads);
        for (String dir : packages) {
            boolean inReadFolder = RepoPaths.upwardsFrom(dir).stream()
                    .anyMatch(above -> reads.contains(above) && !packages.contains(above));
            if (inReadFolder) {
                known.add(dir);
            }
        }
        // What earlier tasks wrote outside any package, they wrote for later ones.
        sources.outputs().keySet().stream()
                .filter(path -> installation.isManagers(path)
                        || RepoPaths.upwardsFrom(path).stream()
                                .noneMatch(above -> packages.contains(above) && !above.equals(installation.root())))
                .forEach(known::add);
        Set<String> frames = foldersAbove(packages);
        frames.add(installation.root());
        return new StubbedView(sources, Set.of(), known, packages, frames, Style.TASK);
    }

    private static Set<String> foldersAbove(Set<String> paths) {
        Set<String> folders = new HashSet<>(Set.of(""));
        for (String path : paths) {
            String above = RepoPaths.parent(path);
            while (folders.add(above)) {
                above = RepoPaths.parent(above);
            }
        }
        return folders;
    }

    /** @param madeReal the stubs that get their content after all. They are still watched. */
    InputTree inputs(Predicate<String> madeReal) {
        Walk walk = new Walk(madeReal);
        walk.folder("", real.contains(""), null);
        return new InputTree(
                walk.files, walk.generated, sources.removed(), managerFiles, walk.watched, walk.stubs, walk.unkeyed);
    }

    private final class Walk {
        private final Predicate<String> madeReal;
        private final List<ArtifactFile> files = new ArrayList<>();
        private final Set<String> generated = new HashSet<>();
        private final Map<String, String> watched = new HashMap<>();
        private final Set<String> stubs = new HashSet<>();
        private final Set<String> unkeyed = new HashSet<>();

        Walk(Predicate<String> madeReal) {
            this.madeReal = madeReal;
        }

        /** @param stub the one that this folder is, or lies in */
        void folder(String folder, boolean inReal, @Nullable String stub) {
            List<Entry> entries = sources.list(folder);
            if (entries.isEmpty() && !folder.isEmpty()) {
                files.add(ArtifactFile.folder(folder));
            }
            for (Entry entry : entries) {
                String path = entry.path();
                boolean isReal = real.contains(path) || (inReal && !packages.contains(path));
                boolean inFrame = stub == null;
                String owner = stub == null ? path : stub;
                if (!entry.isFolder() && (isReal || (inFrame && style == Style.TASK))) {
                    add(entry);
                } else if (entry.isFolder() && (isReal || frames.contains(path))) {
                    folder(path, isReal, null);
                } else if (entry.isFolder() && ((inFrame && style != Style.INSTALL) || aboveReal.contains(path))) {
                    folder(path, false, owner);
                } else {
                    stub(entry, owner);
                    // A listing would show links where a checkout has files and folders.
                    if (!inFrame) {
                        watched.put(folder, owner);
                    }
                }
            }
        }

        private void stub(Entry entry, String owner) {
            watched.put(entry.path(), owner);
            if (!madeReal.test(owner)) {
                boolean noLink =
                        style == Style.INSTALL_WITHOUT_LINKS && entry.path().equals(owner);
                files.add(new ArtifactFile(entry.path(), noLink ? Entry.Kind.FILE : Entry.Kind.SYMLINK, NOWHERE));
                stubs.add(owner);
                if (style == Style.INSTALL_WITHOUT_LINKS && !noLink) {
                    unkeyed.add(entry.path());
                }
            } else if (!entry.isFolder()) {
                add(entry);
            } else if (sources.list(entry.path()).isEmpty()) {
                files.add(ArtifactFile.folder(entry.path()));
            } else {
                sources.list(entry.path()).forEach(child -> stub(child, owner));
            }
        }

        private void add(Entry file) {
            files.add(sources.fileOf(file));
            if (sources.outputs().containsKey(file.path())) {
                generated.add(file.path());
            }
        }
    }
}
