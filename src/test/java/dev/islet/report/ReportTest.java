package dev.islet.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
    @Test
    void aVersionIsListedOnceWithTheScopeOfItsStrongestChain() {
        Sample sample = Sample.of(
                "app dev> test@1",
                "test@1 > both@1#nested",
                "app > core",
                "core > both@1",
                "both@1 optional> native@1",
                "native@1 > below@1",
                "test@1 > both@2",
                "root dev> lint@1");

        ArtifactReport report = ArtifactReport.of(sample.inventory(), null);

        assertThat(report.dependencies())
                .extracting(
                        one -> one.name() + "@" + one.version(),
                        ArtifactReport.ThirdParty::scope,
                        ArtifactReport.ThirdParty::direct)
                .containsExactly(
                        tuple("below@1", DependencyScope.OPTIONAL, false),
                        tuple("both@1", DependencyScope.PROD, true),
                        tuple("both@2", DependencyScope.DEV, false),
                        tuple("lint@1", DependencyScope.DEV, true),
                        tuple("native@1", DependencyScope.OPTIONAL, false),
                        tuple("test@1", DependencyScope.DEV, true));
        assertThat(report.monorepo()).isEqualTo(new ArtifactReport.Totals(9, 99, null, null));
    }

    @Test
    void bytesGoToTheInnermostPackage() {
        Sample sample = Sample.of("app > core", "core > core/inner")
                .file("package.json", "1")
                .file("src/a.js", "12")
                .file("src/deep/b.js", "12")
                .file("packages/core/a.js", "12345")
                .file("packages/core/inner/a.js", "123456")
                .file("node_modules/a/node_modules/@s/b/lib/x.js", "1234567");

        ArtifactReport report = ArtifactReport.of(sample.inventory(), null);

        assertThat(report.parts())
                .containsExactly(
                        new ArtifactReport.Part("node_modules/@s/b", 1, 7),
                        new ArtifactReport.Part("core/inner", 1, 6),
                        new ArtifactReport.Part("core", 1, 5),
                        new ArtifactReport.Part("src/", 2, 4),
                        new ArtifactReport.Part("package.json", 1, 1));
        assertThat(report.packages())
                .extracting(
                        ArtifactReport.WorkspacePackage::name,
                        ArtifactReport.WorkspacePackage::size,
                        ArtifactReport.WorkspacePackage::dependencies)
                .containsExactly(
                        tuple("app", 5L, List.of("packages/core")),
                        tuple("core", 5L, List.of("packages/core/inner")),
                        tuple("core/inner", 6L, List.of()));
    }

    @Test
    void bothHalvesOfTheDockerLayoutCountForTheirPackage() {
        Sample sample = Sample.of()
                .inDockerLayout()
                .file("full/packages/app/a.js", "123")
                .file("json/packages/app/package.json", "12")
                .file("json/package-lock.json", "1");

        assertThat(ArtifactReport.of(sample.inventory(), null).parts())
                .containsExactly(
                        new ArtifactReport.Part("app", 2, 5), new ArtifactReport.Part("package-lock.json", 1, 1));
    }

    @Test
    void aFootprintCountsOneFolderWithoutItsSubmodules() {
        MemoryTree tree = new MemoryTree()
                .put("README.md", "outside")
                .put("web/a", "123")
                .put("web/deep/er/b", "12")
                .put("web/vendor", Entry.Kind.SUBMODULE, new byte[9]);

        assertThat(FileTotals.of(tree, "web")).isEqualTo(new FileTotals(2, 5));
    }
}
