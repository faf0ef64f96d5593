package dev.islet.git.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SharedTransfersTest {
    private static GitTransfer transfer() {
        return new GitTransfer(
                RepoUrl.parse("https://git.example.com/shop"),
                new GitSettings(
                        Path.of("unused"),
                        1,
                        Duration.ofMinutes(1),
                        OutboundPolicy.open(),
                        CredentialStore.NONE,
                        (from, to) -> true));
    }

    @Test
    void aThreadThatCannotStartFailsItsCallerAndNobodyAfter() {
        AtomicBoolean exhausted = new AtomicBoolean(true);
        SharedTransfers<String, String> transfers = new SharedTransfers<>(work -> {
            if (exhausted.getAndSet(false)) {
                throw new OutOfMemoryError("unable to create native thread");
            }
            new Thread(work).start();
        });

        assertThatThrownBy(() -> transfers.await("key", transfer(), unused -> "first", () -> false))
                .hasMessageStartingWith("mirror-unavailable: No thread");
        assertThat(transfers.await("key", transfer(), unused -> "second", () -> false))
                .isEqualTo("second");
    }
}
