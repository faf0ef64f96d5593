package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static dev.islet.workspace.Family.PNPM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ConvertedFactsTest {
    private static final String URL = "git+file:///srv/lib#0123abc";

    private static Monorepo withGitDependency(String field, String resolution, String facts) {
        return shop(PNPM)
                .edited(
                        "apps/web/package.json",
                        manifest -> manifest.replace("dependencies", field)
                                .replace("\"other\": \"1.0.0\"", "\"lib\": \"" + URL + "\""))
                .edited(
                        "pnpm-lock.yaml",
                        lock -> lock.replace(
                                                "    dependencies:\n      'other':\n        specifier: 1.0.0\n        version: 1.0.0",
                                                "    %s:\n      lib: {specifier: '%s', version: '%s'}"
                                                        .formatted(field, URL, URL))
                                        .replace(
                                                "\npackages:\n",
                                                "\npackages:\n  'lib@%s': {resolution: {type: git, repo: 'file:///srv/lib', commit: 0123abc%s}, version: 1.0.0%s}\n"
                                                        .formatted(URL, resolution, facts))
                                + "  'lib@" + URL + "': {}\n");
    }

    @Test
    void aGitUrlOfAFileIsNoLocalPath() {
        assertThat(withGitDependency("dependencies", "", "").isolate("web").text("pnpm-lock.yaml"))
                .contains("lib@" + URL)
                .doesNotContain("file:srv");
    }

    @Test
    void npmCannotInstallASubfolderOfARepository() {
        assertThat(withGitDependency("dependencies", ", path: /inner", "")
                        .refusal("web", "'forceNpm': true")
                        .describe())
                .contains("cannot-relocate", "lib@1.0.0", "subfolder");
    }

    @Test
    void anOptionalGitDependencyKeepsItsPlatform() {
        JsonNode lockfile = withGitDependency("optionalDependencies", "", ", os: [darwin]")
                .isolate("web", "'forceNpm': true")
                .json("package-lock.json");

        assertThat(Json.strings(
                        lockfile.path("packages").path("node_modules/lib").path("os")))
                .containsExactly("darwin");
    }

    @ParameterizedTest
    @CsvSource({"darwin, false", "!linux, false", "linux, true", "!win32, true"})
    void aWorkspacePackageLosesAPlatformAtWhichNpmWouldStop(String os, boolean stays) {
        PlannedArtifact artifact =
                shop(PNPM).with("packages/core", "{'os': ['" + os + "']}").isolate("api", "'forceNpm': true");

        assertThat(artifact.json("packages/core/package.json").has("os")).isEqualTo(stays);
        assertThat(artifact.json("package-lock.json")
                        .path("packages")
                        .path("packages/core")
                        .has("os"))
                .isEqualTo(stays);
    }
}
