package dev.islet.manager.pnpm;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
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
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A workspace's pnpm lockfiles as one graph. */
public final class PnpmLockfile implements Lockfile {
    static final String LINK = "link:";

    /** Where a third-party node is written down. */
    record Locked(PnpmFile file, String path) {}

    private final Workspace workspace;
    private final PnpmSettings settings;
    private final Map<String, PnpmFile> files = new TreeMap<>();
    private final Map<String, LockedPackage> nodes = new HashMap<>();
    private final Map<LockedPackage, Locked> locked = new HashMap<>();

    public PnpmLockfile(Workspace workspace) {
        this.workspace = workspace;
        this.settings = new PnpmSettings(workspace);
    }

    /** The lockfile that installs a package. */
    PnpmFile fileOf(String dir) {
        String name = Family.PNPM.lockfile();
        String subspace = settings.subspaceOf(dir);
        String file = !workspace.isRush()
                ? RepoPaths.child(settings.sharesLockfile() ? "" : dir, name)
                : subspace.isEmpty()
                        ? "common/config/rush/" + name
                        : "common/config/subspaces/" + subspace + "/" + name;
        return files.computeIfAbsent(file, key -> {
            PnpmFile read = PnpmFile.read(
                    workspace,
                    file,
                    workspace.isRush() ? RepoPaths.child("common/temp", subspace) : RepoPaths.parent(file));
            settings.requireAgreement(read);
            return read;
        });
    }

    /** With one lockfile a package, it is still the root's that locks pnpm itself. */
    List<JsonNode> preamble() {
        return !workspace.isRush() && workspace.hasFile(Family.PNPM.lockfile())
                ? fileOf("").preamble()
                : List.of();
    }

    Locked whereIs(LockedPackage node) {
        return requireNonNull(locked.get(node));
    }

    @Override
    public LockedPackage nodeOf(Project project) {
        if (project.dir().isEmpty() && project.manifest().isEmpty()) {
            return LockedPackage.of(project, Json.object());
        }
        PnpmFile file = fileOf(project.dir());
        JsonNode importer = file.importer(project.dir());
        if (importer.isMissingNode()
                && !Dependency.declaredIn(project.manifest()).isEmpty()) {
            throw file.errors().unknownProject(project);
        }
        return LockedPackage.of(project, importer);
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        if (node.origin() == PackageOrigin.LINK
                || (node.isWorkspace() && node.requireProject().manifest().isEmpty())) {
            return List.of();
        }
        return node.isWorkspace() ? importerEdges(node) : snapshotEdges(node);
    }

    private List<LockedDependency> importerEdges(LockedPackage node) {
        Project project = node.requireProject();
        PnpmFile file = fileOf(project.dir());
        Map<String, LockedDependency> recorded = new LinkedHashMap<>();
        for (DependencyKind kind : List.of(DependencyKind.DEV, DependencyKind.PROD, DependencyKind.OPTIONAL)) {
            node.entry().path(kind.field()).forEachEntry((name, entry) -> {
                Dependency wanted = new Dependency(name, Json.text(entry.path("specifier")), kind);
                recorded.put(name, edge(node, file, project.dir(), wanted, Json.text(entry.path("version"))));
            });
        }
        ImporterCheck check = new ImporterCheck(settings, file, project);
        List<LockedDependency> edges = new ArrayList<>();
        Set<String> declared = new HashSet<>();
        for (Dependency wanted : Dependency.declaredIn(project.manifest())) {
            LockedDependency edge = recorded.get(wanted.name());
            boolean first = declared.add(wanted.name());
            if (edge == null && wanted.spec().startsWith(LINK) && file.setting("excludeLinksFromLockfile")) {
                edges.add(new LockedDependency(
                        wanted,
                        linked(
                                wanted.name(),
                                RepoPaths.resolve(project.dir(), wanted.spec().substring(LINK.length()))),
                        ""));
            } else if (!wanted.kind().isPeer()) {
                check.requireCurrent(wanted, edge);
                Stream.ofNullable(edge).forEach(edges::add);
            } else if (edge != null && (first || file.installsPeers())) {
                // With no devDependency beside it, pnpm installs even an optional peer.
                edges.add(edge.as(first ? DependencyKind.PEER : wanted.kind()));
            }
        }
        for (LockedDependency edge : recorded.values()) {
            if (!declared.contains(edge.name())) {
                check.requireExplained(edge);
                edges.add(edge);
            }
        }
        return edges;
    }

    private List<LockedDependency> snapshotEdges(LockedPackage node) {
        Locked at = whereIs(node);
        JsonNode peers = node.entry().path(DependencyKind.PEER.field());
        List<LockedDependency> edges = new ArrayList<>();
        for (DependencyKind field : List.of(DependencyKind.PROD, DependencyKind.OPTIONAL)) {
            at.file().snapshot(at.path()).path(field.field()).forEachEntry((name, value) -> {
                String reference = Json.text(value);
                DependencyKind kind = field == DependencyKind.PROD && peers.has(name) ? DependencyKind.PEER : field;
                // "link:<root>/x" stays inside the package itself.
                if (!reference.startsWith(LINK + "<")) {
                    edges.add(
                            edge(node, at.file(), at.file().base(), new Dependency(name, reference, kind), reference));
                }
            });
        }
        return edges;
    }

    private LockedDependency edge(
            LockedPackage from, PnpmFile file, String linksFrom, Dependency wanted, String reference) {
        if (reference.startsWith(LINK)) {
            return new LockedDependency(
                    wanted,
                    linked(wanted.name(), new LocalSpec(LINK, reference.substring(LINK.length())).from(linksFrom)),
                    reference);
        }
        String path = DependencyPath.of(wanted.name(), reference, file.version6());
        String key = file.base().isEmpty() ? path : file.base() + " " + path;
        LockedPackage node = nodes.get(key);
        if (node == null) {
            if (!file.snapshot(path).isObject() || !file.packageEntry(path).isObject()) {
                throw file.errors()
                        .invalid(from.label() + " needs " + path + ", which "
                                + file.errors().file() + " doesn't have.");
            }
            node = installed(key, file, path);
            nodes.put(key, node);
            locked.put(node, new Locked(file, path));
        }
        return new LockedDependency(wanted, node, reference);
    }

    /** A link leads to a package's folder or, with {@code publishConfig.directory}, to a folder that its build makes. */
    private LockedPackage linked(String name, String dir) {
        return RepoPaths.upwardsFrom(dir).stream()
                .flatMap(above -> workspace.at(above).stream())
                .filter(project -> project.dir().equals(dir)
                        || RepoPaths.resolve(
                                        project.dir(),
                                        Json.text(project.manifest()
                                                .path("publishConfig")
                                                .path("directory")))
                                .equals(dir))
                .findFirst()
                .map(this::nodeOf)
                .orElseGet(() -> LockedPackage.link(name, dir));
    }

    private LockedPackage installed(String key, PnpmFile file, String path) {
        JsonNode entry = file.packageEntry(path);
        JsonNode resolution = entry.path("resolution");
        DependencyPath parsed = DependencyPath.parse(path);
        NameAndSpec release = releaseOf(parsed, entry);
        String tarball = Json.text(resolution.path("tarball"));
        PackageOrigin origin;
        String location;
        if (resolution.has("directory") || tarball.startsWith("file:")) {
            origin = resolution.has("directory") ? PackageOrigin.FOLDER : PackageOrigin.TARBALL;
            location = new LocalSpec(
                            "file:",
                            origin == PackageOrigin.FOLDER
                                    ? Json.text(resolution.path("directory"))
                                    : tarball.substring("file:".length()))
                    .from(file.base());
        } else if (resolution.has("repo")) {
            origin = PackageOrigin.GIT;
            location = Json.text(resolution.path("repo")) + "#" + Json.text(resolution.path("commit"));
        } else if (PnpmRegistries.named(parsed).isPresent()) {
            origin = PackageOrigin.REGISTRY;
            String registry = PnpmRegistries.in(workspace.settingsYaml(Workspace.PNPM_WORKSPACE))
                    .byPrefix()
                    .get(PnpmRegistries.named(parsed).get().name());
            location = tarball.isEmpty() && registry != null
                    ? registry.replaceFirst("/*$", "/") + release.name() + "/-/" + RepoPaths.name(release.name()) + "-"
                            + release.spec() + ".tgz"
                    : tarball;
        } else {
            boolean byVersion = parsed.base().endsWith("@" + release.spec()) && !resolution.has("type");
            origin = byVersion ? PackageOrigin.REGISTRY : PackageOrigin.URL;
            location = tarball;
        }
        Project injected =
                origin == PackageOrigin.FOLDER ? workspace.at(location).orElse(null) : null;
        return new LockedPackage(
                key,
                release.name(),
                injected != null ? injected.version() : release.spec(),
                origin,
                location,
                Json.text(resolution.path("integrity")),
                parsed.patchHash(),
                entry,
                injected);
    }

    private static NameAndSpec releaseOf(DependencyPath path, JsonNode entry) {
        NameAndSpec inPath = new NameAndSpec(
                path.release().name(),
                PnpmRegistries.named(path).orElse(path.release()).spec());
        return new NameAndSpec(
                entry.has("name") ? Json.text(entry.path("name")) : inPath.name(),
                entry.has("version")
                        ? Json.text(entry.path("version"))
                        : inPath.spec().startsWith("file:") ? "" : inPath.spec());
    }

    @Override
    public List<String> openPeers(LockedPackage node) {
        List<String> peers = node.isWorkspace()
                ? Dependency.requiredPeers(node.requireProject().manifest())
                : List.of();
        return peers.isEmpty() || fileOf(node.location()).installsPeers() ? List.of() : peers;
    }

    @Override
    public JsonNode carriedOver(LockedPackage node) {
        if (!InstancePaths.isInstalled(node)) {
            return PnpmFile.besideDependencies(node.entry());
        }
        Locked at = whereIs(node);
        return Json.object()
                .set("package", PnpmFile.withoutInstallFlags(node.entry()))
                .set("snapshot", PnpmFile.withoutInstallFlags(at.file().snapshot(at.path())))
                .put("time", at.file().publishedAt(at.path()));
    }

    @Override
    public boolean hasUnnamedCommands(LockedPackage node) {
        return node.entry().has("hasBin");
    }

    @Override
    public Set<String> releases() {
        Set<String> releases = new HashSet<>();
        files.values()
                .forEach(file -> file.main()
                        .path("packages")
                        .forEachEntry((path, entry) -> releases.add(
                                releaseOf(DependencyPath.parse(path), entry).toString())));
        return releases;
    }

    @Override
    public void write(PrunedWorkspace cut) {
        List<PnpmFile> used = cut.graph().workspaceNodes().stream()
                .filter(node -> !node.requireProject().manifest().isEmpty())
                .map(node -> fileOf(node.location()))
                .collect(Collectors.toMap(PnpmFile::base, file -> file, (one, same) -> one, LinkedHashMap::new))
                .values()
                .stream()
                .toList();
        new PnpmWriter(this, cut, used.isEmpty() ? List.of(fileOf("")) : used, settings).write();
    }
}
