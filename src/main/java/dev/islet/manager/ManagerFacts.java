package dev.islet.manager;

import dev.islet.workspace.Family;
import dev.islet.workspace.WorkspaceRules;
import java.util.List;
import java.util.Set;

/**
 * What holds for a package manager in any repository.
 *
 * @param lockfiles every name that its lockfile has had
 * @param settingsFile its own, besides .npmrc; empty if it has none
 * @param withoutScripts what, after the install command, keeps it from running any script
 */
public record ManagerFacts(
        Family family,
        List<String> lockfiles,
        String settingsFile,
        WorkspaceRules workspaceRules,
        ToolPackage tool,
        String withoutScripts,
        Set<Trait> traits) {
    /** Where a manager departs from what npm does. */
    public enum Trait {
        /** Its settings file lists the packages, and so marks a workspace's root. */
        PACKAGES_IN_SETTINGS,
        /** Only direct dependencies are at the top of {@code node_modules}. */
        NEVER_HOISTS,
        /** It downloads the runtime that {@code engines} or {@code devEngines} asks for, and locks it as a dependency. */
        LOCKS_RUNTIMES,
        /** A dependent gets a package's {@code publishConfig.directory} in place of its folder. */
        LINKS_PUBLISH_DIRECTORY,
        /** There may be no {@code node_modules}, and then a program finds its packages only if the manager starts it. */
        PLUG_AND_PLAY,
        /** Its command is a runtime too, which takes TypeScript as it is. */
        RUNS_TYPESCRIPT,
        /** It runs whatever {@code packageManager} says, so the pin is often older than the release that wrote the lockfile. */
        IGNORES_ITS_PIN,
        /** Each address in its lockfile is a download, and none has a field's name before it. */
        BARE_DOWNLOAD_ADDRESSES,
        /** Its lockfile says nothing of a package's peers and commands. */
        LOCKS_VERSIONS_ONLY,
        /** It knows no {@code workspace:} protocol, and links a member whose version fits. */
        LINKS_BY_VERSION,
        /** An install follows every symbolic link that lies directly in a member's folder. */
        FOLLOWS_MEMBERS_LINKS,
        /** It reads each member's README, licence and list of authors. */
        READS_READMES
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public String runScript(String script) {
        return family.command() + " run " + script;
    }

    /** A command line whose program comes from a dependency. */
    public String runProgram(String line) {
        return has(Trait.PLUG_AND_PLAY) ? family.command() + " " + line : line;
    }
}
