package dev.islet.lockfile;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.Npmrc;
import java.util.Set;

/** Carries the root's .npmrc into a cut. */
public final class NpmrcWriter {
    /** They speak of the monorepo's own shape, which the artifact doesn't have. */
    private static final Set<String> LEFT_OUT = Set.of(
            "workspace",
            "workspace[]",
            "workspaces",
            "shared-workspace-lockfile",
            "lockfile-dir",
            "git-branch-lockfile");

    private NpmrcWriter() {}

    public static void write(PrunedWorkspace cut) {
        write(cut, Npmrc.read(cut.workspace()));
    }

    public static void write(PrunedWorkspace cut, Npmrc source) {
        Npmrc npmrc = source.keeping(key -> !LEFT_OUT.contains(key));
        String certificates = RepoPaths.normalize(npmrc.value("cafile"));
        if (!npmrc.value("cafile").startsWith("/") && cut.workspace().hasFile(certificates)) {
            npmrc = npmrc.with("cafile", cut.ship(certificates, Npmrc.FILE));
        }
        cut.writeSettings(Npmrc.FILE, npmrc.text());
    }
}
