package dev.islet.build.cache;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.Folders;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What one process wrote and removed, kept in the cache under the key of its inputs. Contents are stored by their hash.
 *
 * @param lost what it wrote and no archive can hold
 */
public record CachedOutputs(List<ArtifactFile> files, List<String> removed, List<String> lost) {
    private static final String INDEX = "index.json";

    public static Optional<CachedOutputs> find(BuildSession session, ObservedKey key, SourceTree tree)
            throws IOException {
        Optional<String> whole = key.in(tree);
        return whole.isPresent() ? find(session, whole.get()) : Optional.empty();
    }

    public static Optional<CachedOutputs> find(BuildSession session, String key) throws IOException {
        Path entry = session.entries().find(key).orElse(null);
        if (entry == null) {
            return Optional.empty();
        }
        SourceTree blobs = new DirectoryTree(entry);
        try {
            JsonNode index =
                    Json.parse(Files.readString(entry.resolve(INDEX)), Syntax.of(INDEX, BuildCode.BUILD_DISK_ERROR));
            List<ArtifactFile> files = new ArrayList<>();
            for (JsonNode item : index.path("files")) {
                List<String> facts = Json.strings(item);
                Content content = new Content.Copied(blobs, new Entry(facts.get(2), Entry.Kind.FILE, facts.get(2)));
                if (content.size() != Long.parseLong(facts.get(3))) {
                    throw new IsletException(BuildCode.BUILD_DISK_ERROR, facts.get(0) + " is cut short.");
                }
                files.add(new ArtifactFile(facts.get(0), Entry.Kind.valueOf(facts.get(1)), content));
            }
            return Optional.of(
                    new CachedOutputs(files, Json.strings(index.path("removed")), Json.strings(index.path("lost"))));
        } catch (IsletException | UncheckedIOException | NoSuchFileException damaged) {
            // Entries aren't synced to disk, so a power cut can leave one short.
            UntrustedFolders.remove(entry);
            return Optional.empty();
        }
    }

    public static CachedOutputs keep(
            BuildSession session, String key, Path folder, List<String> written, List<String> removed, Limits limits)
            throws IOException {
        SourceTree tree = new DirectoryTree(folder);
        List<ArtifactFile> made = written.stream()
                .flatMap(path -> tree.find(path).stream())
                .map(entry -> portable(tree, entry, folder))
                .toList();
        requireWithin(limits, "What the job wrote", made);
        Path draft = session.scratch(session.workshop().caches());
        Path incoming = draft.resolve("incoming");
        ObjectNode index = Json.object().set("removed", Json.array(removed));
        index.set(
                "lost",
                Json.array(written.stream()
                        .filter(path ->
                                path.contains("\uFFFD") && tree.find(path).isEmpty())
                        .toList()));
        ArrayNode files = index.putArray("files");
        for (ArtifactFile file : made) {
            MessageDigest digest = Sha256.start();
            long size;
            try (InputStream in = new DigestInputStream(file.content().open(), digest)) {
                size = Files.copy(in, incoming);
            }
            String id = Sha256.finish(digest);
            Files.move(incoming, draft.resolve(id), StandardCopyOption.ATOMIC_MOVE);
            files.add(Json.array(List.of(file.path(), file.kind().name(), id, Long.toString(size))));
        }
        Files.writeString(draft.resolve(INDEX), JsonWriter.compact(index));
        session.entries().publish(draft, key);
        return find(session, key).orElseThrow(() -> new IOException("The cache lost " + key));
    }

    /** A link by an absolute path into the folder would lead nowhere once the files have moved. */
    private static ArtifactFile portable(SourceTree tree, Entry entry, Path folder) {
        String target = entry.kind() == Entry.Kind.SYMLINK ? Symlinks.target(tree, entry) : "";
        return Stream.of(folder.toString(), ScriptShell.BUILD_FOLDER, ScriptShell.ARTIFACT_FOLDER)
                .filter(root -> target.startsWith(root + "/"))
                .findFirst()
                .map(root -> RepoPaths.relative(
                        RepoPaths.parent(entry.path()), RepoPaths.normalize(target.substring(root.length()))))
                .map(way -> new ArtifactFile(entry.path(), entry.kind(), Content.of(way)))
                .orElseGet(() -> ArtifactFile.copy(entry.path(), tree, entry));
    }

    public static void requireWithin(Limits limits, String what, List<ArtifactFile> files) {
        if (files.size() > limits.artifactFiles()) {
            throw Limits.exceeded(what, limits.artifactFiles() + " files", "artifact-files");
        }
        if (files.stream().mapToLong(file -> file.content().size()).sum() > limits.artifactSize()) {
            throw Limits.exceeded(what, Limits.bytes(limits.artifactSize()), "artifact-size");
        }
    }

    /** Does to a folder what the process did. */
    public void replayIn(Path folder) throws IOException {
        SourceTree tree = new DirectoryTree(folder);
        for (String path : removed) {
            if (tree.find(path).isPresent()) {
                UntrustedFolders.remove(folder.resolve(path));
            }
        }
        Folders.write(files, folder);
    }
}
