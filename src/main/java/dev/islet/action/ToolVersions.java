package dev.islet.action;

import dev.islet.document.Json;
import dev.islet.isolate.Selection;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.PackageManagers;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.semver4j.Semver;
import tools.jackson.databind.JsonNode;

/**
 * The tools that a repository asks for.
 *
 * @param manager a version or range; empty where any will do
 * @param node versions or ranges, the most binding first
 * @param bun whether a script runs Bun
 */
public record ToolVersions(Family family, String manager, List<String> node, boolean bun) {
    /** The line of an .npmrc or pnpm-workspace.yaml with which pnpm downloads a Node of its own. */
    public static final Pattern NODE_SETTING =
            Pattern.compile("(?m)^(?:use-node-version[ \\t]*=|useNodeVersion:)[ \\t\"']*v?([\\d.]+).*$");

    private static final Map<String, String> LTS_NAMES =
            Map.of("lts/gallium", "16", "lts/hydrogen", "18", "lts/iron", "20", "lts/jod", "22", "lts/krypton", "24");
    private static final Pattern VERSION_LINE =
            Pattern.compile("(?m)^\\s*(?:node(?:js)?\\s+)?v?(\\d[\\d.x]*|lts/\\w+)\\s*(#.*)?$");

    /** @param family the manager of the files to install, which {@code forceNpm} makes another than the source's */
    public static ToolVersions of(Selection selection, Family family) {
        Workspace workspace = selection.workspace();
        String manager = family == workspace.manager().family() ? managerOf(workspace) : "";
        boolean bun = selection.packages().stream()
                .flatMap(project -> Stream.of("build", "start")
                        .map(name -> project.scripts().getOrDefault(name, "")))
                .anyMatch(script -> ShellScript.fragments(script).contains("bun"));
        return new ToolVersions(family, manager.replaceFirst("\\+.*", ""), nodeRanges(selection), bun);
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

    private static List<String> nodeRanges(Selection selection) {
        Workspace workspace = selection.workspace();
        JsonNode root = workspace.rootProject().manifest();
        List<String> ranges = new ArrayList<>();
        Stream.of(Workspace.PNPM_WORKSPACE, Npmrc.FILE)
                .flatMap(name -> workspace.documents().text(workspace.pathOf(name)).stream())
                .flatMap(text -> NODE_SETTING.matcher(text).results())
                .forEach(line -> ranges.add(line.group(1)));
        ranges.add(Json.text(selection.target().manifest().path("engines").path("node")));
        RepoPaths.upwardsFrom(workspace.pathOf(selection.target().dir())).stream()
                .flatMap(dir ->
                        Stream.of(".nvmrc", ".node-version", ".tool-versions").map(name -> RepoPaths.child(dir, name)))
                .flatMap(path -> workspace.documents().text(path).stream())
                .flatMap(text ->
                        VERSION_LINE.matcher(text.toLowerCase(Locale.ROOT)).results())
                .findFirst()
                .ifPresent(line -> ranges.add(LTS_NAMES.getOrDefault(line.group(1), line.group(1))));
        ranges.add(Json.text(root.path("volta").path("node")));
        JsonNode runtimes = root.path("devEngines").path("runtime");
        (runtimes.isArray() ? runtimes.valueStream() : Stream.of(runtimes))
                .filter(runtime -> Json.text(runtime.path("name")).equals("node"))
                .forEach(runtime -> ranges.add(Json.text(runtime.path("version"))));
        ranges.add(Json.text(root.path("engines").path("node")));
        return ranges.stream()
                .filter(range -> !range.isBlank() && !range.startsWith("lts/"))
                .distinct()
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
