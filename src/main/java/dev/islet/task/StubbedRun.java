package dev.islet.task;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.problem.Problem;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A run of an action that touched no stub. One that did is discarded, and runs again with that folder real; after a second
 * touch, the whole commit is real. Since each key covers all that was visible, a touch that goes unseen gives no stale hit.
 *
 * @param undeclared the files and folders that had to be made real
 */
record StubbedRun(Action action, ActionResult result, Set<String> undeclared) {
    private static final int MOST_TOUCHES = 2;
    private static final int MOST_NAMED = 5;

    static StubbedRun of(StubbedView view, Function<InputTree, Action> actionOn, ActionRunner actions)
            throws IOException {
        if (!actions.executor().seesTouches()) {
            Action action = actionOn.apply(view.inputs(any -> true));
            return new StubbedRun(action, actions.run(action), new TreeSet<>());
        }
        Action action = actionOn.apply(view.inputs(any -> false));
        Command command = action.command().orElseThrow();
        String hintName = String.join("\0", action.kind().name(), command.dir(), command.script());
        Set<String> hint = new TreeSet<>(actions.hint(hintName));
        boolean mayTryHint = true;
        Set<String> real = new TreeSet<>();
        for (int touches = 1; ; touches++) {
            if (mayTryHint && !hint.isEmpty() && !hint.equals(real) && !actions.isCached(action)) {
                mayTryHint = false;
                // It stands only if it needed just these, as the runs that it spares would have shown.
                Action hinted = actionOn.apply(view.inputs(hint::contains));
                ActionResult result = actions.run(hinted);
                if (result.touched().equals(hint)) {
                    return new StubbedRun(hinted, result, hint);
                }
            }
            int executedBefore = actions.executed();
            ActionResult result = actions.run(action);
            real.addAll(result.touched());
            if (!result.isVoid(action)) {
                // A real file doesn't show that it was only asked about, so such a run could never prove its hint.
                Set<String> next = result.touched().equals(real) ? real : Set.of();
                if (!next.equals(hint)) {
                    actions.keepHint(hintName, next);
                }
                return new StubbedRun(action, result, real);
            }
            if (actions.executed() > executedBefore) {
                actions.progress()
                        .log(command.subject() + " looked into " + named(result.touched())
                                + ", so it runs again with that.");
            }
            action = actionOn.apply(view.inputs(touches < MOST_TOUCHES ? real::contains : any -> true));
        }
    }

    /** @param known the paths that are no news */
    Optional<Problem> advice(String manifest, Predicate<String> known) {
        List<String> paths = undeclared.stream().filter(known.negate()).toList();
        if (paths.isEmpty()) {
            return Optional.empty();
        }

        return Optional.of(Problem.of(
                        BuildCode.UNDECLARED_INPUT,
                        action.command().orElseThrow().subject() + " looks into " + named(paths)
                                + ", which nothing declares. The artifact is right, but \"affected\" won't see a change there.")
                .withHint("Declare it as a dependency, in the inputs of turbo.json or Nx, or in extraFiles.")
                .inFile(manifest));
    }

    private static String named(Collection<String> paths) {
        return paths.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (paths.size() > MOST_NAMED ? " and " + (paths.size() - MOST_NAMED) + " more" : "");
    }
}
