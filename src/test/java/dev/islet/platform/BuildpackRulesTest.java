package dev.islet.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.Islet;
import dev.islet.Isolation;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.CoreCode;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What an artifact becomes for Google's buildpack, under each manager. */
@Tag("full")
class BuildpackRulesTest {
    private static final String APP = "`main`: `src/index.js`, `engines`: {`node`: `24`}";
    private static final Options CLOUD_RUN = Options.NONE.with(Option.PLATFORM, "cloud-run");
    private static final Options FIREBASE = Options.NONE.with(Option.PLATFORM, "firebase");

    @TempDir
    Path dir;

    private NodeRepo monorepo(String manager, String rootFields, String appFields) {
        NodeRepo repo = new NodeRepo(dir.resolve("repo")).root(rootFields).pack("app", appFields, "console.log('up')");
        return switch (manager) {
            case "npm" -> repo.lock();
            case "pnpm" ->
                repo.file("pnpm-workspace.yaml", "packages: [packages/*]\n")
                        .file("pnpm-lock.yaml", "lockfileVersion: '9.0'\nimporters:\n  .: {}\n  packages/app: {}\n");
            case "yarn" -> repo.file("yarn.lock", "# yarn lockfile v1\n");
            case "bun" -> repo.json("bun.lock", """
                    {`lockfileVersion`: 1,
                     `workspaces`: {``: {`name`: `root`}, `packages/app`: {`name`: `@acme/app`, `version`: `1.0.0`}},
                     `packages`: {`@acme/app`: [`@acme/app@workspace:packages/app`]}}""");
            default -> repo.file(".yarnrc.yml", "nodeLinker: " + manager + "\n").file("yarn.lock", """
                    __metadata:
                      version: 8

                    "@acme/app@workspace:packages/app":
                      version: 0.0.0-use.local
                      resolution: "@acme/app@workspace:packages/app"
                      linkType: soft

                    "root@workspace:.":
                      version: 0.0.0-use.local
                      resolution: "root@workspace:."
                      linkType: soft
                    """);
        };
    }

    private Isolation isolate(Options options) {
        return Islet.at(dir.resolve("repo")).isolate("@acme/app", options);
    }

    private JsonNode shippedManifest(Options options) throws IOException {
        try (Isolation isolation = isolate(options)) {
            isolation.writeFolder(dir.resolve("out"));
        }
        return Json.parse(
                Files.readString(dir.resolve("out/package.json")), Syntax.of("out", CoreCode.INVALID_MANIFEST));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pnpm | `packageManager`: `pnpm@10.4.0`, `engines`: {`pnpm`: `>=9`} | pnpm | 10.4.0",
                "pnpm | `packageManager`: `pnpm@10.4.0`                             | pnpm | ''",
                "pnpm | `packageManager`: `pnpm@10.4.0+sha512.0f`                   | pnpm | 10.4.0",
                "pnpm | `devEngines`: {`packageManager`: {`name`: `pnpm`, `version`: `10.4.0`}} | pnpm | 10.4.0",
                "pnpm | ''                                                          | pnpm | 10\\.\\d+\\.\\d+",
                "pnpm | `engines`: {`pnpm`: `^9`}                                   | pnpm | 9\\.\\d+\\.\\d+",
                "pnpm | `engines`: {`pnpm`: `9.1.0`}                                | pnpm | 9.1.0",
                "yarn | `engines`: {`yarn`: `>=1.22`}                               | yarn | 1.22.22",
                "pnp  | ''                                                          | yarn | 4\\.\\d+\\.\\d+",
                "bun  | `packageManager`: `bun@1.3.0`, `engines`: {`bun`: `>=1`}    | bun  | 1.3.0",
                "npm  | `packageManager`: `npm@10.9.0`, `engines`: {`npm`: `>=9`}   | npm  | 10.9.0",
                "npm  | ''                                                          | npm  | ''"
            })
    void leavesTheBuildpackNoOtherManager(String manager, String root, String engine, String version)
            throws IOException {
        monorepo(manager, root, APP);
        assertThat(Json.text(shippedManifest(CLOUD_RUN).path("engines").path(engine)))
                .matches(version);
    }

    @Test
    void pinsTheManagerThoughPackageManagerIsLeftOut() throws IOException {
        monorepo("pnpm", "`packageManager`: `pnpm@10.4.0`", APP);
        JsonNode manifest = shippedManifest(CLOUD_RUN.with(Option.OMIT_PACKAGE_MANAGER, "true"));

        assertThat(manifest.has("packageManager")).isFalse();
        assertThat(Json.text(manifest.at("/engines/pnpm"))).isEqualTo("10.4.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pnpm", "yarn", "pnp", "bun"})
    void aServiceWithOnlyAMainGetsAStartScript(String manager) throws IOException {
        monorepo(manager, "", "`main`: `it's $here.js`").file("packages/app/it's $here.js", "console.log('up')");
        String start = Json.text(shippedManifest(CLOUD_RUN).at("/scripts/start"));

        assertThat(Programs.run(dir.resolve("out"), Map.of(), start)).isEqualTo("up");
    }

    @Test
    void anArtifactWithADockerfileStaysAsItIs() throws IOException {
        monorepo("pnpm", "", APP).file("packages/app/Dockerfile", "");
        assertThat(shippedManifest(CLOUD_RUN)).isEqualTo(shippedManifest(Options.NONE));
    }

    @ParameterizedTest
    @CsvSource({
        "pnpm, package-lock.json",
        "bun, package-lock.json",
        "pnp, package-lock.json",
        "node-modules, yarn.lock",
        "yarn, yarn.lock"
    })
    void aFunctionWithoutTheFrameworkGetsAManagerThatAddsIt(String manager, String lockfile) {
        monorepo(manager, "", APP);
        try (Isolation isolation = isolate(FIREBASE)) {
            assertThat(isolation.plan().files().stream().map(ArtifactFile::path))
                    .filteredOn(BuildpackManager.LOCKFILES::contains)
                    .isEqualTo(List.of(lockfile));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "firebase  | `engines`: {`node`: `24`}     | @google-cloud/functions-framework",
                "cloud-run | `engines`: {`pnpm`: `~10.2`}  | platform-manager-version",
                "cloud-run | `scripts`: {`build`: `exit 1`, `start`: `yarn serve`} | platform-entry-point"
            })
    void failsBeforeTheBuild(String platform, String fields, String expected) {
        String build = fields.contains("scripts") ? "" : ", `scripts`: {`build`: `exit 1`}";
        monorepo("pnpm", "", "`main`: `dist/index.js`, " + fields + build);
        Options options = Options.NONE.with(Option.PLATFORM, platform).with(Option.FORCE_NPM, "false");

        assertThatThrownBy(() -> isolate(options)).hasMessageContaining(expected);
    }

    @Test
    void aNodeRangeFailsFirebaseBeforeTheBuild() {
        monorepo("npm", "", "`main`: `dist/index.js`, `scripts`: {`build`: `exit 1`}, `engines`: {`node`: `>=22`}");
        assertThatThrownBy(() -> isolate(FIREBASE)).hasMessageContaining("platform-node-version");
    }
}
