package dev.islet.action;

import dev.islet.archive.ArtifactFile;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Small actions for tests. */
public final class Actions {
    private Actions() {}

    public static Action of(Action.Kind kind, String script, Map<String, String> variables, InputTree inputs) {
        Command command = new Command(
                "It",
                "Running",
                script,
                Command.REPOSITORY,
                "",
                new ToolVersions(Family.NPM, "", List.of(), false),
                Command.Access.BUILD,
                Map.of(),
                variables,
                Map.of(),
                Map.of(),
                Optional.empty(),
                false);
        return Action.process(kind, inputs, command);
    }

    public static Action task(String script, ArtifactFile... inputs) {
        return of(Action.Kind.TASK, script, Map.of(), InputTree.of(List.of(inputs)));
    }
}
