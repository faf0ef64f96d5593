package dev.islet.manager.npm;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes package-lock.json from another manager's graph. Every version comes from that graph; nothing is resolved afresh. */
public final class NpmConversion {

    /** A source node with the peers that it gets in one place. Yarn records neither, so they are worked out here. */
    private record Instance(LockedPackage source, Map<String, Provider> peers) {}

    /** A peer, and the converted node whose dependency it is. */
    private record Provider(LockedPackage source, LockedPackage owner) {}

    private final PrunedWorkspace cut;
    private final DependencyGraph source;
    private final PackageFacts facts;
    private final boolean peersFromDependents;
    private final Map<LockedPackage, Instance> instances = new HashMap<>();
    private final Map<String, LockedPackage> converted = new HashMap<>();

    private NpmConversion(PrunedWorkspace cut, PackageFacts facts, boolean peersFromDependents) {
        this.peersFromDependents = peersFromDependents;
        this.cut = cut;
        this.source = cut.graph();
        this.facts = facts;
    }

    /** @return the graph that the new lockfile must give */
    public static DependencyGraph write(
            PrunedWorkspace cut, PackageManager manager, Lockfile lockfile, ReleaseLookup registry) {
        cut.graph().nodes().forEach(node -> requirePortable(cut, manager.facts(), node));
        RegistrySettings settings = RegistrySettings.of(cut.workspace(), manager);
        NpmConversion conversion = new NpmConversion(
                cut, new PackageFacts(cut, lockfile, settings, registry), lockfile.takesPeersFromDependents());
        List<LockedPackage> projects = cut.graph().workspaceNodes().stream()
                .map(node -> conversion.instanceOf(node, cut.graph().root()))
                .toList();
        DependencyGraph graph = DependencyGraph.reachedFrom(projects, conversion::edgesOf);
        graph.workspaceNodes().forEach(project -> NpmWording.rewriteManifest(cut, project, graph.edges(project)));
        liftPlatformLimits(cut, graph);
        NpmrcWriter.write(cut, settings.npmrc());
        new NpmWriter(cut, graph, new TreeRules() {}).write(Json.object(), Json.object());
        InstallPermissions.write(cut, graph);
        return graph;
    }

    /** The others link a workspace package on any platform. npm stops at one that isn't for its own, even if it is optional. */
    private static void liftPlatformLimits(PrunedWorkspace cut, DependencyGraph graph) {
        for (LockedPackage project : graph.workspaceNodes()) {
            ObjectNode manifest = cut.manifest(project);
            List<String> systems = Json.strings(manifest.path("os"));
            boolean forLinux = systems.contains("linux")
                    || systems.stream().allMatch(os -> os.startsWith("!") && !os.equals("!linux"));
            if (!forLinux || manifest.has("cpu") || manifest.has("libc")) {
                manifest.remove(PackageFacts.PLATFORM_FIELDS);
            }
        }
    }

    private static void requirePortable(PrunedWorkspace cut, ManagerFacts manager, LockedPackage node) {
        String command = manager.family().command();
        if (!node.patch().isEmpty()) {
            throw new IsletException(
                            CoreCode.PATCH_NOT_PORTABLE,
                            node.label() + " is patched by " + command + ", and npm can't apply that patch.")
                    .withHint("Leave forceNpm off, or move the patch to patch-package.");
        }
        boolean inSubfolder = !RepoPaths.normalize(Json.text(node.entry().at("/resolution/path")))
                .isEmpty();
        if (inSubfolder
                || (node.origin() == PackageOrigin.GIT && node.location().matches(".*[#&]workspace=.*"))) {
            throw new IsletException(
                            CoreCode.CANNOT_RELOCATE,
                            node.label()
                                    + " comes from a subfolder of a git repository, and npm would install the repository's top folder in its place.")
                    .withHint("Leave forceNpm off, or depend on a tarball of that package.");
        }
        JsonNode published = node.project() == null
                ? MissingNode.getInstance()
                : node.project().manifest().path("publishConfig");
        if (manager.has(ManagerFacts.Trait.LINKS_PUBLISH_DIRECTORY)
                && !node.equals(cut.graph().root())
                && published.has("directory")
                && !Json.text(published.path("linkDirectory")).equals("false")) {
            throw new IsletException(
                            CoreCode.CANNOT_RELOCATE,
                            command + " links " + node.label()
                                    + " to its publishConfig.directory, and npm can only link the package's own folder.")
                    .withHint("Leave forceNpm off.");
        }
    }

    private List<LockedDependency> edgesOf(LockedPackage node) {
        Instance instance = instanceAt(node);
        JsonNode manifest = manifestOf(instance.source());
        List<LockedDependency> edges = new ArrayList<>();
        for (LockedDependency edge : source.edges(instance.source())) {
            if (isInstalledByNpm(instance.source(), edge) && !instance.peers().containsKey(edge.name())) {
                boolean peer = !node.isWorkspace()
                        && Dependency.declaredIn(manifest).stream()
                                .anyMatch(declared -> declared.kind().isPeer()
                                        && declared.name().equals(edge.name()));
                DependencyKind kind = !peer
                        ? edge.kind()
                        : edge.kind().isOptional() ? DependencyKind.OPTIONAL_PEER : DependencyKind.PEER;
                edges.add(edge.as(kind).towards(instanceOf(edge.to(), node)));
            }
        }
        instance.peers()
                .forEach((name, provider) -> edges.add(new LockedDependency(
                        name,
                        "",
                        Dependency.requiredPeers(manifest).contains(name)
                                ? DependencyKind.PEER
                                : DependencyKind.OPTIONAL_PEER,
                        provider.source().equals(instanceAt(provider.owner()).source())
                                ? provider.owner()
                                : instanceOf(provider.source(), provider.owner()),
                        "")));
        if (!node.isWorkspace()) {
            ObjectNode entry = (ObjectNode) node.entry();
            edges.stream()
                    .sorted(Comparator.comparing(LockedDependency::name))
                    .forEach(edge -> NpmWording.declare(entry, edge, manifest));
        }
        return edges;
    }

    /** Bundled packages come in their owner's tarball, and npm has a Node and a node-gyp of its own. */
    private boolean isInstalledByNpm(LockedPackage from, LockedDependency edge) {
        boolean impliedByYarn = edge.name().equals("node-gyp") && edge.spec().endsWith("latest") && !from.isWorkspace();
        return edge.to().origin() != PackageOrigin.EMBEDDED
                && !facts.bundledBy(from).contains(edge.name())
                && !edge.spec().startsWith("runtime:")
                && !impliedByYarn;
    }

    private JsonNode manifestOf(LockedPackage node) {
        return node.project() != null ? node.project().manifest() : facts.of(node);
    }

    private Instance instanceAt(LockedPackage node) {
        return requireNonNull(instances.get(node));
    }

    private LockedPackage instanceOf(LockedPackage node, LockedPackage dependent) {
        if (node.isWorkspace() || node.origin() == PackageOrigin.FOLDER) {
            return linked(node);
        }
        Map<String, Provider> peers = peersFor(node, dependent);
        String key = node.key()
                + peers.entrySet().stream()
                        .map(peer -> "(" + peer.getKey() + "="
                                + peer.getValue().source().key() + ")")
                        .collect(Collectors.joining());
        return converted.computeIfAbsent(key, any -> {
            LockedPackage instance = node.origin() == PackageOrigin.LINK
                    ? LockedPackage.link(node.name(), node.location())
                    : NpmWording.installed(key, node, facts);
            instances.put(instance, new Instance(node, peers));
            return instance;
        });
    }

    /** npm links a folder where other managers may copy it, so there is one instance. */
    private LockedPackage linked(LockedPackage node) {
        Project project = cut.workspace()
                .read(node.location())
                .orElseThrow(() -> cut.workspace().missing(node.location() + "/package.json", node.name()));
        LockedPackage link = LockedPackage.of(project, Json.object());
        Instance known = instances.get(link);
        if (known == null) {
            cut.adopt(link);
            instances.put(link, new Instance(node, new TreeMap<>()));
            instanceAt(link).peers().putAll(peersFor(node, source.root()));
        } else if (!known.source().isWorkspace() && !known.source().equals(node)) {
            throw new IsletException(
                            CoreCode.CANNOT_RELOCATE,
                            node.label() + " is installed twice with different peers, and npm can link it only once.")
                    .withHint("Leave forceNpm off.");
        }
        return link;
    }

    private Map<String, Provider> peersFor(LockedPackage node, LockedPackage dependent) {
        Map<String, Provider> peers = new TreeMap<>();
        for (Dependency peer : Dependency.declaredIn(manifestOf(node))) {
            boolean locked = source.edge(node, peer.name()).isPresent();
            if (peer.kind().isPeer() && (!locked || (peersFromDependents && node.project() == null))) {
                offeredBy(dependent, peer.name())
                        .or(() -> locked || peer.kind().isOptional() ? Optional.empty() : hoisted(peer))
                        .ifPresent(provider -> peers.put(peer.name(), provider));
            }
        }
        return peers;
    }

    private Optional<Provider> offeredBy(LockedPackage dependent, String name) {
        Instance instance = instanceAt(dependent);
        return Optional.ofNullable(instance.peers().get(name))
                .or(() -> source.edge(instance.source(), name).map(edge -> new Provider(edge.to(), dependent)))
                .or(() -> Optional.of(new Provider(instance.source(), dependent))
                        .filter(self -> instance.source().name().equals(name)));
    }

    /** A peer that its dependent forgot was still found in the source, if anything else brought it in. */
    private Optional<Provider> hoisted(Dependency peer) {
        return offeredBy(source.root(), peer.name())
                .or(() -> source.nodes().stream()
                        .filter(node -> node.name().equals(peer.name())
                                && node.origin() != PackageOrigin.EMBEDDED
                                && VersionRanges.admits(node.version(), peer.spec()))
                        .findFirst()
                        .map(node -> new Provider(node, source.root())));
    }
}
