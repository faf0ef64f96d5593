package dev.islet.portal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Rolling back. */
class HistoryPagesTest extends LocalVisit {
    @Test
    void eachRefHasItsDistinctArtifactsAndAnOldOneIsDownloaded() throws IOException {
        String first = repo.head();
        String firstPage = jobPage();
        repo.commit("packages/other/index.js", "unrelated");
        jobPage();
        String second = repo.changeCore();
        jobPage();
        repo.git().git("checkout", "-q", "-b", "trial");
        String ofBranch = repo.changeCore();
        jobPage("ref", "trial");

        visitor.open("/artifacts?q=" + dir.getFileName());
        visitor.sees("#results", second.substring(0, 7), ofBranch.substring(0, 7));
        visitor.audit();
        visitor.follow("History of @acme/api on main");

        assertThat(visitor.page.locator("#history > li").allTextContents())
                .satisfiesExactly(
                        newer ->
                                assertThat(newer).contains(second.substring(0, 7), "Options", "Start check", "Changes"),
                        older -> assertThat(older).contains(first.substring(0, 7)));
        visitor.audit();
        Path saved = visitor.page
                .waitForDownload(
                        () -> visitor.page.locator("#history a.button").last().click())
                .path();
        assertThat(saved)
                .hasBinaryContent(ISLET.get("/v1" + firstPage + "/artifact").bytes());
    }

    @Test
    void anOlderImageIsPushedToItsTagAgain() throws IOException {
        try (ImageRegistry registry = new ImageRegistry()) {
            String tag = registry.address() + "/shop/api:main";
            String options = Json.object()
                    .put("pushTo", tag)
                    .put("startCommand", "node .")
                    .put("verify", false)
                    .put("baseImage", registry.pushBase("public/node:1", "amd64", "oci", "usr/bin/node"))
                    .toString();
            try (RunningIslet islet = RunningIslet.start(
                            "--islet.credentials[0].url=http://" + registry.address() + "/**",
                            "--islet.credentials[0].username=" + ImageRegistry.USER,
                            "--islet.credentials[0].token=" + ImageRegistry.PASSWORD);
                    Visitor operator = new Visitor(islet)) {
                JsonNode good = islet.run(repo.request("options", options));
                repo.changeCore();
                JsonNode bad = islet.run(repo.request("options", options));
                assertThat(registry.digestOf(tag))
                        .isEqualTo(bad.at("/image/digest").asString());

                operator.open("/jobs/" + bad.get("id").asString() + "/history");
                operator.audit();
                operator.button("Push to this tag").last().click();
                operator.page.waitForURL(url -> !url.endsWith("/history"));
                operator.seesSuccess();

                assertThat(registry.digestOf(tag))
                        .isEqualTo(good.at("/image/digest").asString());
            }
        }
    }
}
