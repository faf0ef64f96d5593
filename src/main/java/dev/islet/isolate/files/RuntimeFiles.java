package dev.islet.isolate.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.app.AppStart;
import dev.islet.app.framework.BuiltApp;
import dev.islet.app.framework.FrameworkOutput;
import dev.islet.app.runtime.Application;
import dev.islet.app.runtime.OutsidePaths;
import dev.islet.app.runtime.RuntimeTsConfigs;
import dev.islet.app.start.DirectLine;
import dev.islet.app.start.Launch;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.CheckoutProgram;
import dev.islet.isolate.KnownLoads;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference;
import dev.islet.javascript.ModuleResolver;
import dev.islet.javascript.ModuleWalk;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.pack.FileSet;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Adds to an artifact the files that its program needs and no pack rule takes, and mends the paths that the move breaks. */
final class RuntimeFiles {
    private static final Pattern SCRATCH_AT_THE_ROOT =
            Pattern.compile("(\\..*|tmp|coverage|out-tsc|[^/]*\\.log)(/.*)?|dist/out-tsc/.*");

    private final Application application;
    private final BuiltApp app;
    private final Workspace workspace;
    private final SourceTree tree;
    private final Set<String> written;
    private final ArtifactPlaces places;
    private final Set<String> scratch;

    RuntimeFiles(Application application, Set<String> written, ArtifactPlaces places) {
        this.application = application;
        this.app = application.built();
        this.workspace = app.workspace();
        this.tree = app.documents().tree();
        this.written = written;
        this.places = places;
        this.scratch = new HashSet<>(
                application.launch().framework().map(FrameworkOutput::scratch).orElse(Set.of()));
        application.installedOutputs().links().forEach(link -> scratch.add(link.path()));
    }

    /** Where a path from the repository's root lands. What is written from the workspace root is so from the artifact's. */
    String placeOf(String path) {
        String fromWorkspace = RepoPaths.relative(workspace.root(), path);
        return fromWorkspace.equals(".") ? "" : places.of(fromWorkspace);
    }

    /** The plan with how it starts, in the artifact's own paths. */
    AssembledArtifact describe(ArtifactPlan plan, JsonNode manifest, KnownLoads loads) {
        Launch launch = application.launch();
        Optional<String> command = launch.command()
                .map(line -> launch.kind() == AppStart.Kind.SERVER
                        ? manifest.path("scripts").path("start").stringValue(line)
                        : DirectLine.entering(placeOf(app.base()), line));
        AppStart start = new AppStart(
                launch.kind(),
                command.orElse(null),
                launch.site()
                        .map(this::placeOf)
                        .map(folder -> folder.isEmpty() ? "." : folder)
                        .orElse(null),
                launch.framework().map(FrameworkOutput::framework).orElse(null));
        return new AssembledArtifact(
                plan.withStart(start),
                launch.entry().map(this::placeOf),
                launch.framework().isPresent() || application.modules().listens(),
                application.runFromSource().stream()
                        .map(project -> places.of(project.dir()))
                        .filter(place -> !place.isEmpty())
                        .collect(Collectors.toSet()),
                loads,
                new CheckoutProgram(
                        app.base(),
                        launch.command().filter(any -> launch.replacesStart() || launch.kind() != AppStart.Kind.SERVER),
                        launch.entry(),
                        launch.kind() == AppStart.Kind.SERVER ? OutsidePaths.of(application) : Set.of()));
    }

    /** Whether a file stays out although its package's rules take it. */
    boolean isScratch(String path) {
        return !scratch.isEmpty() && RepoPaths.upwardsFrom(path).stream().anyMatch(scratch::contains);
    }

    /** Before the packages' own files, so that its links stay links. */
    void addFrameworkOutput(FileSet files) {
        application.launch().framework().ifPresent(output -> {
            addWhole(files, output.folder(), placeOf(output.folder()), output.folder());
            output.beside().forEach(path -> addWhole(files, path, placeOf(path), output.folder()));
            output.copies().forEach((from, to) -> addWhole(files, from, placeOf(to), output.folder()));
        });
    }

    private void addWhole(FileSet files, String path, String place, String selfContained) {
        Entry entry = tree.find(path).filter(any -> !isScratch(path)).orElse(null);
        if (entry == null) {
            return;
        }
        String destination = entry.kind() == Entry.Kind.SYMLINK
                ? RepoPaths.resolve(RepoPaths.parent(path), Symlinks.target(tree, entry))
                : null;
        if (entry.isFolder()) {
            tree.list(path)
                    .forEach(child ->
                            addWhole(files, child.path(), RepoPaths.child(place, child.name()), selfContained));
        } else if (destination != null && RepoPaths.contains(selfContained, destination)) {
            files.link(place, placeOf(destination));
        } else {
            files.copy(place, entry);
        }
    }

    /** After the packages' own files. */
    void addTheRest(GatheredFiles gathered) {
        FileSet files = gathered.files();
        Consumer<String> ship =
                path -> tree.find(path).filter(any -> !isScratch(path)).ifPresent(entry -> {
                    gathered.add(placeOf(path), entry);
                    keepModuleType(files, path);
                });
        outputsBeyondThePackRules(files).forEach(ship);
        // A file that git ignores and the program can do without is a developer's own settings.
        Predicate<String> isPrivate =
                path -> tree.find(path).filter(gathered::isLocal).isPresent();
        application.modules().files().forEach((path, certainty) -> {
            if (certainty != ModuleReference.Certainty.GUARDED || !isPrivate.test(path)) {
                ship.accept(path);
            }
        });
        application.modules().byPath().stream()
                .filter(use -> use.use().reference().form() == ModuleReference.Form.URL
                        && use.file().isFile())
                .map(use -> use.file().path())
                .filter(isPrivate.negate())
                .forEach(ship);
        RuntimeTsConfigs tsconfigs = application.tsconfigs();
        for (String file : tsconfigs.files()) {
            ship.accept(file);
            tsconfigs.relocated(file, this::placeOf).ifPresent(text -> files.write(placeOf(file), text));
        }
        mendImports(files);
    }

    /** What lies outside every package; and of a server's own, what {@code files} doesn't speak of at all. */
    private List<String> outputsBeyondThePackRules(FileSet files) {
        Set<String> own = new HashSet<>(app.outputs());
        boolean runs = application.launch().kind() != AppStart.Kind.LIBRARY;
        return written.stream()
                .filter(path ->
                        !application.installedOutputs().isInstalled(path) && RepoPaths.contains(workspace.root(), path))
                .filter(path -> {
                    Optional<Project> owner = workspace
                            .holding(path)
                            .filter(project -> !project.dir().isEmpty());
                    String inside = RepoPaths.below(
                            workspace.pathOf(owner.map(Project::dir).orElse("")), path);
                    boolean unspoken = runs
                            && own.contains(path)
                            && !files.holdsBelow(RepoPaths.upwardsFrom(inside).get(BuiltApp.depth(inside) - 2));
                    boolean aboveTheApp = owner.isEmpty() && !app.folder().equals(workspace.root());
                    return !SCRATCH_AT_THE_ROOT.matcher(inside).matches() && (aboveTheApp || unspoken);
                })
                .sorted()
                .toList();
    }

    /** Node takes a .js file's kind from the nearest package.json, which for a file from outside is now the target's. */
    private void keepModuleType(FileSet files, String path) {
        if (!path.endsWith(".js") || RepoPaths.contains(app.base(), path)) {
            return;
        }
        ModuleResolver resolver = application.modules().resolver(ModuleLoader.NODE);
        String scope = resolver.scopeOf(path);
        String type = typeOf(resolver.manifestIn(scope));
        String folder = RepoPaths.parent(placeOf(path));
        boolean hasItsOwn = !scope.equals(workspace.root())
                && (files.contains(RepoPaths.child(placeOf(scope), Workspace.MANIFEST))
                        || written.contains(RepoPaths.child(scope, Workspace.MANIFEST)));
        if (!hasItsOwn && !folder.isEmpty() && !type.equals(typeOf(app.target().manifest()))) {
            files.write(
                    RepoPaths.child(folder, Workspace.MANIFEST),
                    JsonWriter.pretty(Json.object().put("type", type)));
        }
    }

    private static String typeOf(JsonNode manifest) {
        return Json.text(manifest.path("type")).equals("module") ? "module" : "commonjs";
    }

    /** A relative import that crosses the target's border leads elsewhere once the target is the root. */
    private void mendImports(FileSet files) {
        Map<String, NavigableMap<Integer, Map.Entry<String, String>>> edits = new TreeMap<>();
        for (ModuleWalk.FileUse use : application.modules().byPath()) {
            ModuleReference reference = use.use().reference();
            String importer = use.use().importer();
            String named = RepoPaths.resolve(RepoPaths.parent(importer), reference.specifier());
            if (!reference.isRelative() || reference.offset() < 0 || !use.file().isFile()) {
                continue;
            }
            String folder = RepoPaths.parent(placeOf(importer));
            String place = placeOf(use.file().path());
            boolean movedAlike = !use.file().path().startsWith(named) || place.startsWith(placeOf(named));
            if (!movedAlike || !RepoPaths.resolve(folder, reference.specifier()).equals(placeOf(named))) {
                String mended = RepoPaths.relative(folder, place).replaceFirst("^(?!\\.\\./)", "./");
                edits.computeIfAbsent(importer, any -> new TreeMap<>())
                        .put(reference.offset(), Map.entry(reference.specifier(), mended));
            }
        }
        edits.forEach((importer, own) -> tree.resolve(importer)
                .filter(any -> files.contains(placeOf(importer)))
                .ifPresent(entry -> {
                    StringBuilder bytes = new StringBuilder(new String(tree.read(entry), ISO_8859_1));
                    own.descendingMap()
                            .forEach((offset, change) -> bytes.replace(
                                    offset,
                                    offset + change.getKey().getBytes(UTF_8).length,
                                    new String(change.getValue().getBytes(UTF_8), ISO_8859_1)));
                    files.replace(new ArtifactFile(
                            placeOf(importer),
                            entry.kind(),
                            new Content.Written(bytes.toString().getBytes(ISO_8859_1))));
                }));
    }
}
