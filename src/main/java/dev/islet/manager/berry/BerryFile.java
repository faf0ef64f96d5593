package dev.islet.manager.berry;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Yaml;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.VersionRanges;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A parsed lockfile with its indexes. Descriptors are spelled as in the file's headers. */
final class BerryFile {
    private final JsonNode metadata;
    private final Map<String, JsonNode> entries = new HashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, String> builtInPatches = new HashMap<>();
    private final Map<String, JsonNode> workspaces = new HashMap<>();

    BerryFile(String text, Syntax syntax) {
        ObjectNode document = syntax.requireObject(Yaml.parse(text, syntax));
        this.metadata = document.path("__metadata");
        Json.filter(document, header -> !header.equals("__metadata")).forEachEntry((header, entry) -> {
            BerryDescriptor resolution = resolutionOf(entry);
            if (resolution.range().isEmpty()) {
                throw syntax.error("the entry " + header + " has no resolution");
            }
            if (resolution.protocol().equals(BerryDescriptor.WORKSPACE)) {
                entries.put(resolution.toString(), entry);
                workspaces.put(RepoPaths.normalize(resolution.source()), entry);
            }
            for (String spelling : header.split(", ?")) {
                BerryDescriptor descriptor = BerryDescriptor.parse(spelling);
                entries.put(spelling, entry);
                spellings.put(descriptor.canonical(), spelling);
                if (descriptor.isBuiltInPatch()) {
                    builtInPatches.put(descriptor.patched().canonical(), spelling);
                }
            }
        });
    }

    static BerryDescriptor resolutionOf(JsonNode entry) {
        return BerryDescriptor.parse(Json.text(entry.path("resolution")));
    }

    int version() {
        return VersionRanges.major(Json.text(metadata.path("version")));
    }

    JsonNode metadata() {
        return metadata;
    }

    Optional<String> spellingOf(BerryDescriptor descriptor) {
        String exact = descriptor.toString();
        return entries.containsKey(exact)
                ? Optional.of(exact)
                : Optional.ofNullable(spellings.get(descriptor.canonical()));
    }

    JsonNode entry(String spelling) {
        return requireNonNull(entries.get(spelling));
    }

    /** Yarn patches fsevents, resolve and typescript on its own, in a second entry beside the package's. */
    Optional<String> builtInPatchOf(String spelling) {
        return Optional.ofNullable(
                builtInPatches.get(BerryDescriptor.parse(spelling).canonical()));
    }

    Optional<JsonNode> workspace(String dir) {
        return Optional.ofNullable(workspaces.get(dir));
    }

    Collection<JsonNode> entries() {
        return entries.values();
    }
}
