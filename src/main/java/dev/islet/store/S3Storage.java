package dev.islet.store;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/** Objects in a bucket of S3 or a compatible service. */
final class S3Storage implements BlobStorage, AutoCloseable {
    private final S3Client s3;
    private final String bucket;
    private final String prefix;

    S3Storage(S3Settings settings) {
        S3ClientBuilder builder = S3Client.builder()
                .region(Region.of(settings.region()))
                .httpClientBuilder(UrlConnectionHttpClient.builder())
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
    public void put(String name, Path file) {
        s3.putObject(request -> request.bucket(bucket).key(prefix + name), file);
    }

    @Override
    public boolean has(String name) {
        try {
            s3.headObject(request -> request.bucket(bucket).key(prefix + name));
            return true;
        } catch (NoSuchKeyException absent) {
            return false;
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
