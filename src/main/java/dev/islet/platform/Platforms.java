package dev.islet.platform;

import static java.util.Objects.requireNonNull;

import dev.islet.app.start.DeclaredStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** Applies the {@code platform} option. Without one, nothing here changes or checks anything. */
public final class Platforms {
    private static final long MB = 1 << 20;
    private static final Pattern FIREBASE_ENV =
            Pattern.compile("\\.env(\\.(?!local$|example$|sample$|template$)[\\w-]+)?");

    private Platforms() {}

    /** The options with the platform's defaults where they leave a choice. */
    public static Options withDefaults(Options options) {
        if (options.platform().filter(Platform.LAMBDA::equals).isEmpty()) {
            return options;
        }
        Options filled = options.over(Options.NONE.with(Option.FORMAT, "zip").with(Option.INSTALL, "true"));
        if (filled.format() != Format.ZIP || options.format() == Format.OCI) {
            throw new IsletException(CoreCode.INVALID_OPTION, "Lambda takes only zip archives.")
                    .withHint("Leave the format option out. For a container image, leave the platform out.");
        }
        return filled;
    }

    /**
     * Checks the rules that need no build, and returns their warnings.
     *
     * @param releases those of the package manager that Islet would take where the repository pins none, the best first
     */
    public static List<Problem> checkBeforeBuild(Selection selection, ReleaseLookup registry, List<String> releases) {
        Platform platform = selection.options().platform().orElse(null);
        if (platform == null) {
            return List.of();
        }
        // In doubt a file counts as shipped: a Dockerfile or Procfile only lifts rules, which are checked again later.
        Workspace workspace = selection.workspace();
        Predicate<String> mayShip =
                name -> workspace.hasFile(RepoPaths.child(selection.target().dir(), name)) || workspace.hasFile(name);
        ObjectNode manifest = Isolator.manifestOf(selection, registry);
        if (usesBuildpack(selection.options(), mayShip)) {
            new BuildpackManifest(selection, manifest).pinManager(releases);
        }
        return new PlatformRules(selection, manifest, mayShip).checkManifest(platform);
    }

    /** Whether the platform runs an install of its own on the artifact, and so needs its lockfile and manifests. */
    public static boolean installsAgain(Options options) {
        return options.format() != Format.OCI
                && options.platform()
                        .filter(platform -> platform != Platform.LAMBDA)
                        .isPresent();
    }

    private static boolean usesBuildpack(Options options, Predicate<String> ships) {
        return installsAgain(options)
                && (options.platform().equals(Optional.of(Platform.FIREBASE)) || !ships.test("Dockerfile"));
    }

    /**
     * Adds the files that the platform reads, fits package.json to it, and throws at what it would refuse.
     *
     * @param releases as for {@link #checkBeforeBuild}
     */
    public static ArtifactPlan adapt(ArtifactPlan plan, Selection selection, List<String> releases) {
        Platform platform = selection.options().platform().orElse(null);
        if (platform == null) {
            return plan;
        }
        NavigableMap<String, ArtifactFile> files = new TreeMap<>();
        plan.files().forEach(file -> files.put(file.path(), file));
        SourceTree source = selection.workspace().tree();
        for (Entry entry : source.list(selection.workspace().pathOf(selection.dir()))) {
            if (isReadBy(platform, entry.name())) {
                source.resolve(entry.path())
                        .filter(Entry::isFile)
                        .ifPresent(
                                real -> files.putIfAbsent(entry.name(), ArtifactFile.copy(entry.name(), source, real)));
            }
        }
        String place = plan.contents().packages().get(0).artifactDir();
        files.computeIfPresent(
                DeclaredStart.PROCFILE,
                (name, file) -> platform == Platform.CLOUD_RUN
                        ? ArtifactFile.text(
                                name,
                                new DeclaredStart(selection.workspace(), source, selection.target())
                                        .relocatedProcfile(file.text(), place))
                        : file);
        List<Problem> warnings = new ArrayList<>(plan.warnings());
        ObjectNode manifest = manifestOf(requireNonNull(files.get(Workspace.MANIFEST)), selection);
        PlatformRules rules = new PlatformRules(selection, manifest, files::containsKey);
        warnings.addAll(rules.checkAll(platform));
        List<Contents.Change> changes = new ArrayList<>(plan.contents().changes());
        if (usesBuildpack(selection.options(), files::containsKey)) {
            BuildpackManifest fitted = new BuildpackManifest(selection, manifest);
            fitted.pinManager(releases);
            if (platform == Platform.CLOUD_RUN && !files.containsKey("Procfile")) {
                fitted.startWith(rules.defaultEntry());
            }
            if (changes.addAll(fitted.changes())) {
                files.put(Workspace.MANIFEST, ArtifactFile.text(Workspace.MANIFEST, JsonWriter.pretty(fitted.json())));
            }
        }
        Contents contents = plan.contents().with(plan.contents().dependencies(), changes);
        return new ArtifactPlan(List.copyOf(files.values()), plan.format(), contents, warnings, plan.start());
    }

    /** The plan with the major version of Node that built it, where a platform would otherwise choose its own. */
    public static ArtifactPlan askingForNode(ArtifactPlan plan, Selection selection, String major) {
        boolean firebase = selection.options().platform().equals(Optional.of(Platform.FIREBASE));
        return plan.withFiles(plan.files().stream()
                .map(file -> {
                    ObjectNode manifest = file.path().equals(Workspace.MANIFEST) ? manifestOf(file, selection) : null;
                    if (manifest == null
                            || Json.text(manifest.path("engines").path("node"))
                                    .strip()
                                    .matches("[=v^~]?" + major + "(\\.[\\dx.]*)?")) {
                        return file;
                    }
                    manifest.set(
                            "engines",
                            Json.shallowCopy(manifest.path("engines")).put("node", firebase ? major : major + ".x"));
                    return ArtifactFile.text(Workspace.MANIFEST, JsonWriter.pretty(manifest));
                })
                .toList());
    }

    private static ObjectNode manifestOf(ArtifactFile file, Selection selection) {
        String path = PlatformRules.manifestPath(selection);
        Syntax syntax = Syntax.of(path, CoreCode.INVALID_MANIFEST);
        return syntax.requireObject(Json.parse(Text.decode(file.content().bytes(), path), syntax));
    }

    private static boolean isReadBy(Platform platform, String name) {
        return switch (platform) {
            case FIREBASE -> FIREBASE_ENV.matcher(name).matches();
            case CLOUD_RUN -> name.equals("Procfile") || name.equals("project.toml");
            case LAMBDA -> false;
        };
    }

    public static void checkUnpackedSize(Optional<Platform> chosen, List<ArtifactFile> files) {
        quotaOf(chosen).ifPresent(quota -> quota.check("unpacked", sizeOf(chosen, files), quota.unpacked()));
    }

    public static void checkPackedSize(Optional<Platform> chosen, long bytes) {
        quotaOf(chosen).ifPresent(quota -> quota.check("packed", bytes, quota.packed()));
    }

    public static boolean mayBeTooLargePacked(Optional<Platform> chosen, List<ArtifactFile> files) {
        return quotaOf(chosen)
                .filter(quota -> sizeOf(chosen, files) > quota.packed() * MB)
                .isPresent();
    }

    /** Firebase uploads no node_modules. */
    private static long sizeOf(Optional<Platform> chosen, List<ArtifactFile> files) {
        boolean withModules = chosen.filter(Platform.FIREBASE::equals).isEmpty();
        return files.stream()
                .filter(file -> withModules || !("/" + file.path()).contains("/node_modules/"))
                .mapToLong(file -> file.content().size())
                .sum();
    }

    private static Optional<Quota> quotaOf(Optional<Platform> chosen) {
        return chosen.map(platform -> switch (platform) {
            case FIREBASE ->
                new Quota(
                        "Firebase",
                        100,
                        500,
                        "Functions of the 2nd generation have no such limit: for those, leave the platform out.");
            case LAMBDA ->
                new Quota(
                        "Lambda",
                        50,
                        250,
                        "Through S3 only the unpacked size counts: for that, pass format zip and install in place of the platform.");
            case CLOUD_RUN -> null;
        });
    }

    /** Sizes are in megabytes. */
    private record Quota(String platform, long packed, long unpacked, String wayAround) {
        void check(String form, long bytes, long megabytes) {
            if (bytes > megabytes * MB) {
                throw new IsletException(
                                PlatformCode.PLATFORM_SIZE,
                                "The artifact is " + (bytes + MB - 1) / MB + " MB " + form + ", and " + platform
                                        + " takes " + megabytes + " MB.")
                        .withHint("Ship less, with \"files\" or fewer dependencies. " + wayAround);
            }
        }
    }
}
