package dev.islet.manager.berry;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The lockfile of Yarn 2 and later. An edge is found as Yarn finds it: through resolutions and catalogs to a descriptor. */
public final class BerryLockfile implements Lockfile {

    private static final int OLDEST = 4;
    private static final int NEWEST = 10;

    private record Resolution(String key, @Nullable BerryDescriptor parent, BerryDescriptor subject, String range) {}

    private final Workspace workspace;
    private final LockfileErrors errors;
    private final BerryFile file;
    private final VersionCatalogs catalogs;
    private final PackageExtensions extensions;
    private final List<Resolution> resolutions = new ArrayList<>();
    private final Map<LockedDependency, Set<String>> resolutionsApplied = new HashMap<>();

    public BerryLockfile(Workspace workspace) {
        this.workspace = workspace;
        this.errors = new LockfileErrors(workspace, Family.YARN_BERRY.lockfile());
        this.file = errors.read(BerryFile::new);
        String version = Json.text(file.metadata().path("version"));
        if (file.version() < OLDEST || file.version() > NEWEST) {
            throw errors.unsupportedVersion(version, OLDEST + " to " + NEWEST + " (Yarn 2 to 4)");
        }
        JsonNode yarnrc = BerrySettings.read(workspace);
        this.catalogs = new VersionCatalogs(yarnrc);
        this.extensions = new PackageExtensions(yarnrc.path("packageExtensions"));
        Json.stringMap(workspace.rootProject().manifest().path("resolutions")).forEach((key, range) -> {
            List<String> names = PackageSelectors.names(key.replaceFirst("^\\*\\*/", ""));
            if (names.size() <= 2) {
                resolutions.add(new Resolution(
                        key,
                        names.size() == 2 ? BerryDescriptor.parse(names.get(0)) : null,
                        BerryDescriptor.parse(names.get(names.size() - 1)),
                        range));
            }
        });
    }

    @Override
    public LockedPackage nodeOf(Project project) {
        return LockedPackage.of(
                project, file.workspace(project.dir()).orElseThrow(() -> errors.unknownProject(project)));
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        Map<String, LockedDependency> edges = new LinkedHashMap<>();
        for (Dependency wanted : node.isWorkspace() ? declaredBy(node) : lockedFor(node.entry())) {
            edges.put(wanted.name(), resolve(node, wanted).orElseThrow(() -> errors.unresolved(node, wanted)));
        }
        for (PackageExtensions.Added added : extensions.of(node.name(), node.version())) {
            Dependency wanted = added.dependency();
            if (!edges.containsKey(wanted.name())) {
                Optional<LockedDependency> edge = resolve(node, wanted);
                if (edge.isEmpty() && !added.builtIn()) {
                    throw errors.outdated(BerrySettings.FILE + " gives " + node.name() + " the dependency "
                            + wanted.name() + ", which " + errors.file() + " doesn't have.");
                }
                edge.ifPresent(found -> edges.put(wanted.name(), found));
            }
        }
        // Yarn applies such a patch to the package's folder, which must be in the workspace then.
        patchedWorkspace(node)
                .flatMap(file::spellingOf)
                .ifPresent(spelling -> edges.putIfAbsent(
                        node.name(),
                        new LockedDependency(
                                new Dependency(
                                        node.name(),
                                        BerryDescriptor.parse(spelling).range(),
                                        DependencyKind.PROD),
                                node(file.entry(spelling)),
                                spelling)));
        return List.copyOf(edges.values());
    }

    /** The workspace package of which a node is a patched copy. */
    static Optional<BerryDescriptor> patchedWorkspace(LockedPackage node) {
        return node.patch().isEmpty()
                ? Optional.empty()
                : Optional.of(unpatched(BerryFile.resolutionOf(node.entry())))
                        .filter(base -> base.protocol().equals(BerryDescriptor.WORKSPACE));
    }

    private static BerryDescriptor unpatched(BerryDescriptor locator) {
        return locator.isPatch() ? unpatched(locator.patched()) : locator;
    }

    private static List<Dependency> lockedFor(JsonNode entry) {
        List<Dependency> locked = new ArrayList<>();
        entry.path("dependencies")
                .forEachEntry((name, range) -> locked.add(new Dependency(
                        name,
                        Json.text(range),
                        Json.isTrue(entry.path("dependenciesMeta").path(name).path("optional"))
                                ? DependencyKind.OPTIONAL
                                : DependencyKind.PROD)));
        return locked;
    }

    /** Where a name is in two fields, Yarn takes the devDependency's range. */
    private List<Dependency> declaredBy(LockedPackage node) {
        Project project = node.requireProject();
        Map<String, String> dev = project.declared(DependencyKind.DEV);
        Map<String, String> locked = Json.stringMap(node.entry().path("dependencies"));
        List<Dependency> declared = new ArrayList<>();
        for (Dependency written : Dependency.declaredIn(project.manifest())) {
            if (!written.kind().isPeer()) {
                Dependency wanted = new Dependency(
                        written.name(), dev.getOrDefault(written.name(), written.spec()), written.kind());
                String range = locked.remove(wanted.name());
                if (range == null
                        || !BerryDescriptor.of(wanted.name(), range)
                                .canonical()
                                .equals(BerryDescriptor.of(wanted.name(), wanted.spec())
                                        .canonical())) {
                    throw errors.outdated(project, wanted, range == null ? "" : range.replaceFirst("^npm:", ""));
                }
                declared.add(wanted);
            }
        }
        locked.keySet().stream().findFirst().ifPresent(name -> {
            throw errors.removed(project, name);
        });
        return declared;
    }

    private Optional<LockedDependency> resolve(LockedPackage from, Dependency wanted) {
        BerryDescriptor parent = BerryFile.resolutionOf(from.entry());
        BerryDescriptor asked = BerryDescriptor.of(wanted.name(), wanted.spec());
        Resolution resolution = resolutions.stream()
                .filter(candidate -> applies(candidate, parent, asked))
                .findFirst()
                .orElse(null);
        String range = catalogs.resolve(wanted.name(), resolution == null ? wanted.spec() : resolution.range());
        String binder = resolution == null
                ? parent.toString()
                : BerryFile.resolutionOf(nodeOf(workspace.rootProject()).entry())
                        .toString();
        Optional<LockedDependency> edge = file.spellingOf(
                        BerryDescriptor.of(wanted.name(), range).boundTo(binder))
                .or(() -> range.startsWith("jsr:") ? file.spellingOf(jsrAlias(wanted.name(), range)) : Optional.empty())
                .map(spelling -> new LockedDependency(wanted, node(file.entry(spelling)), spelling));
        if (resolution != null && edge.isPresent()) {
            resolutionsApplied
                    .computeIfAbsent(edge.get().as(DependencyKind.PROD), any -> new HashSet<>())
                    .add(resolution.key());
        }
        return edge;
    }

    private static BerryDescriptor jsrAlias(String name, String range) {
        NameAndSpec release = NameAndSpec.unalias(name, BerryDescriptor.NPM + range.substring("jsr:".length()));
        return BerryDescriptor.of(
                name,
                BerryDescriptor.NPM + "@jsr/" + release.name().replace("@", "").replace("/", "__") + "@"
                        + release.spec());
    }

    private boolean applies(Resolution resolution, BerryDescriptor parent, BerryDescriptor asked) {
        if (!resolution.subject().name().equals(asked.name())
                || (resolution.parent() != null && !matches(resolution.parent(), parent))) {
            return false;
        }
        // Yarn 3 compares the range as written; Yarn 4 adds "npm:" to both sides first.
        return file.version() > 6
                ? matches(resolution.subject(), asked)
                : resolution.subject().range().isEmpty()
                        || resolution.subject().range().equals(asked.range());
    }

    private static boolean matches(BerryDescriptor pattern, BerryDescriptor actual) {
        return pattern.name().equals(actual.name())
                && (pattern.range().isEmpty() || pattern.canonical().equals(actual.canonical()));
    }

    private LockedPackage node(JsonNode entry) {
        BerryDescriptor locator = BerryFile.resolutionOf(entry);
        if (locator.protocol().equals(BerryDescriptor.WORKSPACE)) {
            return nodeOf(workspace
                    .at(RepoPaths.normalize(locator.source()))
                    .orElseThrow(() -> errors.outdated(
                            errors.file() + " has the workspace " + locator.source() + ", which is gone.")));
        }
        BerryDescriptor base = unpatched(locator);
        PackageOrigin origin = base.protocol().equals(BerryDescriptor.NPM)
                ? PackageOrigin.REGISTRY
                : base.range().contains("commit=") ? PackageOrigin.GIT : PackageOrigin.URL;
        String location = origin == PackageOrigin.REGISTRY ? "" : base.range().replace("#commit=", "#");
        if (base.isPath()) {
            Optional<String> path = pathOf(base);
            origin = path.isEmpty()
                    ? PackageOrigin.EMBEDDED
                    : base.protocol().equals("link:") ? PackageOrigin.LINK : PackageOrigin.ofLocalPath(base.source());
            location = path.orElse("");
            // A link or portal to a workspace package finds that package's own install.
            if (path.isPresent()
                    && !base.protocol().equals("file:")
                    && workspace.at(location).isPresent()) {
                return nodeOf(workspace.at(location).orElseThrow());
            }
        }
        String patch = locator.isPatch() && !locator.isBuiltInPatch()
                ? locator.params().replaceFirst(".*hash=(\\w*).*", "patch $1")
                : "";
        return new LockedPackage(
                locator.toString(),
                locator.name(),
                Json.text(entry.path("version")),
                origin,
                location,
                "",
                patch,
                entry,
                null);
    }

    /** The path, from the workspace root, that a locator stands for; empty if it lies in a third-party package. */
    static Optional<String> pathOf(BerryDescriptor locator) {
        if (locator.protocol().equals(BerryDescriptor.WORKSPACE)) {
            return Optional.of(RepoPaths.normalize(locator.source()));
        }
        return !locator.isPath()
                ? Optional.empty()
                : locator.parent()
                        .flatMap(BerryLockfile::pathOf)
                        .filter(parent -> PackageOrigin.ofLocalPath(parent) == PackageOrigin.FOLDER)
                        .map(parent -> new LocalSpec(locator.protocol(), BerryDescriptor.decode(locator.source()))
                                .from(parent));
    }

    /** The keys of the resolutions that redirected an edge. */
    Set<String> resolutionsOf(LockedDependency edge) {
        return resolutionsApplied.getOrDefault(edge.as(DependencyKind.PROD), Set.of());
    }

    @Override
    public List<String> openPeers(LockedPackage node) {
        return Dependency.requiredPeers(
                node.isWorkspace() ? node.requireProject().manifest() : node.entry());
    }

    @Override
    public JsonNode carriedOver(LockedPackage node) {
        return node.isWorkspace() ? Json.filter(node.entry(), field -> !field.equals("dependencies")) : node.entry();
    }

    @Override
    public Set<String> releases() {
        return file.entries().stream()
                .filter(entry -> !BerryFile.resolutionOf(entry).protocol().equals(BerryDescriptor.WORKSPACE))
                .map(entry -> BerryFile.resolutionOf(entry).name() + "@" + Json.text(entry.path("version")))
                .collect(Collectors.toSet());
    }

    @Override
    public void write(PrunedWorkspace cut) {
        new BerryWriter(this, file, errors, cut).write();
    }
}
