package dev.islet.job.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.ContentCache;
import dev.islet.isolate.Options;
import dev.islet.isolate.plan.Isolator;
import dev.islet.isolate.select.MemoryNeed;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryBudgetTest {
    private final MemoryBudget budget = new MemoryBudget(3200);

    @Test
    void largeJobsShareHalfOfTheHeapAndSmallOnesPass() {
        assertThat(admits(1000)).isTrue();
        assertThat(admits(600)).isTrue();
        assertThat(admits(101)).isFalse();
        assertThat(admits(100)).isTrue();
    }

    @Test
    void aJobLargerThanTheBudgetRunsAloneAndIsNotOvertaken() {
        MemoryBudget.Share running = budget.share();
        running.take(200, () -> {}, () -> {});

        budget.share().take(9000, () -> assertThat(admits(200)).isFalse(), running::close);

        assertThat(admits(200)).isFalse();
    }

    @Test
    void aJobThatOnlyWaitsForItsBuildMakesRoom() {
        MemoryBudget.Share building = budget.share();
        building.take(9000, () -> {}, () -> {});

        building.shrink();

        assertThat(admits(1200)).isTrue();
        assertThat(admits(200)).isFalse();
    }

    @Test
    void aJobThatGivesUpLeavesTheQueue() {
        assertThat(admits(1000)).isTrue();
        assertThat(admits(1000)).isFalse();
        assertThat(admits(600)).isTrue();
    }

    @Test
    void theNeedIsToldBeforeTheLockfileIsParsed(@TempDir Path dir) throws IOException {
        SmallMonorepo.at(dir);
        Files.writeString(dir.resolve("package-lock.json"), "x".repeat(100_000), StandardOpenOption.APPEND);
        AtomicLong need = new AtomicLong();

        assertThatThrownBy(() -> new Isolator(Limits.DEFAULT, ContentCache.NONE)
                        .select(
                                new DirectoryTree(dir),
                                "core",
                                Options.NONE,
                                request -> need.set(MemoryNeed.of(request.workspace()))))
                .hasMessageContaining("package-lock.json");

        assertThat(need.get()).isGreaterThan(1_000_000);
    }

    /** An admitted job keeps its share. */
    private boolean admits(long bytes) {
        MemoryBudget.Share share = budget.share();
        try {
            share.take(bytes, () -> {}, () -> {
                throw new CancellationException();
            });
            return true;
        } catch (CancellationException hadToWait) {
            share.close();
            return false;
        }
    }
}
