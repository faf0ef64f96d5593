package dev.islet.registry.image;

import dev.islet.archive.oci.ImageBlob;
import dev.islet.isolate.Option;
import dev.islet.net.HttpReply;
import dev.islet.net.OutboundHttp;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOSupplier;

/** One image's repository in a registry. All that is read from it is checked against its digest. */
public record ImageRepository(ImageReference image, RegistrySession session) {
    private static final Map<String, String> MANIFEST_TYPES = Map.of(
            "Accept",
            String.join(
                    ", ",
                    ImageBlob.INDEX,
                    ImageBlob.MANIFEST,
                    "application/vnd.docker.distribution.manifest.list.v2+json",
                    "application/vnd.docker.distribution.manifest.v2+json"));
    private static final String DIGEST_HEADER = "Docker-Content-Digest";
    private static final int LARGEST_MANIFEST = 4 << 20;
    private static final OutboundHttp.Body NOTHING = new OutboundHttp.Body(0, out -> {});

    /** What the name points to now. Registries that ration downloads don't count a HEAD. */
    public String currentDigest() {
        Optional<String> told = pulling(() -> {
            try (HttpReply reply =
                    session.send("HEAD", image.api("manifests/" + image.version()), MANIFEST_TYPES, null)) {
                return reply.header(DIGEST_HEADER)
                        .filter(digest -> reply.status() == 200
                                && ImageBlob.isDigest(digest)
                                && (image.digest().isEmpty() || digest.equals(image.digest())));
            }
        });
        return told.orElseGet(() -> ImageBlob.ALGORITHM + Sha256.of(manifest(image.version())));
    }

    /** @param version a tag or a digest */
    public byte[] manifest(String version) {
        return pulling(() -> {
            try (HttpReply reply =
                    session.expect(session.send("GET", image.api("manifests/" + version), MANIFEST_TYPES, null), 200)) {
                byte[] bytes = reply.body().readNBytes(LARGEST_MANIFEST);
                if (ImageBlob.isDigest(version)) {
                    requireDigest(version, Sha256.of(bytes));
                }
                return bytes;
            }
        });
    }

    public void download(String digest, long size, Path file) {
        pulling(() -> {
            MessageDigest hash = Sha256.start();
            try (HttpReply reply =
                            session.expect(session.send("GET", image.api("blobs/" + digest), Map.of(), null), 200);
                    OutputStream out = new DigestOutputStream(Files.newOutputStream(file), hash)) {
                copy(reply.body(), size, out);
            }
            requireDigest(digest, Sha256.finish(hash));
            return file;
        });
    }

    private void copy(InputStream in, long size, OutputStream out) throws IOException {
        byte[] buffer = new byte[1 << 16];
        for (long left = size; left > 0; ) {
            session.stopIfCancelled();
            int read = in.read(buffer, 0, (int) Math.min(left, buffer.length));
            if (read < 0) {
                throw new EOFException("a blob ended " + left + " bytes early");
            }
            out.write(buffer, 0, read);
            left -= read;
        }
    }

    private static void requireDigest(String digest, String hash) throws IOException {
        if (!ImageBlob.hashOf(digest).equals(hash)) {
            throw new IOException("what it sent for " + digest + " has another digest");
        }
    }

    private <T> T pulling(IOSupplier<T> exchange) {
        try {
            return session.retrying(exchange);
        } catch (RegistrySession.Refusal refusal) {
            throw new IsletException(
                            ImageCode.BASE_IMAGE_UNAVAILABLE,
                            "The registry doesn't give out the base image " + image + ": " + refusal.getMessage())
                    .withHint(
                            "Check its name and tag. "
                                    + (session.loggedIn()
                                            ? "Islet's login may lack the right to pull it."
                                            : "A private base needs a login: in islet.credentials, with private-bases in shared mode, or from \"docker login\" on the command line."));
        }
    }

    /**
     * Returns how many bytes were sent: none if the registry has the blob.
     *
     * @param source the name of an image that has it, from which the same registry can take it over
     */
    public long upload(ImageBlob blob, Optional<String> source) {
        String mount = source.map(name -> ImageReference.parse(name, Option.BASE_IMAGE, ""))
                .filter(other -> other.registry().equals(image.registry()))
                .map(other -> "?mount=" + blob.digest() + "&from=" + other.repository())
                .orElse("");
        return pushing(() -> {
            try (HttpReply reply = session.send("HEAD", image.api("blobs/" + blob.digest()), Map.of(), null)) {
                if (reply.status() == 200) {
                    return 0L;
                }
            }
            Optional<URI> place;
            try {
                place = beginUpload(mount);
            } catch (RegistrySession.Refusal refusal) {
                // The login may push here, and not read there.
                place = beginUpload("");
            }
            if (place.isEmpty()) {
                return 0L;
            }
            put(
                    URI.create(
                            place.get() + (place.get().getRawQuery() == null ? "?" : "&") + "digest=" + blob.digest()),
                    blob,
                    "application/octet-stream");
            return blob.content().size();
        });
    }

    /** Empty if the blob was mounted. */
    private Optional<URI> beginUpload(String query) throws IOException {
        try (HttpReply reply = session.send("POST", image.api("blobs/uploads/" + query), Map.of(), NOTHING)) {
            if (reply.status() == 201 && !query.isEmpty()) {
                return Optional.empty();
            }
            String location = session.expect(reply, 202)
                    .header("Location")
                    .orElseThrow(() -> new IOException("it names no place for an upload"));
            return Optional.of(OutboundHttp.redirected(reply.url(), location));
        }
    }

    /**
     * For a manifest whose blobs are there.
     *
     * @param version the tag that is to point at it, or its digest
     */
    public void putManifest(String version, ImageBlob manifest) {
        pushing(() -> put(image.api("manifests/" + version), manifest, manifest.mediaType()));
    }

    private URI put(URI url, ImageBlob blob, String mediaType) throws IOException {
        OutboundHttp.Body body = new OutboundHttp.Body(blob.content().size(), out -> {
            try (InputStream in = blob.content().open()) {
                copy(in, blob.content().size(), out);
            }
        });
        try (HttpReply reply =
                session.expect(session.send("PUT", url, Map.of("Content-Type", mediaType), body), 200, 201, 202, 204)) {
            if (reply.header(DIGEST_HEADER)
                    .filter(ImageBlob::isDigest)
                    .filter(stored -> !stored.equals(blob.digest()))
                    .isPresent()) {
                throw new RegistrySession.Refusal("it stored " + blob.digest() + " under another digest");
            }
            return reply.url();
        }
    }

    private <T> T pushing(IOSupplier<T> exchange) {
        try {
            return session.retrying(exchange);
        } catch (RegistrySession.Refusal refusal) {
            throw new IsletException(
                            ImageCode.PUSH_REFUSED,
                            "The registry refused the push to " + image + ": " + refusal.getMessage())
                    .withHint((session.loggedIn()
                                    ? "Check that the repository exists, that Islet's login may push to it, and that the tag may be moved."
                                    : "Islet sent no login. Give it one for " + image.place()
                                            + " in islet.credentials, or with \"docker login\" on the command line.")
                            + " The image itself was made, and its archive is kept.");
        }
    }
}
