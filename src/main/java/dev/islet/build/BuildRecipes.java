package dev.islet.build;

import dev.islet.app.start.EntryPoints;
import dev.islet.app.start.ShellScript;
import dev.islet.app.start.StartScript;
import dev.islet.app.task.BuildScripts;
import dev.islet.isolate.BuildMode;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides whether a package needs a build, and with what. It reads manifests and tsconfig files and starts nothing. */
final class BuildRecipes {
    private static final Pattern PLAIN_TSC =
            Pattern.compile("\\s*tsc (-b|--build)( (-v|--verbose|\\.|(\\./)?tsconfig\\.json))*\\s*");

    private final Workspace workspace;
    private final ManagerFacts manager;
    private final boolean always;
    private @Nullable Set<String> referenced;

    /**
     * @param dir where the command runs, from the workspace root
     * @param buildsAll whether it is the root's, which builds every package at once
     */
    record Recipe(String dir, String command, boolean buildsAll) {}

    BuildRecipes(Workspace workspace, BuildMode mode) {
        this.workspace = workspace;
        this.manager = PackageManagers.of(workspace).facts();
        this.always = mode == BuildMode.ALWAYS;
    }

    /** @param tree where to look for its entry points */
    Optional<Recipe> of(Project project, SourceTree tree) {
        List<String> entries = new ArrayList<>(project.entryPoints());
        StartScript.of(project.scripts()).flatMap(StartScript::file).ifPresent(entries::add);
        String dir = workspace.pathOf(project.dir());
        boolean missing = !entries.stream().allMatch(entry -> EntryPoints.exists(tree, RepoPaths.resolve(dir, entry)));
        if (!always && !missing && !entries.isEmpty()) {
            return Optional.empty();
        }
        // Publishing hooks do much else, so they count only where something is plainly missing.
        return BuildScripts.BUILDERS.stream()
                .filter(name -> project.scripts().containsKey(name) && (missing || !name.startsWith("pre")))
                .findFirst()
                .map(name -> new Recipe(project.dir(), manager.runScript(name), false))
                .or(() -> fromRoot(dir, missing));
    }

    private Optional<Recipe> fromRoot(String dir, boolean missing) {
        Map<String, String> scripts = workspace.rootProject().scripts();
        String build = scripts.get("build");
        if (build == null
                || (PLAIN_TSC.matcher(build).matches()
                        && !scripts.containsKey("prebuild")
                        && !scripts.containsKey("postbuild"))) {
            // One project at a time, so that each is cached on its own.
            String projects = referenced().stream()
                    .filter(config -> RepoPaths.parent(config).equals(dir))
                    .map(config -> ShellScript.quote("./" + RepoPaths.below(workspace.root(), config)))
                    .collect(Collectors.joining(" "));
            if (!projects.isEmpty()) {
                return Optional.of(new Recipe("", manager.runProgram("tsc -b " + projects), false));
            }
        }
        boolean builds = build != null
                && (missing
                        || (BuildScripts.reachableWords(scripts).contains("tsc")
                                && workspace.tree().isFile(RepoPaths.child(dir, "tsconfig.json"))));
        return builds ? Optional.of(new Recipe("", manager.runScript("build"), true)) : Optional.empty();
    }

    private Set<String> referenced() {
        if (referenced == null) {
            referenced = TsConfigs.referencedFrom(workspace.documents(), workspace.root());
        }
        return referenced;
    }
}
