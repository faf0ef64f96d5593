package dev.islet.lockfile;

import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.problem.Code;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The errors that every format reports in the same words. {@code file} is the lockfile, from the workspace root. */
public record LockfileErrors(Workspace workspace, String file) {
    public String remedy() {
        return workspace.isRush()
                ? "Run \"rush update\" and commit " + file + "."
                : workspace.manager().remedy();
    }

    /** Reads and parses the lockfile. */
    public <T> T read(BiFunction<String, Syntax, T> parser) {
        return workspace
                .documents()
                .lockfile(workspace.pathOf(file), remedy(), parser)
                .orElseThrow(() -> error(
                                CoreCode.LOCKFILE_MISSING,
                                "There is no " + workspace.pathOf(file) + ", so nothing says which versions to ship.")
                        .withHint(remedy()
                                + " To ship without a lockfile and resolve versions afresh, set excludeLockfile."));
    }

    /** The lockfile unparsed; empty if there is none. */
    public String text() {
        SourceTree tree = workspace.tree();
        return tree.resolve(workspace.pathOf(file))
                .map(entry -> Text.decode(tree.read(entry), entry.path()))
                .orElse("");
    }

    public IsletException unsupportedVersion(String version, String supported) {
        return error(
                        CoreCode.LOCKFILE_UNSUPPORTED,
                        file + " has the format version " + (version.isEmpty() ? "(none)" : version) + "; Islet reads "
                                + supported + ".")
                .withHint("Use a supported release of "
                        + workspace.manager().family().command() + ". " + remedy());
    }

    public IsletException unknownProject(Project project) {
        return outdated(manifestOf(project) + " is in the workspace, but " + file + " doesn't know it.");
    }

    /** @param locked what the lockfile has in its place; empty if nothing */
    public IsletException outdated(Project project, Dependency wanted, String locked) {
        return outdated(manifestOf(project) + " asks for " + wanted.name() + " " + wanted.spec() + ", but " + file
                + (locked.isEmpty() ? " doesn't have that." : " has " + locked + "."));
    }

    public IsletException removed(Project project, String name) {
        return outdated(file + " has " + name + " for " + manifestOf(project) + ", which no longer asks for it.");
    }

    public IsletException outdated(String message) {
        return error(CoreCode.LOCKFILE_OUTDATED, message);
    }

    /** A dependency that the lockfile lacks: a manifest's makes it outdated, a locked package's makes it broken. */
    public IsletException unresolved(LockedPackage from, Dependency wanted) {
        return from.isWorkspace()
                ? outdated(from.requireProject(), wanted, "")
                : invalid(from.label() + " needs " + wanted.name() + " " + wanted.spec() + ", which " + file
                        + " doesn't have.");
    }

    public IsletException invalid(String message) {
        return error(CoreCode.LOCKFILE_INVALID, message);
    }

    public static IsletException cannotRelocate(String message) {
        return new IsletException(CoreCode.CANNOT_RELOCATE, message)
                .withHint("Use the workspace or docker layout, which move nothing.");
    }

    private String manifestOf(Project project) {
        return workspace.pathOf(RepoPaths.child(project.dir(), Workspace.MANIFEST));
    }

    private IsletException error(Code code, String message) {
        return new IsletException(code, message).withHint(remedy()).inFile(workspace.pathOf(file));
    }

    /** For a look at some package that may be ahead of the lockfile, which concerns only the targets that need it. */
    public static <T> List<T> unlessOutdated(Supplier<List<T>> lookUp) {
        try {
            return lookUp.get();
        } catch (IsletException e) {
            if (e.fault() != Fault.INPUT) {
                throw e;
            }
            return List.of();
        }
    }
}
