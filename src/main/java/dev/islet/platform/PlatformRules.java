package dev.islet.platform;

import dev.islet.app.start.StartScript;
import dev.islet.archive.Format;
import dev.islet.document.Json;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.isolate.Option;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.javascript.ModuleLoader;
import dev.islet.lockfile.LockedDependency;
import dev.islet.problem.Code;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Each platform's rules for one artifact. What is sure to fail throws; what may be settled elsewhere is a warning. */
final class PlatformRules {
    /** The Node releases on which Firebase, Cloud Run and Lambda take new deploys. */
    private static final int OLDEST_NODE = 22;

    private static final int NEWEST_NODE = 26;
    private static final String FIREBASE_PREVIEW_NODE = "26";
    private static final int MOST_MINORS = 40;

    private final Selection selection;
    private final BuildpackManager manager;
    private final Predicate<String> ships;
    private final Project shipped;
    private final String manifestPath;
    private final List<Problem> warnings = new ArrayList<>();

    /** @param ships whether the artifact has a file */
    PlatformRules(Selection selection, ObjectNode manifest, Predicate<String> ships) {
        this.selection = selection;
        this.manager = BuildpackManager.of(selection);
        this.ships = ships;
        this.manifestPath = manifestPath(selection);
        this.shipped = new Project("", manifest);
    }

    static String manifestPath(Selection selection) {
        return selection.workspace().pathOf(RepoPaths.child(selection.target().dir(), "package.json"));
    }

    /** The rules that need no build. */
    List<Problem> checkManifest(Platform platform) {
        switch (platform) {
            case FIREBASE -> firebaseManifest();
            case CLOUD_RUN -> cloudRunManifest();
            case LAMBDA -> lambdaManifest();
        }
        return warnings;
    }

    List<Problem> checkAll(Platform platform) {
        switch (platform) {
            case FIREBASE -> firebaseFiles();
            case CLOUD_RUN -> cloudRunFiles();
            case LAMBDA -> lambdaFiles();
        }
        return checkManifest(platform);
    }

    private void firebaseFiles() {
        String main = main().orElse("index.js");
        if (!ships.test(main)) {
            throw noEntry(
                    "Firebase needs " + main + ", which the artifact doesn't have.",
                    "Set \"main\" to the built file, with its extension.");
        }
        requireOneLockfile();
    }

    private void firebaseManifest() {
        String version = FirebaseConfig.runtimeOf(selection.workspace(), RepoPaths.parent(manifestPath))
                .orElseGet(this::nodeRange);
        String way = "Set engines.node to \"24\", or \"runtime\" in firebase.json.";
        if (version.isEmpty()) {
            warn(PlatformCode.PLATFORM_NODE_VERSION, "Firebase needs a Node version, and Islet found none.", way);
        } else if (!version.matches("\\d?[02468]")) {
            throw new IsletException(
                            PlatformCode.PLATFORM_NODE_VERSION,
                            "Firebase takes one major version of Node, not \"" + version + "\".")
                    .withHint(way)
                    .inFile(manifestPath);
        } else if (version.equals(FIREBASE_PREVIEW_NODE)) {
            warn(
                    PlatformCode.PLATFORM_NODE_VERSION,
                    "Firebase offers Node " + version + " only as a preview, not for production.",
                    way);
        } else {
            checkNode("Firebase", version);
        }
        if (!selection.target().declared(DependencyKind.PROD).containsKey("firebase-functions")) {
            warn(
                    PlatformCode.PLATFORM_DEPENDENCY,
                    "Firebase finds functions through firebase-functions, which is no dependency.",
                    "Add it to \"dependencies\".");
        }
        buildpack();
    }

    private boolean bringsItsImage() {
        return ships.test("Dockerfile") || selection.options().format() == Format.OCI;
    }

    private void cloudRunFiles() {
        if (bringsItsImage()) {
            return;
        }
        String entry = StartScript.of(shipped.scripts())
                .map(start -> start.file().orElse("package.json"))
                .orElseGet(this::defaultEntry);
        if (!ships.test("Procfile") && !loads(entry)) {
            throw noEntry(
                    "Cloud Run would start " + entry + ", which the artifact doesn't have.",
                    "Give the package a start script or \"main\" that names a built file.");
        }
        requireStartProgram();
        requireOneLockfile();
    }

    /** What Cloud Run starts if there is no start script. */
    String defaultEntry() {
        return ships.test("server.js") ? "server.js" : main().orElse("index.js");
    }

    private void cloudRunManifest() {
        if (!bringsItsImage()) {
            requireItsManager();
            checkNode("Cloud Run", nodeRange());
            buildpack();
        }
    }

    /** The program that {@code start} runs first, unless a dependency brings it or a Procfile overrules it. */
    private String startProgram() {
        return StartScript.of(shipped.scripts())
                .map(StartScript::program)
                .filter(program -> !ships.test("Procfile")
                        && !shipped.declared(DependencyKind.PROD).containsKey(program))
                .orElse("");
    }

    private void requireItsManager() {
        // One that builds first will give way to the built program.
        boolean mayBeReplaced = selection.options().text(Option.START_COMMAND).isPresent()
                || ScriptWalk.of(selection.target().scripts(), List.of("start"))
                        .scripts()
                        .contains("build");
        if (!mayBeReplaced) {
            requireInImage();
        }
    }

    private void requireInImage() {
        String program = startProgram();
        if (manager.isMissingAtStart(program)) {
            throw startsWithout(program, "which Google's buildpack doesn't put in the image");
        }
    }

    /** After the build, which may give the package another start script. */
    private void requireStartProgram() {
        String program = startProgram();
        if (selection.target().declared(DependencyKind.DEV).containsKey(program)) {
            throw startsWithout(program, "a dev dependency that production doesn't install");
        }
        requireInImage();
    }

    private IsletException startsWithout(String program, String reason) {
        return noEntry(
                "The start script runs " + program + ", " + reason + ".",
                "Start the built file with node, or put " + program + " in \"dependencies\".");
    }

    private void lambdaFiles() {
        Optional<String> main = main();
        if (main.isPresent() && !loads(main.get())) {
            throw noEntry(
                    "\"main\" names " + main.get() + ", which the artifact doesn't have.",
                    "Set \"main\" to the built file that exports the handler.");
        }
        if (main.isEmpty() && Stream.of("index.js", "index.mjs", "index.cjs").noneMatch(ships)) {
            warn(
                    PlatformCode.PLATFORM_ENTRY_POINT,
                    "There is no index.js for Lambda's default handler, and no \"main\" to check.",
                    "Set \"main\" to the file that exports the handler.");
        }
    }

    private void lambdaManifest() {
        if (!selection.options().isInstalled()
                && !shipped.declared(DependencyKind.PROD).isEmpty()) {
            warn(
                    PlatformCode.PLATFORM_DEPENDENCY,
                    "Lambda installs nothing, and the artifact has no node_modules.",
                    "Leave \"install\": false out, unless a layer holds the dependencies.");
        }
        checkNode("Lambda", nodeRange());
    }

    /** Google's buildpack picks the package manager by the lockfile. */
    private void requireOneLockfile() {
        List<String> lockfiles =
                BuildpackManager.LOCKFILES.stream().filter(ships).toList();
        if (lockfiles.size() > 1) {
            throw new IsletException(
                            PlatformCode.PLATFORM_LOCKFILES,
                            "The artifact has " + String.join(" and ", lockfiles)
                                    + ", so the platform may install from the wrong one.")
                    .withHint("Remove the stray lockfile from the package, or from extraFiles.");
        }
    }

    private void buildpack() {
        for (LockedDependency edge : selection.graph().edges(selection.graph().root())) {
            RefusedReleases.fixFor(edge.to().name(), edge.to().version())
                    .ifPresent(fixed -> warn(
                            PlatformCode.PLATFORM_DEPENDENCY,
                            "Google's buildpack refuses " + edge.to().label() + ", which has CVE-2025-55182.",
                            "Update it to " + fixed + " or later."));
        }
        Family source = selection.workspace().manager().family();
        if (selection.options().flag(Option.EXCLUDE_LOCKFILE) && source != manager.family()) {
            warn(
                    PlatformCode.PLATFORM_LOCKFILES,
                    "With no lockfile, the platform installs with npm, and the manifests are written for "
                            + source.command() + ".",
                    "Leave excludeLockfile off, or set GOOGLE_PACKAGE_MANAGER for the platform's build.");
        }
        String script = manager.support().buildScripts().stream()
                .filter(shipped.scripts()::containsKey)
                .findFirst()
                .orElse("");
        if (!shipped.scripts().getOrDefault(script, "").isBlank()) {
            warn(
                    PlatformCode.PLATFORM_REBUILDS,
                    "The platform will run the " + script + " script, without the monorepo around it.",
                    "Leave it out of pickFromScripts, or add it to omitFromScripts.");
        }
    }

    private void checkNode(String platform, String range) {
        boolean offered = range.isEmpty()
                || IntStream.rangeClosed(OLDEST_NODE, NEWEST_NODE)
                        .filter(major -> major % 2 == 0)
                        .anyMatch(major -> range.matches("[=v]?" + major + "(\\..*)?")
                                || IntStream.range(0, MOST_MINORS)
                                        .anyMatch(
                                                minor -> VersionRanges.satisfies(major + "." + minor + ".99", range)));
        if (!offered) {
            warn(
                    PlatformCode.PLATFORM_NODE_VERSION,
                    "The package asks for Node " + range + ", which " + platform + " has retired or doesn't offer yet.",
                    "Move to Node 22 or 24.");
        }
    }

    private String nodeRange() {
        return Json.text(shipped.manifest().path("engines").path("node")).strip();
    }

    private Optional<String> main() {
        return Optional.of(RepoPaths.normalize(Json.text(shipped.manifest().path("main"))))
                .filter(path -> !path.isEmpty());
    }

    private boolean loads(String entry) {
        return ModuleLoader.NODE.filesFor(entry).anyMatch(ships);
    }

    private IsletException noEntry(String message, String hint) {
        return new IsletException(PlatformCode.PLATFORM_ENTRY_POINT, message)
                .withHint(hint)
                .inFile(manifestPath);
    }

    private void warn(Code code, String message, String hint) {
        warnings.add(Problem.of(code, message).withHint(hint).inFile(manifestPath));
    }
}
