package dev.islet.action;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.FileListing;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.Sha256;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;

/**
 * Every file that an action can see, outside its install. Paths are from the mount point.
 *
 * @param files also stubs' links and empty folders
 * @param generated the files that earlier actions wrote, which are newer than the sources
 * @param removed what earlier actions removed, which may be files of the install
 * @param managerFiles the manifests, settings and lockfile, in which an install finds its registries
 * @param watched for each path whose use is reported, the file or folder that is reported for it
 * @param stubs those reported folders whose content is missing, so that a run which used one is void
 * @param unkeyed stubs' links whose names are left out of the key
 */
public record InputTree(
        List<ArtifactFile> files,
        Set<String> generated,
        Set<String> removed,
        Set<String> managerFiles,
        Map<String, String> watched,
        Set<String> stubs,
        Set<String> unkeyed) {
    public static InputTree of(List<ArtifactFile> files) {
        return new InputTree(files, Set.of(), Set.of(), Set.of(), Map.of(), Set.of(), Set.of());
    }

    /** With these files added, or in place of those at their paths. */
    public InputTree with(List<ArtifactFile> others, boolean areGenerated) {
        Map<String, ArtifactFile> all = new TreeMap<>();
        Stream.concat(files.stream(), others.stream()).forEach(file -> all.put(file.path(), file));
        Set<String> outputs = new HashSet<>(generated);
        others.stream().filter(any -> areGenerated).forEach(file -> outputs.add(file.path()));
        return new InputTree(List.copyOf(all.values()), outputs, removed, managerFiles, watched, stubs, unkeyed);
    }

    public List<ArtifactFile> filesOfManager() {
        return files.stream().filter(file -> managerFiles.contains(file.path())).toList();
    }

    String hash() {
        ArrayNode parts = Json.array(List.of(FileListing.hash(
                files.stream().filter(file -> !unkeyed.contains(file.path())).toList())));
        Stream.of(generated, removed, watched.values(), stubs)
                .forEach(paths -> parts.add(Json.array(new TreeSet<>(paths))));
        return Sha256.of(JsonWriter.compact(parts));
    }
}
