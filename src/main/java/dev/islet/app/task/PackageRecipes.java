package dev.islet.app.task;

import dev.islet.app.start.EntryPoints;
import dev.islet.app.start.StartScript;
import dev.islet.app.start.TargetDockerfile;
import dev.islet.app.task.BuildTask.Kind;
import dev.islet.app.task.BuildTask.Need;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the command that builds one package. */
final class PackageRecipes {
    private static final Pattern PLAIN_TSC =
            Pattern.compile("tsc (-b|--build)( (-v|--verbose|\\.|(\\./)?tsconfig\\.json))*");

    private static final Pattern DELEGATES = Pattern.compile("turbo|lerna|-r|--recursive|-ws|(--)?workspaces");
    private static final Pattern SAYS_BUILD = Pattern.compile("(^|[:-])(build|bundle|compile)($|[:-])");
    private static final Pattern SAYS_OTHERWISE =
            Pattern.compile("watch|dev|test|check|clean|docker|image|storybook|docs|types|analy");

    private final RequestedBuild subject;
    private final Workspace workspace;
    private final Packer packer;
    private final Map<String, Boolean> prebuilt = new HashMap<>();
    private @Nullable Map<String, List<String>> referenced;
    private @Nullable OutputAges ages;

    PackageRecipes(RequestedBuild subject) {
        this.subject = subject;
        this.workspace = subject.workspace();
        this.packer = new Packer(workspace.documents(), workspace.root(), Set.of());
    }

    /** From the repository's root. */
    List<String> entriesOf(Project project) {
        return Stream.concat(
                        project.entryPoints().stream(),
                        StartScript.of(project.scripts()).flatMap(StartScript::file).stream())
                .map(entry -> RepoPaths.resolve(workspace.pathOf(project.dir()), entry))
                .toList();
    }

    /** Whether a working tree holds its output already, which git ignores and which is newer than all that its build reads. */
    boolean isPrebuilt(Project project) {
        return prebuilt.computeIfAbsent(
                project.dir(),
                dir -> !subject.always()
                        && hasEntries(project)
                        && entriesOf(project).stream().anyMatch(this::isIgnored)
                        && ages().isUpToDate(project));
    }

    private OutputAges ages() {
        if (ages == null) {
            ages = new OutputAges(workspace, this);
        }
        return ages;
    }

    boolean hasEntries(Project project) {
        return entriesOf(project).stream().allMatch(entry -> EntryPoints.exists(workspace.tree(), entry));
    }

    private boolean isIgnored(String path) {
        return RepoPaths.upwardsFrom(path).stream()
                .filter(above -> !above.isEmpty() && !RepoPaths.leavesRoot(above))
                .flatMap(above -> workspace.tree().find(above).stream())
                .anyMatch(packer::isUntracked);
    }

    /** Whether it names an entry point that a fresh checkout lacks. */
    boolean lacksEntry(Project project) {
        return !hasEntries(project) || entriesOf(project).stream().anyMatch(this::isIgnored);
    }

    Need needOf(Project project) {
        return Need.requiredIf(
                subject.always() || lacksEntry(project) || entriesOf(project).isEmpty());
    }

    /** Its own script, or else what builds it in its place. */
    Optional<BuildTask> build(Project project) {
        return script(project).or(() -> fallback(project));
    }

    /** Its own script, or those that the target's Dockerfile runs. Publishing hooks do much else, so they count only where something is plainly missing. */
    Optional<BuildTask> script(Project project) {
        Optional<String> declared = Optional.of(project)
                .filter(subject.target()::equals)
                .flatMap(target -> TargetDockerfile.of(workspace, target))
                .flatMap(dockerfile -> dockerfile.buildLine(subject::run));
        if (declared.isPresent()) {
            return Optional.of(BuildTask.in(project, declared.get(), Kind.BUILD, needOf(project)));
        }
        boolean missing = lacksEntry(project);
        return BuildScripts.BUILDERS.stream()
                .filter(name -> project.scripts().containsKey(name) && (missing || !name.startsWith("pre")))
                .findFirst()
                .map(name -> BuildTask.in(project, subject.run(name), Kind.BUILD, needOf(project)));
    }

    /** For a package without a usual script: its project under the root's {@code tsc -b}, a script of another name, or else the root's script. */
    private Optional<BuildTask> fallback(Project project) {
        if (needOf(project) != Need.REQUIRED) {
            return Optional.empty();
        }
        String dir = workspace.pathOf(project.dir());
        Map<String, String> scripts = workspace.rootProject().scripts();
        String build = scripts.get("build");
        if (build == null
                || (isPlainTsc(ShellScript.parse(build))
                        && !scripts.containsKey("prebuild")
                        && !scripts.containsKey("postbuild"))) {
            // One project at a time, so that each is cached on its own.
            String projects = referenced().getOrDefault(dir, List.of()).stream()
                    .map(config -> ShellScript.quote("./" + RepoPaths.below(workspace.root(), config)))
                    .collect(Collectors.joining(" "));
            if (!projects.isEmpty()) {
                String command = subject.execPrefix() + "tsc -b " + projects;
                return Optional.of(
                        new BuildTask(project.label(), project.dir(), "", command, Kind.BUILD, Need.REQUIRED));
            }
        }
        boolean onlyDelegates =
                build == null || ShellScript.fragments(build).stream().anyMatch(DELEGATES.asMatchPredicate());
        Optional<String> own = evidentScript(project).filter(any -> onlyDelegates && lacksEntry(project));
        if (own.isPresent()) {
            return Optional.of(BuildTask.in(project, subject.run(own.get()), Kind.BUILD, Need.REQUIRED));
        }
        Optional<String> byRoot = rootScriptFor(project).filter(any -> onlyDelegates && lacksEntry(project));
        if (byRoot.isPresent()) {
            return Optional.of(new BuildTask(
                    project.label(),
                    project.dir(),
                    "",
                    subject.run(byRoot.get()),
                    BuildTask.Kind.BUILD,
                    Need.REQUIRED));
        }
        // A task runner calls each package's own script, which this one lacks.
        boolean passesItOver = build != null
                && ScriptWalk.of(scripts, List.of("prebuild", "build", "postbuild")).calls().stream()
                        .allMatch(call -> DELEGATES.matcher(call.program()).matches())
                && onlyDelegates
                && BuildScripts.reachableWords(scripts, List.of("build")).stream()
                        .noneMatch(project.scripts()::containsKey);
        boolean builds = build != null
                && !passesItOver
                && (lacksEntry(project)
                        || (BuildScripts.reachableWords(scripts).contains("tsc")
                                && workspace.tree().isFile(RepoPaths.child(dir, "tsconfig.json"))));
        return builds
                ? Optional.of(BuildTask.atRoot("the workspace", subject.run("build"), Need.REQUIRED))
                : Optional.empty();
    }

    /** The root's script that says it builds this package, such as {@code build:api}. */
    private Optional<String> rootScriptFor(Project project) {
        Set<String> names =
                Stream.of(project.dir(), project.name()).map(RepoPaths::name).collect(Collectors.toSet());
        return workspace.rootProject().scripts().keySet().stream()
                .filter(script ->
                        names.contains(script.replaceFirst("^build[:-]|[:-]build$", "")) && script.contains("build"))
                .findFirst();
    }

    private static boolean isPlainTsc(ShellScript script) {
        return script.commands().size() == 1
                && PLAIN_TSC
                        .matcher(String.join(" ", script.commands().get(0).texts()))
                        .matches();
    }

    /** The one script whose name says that it builds, such as {@code build:prod} or {@code bundle}. */
    private static Optional<String> evidentScript(Project project) {
        List<String> names = project.scripts().keySet().stream()
                .filter(name -> SAYS_BUILD.matcher(name).find()
                        && !SAYS_OTHERWISE.matcher(name).find())
                .toList();
        return names.stream()
                .filter(name -> names.size() == 1 || name.matches("build:prod(uction)?"))
                .findFirst();
    }

    /** The config files that the root's tsconfig reaches, by their folders. */
    private Map<String, List<String>> referenced() {
        if (referenced == null) {
            referenced = TsConfigs.referencedFrom(workspace.documents(), workspace.root()).stream()
                    .collect(Collectors.groupingBy(RepoPaths::parent));
        }
        return referenced;
    }
}
