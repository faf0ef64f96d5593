package dev.islet.app.task;

import dev.islet.document.Json;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The {@code predeploy} commands of the codebase in firebase.json that a folder is. */
final class FirebasePredeploy {
    private static final Pattern MAKES_NOTHING =
            Pattern.compile("(islet|isolate(-package)?|(es)?lint|test|typecheck|install|ci)([:@].*)?");

    private FirebasePredeploy() {}

    /** @param hasOwnBuild whether a task builds it already, which a command that says "build" would only repeat */
    static List<BuildTask> tasks(Workspace workspace, Project target, boolean hasOwnBuild, BuildTask.Need need) {
        String folder = workspace.pathOf(target.dir());
        List<BuildTask> tasks = new ArrayList<>();
        for (String above : RepoPaths.upwardsFrom(folder)) {
            workspace.documents().config(RepoPaths.child(above, "firebase.json")).stream()
                    .flatMap(config -> FirebaseConfig.codebases(config).stream())
                    .filter(codebase -> RepoPaths.resolve(above, FirebaseConfig.source(codebase))
                            .equals(folder))
                    .flatMap(codebase -> Json.strings(codebase.path("predeploy")).stream())
                    .filter(command -> makesSomething(ShellScript.fragments(command), hasOwnBuild))
                    .map(command -> "export PROJECT_DIR=\"$PWD\" RESOURCE_DIR=\"$PWD\"/"
                            + ShellScript.quote(RepoPaths.relative(above, folder)) + "; "
                            + command.replaceAll("%(RESOURCE_DIR|PROJECT_DIR)%", "\\$$1"))
                    .forEach(command -> tasks.add(new BuildTask(
                            target.label(),
                            target.dir(),
                            RepoPaths.relative(workspace.root(), above),
                            command,
                            BuildTask.Kind.BUILD,
                            need)));
        }
        return tasks;
    }

    private static boolean makesSomething(List<String> words, boolean hasOwnBuild) {
        return words.contains("build")
                ? !hasOwnBuild
                : words.stream().map(RepoPaths::name).noneMatch(MAKES_NOTHING.asMatchPredicate());
    }
}
