package dev.islet.action.sandbox;

import static java.util.Objects.requireNonNull;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.BuildCode;
import dev.islet.action.BuildJob;
import dev.islet.action.Command;
import dev.islet.action.Executor;
import dev.islet.action.InputTree;
import dev.islet.action.InstallFailure;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.ToolVersions;
import dev.islet.action.cache.CacheHolds;
import dev.islet.action.cache.FileLeases;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.action.checkout.AccessTimes;
import dev.islet.action.checkout.Checkout;
import dev.islet.archive.ArtifactFile;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.problem.Problem;
import dev.islet.registry.RegistryRelay;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Runs one job's commands in the sandbox, each in the checkout of its install. */
final class SandboxExecutor implements Executor {
    private static final Pattern REFUSED_WRITE = Pattern.compile(
            "EROFS|EBUSY|EXDEV|(?i:read-only file|resource busy|(can.?t|cannot|unable to|failed to) write|not writ)");

    private final BuildHost host;
    private final BuildSettings settings;
    private final boolean keepsFailed;
    private final String repository;
    private final Progress progress;
    private final CacheHolds holds;
    private final JobProcesses processes;
    private final Map<ToolVersions, Toolchain> toolchains = new HashMap<>();

    /** In the past, so that the outputs which are staged a second later are no newer than what a process writes. */
    private final Instant sourceTime = Instant.now().minusSeconds(2);

    private boolean triedSandbox;
    private Optional<String> obstacle = Optional.empty();
    private @Nullable Boolean seesTouches;
    private @Nullable Entered entered;

    private record Entered(String name, FileLeases.Lease lease, Checkout checkout) {}

    SandboxExecutor(BuildHost host, BuildJob job) {
        this.host = host;
        this.settings = job.grant().network() ? withNetwork(host.settings()) : host.settings();
        this.keepsFailed = job.keepsFailed();
        this.repository = job.repository();
        this.progress = job.progress();
        this.holds = new CacheHolds(progress);
        this.processes = new JobProcesses(settings, progress, job.grant().mask());
    }

    private static BuildSettings withNetwork(BuildSettings usual) {
        return new BuildSettings(
                usual.dir(),
                usual.toolsDir(),
                usual.sandbox(),
                true,
                usual.environment(),
                usual.readablePaths(),
                usual.timeLimit(),
                usual.limits());
    }

    @Override
    public JsonNode environmentOf(Command command) {
        if (settings.sandbox() == BuildSettings.Sandboxing.REQUIRED
                && sandboxObstacle().isPresent()) {
            throw BuildCode.sandboxUnavailable(sandboxObstacle().get());
        }
        return BuildHost.describe(settings, command.access()).put("sandboxed", isSandboxed());
    }

    /** Asked late, so that a job which runs nothing never tries the sandbox. */
    @Override
    public Optional<String> sandboxObstacle() {
        if (!triedSandbox && settings.sandbox() != BuildSettings.Sandboxing.OFF) {
            obstacle = host.sandbox().obstacle();
            triedSandbox = true;
        }
        return obstacle;
    }

    @Override
    public boolean isSandboxed() {
        return settings.sandbox() != BuildSettings.Sandboxing.OFF
                && sandboxObstacle().isEmpty();
    }

    @Override
    public boolean hasNetwork(Command.Access access) {
        return access == Command.Access.INSTALL || (access == Command.Access.BUILD && settings.network());
    }

    @Override
    public boolean seesTouches() throws IOException {
        if (seesTouches == null) {
            seesTouches = AccessTimes.areRecordedIn(holds.scratch(host.caches()));
        }
        return seesTouches;
    }

    @Override
    public int nodeMajor(ToolVersions tools) throws IOException {
        return toolchain(tools).nodeMajor();
    }

    private Toolchain toolchain(ToolVersions tools) throws IOException {
        Toolchain toolchain = toolchains.get(tools);
        if (toolchain == null) {
            toolchain = Toolchain.of(tools, host, holds, processes, progress);
            toolchains.put(tools, toolchain);
        }
        return toolchain;
    }

    /** One at a time, so that two jobs never wait for each other. */
    @Override
    public void enter(String name) throws IOException {
        if (entered == null || !entered.name().equals(name)) {
            leave();
            FileLeases.Lease lease = host.caches().lease(name, false, processes::checkWhileWaiting);
            entered = new Entered(name, lease, new Checkout(host.caches().pathOf(name), sourceTime, keepsFailed));
        }
    }

    @Override
    public ActionResult execute(Action action) throws IOException {
        Checkout checkout = requireNonNull(entered).checkout();
        if (action.install().isEmpty()) {
            // Only a build's install is of use to later jobs.
            return run(
                    action,
                    action.inputs(),
                    action.kind() == Action.Kind.INSTALL
                            ? checkout
                            : new Checkout(holds.scratch(host.caches()), sourceTime, false));
        }
        Action install = action.install().get();
        InputTree inputs = InjectedCopies.addedTo(action.inputs(), install, checkout);
        Optional<ActionResult> ofSealed = runSealed(action, inputs, checkout);
        if (ofSealed.isPresent()) {
            return ofSealed.get();
        }
        Optional<String> damage = checkout.damageFor(inputs);
        if (damage.isPresent() || hasLostItsDownloads(install, checkout)) {
            damage.filter(path -> !path.isEmpty())
                    .ifPresent(path -> progress.log("A script has changed " + path + ", so the install is made anew."));
            ActionResult again = run(install, install.inputs(), checkout);
            if (!again.outcome().succeeded()) {
                throw new InstallFailure(again.outcome());
            }
            if (!action.parameters().contains(again.report())) {
                throw new InstallFailure(
                        new ProcessOutcome(1, false, List.of("It didn't get the same optional packages as before.")));
            }
            // Only the new install tells where its copies lie.
            inputs = InjectedCopies.addedTo(action.inputs(), install, checkout);
        }
        return run(action, inputs, checkout);
    }

    /** Empty if the action must run with its whole install writable and watched. */
    private Optional<ActionResult> runSealed(Action action, InputTree inputs, Checkout checkout) throws IOException {
        Command command = action.command().orElseThrow();
        Optional<Checkout> sealed = isSandboxed() ? checkout.sealedFor(command, inputs) : Optional.empty();
        if (sealed.isEmpty() || hasLostItsDownloads(action.install().orElseThrow(), sealed.get())) {
            return Optional.empty();
        }
        ActionResult result = run(action, inputs, sealed.get());
        boolean wasRefused = result.outcome().firstLine(REFUSED_WRITE).isPresent();
        if (wasRefused || !result.outcome().succeeded()) {
            checkout.unsealFor(command);
        }
        if (wasRefused) {
            progress.log(
                    "It may have wanted to write into node_modules, which was read-only. It runs again with that writable.");
        }
        return Optional.of(result).filter(any -> !wasRefused);
    }

    /** Plug'n'Play reads packages from the download cache, which is evicted by itself. */
    private boolean hasLostItsDownloads(Action install, Checkout checkout) throws IOException {
        return checkout.hasInstalled(
                        RepoPaths.child(install.command().orElseThrow().dir(), ".pnp.cjs"))
                && UntrustedFolders.children(cacheOf("downloads")).isEmpty();
    }

    private ActionResult run(Action action, InputTree inputs, Checkout checkout) throws IOException {
        Command command = action.command().orElseThrow();
        progress.phase(action.kind().installs() ? "install" : action.kind() == Action.Kind.TASK ? "build" : "verify");
        ScriptShell shell = shellOf(command, checkout, holds.scratch(host.caches()));
        Checkout.Script process = () -> {
            progress.log(command.announcement());
            return processes.run(command.subject(), shell.process(), command.timeout());
        };
        ActionResult result;
        List<ArtifactFile> managerFiles =
                action.install().orElse(action).inputs().filesOfManager();
        try (RegistryRelay relay = command.access() == Command.Access.INSTALL
                ? InstallNetwork.open(command, managerFiles, shell, host)
                : null) {
            result = action.install().isPresent()
                    ? checkout.run(action, inputs, process)
                    : checkout.runAnew(action, relay == null ? inputs : redirected(inputs, relay), process);
        }
        List<Problem> warnings = new ArrayList<>(result.warnings());
        if (action.kind() == Action.Kind.TASK && shell.askedGitForCommit()) {
            warnings.add(BuildCode.asksGit(command.subject()));
        }
        if (keepsFailed
                && action.kind() == Action.Kind.TASK
                && !result.outcome().succeeded()
                && !result.isVoid(action)) {
            offerShell(command, checkout);
        }
        sandboxObstacle().map(BuildCode::ranWithoutSandbox).ifPresent(warnings::add);
        // Without the sandbox, the output names this machine's folder.
        ProcessOutcome outcome = result.outcome().replacing(checkout.folder().toString(), command.mountPoint());
        return new ActionResult(
                outcome,
                result.files(),
                result.removed(),
                result.touched(),
                action.kind().installs() ? result.report() : shell.report(),
                warnings);
    }

    private void offerShell(Command failed, Checkout checkout) throws IOException {
        Path home = Files.createTempDirectory(checkout.folder().resolve("..").normalize(), "by-hand-");
        Path script = Files.writeString(
                home.resolve("enter"), shellOf(failed.byHand(), checkout, home).asScript());
        progress.log("Its checkout stays until the next build. To enter its sandbox: sh "
                + ShellScript.quote(script.toString()));
    }

    private ScriptShell shellOf(Command command, Checkout checkout, Path home) throws IOException {
        return new ScriptShell(
                command,
                toolchain(command.tools()),
                new ScriptShell.HostFolders(
                        checkout.folder(), checkout.sealed(), home, cacheOf("downloads"), cacheOf("bytecode")),
                settings,
                Optional.of(host.sandbox()).filter(any -> isSandboxed()),
                hasNetwork(command.access()));
    }

    private static InputTree redirected(InputTree inputs, RegistryRelay relay) {
        return inputs.with(
                inputs.filesOfManager().stream()
                        .map(file -> ArtifactFile.text(file.path(), relay.redirect(file.text())))
                        .toList(),
                false);
    }

    /** The package managers and Node check these caches themselves, so they outlast Islet's releases. */
    private Path cacheOf(String what) throws IOException {
        return Files.createDirectories(holds.share(host.caches(), what + "-" + Sha256.of(repository)));
    }

    @Override
    public void leave() {
        try {
            if (entered != null) {
                entered.lease().close();
            }
        } catch (IOException e) {
            progress.log("A checkout stays locked: " + e.getMessage());
        }
        entered = null;
    }

    @Override
    public void close() {
        leave();
        holds.close();
    }
}
