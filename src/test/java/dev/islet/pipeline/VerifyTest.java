package dev.islet.pipeline;

import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.Problem;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("full")
class VerifyTest extends BuildFixture {
    private static final String MAIN = "`main`: `src/index.js`";
    private static final String VERIFY = "`verify`: true";

    @Test
    void aWorkspacePackageThatItImportsShipsWithoutAnyStart() throws IOException {
        repo.pack("app", MAIN, "require('@acme/hoisted')")
                .pack("hoisted", NodeRepo.BUILT, "")
                .lock();

        assertThat(bench.unpack(repo.dir(), "@acme/app", "`verify`: false").resolve("packages/hoisted/dist/index.js"))
                .exists();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "commonjs | require('@acme/lib')  | require('@acme/absent/src') | false",
                "module   | import '@acme/lib'    | import '@acme/absent'       | true",
                "commonjs | throw Error('no secret')\\nrequire('@acme/lib') | const x = require('@acme/absent'); | false"
            })
    void namesTheModuleTheImporterAndTheManifest(String type, String app, String lib, boolean install) {
        String fields = MAIN + ", `type`: `" + type + "`";
        repo.pack("app", fields + ", " + needs("lib"), app.replace("\\n", "\n"))
                .pack("lib", fields, lib)
                .lock();
        Problem problem = bench.failure(repo.dir(), "@acme/app", VERIFY + ", `install`: " + install);

        assertThat(problem.code()).isEqualTo("module-not-found");
        assertThat(problem.message()).contains("\"@acme/absent", "lib/src/index.js");
        assertThat(problem.hint()).contains("Add @acme/absent to \"dependencies\" in packages/lib/package.json");
        assertThat(problem.file()).isEqualTo("packages/lib/package.json");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "require('node:http').createServer((_, out) => out.end()).listen(process.env.PORT) | true",
                "try { require('optional') } catch {}; throw Error('KEY is not set')     | false"
            })
    void aServerOrAMissingSecretIsNoFailureAndIsNotTriedTwice(String code, boolean checked) {
        repo.pack("app", MAIN, code).lock();

        for (boolean first : List.of(true, false)) {
            try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", VERIFY)) {
                assertThat(product.plan().start().checked()).isEqualTo(checked);
                assertThat(bench.slow).isEqualTo(first);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "`scripts`: {`start`: `tsx src/index.js`} | entry-not-loadable",
                "`main`: `absent.js`                      | entry-not-loadable",
                "`private`: true                          | nothing-to-verify"
            })
    void refusesWhatCannotStart(String fields, String code) {
        repo.pack("app", fields, "").lock();
        assertThat(bench.failure(repo.dir(), "@acme/app", VERIFY).code()).isEqualTo(code);
    }

    @Test
    void packagesInACycleWithTheTargetInstallFlat() throws IOException {
        repo.pack(
                        "app",
                        MAIN + ", " + needs("lib"),
                        "exports.name = 'app'; if (require.main === module) console.log(require('@acme/lib'))")
                .pack("lib", MAIN + ", " + needs("app"), "module.exports = require('@acme/app').name")
                .lock();
        assertThat(Programs.run(bench.unpack(repo.dir(), "@acme/app", "`install`: true"), Map.of(), "node ."))
                .isEqualTo("app");
    }
}
