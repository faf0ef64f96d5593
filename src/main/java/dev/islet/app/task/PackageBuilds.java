package dev.islet.app.task;

import dev.islet.document.JsonWriter;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellScript;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * What may run to build each package, judged one package at a time. Where {@link TaskPlanner} would have to know the target
 * and all its packages, this errs towards more. Not thread-safe.
 */
public final class PackageBuilds {
    private static final String BUILD = "build";
    private static final Pattern NO_BUILDER =
            Pattern.compile("(pre|post)?(dev|start|serve|preview|test|e2e|lint|format|storybook|deploy|docker)\\b.*");
    private static final Pattern RUNS_OTHERS = Pattern.compile("turbo|lerna|nx|-r|--recursive|-ws|(--)?workspaces");

    /**
     * @param commands empty if the package gives a job no cause to build
     * @param words of those commands and of the scripts that they may call
     * @param programs the commands from packages that those call
     * @param after the folders of the projects that a task runner's settings put before it
     * @param buildsAll whether a command may build any package of the workspace
     */
    public record Recipe(
            List<String> commands, Set<String> words, Set<String> programs, Set<String> after, boolean buildsAll) {}

    private final Workspace workspace;
    private final RequestedBuild subject;
    private final PackageRecipes recipes;
    private final TurboTasks turbo;
    private final Optional<NxTargets> nx;

    /** @param always whether to take no output as it is found */
    public PackageBuilds(Workspace workspace, boolean always) {
        this.workspace = workspace;
        this.subject = new RequestedBuild(workspace, workspace.rootProject(), Optional.empty(), List.of(), always, "");
        this.recipes = new PackageRecipes(subject);
        this.turbo = new TurboTasks(workspace);
        this.nx = NxTargets.of(workspace);
    }

    /** Whether compilers and bundlers pick a package up without being told. */
    public static boolean isAmbient(String name) {
        return RootToolSearch.AMBIENT.matcher(name).matches();
    }

    /** What runs at the root before any package is built. */
    public Recipe ofRootHooks() {
        Project root = workspace.rootProject();
        Draft draft = new Draft();
        draft.addHooks(root);
        draft.addScripts(root, BuildScripts.INSTALL_HOOKS);
        return draft.finish();
    }

    /** @param dir of a package or subproject, from the workspace root */
    public Recipe of(String dir) {
        Draft draft = new Draft();
        nx.ifPresent(targets -> draft.after.addAll(targets.namedBy(dir)));
        workspace.at(dir).ifPresent(draft::addPackage);
        return draft.finish();
    }

    private final class Draft {
        private final List<String> commands = new ArrayList<>();
        private final Set<String> words = new TreeSet<>();
        private final Set<String> programs = new TreeSet<>();
        private final Set<String> after = new TreeSet<>();
        private final Set<String> tasksSeen = new HashSet<>();
        private boolean buildsAll;

        Recipe finish() {
            return new Recipe(commands, words, programs, after, buildsAll);
        }

        void addHooks(Project project) {
            InstallHooks.generating(project.scripts()).forEach(hook -> commands.add(subject.run(hook)));
            PrismaClient.command(subject, project, project.dir()).ifPresent(command -> addLine(project, command));
        }

        void addPackage(Project project) {
            addHooks(project);
            Optional<BuildTask> script = recipes.script(project);
            script.or(() -> recipes.fallback(project)).ifPresent(task -> {
                addLine(workspace.at(task.workingDir()).orElse(project), task.command());
                buildsAll = task.dir().isEmpty()
                        && (!project.dir().isEmpty() || words.stream().anyMatch(RUNS_OTHERS.asMatchPredicate()));
            });
            nx.filter(targets -> targets.overrules(project)
                            || (targets.infersTargets()
                                    && script.isEmpty()
                                    && recipes.needOf(project) == BuildTask.Need.REQUIRED))
                    .ifPresent(targets -> commands.add(targets.command(List.of(project.dir()))));
            FirebasePredeploy.tasks(workspace, project, script.isPresent(), BuildTask.Need.WANTED)
                    .forEach(task -> addLine(workspace.rootProject(), task.command()));
            addEarlierTasks(project, BUILD);
            // Another package's settings, or its scripts, may ask for any script of this one.
            addScripts(
                    project,
                    project.scripts().keySet().stream()
                            .filter(NO_BUILDER.asMatchPredicate().negate())
                            .toList());
            if (project.manifest().has("nx")) {
                words.addAll(ShellScript.fragments(
                        JsonWriter.compact(project.manifest().path("nx"))));
            }
        }

        /** A task of the dependencies is followed here too, since they have the same settings and so do the same. */
        private void addEarlierTasks(Project project, String name) {
            if (!tasksSeen.add(project.dir() + "#" + name)) {
                return;
            }
            for (String written : turbo.dependsOn(new TurboTasks.Task(project, name))) {
                if (written.equals("^" + BUILD)) {
                    continue;
                }
                for (TurboTasks.Task task : turbo.resolve(project, written)) {
                    Project owner = task.project();
                    if (owner.scripts().containsKey(task.name())) {
                        commands.add(owner.label() + "#" + task.name());
                    }
                    if (owner.dir().isEmpty() || owner.dir().equals(project.dir())) {
                        addScripts(owner, List.of(task.name()));
                        addEarlierTasks(owner, task.name());
                    } else {
                        after.add(owner.dir());
                    }
                }
                if (written.startsWith("^")) {
                    addEarlierTasks(project, written.substring(1));
                }
            }
        }

        private void addLine(Project project, String line) {
            commands.add(line);
            addWalk(project, ScriptWalk.ofLine(project.scripts(), line));
        }

        void addScripts(Project project, Collection<String> names) {
            addWalk(project, ScriptWalk.of(project.scripts(), names));
            words.addAll(BuildScripts.reachableWords(project.scripts(), names));
        }

        private void addWalk(Project project, ScriptWalk walk) {
            words.addAll(walk.fragments());
            words.addAll(BuildScripts.reachableWords(project.scripts(), walk.fragments()));
            walk.calls().stream().filter(call -> !call.needsNoPackage()).forEach(call -> programs.add(call.program()));
        }
    }
}
