package dev.islet.build.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.app.module.ImportedNames;
import dev.islet.app.start.EntryPoints;
import dev.islet.app.start.ShellScript;
import dev.islet.app.start.StartScript;
import dev.islet.archive.Archives;
import dev.islet.archive.Folders;
import dev.islet.archive.Format;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.OverlayTree;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.IsletException;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Installs a finished artifact and loads its entry point. Only a failure to load counts; what the program then does is its own affair. */
public final class StartCheck {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    /** Node's words for require, Node's for import, Bun's, and Yarn Plug'n'Play's. */
    private static final List<Pattern> NOT_FOUND = Stream.of(
                    "Cannot find module '(?<module>[^']+)'[^\\n]*\\nRequire stack:\\n- (?<importer>[^\\n]+)",
                    "Cannot find (?:module|package) ['\"](?<module>[^'\"]+)['\"] (?:imported )?from ['\"]?(?<importer>[^'\"\\n]+)",
                    "Required package: (?<module>\\S+)[^\\n]*\\nRequired by: [^\\n]*?(?:via )?(?<importer>/[^)\\n]*)")
            .map(Pattern::compile)
            .toList();

    private static final Pattern NOT_LOADABLE = Pattern.compile("(?m)^.*("
            + "Cannot find (module|package)|Module not found|: (command )?not found$"
            + "|ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(NODE_MODULES_TYPE_STRIPPING|TYPESCRIPT_SYNTAX|DIR_IMPORT)"
            + "|PACKAGE_(PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)|REQUIRE_(ESM|ASYNC_MODULE)|DLOPEN_FAILED)"
            + "|is not defined in ES module scope"
            + "|SyntaxError: (Cannot use import|Unexpected token '(export|:)'$|The requested module|Named export|Export named)"
            + ").*$");

    private final BuildSession session;
    private final Selection selection;
    private final ArtifactPlan plan;

    public StartCheck(BuildSession session, Selection selection, ArtifactPlan plan) {
        this.session = session;
        this.selection = selection;
        this.plan = plan;
    }

    /**
     * @param installation how to install the artifact, unless it holds its node_modules already
     * @return false if it must run, and the job may start no process
     */
    public boolean verify(InstallInputs installation, boolean installed) throws IOException {
        String command = command();
        String key =
                session.key("verified", Archives.inputsHash(plan.files(), Format.TGZ), installation.pins(), command);
        Path verdict = session.share(session.workshop().caches(), key);
        if (Files.isDirectory(verdict)) {
            session.progress().log("These very files were verified before.");
            return true;
        }
        if (!session.mayStartProcesses()) {
            return false;
        }
        session.beginSlowWork();
        if (installed) {
            Path folder = session.scratch(session.workshop().caches());
            Folders.write(plan.files(), folder);
            load(
                    command,
                    new ScriptShell(
                            session,
                            Toolchain.of(installation.pins(), session),
                            PackageManagers.standard(),
                            folder,
                            false));
        } else {
            try (InstalledCheckout checkout = new InstalledCheckout(session, installation)) {
                ManagerFacts manager = installation.pins().packageManager().facts();
                boolean plugAndPlay =
                        checkout.prepare().covers(".pnp.cjs") && manager.has(ManagerFacts.Trait.PLUG_AND_PLAY);
                load(
                        plugAndPlay ? manager.family().command() + " exec " + ShellScript.quote(command) : command,
                        checkout.shell());
            }
        }
        Files.createDirectories(verdict);
        return true;
    }

    private String command() {
        SourceTree files = new OverlayTree(new MemoryTree(), plan.files(), Set.of());
        Project target = selection.target();
        // A function's platform loads main; its start script is usually the emulator.
        boolean function = selection
                .options()
                .platform()
                .filter(platform -> platform != Platform.CLOUD_RUN)
                .isPresent();
        Optional<StartScript> start = StartScript.of(target.scripts()).filter(script -> !function);
        Optional<String> entry = EntryPoints.main(target.manifest(), files);
        if (start.isPresent() && (start.get().file().isPresent() || entry.isEmpty())) {
            return start.get().command();
        }
        String file = entry.orElseThrow(
                () -> new IsletException(BuildCode.NOTHING_TO_VERIFY, target.label() + " names no entry point to load.")
                        .withHint("Give it main, exports, bin or a start script, or leave the verify option out.")
                        .inFile(manifestOf(target.dir())));
        ManagerFacts manager = PackageManagers.of(selection.workspace()).facts();
        boolean ownRuntime = manager.has(ManagerFacts.Trait.RUNS_TYPESCRIPT) && file.matches(".*\\.[cm]?tsx?");
        return (ownRuntime ? manager.family().command() : "node") + " " + ShellScript.quote("./" + file);
    }

    private void load(String command, ScriptShell shell) throws IOException {
        session.progress().phase("verify");
        session.progress().log("Verifying: " + command);
        try (InputStream source = requireNonNull(StartCheck.class.getResourceAsStream("probe.cjs"))) {
            String probe = shell.addToHome("probe.cjs", new String(source.readAllBytes(), UTF_8));
            shell.set("NODE_OPTIONS", "--require " + JsonWriter.quote(probe));
            shell.set("BUN_OPTIONS", "--preload=" + probe);
        }
        shell.set("NODE_ENV", "production");
        shell.set("PORT", "0");
        ProcessOutcome outcome = session.run("Verification", shell.command("", command), PATIENCE);
        if (outcome.exitCode() != 0 && !outcome.timedOut()) {
            judge(
                    command,
                    String.join("\n", outcome.tail()).replace("file://", "").replace(shell.root() + "/", "/"));
            session.progress().log("It exited with code " + outcome.exitCode() + ", but not for want of a module.");
        }
        session.progress().log("Verified.");
    }

    private void judge(String command, String output) {
        for (Pattern pattern : NOT_FOUND) {
            Matcher found = pattern.matcher(output);
            if (found.find()) {
                throw notFound(found.group("module"), RepoPaths.normalize(found.group("importer")));
            }
        }
        Matcher broken = NOT_LOADABLE.matcher(output);
        if (broken.find()) {
            throw new IsletException(
                            BuildCode.ENTRY_NOT_LOADABLE,
                            "\"" + command + "\" can't load the program: "
                                    + broken.group().strip())
                    .withHint(
                            "The log has all its output. The entry point must be built for the runtime that starts it,"
                                    + " and what starts it must be in dependencies.")
                    .inFile(manifestOf(selection.target().dir()));
        }
    }

    private IsletException notFound(String module, String importer) {
        String message = importer + " imports \"" + (module.startsWith("/") ? module.substring(1) : module)
                + "\", which the artifact doesn't have.";
        int modules = importer.lastIndexOf("node_modules/");
        String installedAs =
                modules < 0 ? "" : ImportedNames.packageName(importer.substring(modules + "node_modules/".length()));
        Optional<Contents.Shipped> owner = plan.contents().packages().stream()
                .filter(shipped -> modules < 0
                        ? RepoPaths.contains(RepoPaths.normalize(shipped.artifactDir()), importer)
                        : shipped.name().equals(installedAs))
                .max(Comparator.comparingInt(
                        shipped -> RepoPaths.normalize(shipped.artifactDir()).length()));
        String manifest = manifestOf(
                owner.map(Contents.Shipped::sourceDir).orElse(selection.target().dir()));
        String name = ImportedNames.packageName(module);
        String hint;
        if (module.startsWith(".") || module.startsWith("/")) {
            hint = "Check that the build writes this file, and that \"files\" in " + manifest
                    + " or extraFiles ships it.";
        } else if (owner.isEmpty()) {
            hint = installedAs + " doesn't declare " + name + ". Add " + name + " to \"dependencies\" in " + manifest
                    + ".";
        } else {
            hint = "Add " + name + " to \"dependencies\" in " + manifest
                    + ". In the monorepo it was found only because it"
                    + " was hoisted, is a dev dependency, or is a tsconfig alias, which Node doesn't read.";
        }
        return new IsletException(BuildCode.MODULE_NOT_FOUND, message)
                .withHint(hint)
                .inFile(manifest);
    }

    private String manifestOf(String dir) {
        return selection.workspace().pathOf(RepoPaths.resolve(dir, "package.json"));
    }
}
