package dev.islet.lockfile;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Works out the part of a lockfile's graph that some packages need. */
public final class DependencyClosure {
    private record Pending(LockedPackage from, LockedDependency edge) {}

    private final Lockfile lockfile;
    private final Project workspaceRoot;
    private final Map<LockedPackage, List<LockedDependency>> added = new LinkedHashMap<>();
    private final BiPredicate<Project, LockedDependency> wanted;
    private final List<LockedPackage> starts = new ArrayList<>();
    private final Map<LockedPackage, Map<String, LockedDependency>> kept = new LinkedHashMap<>();
    private final Set<String> names = new HashSet<>();
    private final Deque<LockedPackage> open = new ArrayDeque<>();
    private final List<Pending> optionalPeers = new ArrayList<>();
    private final List<LockedPackage> projects = new ArrayList<>();
    private final Set<Problem> warnings = new LinkedHashSet<>();

    /** @param wanted whether a workspace package's dependency is followed */
    public DependencyClosure(Lockfile lockfile, Project workspaceRoot, BiPredicate<Project, LockedDependency> wanted) {
        this.workspaceRoot = workspaceRoot;
        this.lockfile = lockfile;
        this.wanted = wanted;
    }

    /** Adds packages and all they need. The first one ever added is the graph's root. */
    public void include(List<Project> packages) {
        for (Project project : packages) {
            LockedPackage node = lockfile.nodeOf(project);
            starts.add(node);
            reach(node);
        }
        settle();
    }

    /** Gives the root a dependency that it doesn't declare itself. */
    public void lend(LockedDependency edge) {
        lend(starts.get(0), edge);
    }

    /** Makes an edge a production dependency of a package that is in the graph. */
    public void lend(LockedPackage project, LockedDependency edge) {
        add(project, edge);
        settle();
    }

    /** Follows those of a package's dependencies that it had passed over, and that something in the graph has as a peer. */
    public void includePeersFrom(LockedPackage project, Predicate<LockedDependency> eligible) {
        while (true) {
            Set<String> peers = new HashSet<>();
            optionalPeers.forEach(pending -> peers.add(pending.edge().name()));
            kept.forEach((node, edges) -> {
                peers.addAll(lockfile.manifestFields(node)
                        .path(DependencyKind.PEER.field())
                        .propertyNames());
                edges.values().stream().filter(edge -> edge.kind().isPeer()).forEach(edge -> peers.add(edge.name()));
            });
            List<LockedDependency> more = lockfile.edges(project).stream()
                    .filter(edge -> peers.contains(edge.name())
                            && !edgesOf(project).containsKey(edge.name())
                            && eligible.test(edge))
                    .toList();
            if (more.isEmpty()) {
                return;
            }
            more.forEach(edge -> keep(project, edge));
            settle();
        }
    }

    /** The dependencies that packages have here and not in their manifests. */
    public Map<LockedPackage, List<LockedDependency>> added() {
        return added;
    }

    public DependencyGraph graph() {
        return DependencyGraph.reachedFrom(
                starts, node -> List.copyOf(edgesOf(node).values()));
    }

    /** The workspace packages that are reached as copies alone. */
    public List<Project> onlyCopied() {
        return kept.keySet().stream()
                .filter(node ->
                        node.project() != null && !kept.containsKey(LockedPackage.of(node.project(), Json.object())))
                .map(LockedPackage::requireProject)
                .toList();
    }

    /** Whether some package of this name is in the graph. */
    public boolean has(String name) {
        return names.contains(name);
    }

    public List<Problem> warnings() {
        return List.copyOf(warnings);
    }

    private void settle() {
        do {
            while (!open.isEmpty()) {
                visit(open.removeFirst());
            }
            // An optional peer is never a reason to ship a package. But if the name ships anyway, it must be the same
            // version.
            for (Pending peer : List.copyOf(optionalPeers)) {
                if (names.contains(peer.edge().to().name())) {
                    keep(peer.from(), peer.edge());
                }
            }
            if (open.isEmpty()) {
                List.copyOf(projects).forEach(this::meetOpenPeers);
            }
        } while (!open.isEmpty());
    }

    private void visit(LockedPackage node) {
        for (LockedDependency edge : lockfile.edges(node)) {
            if (edge.kind() == DependencyKind.OPTIONAL_PEER) {
                optionalPeers.add(new Pending(node, edge));
            } else if (node.project() != null ? wanted.test(node.project(), edge) : edge.kind() != DependencyKind.DEV) {
                keep(node, edge);
            }
        }
    }

    /** Where the manager installs no peers, a devDependency or the root's own dependency may be all that meets one. */
    private void meetOpenPeers(LockedPackage project) {
        List<String> ownPeers = lockfile.openPeers(project);
        for (LockedDependency edge : List.copyOf(edgesOf(project).values())) {
            for (String peer : lockfile.openPeers(edge.to())) {
                boolean passedOn = ownPeers.contains(peer) || edgesOf(edge.to()).containsKey(peer);
                if (!passedOn
                        && !edgesOf(project).containsKey(peer)
                        && !edgesOf(starts.get(0)).containsKey(peer)) {
                    declared(project, peer)
                            .or(() -> atWorkspaceRoot(peer))
                            .ifPresent(provider -> addForPeer(project, provider, edge.to()));
                } else if (!passedOn) {
                    keepIfDifferent(project, peer);
                }
            }
        }
        for (String peer : ownPeers) {
            if (projects.stream().anyMatch(other -> edgesOf(other).containsKey(peer))) {
                keepIfDifferent(project, peer);
            } else {
                declared(project, peer)
                        .or(() -> atWorkspaceRoot(peer))
                        .ifPresent(provider -> addForPeer(project, provider, project));
            }
        }
    }

    /** A package used its own devDependency in the monorepo. That can go only if the artifact's root has the same version. */
    private void keepIfDifferent(LockedPackage project, String name) {
        LockedDependency atRoot = edgesOf(starts.get(0)).get(name);
        if (!edgesOf(project).containsKey(name)) {
            declared(project, name)
                    .filter(dev -> atRoot == null || !atRoot.to().equals(dev.to()))
                    .ifPresent(dev -> keep(project, dev));
        }
    }

    private Optional<LockedDependency> declared(LockedPackage project, String name) {
        return lockfile.edges(project).stream()
                .filter(edge -> edge.name().equals(name))
                .findFirst();
    }

    private Optional<LockedDependency> atWorkspaceRoot(String name) {
        boolean named = Dependency.declaredIn(workspaceRoot.manifest()).stream()
                .anyMatch(dependency -> dependency.name().equals(name));
        return named
                ? declared(lockfile.nodeOf(workspaceRoot), name)
                        .filter(edge -> !edge.to().origin().isLocal())
                : Optional.empty();
    }

    private void addForPeer(LockedPackage project, LockedDependency provider, LockedPackage needer) {
        // The root's own dependency was passed over only because nothing seemed to use it.
        if (project.location().isEmpty() && provider.kind() != DependencyKind.DEV) {
            keep(project, provider);
            return;
        }
        add(project, provider);
        warnings.add(Problem.of(
                        CoreCode.PEER_ADDED,
                        needer.label() + " needs " + provider.name()
                                + " as a peer, which only a devDependency or the workspace root provides. In the artifact it is a dependency of "
                                + project.label() + ".")
                .withHint("Add " + provider.name() + " to the target's dependencies."));
    }

    private void add(LockedPackage project, LockedDependency edge) {
        LockedDependency dependency = edge.as(DependencyKind.PROD);
        edgesOf(project).remove(edge.name());
        keep(project, dependency);
        added.computeIfAbsent(project, any -> new ArrayList<>()).add(dependency);
    }

    private void keep(LockedPackage from, LockedDependency edge) {
        if (edgesOf(from).putIfAbsent(edge.name(), edge) == null) {
            reach(edge.to());
        }
    }

    private void reach(LockedPackage node) {
        if (kept.putIfAbsent(node, new LinkedHashMap<>()) == null) {
            names.add(node.name());
            open.add(node);
            if (node.isWorkspace()) {
                projects.add(node);
            }
        }
    }

    private Map<String, LockedDependency> edgesOf(LockedPackage node) {
        return requireNonNull(kept.get(node));
    }
}
