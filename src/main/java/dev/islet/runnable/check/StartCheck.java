package dev.islet.runnable.check;

import dev.islet.app.AppCode;
import dev.islet.app.AppStart;
import dev.islet.app.start.EntryPoints;
import dev.islet.archive.Archives;
import dev.islet.archive.Folders;
import dev.islet.archive.Format;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.OverlayTree;
import dev.islet.build.install.CheckoutSources;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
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
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Installs a finished artifact as its user would, starts it with no network and no secrets, and asks it for a page. */
public final class StartCheck {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** How long a program may idle without listening until it counts as a worker. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final Duration QUIET_FOR_A_SERVER = Duration.ofSeconds(5);
    private static final Pattern WANTS_A_SERVICE =
            Pattern.compile("ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|(?i:unable to connect|can't reach)");
    private static final String VERDICT = "verdict.json";

    private final BuildSession session;
    private final Selection selection;
    private final AssembledArtifact artifact;
    private final BuiltTree built;
    private final ArtifactPlan plan;
    private final Predicate<String> untraced;
    private final Options options;
    private final boolean asked;

    /** @param untraced whether a path is one that {@code slim} has left out */
    public StartCheck(
            BuildSession session,
            Selection selection,
            AssembledArtifact artifact,
            BuiltTree built,
            Predicate<String> untraced) {
        this.untraced = untraced;
        this.session = session;
        this.selection = selection;
        this.artifact = artifact;
        this.built = built;
        this.plan = artifact.plan();
        this.options = selection.options();
        this.asked = options.mustStart() || options.flag(Option.SLIM);
    }

    /** Unasked, a program is started only where its build has just shown that there is a sandbox. */
    public boolean applies() {
        AppStart.Kind kind = plan.start().kind();
        boolean runs = kind == AppStart.Kind.SERVER
                || (kind == AppStart.Kind.FUNCTION && artifact.entry().isPresent());
        return asked
                ? kind != AppStart.Kind.SITE
                : runs && built.ran() && !options.declines(Option.VERIFY) && session.sandboxed();
    }

    /** Empty if it must run, and the job may start no process. */
    public Optional<StartVerdict> verdict(InstallInputs installation) throws IOException {
        String command = command(installation.pins().packageManager().facts());
        String key = session.key(
                "verdict",
                Archives.inputsHash(plan.files(), Format.TGZ),
                installation.pins(),
                command,
                page(),
                access());
        Optional<StartVerdict> known = session.entries().note(key).map(StartVerdict::parse);
        if (known.isPresent()) {
            session.progress().log("These very files were started before.");
        }
        if (known.isPresent() || !session.mayStartProcesses()) {
            return known;
        }
        try {
            StartVerdict verdict = installAndStart(installation, command);
            session.entries().keepNote(key, verdict.toText());
            return Optional.of(verdict);
        } catch (IsletException e) {
            if (asked || e.is(CoreCode.CANCELLED) || e.fault() == Fault.INTERNAL) {
                throw e;
            }
            // A download that fails here may well work where the artifact is installed.
            boolean ownFault = e.is(BuildCode.INSTALL_FAILED)
                    && !WANTS_A_SERVICE.matcher(e.problem().message()).find();
            return Optional.of(
                    ownFault
                            ? StartVerdict.broken(e.problem())
                            : StartVerdict.unknown(e.problem().message()));
        }
    }

    private ScriptShell.Access access() {
        return options.flag(Option.VERIFY) && session.workshop().settings().network()
                ? ScriptShell.Access.BUILD
                : ScriptShell.Access.START;
    }

    private String page() {
        return options.text(Option.HEALTH_PATH).orElse("/");
    }

    private String command(ManagerFacts manager) {
        boolean installed = options.isInstalled();
        boolean hasScript = plan.files().stream()
                .filter(file -> file.path().equals(Workspace.MANIFEST))
                .anyMatch(file -> Json.parse(
                                InstallInputs.textOf(file), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST))
                        .path("scripts")
                        .has("start"));
        if (plan.start().kind() == AppStart.Kind.SERVER && hasScript && !options.runsWithoutManager()) {
            return managerThatStarts(manager, installed).runScript("start");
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
        return manager.has(ManagerFacts.Trait.PLUG_AND_PLAY) && !installed
                ? manager.family().command() + " exec " + ShellScript.quote(line)
                : line;
    }

    /** Yarn 2 and later run nothing in a node_modules that they didn't make. */
    private static ManagerFacts managerThatStarts(ManagerFacts manager, boolean installed) {
        return installed && manager.has(ManagerFacts.Trait.PLUG_AND_PLAY)
                ? PackageManagers.of(PackageManagers.standard()).facts()
                : manager;
    }

    private StartVerdict installAndStart(InstallInputs installation, String command) throws IOException {
        session.beginSlowWork();
        if (options.isInstalled()) {
            Path folder = session.scratch(session.workshop().caches());
            Folders.write(plan.files(), folder);
            Toolchain tools = Toolchain.of(installation.pins(), session);
            return start(
                    command,
                    new ScriptShell(
                            session,
                            tools,
                            installation.pins().family(),
                            folder,
                            ScriptShell.ARTIFACT_FOLDER,
                            access()));
        }
        try (InstalledCheckout checkout =
                new InstalledCheckout(session, installation, CheckoutSources.of(installation))) {
            return start(command, checkout.shell(access()));
        }
    }

    private StartVerdict start(String command, ScriptShell shell) throws IOException {
        session.progress().phase("verify");
        session.progress().log("Starting it: " + command);
        boolean expectsPort = plan.start().kind() == AppStart.Kind.SERVER
                && (artifact.listens() || options.text(Option.HEALTH_PATH).isPresent());
        ObjectNode task = Json.object()
                .put("command", command)
                .put("page", page())
                .put("ownNetwork", session.sandboxed() && access() == ScriptShell.Access.START)
                .put("quietMillis", (expectsPort ? QUIET_FOR_A_SERVER : QUIET).toMillis())
                .put("patienceMillis", PATIENCE.toMillis());
        String supervisor = shell.addResourceToHome(StartCheck.class, "supervise.cjs");
        shell.set("NODE_ENV", "production");
        shell.unset("CI");
        String line = "exec node " + ShellScript.quote(supervisor) + " " + ShellScript.quote(JsonWriter.compact(task))
                + " \"$HOME\"/" + VERDICT;
        ProcessOutcome outcome = session.run("The start check", shell.command("", line), PATIENCE.multipliedBy(2));
        StartOutput output = new StartOutput(selection, plan, built, shell.root(), outcome.tail());
        Optional<Problem> untracedFault = UntracedLoads.in(outcome.tail(), shell.root(), untraced);
        if (output.wantsPlatformsPackage() && untracedFault.isEmpty()) {
            return StartVerdict.unknown("it loads the AWS SDK, which Lambda has and the check doesn't.");
        }
        return shell.readFromHome(VERDICT)
                .map(seen -> judge(
                        Json.parse(seen, Syntax.of(VERDICT, BuildCode.BUILD_DISK_ERROR)),
                        outcome,
                        untracedFault.or(() -> output.fault(command)),
                        expectsPort))
                .orElseGet(() -> StartVerdict.unknown("the check itself " + outcome.describe()));
    }

    private StartVerdict judge(JsonNode seen, ProcessOutcome outcome, Optional<Problem> lack, boolean expectsPort) {
        int status = seen.path("status").asInt(-1);
        boolean ended = seen.hasNonNull("exitCode");
        int exitCode = seen.path("exitCode").asInt(0);
        if ((exitCode != 0 || status >= 500) && lack.isPresent()) {
            return StartVerdict.broken(lack.get());
        }
        if (exitCode != 0) {
            return StartVerdict.unknown("it exited with code " + exitCode
                    + ", but not for want of a module or file. The check gives it no database and no secrets.");
        }
        Optional<String> wanted = outcome.firstLine(WANTS_A_SERVICE);
        if (options.text(Option.HEALTH_PATH).isPresent() && wanted.isEmpty() && (status >= 500 || status <= 0)) {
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
        if (wanted.isPresent() || (expectsPort && !ended)) {
            return StartVerdict.unknown(wanted.map(line -> "it wants a service that the check doesn't have: " + line)
                    .orElse("it runs, and opens no port."));
        }
        return StartVerdict.started(ended ? "it ran to its end." : "it keeps running.");
    }
}
