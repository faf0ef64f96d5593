package dev.islet.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.containers.GenericContainer;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** One s3proxy for all tests. It runs in a process of its own, because its libraries are older than Islet's. */
public final class S3Server {
    static final String KEY = "test-key";
    static final String SECRET = "test-secret";

    private static final Path JAR = Path.of("target", "tools", "s3proxy.jar");
    private static S3Server shared;

    private final String address;
    private final S3Client client;
    private final AtomicInteger buckets = new AtomicInteger();

    private S3Server(String address) {
        this.address = address;
        this.client = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .endpointOverride(URI.create("http://" + address))
                .forcePathStyle(true)
                .region(Region.US_EAST_1)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(KEY, SECRET)))
                .build();
    }

    public static synchronized S3Server shared() {
        QuickRun.refuse("an S3 server");
        if (shared == null) {
            System.setProperty("aws.disableEc2Metadata", "true");
            shared = new S3Server(Backend.CONTAINERS ? inContainer() : asProcess());
        }
        return shared;
    }

    private static String asProcess() {
        assertThat(JAR).as("Maven copies it before the tests").exists();
        Path home = Scratch.folder("islet-s3");
        String address = "127.0.0.1:" + Scratch.freePort();
        Path properties = home.resolve("s3proxy.conf");
        try {
            Files.writeString(
                    properties, """
                    s3proxy.endpoint=http://%s
                    s3proxy.authorization=aws-v2-or-v4
                    s3proxy.v4-max-non-chunked-request-size=33554432
                    s3proxy.identity=%s
                    s3proxy.credential=%s
                    jclouds.provider=filesystem-nio2
                    jclouds.identity=unused
                    jclouds.credential=unused
                    jclouds.filesystem.basedir=%s
                    """.formatted(address, KEY, SECRET, Files.createDirectory(home.resolve("buckets"))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Process process = TestProcesses.java(
                List.of("-jar", JAR.toString(), "--properties", properties.toString()), home.resolve("log"));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Scratch.delete(home)));
        TestProcesses.awaitStart(
                process,
                home.resolve("log"),
                () -> new IsletClient("http://" + address).get("/").status() > 0);
        return address;
    }

    private static String inContainer() {
        GenericContainer<?> container = new GenericContainer<>("andrewgaul/s3proxy:2.6.0")
                .withEnv("S3PROXY_IDENTITY", KEY)
                .withEnv("S3PROXY_CREDENTIAL", SECRET)
                .withExposedPorts(80);
        container.start();
        return container.getHost() + ":" + container.getMappedPort(80);
    }

    /** As host:port. */
    public String address() {
        return address;
    }

    String createBucket() {
        String name = "islet-" + buckets.incrementAndGet();
        client.createBucket(request -> request.bucket(name));
        return name;
    }

    /** The bytes of each object. */
    public List<byte[]> objectsIn(String bucket) {
        return client.listObjectsV2Paginator(request -> request.bucket(bucket)).contents().stream()
                .filter(object -> !object.key().endsWith("/"))
                .map(object -> client.getObjectAsBytes(
                                request -> request.bucket(bucket).key(object.key()))
                        .asByteArray())
                .toList();
    }
}
