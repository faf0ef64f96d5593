package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputFolderReadersTest {
    private static final String CODE = "output-among-sources";

    @TempDir
    Path dir;

    private NodeRepo repo;

    @BeforeEach
    void anAppThatShipsItsSources() {
        repo = new NodeRepo(dir)
                .pack("app", "`main`: `src/index.js`", "")
                .file("packages/app/src/main.ts", "export {};")
                .lock();
    }

    private String isolate(String... flags) {
        return islet(
                        dir.resolve("packages/app"),
                        Stream.concat(Stream.of("isolate"), Stream.of(flags)).toArray(String[]::new))
                .succeeded()
                .err();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "packages/app/tsconfig.json       | {`compilerOptions`: {`outDir`: `dist`}}                          | [`dist`,`isolate`]",
                "packages/app/tsconfig.json       | {`include`: [`**/*.ts`], `exclude`: [`node_modules`]}            | [`node_modules`,`isolate`]",
                "packages/app/tsconfig.json       | {`include`: [`**/*.js`], `compilerOptions`: {`allowJs`: true}}   | [`isolate`]",
                "packages/app/tsconfig.build.json | {`include`: [`.`], `exclude`: [`**/*.spec.ts`]}                  | [`**/*.spec.ts`,`isolate`]",
                "tsconfig.json                    | {`include`: [`packages/*/**/*`]}                                 | [`packages/app/isolate`]"
            })
    void saysWhatAConfigMustExclude(String file, String config, String exclude) {
        repo.json(file, config);

        assertThat(isolate()).contains(CODE, file + " doesn't exclude", "\"exclude\": " + exclude.replace('`', '"'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{`include`: [`src`]}      | isolate",
                "{`files`: []}             | isolate",
                "{`include`: [`**/*.js`]}  | isolate",
                "{`exclude`: [`isolate`]}  | isolate",
                "{`exclude`: [`**/iso*`]}  | isolate",
                "{}                        | .isolate",
                "{`extends`: `../../tsconfig.json`} | inherited"
            })
    void isSilentWhereTheCompilerSeesNothingNew(String config, String folder) {
        repo.json("packages/app/tsconfig.json", config);
        if (config.contains("extends")) {
            repo.json("tsconfig.json", "{`exclude`: [`${configDir}/inherited`]}");
        }

        assertThat(isolate("--isolate-dir-name", folder)).contains("Isolated").doesNotContain(CODE);
    }

    @Test
    void saysWhenTheWorkspaceWouldGainAPackage() {
        assertThat(isolate()).doesNotContain(CODE);
        assertThat(isolate("--isolate-dir-name", "../deploy")).contains(CODE, "\"!packages/deploy/**\"");
    }

    @Test
    @Tag("full")
    void theHintMendsTheCheckoutsOwnBuild() {
        String options = "`compilerOptions`: {`outDir`: `dist`, `rootDir`: `src`, `types`: []}";
        String tsc = "npx --yes --prefer-offline -p typescript@5.9.2 tsc -p packages/app; echo $?";
        repo.json("packages/app/tsconfig.json", "{" + options + "}");
        String hinted = isolate().replaceFirst("(?s).*Set (\"exclude\": \\[.*?]).*", "$1");
        assertThat(Programs.run(dir, Map.of(), tsc)).contains("TS6059");

        repo.json("packages/app/tsconfig.json", "{" + options + ", " + hinted + "}");

        assertThat(Programs.run(dir, Map.of(), tsc)).isEqualTo("0");
        assertThat(isolate()).doesNotContain(CODE);
    }
}
