package dev.islet.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider;

/** The step of the SDK's search that EKS relies on. It runs alone, since the whole search would leave this machine. */
class WebIdentityTest {
    private static final String ANSWER = """
            <AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult><Credentials>
              <AccessKeyId>from-sts</AccessKeyId><SecretAccessKey>s</SecretAccessKey>
              <SessionToken>t</SessionToken><Expiration>2999-01-01T00:00:00Z</Expiration>
            </Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>
            """;

    @Test
    void aPodsTokenIsExchangedForCredentials(@TempDir Path dir) throws IOException {
        List<String> requests = new CopyOnWriteArrayList<>();
        HttpServer sts = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        sts.createContext("/", exchange -> {
            requests.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(ANSWER.getBytes(UTF_8));
            exchange.close();
        });
        sts.start();
        Map<String, String> properties = Map.of(
                "aws.endpointUrlSts", "http://127.0.0.1:" + sts.getAddress().getPort(),
                "aws.region", "eu-west-1",
                "aws.disableEc2Metadata", "true");
        properties.forEach(System::setProperty);
        try (var provider = WebIdentityTokenFileCredentialsProvider.builder()
                .roleArn("arn:aws:iam::123456789012:role/islet")
                .webIdentityTokenFile(Files.writeString(dir.resolve("token"), "the-pods-token"))
                .build()) {
            assertThat(provider.resolveCredentials().accessKeyId()).isEqualTo("from-sts");
            assertThat(requests).singleElement().asString().contains("WebIdentityToken=the-pods-token");
        } finally {
            properties.keySet().forEach(System::clearProperty);
            sts.stop(0);
        }
    }
}
