package dev.islet.platform;

import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.manager.BuildpackSupport;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.stream.Stream;

/** The package manager that Google's Node buildpack will use for an artifact. */
record BuildpackManager(Family family, BuildpackSupport support) {
    static final List<String> LOCKFILES = PackageManagers.all().stream()
            .flatMap(manager -> manager.facts().lockfiles().stream())
            .distinct()
            .toList();

    /** The buildpack goes by the artifact's lockfile, and takes npm if there is none. */
    static BuildpackManager of(Selection selection) {
        Workspace workspace = selection.workspace();
        Family family = selection.options().flag(Option.FORCE_NPM)
                        || selection.options().flag(Option.EXCLUDE_LOCKFILE)
                ? PackageManagers.standard()
                : workspace.manager().family();
        return new BuildpackManager(family, PackageManagers.of(family).buildpack(workspace));
    }

    String command() {
        return family.command();
    }

    /** Whether a program is a package manager that the running image lacks. */
    boolean isMissingAtStart(String program) {
        return Stream.of(Family.values())
                        .anyMatch(other -> other != PackageManagers.standard()
                                && other.command().equals(program))
                && !(support.staysInImage() && program.equals(command()));
    }
}
