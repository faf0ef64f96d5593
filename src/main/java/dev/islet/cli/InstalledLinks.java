package dev.islet.cli;

import dev.islet.Isolation;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Selection;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Makes an artifact's folder loadable with no install, as {@code firebase} needs it to list the functions. Workspace
 * packages are linked to the artifact's copies, and all others to what the monorepo has installed.
 */
final class InstalledLinks {
    private static final String MODULES = "node_modules";
    static final String SDK = "firebase-functions";

    private final Workspace workspace;
    private final Path source;
    private final Path root;
    private final Path folder;
    private final Map<String, Path> copies = new TreeMap<>();

    InstalledLinks(Selection selection, Isolation isolation, Path folder) {
        this.workspace = selection.workspace();
        this.source = isolation.packageFolder();
        String dir = selection.target().dir();
        this.root = source.resolve(dir.replaceAll("[^/]+", "..")).normalize();
        this.folder = folder;
        for (Contents.Shipped shipped : isolation.plan().contents().packages()) {
            copies.put(shipped.sourceDir(), folder.resolve(shipped.artifactDir()));
        }
    }

    /** False before the monorepo's install, and under Plug'n'Play. */
    static boolean hasSdk(Path source) {
        return installed(source, SDK).isPresent();
    }

    void write(ConsoleProgress console) throws IOException {
        writeSdkCommand();
        try {
            for (Map.Entry<String, Path> copy : copies.entrySet()) {
                linkDependencies(workspace.at(copy.getKey()).orElseThrow(), copy.getValue());
            }
        } catch (FileSystemException e) {
            console.log("Firebase will load the monorepo's own packages, so build them first. No link could be made: "
                    + e.getMessage());
        }
    }

    private void linkDependencies(Project project, Path copy) throws IOException {
        for (DependencyKind kind : DependencyKind.values()) {
            for (Map.Entry<String, String> dependency : project.declared(kind).entrySet()) {
                String name = dependency.getKey();
                Path link = copy.resolve(MODULES).resolve(name);
                if (RepoPaths.leavesRoot(RepoPaths.normalize(name))
                        || !link.startsWith(copy)
                        || Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
                    continue;
                }
                Optional<Path> target = targetOf(project, name, dependency.getValue());
                if (target.isPresent()) {
                    Path parent = Files.createDirectories(link.resolve("..").normalize());
                    Files.createSymbolicLink(
                            link, parent.toRealPath().relativize(target.get().toRealPath()));
                }
            }
        }
    }

    /** What is installed decides, since a range may or may not mean the workspace's package of that name. */
    private Optional<Path> targetOf(Project project, String name, String spec) throws IOException {
        Optional<Path> installed = installed(root.resolve(project.dir()), name);
        if (installed.isPresent()) {
            for (Map.Entry<String, Path> copy : copies.entrySet()) {
                if (Files.isSameFile(installed.get(), root.resolve(copy.getKey()))) {
                    return Optional.of(copy.getValue());
                }
            }
        }
        // An injected package is installed as a copy.
        boolean mayBeOurs = installed.isEmpty() || spec.matches("(workspace|file|link|portal):.*");
        return workspace
                .linkedBy(project, name, spec)
                .filter(linked -> mayBeOurs)
                .map(linked -> copies.get(linked.dir()))
                .or(() -> installed);
    }

    /** A manager's own shim can't be linked: pnpm's finds the program from the path that it was called by. */
    private void writeSdkCommand() throws IOException {
        Optional<Path> sdk = installed(source, SDK);
        Path command = folder.resolve(MODULES).resolve(".bin").resolve(SDK);
        if (sdk.isEmpty() || Files.exists(command, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        Files.createDirectories(command.resolve("..").normalize());
        String home =
                JsonWriter.pretty(Json.array(List.of(sdk.get().toRealPath().toString())));
        Files.writeString(command, """
                #!/usr/bin/env node
                const { join } = require("path"), { pathToFileURL } = require("url");
                const [sdk] = %s;
                import(pathToFileURL(join(sdk, require(join(sdk, "package.json")).bin["%s"])));
                """.formatted(home.strip(), SDK));
        command.toFile().setExecutable(true, false);
    }

    private static Optional<Path> installed(Path from, String name) {
        return Stream.iterate(from, Objects::nonNull, Path::getParent)
                .map(dir -> dir.resolve(MODULES).resolve(name))
                .filter(Files::isDirectory)
                .findFirst();
    }
}
