package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.Content;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.build.Progress;
import dev.islet.problem.Limits;
import dev.islet.script.ShellScript;
import dev.islet.testing.Programs;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RootFsTest {
    @TempDir
    Path dir;

    /** Each entry is a program, or "link>target". The last one isn't padded, as umoci leaves it. */
    private static byte[] tar(String... entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes, 512);
        int padding = 0;
        for (String written : entries) {
            String[] parts = written.split(">");
            TarArchiveEntry entry =
                    new TarArchiveEntry(parts[0], parts.length > 1 ? TarConstants.LF_SYMLINK : TarConstants.LF_NORMAL);
            entry.setMode(0755);
            entry.setLinkName(parts.length > 1 ? parts[1] : "");
            byte[] content = parts.length > 1 ? new byte[0] : written.getBytes(UTF_8);
            entry.setSize(content.length);
            tar.putArchiveEntry(entry);
            tar.write(content);
            tar.closeArchiveEntry();
            padding = -content.length & 511;
        }
        return Arrays.copyOf(bytes.toByteArray(), bytes.size() - padding);
    }

    private RootFs unpack(String mediaType, byte[]... layers) throws IOException {
        LayerUnpacker unpacker = new LayerUnpacker(dir, Limits.DEFAULT, Progress.SILENT);
        for (byte[] layer : layers) {
            unpacker.add(new ImageBlob(mediaType, "", new Content.Written(layer)));
        }
        return unpacker.root();
    }

    @Test
    void laterLayersReplaceAndRemoveAndNothingLeavesTheRoot() throws IOException {
        RootFs root = unpack(
                ImageBlob.PLAIN_LAYER,
                tar("usr/bin/sh", "bin>/usr/bin", "opt/old/a", "srv/a", "lib>/usr", "../outside"),
                tar("opt/.wh.old", "srv/b", "srv/.wh..wh..opq", "lib/c"));

        assertThat(root.files().keySet()).containsExactly("bin", "lib/c", "srv/b", "usr/bin/sh");
        assertThat(root.text("/bin/sh")).isEqualTo("usr/bin/sh");
    }

    @Test
    void aLayerMayBeCompressedWithZstd() throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new ZstdOutputStream(compressed)) {
            out.write(tar("usr/bin/node"));
        }

        assertThat(unpack(ImageBlob.ZSTD_LAYER, compressed.toByteArray()).folderOf("node", List.of()))
                .contains("/usr/bin");
    }

    @Test
    void bunsNodeIsNoNode() throws IOException {
        RootFs root = unpack(
                ImageBlob.PLAIN_LAYER, tar("usr/local/fallback/bin/node>/usr/local/bin/bun", "usr/local/bin/bun"));

        assertThat(root.folderOf("node", List.of("/usr/local/fallback/bin"))).isEmpty();
        assertThat(root.folderOf("bun", List.of())).contains("/usr/local/bin");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFirstProcessPinsVariablesAndEndsWithItsProgram(boolean hasShell) {
        String init = ShellScript.join(InitProcess.of(hasShell, "node", Map.of("HOSTNAME", "0.0.0.0")));

        assertThat(Programs.run(
                        dir,
                        Map.of("HOSTNAME", "task-7"),
                        "echo typed | " + init + " sh -c 'cat; echo $HOSTNAME; exit 3'; echo $?"))
                .isEqualTo("typed\n0.0.0.0\n3");
        assertThat(Programs.run(dir, Map.of(), init + " sh -c 'sleep 1; kill -TERM $PPID; exec sleep 60'; echo $?"))
                .endsWith("143");
    }
}
