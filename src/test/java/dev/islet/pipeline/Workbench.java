package dev.islet.pipeline;

import dev.islet.action.BuildJob;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.action.sandbox.FetchedTools;
import dev.islet.archive.Folders;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.isolate.Options;
import dev.islet.isolate.plan.Isolator;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageSettings;
import dev.islet.source.DirectoryTree;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Assertions;
import tools.jackson.databind.JsonNode;

/** A producer with caches of its own, which records what its last job reported. */
final class Workbench implements Progress {
    private static final NpmRegistry OPERATORS =
            new NpmRegistry(NpmConfig.ofOperator(), OutboundPolicy.open(), CredentialStore.NONE);

    final List<String> log = Collections.synchronizedList(new ArrayList<>());
    final Path dir;
    BuildSettings settings;
    NpmRegistry registry = OPERATORS;
    ImageSettings images = ImageSettings.withRegistry("");
    String bubblewrap = "bwrap";
    String repository = "repository";
    BooleanSupplier cancel = () -> false;

    boolean slow;
    private int written;

    Workbench(Path dir) {
        this.dir = dir;
        configure(BuildSettings.Sandboxing.REQUIRED, false, Duration.ofMinutes(20));
    }

    void configure(BuildSettings.Sandboxing sandbox, boolean network, Duration timeLimit) {
        settings = new BuildSettings(
                dir.resolve("data/build"), Programs.TOOLS, sandbox, network, Map.of(), List.of(), timeLimit);
    }

    BuildHost host() {
        return BuildHost.of(settings, registry, bubblewrap);
    }

    /** @param options JSON members, with backticks for quotes */
    PreparedArtifact produce(Path repo, String target, String options) {
        log.clear();
        slow = false;
        JsonNode json =
                Json.parse("{" + options.replace('`', '"') + "}", Syntax.of("options", CoreCode.INVALID_OPTION));
        Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);
        return new Pipeline(
                        isolator,
                        registry,
                        host(),
                        new ImageRegistries(images, OutboundPolicy.open(), place -> Optional.empty()))
                .run(
                        isolator.select(new DirectoryTree(repo), target, Options.parse(json)),
                        new BuildJob(repository, this, true))
                .orElseThrow();
    }

    /** The artifact, in a new folder. */
    Path unpack(Path repo, String target, String options) throws IOException {
        try (PreparedArtifact product = produce(repo, target, options)) {
            Path folder = dir.resolve("artifact-" + ++written);
            Folders.write(product.plan().files(), folder);
            return folder;
        }
    }

    Problem failure(Path repo, String target, String options) {
        return Assertions.assertThrows(
                        IsletException.class,
                        () -> produce(repo, target, options).close())
                .problem();
    }

    /** The packages whose builds really ran, in order. */
    List<String> built() {
        return List.copyOf(log).stream()
                .filter(line -> line.startsWith("Building "))
                .map(line -> line.split("[ :]")[1])
                .toList();
    }

    boolean installed() {
        return List.copyOf(log).stream().anyMatch(line -> line.startsWith("$ "));
    }

    /** An environment in which Islet's own Node and this manager come first. */
    Map<String, String> tools(Family family, String version) throws IOException {
        return new HashMap<>(Map.of("PATH", FetchedTools.pathOf(host(), family, version) + System.getenv("PATH")));
    }

    @Override
    public void phase(String name) {}

    @Override
    public void log(String line) {
        log.add(line);
    }

    @Override
    public boolean cancelled() {
        return cancel.getAsBoolean();
    }

    @Override
    public void slowWorkAhead() {
        slow = true;
    }
}
