package dev.islet.access;

import static dev.islet.access.SharedIslet.*;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.PlainJWT;
import dev.islet.source.Sha256;
import dev.islet.store.SharedKeys;
import dev.islet.testing.Reply;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SharedModeTest {
    private static final String HOOK =
            "{\"repoUrl\": \"" + SHOP.url() + "\", \"refs\": [\"main\"], \"targets\": [\"apps/api\"]}";

    @Test
    void eachPermissionIncludesOnlyThoseBelowIt() {
        String id = ISLET.run(SHOP.request(), as(SUBMITTER)).get("id").asString();
        String hook = ISLET.post("/v1/hooks", HOOK, as(ADMIN)).json().get("id").asString();

        assertThat(ISLET.get("/v1/jobs/" + id + "/artifact", as(READER)).status())
                .isEqualTo(200);
        assertThat(ISLET.post("/v1/jobs", SHOP.request(), as(READER)).problem(403, "forbidden"))
                .contains("acme-reader", "submit");
        ISLET.post("/v1/jobs/" + id + "/cancel", "", as(READER)).problem(403, "forbidden");
        ISLET.post("/v1/hooks", HOOK, as(SUBMITTER)).problem(403, "forbidden");
        ISLET.get("/v1/hooks/" + hook, as(SUBMITTER)).problem(404, "hook-not-found");
        ISLET.get("/v1/jobs", as(ADMIN.hash())).problem(401, "unauthenticated");
    }

    @Test
    void anotherTeamCannotReachARepositoryByItsCommitIdOrAsASubmodule() {
        ISLET.run(SHOP.request(), as(ADMIN));
        SmallMonorepo rival = repository("rival/app");
        assertThat(errorOf(rival.request("ref", SHOP.head()), OTHER_TEAM)).contains("unknown-ref");

        mount(rival, SHOP);
        assertThat(errorOf(rival.request(), OTHER_TEAM)).contains("submodule-unavailable", "not everyone who may read");

        mount(rival, repository("common/library"));
        assertThat(ISLET.run(rival.request(), as(OTHER_TEAM)).get("status").asString())
                .isEqualTo("succeeded");
    }

    @Test
    void aCredentialTypedIntoTheUrlWorksAndIsKeptNowhere() throws IOException {
        SmallMonorepo typed = repository("acme/typed");
        String url = typed.url().replace("://", "://x-access-token:" + GIT_TOKEN + "@");

        JsonNode succeeded = ISLET.run(typed.request("repoUrl", url), as(ADMIN));
        JsonNode failed = ISLET.run(typed.request("repoUrl", url.replace("hunter2", "hunter3")), as(ADMIN));

        assertThat(succeeded.get("status").asString()).isEqualTo("succeeded");
        assertThat(failed.at("/error/code").asString()).isEqualTo("repository-auth-failed");
        assertThat(succeeded + " " + failed).doesNotContain("hunter");
        try (Stream<Path> files = Files.walk(ISLET.bean(OutboundSettings.class).dataDir())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("operators-hunter"))
                        .as(file.toString())
                        .isFalse();
            }
        }
    }

    @Test
    void aFilterShowsNothingThatTheListWouldNot() {
        String id = ISLET.run(SHOP.request(), as(ADMIN)).get("id").asString();

        for (String filter : List.of(SHOP.query(), "ref=" + SHOP.head(), "target=apps/api", "status=succeeded")) {
            assertThat(ISLET.get("/v1/jobs?" + filter, as(READER)).text()).contains(id);
            assertThat(ISLET.get("/v1/jobs?" + filter, as(OTHER_TEAM)).text()).doesNotContain(id);
        }
    }

    @Test
    void callbacksAreAllowedNowhereUntilListed() {
        assertThat(ISLET.post("/v1/jobs", SHOP.request("callbackUrl", GIT.url("callback")), as(ADMIN))
                        .problem(403, "url-not-allowed"))
                .contains("islet.outbound.callbacks");
    }

    @Test
    void aSignedUrlOpensOneArtifactAndNothingElse() {
        String id = ISLET.run(SHOP.request(), as(ADMIN)).get("id").asString();
        String other = ISLET.run(SHOP.request(), as(ADMIN)).get("id").asString();
        JsonNode signed =
                ISLET.post("/v1/jobs/" + id + "/signed-url", "", as(READER)).json();
        String path = signed.get("url").asString().substring(ISLET.url().length());
        String query = path.substring(path.indexOf('?'));

        assertThat("sha256:" + Sha256.of(ISLET.get(path).bytes()))
                .isEqualTo(signed.get("digest").asString());
        assertThat(ISLET.get(path, "Range", "bytes=0-9").status()).isEqualTo(206);
        for (String changed : List.of(
                path.replace(id, other),
                path.replace("/artifact", "/log"),
                "/v1/jobs" + query,
                path.replace("expires=", "expires=9"),
                path + "0",
                path.replace("expires", "x"))) {
            ISLET.get(changed).problem(403, "invalid-signed-url");
        }
        ISLET.post("/v1/jobs/" + id + "/signed-url" + query, "").problem(401, "unauthenticated");

        Clock earlier = Clock.offset(Clock.systemUTC(), Duration.ofMinutes(-11));
        SignedUrls past = new SignedUrls(ISLET.bean(SharedKeys.class), Duration.ofMinutes(10), earlier);
        ISLET.get(past.sign("/v1/jobs/" + id + "/artifact").url()).problem(403, "invalid-signed-url");
    }

    @Test
    void aCiJobsTokenReachesItsOwnRepositoryOnly() {
        String[] ci = as(ISSUER.sign(ISSUER.claims()));

        assertThat(ISLET.run(SHOP.request(), ci).get("status").asString()).isEqualTo("succeeded");
        ISLET.post("/v1/jobs", SHOP.request("repoUrl", GIT.url("acme/other")), ci)
                .problem(403, "forbidden");
        ISLET.post("/v1/hooks", HOOK, ci).problem(403, "forbidden");
        ISLET.post("/v1/jobs", SHOP.request(), as(ISSUER.sign(ISSUER.claims().claim("repository", "acme/*"))))
                .problem(403, "forbidden");
    }

    @Test
    void aJwtMustBeGenuineCurrentAndMeantForThisServer() {
        Map<String, String> tokens = Map.of(
                "expired", ISSUER.sign(ISSUER.claims().expirationTime(TestIssuer.in(Duration.ofMinutes(-5)))),
                "endless", ISSUER.sign(ISSUER.claims().expirationTime(null)),
                "for another audience", ISSUER.sign(ISSUER.claims().audience("elsewhere")),
                "of an unknown issuer", ISSUER.sign(ISSUER.claims().issuer(ISSUER.url() + "/other")),
                "of another owner", ISSUER.sign(ISSUER.claims().claim("repository_owner", "rival")),
                "of a pull request", ISSUER.sign(ISSUER.claims().claim("ref", "refs/pull/1/merge")),
                "forged", TestIssuer.sign(ISSUER.claims(), TestIssuer.newKey("current")),
                "by an unknown key", TestIssuer.sign(ISSUER.claims(), TestIssuer.newKey("unknown")),
                "unsigned", new PlainJWT(ISSUER.claims().build()).serialize(),
                "garbled", "a.b.c");

        for (int round = 0; round < 3; round++) {
            tokens.forEach(
                    (kind, token) -> assertThat(ISLET.get("/v1/jobs", as(token)).status())
                            .as(kind)
                            .isEqualTo(401));
        }
        assertThat(ISLET.get("/v1/jobs", as(ISSUER.sign(ISSUER.claims()))).status())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({"JWT, 200", "at+jwt, 200", "at+JWT, 200", "application/at+jwt, 200", "logout+jwt, 401"})
    void aJwtMayBeTypedAsAnAccessToken(String type, int status) {
        assertThat(ISLET.get("/v1/jobs", as(ISSUER.signAs(type))).status()).isEqualTo(status);
    }

    @Test
    void anIssuerThatIsDownIsNotBlamedOnTheToken() {
        Reply reply = ISLET.get("/v1/jobs", as(ISSUER.sign(ISSUER.claims().issuer(ISSUER.url() + "/down"))));

        reply.problem(502, "issuer-unavailable");
    }

    private static String errorOf(String request, BearerToken token) {
        return ISLET.run(request, as(token)).get("error").toString();
    }

    private static void mount(SmallMonorepo parent, SmallMonorepo child) {
        parent.git()
                .write(".gitmodules", "[submodule \"x\"]\npath = apps/api/vendor\nurl = " + child.url() + "\n")
                .git("add", ".gitmodules");
        parent.git().git("update-index", "--add", "--cacheinfo", "160000," + child.head() + ",apps/api/vendor");
        parent.git().commitStaged("Mount");
    }
}
