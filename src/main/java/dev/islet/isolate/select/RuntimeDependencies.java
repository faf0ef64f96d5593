package dev.islet.isolate.select;

import static java.util.Objects.requireNonNull;

import dev.islet.app.runtime.RuntimeNeeds;
import dev.islet.isolate.IsolationRequest;
import dev.islet.lockfile.DependencyClosure;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.script.ProgramPackages;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Makes production dependencies of what a program loads or calls, where the monorepo has it as a tool or at its root. */
public final class RuntimeDependencies {
    private final DependencyClosure closure;
    private final Lockfile lockfile;
    private final IsolationRequest request;
    private final Workspace workspace;
    private final LockedPackage target;

    RuntimeDependencies(DependencyClosure closure, Lockfile lockfile, IsolationRequest request) {
        this.closure = closure;
        this.lockfile = lockfile;
        this.request = request;
        this.workspace = request.workspace();
        this.target = lockfile.nodeOf(request.target());
    }

    /** The part of some needs that a graph doesn't meet, and that the monorepo can. Most programs have none. */
    public static RuntimeNeeds unmet(RuntimeNeeds needs, DependencyGraph graph, Workspace workspace) {
        Map<String, Set<String>> imported = new TreeMap<>();
        needs.imported()
                .forEach((dir, names) -> names.stream()
                        .filter(name -> !isMet(graph, dir, name))
                        .filter(name -> workspace.rootProject().declares(name)
                                || workspace
                                        .at(dir)
                                        .filter(owner -> owner.declares(name))
                                        .isPresent())
                        .forEach(name -> imported.computeIfAbsent(dir, any -> new TreeSet<>())
                                .add(name)));
        Set<String> programs = new TreeSet<>(needs.programs());
        programs.removeIf(program -> graph.edges(graph.root()).stream()
                .anyMatch(edge -> edge.kind() != DependencyKind.DEV && ProgramPackages.provides(edge.name(), program)));
        Set<String> byName = new TreeSet<>(needs.byName());
        byName.removeIf(name -> isMet(graph, graph.root().location(), name));
        return new RuntimeNeeds(imported, programs, byName);
    }

    private static boolean isMet(DependencyGraph graph, String dir, String name) {
        Predicate<LockedPackage> has = node -> graph.edge(node, name)
                .filter(edge -> edge.kind() != DependencyKind.DEV)
                .isPresent();
        List<LockedPackage> owners = graph.nodes().stream()
                .filter(node -> node.project() != null && node.location().equals(dir))
                .toList();
        boolean hasItsOwn =
                owners.stream().anyMatch(node -> node.requireProject().declares(name));
        return owners.stream().anyMatch(has) || (!hasItsOwn && has.test(graph.root()));
    }

    void provide() {
        RuntimeNeeds needs = request.edits().needs();

        needs.programs().forEach(this::provideProgram);
        // A package that is added may be the importer of more.
        Map<String, Set<String>> open = new TreeMap<>(needs.imported());
        while (!open.isEmpty()) {
            Set<String> shipped = closure.graph().workspaceNodes().stream()
                    .map(LockedPackage::location)
                    .collect(Collectors.toSet());
            String dir = open.keySet().stream()
                    .min(Comparator.comparing(other -> !shipped.contains(other)))
                    .orElseThrow();
            requireNonNull(open.remove(dir)).forEach(name -> provideImport(dir, name, shipped.contains(dir)));
        }
        for (String name : needs.byName()) {
            if (!provideToTarget(edge -> edge.name().equals(name))
                    && !name.equals(request.target().name())) {
                workspace
                        .named(name)
                        .ifPresentOrElse(
                                this::provideMember,
                                () -> HoistedPackages.nearest(workspace, lockfile, request.target(), name)
                                        .ifPresent(closure::lend));
            }
        }
        if (request.subproject().isPresent()) {
            closure.includePeersFrom(target, edge -> edge.kind() != DependencyKind.DEV);
        }
    }

    /** Whether the lockfile has a link to a workspace package that the target could be given. */
    public static boolean canLink(Workspace workspace, Project member) {
        return !member.dir().isEmpty()
                && (PackageManagers.of(workspace).facts().has(ManagerFacts.Trait.LINKS_BY_VERSION)
                        || workspace.projects().stream()
                                .anyMatch(other ->
                                        workspace.declaredDependenciesOf(other).contains(member)));
    }

    /** A workspace package that the target doesn't declare, and that a hoisting manager links at the root all the same. */
    private void provideMember(Project member) {
        if (PackageManagers.of(workspace).facts().has(ManagerFacts.Trait.LINKS_BY_VERSION)) {
            closure.lend(
                    target, new LockedDependency(member.name(), "*", DependencyKind.PROD, lockfile.nodeOf(member), ""));
            return;
        }
        workspace.projects().stream()
                .filter(other -> workspace.declaredDependenciesOf(other).contains(member))
                .findFirst()
                .map(lockfile::nodeOf)
                .ifPresent(from -> declared(from, edge -> edge.name().equals(member.name()))
                        .ifPresent(edge -> lend(target, from, edge)));
    }

    private void provideImport(String dir, String name, boolean ships) {
        if (isMet(closure.graph(), dir, name)) {
            return;
        }
        LockedPackage owner = lockfile.nodeOf(workspace.at(dir).orElseThrow());
        declared(owner, edge -> edge.name().equals(name))
                .ifPresentOrElse(
                        edge -> lend(ships ? owner : target, owner, edge),
                        () -> provideToTarget(edge -> edge.name().equals(name)));
    }

    private void provideProgram(String program) {
        Predicate<LockedDependency> hasIt = edge -> surelyHas(lockfile, edge, program);
        DependencyGraph graph = closure.graph();
        if (graph.edges(target).stream().noneMatch(hasIt.and(edge -> edge.kind() != DependencyKind.DEV))
                && !provideToTarget(hasIt)) {
            // A hoisting manager puts the commands of indirect dependencies on the path too.
            graph.nodes().stream()
                    .flatMap(node -> graph.edges(node).stream())
                    .filter(hasIt.and(
                            edge -> edge.to().origin() == PackageOrigin.REGISTRY && edge.kind() == DependencyKind.PROD))
                    .findFirst()
                    .ifPresent(edge -> closure.lend(edge));
        }
    }

    private boolean provideToTarget(Predicate<LockedDependency> wanted) {
        for (LockedPackage from : List.of(target, lockfile.nodeOf(workspace.rootProject()))) {
            Optional<LockedDependency> edge = declared(from, wanted);
            if (edge.isPresent()) {
                lend(target, from, edge.get());
                return true;
            }
        }
        return false;
    }

    private Optional<LockedDependency> declared(LockedPackage project, Predicate<LockedDependency> wanted) {
        return lockfile.edges(project).stream()
                .filter(wanted.and(edge -> !edge.to().equals(target)))
                .findFirst();
    }

    private void lend(LockedPackage to, LockedPackage from, LockedDependency edge) {
        UnaryOperator<String> moved = text -> LocalSpec.parse(text)
                .filter(local -> !to.equals(from))
                .map(local -> local.to(RepoPaths.relative(to.location(), local.from(from.location())))
                        .toString())
                .orElse(text);
        // pnpm records a link by its path from the dependent.
        String reference = edge.reference().startsWith("link:") ? moved.apply(edge.reference()) : edge.reference();
        closure.lend(
                to, new LockedDependency(edge.name(), moved.apply(edge.spec()), edge.kind(), edge.to(), reference));
    }

    /** Whether a dependency has a command, by its name or by what the lockfile says. */
    public static boolean surelyHas(Lockfile lockfile, LockedDependency edge, String program) {
        LockedPackage node = edge.to();
        JsonNode details = node.project() != null ? node.project().manifest() : lockfile.manifestFields(node);
        return ProgramPackages.provides(edge.name(), program)
                || Project.commands(details).containsKey(program);
    }
}
