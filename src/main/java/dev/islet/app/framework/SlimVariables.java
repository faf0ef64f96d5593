package dev.islet.app.framework;

import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What makes a framework's build write its self-contained output, where that isn't the rule. */
public final class SlimVariables {
    private SlimVariables() {}

    /** @param startCommand the user's own */
    public static Map<String, String> of(Workspace workspace, Project target, Optional<String> startCommand) {
        List<ProgramCall> calls = ScriptWalk.ofLine(
                        target.scripts(), startCommand.orElse(target.scripts().getOrDefault("start", "")))
                .calls();
        // A server of the application's own has no use for Next's standalone one. A config's "output" wins over the
        // variable.
        boolean hasOwnServer = calls.stream().noneMatch(call -> call.program().equals("next"))
                && calls.stream()
                        .flatMap(call -> call.entry().stream())
                        .anyMatch(entry -> !entry.contains("standalone/"));
        boolean mayUseNext = target.declares("next") || workspace.rootProject().declares("next");
        return mayUseNext && !hasOwnServer ? Map.of("NEXT_PRIVATE_STANDALONE", "true") : Map.of();
    }
}
