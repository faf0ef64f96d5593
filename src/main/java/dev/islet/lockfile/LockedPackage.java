package dev.islet.lockfile;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.Project;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One locked instance of a package. Nodes are equal when their keys are.
 *
 * @param key the format's own name for it, unique in its lockfile
 * @param location a path from the workspace root if the origin is local, else a URL or empty
 * @param patch names the patch applied to it; empty if there is none
 * @param entry the format's record, kept whole so that unknown fields pass through
 * @param project set where the package's folder ships with a rewritten manifest
 */
public record LockedPackage(
        String key,
        String name,
        String version,
        PackageOrigin origin,
        String location,
        String integrity,
        String patch,
        JsonNode entry,
        @Nullable Project project) {
    public static LockedPackage of(Project project, JsonNode entry) {
        return new LockedPackage(
                "workspace:" + project.dir(),
                project.name(),
                project.version(),
                PackageOrigin.WORKSPACE,
                project.dir(),
                "",
                "",
                entry,
                project);
    }

    public static LockedPackage link(String name, String dir) {
        return new LockedPackage("link:" + dir, name, "", PackageOrigin.LINK, dir, "", "", Json.object(), null);
    }

    public boolean isWorkspace() {
        return origin == PackageOrigin.WORKSPACE;
    }

    public Project requireProject() {
        return requireNonNull(project);
    }

    /** For formats that repeat a manifest's fields, the range that the entry has for a dependency; empty if none. */
    public String recordedRange(Dependency wanted) {
        return Json.text(entry.path(wanted.kind().field()).path(wanted.name()));
    }

    /** Equal for the same code, wherever it is installed. */
    public String identity() {
        return origin.isLocal()
                ? location
                : name + "@" + version + " " + integrity + " " + patch
                        + (origin == PackageOrigin.REGISTRY ? "" : " " + location);
    }

    public String label() {
        return project != null ? project.label() : version.isEmpty() ? name : name + "@" + version;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LockedPackage node && key.equals(node.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return key;
    }
}
