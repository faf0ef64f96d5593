package dev.islet.cli;

import dev.islet.app.AppStart;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Options;
import dev.islet.job.JobJson;
import dev.islet.platform.Platforms;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.report.NextCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code islet submit}: runs a job on a server and downloads its artifact. */
final class SubmitCommand implements Subcommand {
    private static final Map<String, String> REQUEST_FLAGS =
            Map.of("--ref", "ref", "--base-digest", "baseDigest", "--callback-url", "callbackUrl");

    @Override
    public void declare(CommandSpec spec) {
        spec.addPositional(Subcommand.word(0, "REPOSITORY", true, "A git URL, or a folder if the server runs here."));
        spec.addPositional(Subcommand.word(1, "TARGET", true, "A package's name or folder."));
        Stream.of(
                        Subcommand.text(
                                "--server",
                                "URL",
                                "By default ISLET_SERVER, else http://127.0.0.1:8080. ISLET_TOKEN is sent as the token."),
                        Subcommand.text("--ref", "REF", "A branch, tag or commit id; by default the remote's HEAD."),
                        Subcommand.text(
                                        "--output",
                                        "FILE",
                                        "Where the archive goes; by default here, named after the target.")
                                .names("-o", "--output"),
                        Subcommand.text(
                                "--base-digest", "DIGEST", "The digest that is deployed, to learn whether it changed."),
                        Subcommand.text("--callback-url", "URL", "Gets a signed POST when the job ends."),
                        Subcommand.flag("--json", "Print the job as JSON, with the archive's path as \"file\"."))
                .forEach(flag -> spec.addOption(flag.build()));
        OptionFlags.declare(spec, Map.of());
    }

    @Override
    public int run(ParseResult arguments, Terminal terminal) throws InterruptedException {
        boolean json = arguments.hasMatchedOption("--json");
        ObjectNode job = Json.object();
        try {
            Options options = OptionFlags.read(arguments);
            Path file;
            try (ConsoleProgress console = new ConsoleProgress(terminal, options)) {
                file = submit(arguments, options, terminal, console, job);
            }
            String unchanged = Json.isTrue(job.path("unchanged")) ? " (unchanged)" : "";
            terminal.out()
                    .println(
                            json
                                    ? JsonWriter.compact(job.put("file", file.toString()))
                                    : terminal.folder().relativize(file) + " "
                                            + Json.text(job.path("artifact").path("digest")) + unchanged);
            return 0;
        } catch (IsletException e) {
            if (json) {
                if (!job.path("error").isObject()) {
                    job.putObject("error")
                            .put("code", e.problem().code())
                            .put("message", e.problem().message())
                            .put("hint", e.problem().hint());
                }
                terminal.out().println(JsonWriter.compact(job));
            }
            throw e;
        }
    }

    /** @param job is filled with the latest that is known of the job */
    private static Path submit(
            ParseResult arguments, Options options, Terminal terminal, ConsoleProgress console, ObjectNode job)
            throws InterruptedException {
        ServiceClient client = ServiceClient.of(arguments, terminal);
        job.setAll(Json.shallowCopy(client.submit(request(arguments, options, terminal))));
        console.log("Job " + Json.text(job.path("id")));
        job.setAll(Json.shallowCopy(client.follow(job, console)));
        if (job.hasNonNull("start")) {
            console.log(AppStart.parse(job.get("start")).describe());
        }
        Optional<ImageFacts> image = Optional.ofNullable(job.get("image")).map(ImageFacts::parse);
        image.ifPresent(made -> console.log(made.describe()));
        job.path("warnings").forEach(warning -> console.warn(JobJson.problem(warning)));
        JsonNode artifact = job.path("artifact");
        if (!artifact.isObject()) {
            throw failureOf(job);
        }
        // The server suggests a name, never a place.
        String name = Json.text(artifact.path("fileName")).replaceAll("^\\.|[^\\w.@-]", "_");
        Path output = terminal.folder()
                .resolve(arguments.matchedOptionValue("--output", name))
                .normalize();
        Path file = Files.isDirectory(output) ? output.resolve(name) : output;
        try {
            client.download(artifact, file);
        } catch (IOException e) {
            throw Main.fileError("The download to " + file, e);
        }
        if (job.path("error").isObject()) {
            console.log("The image is saved as " + terminal.folder().relativize(file) + ".");
            throw failureOf(job);
        }
        if (terminal.watched() && job.hasNonNull("start") && options.layout().holdsAProgram()) {
            NextCommand.of(
                            terminal.folder().relativize(file).toString(),
                            true,
                            AppStart.parse(job.get("start")),
                            image,
                            client.managerOf(job),
                            Platforms.withDefaults(options))
                    .ifPresent(line -> console.log("Start it: " + line));
        }
        return file;
    }

    private static IsletException failureOf(JsonNode job) {
        return job.path("error").isObject()
                ? new IsletException(JobJson.problem(job.path("error")), Fault.INPUT, null)
                : new IsletException(CoreCode.CANCELLED, "The job was cancelled.");
    }

    private static ObjectNode request(ParseResult arguments, Options options, Terminal terminal) {
        String repository = arguments.matchedPositionalValue(0, "").strip();
        if (!repository.contains(":") && Files.isDirectory(terminal.folder().resolve(repository))) {
            repository = terminal.folder().resolve(repository).normalize().toString();
        }
        ObjectNode request =
                Json.object().put("repoUrl", repository).put("target", arguments.matchedPositionalValue(1, ""));
        REQUEST_FLAGS.forEach((flag, field) -> {
            if (arguments.hasMatchedOption(flag)) {
                request.put(field, arguments.matchedOptionValue(flag, ""));
            }
        });
        return request.set("options", options.toJson());
    }
}
