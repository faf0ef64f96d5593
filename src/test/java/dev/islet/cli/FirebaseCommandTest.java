package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static dev.islet.testing.NodeRepo.BUILT;
import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A stand-in {@code firebase} checks its config against the schema of the real firebase-tools, and notes what it saw. */
@Tag("full")
class FirebaseCommandTest {
    private static final String FIREBASE_TOOLS = "firebase-tools@15.37.0";
    private static final Path SCHEMA = Programs.TOOLS.resolveSibling("tests").resolve(FIREBASE_TOOLS);
    private static final String STAND_IN = """
            #!/usr/bin/env node
            const fs = require('node:fs');
            const args = process.argv.slice(2);
            const seen = { args };
            if (args[0] === 'use') console.log('active-project');
            if (args.includes('--config')) {
              const file = args[args.indexOf('--config') + 1];
              process.chdir(require('node:path').dirname(file));
              seen.config = JSON.parse(fs.readFileSync(file));
              const ajv = new (require(`${process.env.SCHEMA}/node_modules/ajv`))({ strict: false, validateFormats: false });
              if (!ajv.validate(require(`${process.env.SCHEMA}/package/schema/firebase-config.json`), seen.config)) throw Error(ajv.errorsText());
              seen.files = [seen.config.functions].flat().map(({ source }) => fs.readdirSync(source, { recursive: true }));
            }
            fs.writeFileSync(process.env.SEEN, JSON.stringify(seen));
            process.exit(args.includes('--fail') ? 7 : 0);
            """;

    @TempDir
    Path dir;

    private NodeRepo repo;

    @BeforeAll
    static void fetchSchema() throws IOException {
        if (!Files.exists(SCHEMA.resolve("package/schema/firebase-config.json"))) {
            Programs.run(
                    Files.createDirectories(SCHEMA),
                    Map.of(),
                    "npm install --prefix . ajv@8 && tar xzf $(npm pack --silent " + FIREBASE_TOOLS
                            + ") package/schema");
        }
    }

    @BeforeEach
    void aProject() {
        String function = BUILT + ", `engines`: {`node`: `24`}, " + needs("lib");
        repo = new NodeRepo(dir.resolve("repo"))
                .pack("api", function, "")
                .pack("jobs", function, "")
                .pack("lib", "`main`: `src/index.js`", "")
                .file("packages/api/.env.shop", "A=1")
                .file("packages/jobs/dist/index.js", "")
                .file("python/requirements.txt", "")
                .json(".firebaserc", "{`projects`: {`prod`: `shop`}}")
                .json("firebase.json", """
                        { // comments are allowed here
                          `hosting`: {`public`: `site`},
                          `functions`: [
                            {`source`: `packages/api`, `codebase`: `api`, `isolate`: true,
                             `predeploy`: `cd $RESOURCE_DIR && mkdir dist && touch dist/index.js dist/$GCLOUD_PROJECT`},
                            {`source`: `packages/jobs`, `codebase`: `jobs`},
                            {`source`: `python`, `codebase`: `ml`, `runtime`: `python312`}
                          ]
                        }""")
                .lock()
                .file("node_modules/.bin/firebase", STAND_IN);
        repo.dir().resolve("node_modules/.bin/firebase").toFile().setExecutable(true);
    }

    private CommandRun firebase(String words) {
        Map<String, String> environment = Map.of(
                "SCHEMA", SCHEMA.toString(), "SEEN", dir.resolve("seen.json").toString());
        return islet(repo.dir(), environment, ("firebase " + words).split(" "));
    }

    private JsonNode seen() throws IOException {
        return Json.parse(Files.readString(dir.resolve("seen.json")), Syntax.of("seen.json", CoreCode.INVALID_CONFIG));
    }

    private String leftovers() {
        return Programs.run(repo.dir(), Map.of(), "find . -name '*islet*'");
    }

    @Test
    void deploysEachNodeCodebaseIsolatedAfterItsHooks() throws IOException {
        String before = Files.readString(repo.dir().resolve("firebase.json"));
        firebase("deploy --project prod --force").succeeded();

        JsonNode seen = seen();
        assertThat(Json.strings(seen.path("args"))).startsWith("deploy", "--project", "prod", "--force");
        assertThat(Json.strings(seen.at("/files/0")))
                .contains("dist/shop", ".env.shop", "package-lock.json", "packages/lib/src/index.js");
        assertThat(Json.strings(seen.at("/files/1"))).contains("packages/lib/package.json");
        assertThat(seen.at("/config/functions/0").propertyNames()).doesNotContain("predeploy");
        assertThat(seen.at("/config/functions/0/configDir").asString()).isEqualTo("packages/api");
        assertThat(seen.at("/config/functions/2/source").asString()).isEqualTo("python");
        assertThat(seen.at("/config/hosting/public").asString()).isEqualTo("site");
        assertThat(repo.dir().resolve("firebase.json")).hasContent(before);
        assertThat(leftovers()).isEmpty();
    }

    @Test
    void isolatesOnlyWhatIsDeployedAndPassesTheExitCodeOn() throws IOException {
        assertThat(firebase("deploy --only functions:api:hello -c firebase.json --fail")
                        .exitCode())
                .isEqualTo(7);

        assertThat(Json.strings(seen().at("/files/0"))).contains("dist/active-project");
        assertThat(seen().at("/config/functions/1/source").asString()).isEqualTo("packages/jobs");
        assertThat(leftovers()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "deploy --only hosting, true",
        "deploy --only hosting:app, true",
        "deploy --except functions, true",
        "hosting:channel:deploy preview, true",
        "hosting:channel:deploy preview --only app, true",
        "hosting:channel:deploy preview --only blog, false",
        "deploy --only hosting:blog, false",
        "deploy --only firestore, false"
    })
    void aSiteThatPinsAFunctionTakesItAlongIsolated(String words, boolean isolated) throws IOException {
        repo.json("functions.json", "{`source`: `packages/jobs`}").json("firebase.json", """
                {`functions`: `functions.json`,
                 `hosting`: [
                   {`site`: `app`, `rewrites`: [{`source`: `**`, `function`: {`functionId`: `run`, `pinTag`: true}}]},
                   {`site`: `blog`, `rewrites`: [{`source`: `**`, `function`: {`functionId`: `run`}}]}
                 ]}""");
        firebase(words).succeeded();

        assertThat(Json.strings(seen().at("/files/0")).contains("package-lock.json"))
                .isEqualTo(isolated);
    }

    @Test
    void theEmulatorGetsTheRealConfig() throws IOException {
        firebase("emulators:start").succeeded();
        assertThat(Json.strings(seen().path("args"))).containsExactly("emulators:start");
    }

    @Test
    void aFailedHookOrABrokenRuleDeploysNothing() {
        repo.json("firebase.json", "{`functions`: {`source`: `packages/jobs`, `predeploy`: [`exit 4`]}}");
        firebase("deploy -P shop").failedWith("predeploy-failed", "code 4");
        repo.json("firebase.json", "{`functions`: {`source`: `packages/lib`, `runtime`: `nodejs23`}}");
        firebase("deploy").failedWith("platform-node-version");

        assertThat(dir.resolve("seen.json")).doesNotExist();
    }
}
