package dev.islet.affected;

import dev.islet.inputs.Edge;
import dev.islet.inputs.EdgeSet;
import dev.islet.inputs.Input;
import dev.islet.inputs.Phase;
import dev.islet.pack.Glob;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** One node of the input graphs of both commits: what differs in it, and all that it reads in either. */
record InputComparison(WorkspacePair pair, Input input, Phase phase) implements ChangeGraph.Comparison {
    @Override
    public void examine(ChangeGraph.Node node) {
        CommitDiff diff = pair.diff();
        if (input instanceof Input.Member member) {
            new MemberComparison(pair, member.dir(), phase, node).compare();
        } else if (input instanceof Input.Path path) {
            comparePath(path, node);
        } else if (input instanceof Input.AllBelow all) {
            diff.report(all.folder(), node);
        } else if (input instanceof Input.Matching matching) {
            // What differs above the glob's start, as a submodule does, may hold any match.
            String start = Glob.fixedStart(matching.glob());
            diff.report(
                    diff.touching(start).filter(matching.matcher().or(path -> RepoPaths.contains(path, start))), node);
        }
        follow(pair, phase, node, side -> side.graph().edgesOf(input, phase));
    }

    private void comparePath(Input.Path path, ChangeGraph.Node node) {
        CommitDiff diff = pair.diff();
        diff.report(path.candidates().stream().flatMap(diff::touching), node);
        if (pair.ownerOf(path.path()).isEmpty()
                && pair.both().stream()
                        .anyMatch(side -> !side.graph().entriesOf(path).isEmpty())) {
            // The nearest manifest says what kind of module a file is. The root's is compared field by field.
            RepoPaths.upwardsFrom(RepoPaths.parent(path.path())).stream()
                    .filter(above -> !above.equals(pair.root()))
                    .forEach(above -> diff.report(RepoPaths.child(above, Workspace.MANIFEST), node));
        }
    }

    /** Has a node read where some edges lead at either commit. The lockfiles say where a dependency does. */
    static void follow(
            WorkspacePair pair, Phase phase, ChangeGraph.Node node, Function<WorkspaceAtCommit, Set<Edge>> edges) {
        LockfileComparison locked = new LockfileComparison(pair, phase, node);
        Set<Edge> seen = new HashSet<>();
        // A partial clone may lack the older files, so the newer ones give their reasons first.
        for (WorkspaceAtCommit side : List.of(pair.after(), pair.before())) {
            for (Edge edge : edges.apply(side)) {
                if (!seen.add(edge)) {
                    continue;
                }
                if (edge.to() instanceof Input.Declared declared) {
                    locked.follow(declared.dir(), declared.name());
                } else if (edge.to() instanceof Input.Hoisted hoisted) {
                    locked.followHoisted(hoisted.name());
                } else if (edge.to() instanceof Input.Program program) {
                    locked.followProgram(program.dir(), program.name());
                } else {
                    node.reads(new InputComparison(pair, edge.to(), phase), edge.reason());
                }
            }
        }
    }

    /** The same for what the options or tasks of a member name at each commit. */
    static void follow(
            WorkspacePair pair,
            Optional<String> dir,
            Phase phase,
            ChangeGraph.Node node,
            BiConsumer<WorkspaceAtCommit, EdgeSet> naming) {
        follow(pair, phase, node, side -> {
            EdgeSet edges = new EdgeSet(side.graph(), dir, phase);
            naming.accept(side, edges);
            return edges.all();
        });
    }
}
