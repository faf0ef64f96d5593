package dev.islet.job.result;

import dev.islet.job.run.JobRun;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets one run at a time do the work for a key, so that the others find its result instead of repeating it. */
final class OneRunPerKey {
    private static final long CANCEL_CHECK_MILLIS = 100;

    private final Map<String, CountDownLatch> underWay = new ConcurrentHashMap<>();

    <T> T take(String key, JobRun run, Supplier<T> work) {
        CountDownLatch mine = new CountDownLatch(1);
        for (CountDownLatch other; (other = underWay.putIfAbsent(key, mine)) != null; ) {
            await(other, run);
        }
        try {
            return work.get();
        } finally {
            underWay.remove(key);
            mine.countDown();
        }
    }

    private static void await(CountDownLatch other, JobRun run) {
        try {
            while (!other.await(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                run.throwIfStopped();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            run.stop();
            run.throwIfStopped();
        }
    }
}
