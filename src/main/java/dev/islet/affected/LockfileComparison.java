package dev.islet.affected;

import dev.islet.inputs.CheckTools;
import dev.islet.inputs.Input;
import dev.islet.inputs.Phase;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks both lockfiles side by side, by the names of the dependencies. So a package that only moved in node_modules, for
 * another app's sake, is still the same.
 */
record LockfileComparison(WorkspacePair pair, Phase phase, ChangeGraph.Node node) {
    /** Starts the topic on which each version of one name is found, where it matters which of them is hoisted. */
    static final String VERSIONS_OF = "versions of ";

    private static final Pattern PLAIN_VERSION = Pattern.compile("[\\w.+-]+");

    /** One dependency of a workspace package. */
    void follow(String dir, String name) {
        compare(name, pair.before().edgesOf(dir), pair.after().edgesOf(dir));
    }

    /** The root's dependency of this name, if it has one. */
    boolean followAtRoot(String name) {
        boolean declared = pair.before().workspace().rootProject().declares(name)
                || pair.after().workspace().rootProject().declares(name);
        if (declared) {
            follow("", name);
        }
        return declared;
    }

    /** What the lockfile has of a workspace package itself. A commit may bring that up to date with an older manifest. */
    void compareEntries(String dir) {
        if (pair.differIn(
                side -> side.projectAt(dir).map(side.lockfile()::nodeOf).map(side::carriedOver))) {
            node.differsOtherwise(
                    "the lockfile has another entry for " + (dir.isEmpty() ? "the root" : pair.pathOf(dir)));
        }
    }

    /** For a dependency that may have no edge, as a peer that nothing meets. */
    void compareCatalogs(Dependency dependency) {
        String name = dependency.name();
        if (pair.differIn(side -> side.rules().rangeOf(name, dependency.spec()))) {
            node.differs("setting: the catalog's range of " + name + " changed");
        }
    }

    /** A package that is used without being declared, so that any version of it in the lockfile may be the one. */
    void followHoisted(String name) {
        node.reads(new Hoisted(pair, name, phase));
    }

    /** A command comes from the package whose script calls it, else from the root, else from what another package had hoisted. */
    void followProgram(String dir, String program) {
        for (String declaring : List.of(dir, "")) {
            List<String> names = pair.both().stream()
                    .flatMap(side -> side.providersOf(declaring, program).stream())
                    .distinct()
                    .toList();
            names.forEach(name -> follow(declaring, name));
            if (!names.isEmpty()) {
                return;
            }
        }
        pair.declaredProvidersOf(program).forEach(this::followHoisted);
    }

    private void compare(
            String name, Map<String, List<LockedDependency>> old, Map<String, List<LockedDependency>> now) {
        List<LockedDependency> before = old.getOrDefault(name, List.of());
        List<LockedDependency> after = now.getOrDefault(name, List.of());
        compareRules(name);
        if (before.isEmpty() || after.isEmpty()) {
            before.forEach(edge ->
                    node.differs("dependency " + edge.to().name() + versionOf(edge.to(), " ") + " was removed"));
            after.forEach(
                    edge -> node.differs("dependency " + edge.to().name() + versionOf(edge.to(), " ") + " was added"));
            return;
        }
        for (int i = 0; i < Math.max(before.size(), after.size()); i++) {
            LockedDependency was = before.get(Math.min(i, before.size() - 1));
            LockedDependency is = after.get(Math.min(i, after.size() - 1));
            if (compare(was.to(), is.to()) && !wording(was, pair.before()).equals(wording(is, pair.after()))) {
                node.differs("dependency " + name + " is asked for with another range, kind or peers");
            }
            if (pair.isRehoisted(name)) {
                node.finds(VERSIONS_OF + name, pair.after().classOf(is.to()));
            }
        }
    }

    private static List<Object> wording(LockedDependency edge, WorkspaceAtCommit side) {
        return List.of(edge.kind(), edge.spec(), side.rules().rangeOf(edge.name(), edge.spec()), edge.reference());
    }

    void compareRules(String name) {
        if (pair.differIn(side -> side.rules().about(name))) {
            node.differs("setting: the root's override or patch of " + name + " changed");
        }
        pair.diff().report(pair.patchesOf(name).stream(), node);
    }

    /** Tells whether they are the same code. */
    private boolean compare(LockedPackage was, LockedPackage is) {
        if (was.origin() != is.origin() || !was.identity().equals(is.identity())) {
            node.differs(
                    was.version().equals(is.version())
                            ? "dependency " + is.name() + versionOf(is, " ") + " has another source, checksum or patch"
                            : "dependency " + is.name() + " changed" + versionOf(was, " from ")
                                    + versionOf(is, " to "));
            return false;
        }
        if (is.project() != null) {
            node.reads(new InputComparison(pair, new Input.Member(is.location()), phase));
        } else if (is.origin().isLocal()) {
            node.reads(new InputComparison(pair, new Input.Path(pair.pathOf(is.location())), phase));
        }
        if (!is.isWorkspace()) {
            node.reads(new Instance(pair, was, is, phase));
        }
        return true;
    }

    /** A URL in a version's place may hold a token. */
    private static String versionOf(LockedPackage node, String prefix) {
        return PLAIN_VERSION.matcher(node.version()).matches() ? prefix + node.version() : "";
    }

    private record Instance(WorkspacePair pair, LockedPackage was, LockedPackage is, Phase phase)
            implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            LockfileComparison inputs = new LockfileComparison(pair, phase, node);
            inputs.compareRules(is.name());
            if (!is.patch().isEmpty()) {
                pair.diff().report(pair.changedPatches().stream().filter(this::mayBePatchedBy), node);
            }
            Map<String, List<LockedDependency>> old = pair.before().edgesOf(was);
            Map<String, List<LockedDependency>> now = pair.after().edgesOf(is);
            Set<String> names = new TreeSet<>(old.keySet());
            names.addAll(now.keySet());
            names.stream()
                    .filter(name -> !isIdlePeer(name, old.get(name), now.get(name)))
                    .forEach(name -> inputs.compare(name, old, now));
            if (!pair.before().carriedOver(was).equals(pair.after().carriedOver(is))) {
                node.differsOtherwise(
                        "dependency " + is.name() + versionOf(is, " ") + " has another entry in the lockfile");
            }
            if (phase == Phase.BUILD) {
                // A build, and an app without a manifest, get the root's packages that theirs have as peers.
                pair.after().lockfile().manifestFields(is).path(DependencyKind.PEER.field()).propertyNames().stream()
                        .filter(peer -> !CheckTools.onlyChecks(peer))
                        .forEach(inputs::followAtRoot);
            }
        }

        private boolean mayBePatchedBy(String path) {
            String file = RepoPaths.name(path);
            return file.contains(RepoPaths.name(is.name()))
                    || is.key().contains(file)
                    || Stream.concat(Stream.of(is.entry().toString()), pair.after().rules().about(is.name()).stream())
                            .anyMatch(text -> text.contains(file));
        }

        /** An optional peer ships only if something else needs its name. Where it has one instance, that shows its changes. */
        private boolean isIdlePeer(
                String name, @Nullable List<LockedDependency> old, @Nullable List<LockedDependency> now) {
            if (Stream.concat(Stream.ofNullable(old), Stream.ofNullable(now))
                    .flatMap(List::stream)
                    .anyMatch(edge -> edge.kind() != DependencyKind.OPTIONAL_PEER)) {
                return false;
            }
            int before = pair.before().instancesOf(name).size();
            int after = pair.after().instancesOf(name).size();
            return before == (old == null ? 0 : 1) && after == (now == null ? 0 : 1);
        }
    }

    private record Hoisted(WorkspacePair pair, String name, Phase phase) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            node.inDoubt(name + " is used without being declared");
            List<LockedPackage> old = pair.before().instancesOf(name);
            List<LockedPackage> now = pair.after().instancesOf(name);
            LockfileComparison inputs = new LockfileComparison(pair, phase, node);
            if (old.size() != now.size() || pair.isRehoisted(name)) {
                node.differs("dependency " + name + " has other versions in the lockfile");
            } else {
                inputs.compareRules(name);
                IntStream.range(0, now.size()).forEach(i -> inputs.compare(old.get(i), now.get(i)));
            }
        }
    }
}
