package dev.islet.store;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BoundedInputStream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/** Objects in a bucket of S3 or a compatible service. */
final class S3Storage implements BlobStorage, AutoCloseable {
    /** s3proxy's image refuses a signed request above 32 MiB. */
    private static final int PART_SIZE = 16 << 20;
    /** The HTTP client's own timeout ends no blocked write. */
    private static final Duration REQUEST_TIMEOUT = Duration.ofMinutes(2);

    private final S3Client s3;
    private final String bucket;
    private final String prefix;

    S3Storage(S3Settings settings) {
        S3ClientBuilder builder = S3Client.builder()
                .region(Region.of(settings.region()))
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .overrideConfiguration(limits -> limits.apiCallAttemptTimeout(REQUEST_TIMEOUT))
                // Many compatible services know neither the newer checksums nor signed chunks.
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(service -> service.chunkedEncodingEnabled(false));
        if (settings.endpoint() != null) {
            builder.endpointOverride(settings.endpoint()).forcePathStyle(true);
        }
        if (!settings.accessKey().isBlank()) {
            builder.credentialsProvider(StaticCredentialsProvider.create(
                    AwsBasicCredentials.create(settings.accessKey(), settings.secretKey())));
        }
        this.s3 = builder.build();
        this.bucket = settings.bucket();
        this.prefix = settings.prefix();
    }

    @Override
    public void put(String name, Path file) throws IOException {
        String key = prefix + name;
        long size = Files.size(file);
        if (size <= PART_SIZE) {
            s3.putObject(request -> request.bucket(bucket).key(key), file);
            return;
        }
        String upload = s3.createMultipartUpload(
                        request -> request.bucket(bucket).key(key))
                .uploadId();
        List<CompletedPart> parts = new ArrayList<>();
        try {
            for (long start = 0; start < size; start += PART_SIZE) {
                int number = parts.size() + 1;
                String tag = s3.uploadPart(
                                request -> request.bucket(bucket)
                                        .key(key)
                                        .uploadId(upload)
                                        .partNumber(number),
                                partOf(file, start, Math.min(PART_SIZE, size - start)))
                        .eTag();
                parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
            }
            s3.completeMultipartUpload(request ->
                    request.bucket(bucket).key(key).uploadId(upload).multipartUpload(whole -> whole.parts(parts)));
        } catch (RuntimeException e) {
            try {
                s3.abortMultipartUpload(
                        request -> request.bucket(bucket).key(key).uploadId(upload));
            } catch (SdkException alsoFails) {
                e.addSuppressed(alsoFails);
            }
            throw e;
        }
    }

    /** Read from the disk for each signature and try, so that no part is held in memory. */
    private static RequestBody partOf(Path file, long start, long size) {
        return RequestBody.fromContentProvider(
                ContentStreamProvider.fromInputStreamSupplier(() -> Uncheck.get(() -> BoundedInputStream.builder()
                        .setInputStream(
                                Channels.newInputStream(FileChannel.open(file).position(start)))
                        .setMaxCount(size)
                        .get())),
                size,
                "application/octet-stream");
    }

    @Override
    public OptionalLong sizeOf(String name) {
        try {
            return OptionalLong.of(
                    s3.headObject(request -> request.bucket(bucket).key(prefix + name))
                            .contentLength());
        } catch (NoSuchKeyException absent) {
            return OptionalLong.empty();
        }
    }

    @Override
    public InputStream open(String name, long offset) {
        String range = offset == 0 ? null : "bytes=" + offset + "-";
        ResponseInputStream<?> body = s3.getObject(
                request -> request.bucket(bucket).key(prefix + name).range(range));
        return new FilterInputStream(body) {
            private boolean closed;

            @Override
            public void close() throws IOException {
                // Closing a stream that has more to give would download the rest.
                try (body) {
                    if (!closed && body.read() >= 0) {
                        body.abort();
                    }
                } finally {
                    closed = true;
                }
            }
        };
    }

    @Override
    public void delete(String name) {
        s3.deleteObject(request -> request.bucket(bucket).key(prefix + name));
    }

    @Override
    public void check() {
        s3.headBucket(request -> request.bucket(bucket));
    }

    @Override
    public void close() {
        s3.close();
    }
}
