package dev.islet.job.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogBufferTest {
    @Test
    void aLogAtItsLimitIsWhole() {
        assertThat(logOf(10)).isEqualTo(lines(0, 10));
    }

    @Test
    void aLogPastItsLimitKeepsItsStartAndItsEnd() {
        assertThat(logOf(1000))
                .isEqualTo(lines(0, 5)
                        + "… 990 lines are left out: the log is past the limit of 100 bytes (islet.limits.log-size).\n"
                        + lines(995, 1000));
    }

    @Test
    void oneEndlessLineIsCutAndNulIsReplaced() {
        LogBuffer log = new LogBuffer(80);

        log.add("\0" + "x".repeat(1000));

        assertThat(log.unsent()).isEqualTo("\uFFFDxxxxxxxxx…\n");
    }

    private static String logOf(int count) {
        LogBuffer log = new LogBuffer(100);
        lines(0, count).lines().forEach(log::add);
        log.finish();
        return log.unsent();
    }

    private static String lines(int from, int to) {
        return IntStream.range(from, to).mapToObj("line %04d\n"::formatted).collect(Collectors.joining());
    }
}
