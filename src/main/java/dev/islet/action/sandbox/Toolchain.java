package dev.islet.action.sandbox;

import static java.util.Objects.requireNonNull;

import dev.islet.action.BuildCode;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.ToolVersions;
import dev.islet.action.cache.CacheFolder;
import dev.islet.action.cache.CacheHolds;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.build.Progress;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.manager.ToolPackage;
import dev.islet.problem.IsletException;
import dev.islet.workspace.VersionRanges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semver4j.Semver;
import tools.jackson.databind.JsonNode;

/** The installed tools of one job, each an ordinary npm package from the operator's registry. */
final class Toolchain {
    private final BuildHost host;
    private final CacheHolds holds;
    private final JobProcesses processes;
    private final Progress progress;
    private final Map<BuildTool, Path> folders = new LinkedHashMap<>();
    private final Map<BuildTool, String> versions = new LinkedHashMap<>();

    private Toolchain(BuildHost host, CacheHolds holds, JobProcesses processes, Progress progress) {
        this.host = host;
        this.holds = holds;
        this.processes = processes;
        this.progress = progress;
    }

    static Toolchain of(ToolVersions pins, BuildHost host, CacheHolds holds, JobProcesses processes, Progress progress)
            throws IOException {
        if (System.getProperty("os.name").startsWith("Windows")) {
            throw new IsletException(BuildCode.TOOL_UNAVAILABLE, "Islet runs no installs or builds on Windows.")
                    .withHint("Build first and pass \"build\": \"never\", or run Islet under WSL.");
        }
        Toolchain tools = new Toolchain(host, holds, processes, progress);
        BuildTool manager = BuildTool.of(pins.family());
        List<String> nodeRanges = new ArrayList<>(pins.node());
        if (manager != BuildTool.NPM || !pins.manager().isEmpty()) {
            tools.add(manager, List.of(pins.manager()));
            // The manager's own demand comes first: it doesn't start otherwise.
            nodeRanges.add(
                    0,
                    Json.text(manifestOf(manager, tools.folderOf(manager))
                            .path("engines")
                            .path("node")));
        }
        Semver node = new Semver(tools.add(BuildTool.NODE, nodeRanges));
        // Scripts call npm and npx under any manager. This is the major version that comes with that Node.
        tools.add(BuildTool.NPM, List.of(node.getMajor() >= 24 ? "11" : node.getMajor() >= 18 ? "10" : "8"));
        if (pins.bun()) {
            tools.add(BuildTool.BUN, List.of());
        }
        return tools.announced();
    }

    private Toolchain announced() {
        progress.log(versions.entrySet().stream()
                .map(tool -> tool.getKey().packageName() + "@" + tool.getValue())
                .collect(Collectors.joining(", ", "Tools: ", "")));
        return this;
    }

    int nodeMajor() {
        return VersionRanges.major(versions.get(BuildTool.NODE));
    }

    Map<BuildTool, Path> folders() {
        return folders;
    }

    private Path folderOf(BuildTool tool) {
        return requireNonNull(folders.get(tool));
    }

    private String add(BuildTool tool, List<String> ranges) throws IOException {
        if (folders.containsKey(tool)) {
            return "";
        }
        String version = choose(tool, ranges, () -> host.registry().versions(tool.packageName()));
        CacheFolder cache = host.tools();
        String name = tool.packageName().replace('/', '+') + "@" + version;
        Path folder = holds.share(cache, name);
        if (!Files.isDirectory(folder)) {
            cache.publish(download(tool, version), name);
        }
        folders.put(tool, folder);
        versions.put(tool, version);
        return version;
    }

    /** Meets the first range, and each later one that doesn't contradict those before it. */
    static String choose(BuildTool tool, List<String> ranges, Supplier<List<String>> published) {
        List<String> wanted = ranges.stream()
                .filter(range -> !range.isBlank())
                .map(String::strip)
                .toList();
        Optional<String> known = Stream.concat(
                        tool.preferred().stream(), wanted.stream().filter(Semver::isValid))
                .map(Semver::new)
                .filter(version -> wanted.stream().allMatch(range -> satisfies(version, range)))
                .map(Semver::getVersion)
                .findFirst();
        if (known.isPresent()) {
            return known.get();
        }
        List<Semver> left = Stream.concat(
                        tool.preferred().stream().map(Semver::new),
                        published.get().stream()
                                .filter(Semver::isValid)
                                .map(Semver::new)
                                .sorted(Comparator.reverseOrder()))
                .toList();
        List<Semver> all = left;
        for (String range : wanted) {
            if (all.stream().noneMatch(version -> satisfies(version, range))) {
                throw new IsletException(
                                BuildCode.TOOL_UNAVAILABLE,
                                "The repository asks for " + tool.packageName() + " " + range
                                        + ", and the registry has no such version.")
                        .withHint("Mend the version in packageManager, engines or .nvmrc.");
            }
            List<Semver> fitting =
                    left.stream().filter(version -> satisfies(version, range)).toList();
            left = fitting.isEmpty() ? left : fitting;
        }
        return left.get(0).getVersion();
    }

    private static boolean satisfies(Semver version, String range) {
        return VersionRanges.satisfies(version.getVersion(), range);
    }

    /** Runs outside the sandbox, to use the operator's npm configuration as it is, and so runs no package's script. */
    private Path download(BuildTool tool, String version) throws IOException {
        String spec = tool.packageName() + "@" + version;
        progress.log("Fetching " + spec);
        Path folder = holds.scratch(host.tools());
        Files.writeString(folder.resolve("package.json"), "{}");
        ProcessBuilder npm = host.registry()
                .config()
                .npm(
                        "install",
                        "--prefix",
                        folder.toString(),
                        "--ignore-scripts",
                        "--no-audit",
                        "--no-fund",
                        "--no-package-lock",
                        "--include=optional",
                        "--engine-strict=false",
                        "--bin-links",
                        "--loglevel=error",
                        spec);
        ProcessOutcome outcome = processes.run("Fetching " + spec, npm.directory(folder.toFile()), Optional.empty());
        if (!outcome.succeeded()) {
            throw new IsletException(BuildCode.TOOL_UNAVAILABLE, "\"npm install " + spec + "\" " + outcome.describe())
                    .withHint(
                            "Check the version that the repository pins, and the npm configuration of the account that runs Islet.");
        }
        placeNativeBinary(tool, folder);
        return folder;
    }

    /** Some tools come as a placeholder, which their install scripts would replace with this platform's binary. */
    private static void placeNativeBinary(BuildTool tool, Path folder) throws IOException {
        ToolPackage.NativeBinary wanted = tool.npmPackage().binary().orElse(null);
        if (wanted == null) {
            return;
        }
        Path modules = folder.resolve("node_modules");
        Optional<Path> binary = UntrustedFolders.children(modules.resolve(wanted.scope())).stream()
                .map(platform -> platform.resolve(wanted.path()))
                .filter(Files::isRegularFile)
                .min(Comparator.comparingInt(path -> path.toString().length()));
        JsonNode commands = manifestOf(tool, folder).path("bin");
        for (String command : wanted.commands()) {
            if (binary.isPresent() && commands.has(command)) {
                binary.get().toFile().setExecutable(true, false);
                Files.move(
                        Files.createLink(folder.resolve("binary"), binary.get()),
                        modules.resolve(tool.packageName()).resolve(Json.text(commands.path(command))),
                        StandardCopyOption.REPLACE_EXISTING);
                Files.deleteIfExists(folder.resolve("binary"));
            }
        }
    }

    private static JsonNode manifestOf(BuildTool tool, Path folder) throws IOException {
        Path file = folder.resolve("node_modules").resolve(tool.packageName()).resolve("package.json");
        return Json.parse(
                Files.readString(file), Syntax.of(tool.packageName() + "'s manifest", BuildCode.TOOL_UNAVAILABLE));
    }
}
