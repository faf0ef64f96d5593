package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.isolate.Inventory;
import dev.islet.workspace.Family;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RehearsalTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @EnumSource
    void eachSampleIsolatesAndItsInventoryReadsBack(Family family) throws IOException {
        Inventory inventory;
        try (Rehearsal rehearsal = new Rehearsal(temp.resolve("rehearsal"))) {
            assertThat(rehearsal.perform(family, "workspace").files()).hasSizeGreaterThan(100);
            inventory = rehearsal.perform(family, "isolate");
        }
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        Inventories.write(inventory, stored);
        InputStream trickle = new ByteArrayInputStream(stored.toByteArray()) {
            @Override
            public synchronized int read(byte[] buffer, int offset, int length) {
                return super.read(buffer, offset, Math.min(length, 1));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };

        assertThat(temp).isEmptyDirectory();
        assertThat(inventory.contents().dependencies()).hasSize(SampleMonorepo.PACKAGES + 2);
        assertThat(Inventories.read(trickle)).isEqualTo(inventory);
    }
}
