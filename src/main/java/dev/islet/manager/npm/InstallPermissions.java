package dev.islet.manager.npm;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.pack.Glob;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Tells npm 12, which runs no install script unasked, to run those that the source's manager runs. */
final class InstallPermissions {
    private InstallPermissions() {}

    static void write(PrunedWorkspace cut, DependencyGraph converted) {
        Predicate<String> runs = policyOf(cut.workspace());
        ObjectNode allowed = Json.object();
        converted.nodes().stream()
                .filter(node ->
                        node.origin() == PackageOrigin.REGISTRY && node.entry().has("hasInstallScript"))
                .forEach(node -> allowed.put(node.name(), runs.test(node.name())));
        Json.setOrRemove(cut.rootManifest(), "allowScripts", Json.sorted(allowed));
    }

    /** A package that the repository doesn't rule out runs its scripts, as it would under npm 10. */
    private static Predicate<String> policyOf(Workspace workspace) {
        JsonNode manifest = workspace.rootProject().manifest();
        ObjectNode pnpm =
                Json.shallowCopy(manifest.path("pnpm")).setAll(workspace.settingsYaml(Workspace.PNPM_WORKSPACE));
        Set<String> denied = new HashSet<>(Json.strings(pnpm.path("neverBuiltDependencies")));
        denied.addAll(Json.strings(pnpm.path("ignoredBuiltDependencies")));
        Set<String> allowed = new HashSet<>(Json.strings(manifest.path("trustedDependencies")));
        Json.strings(pnpm.path("onlyBuiltDependencies"))
                .forEach(selector -> allowed.add(PackageSelectors.subject(selector)));
        pnpm.path("allowBuilds")
                .forEachEntry((selector, allow) ->
                        (Json.isTrue(allow) ? allowed : denied).add(PackageSelectors.subject(selector)));
        manifest.path("dependenciesMeta").forEachEntry((selector, meta) -> {
            if (Json.text(meta.path("built")).equals("false")) {
                denied.add(PackageSelectors.subject(selector));
            }
        });
        boolean hasAllowList =
                pnpm.has("onlyBuiltDependencies") || pnpm.has("allowBuilds") || manifest.has("trustedDependencies");
        List<Glob> patterns = allowed.stream().map(Glob::compile).toList();
        return name -> !denied.contains(name)
                && (!hasAllowList || patterns.stream().anyMatch(pattern -> pattern.matches(name)));
    }
}
