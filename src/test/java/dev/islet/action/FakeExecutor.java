package dev.islet.action;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.action.cache.ActionCache;
import dev.islet.action.cache.CacheFolder;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.OverlayTree;
import dev.islet.document.Json;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Executes actions in memory. A test says what each script does, with the files that its action shows it. */
public final class FakeExecutor implements Executor {
    public final List<Action> executed = new ArrayList<>();
    public boolean seesTouches = true;
    private final Map<String, Consumer<Run>> scripts = new LinkedHashMap<>();

    /** One run of a script. Paths are from the mount point. */
    public static final class Run {
        public final Action action;
        private final SourceTree inputs;
        private final List<ArtifactFile> written = new ArrayList<>();
        private final Set<String> touched = new TreeSet<>();
        private ProcessOutcome outcome = new ProcessOutcome(0, false, List.of());
        private String report = "";

        private Run(Action action) {
            this.action = action;
            this.inputs = new OverlayTree(new MemoryTree(), action.inputs().files(), Set.of());
        }

        /** Empty text where there is no such file. */
        public String read(String path) {
            RepoPaths.upwardsFrom(path).stream()
                    .filter(at ->
                            inputs.find(at).filter(entry -> !entry.isFolder()).isPresent())
                    .flatMap(at -> Stream.ofNullable(action.inputs().watched().get(at)))
                    .forEach(touched::add);
            return inputs.find(path)
                    .filter(Entry::isFile)
                    .map(file -> new String(inputs.read(file), UTF_8))
                    .orElse("");
        }

        public void write(String path, String text) {
            written.add(ArtifactFile.text(path, text));
        }

        public void fail(String line) {
            outcome = new ProcessOutcome(1, false, List.of(line));
        }

        public void timeOut() {
            outcome = new ProcessOutcome(137, true, List.of());
        }

        public void report(String text) {
            report = text;
        }
    }

    /** What the scripts do that start like this, or run in this folder. Any other succeeds, and does nothing. */
    public FakeExecutor on(String start, Consumer<Run> script) {
        scripts.put(start, script);
        return this;
    }

    public ActionRunner.Factory runners(Path cache) {
        return (job, refresh, limits) -> new ActionRunner(
                job,
                new ActionCache(new CacheFolder(cache), Optional.empty(), job.repository(), refresh, job.progress()),
                this,
                limits);
    }

    @Override
    public ActionResult execute(Action action) {
        executed.add(action);
        Run run = new Run(action);
        Command command = action.command().orElseThrow();
        scripts.forEach((start, script) -> {
            if (command.script().startsWith(start) || command.dir().equals(start)) {
                script.accept(run);
            }
        });
        return new ActionResult(run.outcome, run.written, List.of(), run.touched, run.report, List.of());
    }

    @Override
    public JsonNode environmentOf(Command command) {
        return Json.object();
    }

    @Override
    public Optional<String> sandboxObstacle() {
        return Optional.empty();
    }

    @Override
    public boolean isSandboxed() {
        return true;
    }

    @Override
    public boolean hasNetwork(Command.Access access) {
        return access == Command.Access.INSTALL;
    }

    @Override
    public boolean seesTouches() {
        return seesTouches;
    }

    @Override
    public int nodeMajor(ToolVersions tools) {
        return 24;
    }

    @Override
    public void enter(String checkout) {}

    @Override
    public void leave() {}

    @Override
    public void close() {}
}
