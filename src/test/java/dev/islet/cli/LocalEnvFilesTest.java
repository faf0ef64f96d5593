package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.NodeRepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A developer's git-ignored env files ship only when asked for. */
class LocalEnvFilesTest {
    private static final String MINE = "MINE=1";

    @TempDir
    Path dir;

    private NodeRepo repo;
    private Path app;

    @BeforeEach
    void aWorkspaceBelowTheRepositorysRoot() throws IOException {
        Files.createDirectory(dir.resolve(".git"));
        Files.writeString(dir.resolve(".gitignore"), ".env*\r\nprivate/\r\n");
        repo = new NodeRepo(dir.resolve("js"));
        app = dir.resolve("js/packages/app");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            `files`: [`src`], `scripts`: {`start`: `node --env-file=.env src`} | .env             | isolate
            `files`: [`src`, `.env.local`]                                     | .env.local       | isolate
            `files`: [`src`]                                                   | src/deep/.env    | isolate
            `files`: [`src`, `private`]                                        | private/prod.env | isolate
            `main`: `dist/index.js`                                            | dist/.env        | isolate
            `main`: `src/index.js`                                             | .env             | isolate
            `main`: `src/index.js`                                             | .env             | workspace
            """)
    void noRuleShipsOne(String fields, String file, String layout) throws IOException {
        repo.pack("app", fields, "").file("packages/app/" + file, MINE).lock();

        CommandRun run = islet(app, "isolate", "--layout", layout).succeeded();

        assertThat(shipped()).isEmpty();
        assertThat(run.err()).contains("env-file-left-out", "js/packages/app/" + file);
    }

    @Test
    void norDoesALinkUntilExtraFilesNamesIt() throws IOException {
        repo.pack("app", "", "").file(".env", MINE).lock();
        Files.createSymbolicLink(app.resolve("settings"), Path.of("../../.env"));

        islet(app, "isolate").succeeded();
        assertThat(shipped()).isEmpty();

        islet(app, "isolate", "--extra-files", "packages/app/settings").succeeded();
        assertThat(shipped()).containsExactly("settings");
    }

    @Test
    void templatesAndFilesThatWereAskedForShip() throws IOException {
        repo.pack("app", "`files`: [`src`, `.env*`, `public.env`]", "");
        Stream.of(".env", ".env.example", "public.env").forEach(name -> repo.file("packages/app/" + name, MINE));
        repo.lock();

        islet(app, "isolate", "--strict", "--extra-files", "packages/app/.env").succeeded();

        assertThat(shipped()).containsExactlyInAnyOrder(".env", ".env.example", "public.env");
    }

    @Test
    void firebaseAsksForItsOwn() throws IOException {
        repo.pack("app", "`main`: `src/index.js`, `engines`: {`node`: `22`}, `files`: [`src`, `.env*`]", "")
                .file("packages/app/.env", MINE)
                .file("packages/app/.env.local", MINE)
                .lock();

        CommandRun run = islet(app, "isolate", "--platform", "firebase");

        assertThat(run.succeeded().err()).doesNotContain("env-file-left-out");
        assertThat(shipped()).containsExactly(".env");
    }

    private List<String> shipped() throws IOException {
        Path out = app.resolve("isolate");
        try (Stream<Path> files = Files.walk(out)) {
            return files.filter(
                            file -> Files.isRegularFile(file) && file.toFile().length() == MINE.length())
                    .map(file -> out.relativize(file).toString())
                    .toList();
        }
    }
}
