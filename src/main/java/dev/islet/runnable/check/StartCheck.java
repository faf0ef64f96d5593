package dev.islet.runnable.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.Executor;
import dev.islet.action.InputTree;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.ToolVersions;
import dev.islet.app.AppCode;
import dev.islet.app.AppStart;
import dev.islet.app.start.EntryPoints;
import dev.islet.archive.OverlayTree;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.isolate.ShippedPackages;
import dev.islet.javascript.FileKind;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.script.ShellScript;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.FrozenInstaller;
import dev.islet.task.InstallInputs;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** Installs a finished artifact as its user would, starts it with no network and no secrets, and asks it for a page. */
public final class StartCheck {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** How long a program may idle without listening until it counts as a worker. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final Duration QUIET_FOR_A_SERVER = Duration.ofSeconds(5);
    private static final Pattern WANTS_A_SERVICE =
            Pattern.compile("ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|(?i:unable to connect|can't reach)");
    private static final String SUPERVISOR = "supervise.cjs";

    private final Selection selection;
    private final ArtifactSpec spec;
    private final AssembledArtifact artifact;
    private final BuiltTree built;
    private final ArtifactPlan plan;
    private final Predicate<String> slimmedAway;

    /** @param slimmedAway whether a path is one that {@code slim} has left out */
    public StartCheck(
            Selection selection,
            ArtifactSpec spec,
            AssembledArtifact artifact,
            BuiltTree built,
            Predicate<String> slimmedAway) {
        this.selection = selection;
        this.spec = spec;
        this.artifact = artifact;
        this.built = built;
        this.plan = artifact.plan();
        this.slimmedAway = slimmedAway;
    }

    private boolean isAskedFor() {
        return spec.check().mustStart() || spec.slim();
    }

    /** Unasked, a program is started only where its build has just shown that there is a sandbox. */
    public boolean applies(ActionRunner actions) {
        AppStart.Kind kind = plan.start().kind();
        boolean runs = kind == AppStart.Kind.SERVER
                || (kind == AppStart.Kind.FUNCTION && artifact.entry().isPresent());
        return isAskedFor()
                ? kind != AppStart.Kind.SITE
                : runs
                        && built.ran()
                        && !spec.check().isDeclined()
                        && actions.executor().isSandboxed();
    }

    /** The cache keeps what was seen, and each job judges that by its own options. */
    public StartVerdict verdict(InstallInputs installation, ActionRunner actions) throws IOException {
        String line = startLine(installation.pins().packageManager().facts());
        Command command = supervised(line, installation.pins(), actions.executor());
        int executedBefore = actions.executed();
        try {
            ActionResult result = spec.installed()
                    ? start(Action.process(Action.Kind.START, InputTree.of(plan.files()), command), actions)
                    : FrozenInstaller.with(
                            installation,
                            actions,
                            install ->
                                    start(install.actionOf(Action.Kind.START, install.everything(), command), actions));
            if (actions.executed() == executedBefore) {
                actions.progress().log("These very files were started before.");
            }
            return judge(result, line).with(result.warnings());
        } catch (IsletException e) {
            if (isAskedFor() || e.is(CoreCode.CANCELLED) || e.fault() == Fault.INTERNAL) {
                throw e;
            }
            actions.markUncertain();
            // A download that fails here may well work where the artifact is installed.
            boolean ownFault = e.is(BuildCode.INSTALL_FAILED)
                    && !WANTS_A_SERVICE.matcher(e.problem().message()).find();
            return ownFault
                    ? StartVerdict.broken(e.problem())
                    : StartVerdict.unknown(e.problem().message());
        }
    }

    /** A program that was still silent may be merely slow, and one with the network may have met an outage. */
    private ActionResult start(Action action, ActionRunner actions) throws IOException {
        boolean hasNetwork = !actions.executor().isSandboxed()
                || actions.executor().hasNetwork(action.command().orElseThrow().access());
        return actions.run(
                action,
                result -> StartReport.of(result)
                        .filter(seen -> !seen.timedOut()
                                && (seen.answeredWell()
                                        || (!hasNetwork
                                                && seen.exitCode().orElse(0) < StartReport.KILLED
                                                && (seen.status().isPresent()
                                                        || seen.exitCode().isPresent()
                                                        || !expectsPort()))))
                        .isPresent());
    }

    private boolean expectsPort() {
        return plan.start().kind() == AppStart.Kind.SERVER
                && (artifact.listens() || spec.check().healthPath().isPresent());
    }

    private String page() {
        return spec.check().healthPath().orElse("/");
    }

    private String startLine(ManagerFacts manager) {
        boolean hasScript =
                new ShippedPackages(plan.files()).manifestOf("").path("scripts").has("start");
        if (plan.start().kind() == AppStart.Kind.SERVER && hasScript && !spec.startsDirectly()) {
            return managerThatStarts(manager).runScript("start");
        }
        String line = Optional.ofNullable(plan.start().command())
                .or(() -> artifact.entry()
                        .or(() -> EntryPoints.main(
                                selection.target().manifest(),
                                new OverlayTree(new MemoryTree(), plan.files(), Set.of())))
                        .map(file ->
                                (manager.has(ManagerFacts.Trait.RUNS_TYPESCRIPT) && FileKind.TYPESCRIPT.matches(file)
                                                ? manager.family().command()
                                                : "node")
                                        + " " + ShellScript.quote("./" + file)))
                .orElseThrow(() -> new IsletException(
                                BuildCode.NOTHING_TO_VERIFY,
                                selection.target().label() + " names no entry point to load.")
                        .withHint("Give it main, exports, bin or a start script, or pass startCommand.")
                        .inFile(selection
                                .workspace()
                                .pathOf(RepoPaths.child(selection.target().dir(), Workspace.MANIFEST))));
        return manager.has(ManagerFacts.Trait.PLUG_AND_PLAY) && !spec.installed()
                ? manager.family().command() + " exec " + ShellScript.quote(line)
                : line;
    }

    /** Yarn 2 and later run nothing in a node_modules that they didn't make. */
    private ManagerFacts managerThatStarts(ManagerFacts manager) {
        return spec.installed() && manager.has(ManagerFacts.Trait.PLUG_AND_PLAY)
                ? PackageManagers.of(PackageManagers.standard()).facts()
                : manager;
    }

    private Command supervised(String line, ToolVersions tools, Executor executor) throws IOException {
        boolean network = spec.check().isAskedFor() && executor.hasNetwork(Command.Access.BUILD);
        ObjectNode task = Json.object()
                .put("command", line)
                .put("page", page())
                .put("ownNetwork", executor.isSandboxed() && !network)
                .put("quietMillis", (expectsPort() ? QUIET_FOR_A_SERVER : QUIET).toMillis())
                .put("timeoutMillis", TIMEOUT.toMillis());
        try (InputStream supervisor = requireNonNull(StartCheck.class.getResourceAsStream(SUPERVISOR))) {
            return new Command(
                    "The start check",
                    "Starting it: " + line,
                    "exec node \"$HOME\"/" + SUPERVISOR + " " + ShellScript.quote(JsonWriter.compact(task))
                            + " \"$HOME\"/" + Command.REPORT,
                    Command.ARTIFACT,
                    "",
                    tools,
                    network ? Command.Access.BUILD : Command.Access.NONE,
                    Map.of("NODE_ENV", "production"),
                    spec.variables(),
                    Map.of(SUPERVISOR, new String(supervisor.readAllBytes(), UTF_8)),
                    Optional.of(TIMEOUT.multipliedBy(2)));
        }
    }

    private StartVerdict judge(ActionResult result, String line) {
        ProcessOutcome outcome = result.outcome();
        StartOutput output = new StartOutput(selection, plan, built, outcome.tail());
        Optional<Problem> slimmed = SlimmedLoads.in(outcome.tail(), slimmedAway);
        if (spec.platform().equals(Optional.of(Platform.LAMBDA)) && output.wantsLambdasPackage() && slimmed.isEmpty()) {
            return StartVerdict.unknown("it loads the AWS SDK, which Lambda has and the check doesn't.");
        }
        return StartReport.of(result)
                .map(seen -> judge(seen, outcome, slimmed.or(() -> output.fault(line))))
                .orElseGet(() -> StartVerdict.unknown("the check itself " + outcome.describe()));
    }

    private StartVerdict judge(StartReport seen, ProcessOutcome outcome, Optional<Problem> lack) {
        int status = seen.status().orElse(-1);
        boolean ended = seen.exitCode().isPresent();
        int exitCode = seen.exitCode().orElse(0);
        if ((exitCode != 0 || status >= 500) && lack.isPresent()) {
            return StartVerdict.broken(lack.get());
        }
        if (exitCode != 0) {
            return StartVerdict.unknown("it exited with code " + exitCode
                    + ", but not for want of a module or file. The check gives it no database and no secrets.");
        }
        Optional<String> wanted = outcome.firstLine(WANTS_A_SERVICE);
        if (spec.check().healthPath().isPresent() && wanted.isEmpty() && (status >= 500 || status <= 0)) {
            return StartVerdict.broken(
                    Problem.of(
                                    AppCode.HEALTH_CHECK_FAILED,
                                    page() + (status > 0 ? " answered with status " + status : " got no answer")
                                            + " in the start check.")
                            .withHint(
                                    "The log has the program's output. It runs there with no network and no secrets, so healthPath must need neither."));
        }
        if (status >= 500) {
            return StartVerdict.unknown(page() + " answered with status " + status
                    + ". The check gives it no database and no secrets; healthPath can name a page that needs none.");
        }
        if (status >= 0) {
            return StartVerdict.started(status == 0 ? "it listens." : page() + " answered with status " + status + ".");
        }
        if (wanted.isPresent() || (expectsPort() && !ended)) {
            return StartVerdict.unknown(wanted.map(line -> "it wants a service that the check doesn't have: " + line)
                    .orElse("it runs, and opens no port."));
        }
        return StartVerdict.started(ended ? "it ran to its end." : "it keeps running.");
    }
}
