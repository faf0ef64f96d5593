package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.document.Yaml;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One pnpm-lock.yaml.
 *
 * @param base the folder, from the workspace root, that its paths start from
 * @param preamble the documents before the main one, in which pnpm 11 and later lock pnpm itself
 */
record PnpmFile(LockfileErrors errors, String base, List<JsonNode> preamble, JsonNode main, boolean version6) {
    private static final List<String> DEPENDENCY_FIELDS =
            List.of("dependencies", "devDependencies", "optionalDependencies");
    static final List<String> IMPORTER_FIELDS =
            List.of("dependencies", "devDependencies", "optionalDependencies", "dependenciesMeta", "publishDirectory");

    static PnpmFile read(Workspace workspace, String file, String base) {
        LockfileErrors errors = new LockfileErrors(workspace, file);
        List<JsonNode> documents = errors.read((text, syntax) -> {
            List<JsonNode> all = Yaml.parseAll(text, syntax);
            syntax.requireObject(all.isEmpty() ? MissingNode.getInstance() : all.get(all.size() - 1));
            return all;
        });
        JsonNode main = documents.get(documents.size() - 1);
        String version = Json.text(main.path("lockfileVersion"));
        if (!version.matches("6(\\.[01])?|9(\\.0)?")) {
            throw errors.unsupportedVersion(version, "6.0 and 9.0 (pnpm 8 to 12)");
        }
        return new PnpmFile(errors, base, documents.subList(0, documents.size() - 1), main, version.startsWith("6"));
    }

    /** A missing node if the file doesn't know the folder. */
    JsonNode importer(String dir) {
        if (!main.has("importers")) {
            return dir.equals(base) ? Json.filter(main, IMPORTER_FIELDS::contains) : MissingNode.getInstance();
        }
        return main.path("importers").path(RepoPaths.relative(base, dir));
    }

    /** The instance's dependencies. Version 6 keeps them in the package's own entry. */
    JsonNode snapshot(String path) {
        return main.path(version6 ? "packages" : "snapshots").path(path);
    }

    JsonNode packageEntry(String path) {
        return main.path("packages")
                .path(version6 ? path : DependencyPath.parse(path).base());
    }

    /** Empty unless pnpm resolves by time. */
    String publishedAt(String path) {
        return Json.text(main.path("time").path(DependencyPath.parse(path).base()));
    }

    static ObjectNode besideDependencies(JsonNode importer) {
        return Json.filter(importer, field -> !DEPENDENCY_FIELDS.contains(field));
    }

    /** pnpm derives these from the whole monorepo, and an artifact gets its own. */
    static ObjectNode withoutInstallFlags(JsonNode snapshot) {
        return Json.filter(snapshot, field -> !field.equals("dev") && !field.equals("optional"));
    }

    boolean setting(String name) {
        return Json.isTrue(main.path("settings").path(name));
    }

    boolean installsPeers() {
        return !main.has("settings") || setting("autoInstallPeers");
    }
}
