package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.workspace.Family;
import java.nio.charset.StandardCharsets;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BadInputTest {
    @ParameterizedTest
    @EnumSource
    void aLockfileBehindItsManifestNamesBothSides(Family family) {
        Problem problem = shop(family)
                .edited("apps/api/package.json", text -> text.replace("\"2.0.0\"", "\"^4.1.0\""))
                .refusal("api");

        assertThat(problem.code()).isEqualTo("lockfile-outdated");
        assertThat(problem.message())
                .startsWith("apps/api/package.json asks for leaf ^4.1.0, but " + family.lockfile());
        assertThat(problem.hint())
                .isEqualTo("Run \"%s install\" and commit %s.".formatted(family.command(), family.lockfile()));
    }

    @ParameterizedTest
    @EnumSource
    void aDependencyThatWasNeverLocked(Family family) {
        Monorepo repo = shop(family)
                .edited("packages/core/package.json", text -> text.replace("\"mid\"", "\"zod\": \"^4.0.0\", \"mid\""));

        assertThat(repo.refusal("api").describe())
                .contains("lockfile-outdated", "packages/core/package.json asks for zod");
        assertThat(repo.isolate("web").paths()).contains(family.lockfile());
    }

    @ParameterizedTest
    @EnumSource
    void anEdgeThatTheLockfileLacksIsNeverSkipped(Family family) {
        Monorepo repo = shop(family)
                .edited(
                        family.lockfile(),
                        text -> text.replaceFirst(
                                "(?s)(mid@(?:npm:)?1.0.0(?!.*'mid@).*?dependencies\"?:[\\s{]*['\"])leaf", "$1gone"));

        assertThat(repo.refusal("api").describe()).contains("lockfile-invalid", "mid@1.0.0 needs gone");
    }

    @ParameterizedTest
    @EnumSource
    void conflictMarkersAreFoundByLine(Family family) {
        Problem problem = shop(family)
                .edited(family.lockfile(), text -> text.replaceFirst("\n", "\n<<<<<<< HEAD\n=======\n>>>>>>> main\n"))
                .refusal("api");

        assertThat(problem)
                .extracting(Problem::code, Problem::file, Problem::line)
                .containsExactly("merge-conflict", family.lockfile(), 2);
    }

    @ParameterizedTest
    @EnumSource
    void anUnknownFormatVersion(Family family) {
        Monorepo repo = shop(family)
                .edited(family.lockfile(), text -> text.replaceFirst("(?i)(version\"?: '?|lockfile v)\\d", "$177"));

        assertThat(repo.refusal("api").describe()).contains("lockfile-unsupported", "format version 77");
    }

    @ParameterizedTest
    @EnumSource
    void noLockfileIsRefusedUnlessExcluded(Family family) {
        Monorepo repo = shop(family)
                .with(
                        "",
                        "{'packageManager': '%s@%s'}"
                                .formatted(family.command(), family == Family.YARN_CLASSIC ? "1.22.0" : "10.0.0"))
                .edited(family.lockfile(), text -> null);

        assertThat(repo.refusal("api").describe()).contains("lockfile-missing", family.lockfile(), "excludeLockfile");
        PlannedArtifact unlocked = repo.isolate("api", "'excludeLockfile': true");
        assertThat(unlocked.paths())
                .contains("packages/core/index.js")
                .doesNotContain(family.lockfile(), "apps/web/index.js");
        assertThat(unlocked.warnings()).containsExactly("lockfile-excluded");
    }

    @Test
    void withSeveralLockfilesPackageManagerDecides() {
        Monorepo repo = shop(Family.PNPM).file("package-lock.json", "{}");

        assertThat(repo.refusal("api").describe())
                .contains("lockfile-ambiguous", "package-lock.json and pnpm-lock.yaml");
        assertThat(repo.with("", "{'packageManager': 'pnpm@10.0.0+sha512.abc'}")
                        .isolate("api")
                        .paths())
                .contains("pnpm-lock.yaml")
                .doesNotContain("package-lock.json");
    }

    @Test
    void bunsBinaryLockfileComesWithTheCommandThatConvertsIt() {
        assertThat(shop(Family.BUN)
                        .edited("bun.lock", text -> null)
                        .file("bun.lockb", "binary")
                        .refusal("api")
                        .describe())
                .contains("lockfile-unsupported", "--save-text-lockfile");
    }

    @Test
    void anOverrideThatWasNotInstalled() {
        assertThat(shop(Family.PNPM)
                        .with("", "{'pnpm': {'overrides': {'leaf': '3.0.0'}}}")
                        .refusal("api")
                        .describe())
                .contains("lockfile-outdated", "override of leaf");
    }

    @Test
    void aBrokenManifestIsNamedWithItsLine() {
        Problem problem = shop(Family.NPM)
                .edited("packages/core/package.json", text -> text.replace("\"1.0.0\",", "\"1.0.0\""))
                .refusal("api");

        assertThat(problem)
                .extracting(Problem::code, Problem::file, Problem::line)
                .containsExactly("invalid-manifest", "packages/core/package.json", 4);
    }

    @Test
    void utf16WithoutAByteOrderMarkIsNotGuessedAt() {
        Monorepo repo = shop(Family.NPM).savedAs(text -> text.getBytes(StandardCharsets.UTF_16LE));

        assertThat(repo.refusal("api").describe()).contains("invalid-encoding", "package.json", "byte-order mark");
    }

    @Test
    void settingsThatCannotBeSearchedForCredentialsDoNotShip() {
        Monorepo repo = shop(Family.NPM)
                .file(
                        "packages/core/.npmrc",
                        Entry.Kind.FILE,
                        "_authToken=hunter2".getBytes(StandardCharsets.UTF_16LE));

        assertThat(repo.refusal("api", "'layout': 'workspace'").describe()).contains("invalid-encoding", ".npmrc");
    }

    @Test
    void aLegacyCodePageIsNotGuessedAt() {
        Monorepo repo = shop(Family.NPM)
                .with("apps/api", "{'author': 'Jürgen'}")
                .savedAs(text -> text.getBytes(StandardCharsets.ISO_8859_1));

        assertThat(repo.refusal("api").describe()).contains("invalid-encoding", "apps/api/package.json", "UTF-8");
    }

    @Test
    void aTokenInADependencysAddressIsNotShippedOrRepeated() {
        Problem problem = shop(Family.NPM)
                .edited("package-lock.json", text -> text.replace("//example.com/mid", "//ci:hunter2@example.com/mid"))
                .refusal("api");

        assertThat(problem.describe())
                .contains("credential-in-dependency", "mid")
                .doesNotContain("hunter2");
    }

    @Test
    void optionsAreCheckedByNameAndValue() {
        assertThat(shop(Family.NPM).refusal("api", "'layuot': 'docker'").describe())
                .contains("unknown-option", "Nearest: layout");
        assertThat(shop(Family.NPM).refusal("api", "'layout': 'flat'").describe())
                .contains("invalid-option", "isolate, in-place, workspace, docker");
        assertThat(shop(Family.NPM)
                        .refusal("api", "'layout': 'workspace'", "'rootTools': ['tsc']")
                        .describe())
                .contains("invalid-option", "tsc");
    }

    @ParameterizedTest
    @CsvSource({"lockfile-size", "manifest-size", "nesting", "workspace-packages", "artifact-size", "artifact-files"})
    void eachLimitIsRefusedByName(String setting) {
        ToIntFunction<String> limit = name -> name.equals(setting) ? 2 : 100_000;
        Limits limits = new Limits(
                limit.applyAsInt("lockfile-size"),
                limit.applyAsInt("manifest-size"),
                limit.applyAsInt("nesting"),
                limit.applyAsInt("workspace-packages"),
                limit.applyAsInt("artifact-size"),
                limit.applyAsInt("artifact-files"));

        assertThatThrownBy(() -> PlannedArtifact.of(
                        new Isolator(limits, ContentCache.NONE),
                        shop(Family.NPM).tree(),
                        "api"))
                .hasMessageContaining("limit-exceeded")
                .hasMessageContaining("islet.limits." + setting);
    }
}
