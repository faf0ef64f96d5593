package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.pipeline.RealManagers;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** From a monorepo to a function's answer: firebase-tools lists and zips with no network, and the buildpack's commands install. */
@Tag("full")
class FirebaseDeployTest {
    private static final String FRAMEWORK = "@google-cloud/functions-framework";
    private static final Path TOOLS = Programs.TOOLS.resolveSibling("tests").resolve("firebase-deploy-15.37.0");
    /** The SDK's peer would triple each install. A small package has its place, so the function declares its own endpoint. */
    private static final String SDK = "`firebase-functions`: `6.4.0`, `firebase-admin`: `npm:commander@12.1.0`";

    private static final String FUNCTION = """
            const labels = { lib: require.resolve('@acme/lib'), deep: require('@acme/lib').deep };
            require('firebase-functions/params');
            const answer = (_, out) => out.send(require('@acme/lib').text);
            exports.%s = Object.assign(answer, { __endpoint: { platform: 'gcfv2', httpsTrigger: {}, labels } });
            """;

    @TempDir
    Path dir;

    @BeforeAll
    static void installTools() throws IOException {
        if (!Files.exists(TOOLS.resolve("installed"))) {
            Programs.run(
                    Files.createDirectories(TOOLS),
                    Map.of(),
                    "npm install --prefix . --ignore-scripts --no-audit --omit=optional firebase-tools@15.37.0 "
                            + FRAMEWORK + "@3.5.1 && touch installed");
        }
    }

    /** Only {@code api} has the Functions Framework, so {@code jobs} depends on the buildpack to add it. */
    @ParameterizedTest(name = "{0}, firebase.json in the {2}, {3}, {4}")
    @CsvSource({
        "NPM,          11.21.3,  package, predeploy, api,      NPM",
        "PNPM,         10.34.10, root,    wrapper,   api jobs, PNPM NPM",
        "PNPM,         10.34.10, root,    predeploy, api,      PNPM",
        "YARN_CLASSIC, 1.22.22,  package, wrapper,   jobs,     YARN_CLASSIC",
        "YARN_BERRY,   4.18.1,   package, wrapper,   api,      YARN_BERRY",
        "BUN,          1.5.0,    root,    predeploy, api,      BUN"
    })
    void deploys(Family family, String version, String place, String form, String names, String installers)
            throws IOException {
        List<String> codebases = List.of(names.split(" "));
        boolean wrapper = form.equals("wrapper");
        NodeRepo repo = monorepo(family, codebases, wrapper && family == Family.PNPM);
        String home = place.equals("root") ? "" : "packages/" + codebases.get(0) + "/";
        repo.json(home + "firebase.json", config(codebases, home.isEmpty(), wrapper));
        Map<String, String> environment = RealManagers.environment(dir, family, version);
        Programs.run(repo.dir(), environment, "CI=false " + family.command() + " install");

        deploy(repo.dir().resolve(home), environment, wrapper);

        for (int i = 0; i < codebases.size(); i++) {
            String name = codebases.get(i);
            JsonNode functions = Buildpack.json(dir.resolve(name + "-functions.json"));
            assertThat(functions.propertyNames()).containsExactly(name);
            assertThat(functions.path(name).path("labels").values())
                    .as("the libraries that Firebase loaded")
                    .hasSize(2)
                    .allMatch(path -> path.asString().contains(wrapper ? "/.islet-deploy-" : "/isolate/"));
            assertThat(Programs.run(dir, Map.of(), "unzip -o " + name + ".zip -d " + name))
                    .doesNotContain("node_modules");
            Buildpack buildpack = new Buildpack(dir.resolve(name));
            assertThat(buildpack.family()).hasToString(installers.split(" ", -1)[i]);
            assertThat(buildpack.install().callFunction(name, TOOLS.resolve("node_modules/.bin/functions-framework")))
                    .isEqualTo("hello");
        }
    }

    /** It pins no manager. With {@code unbuilt}, a library exists only as Islet builds it. */
    private NodeRepo monorepo(Family family, List<String> codebases, boolean unbuilt) {
        String link = family == Family.NPM || family == Family.YARN_CLASSIC ? "`*`" : "`workspace:*`";
        NodeRepo repo = new NodeRepo(dir.resolve("repo"))
                .pack(
                        "lib",
                        (unbuilt ? NodeRepo.BUILT : "`main`: `src/index.js`") + ", `dependencies`: {`@acme/deep`: "
                                + link + "}",
                        "module.exports = { text: require('@acme/deep'), deep: require.resolve('@acme/deep') }")
                .pack("deep", "`main`: `src/index.js`", "module.exports = 'hello'");
        for (String name : codebases) {
            repo.pack(
                    name,
                    "`main`: `src/index.js`, `engines`: {`node`: `24`}, `dependencies`: {`@acme/lib`: " + link
                            + ", " + SDK
                            + (name.equals("api") ? ", `" + FRAMEWORK + "`: `3.5.1`}" : "}"),
                    FUNCTION.formatted(name));
        }
        return switch (family) {
            case PNPM -> repo.file("pnpm-workspace.yaml", "packages: [packages/*]\n");
            case YARN_BERRY -> repo.file(".yarnrc.yml", "nodeLinker: pnp\n").file("yarn.lock", "");
            default -> repo;
        };
    }

    private static String config(List<String> codebases, boolean atRoot, boolean wrapper) {
        return codebases.stream()
                .map(name -> {
                    String source = atRoot ? "packages/" + name : ".";
                    return "{`codebase`: `" + name + "`, `source`: `" + source
                            + (wrapper
                                    ? "`, `ignore`: [`*.log`]}"
                                    : "/isolate`, `predeploy`: [`islet isolate " + source + " --platform firebase`]}");
                })
                .collect(Collectors.joining(", ", "{`functions`: [", "]}"));
    }

    private void deploy(Path project, Map<String, String> tools, boolean wrapper) throws IOException {
        command(
                "firebase",
                "env npm_config_offline=true " + Buildpack.OFFLINE + "node " + Buildpack.SCRIPTS.resolve("deploy.cjs"));
        command(
                "islet",
                System.getProperty("java.home") + "/bin/java -XX:TieredStopAtLevel=1 -cp '" + classPath() + "' "
                        + Main.class.getName());
        Map<String, String> environment = new HashMap<>(tools);
        environment.putAll(Map.of(
                "PATH",
                dir.resolve("bin") + ":" + tools.get("PATH"),
                "FIREBASE_TOOLS",
                TOOLS.toString(),
                "FUNCTIONS_DISCOVERY_TIMEOUT",
                "120",
                "UPLOADS",
                dir.toString()));
        String line = "firebase deploy --only functions --project demo";
        String output = wrapper
                ? islet(project, environment, line.split(" ")).err()
                : Programs.run(project, environment, line + " || true");
        Path error = dir.resolve("error");
        assertThat(Files.exists(error) ? Files.readString(error) : "")
                .as(output)
                .isEmpty();
        assertThat(output).contains("Isolated @acme/");
    }

    private static String classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
    }

    private void command(String name, String line) throws IOException {
        Path file = Files.createDirectories(dir.resolve("bin")).resolve(name);
        Files.writeString(file, "#!/bin/sh\nexec " + line + " \"$@\"\n");
        file.toFile().setExecutable(true);
    }
}
