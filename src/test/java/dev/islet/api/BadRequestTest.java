package dev.islet.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadRequestTest {
    private final RunningIslet islet = RunningIslet.shared();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"repoUrl": "/r", "traget": "a"}                                  | unknown-field   | Nearest: target
            {"repoUrl": "/r", "target": "a", "layout": "docker"}              | unknown-field   | inside "options"
            {"repoUrl": "/r", "target": "a", "options": {"layuot": "docker"}} | unknown-option  | Nearest: layout
            {"repoUrl": "/r", "target": "a", "options": {"format": "rar"}}    | invalid-option  | tgz, zip
            {"repoUrl": "/r", "target": "a", "options": []}                   | invalid-option  | JSON object
            {"repoUrl": "/r"}                                                 | invalid-request | target is missing
            {"repoUrl": "  ", "target": "a"}                                  | invalid-request | repoUrl is missing
            {"repoUrl": "/r", "target": ["a"]}                                | invalid-request | must be a string
            {"repoUrl": "/r", "target": "a\\u0000b"}                          | invalid-request | control character
            {"repoUrl": "/r", "target": "apps\\box"}                          | invalid-request | backslash
            {"repoUrl": "/r", "target": "a", "baseDigest": "abc"}             | invalid-request | 64 hexadecimal
            {"repoUrl": "/r", "target": "a", "callbackUrl": "file:///x"}      | invalid-request | no HTTP or HTTPS
            {"repoUrl": "/r", "target": "a", "callbackUrl": "http://a b/"}    | invalid-request | no URL
            {"repoUrl": "/r", "target": "a", "callbackUrl": "http://u:p@example.com/"} | invalid-request | holds credentials
            {repoUrl: /r}                                                     | invalid-request | quotes
            {"repoUrl": "/r"                                                  | invalid-request | can't be read
            []                                                                | invalid-request | must hold an object
            `  `                                                              | invalid-request | empty
            """)
    void aBadBodyIsRefusedByItsCause(String body, String code, String words) {
        assertThat(islet.post("/v1/jobs", body).problem(400, code)).contains(words);
        assertThat(islet.post("/v1/isolate", body).problem(400, code)).contains(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET    | /v1/jobs?stauts=failed            | 400 | unknown-field      | Nearest: status
            GET    | /v1/jobs?status=faild             | 400 | invalid-request    | Nearest: failed
            GET    | /v1/jobs?status=a&status=b        | 400 | invalid-request    | more than once
            GET    | /v1/jobs?limit=many               | 400 | invalid-request    | from 1 to 500
            GET    | /v1/jobs?limit=501                | 400 | invalid-request    | from 1 to 500
            GET    | /v1/jobs?cursor=1                 | 400 | invalid-request    | nextCursor
            GET    | /v1/jobs?target=%FF               | 400 | invalid-request    | percent-encoded
            GET    | /v1/packages                      | 400 | invalid-request    | repoUrl is missing
            GET    | /v1/jobs/nothing                  | 404 | job-not-found      | nothing
            GET    | /v1/jobs/nothing/events           | 404 | job-not-found      | nothing
            GET    | /v1/jobs/nothing/log              | 404 | job-not-found      | nothing
            POST   | /v1/jobs/nothing/cancel           | 404 | job-not-found      | nothing
            GET    | /v1/artifacts/nothing             | 404 | artifact-not-found | artifact.digest
            GET    | /v1/job                           | 404 | route-not-found    | openapi.yaml
            DELETE | /v1/jobs                          | 405 | method-not-allowed | method
            GET    | /v1/jobs/a%2Fb                    | 400 | invalid-request    | percent-encoded
            GET    | /v1//jobs                         | 400 | invalid-request    | percent-encoded
            """)
    void aBadUrlIsAProblemWhateverIsAccepted(String method, String path, int status, String code, String words) {
        for (String accept : List.of("*/*", "text/html", "text/event-stream")) {
            assertThat(islet.send(method, path, new byte[0], "Accept", accept).problem(status, code))
                    .contains(words);
        }
    }

    @Test
    void aRequestThatIsNoHttpIsAProblem() throws IOException {
        assertThat(raw("GET /v1/jobs?ref=a|b HTTP/1.1\r\nHost: localhost\r\n\r\n"))
                .startsWith("HTTP/1.1 400")
                .contains("application/problem+json", "invalid-request");
    }

    @Test
    void aBodyWithoutALengthIsLimitedToo() throws IOException {
        String head =
                "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n";

        assertThat(raw(head + "10001\r\n" + " ".repeat(65_537) + "\r\n0\r\n\r\n"))
                .startsWith("HTTP/1.1 413")
                .contains("islet.limits.request-size");
    }

    @Test
    void aFormIsNotJson() {
        assertThat(islet.post("/v1/jobs", "{}", "Content-Type", "application/x-www-form-urlencoded")
                        .problem(415, "unsupported-media-type"))
                .contains("application/json");
    }

    @Test
    void bytesThatAreNoTextAreRefused() {
        byte[] latin1 = "{\"repoUrl\": \"/r\", \"target\": \"café\"}".getBytes(StandardCharsets.ISO_8859_1);

        assertThat(islet.send("POST", "/v1/jobs", latin1).problem(422, "invalid-encoding"))
                .contains("UTF-8");
    }

    @Test
    void aBodyAsPeopleSaveItGivesTheSameArchive(@TempDir Path dir) {
        SmallMonorepo repo = SmallMonorepo.at(dir);
        byte[] clean = islet.post("/v1/isolate", repo.request()).bytes();
        String typed = repo.request("repoUrl", " " + repo.url() + "/ ", "target", " @acme/api\u00A0", "ref", "")
                        .replace("\",\"", "\",\r\n\t\"")
                + "\r\n";

        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            for (String mark : charset.equals(UTF_8) ? List.of("", "\uFEFF") : List.of("\uFEFF")) {
                Reply reply = islet.send(
                        "POST",
                        "/v1/isolate",
                        (mark + typed).getBytes(charset),
                        "Content-Type",
                        "Application/JSON; charset=utf-8");
                assertThat(reply.status()).as("%s: %s", charset, reply).isEqualTo(200);
                assertThat(reply.bytes()).isEqualTo(clean);
            }
        }
    }

    private String raw(String request) throws IOException {
        URI uri = URI.create(islet.url());
        try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
            socket.getOutputStream().write(request.getBytes(UTF_8));
            socket.shutdownOutput();
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
