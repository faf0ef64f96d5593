package dev.islet.runnable.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.Container;
import dev.islet.action.Executor;
import dev.islet.action.InputTree;
import dev.islet.action.ToolVersions;
import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.app.start.EntryPoints;
import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.OverlayTree;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.CheckoutProgram;
import dev.islet.isolate.Selection;
import dev.islet.isolate.ShippedPackages;
import dev.islet.javascript.FileKind;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.script.ShellScript;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuiltCheckout;
import dev.islet.task.FrozenInstaller;
import dev.islet.task.InstallInputs;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/** Starts a program with no network and no secrets, and asks it for a page. The cache keeps what was seen, unjudged. */
public record StartCheck(Selection selection, ArtifactSpec spec, ActionRunner actions) {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration SCRIPT_TIMEOUT = Duration.ofMinutes(3);

    /** How long a program may idle without listening until it counts as a worker. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final Duration QUIET_FOR_A_SERVER = Duration.ofSeconds(5);
    private static final String SUPERVISOR = "supervise.cjs";

    /** Why this artifact isn't started; empty if it is. */
    public Optional<String> reasonNotToRun(AssembledArtifact artifact) {
        AppStart.Kind kind = artifact.plan().start().kind();
        if (kind == AppStart.Kind.SITE) {
            return Optional.of("A site has no program to start.");
        }
        if (spec.check().isRequired()) {
            return Optional.empty();
        }
        if (spec.check().isDeclined() || !spec.build().enabled()) {
            return Optional.of(
                    "With " + (spec.check().isDeclined() ? "verify: false" : "build: never") + ", nothing is started.");
        }
        if (kind != AppStart.Kind.SERVER
                && (kind != AppStart.Kind.FUNCTION || artifact.entry().isEmpty())) {
            return Optional.of("A " + kind.id() + " is started only with verify: true.");
        }
        return Optional.of("Without the sandbox, it is started only with verify: true.")
                .filter(any -> !actions.executor().isSandboxed());
    }

    /** Installs it as its user would, in another folder than the build's. */
    public StartRun ofArtifact(AssembledArtifact artifact, InstallInputs installation) throws IOException {
        ManagerFacts manager = installation.pins().packageManager().facts();
        ArtifactPlan plan = artifact.plan();
        ShippedPackages files = new ShippedPackages(plan.files());
        ManagerFacts runner = PackageManagers.thatRunsScripts(manager, spec.installed());
        boolean byScript = plan.start().kind() == AppStart.Kind.SERVER
                && files.manifestOf("").path("scripts").has("start")
                && !spec.startsDirectly();
        Optional<String> entry = artifact.entry()
                .or(() -> EntryPoints.main(
                        selection.target().manifest(), new OverlayTree(new MemoryTree(), plan.files(), Set.of())));
        String line = byScript
                ? runner.runScript("start")
                : lineOf(Optional.ofNullable(plan.start().command()), entry, runner);
        List<String> scripts = spec.check().scripts().stream()
                .map(name -> plan.start()
                        .scripts()
                        .getOrDefault(name, DirectLine.entering(artifact.place(), runner.runScript(name))))
                .toList();
        Command command =
                supervised("Starting it: " + line, Command.ARTIFACT, "", line, scripts, artifact, installation.pins());
        if (spec.installed()) {
            return start(
                    Action.process(Action.Kind.START, InputTree.of(plan.files()), command), artifact, false, List.of());
        }
        return FrozenInstaller.with(
                installation,
                actions,
                install -> start(
                        install.actionOf(Action.Kind.START, install.everything(), command),
                        artifact,
                        false,
                        install.warnings()));
    }

    /** With its image's own files, user and command. */
    public StartRun inImage(AssembledArtifact artifact, Container image, ToolVersions tools) throws IOException {
        Container container = image.running(CheckVariables.of(selection, spec, image.variables()), image.arguments());
        // On the host's network, the image's own port may be taken.
        String flags = hasNetwork() ? "--setenv PORT \"$PORT\"" : "";
        List<String> scripts = spec.check().scripts().stream()
                .flatMap(name ->
                        Optional.ofNullable(artifact.plan().start().scripts().get(name)).stream())
                .map(line -> ProcessCommand.of(
                        line.substring(DirectLine.entering(artifact.place(), "").length())))
                .map(script -> container
                        .running(script.variables(), script.arguments())
                        .line(flags))
                .toList();
        String announcement = "Starting it in its image: "
                + Objects.toString(artifact.plan().start().command(), "the web server");
        Command command =
                supervised(announcement, Command.ARTIFACT, "", container.line(flags), scripts, artifact, tools);
        return start(Action.process(Action.Kind.START, container.inputs(), command), artifact, true, List.of());
    }

    /** The same program where it was built, with every file of the commit. */
    public StartRun inCheckout(AssembledArtifact artifact, BuiltCheckout checkout) throws IOException {
        ManagerFacts manager = checkout.tools().packageManager().facts();
        CheckoutProgram program = artifact.program();
        String line = artifact.plan().start().kind() == AppStart.Kind.SERVER
                        && program.command().isEmpty()
                ? manager.runScript("start")
                : lineOf(
                        program.command(),
                        program.entry().map(file -> RepoPaths.relative(program.dir(), file)),
                        manager);
        List<String> scripts =
                spec.check().scripts().stream().map(manager::runScript).toList();
        Command command = supervised(
                "Starting it in a checkout, to compare: " + line,
                Command.REPOSITORY,
                program.dir(),
                line,
                scripts,
                artifact,
                checkout.tools());
        return checkout.with(
                actions,
                (install, files) ->
                        start(install.actionOf(Action.Kind.START, files, command), artifact, false, List.of()));
    }

    private StartRun start(Action action, AssembledArtifact artifact, boolean inImage, List<Problem> ofInstall)
            throws IOException {
        Function<ActionResult, StartRun> read = result -> new StartRun(
                result, inImage, expectsPort(artifact), spec.check().healthPath(), ofInstall);
        boolean hasNetwork = !actions.executor().isSandboxed()
                || action.command().orElseThrow().access() != Command.Access.NONE;
        int executedBefore = actions.executed();
        StartRun run =
                read.apply(actions.run(action, result -> read.apply(result).isCertain(hasNetwork)));
        if (actions.executed() == executedBefore) {
            actions.progress().log("These very files were started before.");
        }
        run.report().flatMap(StartReport::failedService).ifPresent(reason -> {
            throw new IsletException(BuildCode.SERVICE_UNAVAILABLE, "The start check can't have its service: " + reason)
                    .withHint(
                            "Install it where Islet runs, as Debian's postgresql or redis-server, or leave it out of checkServices.");
        });
        return run;
    }

    private boolean expectsPort(AssembledArtifact artifact) {
        AppStart.Kind kind = artifact.plan().start().kind();
        return kind == AppStart.Kind.SITE
                || (kind == AppStart.Kind.SERVER
                        && (artifact.listens() || spec.check().healthPath().isPresent()));
    }

    private String lineOf(Optional<String> command, Optional<String> entry, ManagerFacts manager) {
        String line = command.or(() -> entry.map(
                        file -> (manager.has(ManagerFacts.Trait.RUNS_TYPESCRIPT) && FileKind.TYPESCRIPT.matches(file)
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
        return manager.has(ManagerFacts.Trait.PLUG_AND_PLAY)
                ? manager.family().command() + " exec " + ShellScript.quote(line)
                : line;
    }

    private boolean hasNetwork() {
        return spec.check().isAskedFor()
                && spec.check().services().isEmpty()
                && actions.executor().hasNetwork(Command.Access.BUILD);
    }

    private Command supervised(
            String announcement,
            String mountPoint,
            String dir,
            String line,
            List<String> scripts,
            AssembledArtifact artifact,
            ToolVersions tools)
            throws IOException {
        Executor executor = actions.executor();
        List<String> services = spec.check().services();
        if (!services.isEmpty() && !executor.isSandboxed()) {
            throw new IsletException(
                            BuildCode.SERVICE_UNAVAILABLE,
                            "The start check's services need the sandbox's private network, and there is no sandbox.")
                    .withHint("Run Islet with bubblewrap, or leave checkServices out.");
        }
        boolean network = hasNetwork();
        ObjectNode task = Json.object()
                .put("command", line)
                .put("page", spec.check().healthPath().orElse("/"))
                .put("ownNetwork", executor.isSandboxed() && !network)
                .put("quietMillis", (expectsPort(artifact) ? QUIET_FOR_A_SERVER : QUIET).toMillis())
                .put("timeoutMillis", TIMEOUT.toMillis())
                .put("scriptTimeoutMillis", SCRIPT_TIMEOUT.toMillis());
        task.set("scripts", Json.array(scripts))
                .set("scriptNames", Json.array(spec.check().scripts()))
                .set("services", Json.array(services))
                .set(
                        "env",
                        Json.object(CheckVariables.of(
                                selection,
                                spec,
                                spec.isImage() && mountPoint.equals(Command.REPOSITORY)
                                        ? spec.image().variables()
                                        : Map.of())));
        try (InputStream supervisor = requireNonNull(StartCheck.class.getResourceAsStream(SUPERVISOR))) {
            return new Command(
                    "The start check",
                    announcement,
                    "exec node \"$HOME\"/" + SUPERVISOR + " \"$HOME\"/task.json \"$HOME\"/" + Command.REPORT,
                    mountPoint,
                    dir,
                    tools,
                    network ? Command.Access.BUILD : Command.Access.NONE,
                    Map.of(),
                    Map.of(),
                    Map.of(),
                    Map.of(
                            SUPERVISOR,
                            new String(supervisor.readAllBytes(), UTF_8),
                            "task.json",
                            JsonWriter.compact(task)),
                    Optional.of(TIMEOUT.multipliedBy(2).plus(SCRIPT_TIMEOUT.multipliedBy(scripts.size()))),
                    // Root's own id can't be mapped into an image's sandbox.
                    !services.isEmpty() || spec.isImage());
        }
    }
}
