package dev.islet.workspace;

import dev.islet.document.Json;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/**
 * How a package manager finds and links a workspace's packages.
 *
 * @param globs the folders that a manifest, or the workspace's settings, declare as packages
 * @param nests whether a package may declare packages of its own
 * @param linksPlainRanges whether a range without a protocol links the package that fits it
 * @param forms the forms of a manifest that it honours besides the plain one
 */
public record WorkspaceRules(
        BiFunction<Workspace, JsonNode, List<String>> globs,
        boolean nests,
        Predicate<Workspace> linksPlainRanges,
        Set<ManifestForm> forms) {
    /** The rules of the managers that read the {@code workspaces} field. */
    public static WorkspaceRules fromManifest(boolean nests, ManifestForm... forms) {
        return new WorkspaceRules(
                (workspace, manifest) -> {
                    JsonNode declared = manifest.path("workspaces");
                    return Json.strings(declared.isObject() ? declared.path("packages") : declared);
                },
                nests,
                workspace -> true,
                Set.of(forms));
    }
}
