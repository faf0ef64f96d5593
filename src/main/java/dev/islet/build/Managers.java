package dev.islet.build;

import dev.islet.manager.PackageManagers;
import dev.islet.workspace.Family;
import java.util.Map;

/** How each package manager is told to install. */
final class Managers {
    private Managers() {}

    static String install(Family family, boolean frozen, boolean flat) {
        return PackageManagers.of(family).installCommand(frozen, flat);
    }

    static Map<String, String> environment(Family family, String cache, String home, boolean installing) {
        return PackageManagers.of(family).environment(cache, home, installing);
    }
}
