package dev.islet.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.Release;
import dev.islet.document.Json;
import dev.islet.source.Sha256;
import dev.islet.testing.GitRepo;
import dev.islet.testing.Programs;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.cyclonedx.Version;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The five routes on the shop example, held against the archive itself and the lockfile. */
@Tag("full")
class ReportRoutesTest {
    private static final RunningIslet ISLET = RunningIslet.shared();

    @TempDir
    static Path dir;

    private static GitRepo shop;
    private static JsonNode first;
    private static JsonNode second;

    @BeforeAll
    static void isolateTwoCommits() throws IOException {
        shop = GitRepo.create(dir.resolve("repo"));
        FileSystemUtils.copyRecursively(Path.of("examples/shop"), shop.dir().resolve("web"));
        shop.write(".gitignore", "node_modules\n").commit("Start");
        first = isolate("@shop/api");
        shop.write("web/packages/money/src/tax.js", "export const rate = 0.2;\n");
        Path manifest = shop.dir().resolve("web/packages/money/package.json");
        Files.writeString(
                manifest, Files.readString(manifest).replace("\"version\": \"1.0.0\"", "\"version\": \"1.1.0\""));
        shop.commit("Add tax");
        second = isolate("@shop/api");
    }

    private static JsonNode isolate(String target) {
        ObjectNode request = Json.object().put("repoUrl", shop.dir().toString()).put("target", target);
        request.putObject("options").put("build", "never");
        return ISLET.run(request.toString());
    }

    private static Reply get(JsonNode job, String route) {
        return ISLET.get("/v1/jobs/" + job.get("id").asString() + "/" + route);
    }

    @Test
    void theReportAgreesWithTheArchiveAndWithGit() throws IOException {
        Files.write(dir.resolve("a.tgz"), get(second, "artifact").bytes());
        String unpacked =
                Programs.run(dir, Map.of(), "mkdir a && tar -xzf a.tgz -C a && find a -type f -printf '%P %s\\n'");
        List<Long> committed = shop.git("ls-tree", "-r", "--format=%(objectsize)", "HEAD", "web")
                .lines()
                .map(Long::valueOf)
                .toList();

        JsonNode report = get(second, "report").json();

        assertThat(report.get("files")
                        .valueStream()
                        .map(file -> file.get("path").asString() + " " + file.get("size")))
                .containsExactlyInAnyOrderElementsOf(unpacked.lines().toList());
        assertThat(report.get("packages").findValuesAsString("name"))
                .containsExactly("@shop/api", "@shop/catalog", "@shop/money");
        assertThat(report.get("dependencies").findValuesAsString("name")).contains("hono", "@hono/node-server");
        assertThat(report.get("leftOut").findValuesAsString("subject")).contains("package @shop/admin");
        assertThat(report.get("rewritten").findValuesAsString("subject")).contains("pnpm-lock.yaml");
        assertThat(report.at("/monorepo/thirdPartyPackages").asInt())
                .isGreaterThan(report.at("/totals/thirdPartyPackages").asInt());
        assertThat(report.at("/monorepo/files").asInt()).isEqualTo(committed.size());
        assertThat(report.at("/monorepo/size").asLong())
                .isEqualTo(committed.stream().mapToLong(size -> size).sum());
    }

    @Test
    void whyFollowsWorkspaceAndPeerEdges() {
        assertThat(get(first, "why?name=%40shop/money").json().get("chains").findValuesAsString("name"))
                .containsExactly("@shop/api", "@shop/catalog", "@shop/money");
        assertThat(get(first, "why?name=hono").json().get("chains").findValuesAsString("name"))
                .containsExactly("@shop/api", "hono", "@shop/api", "@hono/node-server", "hono");
    }

    @Test
    void theDiffIsWithThePreviousJobUnlessABaseIsGiven() {
        JsonNode forwards = get(second, "diff").json();
        JsonNode backwards =
                get(first, "diff?base=" + second.get("id").asString()).json();

        assertThat(forwards.at("/base/job")).isEqualTo(first.get("id"));
        assertThat(forwards.get("files").findValuesAsString("path"))
                .containsExactly("packages/money/package.json", "packages/money/src/tax.js");
        assertThat(forwards.get("files").findValuesAsString("change")).containsExactly("changed", "added");
        assertThat(backwards.get("files").findValuesAsString("change")).containsExactly("changed", "removed");
        assertThat(forwards.at("/dependencies/0/after/0").asString()).isEqualTo("1.1.0");
    }

    @Test
    void theSbomIsValidAndHasTheLockfilesHashes() throws IOException {
        Reply reply = get(first, "sbom");
        List<String> hashes = reply.json().get("components").findValuesAsString("content");

        assertThat(new JsonParser().validate(reply.bytes(), Version.VERSION_16)).isEmpty();
        assertThat(hashes)
                .hasSize(get(first, "report").json().get("dependencies").size());
        assertThat(Files.readString(Path.of("examples/shop/pnpm-lock.yaml")))
                .contains(hashes.stream()
                        .map(hex -> "sha512-"
                                + Base64.getEncoder()
                                        .encodeToString(HexFormat.of().parseHex(hex)))
                        .toList());
        assertThat(get(first, "sbom").bytes()).isEqualTo(reply.bytes());
    }

    @Test
    void theProvenanceIsEnoughToMakeTheSameBytesAgain() {
        JsonNode statement = get(first, "provenance").json();
        JsonNode definition = statement.at("/predicate/buildDefinition");
        ObjectNode request = ((ObjectNode) definition.get("externalParameters"))
                .set("ref", definition.at("/resolvedDependencies/0/digest/gitCommit"));

        assertThat(statement.at("/subject/0/digest/sha256").asString())
                .isEqualTo(
                        Sha256.of(ISLET.post("/v1/isolate", request.toString()).bytes()));
        assertThat(request.at("/options/build").asString()).isEqualTo("never");
        assertThat(definition.at("/resolvedDependencies/0/uri").asString())
                .startsWith("git+file:///")
                .endsWith("/repo@refs/heads/main");
        assertThat(statement.at("/predicate/runDetails/builder/id").asString()).isEqualTo(ISLET.url());
        assertThat(statement.at("/predicate/runDetails/builder/version/islet").asString())
                .isEqualTo(Release.VERSION);
    }

    @Test
    void whatHasNoAnswerSaysWhy() {
        JsonNode failed = isolate("nothing");

        for (String route : List.of("report", "why?name=hono", "diff", "sbom", "provenance")) {
            get(failed, route).problem(409, "no-artifact");
        }
        get(first, "diff?base=" + failed.get("id").asString()).problem(409, "no-artifact");
        get(first, "diff?base=nothing").problem(404, "job-not-found");
        get(first, "diff").problem(422, "no-previous-job");
        get(first, "why").problem(400, "invalid-request");
        assertThat(get(first, "why?nam=hono").problem(400, "unknown-field")).contains("name");
        assertThat(get(first, "why?name=honoo").problem(422, "package-not-shipped"))
                .contains("hono@");
    }
}
