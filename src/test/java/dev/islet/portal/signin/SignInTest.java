package dev.islet.portal.signin;

import static dev.islet.portal.Company.ISLET;
import static dev.islet.portal.Company.PROVIDER;
import static dev.islet.portal.Company.READER;
import static dev.islet.portal.Company.RIVAL;
import static dev.islet.portal.Company.SUBMITTER;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.APIResponse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Cookie;
import com.microsoft.playwright.options.FormData;
import com.microsoft.playwright.options.RequestOptions;
import com.microsoft.playwright.options.SameSiteAttribute;
import dev.islet.access.BearerToken;
import dev.islet.portal.Company;
import dev.islet.portal.PortalLinks;
import dev.islet.portal.Visitor;
import dev.islet.source.Sha256;
import dev.islet.store.Database;
import dev.islet.testing.Programs;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The portal in shared mode. */
@Tag("full")
class SignInTest {
    private static final SmallMonorepo SHOP = Company.repository("acme/shop");
    private static final JsonNode JOB = Company.run(SHOP, SUBMITTER);
    private static final String JOB_PAGE = "/jobs/" + JOB.get("id").asString();

    private final Visitor visitor = new Visitor(ISLET);

    @AfterEach
    void leave() {
        visitor.close();
    }

    private static void signIn(Visitor who, String token) {
        who.field("Token").fill(token);
        who.press("Sign in");
    }

    private void arriveAs(BearerToken token) {
        visitor.open("/");
        signIn(visitor, token.secret());
    }

    private String formToken() {
        return visitor.page.locator("[name=_csrf]").first().inputValue();
    }

    /** A form for the shop that fits every route, sent with the browser's cookies. */
    private APIResponse post(String path, String csrf) {
        FormData form = FormData.create()
                .set("_csrf", csrf)
                .set("repoUrl", SHOP.url())
                .set("target", "apps/api")
                .set("refs", "main")
                .set("targets", "apps/api");
        return visitor.page
                .request()
                .post(ISLET.url() + path, RequestOptions.create().setForm(form).setMaxRedirects(0));
    }

    @Test
    void aTokenLeadsToThePageThatWasAskedForAndSigningOutEndsIt() throws IOException {
        visitor.open(JOB_PAGE + "/files?q=core");
        signIn(visitor, "islet_wrong");
        visitor.sees("[role=alert]", "doesn't know that token");
        visitor.audit();

        signIn(visitor, " " + SUBMITTER.secret() + " ");
        assertThat(visitor.page.url()).endsWith(JOB_PAGE + "/files?q=core");
        assertThat("sha256:" + Sha256.of(visitor.download()))
                .isEqualTo(JOB.at("/artifact/digest").asString());
        visitor.press("Run again");
        visitor.seesSuccess();
        visitor.sees("main", "by ci");
        visitor.audit();

        Cookie session = visitor.page.context().cookies().stream()
                .filter(cookie -> cookie.name.equals("islet_session"))
                .findFirst()
                .orElseThrow();
        assertThat(session.httpOnly).isTrue();
        assertThat(session.sameSite).isEqualTo(SameSiteAttribute.LAX);
        assertThat(ISLET.get("/v1/jobs", "Cookie", "islet_session=" + session.value)
                        .status())
                .isEqualTo(200);
        visitor.press("Sign out");
        visitor.sees("h1", "Sign in");
        ISLET.get("/v1/jobs", "Cookie", "islet_session=" + session.value).problem(401, "unauthenticated");
    }

    @Test
    void theProviderSignsInWhomARuleMatches() {
        visitor.open("/hooks");
        PROVIDER.claims = Map.of("groups", List.of("sales"));
        visitor.follow("Continue with Acme");
        visitor.sees("[role=alert]", "has no access");
        PROVIDER.claims = Map.of("groups", List.of("platform"), "nonce", "of another sign-in");
        visitor.follow("Continue with Acme");
        visitor.sees("[role=alert]", "did not finish");

        visitor.open("/hooks");
        PROVIDER.claims = Map.of("groups", List.of("sales", "platform"));
        visitor.follow("Continue with Acme");

        visitor.sees("header", "ada@example.com");
        assertThat(visitor.page.url()).endsWith("/hooks");
        assertThat(visitor.link("New hook").count()).isEqualTo(1);
    }

    @Test
    void aReturnThatThisBrowserNeverStartedSignsNobodyIn() {
        visitor.open("/sign-in/return?code=code&state=guess");

        visitor.sees("[role=alert]", "did not finish");
    }

    @Test
    void everyPageAsksForASignIn() {
        for (String path : List.of(
                "/", "/new", "/artifacts", "/hooks", "/api", JOB_PAGE, JOB_PAGE + "/progress", JOB_PAGE + "/files")) {
            Reply reply = ISLET.get(path, "Cookie", "islet_session=made-up");
            assertThat(reply.status()).as(path).isEqualTo(303);
            assertThat(reply.header("Location")).startsWith("/sign-in");
        }
    }

    @Test
    void aReaderCanStartNothing() {
        arriveAs(READER);
        visitor.open(JOB_PAGE);

        visitor.seesSuccess();
        assertThat(visitor.page.locator("body").innerText()).doesNotContain("New job", "Run again", "Hooks");
        for (String path : List.of("/jobs", JOB_PAGE + "/again", JOB_PAGE + "/cancel", "/hooks/new")) {
            APIResponse refusal = post(path, formToken());
            assertThat(refusal.status()).as(path).isEqualTo(403);
            assertThat(refusal.text()).contains("reader lacks the");
        }
    }

    @Test
    void anotherTeamSeesNothingOfTheShop() {
        String own =
                Company.run(Company.repository("rival/store"), RIVAL).get("id").asString();
        String id = JOB.get("id").asString();
        arriveAs(RIVAL);

        Stream<String> tabs = Stream.of(
                        "", "/log", "/progress", "/files", "/dependencies", "/omitted", "/changes", "/why?name=core")
                .map(JOB_PAGE::concat);
        Stream<String> others = Stream.of(
                "/new?from=", "/hooks/new?from=", "/jobs/" + own + "/changes?base=", "/v1/jobs/" + own + "/diff?base=");
        Stream.concat(tabs, others.map(path -> path + id))
                .forEach(path -> assertThat(
                                visitor.page.request().get(ISLET.url() + path).status())
                        .as(path)
                        .isEqualTo(404));
        for (String list : List.of("/", "/artifacts")) {
            visitor.open(list);
            assertThat(visitor.page.content()).contains("rival/store").doesNotContain("acme/shop");
        }
        assertThat(post("/new", formToken()).text())
                .contains("rival lacks the read permission")
                .doesNotContain("packages/core");
    }

    @Test
    void aSessionAloneChangesNothing() {
        visitor.open("/");
        String fromBeforeSignIn = formToken();
        signIn(visitor, SUBMITTER.secret());

        assertThat(post("/jobs", "").text()).contains("form-expired");
        assertThat(post("/jobs", fromBeforeSignIn).text()).contains("form-expired");
        assertThat(visitor.page
                        .request()
                        .post(ISLET.url() + "/v1" + JOB_PAGE + "/cancel")
                        .status())
                .isEqualTo(401);
        assertThat(post("/jobs", formToken()).status()).isEqualTo(303);
    }

    @ParameterizedTest
    @ValueSource(strings = {"//example.com", "/\\example.com", "https://example.com", "/\t/example.com"})
    void signingInLeadsToNoOtherSite(String next) {
        arriveAs(READER);

        APIResponse response = visitor.page
                .request()
                .get(
                        ISLET.url() + PortalLinks.of("/sign-in", "next", next),
                        RequestOptions.create().setMaxRedirects(0));

        assertThat(response.headers()).containsEntry("location", "/");
    }

    @Test
    void aSessionRunsOut() {
        arriveAs(READER);
        ISLET.bean(Database.class)
                .writes()
                .sql("update portal_session set expires_at = expires_at - ?")
                .param(Duration.ofHours(12).toMillis())
                .update();

        visitor.page.reload();

        visitor.sees("h1", "Sign in");
    }

    @Test
    void aSessionOutlivesARestartButNotItsToken(@TempDir Path data) {
        Function<List<BearerToken>, RunningIslet> start = tokens -> {
            List<String> args =
                    new ArrayList<>(List.of("--islet.data-dir=" + data, "--islet.outbound.repositories=" + SHOP.url()));
            for (int i = 0; i < tokens.size(); i++) {
                args.add("--islet.access.tokens[" + i + "].name=person" + i);
                args.add(
                        "--islet.access.tokens[" + i + "].hash=" + tokens.get(i).hash());
            }
            return RunningIslet.start(args.toArray(String[]::new));
        };
        try (Visitor leaver = new Visitor(ISLET)) {
            try (RunningIslet before = start.apply(List.of(READER, RIVAL))) {
                Map.of(visitor, READER, leaver, RIVAL).forEach((who, token) -> {
                    who.page.navigate(before.url());
                    signIn(who, token.secret());
                    who.sees("header", "person");
                });
            }
            try (RunningIslet after = start.apply(List.of(READER))) {
                visitor.page.navigate(after.url());
                leaver.page.navigate(after.url());

                visitor.sees("header", "person0");
                leaver.sees("h1", "Sign in");
            }
        }
    }

    @Test
    void signingInOrOutInASecondTabWorks() {
        visitor.open("/");
        Page second = visitor.page.context().newPage();
        second.navigate(ISLET.url());
        signIn(visitor, SUBMITTER.secret());

        second.getByLabel("Token").fill(READER.secret());
        second.getByLabel("Token").press("Enter");
        second.waitForSelector("button:text('Sign out')");
        visitor.press("Sign out");
        second.click("button:text('Sign out')");

        second.waitForSelector("button:text('Sign in')");
        visitor.sees("main", "Token");
    }

    @Test
    void aDownloadAfterSigningOutAsksToSignIn() {
        arriveAs(READER);
        visitor.open(JOB_PAGE);
        visitor.page.context().clearCookies();

        visitor.follow("Download");
        signIn(visitor, READER.secret());

        visitor.seesSuccess();
    }

    @Test
    void theApiPagesExampleRunsWithAToken() {
        arriveAs(SUBMITTER);
        visitor.open("/api");

        String curl = visitor.copied("Submit a job").replaceFirst("https://[^\"]+\\.git", SHOP.url());

        assertThat(Programs.run(Path.of("."), Map.of("ISLET_TOKEN", SUBMITTER.secret()), curl))
                .contains("\"id\"", SHOP.url());
    }
}
