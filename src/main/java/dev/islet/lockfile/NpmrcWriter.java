package dev.islet.lockfile;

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
        SettingReferences references = new SettingReferences(cut, Npmrc.FILE);
        Npmrc npmrc = new Npmrc(source.keeping(key -> !LEFT_OUT.contains(key)).settings().stream()
                .flatMap(setting -> references
                        .carry(setting.key(), setting.unquoted(), source::value)
                        .map(value ->
                                value.equals(setting.unquoted()) ? setting : new Npmrc.Setting(setting.key(), value))
                        .stream())
                .toList());
        cut.writeSettings(Npmrc.FILE, npmrc.text());
    }
}
