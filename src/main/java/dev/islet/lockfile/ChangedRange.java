package dev.islet.lockfile;

import dev.islet.document.Json;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;

/** For managers that accept a changed range in a manifest as long as the locked version still fits it. */
public final class ChangedRange {
    private ChangedRange() {}

    /** @param locked the range that the lockfile has for the dependency; empty if none */
    public static void requireStillFits(
            LockfileErrors errors, Project project, Dependency wanted, String locked, LockedPackage found) {
        boolean unchanged = locked.equals(wanted.spec())
                && (!found.isWorkspace()
                        || found.version().equals(Json.text(found.entry().path("version"))));
        if (unchanged || wanted.kind().isPeer()) {
            return;
        }
        NameAndSpec asked = NameAndSpec.unalias(wanted.name(), wanted.spec());
        boolean byPath = found.origin().isLocal() && !VersionRanges.isRange(asked.spec());
        boolean fits = byPath
                ? LocalSpec.parse(wanted.spec())
                        .map(local -> local.from(project.dir()).equals(found.location()))
                        .orElse(wanted.spec().startsWith("workspace:"))
                : asked.name().equals(found.name()) && VersionRanges.admits(found.version(), asked.spec());
        if (!fits) {
            throw errors.outdated(
                    project, wanted, locked.isEmpty() || locked.equals(wanted.spec()) ? found.version() : locked);
        }
    }
}
