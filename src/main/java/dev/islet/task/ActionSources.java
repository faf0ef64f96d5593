package dev.islet.task;

import dev.islet.action.ActionResult;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.OverlayTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** All the files that an action might be shown: the sources, with what earlier actions did to them. */
public final class ActionSources {
    private final SourceTree sources;
    private final SortedMap<String, ArtifactFile> outputs;
    private final Set<String> removed;
    private final SourceTree tree;

    /** A working tree's files have no ids, and each is hashed only once for all actions. */
    private final Map<String, ArtifactFile> hashed;

    private ActionSources(
            SourceTree sources,
            SortedMap<String, ArtifactFile> outputs,
            Set<String> removed,
            Map<String, ArtifactFile> hashed) {
        this.sources = sources;
        this.outputs = outputs;
        this.removed = removed;
        this.hashed = hashed;
        this.tree = new OverlayTree(sources, outputs.values(), removed);
    }

    /** The files of an install, with others around them. */
    static ActionSources of(InstallInputs installation, SourceTree around) {
        List<ArtifactFile> files =
                installation.files().stream().map(InstallInputs::withoutTokens).toList();
        return new ActionSources(new OverlayTree(around, files, Set.of()), new TreeMap<>(), Set.of(), new HashMap<>());
    }

    ActionSources after(ActionResult result) {
        SortedMap<String, ArtifactFile> written = new TreeMap<>(outputs);
        Set<String> gone = new HashSet<>(removed);
        for (String path : result.removed()) {
            written.keySet().removeIf(earlier -> RepoPaths.contains(path, earlier));
            gone.add(path);
            // The folder is still there, even if it is empty now.
            Stream.of(RepoPaths.parent(path))
                    .filter(folder -> !folder.isEmpty())
                    .forEach(folder -> written.put(folder, ArtifactFile.folder(folder)));
        }
        result.files().forEach(file -> written.put(file.path(), file));
        return new ActionSources(sources, written, gone, hashed);
    }

    List<Entry> list(String folder) {
        return tree.list(folder);
    }

    ArtifactFile fileOf(Entry entry) {
        ArtifactFile output = outputs.get(entry.path());
        return output != null
                ? output
                : hashed.computeIfAbsent(entry.path(), path -> {
                    Content content = new Content.Copied(sources, entry);
                    Entry withId = new Entry(path, entry.kind(), content.id());
                    return new ArtifactFile(path, entry.kind(), new Content.Copied(sources, withId, content.size()));
                });
    }

    SortedMap<String, ArtifactFile> outputs() {
        return outputs;
    }

    Set<String> removed() {
        return removed;
    }
}
