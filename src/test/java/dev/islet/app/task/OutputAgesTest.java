package dev.islet.app.task;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.pack.Packer;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A working tree whose sources are from minute 1, its library's output from minute 2, and its app's from minute 3. */
class OutputAgesTest {
    private static final String BUILT = "{'main': 'dist/index.js', 'scripts': {'build': 'tsc'}}";

    @TempDir
    Path dir;

    @BeforeEach
    void build() throws IOException {
        SourceTree tree = monorepo(Family.NPM)
                .app("api", "core")
                .app("web")
                .library("core")
                .with("apps/api", BUILT)
                .with("packages/core", BUILT)
                .file(".gitignore", "dist\n.env\ncoverage\n")
                .file("tsconfig.json", "{}")
                .file("shared/util.ts", "")
                .file("apps/api/src/index.ts", "import '../../../shared/util'")
                .file("apps/api/src/jobs/only.ts", "")
                .file("apps/api/coverage/a.json", "")
                .file("apps/api/.env", "")
                .file("apps/api/dist/index.js", "")
                .file("apps/api/dist/jobs/only.js", "")
                .file("packages/core/dist/index.js", "")
                .tree();
        for (Entry file : new Packer(new Documents(tree, Limits.DEFAULT), "", Set.of())
                .verbatim(tree.find("").orElseThrow())) {
            Files.createDirectories(dir.resolve(file.path()).getParent());
            Files.write(dir.resolve(file.path()), tree.read(file));
        }
        touch("", 1);
        touch("packages/core/dist", 2);
        touch("apps/api/dist", 3);
    }

    private void touch(String path, int minute) throws IOException {
        try (Stream<Path> all = Files.walk(dir.resolve(path))) {
            for (Path file : all.toList()) {
                Files.setLastModifiedTime(file, FileTime.from(Instant.ofEpochSecond(60L * minute)));
            }
        }
    }

    private boolean builds() {
        Selection selection =
                new Isolator(Limits.DEFAULT, ContentCache.NONE).select(new DirectoryTree(dir), "api", Options.NONE);
        return new TaskPlanner(new RequestedBuild(
                        selection.workspace(), selection.target(), Optional.empty(), selection.packages(), false, ""))
                .hasWork();
    }

    @ParameterizedTest
    @CsvSource({
        "apps/api/src/index.ts, 4, true",
        "apps/api/src/index.ts, 3, true",
        "apps/api/src/index.ts, 2, false",
        "apps/api/.env, 4, true",
        "apps/api/dist/jobs/only.js, 0, true",
        "packages/core/index.js, 2, true",
        "packages/core/dist, 4, true",
        "shared/util.ts, 4, true",
        "tsconfig.json, 4, true",
        "package-lock.json, 4, true",
        "apps/api/coverage, 4, false",
        "apps/web, 4, false"
    })
    void outputIsUsedOnlyIfItIsNewerThanAllThatItsBuildReads(String path, int minute, boolean builds)
            throws IOException {
        touch(path, minute);

        assertThat(builds()).isEqualTo(builds);
    }

    @ParameterizedTest
    @CsvSource({"apps/api/index.js", "apps/api/src/index.ts", "apps/api/src/jobs/only.ts", "packages/core/dist/index.js"
    })
    void aDeletedFileIsAChange(String path) throws IOException {
        Files.delete(dir.resolve(path));

        assertThat(builds()).isTrue();
    }

    @Test
    void theBuildsOwnTracesAreNoChange() throws IOException {
        Files.writeString(dir.resolve(".gitignore"), "dist\n.env\ncoverage\n*.tsbuildinfo\n");
        Files.writeString(dir.resolve("apps/api/tsconfig.tsbuildinfo"), "");

        assertThat(builds()).isFalse();
    }

    @Test
    void whatTheRootsScriptReadsCountsForAPackageThatItBuilds() throws IOException {
        Path root = dir.resolve("package.json");
        Files.writeString(
                root, Files.readString(root).replaceFirst("\\{", "{\"scripts\": {\"build\": \"node all.js\"},"));
        Path core = dir.resolve("packages/core/package.json");
        Files.writeString(core, Files.readString(core).replace("\"build\"", "\"check\""));
        Files.writeString(dir.resolve("all.js"), "");
        touch("", 1);
        touch("packages/core/dist", 2);
        touch("apps/api/dist", 3);
        assertThat(builds()).isFalse();

        touch("all.js", 4);
        assertThat(builds()).isTrue();
    }
}
