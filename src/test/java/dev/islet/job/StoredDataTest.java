package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.Sha256;
import dev.islet.store.Blob;
import dev.islet.store.BlobStore;
import dev.islet.store.DataDir;
import dev.islet.testing.Backend;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What is stored stays whole, and stays Islet's own. */
class StoredDataTest extends ServiceFixture {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDamagedArchiveIsNeverServedWholeAndIsMadeAgain(boolean cutShort) throws IOException {
        RunningIslet islet = on(Backend.SQLITE_AND_DISK);
        JsonNode first = islet.run(repo.request());
        String hash = digest(first).substring("sha256:".length());
        Path archive = islet.bean(DataDir.class).root().resolve("artifacts/" + hash.substring(0, 2) + "/" + hash);
        byte[] bytes = Files.readAllBytes(archive);
        bytes[50] ^= 1;
        Files.write(archive, cutShort ? Arrays.copyOf(bytes, 100) : bytes);

        assertThat(islet.get(path(first) + "/artifact").status()).isEqualTo(cutShort ? 410 : 503);

        assertThat(digestOf(islet.get(path(islet.run(repo.request())) + "/artifact")))
                .isEqualTo(digest(first));
    }

    @Test
    @Tag("full")
    void anArchiveAboveTheBucketsLimitForOneRequestIsStored() throws IOException {
        byte[] noise = new byte[40 << 20];
        new Random(1).nextBytes(noise);
        BlobStore blobs = on(Backend.POSTGRES_AND_S3).bean(BlobStore.class);

        Blob blob = new Blob(
                Blob.Kind.ARTIFACTS,
                blobs.put(Blob.Kind.ARTIFACTS, out -> out.write(noise)).sha256());

        try (InputStream in = blobs.open(blob, 0)) {
            assertThat(Sha256.of(in.readAllBytes())).isEqualTo(Sha256.of(noise));
        }
    }

    @Test
    void anExistingDataFolderBecomesPrivate() throws IOException {
        Programs.run(dir, Map.of(), "mkdir -m 755 data && touch data/islet.db && chmod 644 data/islet.db");

        DataDir.open(dir.resolve("data")).close();

        assertThat(Programs.run(dir, Map.of(), "stat -c %a data data/islet.db")).isEqualTo("700\n600");
    }
}
