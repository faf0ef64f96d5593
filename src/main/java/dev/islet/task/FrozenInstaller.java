package dev.islet.task;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.action.InstallFailure;
import dev.islet.action.ProcessOutcome;
import dev.islet.manager.Machine;
import dev.islet.manager.PackageManager;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.RegistryCode;
import dev.islet.script.ShellScript;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The frozen install as an action, and the words for its failure. */
public final class FrozenInstaller {
    private static final Pattern NOT_IN_REGISTRY = Pattern.compile(
            "ERR_PNPM_(FETCH_404|NO_MATCHING_VERSION)|npm (error|ERR!) (404|notarget)|404 \\(?Not Found|GET \\S+ - 404");
    private static final Pattern SCRIPT_FAILED = Pattern.compile(
            "ELIFECYCLE|ERR_PNPM_IGNORED_BUILDS|YN0009|(?i:command failed)|(pre|post)?install script from|(pre|post)?install: Failed");
    private static final Pattern REFUSED = Pattern.compile("\\b(E|_)?40[13]\\b|FETCH_40[13]");

    /** An install that has succeeded, here or before. Actions that name it get it made again if need be.
     *
     * @param sources with what its scripts wrote among them
     */
    public record Installed(Action action, ActionResult result, ActionSources sources, List<Problem> warnings) {
        /** An action in this install. What the install lacks is in its key. */
        public Action actionOf(Action.Kind kind, InputTree inputs, Command command) {
            return new Action(kind, inputs, Optional.of(command), Optional.of(action), List.of(result.report()));
        }

        /** For an action that needs every file. */
        public InputTree everything() {
            return StubbedView.ofEverything(sources).inputs(any -> true);
        }
    }

    /** What is done in an install. */
    public interface Work<T> {
        T in(Installed install) throws IOException;
    }

    private FrozenInstaller() {}

    /** Installs an artifact, around which there is nothing. */
    public static <T> T with(InstallInputs installation, ActionRunner actions, Work<T> work) throws IOException {
        return with(installation, ActionSources.of(installation, new MemoryTree()), actions, work);
    }

    static <T> T with(InstallInputs installation, ActionSources sources, ActionRunner actions, Work<T> work)
            throws IOException {
        PackageManager manager = installation.pins().packageManager();
        String script = manager.installCommand(
                installation.hasLockfile(), installation.purpose() == InstallInputs.Purpose.SHIP);
        try {
            return work.in(install(installation, sources, forItsMachine(script, installation), List.of(), actions));
        } catch (InstallFailure failure) {
            ProcessOutcome outcome = failure.outcome();
            // A script may try out the binary that was installed, which fails if that is another machine's.
            boolean maySkipScripts = installation.purpose() != InstallInputs.Purpose.SHIP
                    || installation.foreign().isPresent();
            if (!maySkipScripts || outcome.firstLine(SCRIPT_FAILED).isEmpty()) {
                throw errorOf(manager, outcome);
            }
            actions.progress().log("An install script failed. Installing again without those of the dependencies.");
            String without = forItsMachine(script + " " + manager.facts().withoutScripts(), installation)
                    + ownHooks(installation);
            try {
                return work.in(install(installation, sources, without, List.of(skippedScripts(outcome)), actions));
            } catch (InstallFailure again) {
                throw errorOf(manager, outcome);
            }
        } finally {
            actions.executor().leave();
        }
    }

    private static Installed install(
            InstallInputs installation, ActionSources sources, String script, List<Problem> given, ActionRunner actions)
            throws IOException {
        Command command = commandOf(installation, script);
        Action.Kind kind =
                installation.purpose() == InstallInputs.Purpose.SHIP ? Action.Kind.MODULES : Action.Kind.INSTALL;
        List<String> optional = installation
                .foreign()
                .or(Machine::here)
                .map(installation.optionalPackages())
                .orElse(List.of());
        StubbedRun run = StubbedRun.of(
                StubbedView.ofInstall(sources, installation),
                inputs -> new Action(
                        kind,
                        inputs.with(
                                inputs.filesOfManager().stream()
                                        .map(installation::withoutDeferredHooks)
                                        .toList(),
                                false),
                        Optional.of(command),
                        Optional.empty(),
                        optional),
                actions);
        if (!run.result().outcome().succeeded()) {
            throw new InstallFailure(run.result().outcome());
        }
        if (!run.result().report().isEmpty()) {
            actions.progress()
                    .log("The install lacks optional packages, so it isn't kept: "
                            + run.result().report());
        }
        List<Problem> warnings = new ArrayList<>(given);
        warnings.addAll(run.result().warnings());
        run.advice(
                        RepoPaths.child(installation.root(), Workspace.MANIFEST),
                        path -> installation.files().stream().anyMatch(file -> RepoPaths.contains(path, file.path())))
                .ifPresent(warnings::add);
        return new Installed(
                run.action(),
                run.result(),
                kind == Action.Kind.MODULES ? sources : sources.after(run.result()),
                warnings);
    }

    private static Command commandOf(InstallInputs installation, String script) {
        boolean forBuild = installation.purpose() == InstallInputs.Purpose.BUILD;
        Map<String, String> defaults = new HashMap<>(Map.of("CI", "true"));
        Map<String, String> variables = new HashMap<>(installation.variables());
        if (forBuild) {
            // With NODE_ENV=production, most managers would leave out the build's tools. No build runs Cypress.
            variables.remove("NODE_ENV");
            defaults.put("CYPRESS_INSTALL_BINARY", "0");
        }
        // The scripts that download a prebuilt addon read these.
        installation
                .foreign()
                .ifPresent(machine -> Stream.of("npm_config_", "npm_config_target_")
                        .forEach(prefix -> {
                            defaults.put(prefix + "platform", "linux");
                            defaults.put(prefix + "arch", machine.cpu().id());
                            defaults.put(prefix + "libc", machine.libc().id());
                        }));
        return new Command(
                "The install",
                "$ " + script,
                script,
                forBuild ? Command.REPOSITORY : Command.ARTIFACT,
                installation.root(),
                installation.pins(),
                Command.Access.INSTALL,
                defaults,
                variables,
                Map.of(),
                Map.of(),
                Optional.empty(),
                false);
    }

    private static String forItsMachine(String script, InstallInputs installation) {
        return installation
                .foreign()
                .map(machine -> installation.pins().packageManager().installFor(machine, script))
                .orElse(script);
    }

    private static String ownHooks(InstallInputs installation) {
        return installation
                .manifests()
                .flatMap(file -> installation.hooksOf(file).keySet().stream()
                        .map(hook -> " && (cd "
                                + ShellScript.quote(
                                        RepoPaths.relative(installation.root(), RepoPaths.parent(file.path())))
                                + " && "
                                + installation.pins().packageManager().facts().runScript(hook) + ")"))
                .collect(Collectors.joining());
    }

    private static Problem skippedScripts(ProcessOutcome cause) {
        return Problem.of(
                        BuildCode.INSTALL_SCRIPTS_SKIPPED,
                        "The install ran without its dependencies' scripts, because one failed." + Problem.BEFORE_OUTPUT
                                + cause.lastLines())
                .withHint("That is harmless if the script only checks a binary, or belongs to a tool that isn't used.");
    }

    private static IsletException errorOf(PackageManager manager, ProcessOutcome outcome) {
        String message = "\"" + manager.facts().family().command() + " install\" " + outcome.describe();
        if (outcome.firstLine(NOT_IN_REGISTRY).isPresent()
                && outcome.firstLine(SCRIPT_FAILED).isEmpty()) {
            return new IsletException(RegistryCode.PACKAGE_NOT_IN_REGISTRY, message)
                    .withHint(
                            "If the package is private, give Islet its registry and a token. If the version was withdrawn, lock another.");
        }
        return new IsletException(BuildCode.INSTALL_FAILED, message)
                .withHint("The log has all its output. "
                        + (outcome.firstLine(REFUSED).isPresent()
                                ? "Check that Islet's token for that registry may read the package."
                                : "Check that a frozen install works in a fresh clone."));
    }
}
