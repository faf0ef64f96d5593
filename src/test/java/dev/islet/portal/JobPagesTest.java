package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.GitServer;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A job in the browser, from its form to its download. */
class JobPagesTest extends LocalVisit {
    private static final String HTML_PACKAGE = "<img src=x onerror=alert('package')>";
    private static final String HTML_BRANCH = "\"><svg/onload=alert('branch')>";
    private static final String HTML_FILE = "<img src=x onerror=alert('file')>.js";
    private static final String HTML_LINE = "</pre><script>alert(1)</script>";

    @Test
    void submitWatchAndDownloadWithNamesThatAreHtml() throws IOException {
        repo.git().git("checkout", "-q", "-b", HTML_BRANCH);
        for (String file : List.of("apps/api/package.json", "package-lock.json")) {
            repo.git()
                    .write(
                            file,
                            Files.readString(repo.git().dir().resolve(file)).replace("@acme/api", HTML_PACKAGE));
        }
        repo.commit("apps/api/" + HTML_FILE, "1");
        repo.git().git("checkout", "-q", "main");
        Semaphore hostAnswers = new Semaphore(1);
        try (GitServer host = GitServer.serving(dir).intercept((request, exchange) -> {
            hostAnswers.acquire();
            hostAnswers.release();
            return false;
        })) {
            visitor.open("/new");
            visitor.field("Repository").fill(" " + host.url("shop").replace("://", "://me:hunter2@"));
            visitor.field("Repository").press("Enter");
            visitor.sees("#choices", "@acme/api");
            assertThat(visitor.page.locator("#refs option").first().getAttribute("value"))
                    .isEqualTo(HTML_BRANCH);
            visitor.field("Branch, tag or commit").fill(HTML_BRANCH);
            visitor.press("Find packages");
            visitor.page.getByLabel(HTML_PACKAGE).check();
            visitor.field("format").selectOption("zip");
            visitor.sees("#curl", "artifact.zip", "alert('\\''package");
            visitor.audit();
            String curl = visitor.copied("The same request as curl");
            assertThat(curl).doesNotContain("hunter2");

            hostAnswers.acquireUninterruptibly();
            visitor.press("Isolate");
            visitor.sees("#progress", "running", "fetch…");
            visitor.sees("#log", "Fetching " + HTML_BRANCH);
            hostAnswers.release();
            visitor.seesSuccess();

            visitor.sees("h1", HTML_PACKAGE);
            visitor.sees("main", HTML_BRANCH, "Where the bytes go");
            visitor.audit();
            Programs.run(dir, Map.of(), curl);
            assertThat(visitor.download())
                    .startsWith("PK".getBytes(UTF_8))
                    .isEqualTo(Files.readAllBytes(dir.resolve("artifact.zip")));
        }
        visitor.follow("core");
        for (String[] page : new String[][] {
            {"Files", HTML_FILE}, {"Omitted", "package other"}, {"Jobs", HTML_PACKAGE}, {"Artifacts", HTML_BRANCH}
        }) {
            visitor.follow(page[0]);
            visitor.sees("#results", page[1]);
            visitor.audit();
        }
    }

    @Test
    void aBuildsLogArrivesAsTextUntilItIsCancelled() throws IOException {
        String command = "echo '" + HTML_LINE.replace("script", "scr''ipt") + "'; sleep 900";
        visitor.open("/new?from=" + ISLET.run(repo.request()).get("id").asString());
        visitor.field("build").selectOption("always");
        visitor.page.getByText("More options").click();
        visitor.field("buildCommand").fill(command);
        visitor.audit();

        visitor.press("Isolate");
        visitor.sees("#log", HTML_LINE);
        visitor.sees("#progress", "build…");
        visitor.audit();
        visitor.press("Cancel");

        visitor.sees("#progress", "cancelled");
        assertThat(visitor.page.locator("#log").textContent()).containsOnlyOnce(HTML_LINE);
    }

    @Test
    void anImageIsAskedForInTheFormAndShowsItsLayers() throws IOException {
        try (ImageRegistry registry = new ImageRegistry()) {
            visitor.open("/new?from=" + ISLET.run(repo.request()).get("id").asString());
            visitor.field("format").selectOption("oci");
            visitor.page.getByText("More options").click();
            visitor.field("startCommand").fill("node .");
            visitor.field("verify").selectOption("false");
            visitor.field("baseImage").fill(registry.pushBase("public/node:1", "amd64", "oci", "usr/bin/node"));
            visitor.sees("#curl", "artifact.oci.tar");
            visitor.press("Isolate");
            visitor.seesSuccess();
        }
        visitor.sees("#layers", "base", "workspace", "app", " B");
        visitor.audit();
    }

    @Test
    void aFailedJobShowsItsWayOutAndRunsAgain() throws IOException {
        String manifest = Files.readString(repo.git().dir().resolve("apps/api/package.json"));
        repo.commit("apps/api/package.json", manifest.replace("\"core\"", "\"left-pad\": \"^1\", \"core\""));
        JsonNode failed = ISLET.run(repo.request());

        visitor.open("/jobs/" + failed.get("id").asString());
        visitor.sees(
                "[role=alert]",
                "lockfile-outdated",
                "left-pad",
                failed.at("/error/hint").asString());
        assertThat(visitor.link("Download").count()).isZero();
        visitor.audit();

        repo.commit("apps/api/package.json", manifest);
        visitor.press("Run again");
        visitor.seesSuccess();
    }

    @Test
    void theDiffIsWithThePreviousArtifactOrAChosenOne() throws IOException {
        visitor.open(jobPage() + "/changes");
        visitor.sees("main", "This is the first artifact");
        String first = visitor.jobId();
        repo.git()
                .write(
                        "packages/core/package.json",
                        "{\"name\": \"core\", \"version\": \"2.0.0\", \"main\": \"gone.js\"}");
        repo.commit("packages/core/" + HTML_FILE, "1");

        visitor.open(jobPage());
        visitor.sees(".warning", "entry-point-missing");
        visitor.audit();
        visitor.follow("Since the previous artifact");
        visitor.sees("#dependency-changes", "core", "1.0.0 → 2.0.0");
        visitor.sees("#results tr:has(.added)", "packages/core/" + HTML_FILE);
        visitor.audit();

        repo.commit("packages/other/index.js", "unrelated");
        visitor.open(jobPage() + "/changes");
        visitor.sees("main", "unchanged", "1.0.0 → 2.0.0");
        visitor.field("Compare with").selectOption(first);
        visitor.press("Compare");
        visitor.sees("#dependency-changes", "1.0.0 → 2.0.0");
        visitor.follow("core");
        visitor.sees(".chains", "@acme/api");
        visitor.audit();
    }
}
