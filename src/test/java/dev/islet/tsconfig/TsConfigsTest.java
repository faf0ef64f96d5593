package dev.islet.tsconfig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.Documents;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TsConfigsTest {
    private final MemoryTree tree = new MemoryTree();

    private TsConfigsTest file(String path, String json) {
        tree.put(path, json.replace('\'', '"'));
        return this;
    }

    private Optional<String> outDir() {
        return TsConfigs.outDir(
                new Documents(tree, Limits.DEFAULT),
                "apps/api",
                "./tsconfig.json",
                Map.of("@acme/config", "packages/config"));
    }

    @Test
    void readsAFileAsPeopleSaveIt() {
        file("apps/api/tsconfig.json", "\uFEFF// ours\r\n{'compilerOptions': {'outDir': '.\\\\out\\\\', /* why */},}");
        assertThat(outDir()).contains("apps/api/out");
    }

    @Test
    void aRelativePathIsFromTheFileThatWroteIt() {
        file("base.json", "{'compilerOptions': {'outDir': 'apps/api/built'}}")
                .file("apps/api/tsconfig.json", "{'extends': '../../base'}");
        assertThat(outDir()).contains("apps/api/built");
    }

    @Test
    void theLastOfSeveralBasesWinsAndConfigDirIsTheExtendingFolder() {
        file("a.json", "{'compilerOptions': {'outDir': '${configDir}/a'}}")
                .file("b.json", "{'compilerOptions': {'outDir': '${configDir}/b'}}")
                .file("apps/api/tsconfig.json", "{'extends': ['../../a.json', '../../b.json']}");
        assertThat(outDir()).contains("apps/api/b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "@acme/config/node.json | {} | node.json",
                "@acme/config/node | {} | node.json",
                "@acme/config | {} | tsconfig.json",
                "@acme/config | {'tsconfig': 'main.json'} | main.json",
                "@acme/config/node | {'exports': {'./node': {'default': './x/y.json'}}} | x/y.json",
                "@acme/config/node | {'exports': {'./*': './presets/*.json'}} | presets/node.json"
            })
    void extendsAWorkspacePackage(String specifier, String manifest, String target) {
        file("packages/config/package.json", manifest)
                .file("packages/config/" + target, "{'compilerOptions': {'outDir': '${configDir}/lib'}}")
                .file("apps/api/tsconfig.json", "{'extends': '" + specifier + "'}");
        assertThat(outDir()).contains("apps/api/lib");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            src/*              | {}               | base.json              | src/a
            src/*              | {'baseUrl': '.'} | apps/api/tsconfig.json | apps/api/src/a
            ${configDir}/src/* | {}               | apps/api/tsconfig.json | apps/api/src/a
            """)
    void sharesTheAliasesOfABaseOnlyIfTheyLeadToTheSamePlaces(String target, String own, String aliasing, String path) {
        file("base.json", "{'compilerOptions': {'paths': {'@/*': ['" + target + "']}}}")
                .file("apps/api/tsconfig.json", "{'extends': '../../base', 'compilerOptions': " + own + "}");

        TsConfig config = new TsConfigs(new Documents(tree, Limits.DEFAULT), Map.of()).load("apps/api/tsconfig.json");

        assertThat(config.aliasing()).isEqualTo(aliasing);
        assertThat(config.candidatesFor("@/a")).containsExactly(path);
    }

    @Test
    void extendsAnInstalledRegistryPackage() {
        file("node_modules/preset/tsconfig.json", "{'compilerOptions': {'outDir': '${configDir}/lib'}}")
                .file("apps/api/tsconfig.json", "{'extends': 'preset'}");
        assertThat(outDir()).contains("apps/api/lib");
    }

    @Test
    void nullUnsetsAnInheritedValue() {
        file("base.json", "{'compilerOptions': {'outDir': '${configDir}/lib'}}")
                .file("apps/api/tsconfig.json", "{'extends': '../../base.json', 'compilerOptions': {'outDir': null}}");
        assertThat(outDir()).isEmpty();
    }

    @Test
    void theNearestFileAboveCountsIfItWritesIntoThePackage() {
        file("apps/tsconfig.json", "{'compilerOptions': {'outDir': 'api/dist'}}");
        assertThat(outDir()).contains("apps/api/dist");
        file("apps/tsconfig.json", "{'compilerOptions': {'outDir': 'dist'}}");
        assertThat(outDir()).isEmpty();
    }

    @Test
    void cyclesAndEmptyOrAbsentBasesAreLeftToTheCompiler() {
        file("empty.json", "// nothing yet\r\n")
                .file(
                        "apps/api/tsconfig.json",
                        "{'extends': ['./tsconfig.json', '../../empty.json', 'absent'], 'compilerOptions': {'outDir': 'x'}}");
        assertThat(outDir()).contains("apps/api/x");
    }

    @Test
    void aFileThatCannotBeParsedIsAnError() {
        file("broken.json", "{").file("apps/api/tsconfig.json", "{'extends': '../../broken.json'}");

        assertThatThrownBy(this::outDir).isInstanceOfSatisfying(IsletException.class, failure -> {
            assertThat(failure.is(CoreCode.INVALID_CONFIG)).isTrue();
            assertThat(failure.problem().file()).isEqualTo("broken.json");
        });
    }
}
