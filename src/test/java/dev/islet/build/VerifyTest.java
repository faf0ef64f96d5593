package dev.islet.build;

import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.Problem;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyTest extends BuildFixture {
    private static final String MAIN = "`main`: `src/index.js`";
    private static final String VERIFY = "`verify`: true";

    @BeforeEach
    void addAHoistedPackage() {
        repo.pack("hoisted", MAIN, "");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "commonjs | require('@acme/lib')  | require('@acme/hoisted/src') | false",
                "module   | import '@acme/lib'    | import '@acme/hoisted'       | true",
                "commonjs | throw Error('no secret')\\nrequire('@acme/lib') | const x = require('@acme/hoisted'); | false"
            })
    void namesTheModuleTheImporterAndTheManifest(String type, String app, String lib, boolean install) {
        String fields = MAIN + ", `type`: `" + type + "`";
        repo.pack("app", fields + ", " + needs("lib"), app.replace("\\n", "\n"))
                .pack("lib", fields, lib)
                .lock();
        Problem problem = bench.failure(repo.dir(), "@acme/app", VERIFY + ", `install`: " + install);

        assertThat(problem.code()).isEqualTo("module-not-found");
        assertThat(problem.message()).contains("\"@acme/hoisted", "lib/src/index.js");
        assertThat(problem.hint()).contains("Add @acme/hoisted to \"dependencies\" in packages/lib/package.json");
        assertThat(problem.file()).isEqualTo("packages/lib/package.json");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "require('node:http').createServer().listen(process.env.PORT)",
                "try { require('optional') } catch {}\nJSON.parse(process.env.SERVICE_ACCOUNT)"
            })
    void aServerOrAMissingSecretIsNoFailureAndIsNotTriedTwice(String code) {
        repo.pack("app", MAIN, code).lock();
        bench.produce(repo.dir(), "@acme/app", VERIFY).close();
        assertThat(bench.log).contains("Verified.");

        bench.produce(repo.dir(), "@acme/app", VERIFY).close();
        assertThat(bench.slow).isFalse();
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
