package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.Credential;
import dev.islet.net.NetCode;
import dev.islet.net.OutboundPolicy;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Credentials and the allow-list, against two servers on loopback. */
class PrivateRepositoryTest extends MirrorFixture {
    private static final String BOT = new Credential("bot", "hunter2").basic();

    private GitServer other;
    private String commit;

    @BeforeEach
    void serveElsewhereToo() {
        other = GitServer.serving(temp.resolve("repos"));
        commit = shop.commit("first");
    }

    @AfterEach
    void stopOther() {
        other.close();
    }

    @Test
    void theOperatorsTokenGoesOnlyWhereItsPatternSays() {
        repository("public").commit("first");
        credentials = token(url(), "hunter2");
        server.requiring(BOT);

        assertThat(commitOf(url() + ".git", "main")).isEqualTo(commit);
        assertThat(commitOf(url().replace("://", "://just-a-name@"), "main")).isEqualTo(commit);
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(server.url("public"), "main"));
    }

    @Test
    void typedCredentialsAreUsedButNeitherStoredNorLent() throws IOException {
        server.requiring(BOT);

        assertThat(commitOf(url().replace("://", "://bot:hunter2@"), "main")).isEqualTo(commit);
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(url(), "main"));
        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(url().replace("://", "://bot:hunter3@"), "main"))
                .doesNotContain("hunter");
        for (Path file : stored("").stream().filter(Files::isRegularFile).toList()) {
            assertThat(file + Files.readString(file, StandardCharsets.ISO_8859_1))
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void aServerThatRepeatsTheTokenIsNotQuotedInFull() {
        credentials = token(url(), "hunter2");
        server.intercept((request, exchange) -> GitServer.answer(
                exchange,
                200,
                GitServer.packet("ERR hunter2 or " + request.authorization() + " has expired"),
                "Content-Type",
                "application/x-git-upload-pack-advertisement"));

        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(url(), "main")).contains("*** or Basic *** has expired");
    }

    @Test
    void noCredentialFollowsARedirectToAnotherServer() {
        credentials = token(server.origin() + "/**", "hunter2");
        redirectTo(other.url("shop"));

        assertThat(commitOf(url(), "main")).isEqualTo(commit);
        assertThat(commitOf(url().replace("://", "://me:typed@"), "main")).isEqualTo(commit);
        assertThat(server.requests())
                .extracting(GitServer.Request::authorization)
                .hasSize(2)
                .doesNotContainNull();
        assertThat(other.requests())
                .extracting(GitServer.Request::authorization)
                .containsOnlyNulls();
    }

    @Test
    void aRepositoryThatMovesLaterIsFoundAgain() {
        commitOf(url(), "main");
        redirectTo(other.url("shop"));

        assertThat(commitOf(url(), "main")).isEqualTo(commit);
        assertThat(requestsFor(() -> commitOf(url(), "main"))).isZero();
    }

    @Test
    void theAllowListHoldsForRepositoriesAndRedirects() {
        policy = OutboundPolicy.allowing(List.of(url(), other.url("unrelated")), "the.setting");
        redirectTo(other.url("shop"));

        assertFails(NetCode.URL_NOT_ALLOWED, () -> open(other.url("shop"), commit))
                .contains("the.setting");
        assertFails(NetCode.URL_NOT_ALLOWED, () -> open(shop.dir().toString(), null));
        assertFails(NetCode.URL_NOT_ALLOWED, () -> mirrors().refs(RepoUrl.parse(other.url("shop"))));
        assertFails(NetCode.URL_NOT_ALLOWED, () -> open(url(), "main"));
        assertThat(other.requests()).isEmpty();
    }

    @Test
    void aRedirectCannotLeadToAnotherTeamsRepository() {
        linking = (from, to) -> false;
        redirectTo(other.url("shop"));

        assertFails(NetCode.URL_NOT_ALLOWED, () -> open(url(), "main")).contains("islet.access.linkable");
        assertThat(other.requests()).isEmpty();
    }

    @Test
    void aWildcardHostMayNotBeInternal() {
        policy = OutboundPolicy.allowing(List.of("**"), "the.setting");

        assertFails(NetCode.ADDRESS_NOT_ALLOWED, () -> open(url(), "main"));
        assertThat(server.requests()).isEmpty();
    }

    private void redirectTo(String repository) {
        server.intercept((request, exchange) ->
                GitServer.answer(exchange, 301, "", "Location", repository + "/info/refs?service=git-upload-pack"));
    }
}
