package dev.islet.lockfile;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The part of a workspace that ships, while its manifests, settings and lockfile are written. All three come from this
 * one model. Source paths are from the workspace root.
 */
public final class PrunedWorkspace {
    /** The fields of a root manifest that some manager applies to the whole install. */
    public static final List<String> ROOT_SETTINGS = List.of(
            "pnpm",
            "overrides",
            "resolutions",
            "patchedDependencies",
            "trustedDependencies",
            "packageExtensions",
            "allowScripts");

    /** These count in the root's manifest alone. In the target they were idle, and must not wake when it becomes the root. */
    private static final List<String> ROOT_FIELDS = Stream.concat(
                    ROOT_SETTINGS.stream(), Stream.of("workspaces", "catalog", "catalogs"))
            .toList();

    private final Workspace workspace;
    private final DependencyGraph graph;
    private final ArtifactPlaces places;
    private final Set<String> namesInUse = new HashSet<>();
    private final SortedMap<String, ObjectNode> manifests = new TreeMap<>();
    private final SortedMap<String, String> written = new TreeMap<>();
    private final SortedMap<String, String> copied = new TreeMap<>();
    private final Set<String> untouchedManifests = new HashSet<>();
    private final Set<Problem> warnings = new LinkedHashSet<>();

    public PrunedWorkspace(Workspace workspace, DependencyGraph graph) {
        this.workspace = workspace;
        this.graph = graph;
        List<LockedPackage> packages =
                graph.nodes().stream().filter(node -> node.project() != null).toList();
        this.places = new ArtifactPlaces(
                workspace,
                graph.root().location(),
                packages.stream().map(LockedPackage::location).collect(Collectors.toSet()));
        packages.stream().filter(LockedPackage::isWorkspace).forEach(this::adopt);
        packages.forEach(this::adopt);
        for (LockedPackage node : graph.nodes()) {
            namesInUse.add(node.name());
            graph.edges(node).forEach(edge -> namesInUse.add(edge.name()));
            if (node.origin().isLocal() && node.project() == null) {
                ship(node.location(), "The dependency " + node.name());
            }
        }
    }

    /** Gives a node's package a manifest in the artifact: without unwanted devDependencies, and with paths that still hold. */
    public void adopt(LockedPackage node) {
        Project project = node.requireProject();
        if (manifests.containsKey(project.dir())) {
            return;
        }
        ObjectNode manifest = project.manifest().deepCopy();
        manifest.remove(node.equals(graph.root()) ? ROOT_FIELDS : List.of("workspaces"));
        Json.retain(
                manifest,
                DependencyKind.DEV.field(),
                name -> graph.edge(node, name)
                        .filter(edge -> edge.kind() == DependencyKind.DEV)
                        .isPresent());
        for (DependencyKind kind : DependencyKind.FIELDS) {
            Json.stringMap(manifest.path(kind.field())).forEach((name, spec) -> {
                namesInUse.add(name);
                manifest.withObjectProperty(kind.field())
                        .put(name, places.rewriteSpec(spec, project.dir(), dirOf(node)));
            });
        }
        manifests.put(project.dir(), manifest);
    }

    public Workspace workspace() {
        return workspace;
    }

    public DependencyGraph graph() {
        return graph;
    }

    public ArtifactPlaces places() {
        return places;
    }

    /** A local node's folder or file in the artifact. */
    public String dirOf(LockedPackage node) {
        return places.of(node.location());
    }

    /** The way from one local node to another in the artifact. */
    public String pathBetween(LockedPackage from, LockedPackage to) {
        return RepoPaths.relative(dirOf(from), dirOf(to));
    }

    /** The workspace packages other than the artifact's root, by their folders in the artifact. */
    public List<LockedPackage> members() {
        return graph.workspaceNodes().stream()
                .filter(node -> !node.equals(graph.root()))
                .sorted(Comparator.comparing(this::dirOf))
                .toList();
    }

    /** Globs for these nodes' folders. The managers share no way to escape a character, but all know classes and {@code ?}. */
    public ArrayNode globsOf(List<LockedPackage> nodes) {
        return Json.array(nodes.stream()
                .map(node -> dirOf(node).replaceAll("[\\[\\]{}!|\\\\]", "?").replaceAll("[()*]", "[$0]"))
                .toList());
    }

    /** Whether any shipped package has this name or asks for it. */
    public boolean uses(String name) {
        return namesInUse.contains(name);
    }

    /** The manifests that ship, by source folder. They are open to change. */
    public SortedMap<String, ObjectNode> manifests() {
        return manifests;
    }

    public ObjectNode manifest(LockedPackage node) {
        return requireNonNull(manifests.get(node.location()));
    }

    public ObjectNode rootManifest() {
        return manifest(graph.root());
    }

    /** A field of the source's root manifest. */
    public JsonNode rootSetting(String field) {
        return workspace.rootProject().manifest().path(field);
    }

    public void carryRootSettings(String... fields) {
        Stream.of(fields)
                .forEach(field -> Json.setOrRemove(
                        rootManifest(), field, rootSetting(field).deepCopy()));
    }

    public void setSpec(LockedPackage project, LockedDependency edge, String spec) {
        manifest(project).withObjectProperty(edge.kind().field()).put(edge.name(), spec);
    }

    public String specOf(LockedPackage project, LockedDependency edge) {
        return Json.text(manifest(project).path(edge.kind().field()).path(edge.name()));
    }

    public void write(String artifactPath, String text) {
        written.put(artifactPath, text);
    }

    /** Writes a settings file at the artifact's root, without its credentials. */
    public void writeSettings(String name, String text) {
        String clean = CredentialFilter.clean(name, text);
        if (!clean.equals(text)) {
            warn(CredentialFilter.warning(workspace.pathOf(name)));
        }
        if (!clean.isBlank()) {
            write(name, clean);
        }
    }

    /** Ships a file or folder that the install needs as it is, and tells where it lands. */
    public String ship(String path, String neededBy) {
        shipAt(places.of(path), path, neededBy);
        return places.of(path);
    }

    /** Ships a package's folder as it is, down to the bytes of its manifest. */
    public void shipWithManifest(String dir, String neededBy) {
        untouchedManifests.add(RepoPaths.child(ship(dir, neededBy), Workspace.MANIFEST));
    }

    /** The paths in the artifact of the manifests that are copied and not written. */
    public Set<String> untouchedManifests() {
        return untouchedManifests;
    }

    public void shipAt(String artifactPath, String path, String neededBy) {
        if (workspace.tree().resolve(workspace.pathOf(path)).isEmpty()) {
            throw workspace.missing(path, neededBy);
        }
        copied.put(artifactPath, path);
    }

    public void warn(Problem warning) {
        warnings.add(warning);
    }

    public List<Problem> warnings() {
        return List.copyOf(warnings);
    }

    /** The lockfile and settings, by their paths in the artifact. */
    public SortedMap<String, String> written() {
        return written;
    }

    /** The source of each file or folder that ships as it is, by its path in the artifact. */
    public SortedMap<String, String> copied() {
        return copied;
    }
}
