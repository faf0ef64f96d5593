package dev.islet.build.install;

import dev.islet.app.task.InstallHooks;
import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.manager.Machine;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.CoreCode;
import dev.islet.script.BuildScripts;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Files to install, and how.
 *
 * @param root the folder in which the package manager runs
 * @param packageDirs the workspace packages among the files, the target first
 * @param foreign the machine to install for, if it isn't this one
 */
public record InstallInputs(
        List<ArtifactFile> files,
        String root,
        List<String> packageDirs,
        ToolVersions pins,
        Purpose purpose,
        Optional<Machine> foreign) {
    public enum Purpose {
        /** The workspace's own hooks are left to the build's tasks. */
        BUILD,
        /** As the artifact's user installs it. */
        START,
        /** All is hoisted into {@code node_modules}, whatever the repository prefers. */
        SHIP
    }

    static final Set<String> SETTINGS = PackageManagers.settingsFiles();
    private static final Pattern LOCAL_COPY = Pattern.compile("(?<![\\w-])(file|exec):");
    /** Hooks that read no source file, so that an install stays good whatever the sources become. */
    private static final Pattern INERT_HOOK = Pattern.compile(
            "((npx (-y )?|pnpm |yarn |bunx )?(husky|is-ci|lefthook|simple-git-hooks|only-allow|patch-package|manypkg|sherif|true)"
                    + "( [\\w./-]+){0,5}\\s*(&&|\\|\\||;|$)\\s*){0,10}");

    /** An artifact in the {@code isolate} layout. */
    public static InstallInputs ofArtifact(ArtifactPlan plan, Selection selection, boolean flat) {
        Family family = selection.options().flag(Option.FORCE_NPM)
                ? PackageManagers.standard()
                : selection.workspace().manager().family();
        return of(plan, plan.files(), "", ToolVersions.of(selection, family), flat ? Purpose.SHIP : Purpose.START);
    }

    public static InstallInputs ofBuild(ArtifactPlan plan, List<ArtifactFile> files, String root, ToolVersions pins) {
        return of(plan, files, root, pins, Purpose.BUILD);
    }

    private static InstallInputs of(
            ArtifactPlan plan, List<ArtifactFile> files, String root, ToolVersions pins, Purpose purpose) {
        List<String> dirs = plan.contents().packages().stream()
                .map(shipped -> RepoPaths.resolve(root, shipped.artifactDir()))
                .toList();

        return new InstallInputs(files, root, dirs, pins, purpose, Optional.empty());
    }

    public InstallInputs forMachine(Optional<Machine> machine) {
        return new InstallInputs(files, root, packageDirs, pins, purpose, machine.filter(other -> !other.isHere()));
    }

    /** Where the sandbox shows it. */
    public String folderInside() {
        return purpose == Purpose.BUILD ? ScriptShell.BUILD_FOLDER : ScriptShell.ARTIFACT_FOLDER;
    }

    /** A manifest as the install sees it. */
    ArtifactFile withoutDeferredHooks(ArtifactFile file) {
        if (purpose != Purpose.BUILD || !RepoPaths.name(file.path()).equals(Workspace.MANIFEST)) {
            return file;
        }
        ObjectNode manifest =
                Json.shallowCopy(Json.parse(textOf(file), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST)));
        List<String> deferred = InstallHooks.deferred(Json.stringMap(manifest.path("scripts")));
        return deferred.isEmpty()
                ? file
                : ArtifactFile.text(
                        file.path(),
                        JsonWriter.pretty(manifest.set(
                                "scripts", Json.filter(manifest.path("scripts"), name -> !deferred.contains(name)))));
    }

    /** The hooks of a manifest that the install itself runs. */
    Map<String, String> hooksOf(ArtifactFile manifest) {
        JsonNode scripts = Json.parse(
                        textOf(withoutDeferredHooks(manifest)), Syntax.of(manifest.path(), CoreCode.INVALID_MANIFEST))
                .path("scripts");
        Map<String, String> hooks = new LinkedHashMap<>();
        BuildScripts.INSTALL_HOOKS.stream()
                .filter(scripts::has)
                .forEach(hook -> hooks.put(hook, Json.text(scripts.path(hook))));
        return hooks;
    }

    boolean isLockfile(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        return (name.equals(pins.family().lockfile()) || name.equals("npm-shrinkwrap.json")) && isInPackageFolder(file);
    }

    /** A file that the package manager itself reads. */
    public boolean isInstallFile(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        return isLockfile(file)
                || ((name.equals("package.json") || SETTINGS.contains(name)) && isInPackageFolder(file));
    }

    private boolean isInPackageFolder(ArtifactFile file) {
        String folder = RepoPaths.parent(file.path());
        return folder.equals(root) || packageDirs.contains(folder);
    }

    /** Whether a path is the package manager's own work, as opposed to what a package's script made. */
    public boolean isManagers(String path) {
        int modules = ("/" + path + "/").indexOf("/node_modules/");
        String owner = path.substring(0, Math.max(0, modules - 1));
        return (modules >= 0 && (owner.equals(root) || packageDirs.contains(owner))) || isYarns(path);
    }

    public boolean isYarns(String path) {
        return path.startsWith(RepoPaths.child(root, ".yarn/")) || path.startsWith(RepoPaths.child(root, ".pnp."));
    }

    /** The folders whose own scripts run during the install and may read sources. */
    public List<String> hookedDirs() {
        return files.stream()
                .filter(this::isInPackageFolder)
                .filter(file -> switch (RepoPaths.name(file.path())) {
                    case "binding.gyp", ".pnpmfile.cjs", ".pnpmfile.mjs" -> true;
                    case "package.json" -> !hooksOf(file).values().stream().allMatch(INERT_HOOK.asMatchPredicate());
                    default -> false;
                })
                .map(file -> RepoPaths.parent(file.path()))
                .toList();
    }

    public boolean copiesLocalPackages() {
        return files.stream()
                .anyMatch(file ->
                        isLockfile(file) && LOCAL_COPY.matcher(textOf(file)).find());
    }

    /** Equal for installs that give the same result. Sources count only where the install copies or runs them. */
    public String hash() {
        String target = packageDirs.get(0);
        List<String> hooked = hookedDirs();
        boolean readsAll = hooked.contains(root)
                || hooked.contains(target)
                || (target.equals(root) && !hooked.isEmpty())
                || copiesLocalPackages();
        List<ArtifactFile> read = files.stream()
                .filter(file -> readsAll
                        || isInstallFile(file)
                        || isYarns(file.path())
                        || file.path().matches(".*\\.(patch|diff)")
                        || (!hooked.isEmpty() && !RepoPaths.contains(target, file.path())))
                .toList();
        return Archives.inputsHash(read, Format.TGZ) + pins + purpose + foreign;
    }

    public static String textOf(ArtifactFile file) {
        return Text.decode(file.content().bytes(), file.path());
    }
}
