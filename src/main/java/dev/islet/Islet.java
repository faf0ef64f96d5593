package dev.islet;

import dev.islet.action.BuildGrant;
import dev.islet.action.BuildJob;
import dev.islet.action.sandbox.Bubblewrap;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.net.CredentialStore;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundPolicy;
import dev.islet.pipeline.JobPlan;
import dev.islet.pipeline.Pipeline;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.registry.image.DockerLogins;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageSettings;
import dev.islet.registry.image.PushTemplate;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Isolates packages of a monorepo on disk.
 *
 * <pre>{@code
 * try (Isolation api = Islet.at(Path.of("shop")).isolate("apps/api", Options.NONE)) {
 *     api.writeFolder(Path.of("out"));
 * }
 * }</pre>
 *
 * What is wrong with the input throws {@link IsletException}, whose problem has a stable code.
 */
public final class Islet {
    private static final List<String> WORKSPACE_FILES = List.of("package.json", "pnpm-workspace.yaml", "rush.json");
    private static final Duration KEEP_CACHES = Duration.ofDays(30);

    private final Path folder;
    private final Path root;
    private final Map<String, String> environment;
    private final BuildSettings settings;
    private final BuildGrant grant;
    private final Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);

    private Islet(Path folder, Map<String, String> environment, BuildSettings settings, BuildGrant grant) {
        this.grant = grant;
        this.folder = folder;
        this.root = rootAbove(folder);
        this.environment = environment;
        this.settings = settings;
    }

    /** @param folder any folder of the monorepo; targets are found from here */
    public static Islet at(Path folder) {
        return at(folder, System.getenv());
    }

    /** @param environment says where caches go, and is what npm's configuration is read with */
    public static Islet at(Path folder, Map<String, String> environment) {
        String caches = environment.getOrDefault(
                "XDG_CACHE_HOME", environment.getOrDefault("HOME", System.getProperty("user.home")) + "/.cache");
        Path home = Path.of(environment.getOrDefault("ISLET_CACHE_DIR", caches + "/islet"));
        try {
            return new Islet(folder.toRealPath(), environment, BuildSettings.in(home), BuildGrant.NONE);
        } catch (IOException e) {
            throw new IsletException(CoreCode.WORKSPACE_NOT_FOUND, "There is no folder " + folder + ".", e);
        }
    }

    /** The git repository around a folder; without one, the outermost folder that looks like a package or workspace. */
    private static Path rootAbove(Path folder) {
        Path outermost = folder;
        for (Path above = folder; above != null; above = above.getParent()) {
            if (above.resolve(".git").toFile().exists()) {
                return above;
            }
            for (String name : WORKSPACE_FILES) {
                outermost = above.resolve(name).toFile().exists() ? above : outermost;
            }
        }
        return outermost;
    }

    public BuildSettings buildSettings() {
        return settings;
    }

    public Islet with(BuildSettings other) {
        return new Islet(folder, environment, other, grant);
    }

    /**
     * @param secrets the values, of which the option {@code secrets} chooses
     * @throws IllegalArgumentException if one is too short to be told from other text
     */
    public Islet withSecrets(Map<String, String> secrets) {
        return new Islet(folder, environment, settings, new BuildGrant(secrets, Set.of(), false));
    }

    /** The repository's top folder. */
    public Path root() {
        return root;
    }

    public List<Workspace> workspaces() {
        return isolator.workspaces(new WorkingTree(root));
    }

    /** @param target a package's name, or its folder; {@code "."} for the package here, or the one that {@code targetPackagePath} names */
    public Isolation isolate(String target, Options options) {
        return isolate(select(target, options), Progress.SILENT);
    }

    /** Finds the target and merges its isolate.config.json, without building anything. */
    public Selection select(String target, Options options) {
        SourceTree tree = new WorkingTree(root);
        String here = root.relativize(folder).toString().replace('\\', '/');
        String named = target.strip();
        if (named.equals(".")) {
            named = options.text(Option.TARGET_PACKAGE_PATH)
                    .or(() -> new Documents(tree, Limits.DEFAULT)
                            .config(RepoPaths.child(here, "isolate.config.json"))
                            .map(config -> Json.text(config.path(Option.TARGET_PACKAGE_PATH.key()))))
                    .orElse(".");
        }
        String dir = named.startsWith(root + "/")
                ? named.substring(root.toString().length() + 1)
                : RepoPaths.resolve(here, named);
        boolean isPackage = !RepoPaths.leavesRoot(dir)
                && Stream.of(Workspace.MANIFEST, Subprojects.NX_PROJECT, "tsconfig.app.json")
                        .anyMatch(name -> tree.isFile(RepoPaths.resolve(dir, name)));
        if (!isPackage && RepoPaths.normalize(named).isEmpty()) {
            throw new IsletException(CoreCode.UNKNOWN_TARGET, "There is no package.json in " + folder + ".")
                    .withHint("Run this in a package's folder, or name the package.");
        }
        return isolator.select(tree, isPackage ? "./" + dir : named, options);
    }

    public JobPlan plan(Selection selection) {
        try (NpmRegistry registry = registryOf(selection.workspace());
                ImageRegistries images = imageRegistries()) {
            return new Pipeline(isolator, registry, BuildHost.of(settings, registry, Bubblewrap.COMMAND), images)
                    .plan(selection, jobOf(Progress.SILENT, List.of(), false));
        }
    }

    public Isolation isolate(Selection selection, Progress progress) {
        return isolate(selection, progress, List.of(), false);
    }

    /** The parameters are those of {@link BuildJob}. */
    public Isolation isolate(Selection selection, Progress progress, List<Selection> alongside, boolean keepsFailed) {
        Workspace workspace = selection.workspace();
        try (NpmRegistry registry = registryOf(workspace);
                ImageRegistries images = imageRegistries()) {
            BuildHost host = BuildHost.of(settings, registry, Bubblewrap.COMMAND);
            BuildJob job = jobOf(progress, alongside, keepsFailed);
            // Before the build, so that a name which can't be filled in fails at once.
            List<PushTemplate.Tag> tags = PushTemplate.of(selection.options())
                    .map(template -> {
                        Map<String, String> values = new HashMap<>(
                                template.uses("commit") ? job.revision().get() : Map.of());
                        values.put(
                                "package",
                                PushTemplate.safeName(
                                        selection.request().application().label()));
                        return template.fill(values);
                    })
                    .orElse(List.of());
            PreparedArtifact product = new Pipeline(isolator, registry, host, images)
                    .run(selection, job)
                    .orElseThrow();
            if (product.ranProcesses()) {
                host.evict(KEEP_CACHES, Long.MAX_VALUE);
            }
            return new Isolation(
                    product, root.resolve(workspace.pathOf(selection.dir())), tags, this::imageRegistries, job);
        }
    }

    private BuildJob jobOf(Progress progress, List<Selection> alongside, boolean keepsFailed) {
        return new BuildJob(
                root.toString(),
                progress,
                true,
                NormalizedUrl.of("file", "", root.toString()),
                grant,
                new WorkingTree(root)::revision,
                alongside,
                keepsFailed);
    }

    private NpmRegistry registryOf(Workspace workspace) {
        NpmConfig npm = new NpmConfig(environment, () -> List.of(root.resolve(workspace.pathOf(".npmrc"))));
        return new NpmRegistry(npm, OutboundPolicy.open(), CredentialStore.NONE);
    }

    private ImageRegistries imageRegistries() {
        ImageSettings images = ImageSettings.withRegistry(environment.getOrDefault("ISLET_IMAGES_REGISTRY", ""));
        return new ImageRegistries(images, OutboundPolicy.open(), new DockerLogins(environment)::forImage);
    }
}
