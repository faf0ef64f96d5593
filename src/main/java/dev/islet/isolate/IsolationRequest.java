package dev.islet.isolate;

import dev.islet.document.Json;
import dev.islet.lockfile.Lockfile;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.UnlockedGraph;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A target and its options, once isolate.config.json has had its say.
 *
 * @param subproject the application that is meant, where it shares the root's manifest; the target is then the root
 */
public record IsolationRequest(
        Workspace workspace,
        Project target,
        Optional<Subproject> subproject,
        Options options,
        BuildScope scope,
        ManifestEdits edits,
        List<Problem> warnings) {
    public static final List<String> ROOTS_OWN_FIELDS =
            List.of("scripts", "main", "module", "types", "exports", "files");

    /** The same workspace with another target or other options. */
    public IsolationRequest redirected(Project otherTarget, Options otherOptions) {
        boolean same = otherTarget.dir().equals(target.dir());
        return new IsolationRequest(
                workspace,
                otherTarget,
                same ? subproject : Optional.empty(),
                otherOptions,
                scope,
                edits,
                same ? warnings : List.of());
    }

    /** With each package's manifest changed from what is written in the repository. */
    public IsolationRequest withProjects(UnaryOperator<Project> change) {
        Workspace changed = workspace.withProjects(change);
        return new IsolationRequest(
                changed, changed.at(target.dir()).orElse(target), subproject, options, scope, edits, warnings);
    }

    public IsolationRequest with(BuildScope otherScope, ManifestEdits otherEdits) {
        return new IsolationRequest(workspace, target, subproject, options, otherScope, otherEdits, warnings);
    }

    IsolationRequest readThrough(SourceTree tree) {
        return new IsolationRequest(workspace.readThrough(tree), target, subproject, options, scope, edits, List.of());
    }

    /** The application's own folder, from the workspace root. */
    public String dir() {
        return subproject.map(Subproject::dir).orElse(target.dir());
    }

    /** Whether the target stays at its path below the artifact's root. */
    public boolean keepsItsPlace() {
        return options.layout() == Layout.IN_PLACE && !target.dir().isEmpty();
    }

    /** Whether the root's manifest ships around such a target, although nothing depends on the root. */
    public boolean rootOnlyFrames() {
        return keepsItsPlace()
                && workspace.projects().stream()
                        .flatMap(project -> workspace.declaredDependenciesOf(project).stream())
                        .noneMatch(other -> other.dir().isEmpty());
    }

    /** The workspace's lockfile, or what stands in for it where the options ask for none. */
    public Lockfile lockfile() {
        if (!options.flag(Option.EXCLUDE_LOCKFILE)) {
            return PackageManagers.of(workspace).readLockfile(workspace);
        }
        if (options.flag(Option.FORCE_NPM)) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION, "forceNpm asks for a lockfile, and excludeLockfile for none.")
                    .withHint("Leave one of them out.");
        }
        return new UnlockedGraph(workspace);
    }

    /** The target as the application sees it: the root's scripts and entry points are not a subproject's. */
    public Project application() {
        return subproject
                .map(own -> new Project(
                        "",
                        Json.filter(target.manifest(), field -> !ROOTS_OWN_FIELDS.contains(field))
                                .put("name", own.name())))
                .orElse(target);
    }
}
