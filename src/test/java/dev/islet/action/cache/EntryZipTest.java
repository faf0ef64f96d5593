package dev.islet.action.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntryZipTest {
    @ParameterizedTest
    @ValueSource(strings = {"../outside", "DIR/outside", "text/../../outside", ".."})
    void nothingIsUnpackedOutsideTheFolder(String name, @TempDir Path dir) throws IOException {
        Path file = dir.resolve("zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry(name.replace("DIR", dir.toString())));
        }
        Path folder = Files.createDirectory(dir.resolve("entry"));

        assertThat(EntryZip.unpack(file, Sha256.of(Files.readAllBytes(file)), folder))
                .isFalse();
        assertThat(dir.resolve("outside")).doesNotExist();
    }
}
