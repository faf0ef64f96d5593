package dev.islet.workspace;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** Reads a package's manifest in any form that its manager honours, and gives it in the plain one. */
record ManifestReader(Documents documents, Set<ManifestForm> forms) {
    static final List<String> ALL_NAMES = List.of(Workspace.MANIFEST, "package.json5", "package.yaml");

    /** The manifest's path; the folder is from the repository's root. */
    Optional<String> fileIn(String folder) {
        return (forms.contains(ManifestForm.OTHER_FORMATS) ? ALL_NAMES : List.of(Workspace.MANIFEST))
                .stream()
                        .map(name -> RepoPaths.child(folder, name))
                        .filter(documents.tree()::isFile)
                        .findFirst();
    }

    Optional<ObjectNode> read(String folder) {
        return fileIn(folder).flatMap(documents::manifest).map(manifest -> withCommands(folder, manifest));
    }

    /** As npm does when it publishes, since a lockfile and a stand-in need each command by name. */
    private ObjectNode withCommands(String folder, ObjectNode manifest) {
        String dir = RepoPaths.normalize(Json.text(manifest.path("directories").path("bin")));
        if (!forms.contains(ManifestForm.COMMAND_FOLDER)
                || manifest.has("bin")
                || dir.isEmpty()
                || RepoPaths.leavesRoot(dir)) {
            return manifest;
        }
        Map<String, String> commands = new TreeMap<>();
        Deque<Entry> open = new ArrayDeque<>();
        documents
                .tree()
                .find(RepoPaths.child(folder, dir))
                .filter(Entry::isFolder)
                .ifPresent(open::add);
        while (!open.isEmpty()) {
            Entry entry = open.remove();
            if (entry.isFile()) {
                commands.put(entry.name(), RepoPaths.below(folder, entry.path()));
            } else if (entry.kind() == Entry.Kind.DIRECTORY) {
                documents.tree().list(entry.path()).stream()
                        .filter(child ->
                                !child.name().startsWith(".") && !child.name().equals("node_modules"))
                        .forEach(open::add);
            }
        }
        return commands.isEmpty() ? manifest : Json.shallowCopy(manifest).set("bin", Json.object(commands));
    }
}
