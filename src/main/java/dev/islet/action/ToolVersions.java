package dev.islet.action;

import dev.islet.isolate.Selection;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.PackageManagers;
import dev.islet.platform.NodePins;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.semver4j.Semver;

/**
 * The tools that a repository asks for.
 *
 * @param manager a version or range; empty where any will do
 * @param node versions or ranges, the most binding first
 * @param bun whether a script runs Bun
 */
public record ToolVersions(Family family, String manager, List<String> node, boolean bun) {

    /** @param family the manager of the files to install, which {@code forceNpm} makes another than the source's */
    public static ToolVersions of(Selection selection, Family family) {
        Workspace workspace = selection.workspace();
        String manager = family == workspace.manager().family() ? managerOf(workspace) : "";
        boolean bun = selection.packages().stream()
                .flatMap(project -> Stream.of("build", "start")
                        .map(name -> project.scripts().getOrDefault(name, "")))
                .anyMatch(script -> ShellScript.fragments(script).contains("bun"));
        return new ToolVersions(family, manager.replaceFirst("\\+.*", ""), NodePins.of(selection), bun);
    }

    private static String managerOf(Workspace workspace) {
        PackageManager manager = PackageManagers.of(workspace);
        return Optional.ofNullable(workspace.manager().version())
                .filter(pin -> !manager.facts().has(ManagerFacts.Trait.IGNORES_ITS_PIN)
                        || !Semver.isValid(pin)
                        || VersionRanges.satisfies(pin.replaceFirst("[-+].*", ""), manager.versionFor(workspace)))
                .orElseGet(() -> manager.versionFor(workspace));
    }

    /** The releases of the monorepo's manager that Islet knows, first those that fit its lockfile. */
    public static List<String> managerReleases(Selection selection) {
        Family family = selection.workspace().manager().family();
        String fitting = of(selection, family).manager();
        List<String> known = PackageManagers.of(family).facts().tool().preferred();
        return Stream.of(
                        known.stream().filter(release -> VersionRanges.satisfies(release, fitting)),
                        Stream.of(fitting).filter(Semver::isValid),
                        known.stream())
                .flatMap(releases -> releases)
                .toList();
    }

    public boolean isLockfile(String path) {
        String name = RepoPaths.name(path);
        return name.equals(family.lockfile()) || name.equals("npm-shrinkwrap.json");
    }

    public PackageManager packageManager() {
        return PackageManagers.of(family);
    }
}
