package dev.islet.build.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildCacheTest {
    @TempDir
    Path dir;

    private static void put(BuildCache shelf, String name, int daysOld) throws IOException {
        Files.write(Files.createDirectories(shelf.pathOf(name)).resolve("file"), new byte[1000]);
        shelf.pathOf(name)
                .toFile()
                .setLastModified(Instant.now().minus(Duration.ofDays(daysOld)).toEpochMilli());
    }

    @Test
    void evictsByAgeThenBySizeButNothingInUse() throws IOException {
        BuildCache shelf = new BuildCache(dir);
        FileLeases.Lease lease = shelf.lease("in-use", true, () -> {});
        put(shelf, "in-use", 90);
        put(shelf, "ancient", 60);
        put(shelf, "older", 5);
        put(shelf, "newer", 1);
        put(shelf, BuildCache.scratchName(), 0);
        Instant month = Instant.now().minus(Duration.ofDays(30));

        BuildCache.evict(List.of(shelf), month, 2000);
        assertThat(shelf.pathOf("").toFile().list()).containsExactlyInAnyOrder("in-use", "newer");

        lease.close();
        BuildCache.evict(List.of(shelf), month, 2000);
        assertThat(shelf.pathOf("").toFile().list()).containsExactly("newer");
    }

    @Test
    void aSweepListsNoFolderThatAJobWorksIn() throws IOException {
        BuildCache shelf = new BuildCache(dir);
        put(shelf, "install", 0);
        Path checkout = Files.createDirectories(shelf.pathOf("install").resolve("repo/other"))
                .getParent();

        try (FileLeases.Lease ignored = shelf.lease("install", false, () -> {})) {
            FolderSnapshot.of(checkout, path -> true).forgetAccess(checkout, path -> true);
            BuildCache.evict(List.of(shelf), Instant.EPOCH, 1);

            assertThat(FolderSnapshot.of(checkout, path -> true).accessed()).isEmpty();
        }
        BuildCache.evict(List.of(shelf), Instant.EPOCH, 1);
        assertThat(shelf.pathOf("install")).doesNotExist();
    }

    @Test
    void evictionFollowsNoLink() throws IOException {
        BuildCache shelf = new BuildCache(dir.resolve("shelf"));
        Path precious = Files.writeString(
                Files.createDirectories(dir.resolve("elsewhere")).resolve("file"), "keep");
        put(shelf, "entry", 0);
        Files.createSymbolicLink(shelf.pathOf("entry").resolve("link"), precious.getParent());

        BuildCache.evict(List.of(shelf), Instant.EPOCH, 0);
        assertThat(shelf.pathOf("entry")).doesNotExist();
        assertThat(precious).exists();
    }
}
