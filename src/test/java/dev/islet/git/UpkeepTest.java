package dev.islet.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.islet.git.mirror.MirrorStore;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.eclipse.jgit.util.FileUtils;
import org.eclipse.jgit.util.sha1.SHA1;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mirrors stay small, heal, and can go away under running jobs. */
class UpkeepTest extends MirrorFixture {
    @ParameterizedTest
    @ValueSource(ints = {0, 200_000})
    void smallPacksAreMergedWhileASnapshotStaysReadable(int unchangingBytes) throws IOException {
        String first =
                shop.write("base", noise(0, unchangingBytes)).write("n", "0").commit("first");
        try (Snapshot held = open(url(), "main")) {
            for (int n = 1; n <= MirrorStore.MOST_PACKS; n++) {
                shop.write("n", "" + n).commit("next");
                commitOf(url(), "main");
            }
            await().atMost(Duration.ofMinutes(1)).until(() -> mirrors().total(GitCounter.REPACKS) == 1);
            assertThat(read(held, "n")).isEqualTo("0");
        }
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(stored(".pack")).hasSize(unchangingBytes == 0 ? 1 : 2));

        restart();
        assertThat(requestsFor(() -> assertThat(read(url(), first, "base")).isEqualTo(noise(0, unchangingBytes))))
                .isZero();
        assertThat(read(url(), "main", "n")).isEqualTo("" + MirrorStore.MOST_PACKS);
        assertThat(mirrors().total(GitCounter.FETCHES)).isZero();
    }

    enum Damage {
        FLIPPED_BYTE,
        TRUNCATED_PACK,
        ZEROED_INDEX,
        DELETED_PACK;

        void apply(Path pack) throws IOException {
            byte[] bytes = Files.readAllBytes(pack);
            bytes[bytes.length / 2] ^= 1;
            switch (this) {
                case FLIPPED_BYTE -> Files.write(pack, bytes);
                case TRUNCATED_PACK -> Files.write(pack, Arrays.copyOf(bytes, 100));
                case ZEROED_INDEX -> Files.write(Path.of(pack.toString().replace(".pack", ".idx")), new byte[2000]);
                case DELETED_PACK -> Files.delete(pack);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedMirrorIsFetchedAnewWhenRead(Damage damage) throws IOException {
        mirrorThen(damage, 20_000);

        assertThat(read(url(), "main", "file")).isEqualTo(noise(1, 20_000));
        assertThat(mirrors().total(GitCounter.REPAIRS)).isEqualTo(1);
        assertThat(stored(".git")).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedMirrorIsFetchedAnewWhenAPackBuildsOnIt(Damage damage) throws IOException {
        mirrorThen(damage, 20_000);
        shop.write("file", noise(1, 20_000) + "more").commit("second");

        assertThat(read(url(), "main", "file")).isEqualTo(noise(1, 20_000) + "more");
        assertThat(mirrors().total(GitCounter.REPAIRS)).isEqualTo(1);
    }

    @Test
    void anArrivingObjectIsComparedWithTheStoredOneOfItsId() throws IOException {
        shop.write("file", "genuine").commit("first");
        String blob = shop.git("rev-parse", "HEAD:file");
        shop.write("file", "other").commit("second");
        commitOf(url(), "main");
        restart();
        mirrors();
        Path loose = stored("objects").get(0).resolve(blob.substring(0, 2)).resolve(blob.substring(2));
        Files.createDirectories(loose.getParent());
        try (OutputStream out = new DeflaterOutputStream(Files.newOutputStream(loose))) {
            out.write("blob 7\0forgery".getBytes(UTF_8));
        }

        assertThat(read(url(), shop.git("rev-parse", "HEAD^"), "file")).isEqualTo("genuine");
        assertThat(mirrors().total(GitCounter.REPAIRS)).isEqualTo(1);
    }

    @Test
    void objectsAreHashedWithCollisionDetection() {
        mirrors();

        // Of JGit's two implementations, the JDK's detects nothing.
        assertThat(SHA1.newInstance().getClass().getSimpleName()).isEqualTo("SHA1Java");
    }

    @Test
    void damageInAStreamedFileFailsOnceAsAPassingFault() throws IOException {
        mirrorThen(Damage.FLIPPED_BYTE, 3 << 20);

        assertFails(GitCode.MIRROR_UNAVAILABLE, () -> read(url(), "main", "file"));
        assertThat(Sha256.of(read(url(), "main", "file"))).isEqualTo(Sha256.of(noise(1, 3 << 20)));
    }

    @Test
    void theFolderMayBeDeletedUnderARunningService() throws IOException {
        shop.write("file", "1").commit("first");
        commitOf(url(), "main");
        FileUtils.delete(temp.resolve("mirrors").toFile(), FileUtils.RECURSIVE);
        shop.write("file", "2").commit("second");

        assertThat(read(url(), "main", "file")).isEqualTo("2");
    }

    @Test
    void evictionGoesByAgeThenBySizeAndSparesWhatIsOpen() throws IOException {
        for (String name : List.of("old", "newer", "open")) {
            repository(name).write("file", noise(1, 100_000)).commit("first");
            commitOf(server.url(name), null);
        }
        mirrors().evict(Duration.ofDays(1), Long.MAX_VALUE);
        assertThat(mirrors().count()).isEqualTo(3);

        mirrors().evict(Duration.ofDays(1), 250_000);
        assertThat(mirrors().count()).isEqualTo(2);
        assertThat(requestsFor(() -> commitOf(server.url("newer"), null))).isEqualTo(1);

        try (Snapshot snapshot = open(server.url("open"), null)) {
            mirrors().evict(Duration.ZERO, Long.MAX_VALUE);
            assertThat(stored(".git")).hasSize(1);
            assertThat(read(snapshot, "file")).isEqualTo(noise(1, 100_000));
        }
        assertThat(read(server.url("old"), null, "file")).isEqualTo(noise(1, 100_000));
    }

    private void mirrorThen(Damage damage, int fileSize) throws IOException {
        shop.write("file", noise(1, fileSize)).commit("first");
        commitOf(url(), "main");
        restart();
        for (Path file : stored("")) {
            assertThat(file.toFile().setWritable(true)).isTrue();
        }
        damage.apply(stored(".pack").get(0));
    }
}
