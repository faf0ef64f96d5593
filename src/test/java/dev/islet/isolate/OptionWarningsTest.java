package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static dev.islet.workspace.Family.PNPM;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionWarningsTest {
    private final Monorepo repo =
            shop(PNPM).file("apps/api/dist/index.js", "").file("apps/api/tsconfig.build.json", "{}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'buildDirName': 'Dist'                         | dist
            'tsconfigPath': './tsconfig.biuld.json'        | tsconfig.build.json
            'workspacePackages': ['apps/*', 'pakages/*']   | packages/*
            """)
    void aPathThatDoesNotExistIsNamedWithTheNearest(String option, String nearest) {
        assertThat(repo.isolate("api", option).plan().warnings())
                .singleElement()
                .satisfies(warning -> {
                    assertThat(warning.code()).isEqualTo("unknown-path");
                    assertThat(warning.hint()).startsWith("Nearest: " + nearest);
                });
    }

    @Test
    void pathsThatExistAreNoNews() {
        assertThat(repo.isolate(
                                "api",
                                "'buildDirName': './dist/'",
                                "'tsconfigPath': 'tsconfig.build.json'",
                                "'workspacePackages': ['./apps/*', 'packages/**', '!gone']")
                        .warnings())
                .isEmpty();
    }
}
