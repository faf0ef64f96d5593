package dev.islet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.Islet;
import dev.islet.Isolation;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.workspace.DependencyKind;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** {@code islet firebase …}: the user's own {@code firebase}, which for a deploy gets each codebase isolated. */
final class FirebaseCommand {
    private static final boolean WINDOWS = File.separatorChar == '\\';

    private final Terminal terminal;
    private final FirebaseArguments arguments;
    private final Path firebase;
    private final List<Path> temporary = new CopyOnWriteArrayList<>();
    private final String mark = ".islet-deploy-" + ProcessHandle.current().pid();

    FirebaseCommand(Terminal terminal, List<String> words) {
        this.terminal = terminal;
        this.arguments = new FirebaseArguments(words);
        this.firebase = Stream.concat(
                        upwards().map(dir -> dir.resolve("node_modules/.bin")),
                        Stream.of(terminal.environment()
                                        .getOrDefault("PATH", "")
                                        .split(File.pathSeparator))
                                .map(terminal.folder()::resolve))
                .map(dir -> dir.resolve(WINDOWS ? "firebase.cmd" : "firebase"))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> new IsletException(
                                CliCode.FIREBASE_NOT_FOUND,
                                "There is no firebase command in node_modules/.bin or on the PATH.")
                        .withHint("Install firebase-tools."));
    }

    int run() throws IOException, InterruptedException {
        if (!arguments.deploys()) {
            return firebase(arguments.words()).start().waitFor();
        }
        Path file = configFile();
        FirebaseProject project = FirebaseProject.read(file);
        Runtime.getRuntime().addShutdownHook(new Thread(this::cleanUp));
        try {
            for (ObjectNode codebase : arguments.deployed(project.config())) {
                isolate(codebase, project.folder(), project.sourceOf(codebase));
            }
            // Beside the real one, because firebase reads every path from its config's folder.
            // Not named like the folder: Node resolves require("x") to x.json before x/.
            Path copy = file.resolveSibling(mark + "-config.json");
            temporary.add(copy);
            Files.writeString(copy, JsonWriter.pretty(project.config()));
            return firebase(arguments.withConfig(copy)).start().waitFor();
        } finally {
            cleanUp();
        }
    }

    private Path configFile() {
        Optional<String> named = arguments.value(FirebaseArguments.CONFIG);
        return named.map(name -> Stream.of(terminal.folder().resolve(name).normalize()))
                .orElseGet(() -> upwards().map(dir -> dir.resolve("firebase.json")))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new IsletException(
                                CliCode.FIREBASE_NOT_FOUND,
                                "There is no " + named.orElse("firebase.json here or above") + ".")
                        .withHint("Run this in a Firebase project, or name its config with --config."));
    }

    private void isolate(ObjectNode codebase, Path project, Path source) throws IOException, InterruptedException {
        boolean nodePackage = Files.isRegularFile(source.resolve("package.json"))
                && Json.text(codebase.path("runtime")).matches("|nodejs.*");
        if (!nodePackage || codebase.has("remoteSource") || codebase.has("kit") || Isolation.isIsletsFolder(source)) {
            return;
        }
        runPredeploy(codebase, project, source);
        Islet islet = Islet.at(source, terminal.environment());
        Options options = Options.NONE.with(Option.PLATFORM, "firebase");
        Selection selection = islet.select(".", options);
        if (selection.target().declared(DependencyKind.PROD).containsKey(InstalledLinks.SDK)
                && !InstalledLinks.hasSdk(source)) {
            selection = islet.select(".", options.with(Option.INSTALL, "true"));
        }
        try (ConsoleProgress console = new ConsoleProgress(terminal, selection.options());
                Isolation isolation = islet.isolate(selection, console)) {
            // Inside the package, where the code finds all that it finds in the emulator.
            Path folder = isolation.packageFolder().resolve(mark);
            temporary.add(folder);
            isolation.writeFolder(folder);
            new InstalledLinks(selection, isolation, folder).write(console);
            if (FirebaseConfig.uploadsNodeModules(codebase)) {
                codebase.withArrayProperty("ignore").add("node_modules");
            }
            IsolateCommand.report(isolation.plan(), project.relativize(folder), console);
            if (!codebase.has("configDir")) {
                // firebase saves the answers to its prompts in .env files, which must outlast the deploy.
                codebase.put("configDir", FirebaseConfig.source(codebase));
            }
            codebase.put("source", project.relativize(folder).toString().replace('\\', '/'));
            // The fork of firebase-tools that isolates has this setting, and the schema doesn't.
            codebase.remove("isolate");
        }
    }

    /** These hooks usually build, so they must run before the isolation, and not again after it. */
    private void runPredeploy(ObjectNode codebase, Path project, Path source) throws IOException, InterruptedException {
        List<String> hooks = Json.strings(codebase.path("predeploy"));
        codebase.remove("predeploy");
        String projectId = hooks.isEmpty() ? "" : projectId(project);
        for (String hook : hooks) {
            terminal.err().println("Running predeploy: " + hook);
            ProcessBuilder shell = process(
                    WINDOWS
                            ? List.of("cmd", "/c", hook.replaceAll("\\$\\{?(\\w+)}?", "%$1%"))
                            : List.of("/bin/sh", "-c", hook));
            shell.environment()
                    .putAll(Map.of(
                            "GCLOUD_PROJECT",
                            projectId,
                            "PROJECT_DIR",
                            project.toString(),
                            "RESOURCE_DIR",
                            source.toString()));
            int code = shell.directory(project.toFile()).start().waitFor();
            if (code != 0) {
                throw new IsletException(
                                CliCode.PREDEPLOY_FAILED,
                                "The predeploy hook \"" + hook + "\" exited with code " + code + ".")
                        .withHint("Nothing was deployed. Its output is above.");
            }
        }
    }

    private String projectId(Path project) throws IOException, InterruptedException {
        Optional<String> named = arguments.value(FirebaseArguments.PROJECT);
        if (named.isPresent()) {
            return new Documents(new DirectoryTree(project), Limits.DEFAULT)
                    .config(".firebaserc")
                    .map(settings -> settings.path("projects").path(named.get()).asString(named.get()))
                    .orElse(named.get());
        }
        // Without a terminal, this prints the active project's id alone.
        Process use = firebase(List.of("use"))
                .directory(project.toFile())
                .redirectOutput(ProcessBuilder.Redirect.PIPE)
                .start();
        String printed = new String(use.getInputStream().readAllBytes(), UTF_8).strip();
        return use.waitFor() == 0 ? printed : "";
    }

    private ProcessBuilder firebase(List<String> words) {
        return process(
                Stream.concat(Stream.of(firebase.toString()), words.stream()).toList());
    }

    private ProcessBuilder process(List<String> command) {
        ProcessBuilder process = new ProcessBuilder(command)
                .directory(terminal.folder().toFile())
                .inheritIO();
        process.environment().putAll(terminal.environment());
        return process;
    }

    private Stream<Path> upwards() {
        return Stream.iterate(terminal.folder(), Objects::nonNull, Path::getParent);
    }

    private void cleanUp() {
        for (Path path : temporary) {
            try {
                UntrustedFolders.remove(path);
            } catch (IOException e) {
                terminal.err().println("Remove " + path + " yourself: " + e.getMessage());
            }
        }
    }
}
