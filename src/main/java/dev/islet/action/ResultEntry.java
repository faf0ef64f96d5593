package dev.islet.action;

import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A result as a cache entry: a folder with an index, and each file's content under its hash. */
final class ResultEntry {
    private static final String INDEX = "index.json";
    private static final Syntax SYNTAX = Syntax.of(INDEX, BuildCode.BUILD_DISK_ERROR);

    private ResultEntry() {}

    /** Returns the result with its files in the folder. */
    static ActionResult write(ActionResult result, Path emptyFolder) throws IOException {
        ObjectNode index = Json.object()
                .put("exitCode", result.outcome().exitCode())
                .put("timedOut", result.outcome().timedOut())
                .put("report", result.report());
        index.set("tail", Json.array(result.outcome().tail()))
                .set("removed", Json.array(result.removed()))
                .set("touched", Json.array(new TreeSet<>(result.touched())));
        ArrayNode warnings = index.putArray("warnings");
        result.warnings()
                .forEach(warning -> warnings.addObject()
                        .put("code", warning.code())
                        .put("message", warning.message())
                        .put("hint", warning.hint()));
        ArrayNode files = index.putArray("files");
        Path incoming = emptyFolder.resolve("incoming");
        for (ArtifactFile file : result.files()) {
            MessageDigest digest = Sha256.start();
            long size;
            try (InputStream in = new DigestInputStream(file.content().open(), digest)) {
                size = Files.copy(in, incoming);
            }
            String hash = Sha256.finish(digest);
            Files.move(incoming, emptyFolder.resolve(hash), StandardCopyOption.ATOMIC_MOVE);
            files.add(Json.array(List.of(file.path(), file.kind().name(), hash, Long.toString(size))));
        }
        Files.writeString(emptyFolder.resolve(INDEX), JsonWriter.compact(index));
        return resultOf(index, emptyFolder);
    }

    /** Entries aren't synced to disk, so a power cut can leave one short. Such an entry is removed. */
    static Optional<ActionResult> read(Path folder) throws IOException {
        try {
            JsonNode index = Json.parse(Files.readString(folder.resolve(INDEX)), SYNTAX);
            ActionResult result = resultOf(index, folder);
            if (index.has("files")
                    && result.files().stream()
                            .allMatch(file ->
                                    isWhole(folder.resolve(file.content().id()), file))) {
                return Optional.of(result);
            }
        } catch (IsletException | NoSuchFileException damaged) {
            // It is removed below.
        }
        UntrustedFolders.remove(folder);
        return Optional.empty();
    }

    private static boolean isWhole(Path blob, ArtifactFile file) {
        long size = file.content().size();
        return size == 0 ? Files.exists(blob) : blob.toFile().length() == size;
    }

    private static ActionResult resultOf(JsonNode index, Path folder) {
        SourceTree blobs = new DirectoryTree(folder);
        List<ArtifactFile> files = new ArrayList<>();
        for (JsonNode item : index.path("files")) {
            List<String> facts = Json.strings(item);
            Entry blob = new Entry(facts.get(2), Entry.Kind.FILE, facts.get(2));
            files.add(new ArtifactFile(
                    facts.get(0),
                    Entry.Kind.valueOf(facts.get(1)),
                    new Content.Copied(blobs, blob, Long.parseLong(facts.get(3)))));
        }
        return new ActionResult(
                new ProcessOutcome(
                        index.path("exitCode").asInt(0),
                        Json.isTrue(index.path("timedOut")),
                        Json.strings(index.path("tail"))),
                files,
                Json.strings(index.path("removed")),
                new TreeSet<>(Json.strings(index.path("touched"))),
                Json.text(index.path("report")),
                index.path("warnings")
                        .valueStream()
                        .map(warning -> new Problem(
                                Json.text(warning.path("code")),
                                Json.text(warning.path("message")),
                                warning.path("hint").stringValue(null),
                                null,
                                null))
                        .toList());
    }
}
