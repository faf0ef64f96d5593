package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import dev.islet.document.Json;
import dev.islet.net.Hmac;
import dev.islet.store.Database;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What people do with a page that its author didn't think of: click early, click twice, go back. */
class EverydayPagesTest extends LocalVisit {
    private void findPackages(String url) {
        visitor.open("/new");
        visitor.field("Repository").fill(url);
        visitor.field("Repository").press("Enter");
    }

    /** As a double click does, when the first answer is slow. */
    private void sendTwice(String button) {
        visitor.button(button)
                .evaluate(
                        "button => fetch(button.form.action, { method: 'POST', body: new URLSearchParams(new FormData(button.form)) })");
        visitor.press(button);
    }

    @Test
    void aClickOnATargetCountsRightAfterARefWasTyped() {
        repo.git().git("branch", "trial");
        findPackages(repo.url());
        visitor.page.getByLabel("@acme/api").check();

        visitor.field("Branch, tag or commit").pressSequentially("trial");
        visitor.page
                .locator(".targets label:has-text('packages/core')")
                .click(new Locator.ClickOptions().setDelay(500));
        visitor.sees("#curl", "trial", "core");
        visitor.press("Isolate");

        visitor.seesSuccess();
        visitor.sees("h1", "core");
    }

    @Test
    void aFormThatIsSentTwiceActsOnce() {
        String first = jobPage();
        visitor.open(first);
        sendTwice("Run again");
        visitor.page.waitForURL(url -> !url.endsWith(first));
        visitor.seesSuccess();
        visitor.follow("Run on every push");
        sendTwice("Create hook");
        visitor.sees("main", "Nothing has arrived yet");

        assertThat(ISLET.get("/v1/jobs?" + repo.query()).json().get("jobs")).hasSize(2);
        assertThat(ISLET.get("/v1/hooks").text()).containsOnlyOnce(repo.url());
        visitor.page.getByText("Delete this hook").click();
        visitor.press("Delete");
    }

    @Test
    void afterGoingBackTheCurlLineMatchesTheFormAndShowsAnError() {
        findPackages(repo.url());
        visitor.page.getByLabel("packages/core").check();
        visitor.field("format").selectOption("zip");
        visitor.press("Isolate");
        visitor.seesSuccess();

        visitor.page.goBack();
        visitor.sees("#curl", repo.url(), "core", "artifact.zip");
        String curl = visitor.copied("The same request as curl").replace("\"zip\"", "\"rar\"");

        assertThat(Programs.run(dir, Map.of(), curl + " || echo it failed")).contains("invalid-option", "it failed");
    }

    @Test
    void anErrorStaysWhenIsolateIsPressed() {
        findPackages(dir.resolve("nothing").toString());
        visitor.sees("[role=alert]", "unknown-repository");

        visitor.page.waitForResponse(
                response -> response.request().method().equals("POST")
                        && response.url().endsWith("/jobs"),
                () -> visitor.press("Isolate"));

        visitor.sees("[role=alert]", "unknown-repository");
    }

    @Test
    void aFailedJobIsFoundByWhatPeopleRemember() {
        String commit = repo.commit(
                "apps/api/package.json", "{\"name\": \"@acme/api\", \"dependencies\": {\"left-pad\": \"^1\"}}");
        String job = jobPage("target", "./apps/api/");

        for (Map.Entry<String, String> filter : List.of(
                Map.entry("Ref or commit", commit.substring(0, 7)),
                Map.entry("Commit", commit.substring(0, 7)),
                Map.entry("Repository", "Shop"),
                Map.entry("Target", "@acme/api"),
                Map.entry("Target", "apps/api"))) {
            visitor.open("/");
            visitor.field(filter.getKey()).fill(filter.getValue());
            visitor.press("Filter");
            assertThat(visitor.page.locator("tbody a[href='" + job + "']").count())
                    .as("%s", filter)
                    .isOne();
        }
    }

    @Test
    void aDownloadThatHasExpiredLeadsToAPageWithNoButton() throws IOException {
        try (RunningIslet islet = RunningIslet.start();
                Visitor late = new Visitor(islet)) {
            late.open("/jobs/" + islet.run(repo.request()).get("id").asString());
            islet.bean(Database.class).update("delete from stored_blob");

            late.follow("Download");

            late.sees("[role=alert]", "artifact-expired");
            assertThat(late.link("Download").count()).isZero();
            late.audit();
        }
    }

    @Test
    void aHookThatCannotWorkIsRefusedAndOneThatCanShowsItsJobsAndIsEdited() throws IOException {
        visitor.open(jobPage());
        visitor.follow("Run on every push");
        visitor.field("Targets").fill("apps/api, core");
        visitor.press("Create hook");
        visitor.sees("[role=alert]", "names several");
        visitor.field("Targets").fill("apps/api");
        visitor.field("layout").selectOption("workspace");
        visitor.field("format").selectOption("oci");
        visitor.press("Create hook");
        visitor.sees("[role=alert]", "invalid-option");
        visitor.field("layout").selectOption("");
        visitor.field("format").selectOption("");
        visitor.press("Create hook");
        String secret = visitor.copied("Secret");
        String pushPath = visitor.copied("Payload URL").replace(ISLET.url(), "");

        visitor.follow("Edit");
        visitor.field("Targets").fill("apps/api\nnothing");
        visitor.audit();
        visitor.press("Save");
        visitor.sees("main", "apps/api, nothing");
        byte[] push = Json.object()
                .put("ref", "refs/heads/main")
                .put("after", repo.changeCore())
                .toString()
                .getBytes(UTF_8);
        ISLET.send(
                "POST",
                pushPath,
                push,
                "X-GitHub-Event",
                "push",
                "X-Hub-Signature-256",
                "sha256=" + HexFormat.of().formatHex(Hmac.sha256(secret.getBytes(UTF_8), push)));

        visitor.sees("#results", "@acme/api succeeded", "nothing failed");
        visitor.audit();
        visitor.page.getByText("Delete this hook").click();
        visitor.press("Delete");
    }

    @Test
    void aFailedBuildsOutputShowsOnceInAFixedWidthFont() throws IOException {
        visitor.open(jobPage(
                "options", "{\"build\": \"always\", \"buildCommand\": \"printf 'line %s\\\\n' one two; exit 1\"}"));

        visitor.sees("#log", "line one", "line two");
        assertThat(visitor.page.locator("main").innerText())
                .containsOnlyOnce("line two")
                .doesNotContain("one\\n");
        assertThat(visitor.page
                        .locator("#log")
                        .evaluate("log => getComputedStyle(log).fontFamily")
                        .toString())
                .contains("monospace");
        visitor.audit();
    }

    @Test
    void aJobsFirstScreenSaysHowToStartItAndItsTotalsMakeSense() throws IOException {
        visitor.open(jobPage("options", "{\"install\": true, \"startCommand\": \"node index.js\"}"));
        visitor.audit();

        assertThat(visitor.page.locator("#start").boundingBox().y).isLessThan(400);
        assertThat(visitor.page
                        .locator(".figures > :has-text('Files'), .figures > :has-text('Unpacked')")
                        .allInnerTexts())
                .hasSize(2)
                .noneMatch(figure -> figure.contains(" of "));
        Download download =
                visitor.page.waitForDownload(() -> visitor.link("Download").click());
        download.saveAs(dir.resolve(download.suggestedFilename()));
        assertThat(Programs.run(dir, Map.of(), visitor.copied("After the download, start it")))
                .contains("> node index.js");
    }
}
