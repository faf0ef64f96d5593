package dev.islet.isolate.manifest;

import dev.islet.app.task.InstallHooks;
import dev.islet.document.Json;
import dev.islet.isolate.Contents;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Decides which scripts stay in the manifests of a cut. */
final class KeptScripts {
    private static final List<String> INSTALL_HOOKS = List.of("preinstall", "install", "postinstall");
    private static final List<String> PREPARE_HOOKS = List.of("prepublish", "preprepare", "prepare", "postprepare");
    private static final List<String> START = List.of("prestart", "start", "poststart");
    private static final Set<String> GIT_HOOK_TOOLS = Set.of("husky", "lefthook", "simple-git-hooks", "git");

    private final PrunedWorkspace cut;
    private final ResolvedRequest resolution;
    private final ManifestRules rules;
    private final Set<String> files = new TreeSet<>();
    private final Set<String> missingPrograms = new TreeSet<>();
    private final List<Contents.Change> changes = new ArrayList<>();

    KeptScripts(PrunedWorkspace cut, ResolvedRequest resolution, ManifestRules rules) {
        this.rules = rules;
        this.cut = cut;
        this.resolution = resolution;
    }

    void trim() {
        Map<String, LockedPackage> byDir = new TreeMap<>();
        cut.graph().nodes().stream()
                .filter(node -> node.project() != null)
                .forEach(node ->
                        byDir.merge(node.location(), node, (first, other) -> first.isWorkspace() ? first : other));
        byDir.values().forEach(this::trim);
    }

    /** The files, from the workspace root, that install hooks and {@code start} run. */
    Set<String> files() {
        return files;
    }

    /** The commands that {@code start} calls and no shipped package has. */
    Set<String> missingPrograms() {
        return missingPrograms;
    }

    List<Contents.Change> changes() {
        return changes;
    }

    private void trim(LockedPackage node) {
        Project project = node.requireProject();
        boolean isTarget = project.dir().equals(resolution.target().dir());
        Map<String, String> all = new LinkedHashMap<>(
                isTarget
                        ? rules.scriptsOfTarget(cut, resolution.request())
                        : rules.scriptsOf(project, resolution.request()));
        edits().start()
                .filter(any -> isTarget)
                .ifPresent(command -> changes.add(new Contents.Change(
                        Contents.Action.REWRITTEN,
                        "script start of " + resolution.request().application().label(),
                        "It starts the built program: " + command)));
        Set<String> kept = new LinkedHashSet<>(all.keySet());
        List<String> picked =
                isTarget ? resolution.options().list(Option.PICK_FROM_SCRIPTS).orElse(null) : null;
        List<String> omitted =
                isTarget ? resolution.options().list(Option.OMIT_FROM_SCRIPTS).orElse(null) : null;
        List<String> hooks = Stream.concat(INSTALL_HOOKS.stream(), PREPARE_HOOKS.stream())
                .filter(all::containsKey)
                .toList();
        for (String hook : picked != null ? List.<String>of() : hooks) {
            boolean prepares = !rules.keepsDevelopmentScripts() && PREPARE_HOOKS.contains(hook) && omitted == null;
            if (prepares
                    || (edits().hooksRan() && InstallHooks.preparesDevelopment(all, hook))
                    || !canRun(node, hook, ScriptWalk.of(all, List.of(hook)))) {
                kept.remove(hook);
            }
        }
        List<String> atRunTime = Stream.concat(
                        hooks.stream(),
                        isTarget ? Stream.concat(START.stream(), edits().keptScripts().stream()) : Stream.of())
                .filter(kept::contains)
                .toList();
        if (picked != null) {
            kept.retainAll(picked);
        } else if (omitted == null && isTarget && !rules.keepsDevelopmentScripts()) {
            kept.retainAll(ScriptWalk.of(all, atRunTime).scripts());
        }
        if (isTarget) {
            kept.addAll(ScriptWalk.of(all, edits().keptScripts()).scripts());
        }
        kept.removeAll(omitted == null ? List.of() : omitted);
        if (isTarget && resolution.options().text(Option.START_COMMAND).isPresent()) {
            kept.addAll(ScriptWalk.of(all, List.of("start")).scripts());
        }
        ScriptWalk running =
                ScriptWalk.of(all, atRunTime.stream().filter(kept::contains).toList());
        running.fragments().stream()
                .map(word -> RepoPaths.resolve(project.dir(), word))
                .filter(path ->
                        !path.equals(project.dir()) && !RepoPaths.leavesRoot(path) && rules.shipsNamed(project, path))
                .forEach(files::add);
        running.scripts()
                .forEach(name -> all.computeIfPresent(
                        name, (same, text) -> rules.relocated(text, node, cut, resolution.request())));
        if (isTarget) {
            DroppedTools tools = new DroppedTools(resolution, node);
            Map<String, String> staying = new HashMap<>(all);
            staying.keySet().retainAll(kept);
            ScriptWalk start = ScriptWalk.of(staying, START);
            start.missingScripts().forEach(name -> missingPrograms.add("the script " + name));
            start.calls().stream()
                    .filter(call -> !call.needsNoPackage() && !tools.mayShip(call.program()))
                    .forEach(call -> missingPrograms.add(call.program()));
        }
        all.keySet().stream()
                .filter(name -> !kept.contains(name))
                .forEach(name -> changes.add(new Contents.Change(
                        Contents.Action.LEFT_OUT,
                        "script " + name + " of " + project.label(),
                        "Not needed to install or start.")));
        all.keySet().retainAll(kept);
        if (node.equals(cut.graph().root()) && edits().restores()) {
            all.merge("postinstall", ManifestEdits.RESTORE_HOOK, (own, hook) -> hook + " && " + own);
        }
        Json.setOrRemove(cut.manifest(node), "scripts", Json.object(all));
    }

    private ManifestEdits edits() {
        return resolution.request().edits();
    }

    private boolean canRun(LockedPackage node, String hook, ScriptWalk commands) {
        // An artifact is no git checkout, and one for npm must not insist on another manager.
        if (commands.calls().stream().anyMatch(call -> GIT_HOOK_TOOLS.contains(call.program()))
                && commands.calls().stream()
                        .allMatch(call -> GIT_HOOK_TOOLS.contains(call.program()) || call.needsNoPackage())
                && commands.fragments().stream().noneMatch(word -> word.endsWith("js"))) {
            return false;
        }
        if (resolution.convertsToNpm() && commands.fragments().contains("only-allow")) {
            return false;
        }
        DroppedTools dropped = new DroppedTools(resolution, node);
        Optional<String> missing = commands.calls().stream()
                .filter(call -> !call.needsNoPackage())
                .map(ProgramCall::program)
                .filter(dropped::provides)
                .findFirst();
        // What it made in the build ships.
        missing.filter(program -> !edits().hooksRan())
                .ifPresent(program -> cut.warn(Problem.of(
                                CoreCode.HOOK_DROPPED,
                                "The " + hook + " script of " + node.label() + " was left out: it calls " + program
                                        + ", which isn't installed without devDependencies.")
                        .withHint(
                                "If the artifact needs it, move the tool to dependencies, or do that work in the build.")
                        .inFile(cut.workspace().pathOf(RepoPaths.child(node.location(), Workspace.MANIFEST)))));
        return missing.isEmpty();
    }
}
