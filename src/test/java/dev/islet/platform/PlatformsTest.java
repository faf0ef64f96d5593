package dev.islet.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.document.ContentCache;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.MemoryTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformsTest {
    private static final String FUNCTION = "`main`: `src/index.js`, `files`: [`src`], `engines`: {`node`: `24`}";

    private final MemoryTree tree = new MemoryTree().put("src/index.js", "");

    /** The codes of the warnings, or of the error marked with {@code !}. */
    private List<String> findings(String platform, String fields) {
        try {
            return plan(platform, fields).warnings().stream()
                    .filter(warning -> warning.code().startsWith("platform-")
                            && !warning.message().contains("firebase-functions"))
                    .map(Problem::code)
                    .toList();
        } catch (IsletException e) {
            return List.of("!" + e.problem().code());
        }
    }

    private ArtifactPlan plan(String platform, String fields) {
        tree.put("package.json", ("{`name`: `app`, " + fields + "}").replace('`', '"'));
        Options options = Options.NONE.with(Option.PLATFORM, platform).with(Option.EXCLUDE_LOCKFILE, "true");
        Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);
        Selection selection = isolator.select(tree, "app", Platforms.withDefaults(options));
        return Platforms.adapt(
                isolator.plan(selection, BuiltTree.nothing(tree), releases -> Map.of()), selection, List.of());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "firebase  | `main`: `src/index.js`, `engines`: {`node`: `24`}   |",
                "firebase  | `main`: `src/index`, `engines`: {`node`: `24`}      | !platform-entry-point",
                "firebase  | `engines`: {`node`: `24`}                           | !platform-entry-point",
                "firebase  | `main`: `src/index.js`, `engines`: {`node`: `>=22`} | !platform-node-version",
                "firebase  | `main`: `src/index.js`, `engines`: {`node`: `18`}   | platform-node-version",
                "firebase  | `main`: `src/index.js`, `engines`: {`node`: `26`}   | platform-node-version",
                "cloud-run | `scripts`: {`start`: `bun src/index.js`}            | !platform-entry-point",
                "cloud-run | `scripts`: {`start`: `bun src/index.js`}, `dependencies`: {`bun`: `1`} |",
                "firebase  | `main`: `src/index.js`                              | platform-node-version",
                "cloud-run | `scripts`: {`start`: `NODE_ENV=x node -r dotenv/config ./src/index.js`} |",
                "cloud-run | `main`: `src`, `engines`: {`node`: `^22.12.0`}      |",
                "cloud-run | `scripts`: {`start`: `node dist/index.js`}          | !platform-entry-point",
                "cloud-run | `scripts`: {`start`: `tsx src/index.js`}, `devDependencies`: {`tsx`: `4`} | !platform-entry-point",
                "cloud-run | `private`: true                                     | !platform-entry-point",
                "lambda    | `main`: `src/index.js`, `engines`: {`node`: `>=18`} |",
                "lambda    | `main`: `src/index.js`, `engines`: {`node`: `16.x`} | platform-node-version",
                "lambda    | `main`: `dist/index.js`                             | !platform-entry-point",
                "lambda    | `private`: true                                     | platform-entry-point"
            })
    void checksEntryPointAndNodeVersion(String platform, String fields, String expected) {
        assertThat(findings(platform, fields))
                .isEqualTo(Stream.ofNullable(expected).toList());
    }

    @Test
    void theRuntimeInFirebaseJsonWinsOverEngines() {
        tree.put("firebase.json", "{\"functions\": [{\"source\": \".\", \"runtime\": \"nodejs24\"}]}");
        assertThat(findings("firebase", FUNCTION.replace("24", ">=18"))).isEmpty();
    }

    @Test
    void firebaseGetsTheProjectsEnvFilesButNotTheEmulators() {
        Stream.of(".env", ".env.shop-prod", ".env.local", ".secret.local").forEach(name -> tree.put(name, "A=1"));
        assertThat(plan("firebase", FUNCTION).files())
                .extracting(ArtifactFile::path)
                .contains(".env", ".env.shop-prod")
                .doesNotContain(".env.local", ".secret.local");
    }

    @Test
    void warnsOfABuildScriptThatGoogleWouldRun() {
        tree.put("isolate.config.json", "{\"pickFromScripts\": [\"build\"]}");
        assertThat(findings("cloud-run", FUNCTION + ", `scripts`: {`build`: `tsc`}"))
                .containsExactly("platform-rebuilds");
    }

    @Test
    void refusesTwoLockfiles() {
        ArtifactPlan plan = plan("cloud-run", FUNCTION);
        List<ArtifactFile> files = new ArrayList<>(plan.files());
        Stream.of("yarn.lock", "package-lock.json").forEach(name -> files.add(ArtifactFile.text(name, "")));
        Selection selection = new Isolator(Limits.DEFAULT, ContentCache.NONE)
                .select(
                        tree,
                        "app",
                        Options.NONE.with(Option.PLATFORM, "cloud-run").with(Option.EXCLUDE_LOCKFILE, "true"));

        assertThatThrownBy(() -> Platforms.adapt(
                        new ArtifactPlan(files, plan.format(), plan.contents(), List.of()), selection, List.of()))
                .hasMessageContainingAll("platform-lockfiles", "package-lock.json and yarn.lock");
    }

    @Test
    void lambdaMeansAnInstalledZip() {
        Options lambda = Options.NONE.with(Option.PLATFORM, "lambda");
        assertThat(Platforms.withDefaults(lambda).format()).isEqualTo(Format.ZIP);
        assertThat(Platforms.withDefaults(lambda).flag(Option.INSTALL)).isTrue();
        assertThatThrownBy(() -> Platforms.withDefaults(lambda.with(Option.FORMAT, "tgz")))
                .hasMessageContaining("only zip");
    }

    @ParameterizedTest
    @CsvSource({"lambda, 50, 250", "firebase, 100, 500"})
    void sizesPassAtTheLimitAndFailJustPastIt(String platform, long packed, int unpacked) {
        Options options = Options.NONE.with(Option.PLATFORM, platform);
        List<ArtifactFile> files =
                new ArrayList<>(Collections.nCopies(unpacked, ArtifactFile.text("a", "x".repeat(1 << 20))));
        Platforms.checkPackedSize(options.platform(), packed << 20);
        Platforms.checkUnpackedSize(options.platform(), files);
        files.add(ArtifactFile.text("b", "x"));

        assertThatThrownBy(() -> Platforms.checkPackedSize(options.platform(), (packed << 20) + 1))
                .hasMessageContaining("takes " + packed + " MB");
        assertThatThrownBy(() -> Platforms.checkUnpackedSize(options.platform(), files))
                .hasMessageContaining("takes " + unpacked + " MB");
    }
}
