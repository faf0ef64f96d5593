package dev.islet.manager.berry;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes the lockfile, resolutions and settings of Yarn 2 and later for a cut. */
final class BerryWriter {
    private final BerryLockfile source;
    private final BerryFile file;
    private final LockfileErrors errors;
    private final PrunedWorkspace cut;
    private final DependencyGraph graph;
    private final DescriptorRelocation relocation;

    /** By the source's resolution: the entry, and the descriptors still in use as the artifact spells them. */
    private final Map<String, ObjectNode> entries = new HashMap<>();

    private final Map<String, SortedSet<String>> headers = new HashMap<>();

    BerryWriter(BerryLockfile source, BerryFile file, LockfileErrors errors, PrunedWorkspace cut) {
        this.source = source;
        this.file = file;
        this.errors = errors;
        this.cut = cut;
        this.graph = cut.graph();
        this.relocation = new DescriptorRelocation(cut);
    }

    void write() {
        requireRootReachable();
        writeRootSettings();
        for (LockedPackage project : graph.workspaceNodes()) {
            String resolution = Json.text(project.entry().path("resolution"));
            entries.put(resolution, workspaceEntry(project));
            use(resolution);
        }
        Set<LockedPackage> required = graph.reachedWithout(DependencyKind.OPTIONAL);
        for (LockedPackage from : graph.nodes()) {
            for (LockedDependency edge : graph.edges(from)) {
                ObjectNode entry = use(edge.reference());
                Optional<String> builtInPatch = file.builtInPatchOf(edge.reference());
                ObjectNode installed = builtInPatch.map(this::use).orElse(entry);
                // Yarn records no checksum for a package that only some platforms install.
                if (installed.has("conditions") && !required.contains(edge.to())) {
                    installed.remove("checksum");
                }
            }
        }
        SortedMap<String, JsonNode> byHeader = new TreeMap<>();
        headers.forEach((resolution, header) -> byHeader.put(String.join(", ", header), entries.get(resolution)));
        // Before version 8, Yarn records its cache key only beside a checksum.
        boolean keyed = file.version() >= 8 || byHeader.values().stream().anyMatch(entry -> entry.has("checksum"));
        JsonNode metadata = Json.filter(file.metadata(), field -> keyed || !field.equals("cacheKey"));
        cut.write(Family.YARN_BERRY.lockfile(), BerrySyntax.write(metadata, byHeader));
        BerrySettings.write(cut);
        graph.nodes()
                .forEach(node -> BerryLockfile.patchedWorkspace(node)
                        .ifPresent(base -> shipUnchanged(RepoPaths.normalize(base.source()))));
    }

    /** The lockfile's checksum of a patched package covers each byte of its folder. */
    private void shipUnchanged(String dir) {
        if (Json.text(BerrySettings.read(cut.workspace()).path("checksumBehavior"))
                .equals("ignore")) {
            return;
        }
        String file = cut.workspace().pathOf(RepoPaths.child(dir, Workspace.MANIFEST));
        if (!cut.workspace()
                .documents()
                .manifest(file)
                .equals(Optional.ofNullable(cut.manifests().get(dir)))) {
            throw new IsletException(
                            CoreCode.PATCH_NOT_PORTABLE,
                            "The workspace package "
                                    + cut.workspace()
                                            .at(dir)
                                            .map(Project::label)
                                            .orElse(dir)
                                    + " is used through patch:, so Yarn checks that not a byte of it changes. But the artifact needs another "
                                    + file + ", such as one without devDependencies.")
                    .withHint("Make the change in the package itself, and depend on it with workspace:.")
                    .inFile(file);
        }
        cut.shipWithManifest(dir, "A patch");
    }

    /** Before Yarn 4, the node-modules linker makes no link to the root, even for a package that depends on it. */
    private void requireRootReachable() {
        if (!cut.places().rootMoved()
                || file.version() >= 8
                || !Json.text(BerrySettings.read(cut.workspace()).path("nodeLinker"))
                        .equals("node-modules")) {
            return;
        }
        for (LockedPackage from : graph.nodes()) {
            if (graph.edges(from).stream().anyMatch(edge -> edge.to().equals(graph.root()))) {
                throw LockfileErrors.cannotRelocate(
                        from.label() + " depends on the target, " + graph.root().label()
                                + ". That becomes the artifact's root, which Yarn 2 and 3 don't link into node_modules.");
            }
        }
    }

    private ObjectNode use(String spelling) {
        JsonNode locked = file.entry(spelling);
        String resolution = Json.text(locked.path("resolution"));
        BerryDescriptor descriptor = BerryDescriptor.parse(spelling);
        ObjectNode entry = entries.computeIfAbsent(resolution, any -> Json.shallowCopy(locked));
        entry.put("resolution", relocation.of(BerryDescriptor.parse(resolution)).toString());
        boolean fresh = headers.computeIfAbsent(resolution, any -> new TreeSet<>())
                .add(relocation.of(descriptor).toString());
        if (fresh && descriptor.isPatch()) {
            use(file.spellingOf(descriptor.patched())
                    .orElseThrow(() -> errors.invalid(
                            errors.file() + " lacks " + descriptor.patched() + ", which a patch is applied to.")));
        }
        return entry;
    }

    private ObjectNode workspaceEntry(LockedPackage project) {
        JsonNode locked = project.entry().path("dependencies");
        JsonNode lockedForRoot =
                source.nodeOf(cut.workspace().rootProject()).entry().path("dependencies");
        ObjectNode dependencies = Json.object();
        for (LockedDependency edge : graph.edges(project)) {
            // An edge that no manifest field has comes from a package extension.
            if (cut.manifest(project).path(edge.kind().field()).has(edge.name())) {
                cut.setSpec(project, edge, moved(project, edge.name(), edge.spec()));
                JsonNode recorded = (locked.has(edge.name()) ? locked : lockedForRoot).path(edge.name());
                String range = recorded.isMissingNode() ? asLocked(edge.spec()) : Json.text(recorded);
                dependencies.put(edge.name(), moved(project, edge.name(), range));
            }
        }
        ObjectNode entry = Json.shallowCopy(project.entry());
        Json.setOrRemove(entry, "dependencies", dependencies);
        JsonNode publishedCommands = cut.manifest(project).path("publishConfig").path("bin");
        if (!publishedCommands.isMissingNode()
                && publishedCommands.equals(cut.manifest(project).path("bin"))) {
            // Yarn records each path as it is written.
            Json.setOrRemove(
                    entry,
                    "bin",
                    publishedCommands.isString()
                            ? Json.object().set(RepoPaths.name(project.name()), publishedCommands)
                            : publishedCommands);
        }
        if (project.equals(graph.root()) && cut.places().rootMoved()) {
            carryBuildPermissions(entry);
        }
        return entry;
    }

    /** A range that the package gets from neither its own manifest nor the root's. From version 8, each has its protocol. */
    private String asLocked(String range) {
        return file.version() >= 8 && !range.contains(":") ? "npm:" + range : range;
    }

    private String moved(LockedPackage project, String name, String range) {
        return relocation
                .within(BerryDescriptor.of(name, range), project.location(), cut.dirOf(project))
                .range();
    }

    /** Only the root's dependenciesMeta says which packages are built or unplugged. */
    private void carryBuildPermissions(ObjectNode entry) {
        cut.rootSetting("dependenciesMeta").forEachEntry((selector, meta) -> {
            ObjectNode permissions = Json.filter(meta, field -> field.equals("built") || field.equals("unplugged"));
            if (!permissions.isEmpty() && cut.uses(PackageSelectors.subject(selector))) {
                for (ObjectNode holder : List.of(cut.rootManifest(), entry)) {
                    Json.unshared(Json.unshared(holder, "dependenciesMeta"), selector)
                            .setAll(permissions);
                }
            }
        });
    }

    private void writeRootSettings() {
        Set<String> applied = new HashSet<>();
        graph.nodes().forEach(from -> graph.edges(from).forEach(edge -> applied.addAll(source.resolutionsOf(edge))));
        VersionCatalogs catalogs = new VersionCatalogs(BerrySettings.read(cut.workspace()));
        ObjectNode resolutions = Json.object();
        Json.filter(cut.rootSetting("resolutions"), applied::contains).forEachEntry((key, range) -> {
            String name = PackageSelectors.subject(key);
            resolutions.put(
                    key,
                    relocation
                            .within(BerryDescriptor.of(name, catalogs.resolve(name, Json.text(range))), "", "")
                            .range());
        });
        Json.setOrRemove(cut.rootManifest(), "resolutions", resolutions);
        Json.setOrRemove(cut.rootManifest(), "workspaces", cut.globsOf(cut.members()));
    }
}
