package dev.islet.action;

import static dev.islet.action.Actions.task;
import static dev.islet.archive.ArtifactFile.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.build.Progress;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActionRunnerTest {
    private final FakeExecutor executor = new FakeExecutor()
            .on("copy", run -> run.write("out", run.read("in")))
            .on("fail", run -> {
                run.write("half", "");
                run.fail("broken");
            })
            .on("hang", FakeExecutor.Run::timeOut);

    @TempDir
    Path cache;

    private ActionRunner open(String repository, boolean mayStartProcesses, boolean refresh) {
        return executor.runners(cache)
                .open(new BuildJob(repository, Progress.SILENT, mayStartProcesses), refresh, Limits.DEFAULT);
    }

    private ActionRunner open() {
        return open("shop", true, false);
    }

    /** Whether a job of its own had to execute it. */
    private boolean executes(Action action) throws IOException {
        try (ActionRunner actions = open()) {
            actions.run(action);
            return actions.executed() > 0;
        }
    }

    @Test
    void aLaterJobGetsTheOutputsWithoutAProcess() throws IOException {
        executes(task("copy", text("in", "tide")));

        try (ActionRunner quick = open("shop", false, false)) {
            assertThat(quick.run(task("copy", text("in", "tide"))).files())
                    .singleElement()
                    .extracting(ArtifactFile::text)
                    .isEqualTo("tide");
            assertThat(quick.hasBegunSlowWork()).isFalse();
            assertThatThrownBy(() -> quick.run(task("copy", text("in", "ebb")))).isInstanceOf(NeedsBuildWorker.class);
        }
    }

    @Test
    void allThatReachesTheProcessIsInTheKey() throws IOException {
        Action plain = task("copy", text("in", "tide"));
        List<Action> all = List.of(
                plain,
                task("copy --all", text("in", "tide")),
                task("copy", text("in", "ebb")),
                task("copy", text("other", "tide")),
                task("copy", text("in", "tide"), ArtifactFile.folder("empty")),
                task("copy", new ArtifactFile("in", Entry.Kind.EXECUTABLE, Content.of("tide"))),
                Actions.of(Action.Kind.TASK, "copy", Map.of("MODE", "test"), plain.inputs()),
                Actions.of(
                        Action.Kind.TASK,
                        "copy",
                        Map.of(),
                        plain.inputs().with(plain.inputs().files(), true)),
                new Action(Action.Kind.TASK, plain.inputs(), plain.command(), Optional.of(task("install")), List.of()));

        for (Action action : all) {
            assertThat(executes(action)).as("first %s", action).isTrue();
            assertThat(executes(action)).as("again %s", action).isFalse();
        }
    }

    @Test
    void onlyABaseImageIsSharedBetweenRepositories() throws IOException {
        List<String> made = new ArrayList<>();
        for (String repository : List.of("shop", "blog")) {
            try (ActionRunner actions = open(repository, true, false)) {
                for (Action.Kind kind : List.of(Action.Kind.BASE, Action.Kind.LAYER)) {
                    actions.compute(Action.internal(kind, List.of()), folder -> {
                        made.add(kind + " of " + repository);
                        return ActionResult.of(List.of(), "");
                    });
                }
            }
        }

        assertThat(made).containsExactly("BASE of shop", "LAYER of shop", "LAYER of blog");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fail", "hang"})
    void aFailureIsNotKeptAndMakesItsJobUncertain(String script) throws IOException {
        try (ActionRunner actions = open()) {
            actions.run(task("copy"));
            assertThat(actions.isCertain()).isTrue();
            assertThat(actions.run(task(script)).files()).isEmpty();
            assertThat(actions.isCertain()).isFalse();
        }

        assertThat(executes(task(script))).isTrue();
    }

    @Test
    void aFailureThatWasNoAccidentIsKeptOnRequest() throws IOException {
        try (ActionRunner actions = open()) {
            actions.keep(task("fail"), actions.run(task("fail")));
            assertThat(actions.isCertain()).isTrue();
        }

        try (ActionRunner quick = open("shop", false, false)) {
            assertThat(quick.run(task("fail")).outcome().lastLines()).isEqualTo("broken");
        }
    }

    @Test
    void aRefreshReplacesWhatLaterJobsFindWhileAnEarlierOneStillReads() throws IOException {
        executor.on("count", run -> run.write("out", "run " + executor.executed.size()));
        try (ActionRunner earlier = open()) {
            ActionResult old = earlier.run(task("count"));
            try (ActionRunner refresh = open("shop", true, true)) {
                refresh.run(task("count"));
            }

            try (ActionRunner later = open()) {
                assertThat(later.run(task("count")).files().get(0).text()).isEqualTo("run 2");
            }
            assertThat(old.files().get(0).text()).isEqualTo("run 1");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"index.json", "content"})
    void anEntryThatIsCutShortIsMadeAgain(String part) throws IOException {
        executes(task("copy", text("in", "tide")));
        try (Stream<Path> files = Files.walk(cache)) {
            String name = part.equals("content") ? Sha256.of("tide") : part;
            Files.writeString(
                    files.filter(file -> file.endsWith(name)).findFirst().orElseThrow(), "");
        }

        assertThat(executes(task("copy", text("in", "tide")))).isTrue();
        assertThat(executes(task("copy", text("in", "tide")))).isFalse();
    }
}
