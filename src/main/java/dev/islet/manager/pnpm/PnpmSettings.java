package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.document.YamlWriter;
import dev.islet.lockfile.LocalModules;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** pnpm's settings, which stand in pnpm-workspace.yaml, the root manifest or .npmrc, or in Rush's own files. */
final class PnpmSettings {
    private static final int FIRST_READING_YAML = 10;
    private static final int FIRST_READING_ONLY_YAML = 11;
    private static final List<String> DEFAULT_HOOKS = List.of(".pnpmfile.cjs", ".pnpmfile.mjs");
    private static final List<String> REWRITTEN = List.of(
            "packages",
            "catalog",
            "catalogs",
            "overrides",
            "patchedDependencies",
            "sharedWorkspaceLockfile",
            "lockfileDir",
            "gitBranchLockfile");
    private static final Map<String, String> LOCKED_DEFAULTS =
            Map.of("autoInstallPeers", "true", "excludeLinksFromLockfile", "false");
    private static final List<String> RUSH_SETTINGS = List.of(
            "OnlyBuiltDependencies",
            "NeverBuiltDependencies",
            "AllowBuilds",
            "IgnoredOptionalDependencies",
            "PatchedDependencies");

    private final Workspace workspace;
    private final int major;
    private final ObjectNode yaml;
    private final JsonNode inManifest;
    private final Npmrc npmrc;
    private final Map<String, String> subspaces = new HashMap<>();

    PnpmSettings(Workspace workspace) {
        this.workspace = workspace;
        this.major = VersionRanges.major(workspace.manager().version());
        this.npmrc = Npmrc.read(workspace);
        ObjectNode rush = rushConfig("pnpm-config.json");
        ObjectNode fromRush = Json.object();
        RUSH_SETTINGS.forEach(name -> Json.setOrRemove(
                fromRush, Character.toLowerCase(name.charAt(0)) + name.substring(1), rush.path("global" + name)));
        this.yaml = !isRush()
                ? workspace.settingsYaml(Workspace.PNPM_WORKSPACE)
                : major >= FIRST_READING_ONLY_YAML ? fromRush : Json.object();
        this.inManifest = !isRush()
                ? workspace.rootProject().manifest().path("pnpm")
                : major >= FIRST_READING_ONLY_YAML ? Json.object() : fromRush;
        if (Json.isTrue(rushConfig("subspaces.json").path("subspacesEnabled"))) {
            workspace
                    .settingsJson(Workspace.RUSH)
                    .path("projects")
                    .forEach(project -> subspaces.put(
                            RepoPaths.normalize(Json.text(project.path("projectFolder"))),
                            project.has("subspaceName") ? Json.text(project.path("subspaceName")) : "default"));
        }
    }

    private ObjectNode rushConfig(String name) {
        return isRush() ? workspace.settingsJson("common/config/rush/" + name) : Json.object();
    }

    boolean isRush() {
        return workspace.isRush();
    }

    /** Empty unless Rush splits its lockfile. */
    String subspaceOf(String dir) {
        return subspaces.getOrDefault(dir, "");
    }

    boolean sharesLockfile() {
        return !value("sharedWorkspaceLockfile").equals("false");
    }

    VersionCatalogs catalogs() {
        return new VersionCatalogs(
                isRush()
                        ? Json.object()
                                .set("catalogs", rushConfig("pnpm-config.json").path("globalCatalogs"))
                        : yaml);
    }

    /** Whether code rewrites manifests before pnpm reads them. */
    boolean hasHooks(PnpmFile file) {
        return isRush() || file.main().has("pnpmfileChecksum") || !hooks().isEmpty();
    }

    /** Whether a hook may add settings, such as catalogs, overrides and patches, that only the lockfile shows. */
    boolean comeFromHooks() {
        return hasConfigDependencies()
                || hooks().stream()
                        .anyMatch(hook -> workspace.settingsText(hook).contains("updateConfig"));
    }

    boolean hasConfigDependencies() {
        return !section("configDependencies").isEmpty();
    }

    boolean namesPatch(String selector) {
        return section("patchedDependencies").has(selector);
    }

    boolean extendsPackage(String name) {
        return section("packageExtensions").propertyNames().stream()
                .anyMatch(selector -> PackageSelectors.subject(selector).equals(name));
    }

    private List<String> hooks() {
        List<String> named =
                yaml.has("pnpmfile") ? Json.strings(yaml.path("pnpmfile")) : List.of(npmrc.value("pnpmfile"));
        return (named.equals(List.of("")) ? DEFAULT_HOOKS : named)
                .stream()
                        .map(RepoPaths::normalize)
                        .filter(path -> !isRush() && !LocalModules.isInstalled(path) && workspace.hasFile(path))
                        .toList();
    }

    private JsonNode section(String name) {
        return yaml.has(name) || major >= FIRST_READING_ONLY_YAML ? yaml.path(name) : inManifest.path(name);
    }

    private String value(String name) {
        return yaml.has(name) ? Json.text(yaml.path(name)) : npmrc.value(PnpmReferences.kebab(name));
    }

    /** Throws if overrides or patches were changed without an install. */
    void requireAgreement(PnpmFile file) {
        if (isRush() || hasHooks(file) || !sharesLockfile()) {
            return;
        }
        JsonNode locked = file.main().path("overrides");
        Json.stringMap(section("overrides")).forEach((selector, spec) -> {
            boolean indirect = spec.startsWith("$")
                    || VersionCatalogs.namedBy(spec).isPresent()
                    || LocalSpec.parse(spec).isPresent();
            if (!locked.has(selector) || (!indirect && !spec.equals(Json.text(locked.path(selector))))) {
                throw file.errors()
                        .outdated("The override of " + selector + " to " + spec + " isn't in "
                                + file.errors().file() + ".");
            }
        });
        for (String selector : section("patchedDependencies").propertyNames()) {
            if (!file.main().path("patchedDependencies").has(selector)) {
                throw file.errors()
                        .outdated("The patch for " + selector + " isn't in "
                                + file.errors().file() + ".");
            }
        }
    }

    /** The file of a patch that the lockfile records, from the workspace root. */
    String patchFile(String selector, JsonNode recorded, PnpmFile file) {
        String path = RepoPaths.normalize(Json.text(
                section("patchedDependencies").has(selector)
                        ? section("patchedDependencies").path(selector)
                        : recorded.path("path")));
        if (path.isEmpty()) {
            throw file.errors()
                    .outdated(file.errors().file() + " has a patch for " + selector
                            + " that the settings no longer name.");
        }
        if (!isRush()) {
            return path;
        }
        // Rush copies the patches beside its working lockfile from a folder of the repository, or of the subspace.
        String folder =
                subspaces.isEmpty() ? "common" : RepoPaths.parent(file.errors().file());
        return folder + "/pnpm-patches/" + RepoPaths.name(path);
    }

    /** Writes each setting where the source had it, which is where its pnpm reads it. */
    void write(PrunedWorkspace cut, JsonNode lockfile, ObjectNode patchFiles) {
        ObjectNode outYaml = Json.object();
        outYaml.set("packages", cut.members().isEmpty() ? Json.array(List.of(".")) : cut.globsOf(cut.members()));
        outYaml.setAll(Json.filter(yaml, name -> !REWRITTEN.contains(name)));
        ObjectNode outManifest = Json.filter(inManifest, name -> !REWRITTEN.contains(name));
        PnpmReferences.carry(cut, Workspace.PNPM_WORKSPACE, outYaml);
        PnpmReferences.carry(cut, Workspace.MANIFEST, outManifest);
        if (lockfile.path("patchedDependencies").size() > patchFiles.size()) {
            // A hook adds all of its patches, whichever packages ship.
            outYaml.put("allowUnusedPatches", true);
        }
        catalogs().writeUsed(cut, outYaml);
        Json.setOrRemove(isInYaml("overrides") ? outYaml : outManifest, "overrides", lockfile.path("overrides"));
        Json.setOrRemove(isInYaml("patchedDependencies") ? outYaml : outManifest, "patchedDependencies", patchFiles);
        Json.setOrRemove(cut.rootManifest(), "pnpm", outManifest);

        // Rush, or someone's own configuration, may have locked with a setting that no committed file has.
        Npmrc outNpmrc = npmrc;
        for (Map.Entry<String, String> locked :
                Json.stringMap(lockfile.path("settings")).entrySet()) {
            String name = locked.getKey();
            if (value(name).isEmpty() && !locked.getValue().equals(LOCKED_DEFAULTS.get(name))) {
                outNpmrc = major < FIRST_READING_ONLY_YAML
                        ? outNpmrc.with(PnpmReferences.kebab(name), locked.getValue())
                        : outNpmrc;
                if (major == 0 || major >= FIRST_READING_YAML) {
                    outYaml.set(name, lockfile.path("settings").path(name));
                }
            }
        }
        NpmrcWriter.write(cut, outNpmrc);
        if (outYaml.size() > 1 || !cut.members().isEmpty()) {
            cut.writeSettings(Workspace.PNPM_WORKSPACE, YamlWriter.write(outYaml));
        }
        hooks().forEach(hook -> LocalModules.shipInPlace(cut, hook, "pnpm"));
    }

    private boolean isInYaml(String name) {
        boolean inManifestAlready =
                inManifest.has(name) || workspace.rootProject().manifest().has("resolutions") || isRush();
        return yaml.has(name) || major >= FIRST_READING_ONLY_YAML || !inManifestAlready;
    }
}
