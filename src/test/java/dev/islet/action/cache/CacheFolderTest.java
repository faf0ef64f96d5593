package dev.islet.action.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheFolderTest {
    @TempDir
    Path dir;

    private static void put(CacheFolder cache, String name, int daysOld) throws IOException {
        Files.write(Files.createDirectories(cache.pathOf(name)).resolve("file"), new byte[1000]);
        cache.pathOf(name)
                .toFile()
                .setLastModified(Instant.now().minus(Duration.ofDays(daysOld)).toEpochMilli());
    }

    @Test
    void evictsByAgeThenBySizeButNothingInUse() throws IOException {
        CacheFolder cache = new CacheFolder(dir);
        FileLeases.Lease lease = cache.lease("in-use", true, () -> {});
        put(cache, "in-use", 90);
        put(cache, "ancient", 60);
        put(cache, "older", 5);
        put(cache, "newer", 1);
        put(cache, CacheFolder.scratchName(), 0);
        Instant month = Instant.now().minus(Duration.ofDays(30));

        CacheFolder.evict(List.of(cache), month, 2000);
        assertThat(cache.pathOf("").toFile().list()).containsExactlyInAnyOrder("in-use", "newer");

        lease.close();
        CacheFolder.evict(List.of(cache), month, 2000);
        assertThat(cache.pathOf("").toFile().list()).containsExactly("newer");
    }

    @Test
    void aSweepListsNoFolderThatAJobWorksIn() throws IOException {
        CacheFolder cache = new CacheFolder(dir);
        put(cache, "install", 0);
        Path checkout = Files.createDirectories(cache.pathOf("install").resolve("repo/other"))
                .getParent();

        try (FileLeases.Lease ignored = cache.lease("install", false, () -> {})) {
            Files.setAttribute(checkout, "lastAccessTime", FileTime.fromMillis(0));
            CacheFolder.evict(List.of(cache), Instant.EPOCH, 1);

            assertThat(Files.getAttribute(checkout, "lastAccessTime")).isEqualTo(FileTime.fromMillis(0));
        }
        CacheFolder.evict(List.of(cache), Instant.EPOCH, 1);
        assertThat(cache.pathOf("install")).doesNotExist();
    }

    @Test
    void evictionFollowsNoLink() throws IOException {
        CacheFolder cache = new CacheFolder(dir.resolve("cache"));
        Path precious = Files.writeString(
                Files.createDirectories(dir.resolve("elsewhere")).resolve("file"), "keep");
        put(cache, "entry", 0);
        Files.createSymbolicLink(cache.pathOf("entry").resolve("link"), precious.getParent());

        CacheFolder.evict(List.of(cache), Instant.EPOCH, 0);
        assertThat(cache.pathOf("entry")).doesNotExist();
        assertThat(precious).exists();
    }
}
