package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.Credentials;
import dev.islet.net.OutboundPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class FlightsTest {
    private static Transfer transfer() {
        return new Transfer(
                RepoUrl.parse("https://git.example.com/shop"),
                new GitSettings(
                        Path.of("unused"),
                        1,
                        Duration.ofMinutes(1),
                        OutboundPolicy.open(),
                        Credentials.NONE,
                        (from, to) -> true));
    }

    @Test
    void aThreadThatCannotStartFailsItsCallerAndNobodyAfter() {
        AtomicBoolean exhausted = new AtomicBoolean(true);
        Flights<String, String> flights = new Flights<>(work -> {
            if (exhausted.getAndSet(false)) {
                throw new OutOfMemoryError("unable to create native thread");
            }
            new Thread(work).start();
        });

        MirrorFixture.assertFails(
                        GitCode.MIRROR_UNAVAILABLE,
                        () -> flights.await("key", transfer(), unused -> "first", () -> false))
                .contains("No thread");
        assertThat(flights.await("key", transfer(), unused -> "second", () -> false))
                .isEqualTo("second");
    }
}
