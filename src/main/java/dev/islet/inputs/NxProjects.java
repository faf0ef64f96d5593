package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.pack.Glob;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An Nx workspace's projects, by their folders from its root. */
final class NxProjects {
    private final Map<String, JsonNode> settingsByDir = new TreeMap<>();
    private final Map<String, String> dirsByName = new HashMap<>();

    NxProjects(Workspace workspace) {
        Stream.concat(
                        workspace.projects().stream().map(Project::dir),
                        workspace.subprojects().stream().map(Subproject::dir))
                .forEach(dir -> {
                    settingsByDir.put(dir, Subprojects.nxSettings(workspace, dir));
                    if (!dir.isEmpty()) {
                        dirsByName.put(Subprojects.nxName(workspace, dir), dir);
                    }
                });
    }

    JsonNode settingsOf(String dir) {
        return settingsByDir.getOrDefault(dir, Json.object());
    }

    Optional<String> named(String name) {
        return Optional.ofNullable(dirsByName.get(name));
    }

    /** Takes names, folders, {@code tag:} names and globs of each. One that starts with {@code !} excludes. */
    Set<String> matching(List<String> patterns) {
        Set<String> dirs = new TreeSet<>();
        for (String pattern : patterns) {
            if (pattern.startsWith("!")) {
                dirs.removeAll(matching(pattern.substring(1)));
            } else {
                dirs.addAll(matching(pattern));
            }
        }
        return dirs;
    }

    private Set<String> matching(String pattern) {
        if (dirsByName.containsKey(pattern)) {
            return Set.of(dirsByName.get(pattern));
        }
        Glob glob = Glob.compile(pattern.equals("*") ? "**" : pattern.replaceFirst("^(tag|name|directory):", ""));
        return dirsByName.entrySet().stream()
                .filter(project -> pattern.startsWith("tag:")
                        ? Json.strings(settingsOf(project.getValue()).path("tags")).stream()
                                .anyMatch(glob::matches)
                        : glob.matches(project.getKey()) || glob.matches(project.getValue()))
                .map(Map.Entry::getValue)
                .collect(Collectors.toSet());
    }
}
