package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.net.Hmac;
import dev.islet.testing.OpenApi;
import dev.islet.testing.Reply;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Hooks, lists, the reference, and what holds for every page. */
class PortalTest extends LocalVisit {
    @Test
    void aNewHooksUrlAndSecretWorkAndItsDeliveriesShow() throws IOException {
        visitor.open(jobPage());
        visitor.follow("Run on every push");
        visitor.field("Refs").fill("main, dev");
        visitor.press("Create hook");
        visitor.sees("[role=alert]", "would match no ref");
        visitor.audit();
        visitor.field("Refs").fill("main\n\n release/* ");
        visitor.press("Create hook");
        visitor.sees("main", "main, release/*", "Nothing has arrived yet");
        String secret = visitor.copied("Secret");
        String push = Json.object()
                .put("ref", "refs/heads/main")
                .put("after", repo.changeCore())
                .toString();
        String signature =
                "sha256=" + HexFormat.of().formatHex(Hmac.sha256(secret.getBytes(UTF_8), push.getBytes(UTF_8)));

        Reply reply = ISLET.send(
                "POST",
                visitor.copied("Payload URL").replace(ISLET.url(), ""),
                push.getBytes(UTF_8),
                "X-GitHub-Event",
                "push",
                "X-Hub-Signature-256",
                signature);
        visitor.page.reload();

        assertThat(reply.status()).as(reply.toString()).isEqualTo(202);
        visitor.sees("table", "accepted", "refs/heads/main", "@acme/api");
        assertThat(visitor.page.content()).doesNotContain(secret);
        visitor.audit();
        visitor.follow("Hooks");
        assertThat(visitor.page.locator("tbody tr").count()).isEqualTo(1);
        visitor.audit();
        visitor.follow("shop");
        visitor.page.getByText("Delete this hook").click();
        visitor.press("Delete");
        visitor.sees("h1", "No hooks yet");
    }

    @Test
    void listsAreFilteredAndPaged() {
        IntStream.range(0, 120).forEach(i -> repo.git().write("apps/api/many/" + i + ".txt", "x".repeat(i)));
        String commit = repo.git().commit("Add many files");
        List<String> jobs =
                Stream.generate(() -> jobPage("ref", commit)).limit(26).toList();

        visitor.open("/");
        visitor.field("Ref or commit").fill(commit);
        visitor.press("Filter");
        visitor.follow("Older");
        assertThat(visitor.page.locator("tbody a").getAttribute("href")).isEqualTo(jobs.get(0));
        visitor.field("Status").selectOption("failed");
        visitor.press("Filter");
        visitor.sees("main", "No job matches");

        visitor.open(jobs.get(0));
        visitor.follow("many/");
        visitor.sees("tbody tr:first-child", "many/119.txt");
        visitor.follow("Next");
        visitor.sees(".pager", "101–120 of 120");
    }

    @Test
    void theKeyboardAloneSubmitsAJob() {
        visitor.open("/new");
        visitor.page.keyboard().press("Tab");
        visitor.page.keyboard().press("Enter");
        visitor.page.keyboard().press("Tab");
        visitor.page.keyboard().type(repo.url() + "\n");
        visitor.sees("#choices", "@acme/api");
        Stream.of("Tab", "Tab", "Tab", "ArrowDown", "Enter").forEach(visitor.page.keyboard()::press);

        visitor.sees("h1", "@acme/api");
    }

    @Test
    void theFormWorksWithoutScripts() {
        try (Visitor plain = new Visitor(ISLET, false)) {
            plain.open("/new");
            plain.field("Repository").fill(dir.resolve("nothing").toString());
            plain.press("Find packages");
            plain.sees("[role=alert]", "unknown-repository");
            plain.field("Repository").fill(repo.url());
            plain.press("Isolate");
            plain.sees("[role=alert]", "target");
            plain.page.getByLabel("@acme/api").check();
            plain.press("Isolate");

            assertThat(ISLET.await(plain.jobId()).get("status").asString()).isEqualTo("succeeded");
        }
    }

    @Test
    void theReferenceHasEveryRouteAndNoDeadLink() throws IOException {
        visitor.open("/api");

        assertThat(visitor.page.locator(".operation summary code").allTextContents())
                .containsAll(OpenApi.document().get("paths").propertyNames());
        assertThat((List<?>) visitor.page.evaluate(
                        "[...document.links].filter((a) => a.hash && !document.querySelector(a.hash)).map(String)"))
                .isEmpty();
        visitor.sees("#schema-Job", "artifact.digest", "Problem[]");
        visitor.page.getByText("Submit a job, wait").click();
        visitor.sees("#isolate", "Idempotency-Key", "Islet-Job");
        visitor.audit();
    }

    @Test
    void wrongAddressesGivePages() throws IOException {
        String job = jobPage();
        Map<String, Integer> statuses = Map.of(
                "/nothing",
                404,
                "/jobs/nothing",
                404,
                "/hooks/nothing",
                404,
                job + "/changes?base=nothing",
                404,
                job + "/why?name=%3Cscript%3E",
                422,
                job + "/files?page=-1&q=%00",
                200,
                "/?repoUrl=what:",
                422,
                "/?cursor=1",
                400,
                jobPage("target", "nothing") + "/files",
                409);

        statuses.forEach((path, status) -> {
            assertThat(visitor.open(path)).as(path).isEqualTo(status);
            assertThat(visitor.page.title()).as(path).endsWith("Islet");
        });
        visitor.open("/nothing");
        visitor.audit();
    }

    @Test
    void thePolicyLetsNoInlineScriptRunAndFormsNeedTheirToken() {
        assertThat(ISLET.get("/").header("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        byte[] form = (repo.query() + "&target=apps/api").getBytes(UTF_8);

        ISLET.send("POST", "/jobs", form, "Content-Type", "application/x-www-form-urlencoded")
                .problem(403, "form-expired");

        assertThat(ISLET.get("/v1/jobs?" + repo.query()).json().get("jobs")).isEmpty();
    }
}
