package dev.islet.cli;

import dev.islet.action.cache.UntrustedFolders;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.git.GitSettings;
import dev.islet.git.LocalRevisions;
import dev.islet.git.Mirrors;
import dev.islet.job.AffectedRequest;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code islet affected}: says which targets differ between two commits, of a clone here or through a server. */
final class AffectedCommand implements Subcommand {
    private static final Duration FETCH_TIME = Duration.ofMinutes(10);
    private static final long CACHE_SHARE = 4;

    @Override
    public void declare(CommandSpec spec) {
        spec.addPositional(PositionalParamSpec.builder()
                .arity("0..*")
                .type(String[].class)
                .paramLabel("TARGET")
                .description(
                        "Names, folders from the repository's root, or quoted globs such as 'apps/*'; by default all.")
                .build());
        Stream.of(
                        Subcommand.text("--base", "REF", "What to compare with, such as the commit that is deployed.")
                                .required(true),
                        Subcommand.text(
                                "--ref", "REF", "The newer commit; by default HEAD. Uncommitted changes don't count."),
                        Subcommand.text(
                                "--repo", "REPOSITORY", "A folder, by default this one, or a git URL for the server."),
                        Subcommand.text(
                                "--server",
                                "URL",
                                "Ask this server. For a git URL it is by default ISLET_SERVER, else"
                                        + " http://127.0.0.1:8080. ISLET_TOKEN is sent as the token."),
                        Subcommand.flag("--json", "Print the whole answer as JSON."),
                        Subcommand.flag("--matrix", "Print a JSON list of the targets to deploy, for a CI matrix."))
                .forEach(flag -> spec.addOption(flag.build()));
        OptionFlags.declare(spec, Map.of());
    }

    @Override
    public int run(ParseResult arguments, Terminal terminal) throws IOException, InterruptedException {
        boolean matrix = arguments.hasMatchedOption("--matrix");
        if (matrix && arguments.hasMatchedOption("--json")) {
            throw new ParameterException(arguments.commandSpec().commandLine(), "Give --json or --matrix, not both.");
        }
        JsonNode answer = ask(arguments, terminal);
        if (arguments.hasMatchedOption("--json")) {
            terminal.out().println(JsonWriter.compact(answer));
            return 0;
        }
        ArrayNode list = Json.array(List.of());
        for (JsonNode target : answer.path("targets")) {
            String status = Json.text(target.path("status"));
            if (!Json.isTrue(target.path("affected"))) {
                continue;
            }
            terminal.err().println(Json.text(target.path("folder")) + " (" + status + ")");
            Json.strings(target.path("reasons"))
                    .forEach(reason -> terminal.err().println("  " + reason));
            if (!status.equals("deleted")) {
                list.add(Json.filter(target, field -> field.equals("name") || field.equals("folder")));
            }
        }
        terminal.err().println(list.size() + " of " + answer.path("targets").size() + " targets to deploy.");
        if (matrix) {
            terminal.out().println(JsonWriter.compact(list));
        } else {
            list.forEach(target -> terminal.out().println(Json.text(target.path("folder"))));
        }
        return 0;
    }

    private static JsonNode ask(ParseResult arguments, Terminal terminal) throws IOException, InterruptedException {
        String repository = arguments.matchedOptionValue("--repo", ".").strip();
        String base = arguments.matchedOptionValue("--base", "").strip();
        String ref = arguments.matchedOptionValue("--ref", "HEAD").strip();
        boolean isHere =
                !repository.contains(":") && Files.isDirectory(terminal.folder().resolve(repository));
        if (isHere) {
            Path top = LocalRevisions.repositoryAround(
                    terminal.folder().resolve(repository).toRealPath());
            repository = top.toString();
            base = base.isEmpty() || base.equals(AffectedRequest.NO_COMMIT) ? base : LocalRevisions.commitOf(top, base);
            ref = LocalRevisions.commitOf(top, ref.isEmpty() ? "HEAD" : ref);
        }
        ObjectNode request = Json.object()
                .put("repoUrl", repository)
                .put("base", base)
                .put("ref", ref)
                .set("targets", Json.array(List.of(arguments.matchedPositionalValue(0, new String[0]))))
                .set("options", OptionFlags.read(arguments).toJson());
        boolean isUrl = repository.contains(":") && !isHere;
        return isUrl || arguments.hasMatchedOption("--server")
                ? ServiceClient.of(arguments, terminal).affected(request)
                : answerHere(AffectedRequest.parse(request));
    }

    private static JsonNode answerHere(AffectedRequest request) throws IOException {
        Path scratch = Files.createTempDirectory("islet-affected");
        try (Mirrors mirrors = new Mirrors(new GitSettings(
                scratch,
                Long.MAX_VALUE,
                FETCH_TIME,
                OutboundPolicy.open(),
                CredentialStore.NONE,
                (from, to) -> true))) {
            // The two commits share most of their files.
            ContentCache cache = ContentCache.ofBytes(Runtime.getRuntime().maxMemory() / CACHE_SHARE);
            return request.answer(mirrors, Limits.DEFAULT, cache, bytes -> {});
        } finally {
            UntrustedFolders.remove(scratch);
        }
    }
}
