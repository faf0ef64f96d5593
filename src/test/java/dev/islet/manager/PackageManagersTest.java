package dev.islet.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.lockfile.CredentialFilter;
import dev.islet.pack.Packer;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.Manager;
import dev.islet.workspace.ManagerDetector;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PackageManagersTest {
    /** These two lists lie in packages that can't ask the managers. */
    @ParameterizedTest
    @EnumSource
    void aManagersFilesAreKnownWhereFilesAreShipped(Family family) {
        ManagerFacts facts = PackageManagers.of(family).facts();

        assertThat(facts.family()).isEqualTo(family);
        assertThat(facts.lockfiles()).contains(family.lockfile()).isSubsetOf(Packer.MANAGER_FILES);
        assertThat(CredentialFilter.SETTINGS_FILES).containsAll(PackageManagers.settingsFiles());
    }

    @ParameterizedTest
    @CsvSource({
        "README.md, NPM",
        "pnpm-workspace.yaml, PNPM",
        ".yarnrc, YARN_CLASSIC",
        ".yarnrc.yml, YARN_BERRY",
        "bunfig.toml, BUN",
        "bun.lockb, BUN",
        "npm-shrinkwrap.json, NPM"
    })
    void oneFileTellsTheManager(String file, Family family) {
        assertThat(detect(new MemoryTree().put(file, ""), "").family()).isEqualTo(family);
    }

    @ParameterizedTest
    @CsvSource({
        "yarn@1.22.22, YARN_CLASSIC, 1.22.22",
        "yarn@4.5.0+sha512.abc, YARN_BERRY, 4.5.0",
        "bun@1.2.0, BUN, 1.2.0"
    })
    void aPinWinsOverFiles(String pin, Family family, String version) {
        assertThat(detect(new MemoryTree().put("pnpm-lock.yaml", ""), pin)).isEqualTo(new Manager(family, version));
    }

    @Test
    void anUnknownManagerIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> detect(new MemoryTree(), "deno@2.0.0"))
                .isInstanceOfSatisfying(
                        IsletException.class,
                        e -> assertThat(e.problem().describe()).contains("\"deno\"", "npm, pnpm, yarn or bun"));
    }

    @Test
    void pnpmTellsWhereItInjectedAPackage() {
        MemoryTree installed = new MemoryTree()
                .put(
                        "js/node_modules/.modules.yaml",
                        "injectedDeps:\n  packages/core:\n    - node_modules/.pnpm/core\n");

        assertThat(PackageManagers.of(Family.PNPM).injectedCopies(new Documents(installed, Limits.DEFAULT), "js"))
                .isEqualTo(Map.of("js/packages/core", List.of("js/node_modules/.pnpm/core")));
    }

    private static Manager detect(MemoryTree tree, String pin) {
        return ManagerDetector.INSTALLED.detect(
                new Documents(tree, Limits.DEFAULT), "", Json.object().put("packageManager", pin));
    }
}
