package dev.islet.archive.oci;

import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import java.nio.file.Path;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A manifest, config or layer, with the digest by which others name it. */
public record ImageBlob(String mediaType, String digest, Content content) {
    public static final String ALGORITHM = "sha256:";
    public static final String INDEX = "application/vnd.oci.image.index.v1+json";
    public static final String MANIFEST = "application/vnd.oci.image.manifest.v1+json";
    public static final String CONFIG = "application/vnd.oci.image.config.v1+json";
    public static final String PLAIN_LAYER = "application/vnd.oci.image.layer.v1.tar";
    public static final String GZIP_LAYER = PLAIN_LAYER + "+gzip";
    public static final String ZSTD_LAYER = PLAIN_LAYER + "+zstd";

    static ImageBlob of(String mediaType, JsonNode json) {
        Content content = Content.of(JsonWriter.compact(json));
        return new ImageBlob(mediaType, ALGORITHM + content.id(), content);
    }

    /** One that lies in a folder under its hash. */
    public static ImageBlob in(Path folder, String mediaType, String digest) {
        Entry file = new Entry(hashOf(digest), Entry.Kind.FILE, hashOf(digest));
        return new ImageBlob(mediaType, digest, new Content.Copied(new DirectoryTree(folder), file));
    }

    public static boolean isDigest(String text) {
        return text.matches(ALGORITHM + "[0-9a-f]{64}");
    }

    /** A digest without its algorithm. */
    public static String hashOf(String digest) {
        return digest.substring(ALGORITHM.length());
    }

    ObjectNode descriptor() {
        return Json.object().put("mediaType", mediaType).put("digest", digest).put("size", content.size());
    }

    String pathInLayout() {
        return "blobs/sha256/" + hashOf(digest);
    }
}
