package dev.islet.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.islet.Islet;
import dev.islet.Isolation;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.testing.NodeRepo;
import dev.islet.workspace.Project;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client of the Java API that compiles and passes against release f7be2d5. To have to change it is to break clients. */
class ReleasedClientTest {
    @TempDir
    Path dir;

    private NodeRepo repo;
    private Islet islet;

    private static class Listener implements Progress {
        final List<String> heard = new ArrayList<>();
        boolean cancelled;

        @Override
        public void phase(String name) {
            heard.add("phase " + name);
        }

        @Override
        public void log(String line) {
            heard.add(line);
        }

        @Override
        public boolean cancelled() {
            return cancelled;
        }

        @Override
        public void slowWorkAhead() {
            heard.add("slow work");
        }
    }

    @BeforeEach
    void writeMonorepo() {
        repo = new NodeRepo(dir.resolve("shop"))
                .pack("api", "`main`: `src/index.js`, " + NodeRepo.needs("core"), "exports.handler = () => 1;")
                .pack("core", "`main`: `src/index.js`", "module.exports = 2;")
                .pack("built", NodeRepo.BUILT, "module.exports = 3;")
                .lock();
        BuildSettings usual = BuildSettings.in(dir.resolve("cache"));
        Islet plain = Islet.at(repo.dir().resolve("packages"));
        islet = plain.with(new BuildSettings(
                usual.dir(),
                plain.buildSettings().toolsDir(),
                BuildSettings.Sandboxing.PREFERRED,
                usual.network(),
                Map.of("GREETING", "hello"),
                usual.readablePaths(),
                Duration.ofMinutes(5)));
    }

    @Test
    void writesAnArchiveAndAFolder() throws Exception {
        Options options = Options.NONE.with(Option.FORMAT, "zip");
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        try (Isolation api = islet.isolate("packages/api", options)) {
            String digest = api.writeArchive(out);
            api.writeFolder(dir.resolve("out"));
            Path archive = api.writeArchiveInto(dir.resolve("packed"));

            assertThat(digest)
                    .isEqualTo("sha256:"
                            + HexFormat.of()
                                    .formatHex(
                                            MessageDigest.getInstance("SHA-256").digest(out.toByteArray())));
            assertThat(archive).hasFileName("artifact.zip").hasBinaryContent(out.toByteArray());
            try (ZipFile zip = new ZipFile(archive.toFile())) {
                assertThat(zip.getEntry("package-lock.json")).isNotNull();
            }
            assertThat(api.packageFolder())
                    .isEqualTo(repo.dir().resolve("packages/api").toRealPath());
        }
        assertThat(dir.resolve("out/src/index.js")).hasContent("exports.handler = () => 1;");
        assertThat(Isolation.isIsletsFolder(dir.resolve("out"))).isTrue();
    }

    @Test
    void readsThePlan() {
        try (Isolation api = islet.isolate("@acme/api", Options.NONE)) {
            ArtifactPlan plan = api.plan();
            Contents contents = plan.contents();

            assertThat(plan.format()).isEqualTo(Format.TGZ);
            assertThat(plan.warnings()).map(Problem::describe).isEmpty();
            assertThat(plan.files())
                    .filteredOn(file -> file.path().equals("src/index.js"))
                    .singleElement()
                    .satisfies(file -> {
                        assertThat(file.kind()).isEqualTo(Entry.Kind.FILE);
                        assertThat(new String(file.content().bytes(), UTF_8)).isEqualTo("exports.handler = () => 1;");
                    });
            assertThat(contents.layout()).isEqualTo(Layout.ISOLATE);
            assertThat(contents.packages())
                    .map(Contents.Shipped::sourceDir)
                    .containsExactlyInAnyOrder("packages/api", "packages/core");
            assertThat(contents.dependencies()).map(Contents.Resolved::name).contains("@acme/core");
            assertThat(contents.monorepo().workspacePackages()).isEqualTo(4);
        }
    }

    @Test
    void looksAtTheSelection() {
        Selection selection = islet.select("@acme/api", Options.NONE.with(Option.PLATFORM, "lambda"));

        assertThat(selection.options().platform()).contains(Platform.LAMBDA);
        assertThat(selection.target().name()).isEqualTo("@acme/api");
        assertThat(selection.packages()).map(Project::name).containsExactly("@acme/core", "@acme/api");
        assertThat(selection.workspace().projects()).containsAll(selection.packages());
    }

    @Test
    void getsAProblemForBadInput() throws Exception {
        assertThatExceptionOfType(IsletException.class)
                .isThrownBy(() -> islet.isolate("@acme/apo", Options.NONE))
                .satisfies(refusal -> {
                    assertThat(refusal.fault()).isEqualTo(Fault.INPUT);
                    assertThat(refusal.problem().code()).isEqualTo("unknown-target");
                    assertThat(refusal.problem().message()).contains("@acme/apo");
                    assertThat(refusal.problem().hint()).contains("@acme/api");
                });

        Files.writeString(repo.dir().resolve("package-lock.json"), "{\n<");
        assertThatExceptionOfType(IsletException.class)
                .isThrownBy(() -> islet.isolate("@acme/api", Options.NONE))
                .extracting(IsletException::problem)
                .extracting(Problem::file)
                .isEqualTo("package-lock.json");
    }

    @Test
    @Tag("full")
    void hearsOfABuildBeforeItStartsAndNotWhenItIsCached() {
        Options options =
                Options.NONE.with(Option.BUILD_COMMAND, "cd packages/built && cp -r src dist && echo said-$GREETING");
        Listener first = new Listener();
        Listener second = new Listener();

        for (Listener listener : List.of(first, second)) {
            try (Isolation built = islet.isolate(islet.select("@acme/built", options), listener)) {
                assertThat(built.plan().files()).map(ArtifactFile::path).contains("dist/index.js");
            }
        }

        assertThat(String.join("\n", first.heard)).containsSubsequence("slow work", "phase build", "said-hello");
        assertThat(second.heard).doesNotContain("slow work");
    }

    @Test
    @Tag("full")
    void cancelsABuild() {
        Listener impatient = new Listener() {
            @Override
            public void slowWorkAhead() {
                cancelled = true;
            }
        };

        assertThatExceptionOfType(IsletException.class)
                .isThrownBy(() -> islet.isolate(islet.select("@acme/built", Options.NONE), impatient))
                .satisfies(stop -> assertThat(stop.problem().code()).isEqualTo("cancelled"));
    }
}
