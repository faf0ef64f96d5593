package dev.islet.manager;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.berry.BerryManager;
import dev.islet.manager.bun.BunManager;
import dev.islet.manager.npm.NpmConversion;
import dev.islet.manager.npm.NpmManager;
import dev.islet.manager.npm.RegistrySettings;
import dev.islet.manager.pnpm.PnpmManager;
import dev.islet.manager.yarn.YarnManager;
import dev.islet.workspace.Family;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The list of package managers. It doesn't compile while a {@link Family} lacks one. */
public final class PackageManagers {
    private PackageManagers() {}

    public static PackageManager of(Family family) {
        return switch (family) {
            case NPM -> new NpmManager();
            case PNPM -> new PnpmManager();
            case YARN_CLASSIC -> new YarnManager();
            case YARN_BERRY -> new BerryManager();
            case BUN -> new BunManager();
        };
    }

    public static PackageManager of(Workspace workspace) {
        return of(workspace.manager().family());
    }

    public static List<PackageManager> all() {
        return Stream.of(Family.values()).map(PackageManagers::of).toList();
    }

    /** The one that comes with Node, and to which {@code forceNpm} converts. */
    /** The manager that runs an artifact's scripts. Yarn 2 and later run nothing in a node_modules that they didn't make. */
    public static ManagerFacts thatRunsScripts(ManagerFacts own, boolean installedByIslet) {
        return installedByIslet && own.has(ManagerFacts.Trait.PLUG_AND_PLAY)
                ? of(standard()).facts()
                : own;
    }

    public static Family standard() {
        return Family.NPM;
    }

    /** The one that is a runtime too, which scripts may call under any manager. */
    public static Family runtime() {
        return Family.BUN;
    }

    /** The names of all the managers' settings files. */
    public static Set<String> settingsFiles() {
        return Stream.concat(
                        Stream.of(Npmrc.FILE),
                        all().stream().map(manager -> manager.facts().settingsFile()))
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Writes a cut for the {@link #standard} manager, and tells the graph that the new lockfile must give. */
    public static DependencyGraph convert(PrunedWorkspace cut, Lockfile source, ReleaseLookup registry) {
        return NpmConversion.write(cut, of(cut.workspace()), source, registry);
    }

    /** The registry that a repository names for a package; null where it leaves that to the operator. */
    public static @Nullable String registryOf(Workspace workspace, String name) {
        return RegistrySettings.of(workspace, of(workspace)).registryOf(name);
    }
}
