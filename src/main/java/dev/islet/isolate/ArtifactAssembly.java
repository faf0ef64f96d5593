package dev.islet.isolate;

import dev.islet.app.runtime.SubprojectSources;
import dev.islet.app.task.BuildInputs;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.lockfile.CredentialFilter;
import dev.islet.pack.FileSet;
import dev.islet.pack.PackCode;
import dev.islet.pack.Packer;
import dev.islet.pack.PathList;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gathers an artifact's files: what the install reads, then each package's own. */
final class ArtifactAssembly {
    /** What tools look for in the folders above a package. Documents and the like stay out, so that they change no digest. */
    private static final Pattern ROOT_CONFIG = Pattern.compile(
            "[jt]sconfig.*\\.json|.*\\.(config|base|shared|preset|workspace)\\.\\w+|\\.[\\w-]+rc(\\.\\w+)?|(turbo|nx|lerna|biome|deno)\\.jsonc?|.*\\.d\\.ts"
                    + "|\\.(gitignore|npmignore|node-version|tool-versions)");

    private static final Pattern CONFIG_OF_OTHERS =
            Pattern.compile("isolate\\.config\\..*|\\.(npm|yarn|net|env|firebase)rc.*");

    private static final Pattern NOT_FOR_BUILDS = Pattern.compile("\\.(?!env|nxignore).*|(?i:.*\\.md|docs?)");

    private final Selection selection;
    private final Workspace workspace;
    private final InstallFiles installation;
    private final BuiltTree built;
    private final Documents documents;
    private final ArtifactPlaces places;
    private final Packer packer;
    private final FileSet files;
    private final Optional<Deployment> deployment;
    private final Optional<RuntimeFiles> runtime;
    private final List<Problem> warnings = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();

    ArtifactAssembly(Selection selection, InstallFiles installation, BuiltTree built, Optional<Deployment> deployment) {
        this.deployment = deployment;
        this.selection = selection;
        this.workspace = selection.workspace();
        this.installation = installation;
        this.built = built;
        this.documents = new Documents(
                built.tree(),
                workspace.documents().limits(),
                workspace.documents().cache());
        this.places = new ArtifactPlaces(
                workspace,
                selection.graph().root().location(),
                Set.copyOf(installation.packageDirs().values()));
        Set<String> foreign = new HashSet<>();
        workspace.projects().forEach(project -> foreign.add(workspace.pathOf(project.dir())));
        selection
                .options()
                .text(Option.ISOLATE_DIR_NAME)
                .ifPresent(dir -> foreign.add(RepoPaths.resolve(workspace.pathOf(selection.dir()), dir)));
        this.packer = new Packer(documents, workspace.root(), foreign);
        this.files = new FileSet(documents, packer, this::isLocal);
        this.runtime = deployment.map(app -> new RuntimeFiles(app.application(), built.outputs(), places));
    }

    List<ArtifactFile> files() {
        installation.written().forEach(files::write);
        installation.copied().forEach((place, path) -> copyWhole(place, path));
        runtime.ifPresent(own -> own.addFrameworkOutput(files));
        installation.packageDirs().forEach(this::addPackage);
        runtime.ifPresent(this::addRuntimeFiles);
        if (!selection.isForProduction()) {
            addBuildInputs();
        }
        selection.options().list(Option.EXTRA_FILES).ifPresent(this::addExtraFiles);
        List<ArtifactFile> all = files.finish();
        files.withheld().forEach(this::warnOfEnvFile);
        return all;
    }

    private boolean isLocal(Entry entry) {
        return !built.outputs().contains(entry.path())
                && workspace
                        .tree()
                        .find(entry.path())
                        .filter(packer::isUntracked)
                        .isPresent();
    }

    private void warnOfEnvFile(String place, Entry file) {
        // Firebase has its own rules for the env files beside package.json, which the platform step applies.
        if (place.matches("\\.(env|secret)[^/]*")
                && selection.options().platform().equals(Optional.of(Platform.FIREBASE))) {
            return;
        }
        warnings.add(
                Problem.of(PackCode.ENV_FILE_LEFT_OUT, file.path() + " is not in the artifact, because git ignores it.")
                        .withHint("Set its variables where the app runs. To ship the file, name it in extraFiles.")
                        .inFile(file.path()));
    }

    /** Present in the {@code isolate} layout. */
    Optional<RuntimeFiles> runtime() {
        return runtime;
    }

    private void addRuntimeFiles(RuntimeFiles own) {
        // A script may name a file or folder outside its package, but not one that holds packages.
        installation.scriptFiles().stream()
                .map(workspace::pathOf)
                .filter(path -> workspace
                        .holding(path)
                        .filter(owner ->
                                !owner.dir().isEmpty() || !selection.dir().isEmpty())
                        .filter(owner -> !installation.packageDirs().containsValue(owner.dir())
                                || selection.subproject().isPresent())
                        .isPresent())
                .flatMap(path -> built.tree().find(path).stream())
                .filter(entry -> !isLocal(entry) && !holdsAProject(entry))
                .forEach(entry -> addSources(entry.path()));
        own.addTheRest(files, this::add);
        deployment.orElseThrow().restored().addTo(files, built.tree(), own::placeOf, places);
    }

    private boolean holdsAProject(Entry entry) {
        return entry.isFolder()
                && Stream.concat(
                                workspace.projects().stream().map(Project::dir),
                                selection.subproject().stream()
                                        .flatMap(any -> workspace.subprojects().stream())
                                        .map(Subproject::dir))
                        .anyMatch(dir -> RepoPaths.contains(entry.path(), workspace.pathOf(dir)));
    }

    /** @param wanted which of the root's files and folders belong to it, of those that hold no project */
    private void addSubproject(Stream<String> dirs, Predicate<String> wanted) {
        dirs.map(workspace::pathOf).forEach(this::addSources);
        workspace.tree().list(workspace.root()).stream()
                .filter(entry -> wanted.test(entry.name())
                        && !Packer.MANAGER_FILES.contains(entry.name())
                        && !packer.isUntracked(entry)
                        && !holdsAProject(entry))
                .filter(entry -> !CONFIG_OF_OTHERS.matcher(entry.name()).matches()
                        && !selection.buildInputs().rewritten().containsKey(entry.path()))
                .forEach(entry -> addSources(entry.path()));
    }

    List<Problem> warnings() {
        return warnings;
    }

    /** What stands at the top of a shipped package and doesn't ship, from the workspace root. */
    List<String> leftOut() {
        return leftOut;
    }

    private void copyWhole(String place, String path) {
        Entry start =
                built.tree().resolve(workspace.pathOf(path)).orElseThrow(() -> workspace.missing(path, "The install"));
        // Yarn's lockfile has a hash of a copied folder, so not a byte of it may change.
        packer.verbatim(start)
                .forEach(entry ->
                        files.copy(RepoPaths.child(place, RepoPaths.below(start.path(), entry.path())), entry));
    }

    private void addPackage(String place, String dir) {
        Project project = workspace.at(dir).orElse(null);
        String folder = workspace.pathOf(dir);
        if (project == null) {
            copyWhole(place, dir);
            return;
        }
        Optional<SubprojectSources> sources = deployment.flatMap(Deployment::sources);
        if (dir.isEmpty() && sources.isPresent()) {
            addSubproject(sources.get().dirs().stream(), sources.get()::mayRead);
            return;
        }
        if (dir.isEmpty() && selection.rootIsOnlyAFrame()) {
            addRootFrame();
            return;
        }
        List<Entry> entries = selection.isForProduction()
                ? packer.packed(folder, project.manifest(), outputsOf(project), neededBy(project))
                : packer.sources(built.tree().find(folder).orElseThrow(), built.outputs());
        Set<String> shippedNames = new HashSet<>(Set.of(Workspace.MANIFEST));
        for (Entry entry : entries) {
            String path = RepoPaths.below(folder, entry.path());
            shippedNames.add(path.indexOf('/') < 0 ? path : path.substring(0, path.indexOf('/')));
            add(RepoPaths.child(place, path), entry);
        }
        built.tree().list(folder).stream()
                .filter(entry -> !shippedNames.contains(entry.name()))
                .forEach(entry -> leftOut.add(RepoPaths.child(dir, entry.name())));
    }

    /** Where a package's build writes. A working tree has such folders although git ignores them. */
    private Set<String> outputsOf(Project project) {
        String folder = workspace.pathOf(project.dir());
        boolean isTarget = project.dir().equals(selection.target().dir());
        Set<String> outputs = new HashSet<>(built.outputs());
        Stream<String> started = deployment.stream()
                .filter(any -> isTarget)
                .flatMap(app -> app.application().modules().files().keySet().stream())
                .filter(path -> RepoPaths.contains(folder, path) && !path.contains("/node_modules/"))
                .map(path -> RepoPaths.below(folder, path));
        Stream.concat(project.entryPoints().stream(), started)
                .filter(path -> !RepoPaths.leavesRoot(path))
                .forEach(path -> outputs.add(RepoPaths.child(folder, path.split("/", 2)[0])));
        Optional<String> named = selection
                .options()
                .text(Option.BUILD_DIR_NAME)
                .filter(dir -> isTarget)
                .map(dir -> RepoPaths.resolve(folder, dir));
        String tsconfig = selection
                .options()
                .text(Option.TSCONFIG_PATH)
                .filter(path -> isTarget)
                .orElse("tsconfig.json");
        named.or(() -> project.manifest().has("files")
                        ? Optional.empty()
                        : TsConfigs.outDir(documents, folder, tsconfig, workspace.foldersByName()))
                .ifPresent(outputs::add);
        outputs.remove(folder);
        return outputs;
    }

    private List<String> neededBy(Project project) {
        List<String> needed = new ArrayList<>();
        installation.scriptFiles().stream()
                .filter(path -> RepoPaths.contains(project.dir(), path))
                .forEach(path -> needed.add(workspace.pathOf(path)));
        String folder = workspace.pathOf(project.dir());
        FileWarnings.mainCandidates(project).stream()
                .map(path -> RepoPaths.resolve(folder, path))
                .filter(built.tree()::isFile)
                .findFirst()
                .ifPresent(needed::add);
        String published = Json.text(project.manifest().path("publishConfig").path("directory"));
        if (!published.isEmpty()) {
            // pnpm links this folder in place of the package's own.
            built.tree()
                    .find(RepoPaths.resolve(folder, published))
                    .ifPresent(dir -> packer.verbatim(dir).forEach(entry -> needed.add(entry.path())));
        }
        return needed;
    }

    private void addRootFrame() {
        for (Entry entry : built.tree().list(workspace.root())) {
            if (!entry.isFolder()
                    && ROOT_CONFIG.matcher(entry.name()).matches()
                    && !CONFIG_OF_OTHERS.matcher(entry.name()).matches()
                    && !selection.buildInputs().rewritten().containsKey(entry.path())
                    && !packer.isUntracked(entry)) {
                add(entry.name(), entry);
            }
        }
        installation.scriptFiles().stream()
                .filter(workspace::hasFile)
                .forEach(path -> addSources(workspace.pathOf(path.contains("/") ? RepoPaths.parent(path) : path)));
    }

    private void addBuildInputs() {
        BuildInputs inputs = selection.buildInputs();
        new TreeSet<>(inputs.paths()).forEach(this::addSources);
        Stream<String> subprojects = Stream.of(
                        Stream.of(selection.dir()),
                        selection.request().scope().alsoNeeded().stream(),
                        inputs.packageDirs().stream().map(path -> RepoPaths.below(workspace.root(), path)))
                .flatMap(dirs -> dirs)
                .filter(dir -> workspace.at(dir).isEmpty())
                .sorted();
        addSubproject(
                subprojects,
                name -> selection.subproject().isPresent()
                        && !NOT_FOR_BUILDS.matcher(name).matches());
        inputs.rewritten().forEach((path, text) -> files.write(RepoPaths.below(workspace.root(), path), text));
        new TreeSet<>(inputs.aboveWorkspace())
                .forEach(path -> warnings.add(Problem.of(
                                CoreCode.BUILD_INPUT_OUTSIDE,
                                "A build needs " + path
                                        + ", which lies outside the workspace and so isn't in the artifact.")
                        .withHint("Move it into the workspace, or let Islet build with the isolate layout.")
                        .inFile(path)));
    }

    private void addSources(String path) {
        built.tree()
                .find(path)
                .ifPresent(start -> packer.sources(start, built.outputs()).forEach(this::addInPlace));
    }

    private void addExtraFiles(List<String> globs) {
        List<String> exclusions =
                globs.stream().filter(glob -> glob.startsWith("!")).toList();
        for (String glob : globs.stream().filter(glob -> !glob.startsWith("!")).toList()) {
            List<Entry> matched = packer.matching(new PathList(
                    Stream.concat(Stream.of(glob), exclusions.stream()).toList()));
            matched.forEach(entry -> files.askFor(placeOf(entry)));
            matched.forEach(this::addInPlace);
            if (matched.isEmpty()) {
                warnings.add(
                        Problem.of(CoreCode.EXTRA_FILES_UNMATCHED, "No file matches \"" + glob + "\" of extraFiles.")
                                .withHint("Globs start at the workspace root. " + nearestTo(glob)));
            }
        }
    }

    /** The names beside the first part of a glob that leads nowhere. */
    private String nearestTo(String glob) {
        String missing = RepoPaths.upwardsFrom(RepoPaths.normalize(glob)).stream()
                .takeWhile(path -> built.tree().find(workspace.pathOf(path)).isEmpty())
                .reduce("", (inner, outer) -> outer);
        return Suggestions.didYouMean(
                RepoPaths.name(missing),
                built.tree().list(workspace.pathOf(RepoPaths.parent(missing))).stream()
                        .map(Entry::name)
                        .toList());
    }

    private void addInPlace(Entry entry) {
        add(placeOf(entry), entry);
    }

    private String placeOf(Entry entry) {
        return places.of(RepoPaths.below(workspace.root(), entry.path()));
    }

    private void add(String place, Entry entry) {
        if (runtime.isPresent() && runtime.get().isScratch(entry.path())) {
            return;
        }
        if (entry.isFile() && CredentialFilter.SETTINGS_FILES.contains(entry.name()) && !files.contains(place)) {
            String text = documents.looseText(entry);
            String clean = CredentialFilter.clean(entry.name(), text);
            files.write(place, clean);
            if (!clean.equals(text)) {
                warnings.add(CredentialFilter.warning(entry.path()));
            }
        } else {
            files.copy(place, entry);
        }
    }
}
