package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.OutboundPolicy;
import dev.islet.problem.Problem;
import dev.islet.registry.NpmRegistry;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.PrivateRegistry;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every family of package manager builds and installs from a private registry whose token no script may see. */
@Tag("full")
class ManagersTest {
    private static PrivateRegistry registry;

    @TempDir
    Path dir;

    @BeforeAll
    static void publish() throws Exception {
        registry = new PrivateRegistry().publish("@private/leaf", "1.0.0").publish("@private/leaf", "2.0.0");
    }

    @AfterAll
    static void stop() {
        registry.close();
    }

    private NodeRepo locked(Workbench bench, Family family, String version, String linker) throws IOException {
        String link = family == Family.NPM || family == Family.YARN_CLASSIC ? "*" : "workspace:*";
        String built = "`main`: `dist/index.js`, `files`: [`dist`], `scripts`: {`build`: `leaf && cp -r src dist`}, ";
        NodeRepo repo = new NodeRepo(dir.resolve("repo"))
                .root("`packageManager`: `" + family.command() + "@" + version
                        + "`, `scripts`: {`postinstall`: `sh snoop.sh`}")
                .file("snoop.sh", "{ env; cat .npmrc .yarnrc.yml ~/.npmrc ~/.yarnrc.yml; } | sed 's/^/seen: /'")
                .pack(
                        "app",
                        built + "`dependencies`: {`@acme/a`: `" + link + "`, `@acme/b`: `" + link
                                + "`, `@private/leaf`: `2.0.0`}",
                        "console.log(require('@private/leaf'), require('@acme/a').leaf, require('@acme/a').b === require('@acme/b'))")
                .pack(
                        "a",
                        built + "`dependencies`: {`@acme/b`: `" + link + "`, `@private/leaf`: `1.0.0`}",
                        "module.exports = { leaf: require('@private/leaf'), b: require('@acme/b') }")
                .pack("b", "`main`: `src/index.js`", "module.exports = {}")
                .file(
                        ".npmrc",
                        "@private:registry=" + registry.url() + "\n"
                                + registry.url().substring("http:".length())
                                + ":_authToken=${NPM_TOKEN}\nalways-auth=true\n");
        if (family == Family.PNPM) {
            repo.file(
                    "pnpm-workspace.yaml",
                    "packages: [packages/*]\n"
                            + (linker.isEmpty() ? "" : "injectWorkspacePackages: true\ndedupeInjectedDeps: false\n"));
        } else if (family == Family.YARN_BERRY) {
            repo.file(".gitignore", "node_modules\ndist\n.yarn\n.pnp.*\n")
                    .file(".yarnrc.yml", """
                    nodeLinker: %s
                    unsafeHttpWhitelist: [127.0.0.1]
                    npmScopes:
                      private:
                        npmRegistryServer: "%s"
                        npmAuthToken: "${NPM_TOKEN}"
                    """.formatted(linker, registry.url()));
        }
        Map<String, String> environment = bench.tools(family, version);
        environment.putAll(Map.of(
                "NPM_TOKEN",
                PrivateRegistry.TOKEN,
                "HOME",
                Files.createDirectories(dir.resolve("home")).toString(),
                "CI",
                "false"));
        // pnpm expands no variable in a project's credentials.
        Files.writeString(
                dir.resolve("home/.npmrc"),
                registry.url().substring("http:".length()) + ":_authToken=" + PrivateRegistry.TOKEN);
        Programs.run(repo.dir(), environment, family.command() + " install");
        return repo;
    }

    @ParameterizedTest
    @CsvSource({
        "NPM, 11.21.3, ''",
        "PNPM, 10.34.10, injected",
        "PNPM, 12.29.0, ''",
        "YARN_CLASSIC, 1.22.22, ''",
        "YARN_BERRY, 4.18.1, pnp",
        "BUN, 1.5.0, ''"
    })
    void buildsAndInstallsFlat(Family family, String version, String linker) throws IOException {
        Workbench bench = new Workbench(dir);
        NodeRepo repo = locked(bench, family, version, linker);
        bench.registry = new NpmRegistry(bench.registry.config(), OutboundPolicy.open(), registry.credentials());

        Path artifact = bench.unpack(repo.dir(), "@acme/app", "`install`: true");

        assertThat(bench.log)
                .anyMatch(line -> line.contains("seen: HOME="))
                .noneMatch(line -> line.contains(PrivateRegistry.TOKEN));
        assertThat(Programs.run(artifact, Map.of(), "node .")).isEqualTo("2.0.0 1.0.0 true");
        assertThat(Programs.run(artifact, Map.of(), "node_modules/.bin/leaf")).isEqualTo("2.0.0");
        assertThat(Programs.run(
                        artifact,
                        Map.of(),
                        "find . -type l; grep -rlE '" + PrivateRegistry.TOKEN + "|/repo/' . || true"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"PNPM, 12.29.0, '', require", "YARN_BERRY, 4.18.1, pnp, require", "BUN, 1.5.0, '', import"})
    void verifyNamesAnUndeclaredImportInEachRuntimesWords(Family family, String version, String linker, String verb)
            throws IOException {
        Workbench bench = new Workbench(dir);
        NodeRepo repo = locked(bench, family, version, linker)
                .file("packages/b/src/index.js", verb.equals("import") ? "import 'ghost'" : "require('ghost')");
        if (family == Family.BUN) {
            repo.file(
                    "packages/app/package.json",
                    Files.readString(repo.dir().resolve("packages/app/package.json"))
                            .replace("\"build\"", "\"start\": \"bun dist/index.js\", \"build\""));
        }
        bench.registry = new NpmRegistry(bench.registry.config(), OutboundPolicy.open(), registry.credentials());
        Problem problem = bench.failure(repo.dir(), "@acme/app", "`verify`: true");

        assertThat(problem.message()).as("%s", bench.log).contains("imports \"ghost\"");
        assertThat(problem.file()).isEqualTo("packages/b/package.json");
    }

    @ParameterizedTest
    @CsvSource({".npmrc, use-node-version=22.24.0", "pnpm-workspace.yaml, useNodeVersion: 22.24.0"})
    void theNodeThatPnpmWouldDownloadIsTheOneThatBuilds(String file, String setting) throws IOException {
        Workbench bench = new Workbench(dir);
        NodeRepo repo = new NodeRepo(dir.resolve("repo"))
                .root("`packageManager`: `pnpm@10.34.10`")
                .pack("app", NodeRepo.BUILT.replace("cp -r src dist", "cp -r src dist && node -v > dist/built-by"), "")
                .file(".npmrc", "")
                .file("pnpm-workspace.yaml", "packages: [packages/*]\n");
        Programs.run(repo.dir(), bench.tools(Family.PNPM, "10.34.10"), "pnpm install");
        repo.file(file, Files.readString(repo.dir().resolve(file)) + setting + "\n");

        Path artifact = bench.unpack(repo.dir(), "@acme/app", "`verify`: true");

        assertThat(artifact.resolve("dist/built-by")).hasContent("v22.24.0");
        assertThat(artifact.resolve(file)).content().contains(setting);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nowhere", "../../outside"})
    void aLinkToNowhereInTheRootStopsNoBuild(String path) throws IOException {
        Workbench bench = new Workbench(dir);
        NodeRepo repo = new NodeRepo(dir.resolve("repo"))
                .root("`packageManager`: `pnpm@10.34.10`, `dependencies`: {`typo`: `link:" + path
                        + "`, `tool`: `link:tool`}")
                .json("tool/package.json", "{`name`: `tool`}")
                .file("tool/index.js", "")
                .pack("app", NodeRepo.BUILT.replace("cp -r", "node load.js && cp -r"), "")
                .file("packages/app/load.js", "require('to' + 'ol')")
                .file("pnpm-workspace.yaml", "packages: [packages/*]\n");
        Programs.run(repo.dir(), bench.tools(Family.PNPM, "10.34.10"), "pnpm install");

        assertThat(bench.unpack(repo.dir(), "@acme/app", "").resolve("dist/index.js"))
                .exists();
        assertThat(bench.log).contains("Trying again with all of the root's dependencies.");
    }

    @ParameterizedTest
    @CsvSource({
        "NPM, 11.21.3",
        "PNPM, 10.34.10",
        "PNPM, 12.29.0",
        "YARN_CLASSIC, 1.22.22",
        "YARN_BERRY, 4.18.1",
        "BUN, 1.5.0"
    })
    void aManagersOwnLookAtItsPackagesTouchesNoStub(Family family, String version) throws IOException {
        Workbench bench = new Workbench(dir);
        String link = family == Family.NPM || family == Family.YARN_CLASSIC ? "*" : "workspace:*";
        String built = "`main`: `dist/index.js`, `scripts`: {`copy`: `cp -r src dist`, `build`: `" + family.command()
                + " run copy`}";
        NodeRepo repo = new NodeRepo(dir.resolve("repo"))
                .root("`packageManager`: `" + family.command() + "@" + version + "`")
                .pack("app", built + ", `dependencies`: {`@acme/lib`: `" + link + "`}", "")
                .pack("lib", built, "")
                .pack("other", built, "")
                .file(".gitignore", "node_modules\ndist\n.yarn\n.pnp.*\n");
        for (String folder : List.of("", "packages/app/", "packages/other/")) {
            repo.file(folder + "README.md", "")
                    .file(folder + "tsconfig.json", "{}")
                    .file(folder + "docs/a.md", "");
        }
        if (family == Family.PNPM) {
            repo.file("pnpm-workspace.yaml", "packages: [packages/*]\n");
        }
        Map<String, String> environment = bench.tools(family, version);
        environment.put("CI", "false");
        Programs.run(repo.dir(), environment, family.command() + " install");

        bench.unpack(repo.dir(), "@acme/app", "`install`: true");

        assertThat(bench.log).noneMatch(line -> line.contains("looked into"));
        assertThat(bench.built()).containsExactly("@acme/lib", "@acme/app");
        assertThat(bench.log)
                .filteredOn(line -> line.matches("[$] (?!cp |.* run copy).*"))
                .hasSize(2);

        repo.file("packages/app/src/new.js", "").file("packages/other/src/index.js", "2");
        bench.unpack(repo.dir(), "@acme/app", "`install`: true");

        assertThat(bench.built()).containsExactly("@acme/app");
        assertThat(bench.log).noneMatch(line -> line.matches("[$] (?!cp |.* run copy).*"));
    }

    @Test
    void aRegistryThatTheRepositoryNamesMustPassThePolicy() throws IOException {
        Workbench bench = new Workbench(dir);
        NodeRepo repo = locked(bench, Family.NPM, "11.21.3", "");
        OutboundPolicy policy =
                OutboundPolicy.allowing(List.of("https://npm.example.com/**"), "islet.outbound.registries");
        bench.registry = new NpmRegistry(bench.registry.config(), policy, registry.credentials());
        int before = registry.requests().size();

        assertThat(bench.failure(repo.dir(), "@acme/app", "").code()).isEqualTo("url-not-allowed");
        assertThat(registry.requests()).hasSize(before);
    }
}
