package dev.islet.workspace;

import dev.islet.document.Json;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** Finds a workspace's Nx projects and the projects of its nest-cli.json. */
public final class Subprojects {
    public static final String NX_WORKSPACE = "nx.json";
    public static final String NX_PROJECT = "project.json";

    private static final Set<String> HOLDS_NO_PROJECT = Set.of("node_modules", "dist", "tmp", "coverage");
    private static final Set<String> SOURCES = Set.of("src", "app", "public");

    private Subprojects() {}

    /** Those that aren't packages of the workspace anyway, by folder. */
    public static List<Subproject> of(Workspace workspace) {
        Map<String, Subproject> byDir = new TreeMap<>();
        workspace.settingsJson("nest-cli.json").path("projects").forEachEntry((name, project) -> {
            String dir = RepoPaths.normalize(Json.text(project.path("root")));
            if (!RepoPaths.leavesRoot(dir)
                    && workspace.tree().find(workspace.pathOf(dir)).isPresent()) {
                byDir.put(dir, new Subproject(name, dir, Subproject.Tool.NEST));
            }
        });
        if (workspace.hasFile(NX_WORKSPACE)) {
            addNxProjects(workspace, "", byDir);
        }
        return byDir.values().stream()
                .filter(project -> workspace.at(project.dir()).isEmpty())
                .toList();
    }

    private static void addNxProjects(Workspace workspace, String dir, Map<String, Subproject> byDir) {
        boolean isProject = workspace.hasFile(RepoPaths.child(dir, NX_PROJECT));
        // A generator's template has placeholders in its path.
        if (isProject && !dir.contains("__")) {
            byDir.put(dir, new Subproject(nxName(workspace, dir), dir, Subproject.Tool.NX));
        }
        for (Entry entry : workspace.tree().list(workspace.pathOf(dir))) {
            String name = entry.name();
            if (entry.kind() == Entry.Kind.DIRECTORY
                    && !name.startsWith(".")
                    && !HOLDS_NO_PROJECT.contains(name)
                    && !(isProject && SOURCES.contains(name))
                    && RepoPaths.upwardsFrom(entry.path()).size()
                            < workspace.documents().limits().nesting()
                    && !workspace.tree().isFile(RepoPaths.child(entry.path(), NX_WORKSPACE))) {
                addNxProjects(workspace, RepoPaths.child(dir, name), byDir);
            }
        }
    }

    /** What Nx knows of the project in a folder: its project.json, over the {@code nx} field of its package.json. */
    public static ObjectNode nxSettings(Workspace workspace, String dir) {
        ObjectNode settings = Json.shallowCopy(
                workspace.at(dir).map(project -> project.manifest().path("nx")).orElseGet(Json::object));
        return settings.setAll(workspace.settingsJson(RepoPaths.child(dir, NX_PROJECT)));
    }

    public static String nxName(Workspace workspace, String dir) {
        String own = Json.text(nxSettings(workspace, dir).path("name"));
        return !own.isEmpty()
                ? own
                : workspace
                        .read(dir)
                        .map(Project::name)
                        .filter(name -> !name.isEmpty())
                        .orElse(RepoPaths.name(dir));
    }
}
