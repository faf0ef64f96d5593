package dev.islet.app.task;

import dev.islet.script.ShellScript;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;

/**
 * What a job wants built.
 *
 * @param shipped the packages of the artifact, each after those that it depends on
 * @param always whether to take no output as it is found
 * @param execPrefix what makes the package manager run a package's command; usually empty
 */
public record RequestedBuild(
        Workspace workspace,
        Project target,
        Optional<Subproject> subproject,
        List<Project> shipped,
        boolean always,
        String execPrefix) {
    /** The folder of the application itself. */
    String dir() {
        return subproject.map(Subproject::dir).orElse(target.dir());
    }

    String run(String script) {
        return workspace.manager().family().command() + " run " + ShellScript.quote(script);
    }
}
