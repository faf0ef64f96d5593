package dev.islet.build.install;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.manager.PackageManager;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.RegistryCode;
import dev.islet.registry.RegistryRelay;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the frozen install, and words its failure. */
public final class FrozenInstaller {
    private static final Pattern NPM_AUTH =
            Pattern.compile("(?m)^.*(_authToken|_auth|_password|always-auth)\"?[ \\t=].*$");
    private static final Pattern YARN_TOKEN = Pattern.compile("(?m)^(\\s*npmAuth(?:Token|Ident):).*$");
    private static final Pattern YARN_ALWAYS = Pattern.compile("(?m)^(\\s*npmAlwaysAuth:).*$");

    private static final Pattern NOT_IN_REGISTRY = Pattern.compile(
            "ERR_PNPM_(FETCH_404|NO_MATCHING_VERSION)|npm (error|ERR!) (404|notarget)|404 \\(?Not Found|GET \\S+ - 404");
    private static final Pattern SCRIPT_FAILED = Pattern.compile(
            "ELIFECYCLE|ERR_PNPM_IGNORED_BUILDS|YN0009|(?i:command failed)|(pre|post)?install script from|(pre|post)?install: Failed");
    private static final Pattern REFUSED = Pattern.compile("\\b(E|_)?40[13]\\b|FETCH_40[13]");

    private FrozenInstaller() {}

    /**
     * Settings lose their references to tokens: the variables aren't set here, and most managers stop at that. They also lose
     * the download of Node, since a build has no network and that version is on its path already.
     */
    static ArtifactFile forCheckout(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        if (file.kind() == Entry.Kind.SYMLINK
                || !Set.of(".npmrc", ".yarnrc", ".yarnrc.yml", Workspace.PNPM_WORKSPACE)
                        .contains(name)) {
            return file;
        }
        String text =
                ToolVersions.NODE_SETTING.matcher(InstallInputs.textOf(file)).replaceAll("");
        if (name.equals(Workspace.PNPM_WORKSPACE)) {
            return ArtifactFile.text(file.path(), text);
        }
        text = NPM_AUTH.matcher(text).replaceAll("");
        text = YARN_ALWAYS
                .matcher(YARN_TOKEN.matcher(text).replaceAll("$1 \"\""))
                .replaceAll("$1 false");
        return ArtifactFile.text(file.path(), text);
    }

    static void install(InstallInputs installation, Path folder, ScriptShell shell, BuildSession session)
            throws IOException {
        List<ArtifactFile> installFiles = installFiles(installation);
        PackageManager manager = installation.pins().packageManager();
        boolean forBuild = installation.purpose() == InstallInputs.Purpose.BUILD;
        String command = manager.installCommand(
                installFiles.stream().anyMatch(installation::isLockfile),
                installation.purpose() == InstallInputs.Purpose.SHIP);

        if (forBuild) {
            // With NODE_ENV=production, most managers would leave out the build's tools. No build runs Cypress.
            shell.withhold("NODE_ENV");
            shell.set("CYPRESS_INSTALL_BINARY", "0");
        }
        // The scripts that download a prebuilt addon read these.
        installation
                .foreign()
                .ifPresent(machine -> Stream.of("npm_config_", "npm_config_target_")
                        .forEach(prefix -> {
                            shell.set(prefix + "platform", "linux");
                            shell.set(prefix + "arch", machine.cpu().id());
                            shell.set(prefix + "libc", machine.libc().id());
                        }));
        try (RegistryRelay relay = relayFor(installation, shell, session)) {
            Folders.write(
                    installFiles.stream()
                            .map(installation::withoutDeferredHooks)
                            .map(file -> ArtifactFile.text(file.path(), relay.redirect(InstallInputs.textOf(file))))
                            .toList(),
                    folder);
            ProcessOutcome outcome = run(forItsMachine(command, installation), installation, shell, session);
            // A script may try out the binary that was installed, which fails if that is another machine's.
            if (!outcome.succeeded()
                    && (forBuild || installation.foreign().isPresent())
                    && outcome.firstLine(SCRIPT_FAILED).isPresent()) {
                session.progress().log("An install script failed. Installing again without those of the dependencies.");
                ProcessOutcome retry = run(
                        forItsMachine(command + " " + manager.withoutScripts(), installation)
                                + ownHooks(installation, installFiles),
                        installation,
                        shell,
                        session);
                if (retry.succeeded()) {
                    session.entries().keepNote(session.key("skipped", installation.hash()), outcome.lastLines());
                    outcome = retry;
                }
            }
            if (!outcome.succeeded()) {
                throw failure(manager, outcome);
            }
        }
        Folders.write(installFiles, folder);
    }

    private static String forItsMachine(String command, InstallInputs installation) {
        return installation
                .foreign()
                .map(machine -> installation.pins().packageManager().installFor(machine, command))
                .orElse(command);
    }

    private static ProcessOutcome run(
            String command, InstallInputs installation, ScriptShell shell, BuildSession session) throws IOException {
        session.progress().log("$ " + command);
        return session.run("The install", shell.command(installation.root(), command));
    }

    private static String ownHooks(InstallInputs installation, List<ArtifactFile> installFiles) {
        return installFiles.stream()
                .filter(file -> RepoPaths.name(file.path()).equals(Workspace.MANIFEST))
                .flatMap(file -> installation.hooksOf(file).keySet().stream()
                        .map(hook -> " && (cd "
                                + ShellScript.quote(
                                        RepoPaths.relative(installation.root(), RepoPaths.parent(file.path())))
                                + " && "
                                + installation.pins().packageManager().facts().runScript(hook) + ")"))
                .collect(Collectors.joining());
    }

    /** The warning for an install that worked only without its dependencies' scripts. */
    public static Optional<Problem> skippedScripts(BuildSession session, String installHash) throws IOException {
        return session.entries()
                .note(session.key("skipped", installHash))
                .map(
                        cause -> Problem.of(
                                        BuildCode.INSTALL_SCRIPTS_SKIPPED,
                                        "The install ran without its dependencies' scripts, because one failed:\n"
                                                + cause)
                                .withHint(
                                        "That is harmless if the script only checks a binary, or belongs to a tool that isn't used."));
    }

    private static IsletException failure(PackageManager manager, ProcessOutcome outcome) {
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

    /** Runs one of the workspace's install hooks, with the registries that an install has. */
    public static ProcessOutcome runHook(
            InstallInputs installation,
            ScriptShell shell,
            BuildSession session,
            String what,
            String dir,
            String command)
            throws IOException {
        try (RegistryRelay ignored = relayFor(installation, shell, session)) {
            return session.run(what, shell.command(dir, command));
        }
    }

    private static List<ArtifactFile> installFiles(InstallInputs installation) {
        return installation.files().stream()
                .filter(file -> file.kind() != Entry.Kind.SYMLINK && installation.isInstallFile(file))
                .map(FrozenInstaller::forCheckout)
                .toList();
    }

    private static RegistryRelay relayFor(InstallInputs installation, ScriptShell shell, BuildSession session)
            throws IOException {
        return InstallNetwork.open(installation, installFiles(installation), shell, session);
    }
}
