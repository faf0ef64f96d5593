package dev.islet.pipeline;

import dev.islet.action.BuildCode;
import dev.islet.app.runtime.OutsidePaths;
import dev.islet.isolate.Additions;
import dev.islet.isolate.Selection;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.task.BuildExtent;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How far an artifact goes beyond the lean one. Each step is paid for only by a job that needs it. */
record Widening(Additions additions, boolean inPlace, BuildExtent build) {
    static final Widening NONE = new Widening(Additions.NONE, false, BuildExtent.PLANNED);
    private static final int MOST_NAMED = 5;

    /** A workspace package has to be built too. */
    Widening withPackage(String name, Workspace workspace) {
        return new Widening(new Additions(union(additions.packages(), Set.of(name)), additions.paths()), inPlace, build)
                .building(workspace.named(name).stream());
    }

    /** So has a package whose output is among the paths. */
    Widening withPaths(Set<String> paths, boolean outside, Workspace workspace) {
        return new Widening(
                        new Additions(additions.packages(), union(additions.paths(), paths)), inPlace || outside, build)
                .building(paths.stream()
                        .flatMap(path -> OutsidePaths.builderOf(workspace, path).stream())
                        .filter(any -> outside));
    }

    Widening withBuild(BuildExtent other) {
        return new Widening(additions, inPlace, other);
    }

    private Widening building(Stream<Project> packages) {
        return withBuild(new BuildExtent(
                union(build.packages(), packages.map(Project::dir).toList()), build.asItsAuthor()));
    }

    private static Set<String> union(Set<String> some, Collection<String> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toCollection(TreeSet::new));
    }

    /** Names what the repository could declare in place of each step. */
    List<Problem> advice(Selection selection) {
        String manifest =
                selection.workspace().pathOf(RepoPaths.child(selection.target().dir(), Workspace.MANIFEST));
        List<Problem> advice = new ArrayList<>();
        BiConsumer<String, String> add = (message, hint) ->
                advice.add(Problem.of(BuildCode.WIDENED, message).withHint(hint).inFile(manifest));
        if (!additions.packages().isEmpty()) {
            add.accept(
                    "The program needs " + named(additions.packages())
                            + ", which nothing declares for it. Islet added that at its locked version.",
                    "Add it to \"dependencies\".");
        }
        if (!additions.paths().isEmpty()) {
            add.accept(
                    "The program uses " + named(additions.paths()) + ", so Islet added that.",
                    "Name it in \"files\" or extraFiles.");
        }
        if (inPlace && !selection.request().keepsItsPlace()) {
            add.accept(
                    "The program depends on where it lies in the repository, so the artifact has the layout in-place.",
                    "Pass layout: in-place, or let the program find its files from its own folder or by a package's name.");
        }
        if (build.asItsAuthor()) {
            add.accept(
                    "The target's own tasks didn't make all that the program needs, so Islet installed the whole workspace and ran the root's scripts.",
                    "Let the package that needs it make it in its own build script, or pass buildCommand.");
        }
        return advice;
    }

    private static String named(Set<String> names) {
        return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }
}
