package dev.islet.report;

import static dev.islet.report.Sample.integrity;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.packageurl.PackageURL;
import dev.islet.document.Json;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cyclonedx.Version;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SbomTest {
    private static final String COMMIT = "c".repeat(40);
    private static final ObjectNode BOM = Sbom.of(
            Sample.of(
                            "app > core",
                            "core > app",
                            "app > @s/x@1.0.0+build",
                            "core > @s/x@1.0.0+build#peers",
                            "@s/x@1.0.0+build#peers optional-peer> JSONStream@1",
                            "app > fork@1",
                            "app > remote@1",
                            "app > vendored@1",
                            "app dev> broken@1",
                            "app > <b>&?")
                    .from(
                            "@s/x@1.0.0+build",
                            "registry",
                            "",
                            integrity("sha1", 20, 1) + " " + integrity("sha512", 64, 255))
                    .from("fork@1", "git", "git+ssh://git@git.example.com/f.git#abc", "")
                    .from("remote@1", "url", "https://files.example.com/r.tgz?a=1&b=2", "")
                    .from("vendored@1", "file", "vendor/my copy.tgz", "")
                    .from("broken@1", "registry", "", "sha512-short md5-AAAA 10c0/abcdef")
                    .inventory(),
            making("https://git.example.com/shop.git"));

    private static BuildRecord making(String repoUrl) {
        return new BuildRecord(
                "job",
                repoUrl,
                "refs/heads/main",
                COMMIT,
                Json.object(),
                "app.tgz",
                "a".repeat(64),
                "https://islet.example.com",
                Instant.EPOCH,
                Instant.EPOCH,
                null);
    }

    private static JsonNode component(String name) {
        return BOM.get("components")
                .valueStream()
                .filter(one -> one.get("name").asString().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static List<?> schemaFaults(JsonNode bom) throws IOException {
        return new JsonParser().validate(bom.toString().getBytes(UTF_8), Version.VERSION_16);
    }

    @Test
    void itFitsTheSchemaWhichRefusesAWrongOne() throws IOException {
        ObjectNode wrong = BOM.deepCopy();
        ((ObjectNode) wrong.at("/metadata/component/hashes/0")).put("content", "base64==");

        assertThat(schemaFaults(BOM)).isEmpty();
        assertThat(schemaFaults(wrong)).isNotEmpty();
    }

    @Test
    void theInstancesOfAVersionAreOneComponentWithAllTheirEdges() {
        Map<String, List<String>> edges = BOM.get("dependencies")
                .valueStream()
                .collect(Collectors.toMap(one -> one.get("ref").asString(), one -> Json.strings(one.get("dependsOn"))));

        assertThat(BOM.findValuesAsString("bom-ref"))
                .containsExactlyInAnyOrderElementsOf(edges.keySet())
                .hasSize(9);
        assertThat(edges.get("pkg:npm/%40s/x@1.0.0%2Bbuild")).containsExactly("pkg:npm/JSONStream@1");
        assertThat(edges.values())
                .allSatisfy(targets -> assertThat(edges.keySet()).containsAll(targets));
        assertThat(Stream.of("x", "JSONStream", "broken")
                        .map(name -> component(name).get("scope").asString()))
                .containsExactly("required", "optional", "excluded");
    }

    @Test
    void hashesAreHexadecimalAndMalformedOnesAreLeftOut() {
        assertThat(component("x").get("hashes").findValuesAsString("alg")).containsExactly("SHA-1", "SHA-512");
        assertThat(component("x").get("hashes").findValuesAsString("content"))
                .containsExactly("01".repeat(20), "ff".repeat(64));
        assertThat(component("broken").has("hashes")).isFalse();
    }

    @Test
    void packageUrlsSayWhereAnythingButARegistrysPackageIsFrom() throws Exception {
        Map<String, PackageURL> parsed = new HashMap<>();
        for (String name : List.of("core", "fork", "remote", "vendored", "<b>&?")) {
            parsed.put(name, new PackageURL(component(name).get("purl").asString()));
            assertThat(parsed.get(name).getName()).isEqualTo(name);
        }

        assertThat(parsed.get("core").getQualifiers())
                .containsEntry("vcs_url", "git+https://git.example.com/shop.git@" + COMMIT);
        assertThat(parsed.get("core").getSubpath()).isEqualTo("web/packages/core");
        assertThat(parsed.get("vendored").getSubpath()).isEqualTo("web/vendor/my copy.tgz");
        assertThat(parsed.get("fork").getQualifiers())
                .containsEntry("vcs_url", "git+ssh://git@git.example.com/f.git#abc");
        assertThat(parsed.get("remote").getQualifiers())
                .containsEntry("download_url", "https://files.example.com/r.tgz?a=1&b=2");
    }

    @ParameterizedTest
    @CsvSource({
        "git@git.example.com:acme/shop.git, git+ssh://git@git.example.com/acme/shop.git",
        "git@[::1]:/srv/shop, git+ssh://git@[::1]/srv/shop",
        "/srv/my shop, git+file:///srv/my%20shop",
        "C:\\code\\shop, git+file:///C:/code/shop"
    })
    void everySpellingOfARepositoryBecomesAUri(String repoUrl, String expected) {
        assertThat(URI.create(making(repoUrl).sourceAt("refs/heads/<a>#1")))
                .hasToString(expected + "@refs/heads/%3Ca%3E%231");
    }
}
