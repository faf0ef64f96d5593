package dev.islet.action.checkout;

import static dev.islet.archive.ArtifactFile.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.Actions;
import dev.islet.action.InputTree;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.source.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The test's own thread stands in for each process. */
class CheckoutTest {
    private static final Instant MONDAY = Instant.parse("2026-01-05T00:00:00Z");

    @TempDir
    Path dir;

    private Instant time = MONDAY;

    private interface Script {
        void in(Path folder) throws IOException;
    }

    private Checkout checkout() {
        return new Checkout(dir.resolve("entry"), time, false);
    }

    private ActionResult run(Action.Kind kind, String name, InputTree inputs, Script script) throws IOException {
        Checkout checkout = checkout();
        return checkout.run(Actions.of(kind, name, Map.of(), inputs), inputs, () -> {
            script.in(checkout.folder());
            return new ProcessOutcome(0, false, List.of());
        });
    }

    private ActionResult task(InputTree inputs, Script script) throws IOException {
        return run(Action.Kind.TASK, "build", inputs, script);
    }

    private static InputTree inputs(ArtifactFile... files) {
        return InputTree.of(List.of(files));
    }

    private static void put(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private static List<String> pathsIn(Path folder) throws IOException {
        return FolderSnapshot.of(folder, Set.of()).byPath().keySet().stream()
                .filter(path -> !path.startsWith(".git"))
                .toList();
    }

    @Test
    void anActionFindsItsInputsAndTheInstallAndNothingOfEarlierOnes() throws IOException {
        run(Action.Kind.INSTALL, "install", inputs(), folder -> put(folder.resolve("node_modules/a/index.js"), ""));
        task(inputs(text("src/kept", "1"), text("src/old", ""), text("was-a-file", "")), folder -> {
            put(folder.resolve("dist/out"), "");
            put(folder.resolve("node_modules/a/added.js"), "");
            put(folder.resolve("src/kept"), "2");
        });

        task(inputs(text("src/kept", "1"), text("was-a-file/now", "")), folder -> {
            assertThat(pathsIn(folder))
                    .containsExactly(
                            "node_modules",
                            "node_modules/a",
                            "node_modules/a/index.js",
                            "src",
                            "src/kept",
                            "was-a-file",
                            "was-a-file/now");
            assertThat(folder.resolve("src/kept")).hasContent("1");
        });
    }

    @Test
    void sourcesShareOneTimeThatIsNewForEachJobAndOutputsAreNewer() throws IOException {
        task(inputs(text("same", ""), text("changed", "1")), folder -> {});
        time = MONDAY.plusSeconds(60);

        task(inputs(text("same", ""), text("changed", "2")).with(List.of(text("output", "")), true), folder -> {
            assertThat(Files.getLastModifiedTime(folder.resolve("same")).toInstant())
                    .isEqualTo(time);
            assertThat(Files.getLastModifiedTime(folder.resolve("changed")).toInstant())
                    .isEqualTo(time);
            assertThat(Files.getLastModifiedTime(folder.resolve("output")).toInstant())
                    .isAfter(time);
        });
    }

    @Test
    void foldersThatAreMadeOrRemovedAreOutputsToo() throws IOException {
        ActionResult result = task(inputs(text("old/a", ""), text("old/b", ""), text("file", "")), folder -> {
            UntrustedFolders.remove(folder.resolve("old"));
            Files.delete(folder.resolve("file"));
            put(folder.resolve("file/below"), "");
            Files.createDirectories(folder.resolve("new/empty"));
            put(folder.resolve(".turbo/log"), "");
        });

        assertThat(result.files())
                .extracting(file -> file.kind() + " " + file.path())
                .containsExactly("FILE file/below", "DIRECTORY new/empty");
        assertThat(result.removed()).containsExactly("file", "old");
    }

    @Test
    void aChangedInstallIsDamagedUnlessTheInputsHaveThatChange() throws IOException {
        run(
                Action.Kind.INSTALL,
                "install",
                inputs(),
                folder -> put(folder.resolve("node_modules/client.js"), "placeholder"));
        assertThat(checkout().damageFor(inputs())).isEmpty();

        ActionResult generated = task(inputs(), folder -> put(folder.resolve("node_modules/client.js"), "real"));

        assertThat(checkout().damageFor(inputs())).contains("node_modules/client.js");
        assertThat(checkout().damageFor(inputs().with(generated.files(), true))).isEmpty();
    }

    @Test
    void aCompilersCacheIsSeenByItsOwnTaskAlone() throws IOException {
        ActionResult first = task(inputs(), folder -> put(folder.resolve(".next/cache/swc/entry"), "kept"));
        run(
                Action.Kind.TASK,
                "other",
                inputs(),
                folder -> assertThat(pathsIn(folder)).isEmpty());
        ActionResult second = task(
                inputs(),
                folder -> assertThat(folder.resolve(".next/cache/swc/entry")).hasContent("kept"));

        assertThat(second.files()).extracting(ArtifactFile::path).containsExactly(".next");
        assertThat(first.files()).extracting(ArtifactFile::path).containsExactly(".next");
    }

    @ParameterizedTest
    @CsvSource({
        "look through, true",
        "list, true",
        "remove, true",
        "replace, true",
        "ask for another name, false",
        "add a file, false"
    })
    void aStubTellsThatItWasUsed(String how, boolean touched) throws IOException {
        assumeTrue(AccessTimes.areRecordedIn(Files.createDirectory(dir.resolve("probe"))));
        InputTree inputs = new InputTree(
                List.of(new ArtifactFile("other/src", Entry.Kind.SYMLINK, Content.of("/nowhere/at/all"))),
                Set.of(),
                Set.of(),
                Set.of(),
                Map.of("other", "other", "other/src", "other"),
                Set.of("other"),
                Set.of());
        task(inputs, folder -> assertThat(folder.resolve("other/src/a")).doesNotExist());

        ActionResult result = task(inputs, folder -> {
            switch (how) {
                case "look through" -> assertThat(folder.resolve("other/src/a")).doesNotExist();
                case "list" ->
                    assertThat(folder.resolve("other").toFile().list()).containsExactly("src");
                case "remove" -> Files.delete(folder.resolve("other/src"));
                case "replace" ->
                    Files.move(
                            Files.createFile(folder.resolve("new")),
                            folder.resolve("other/src"),
                            StandardCopyOption.REPLACE_EXISTING);
                case "add a file" -> Files.createFile(folder.resolve("other/new"));
                default -> assertThat(folder.resolve("other/theme.txt")).doesNotExist();
            }
        });

        assertThat(result.touched()).isEqualTo(touched ? Set.of("other") : Set.of());
    }
}
