package dev.islet.task;

import dev.islet.action.ToolVersions;
import dev.islet.app.task.InstallHooks;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Selection;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.platform.NodePins;
import dev.islet.problem.CoreCode;
import dev.islet.script.BuildScripts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Files to install, and how.
 *
 * @param root the folder in which the package manager runs
 * @param packageDirs the workspace packages among the files, the target first
 * @param optionalPackages the names of those that a machine should get
 * @param foreign the machine to install for, if it isn't this one
 */
public record InstallInputs(
        List<ArtifactFile> files,
        String root,
        List<String> packageDirs,
        ToolVersions pins,
        Map<String, String> variables,
        Function<Machine, List<String>> optionalPackages,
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
    private static final Pattern NPM_AUTH =
            Pattern.compile("(?m)^.*(_authToken|_auth|_password|always-auth)\"?[ \\t=].*$");
    private static final Pattern YARN_TOKEN = Pattern.compile("(?m)^(\\s*npmAuth(?:Token|Ident):).*$");
    private static final Pattern YARN_ALWAYS = Pattern.compile("(?m)^(\\s*npmAlwaysAuth:).*$");

    /** What managers and common install scripts read. A file that is missing here costs a second install. */
    private static final Pattern READ_BY_INSTALLS = Pattern.compile(
            ".*\\.(patch|diff|prisma)|(.*/)?(\\.pnpmfile\\.[cm]js|(prisma\\.config|\\.config/prisma)\\.\\w+|\\.env[^/]*)");

    private static final Pattern README = Pattern.compile("(?i)readme|(un)?licen[cs]e|notice|authors");
    private static final Pattern LOCAL_COPY = Pattern.compile("(?<![\\w-])(file|exec):");
    /** Hooks that read no source file, so that an install stays good whatever the sources become. */
    private static final Pattern INERT_HOOK = Pattern.compile(
            "((npx (-y )?|pnpm |yarn |bunx )?(husky|is-ci|lefthook|simple-git-hooks|only-allow|patch-package|manypkg|sherif|true)"
                    + "( [\\w./-]+){0,5}\\s*(&&|\\|\\||;|$)\\s*){0,10}");

    /** An artifact in the {@code isolate} layout. */
    public static InstallInputs ofArtifact(ArtifactPlan plan, Selection selection, ArtifactSpec spec) {
        return new InstallInputs(
                plan.files(),
                "",
                packageDirsOf(plan, ""),
                ToolVersions.of(selection, spec.manager()),
                spec.variables(),
                machine -> OptionalPackages.of(selection, plan, machine, false),
                spec.installed() ? Purpose.SHIP : Purpose.START,
                Optional.empty());
    }

    static List<String> packageDirsOf(ArtifactPlan plan, String root) {
        return plan.contents().packages().stream()
                .map(shipped -> RepoPaths.resolve(root, shipped.artifactDir()))
                .toList();
    }

    /**
     * Settings lose their references to tokens: the variables aren't set here, and most managers stop at that. They also lose
     * the download of Node, since a build has no network and that version is on its path already.
     */
    static ArtifactFile withoutTokens(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        if (file.kind() == Entry.Kind.SYMLINK
                || !Set.of(".npmrc", ".yarnrc", ".yarnrc.yml", Workspace.PNPM_WORKSPACE)
                        .contains(name)) {
            return file;
        }
        String text = NodePins.SETTING.matcher(file.text()).replaceAll("");
        if (name.equals(Workspace.PNPM_WORKSPACE)) {
            return ArtifactFile.text(file.path(), text);
        }
        text = NPM_AUTH.matcher(text).replaceAll("");
        text = YARN_ALWAYS
                .matcher(YARN_TOKEN.matcher(text).replaceAll("$1 \"\""))
                .replaceAll("$1 false");
        return ArtifactFile.text(file.path(), text);
    }

    public InstallInputs forMachine(Optional<Machine> machine) {
        return new InstallInputs(
                files,
                root,
                packageDirs,
                pins,
                variables,
                optionalPackages,
                purpose,
                machine.filter(other -> !other.isHere()));
    }

    /** A manifest as the install sees it. */
    ArtifactFile withoutDeferredHooks(ArtifactFile file) {
        if (purpose != Purpose.BUILD || !RepoPaths.name(file.path()).equals(Workspace.MANIFEST)) {
            return file;
        }
        ObjectNode manifest = Json.shallowCopy(manifestOf(file));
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
        JsonNode scripts = manifestOf(withoutDeferredHooks(manifest)).path("scripts");
        Map<String, String> hooks = new LinkedHashMap<>();
        BuildScripts.INSTALL_HOOKS.stream()
                .filter(scripts::has)
                .forEach(hook -> hooks.put(hook, Json.text(scripts.path(hook))));
        return hooks;
    }

    /** A file that the package manager itself reads. */
    boolean isInstallFile(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        return (pins.isLockfile(name) || name.equals(Workspace.MANIFEST) || SETTINGS.contains(name))
                && isInPackageFolder(file.path());
    }

    Set<String> managerFiles() {
        return installFiles().map(ArtifactFile::path).collect(Collectors.toSet());
    }

    private Stream<ArtifactFile> installFiles() {
        return files.stream().filter(file -> file.kind() != Entry.Kind.SYMLINK && isInstallFile(file));
    }

    Stream<ArtifactFile> manifests() {
        return installFiles().filter(file -> RepoPaths.name(file.path()).equals(Workspace.MANIFEST));
    }

    boolean has(ManagerFacts.Trait trait) {
        return pins.packageManager().facts().has(trait);
    }

    boolean hasLockfile() {
        return installFiles().anyMatch(file -> pins.isLockfile(file.path()));
    }

    /** The files that any install reads, with the packages' commands, which it links. */
    Set<String> readByManager() {
        Set<String> paths = files.stream()
                .filter(file -> isInstallFile(file) || isReadByManager(file.path()))
                .map(ArtifactFile::path)
                .collect(Collectors.toCollection(HashSet::new));
        manifests()
                .forEach(file -> Project.commands(manifestOf(file))
                        .values()
                        .forEach(bin -> paths.add(RepoPaths.resolve(RepoPaths.parent(file.path()), bin))));
        return paths;
    }

    boolean isReadByManager(String path) {
        return isYarns(path)
                || READ_BY_INSTALLS.matcher(path).matches()
                || (has(ManagerFacts.Trait.READS_READMES)
                        && README.matcher(RepoPaths.name(path)).lookingAt()
                        && isInPackageFolder(path));
    }

    /** Whether it copies or runs its own packages. Either lists their folders, which no stub could show. */
    boolean readsItsSources() {
        return files.stream().filter(file -> isInPackageFolder(file.path())).anyMatch(file -> switch (RepoPaths.name(
                file.path())) {
            case "binding.gyp" -> true;
            case "package.json" ->
                !hooksOf(file).values().stream().allMatch(INERT_HOOK.asMatchPredicate())
                        || (!hasLockfile() && LOCAL_COPY.matcher(file.text()).find());
            default ->
                pins.isLockfile(file.path()) && LOCAL_COPY.matcher(file.text()).find();
        });
    }

    /** Whether a script may run one of Prisma's migrations. */
    boolean migrates() {
        return manifests()
                .map(file -> BuildScripts.reachableWords(
                        Json.stringMap(manifestOf(file).path("scripts"))))
                .anyMatch(words -> words.contains("prisma") && (words.contains("migrate") || words.contains("push")));
    }

    private static JsonNode manifestOf(ArtifactFile file) {
        return Json.parse(file.text(), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST));
    }

    private boolean isInPackageFolder(String path) {
        String folder = RepoPaths.parent(path);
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
}
