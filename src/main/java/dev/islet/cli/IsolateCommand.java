package dev.islet.cli;

import dev.islet.Islet;
import dev.islet.Isolation;
import dev.islet.archive.Format;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.build.BuildSettings;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.job.JobJson;
import dev.islet.platform.PlatformCode;
import dev.islet.platform.Platforms;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.report.NextCommand;
import dev.islet.workspace.DependencyKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.node.ObjectNode;

/** {@code islet isolate}: writes packages of the working tree to their {@code isolate} folders. */
final class IsolateCommand implements Subcommand {
    @Override
    public void declare(CommandSpec spec) {
        CommandTargets.declare(spec);
        spec.addOption(
                Subcommand.flag("--keep-failed", "Keep a failed build's checkout, and say how to enter its sandbox.")
                        .build());
        spec.addOption(Subcommand.texts("--build-env", "NAME[=VALUE]", "A variable for installs and builds.")
                .build());
        spec.addOption(Subcommand.flag("--build-network", "Let build scripts use the network.")
                .build());
        spec.addOption(Subcommand.flag("--no-sandbox", "Run installs and builds without bubblewrap.")
                .build());
    }

    @Override
    public int run(ParseResult arguments, Terminal terminal) throws IOException {
        Islet plain = Islet.at(terminal.folder(), terminal.environment());
        Islet islet = CommandTargets.withSecrets(
                plain.with(settings(plain.buildSettings(), arguments, terminal)), arguments, terminal);
        List<Selection> selections = CommandTargets.select(islet, arguments);
        int failures = 0;
        for (Selection selection : selections) {
            ObjectNode result = Json.object()
                    .put("target", selection.request().application().label());
            try {
                isolate(islet, selection, selections, arguments, terminal, result);
            } catch (IsletException e) {
                terminal.err()
                        .println((selections.size() > 1 ? Json.text(result.path("target")) + ": " : "")
                                + e.problem().describe());
                result.set("error", JobJson.of(e.problem()));
                failures++;
            }
            if (arguments.hasMatchedOption(CommandTargets.JSON)) {
                terminal.out().println(JsonWriter.compact(result));
            }
        }
        return failures == 0 ? 0 : 1;
    }

    /** @param result gets what was made, also if its push then fails */
    private static void isolate(
            Islet islet,
            Selection selection,
            List<Selection> all,
            ParseResult arguments,
            Terminal terminal,
            ObjectNode result)
            throws IOException {
        Options options = Platforms.withDefaults(selection.options());
        List<Selection> others =
                all.stream().filter(other -> !other.equals(selection)).toList();
        try (ConsoleProgress console = new ConsoleProgress(terminal, options);
                Isolation isolation =
                        islet.isolate(selection, console, others, arguments.hasMatchedOption("--keep-failed"))) {
            Path written = isolation
                    .packageFolder()
                    .resolve(options.text(Option.ISOLATE_DIR_NAME).orElse("isolate"))
                    .normalize();
            console.phase("archive");
            boolean archived = options.text(Option.FORMAT).isPresent() || options.format() == Format.OCI;
            if (archived) {
                written = isolation.writeArchiveInto(written);
            } else {
                isolation.writeFolder(written);
                OutputFolderReaders.warnings(selection, isolation, written).forEach(console::warn);
                prepareForFirebase(selection, isolation, written, terminal, console);
            }
            report(isolation.plan(), terminal.folder().relativize(written), console);
            result.put("path", written.toString())
                    .set("start", isolation.plan().start().toJson())
                    .set("warnings", JobJson.problems(isolation.plan().warnings()));
            Optional<ImageFacts> image = isolation.pushImage().or(isolation::image);
            result.set("image", image.map(ImageFacts::toJson).orElse(null));
            image.filter(any -> !arguments.hasMatchedOption(CommandTargets.JSON))
                    .flatMap(ImageFacts::byDigest)
                    .ifPresent(terminal.out()::println);
            image.ifPresent(made -> console.log(made.describe()));
            if (options.layout().holdsAProgram()) {
                ArtifactPlan plan = isolation.plan();
                NextCommand.of(
                                terminal.folder().relativize(written).toString(),
                                archived,
                                plan.start(),
                                image,
                                plan.contents().manager(),
                                options)
                        .ifPresent(line -> console.log("Start it: " + line));
            }
        }
    }

    /** Firebase loads a codebase's source folder right after its predeploy hooks. */
    private static void prepareForFirebase(
            Selection selection, Isolation isolation, Path folder, Terminal terminal, ConsoleProgress console)
            throws IOException {
        if (!selection.target().declared(DependencyKind.PROD).containsKey(InstalledLinks.SDK)) {
            return;
        }
        ObjectNode codebase = FirebaseProject.codebaseAt(folder, terminal).orElse(null);
        if (codebase == null) {
            return;
        }
        if (selection.options().platform().isEmpty()) {
            console.log("Firebase deploys this folder. Pass --platform firebase to fit it to Firebase's rules.");
        }
        if (FirebaseConfig.uploadsNodeModules(codebase)) {
            console.warn(Problem.of(
                            PlatformCode.PLATFORM_DEPENDENCY,
                            "Firebase would upload a node_modules in this folder, so Islet links none, and Firebase may fail to load the functions.")
                    .withHint("Add \"node_modules\" to the codebase's \"ignore\" in firebase.json."));
        } else {
            new InstalledLinks(selection, isolation, folder).write(console);
        }
    }

    static void report(ArtifactPlan plan, Path written, ConsoleProgress console) {
        plan.warnings().forEach(console::warn);
        for (Contents.Change change : plan.contents().changes()) {
            console.debug((change.action() == Contents.Action.LEFT_OUT ? "Left out " : "Rewrote ") + change.subject()
                    + ": " + change.reason());
        }
        int packages = plan.contents().packages().size();
        console.log("Isolated " + plan.contents().target() + " to " + written + " (" + packages
                + (packages == 1 ? " package, " : " packages, ") + plan.files().size() + " files).");
        if (plan.contents().layout().holdsAProgram()) {
            console.log(plan.start().describe());
        }
    }

    private static BuildSettings settings(BuildSettings usual, ParseResult arguments, Terminal terminal) {
        Map<String, String> variables = new HashMap<>();
        for (String variable : arguments.matchedOptionValue("--build-env", new String[0])) {
            String[] parts = variable.split("=", 2);
            variables.put(
                    parts[0],
                    parts.length > 1 ? parts[1] : terminal.environment().getOrDefault(parts[0], ""));
        }
        return new BuildSettings(
                usual.dir(),
                usual.toolsDir(),
                arguments.hasMatchedOption("--no-sandbox") ? BuildSettings.Sandboxing.OFF : usual.sandbox(),
                arguments.hasMatchedOption("--build-network"),
                variables,
                usual.readablePaths(),
                usual.timeLimit());
    }
}
