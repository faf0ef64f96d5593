package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.document.YamlWriter;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Writes one pnpm-lock.yaml for a cut, from the one or more lockfiles that its packages had. */
final class PnpmWriter {
    private static final Set<String> ON_ONE_LINE = Set.of("resolution", "engines", "cpu", "os", "libc");
    private static final Set<String> SPACED = Set.of("importers", "packages", "snapshots");

    private static final Set<String> NOT_IN_HEADER = Set.of("importers", "packages", "snapshots", "time");

    private final PnpmLockfile source;
    private final PrunedWorkspace cut;
    private final DependencyGraph graph;
    private final List<PnpmFile> files;
    private final PnpmFile first;
    private final PnpmSettings settings;
    private final InstancePaths paths;

    PnpmWriter(PnpmLockfile source, PrunedWorkspace cut, List<PnpmFile> files, PnpmSettings settings) {
        this.source = source;
        this.cut = cut;
        this.graph = cut.graph();
        this.files = files;
        this.first = files.get(0);
        this.settings = settings;
        this.paths = new InstancePaths(source, cut, files.size() > 1);
    }

    void write() {
        for (PnpmFile other : files) {
            if (other.version6() != first.version6() || other.installsPeers() != first.installsPeers()) {
                throw other.errors()
                        .outdated(other.errors().file() + " and "
                                + first.errors().file() + " were written by different versions or settings of pnpm.");
            }
        }
        ObjectNode importers = Json.object();
        graph.workspaceNodes().forEach(node -> importers.set(RepoPaths.relative("", cut.dirOf(node)), importer(node)));

        ObjectNode lockfile = Json.filter(
                first.main(), field -> !NOT_IN_HEADER.contains(field) && !PnpmFile.IMPORTER_FIELDS.contains(field));
        if (settings.isRush()) {
            // Rush's hook and extensions stay behind; the graph has their effect.
            lockfile.remove(List.of("pnpmfileChecksum", "packageExtensionsChecksum"));
        }
        Json.setOrRemove(lockfile, "catalogs", VersionCatalogs.used(cut, merged("catalogs")));
        Json.setOrRemove(lockfile, "overrides", overrides());
        ObjectNode patchFiles = Json.object();
        Json.setOrRemove(lockfile, "patchedDependencies", new PnpmPatches(cut, settings).ship(files, patchFiles));
        lockfile.set("importers", Json.sorted(importers));
        addPackages(lockfile);
        settings.write(cut, lockfile, patchFiles);

        boolean locksPnpm = cut.rootManifest().has("packageManager")
                || cut.rootManifest().path("devEngines").has("packageManager");
        String preamble = source.preamble().stream()
                .filter(document -> locksPnpm
                        || !document.path("importers")
                                .path(".")
                                .path("configDependencies")
                                .isEmpty())
                .map(document -> "---\n" + YamlWriter.write(document, ON_ONE_LINE, SPACED) + "\n")
                .collect(Collectors.joining());
        cut.write(
                Family.PNPM.lockfile(),
                (preamble.isEmpty() ? "" : preamble + "---\n") + YamlWriter.write(lockfile, ON_ONE_LINE, SPACED));
    }

    private ObjectNode importer(LockedPackage project) {
        ObjectNode importer = Json.object();
        for (LockedDependency edge : graph.edges(project)) {
            if (!edge.reference().isEmpty()) {
                importer.withObjectProperty(
                                edge.kind().isPeer()
                                        ? DependencyKind.PROD.field()
                                        : edge.kind().field())
                        .putObject(edge.name())
                        .put("specifier", specifier(project, edge))
                        .put("version", paths.reference(edge, project.location(), cut.dirOf(project)));
            }
        }
        ObjectNode manifest = cut.manifest(project);
        if (first.installsPeers()) {
            // pnpm would want to install an optional peer that a devDependency used to meet.
            Json.retain(
                    manifest,
                    DependencyKind.PEER.field(),
                    name -> graph.edge(project, name).isPresent()
                            || !project.entry().path(DependencyKind.DEV.field()).has(name));
        }
        return Json.sorted(importer).setAll(PnpmFile.besideDependencies(project.entry()));
    }

    /** The specifier that a frozen install expects, with the manifest brought in line where it would differ. */
    private String specifier(LockedPackage project, LockedDependency edge) {
        String specifier = cut.places().rewriteSpec(edge.spec(), project.location(), cut.dirOf(project));
        Project injected =
                edge.to().origin() == PackageOrigin.FOLDER ? edge.to().project() : null;
        boolean onlyCopied = injected != null && !graph.nodes().contains(LockedPackage.of(injected, Json.object()));
        if (onlyCopied) {
            // As a workspace it would need an install of its own, which nothing uses.
            specifier = "file:" + cut.pathBetween(project, edge.to());
        }
        boolean wasDev = edge.kind().isPeer()
                && project.entry().path(DependencyKind.DEV.field()).has(edge.name());
        if (wasDev && !VersionRanges.isRange(specifier) && !specifier.matches("(workspace|catalog):.*")) {
            cut.setSpec(project, edge.as(DependencyKind.PROD), specifier);
        } else if (onlyCopied || wasDev || settings.isRush()) {
            cut.setSpec(project, edge, specifier);
        }
        return specifier;
    }

    private void addPackages(ObjectNode lockfile) {
        ObjectNode packages = Json.object();
        ObjectNode snapshots = Json.object();

        Set<LockedPackage> inDevelopment = first.version6() ? reachedByDevDependencies() : Set.of();
        Set<String> requiredPaths = pathsWithout(DependencyKind.OPTIONAL);
        Set<String> productionPaths = pathsWithout(DependencyKind.DEV);
        for (LockedPackage node :
                graph.nodes().stream().filter(InstancePaths::isInstalled).toList()) {
            String path = paths.pathOf(node);
            ObjectNode snapshot = snapshot(node);
            if (first.version6() && productionPaths.contains(path) != inDevelopment.contains(node)) {
                snapshot.put("dev", inDevelopment.contains(node));
            }
            if (!requiredPaths.contains(path)) {
                snapshot.put("optional", true);
            }
            if (first.version6()) {
                packages.set(path, withPlace(snapshot, node));
            } else {
                snapshots.set(path, snapshot);
                packages.set(
                        DependencyPath.parse(path).base(),
                        node.origin().isLocal() ? withPlace(Json.shallowCopy(node.entry()), node) : node.entry());
            }
        }
        Json.setOrRemove(lockfile, "packages", Json.sorted(packages));
        Json.setOrRemove(lockfile, "snapshots", Json.sorted(snapshots));
        Set<String> releases = graph.nodes().stream().map(LockedPackage::label).collect(Collectors.toSet());
        Predicate<String> ships =
                path -> releases.contains(DependencyPath.parse(path).release().toString());
        Json.setOrRemove(lockfile, "time", Json.filter(merged("time"), ships));
    }

    private Set<String> pathsWithout(DependencyKind avoided) {
        return graph.reachedWithout(avoided).stream()
                .filter(InstancePaths::isInstalled)
                .map(paths::pathOf)
                .collect(Collectors.toSet());
    }

    private Set<LockedPackage> reachedByDevDependencies() {
        List<LockedPackage> starts = graph.workspaceNodes().stream()
                .flatMap(node -> graph.edges(node).stream())
                .filter(edge -> edge.kind() == DependencyKind.DEV)
                .map(LockedDependency::to)
                .toList();
        return Reachable.from(
                starts,
                node -> node.isWorkspace()
                        ? Stream.of()
                        : graph.edges(node).stream().map(LockedDependency::to));
    }

    private ObjectNode snapshot(LockedPackage node) {
        PnpmLockfile.Locked locked = source.whereIs(node);
        ObjectNode snapshot = PnpmFile.withoutInstallFlags(locked.file().snapshot(locked.path()));
        for (LockedDependency edge : graph.edges(node)) {
            String reference = paths.reference(edge, locked.file().base(), "");
            if (!reference.equals(edge.reference())) {
                String field = edge.kind().isPeer()
                        ? DependencyKind.PROD.field()
                        : edge.kind().field();
                Json.unshared(snapshot, field).put(edge.name(), reference);
            }
        }
        return snapshot;
    }

    private ObjectNode withPlace(ObjectNode entry, LockedPackage node) {
        if (node.origin().isLocal()) {
            boolean folder = node.origin() == PackageOrigin.FOLDER;
            Json.unshared(entry, "resolution")
                    .put(folder ? "directory" : "tarball", (folder ? "" : "file:") + cut.dirOf(node));
            if (entry.has("id")) {
                entry.put("id", paths.relocated(Json.text(entry.path("id")), node));
            }
        }
        return entry;
    }

    /** An override that removes a dependency leaves no trace in the graph, so only its parent can rule it out. */
    private ObjectNode overrides() {
        ObjectNode kept = Json.object();
        // A hook adds all of its overrides again, and a frozen install compares them with the lockfile's.
        boolean all = settings.comeFromHooks();
        Json.stringMap(merged("overrides")).forEach((selector, spec) -> {
            if (all
                    || (PackageSelectors.parent(selector).map(cut::uses).orElse(true)
                            && (spec.equals("-") || cut.uses(PackageSelectors.subject(selector))))) {
                kept.put(selector, cut.places().rewriteSpec(spec, first.base(), ""));
            }
        });
        return kept;
    }

    private ObjectNode merged(String field) {
        ObjectNode merged = Json.object();
        files.forEach(file -> file.main()
                .path(field)
                .forEachEntry((key, value) -> merged.set(
                        key,
                        value.isObject()
                                ? Json.shallowCopy(merged.path(key)).setAll(Json.shallowCopy(value))
                                : value)));
        return merged;
    }
}
