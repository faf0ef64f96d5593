package dev.islet.job.result;

import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.Contents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The stored form of an inventory: two JSON values in gzip, the dependency graph and then the rest. */
public final class StoredInventories {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    private static final int BUFFER = 1 << 15;

    private StoredInventories() {}

    static byte[] pack(ArtifactInventory inventory) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new FastGzip(bytes)) {
            MAPPER.writeValue(gzip, inventory.contents().dependencies());
            MAPPER.writeValue(gzip, with(inventory, List.of()));
        }
        return bytes.toByteArray();
    }

    public static ArtifactInventory read(InputStream in) throws IOException {
        // Earlier releases wrote two gzip members. Java 17's own reader can miss the second on a network stream.
        InputStream unpacked = GzipCompressorInputStream.builder()
                .setInputStream(in)
                .setDecompressConcatenated(true)
                .get();
        try (JsonParser json = MAPPER.createParser(unpacked)) {
            List<Contents.Resolved> graph = List.of(MAPPER.readValue(json, Contents.Resolved[].class));
            return with(MAPPER.readValue(json, ArtifactInventory.class), graph);
        }
    }

    private static ArtifactInventory with(ArtifactInventory inventory, List<Contents.Resolved> graph) {
        return new ArtifactInventory(
                inventory.release(),
                inventory.contents().with(graph, inventory.contents().changes()),
                inventory.files());
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, BUFFER);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
