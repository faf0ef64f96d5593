package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static dev.islet.workspace.Family.BUN;
import static dev.islet.workspace.Family.PNPM;
import static dev.islet.workspace.Family.YARN_BERRY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingReferencesTest {
    private static final String PNPM_SETTINGS = "pnpm-workspace.yaml";

    @Test
    void yarnsEnvFilesAndCertificatesShipWhereTheTargetLeavesRoom() {
        PlannedArtifact artifact = shop(YARN_BERRY)
                .file(".yarnrc.yml", """
                        injectEnvironmentFiles: [.env.shared, .env.mine?]
                        networkSettings:
                          example.com: {httpsCaFilePath: ca.pem}
                        """)
                .file(".env.shared", "REGION=north")
                .file("ca.pem", "the root's")
                .file("apps/api/ca.pem", "the target's")
                .isolate("api");

        assertThat(artifact.text(".env.shared")).isEqualTo("REGION=north");
        assertThat(artifact.text("_workspace/ca.pem")).isEqualTo("the root's");
        assertThat(artifact.text(".yarnrc.yml")).contains("./_workspace/ca.pem", ".env.mine?");
        assertThat(artifact.warnings()).isEmpty();
    }

    @Test
    void yarnsDefaultEnvFileShipsUnlessItHoldsASecret() {
        assertThat(shop(YARN_BERRY)
                        .file(".env.yarn", "REGION=north")
                        .isolate("api")
                        .paths())
                .contains(".env.yarn");

        PlannedArtifact artifact = shop(YARN_BERRY)
                .file(".env.yarn", "TOKEN=ghp_" + "aB3dE6gH9jK2mN5pQ8".repeat(2))
                .isolate("api");
        assertThat(artifact.paths()).doesNotContain(".env.yarn");
        assertThat(artifact.warnings()).containsExactly("setting-left-out");
    }

    @Test
    void anEnvFileThatIsNotCommittedBecomesOptional() {
        PlannedArtifact artifact = shop(YARN_BERRY)
                .file(".yarnrc.yml", "injectEnvironmentFiles: [.env.mine]")
                .isolate("api");

        assertThat(artifact.text(".yarnrc.yml")).contains(".env.mine?");
        assertThat(artifact.warnings()).containsExactly("setting-left-out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            YARN_BERRY   | .yarnrc.yml         | nodeLinker: pnp;enableNetwork: false                  | enableNetwork
            YARN_BERRY   | .yarnrc.yml         | nodeLinker: pnp;enableImmutableCache: true            | enableImmutableCache
            YARN_BERRY   | .yarnrc.yml         | nodeLinker: pnp;httpsKeyFilePath: client.key          | httpsKeyFilePath
            YARN_CLASSIC | .yarnrc             | yarn-offline-mirror "./cache";--install.offline true  | install.offline
            NPM          | .npmrc              | cache=.cache;offline=true                             | offline
            NPM          | .npmrc              | node-options=--import tool/register --no-warnings     | tool
            PNPM         | pnpm-workspace.yaml | packages: [apps/*, packages/*];storeDir: .store;offline: true | offline
            PNPM         | pnpm-workspace.yaml | packages: [apps/*, packages/*];onlyBuiltDependenciesFile: node_modules/tool/list.json | tool
            BUN          | bunfig.toml         | [install.security];scanner = "tool"                   | tool
            BUN          | bunfig.toml         | [install];security = { scanner = "tool" }             | tool
            """)
    void aSettingGoesWhenWhatItNeedsDoesNotShip(Family family, String file, String lines, String gone) {
        PlannedArtifact artifact = shop(family)
                .rootNeeds("dev:tool@1.0.0")
                .file("client.key", "key")
                .file(file, lines.replace(";", "\r\n") + "\r\n")
                .isolate("api");

        assertThat(artifact.text(file)).doesNotContain(gone);
        assertThat(artifact.paths()).doesNotContain("client.key");
        assertThat(artifact.warnings()).containsExactly("setting-left-out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NPM          | .npmrc              | script-shell=./tools/shell.sh                | tools/shell.sh
            NPM          | .npmrc              | node-options="--require ../../tools/hook"    | tools/helper.js
            NPM          | .npmrc              | //example.com/:certfile=tools/ca.pem         | tools/ca.pem
            YARN_CLASSIC | .yarnrc             | cafile "tools/ca.pem"                        | tools/ca.pem
            PNPM         | pnpm-workspace.yaml | packages: [apps/*, packages/*];globalPnpmfile: tools/hook.js | tools/helper.js
            BUN          | bunfig.toml         | [install];cafile = "tools/ca.pem"            | tools/ca.pem
            BUN          | bunfig.toml         | [install.security];scanner = "./tools/hook.js" | tools/helper.js
            BUN          | apps/api/bunfig.toml | preload = [;  "../../tools/hook.js", # ours;] | tools/helper.js
            """)
    void aFileThatASettingNamesShips(Family family, String file, String lines, String shipped) {
        PlannedArtifact artifact = shop(family)
                .file("tools/shell.sh", "")
                .file("tools/ca.pem", "")
                .file("tools/hook.js", "require('./helper')")
                .file("tools/helper.js", "")
                .file(file, lines.replace(";", "\r\n") + "\r\n")
                .isolate("api");

        assertThat(artifact.paths()).contains(shipped);
        assertThat(artifact.text(RepoPaths.name(file))).contains("tools/").doesNotContain("../");
        assertThat(artifact.warnings()).isEmpty();
    }

    @Test
    void aScannerStaysWhereItsPackageDoes() {
        PlannedArtifact artifact = shop(BUN)
                .rootNeeds("dev:tool@1.0.0")
                .file("bunfig.toml", "[install.security]\nscanner = \"tool\"\n")
                .isolate("api", "'layout': 'workspace'");

        assertThat(artifact.text("bunfig.toml")).contains("scanner = \"tool\"");
        assertThat(artifact.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"engines, isolate", "devEngines, workspace"})
    void theManifestAsksForARuntimeOnlyIfTheLockfileHasIt(String field, String layout) {
        PlannedArtifact artifact = shop(PNPM)
                .with("", "{'" + field + "': {'runtime': {'name': 'node', 'version': '24.0.0', 'onFail': 'download'}}}")
                .edited(
                        "pnpm-lock.yaml",
                        lock -> lock.replace(
                                                "  .: {}\n",
                                                "  .:\n    "
                                                        + (field.equals("engines") ? "dependencies" : "devDependencies")
                                                        + ":\n      node: {specifier: 'runtime:24.0.0', version: 'runtime:24.0.0'}\n")
                                        .replace(
                                                "\npackages:\n",
                                                "\npackages:\n  node@runtime:24.0.0: {resolution: {type: variations}, version: 24.0.0}\n")
                                + "  node@runtime:24.0.0: {}\n")
                .isolate("api", "'layout': '" + layout + "'");

        boolean locked = artifact.text("pnpm-lock.yaml").contains("runtime:");
        assertThat(artifact.json("package.json").path(field).has("runtime")).isEqualTo(locked);
        assertThat(artifact.warnings()).isEqualTo(locked ? List.of() : List.of("setting-left-out"));
    }

    @Test
    void aConfigDependencySuppliesCatalogsOverridesAndPatches() {
        PlannedArtifact artifact = shop(PNPM)
                .edited(PNPM_SETTINGS, yaml -> yaml + """
                        configDependencies:
                          pnpm-plugin-ours: 1.0.0+sha512-x
                        patchedDependencies:
                          mid: node_modules/.pnpm-config/pnpm-plugin-ours/mid.patch
                        """)
                .edited("apps/api/package.json", manifest -> manifest.replace("\"2.0.0\"", "\"catalog:\""))
                .edited(
                        "pnpm-lock.yaml",
                        lock -> lock.replace("specifier: 2.0.0", "specifier: 'catalog:'")
                                        .replace(
                                                "specifier: 1.0.0\n        version: 1.0.0\n",
                                                "specifier: 1.0.0\n        version: 1.0.0(patch_hash=a)\n")
                                        .replace(
                                                "'mid@1.0.0':\n    dependencies",
                                                "'mid@1.0.0(patch_hash=a)':\n    dependencies")
                                + """
                        pnpmfileChecksum: sha256-x
                        catalogs:
                          default: {leaf: {specifier: 2.0.0, version: 2.0.0}}
                        overrides: {other: 1.0.0}
                        patchedDependencies:
                          mid: {hash: a, path: node_modules/.pnpm-config/pnpm-plugin-ours/mid.patch}
                          other: {hash: b, path: node_modules/.pnpm-config/pnpm-plugin-ours/other.patch}
                        """)
                .isolate("api");

        assertThat(artifact.edges()).contains("api@1.0.0 > leaf@2.0.0");
        assertThat(artifact.text("pnpm-lock.yaml")).contains("catalogs:", "other: 1.0.0", "mid.patch", "other.patch");
        assertThat(artifact.text(PNPM_SETTINGS))
                .contains("pnpm-plugin-ours: ", "mid.patch", "allowUnusedPatches: true");
    }
}
