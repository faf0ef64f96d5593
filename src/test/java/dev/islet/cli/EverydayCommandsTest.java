package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static dev.islet.testing.NodeRepo.BUILT;
import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.GitRepo;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.OpenApi;
import dev.islet.testing.Programs;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a team's deploy script does: plan, several targets, a release id, a secret, and a look at a failed build. */
class EverydayCommandsTest {
    @TempDir
    Path dir;

    private GitRepo git;
    private NodeRepo repo;

    @BeforeEach
    void twoAppsAndALibrary() {
        git = GitRepo.create(dir);
        repo = new NodeRepo(dir).pack("lib", BUILT, "");
        app("app-a", "true");
        app("app-b", "true");
        repo.lock();
    }

    private void app(String name, String build) {
        repo.pack(
                name,
                "`scripts`: {`build`: `cp -r src dist && " + build + "`, `start`: `node dist/index.js`}, "
                        + needs("lib"),
                "require('@acme/lib')");
    }

    private static List<JsonNode> lines(CommandRun run) {
        return run.out()
                .lines()
                .map(line -> Json.parse(line, Syntax.of("A line", CoreCode.INTERNAL_ERROR)))
                .toList();
    }

    @Test
    void aPlanRunsNothingAndIsTheServicesToo() {
        app("app-a", "exit 1");
        git.commit("Start");

        CommandRun plan = islet(dir, "plan", "@acme/app-a").succeeded();
        JsonNode local =
                lines(islet(dir, "plan", "@acme/app-a", "--json").succeeded()).get(0);
        Reply served = RunningIslet.shared()
                .post(
                        "/v1/plan",
                        Json.object()
                                .put("repoUrl", dir.toString())
                                .put("target", "@acme/app-a")
                                .toString());

        assertThat(plan.out())
                .containsSubsequence(
                        "Node:",
                        "Package manager: npm",
                        "@acme/lib: npm run build",
                        "The target needs this package",
                        "@acme/app-a: npm run build",
                        "Packages:",
                        "Start:",
                        "node dist/index.js");
        assertThat(dir.resolve("packages/app-a/isolate")).doesNotExist();
        assertThat(OpenApi.faults("Plan", served.text())).isEmpty();
        assertThat(((ObjectNode) served.json()).without("commit")).isEqualTo(local);
    }

    @Test
    void severalTargetsShareTheirInstallAndLibrariesAndOneFailureStopsNoOther() {
        app("app-a", "exit 1");

        CommandRun run = islet(dir, "isolate", "@acme/app-*", "--json", "--verify=false")
                .failedWith("@acme/app-a: build-failed", "--keep-failed");

        assertThat(run.err()).containsOnlyOnce("Building @acme/lib").containsOnlyOnce("$ npm ci");
        assertThat(lines(run))
                .extracting(line -> line.get("target").asString() + " "
                        + line.at("/error/code").asString(""))
                .containsExactly("@acme/app-a build-failed", "@acme/app-b ");
        assertThat(lines(run).get(1).propertyNames()).containsExactly("target", "path", "start", "warnings", "image");
        assertThat(Path.of(lines(run).get(1).get("path").asString()).resolve("dist/index.js"))
                .exists();
        islet(dir, "isolate", "@acme/none-*").failedWith("unknown-target");
    }

    @Test
    void theCommitReachesTheTargetsOwnBuildInACleanTree() {
        app("app-a", "echo $SHA > dist/release");
        git.commit("Start");
        String[] command = {"isolate", "@acme/app-a", "--target-env=SHA={commit}", "--verify=false"};
        islet(dir, command).succeeded();
        String commit = git.write("packages/app-b/src/index.js", "").commit("Change another app");

        CommandRun next = islet(dir, command).succeeded();

        assertThat(dir.resolve("packages/app-a/isolate/dist/release")).hasContent(commit);
        assertThat(next.err()).contains("Reusing the build of @acme/lib");
        repo.file("packages/lib/src/index.js", "// not committed");
        islet(dir, command).failedWith("{commit}");
    }

    @Test
    void aBuildThatAsksGitIsToldWhatToDoInstead() {
        app("app-a", "(git rev-parse HEAD || echo unknown) > dist/release");
        git.commit("Start");

        assertThat(islet(dir, "isolate", "@acme/app-a", "--verify=false")
                        .succeeded()
                        .err())
                .contains("asks-git", "targetEnv");
        assertThat(islet(dir, "isolate", "@acme/app-a", "--target-env=SHA={commit}", "--verify=false")
                        .succeeded()
                        .err())
                .doesNotContain("asks-git");
        assertThat(islet(dir, "isolate", "@acme/app-b", "--verify=false")
                        .succeeded()
                        .err())
                .doesNotContain("asks-git");
    }

    @Test
    void onlyTheFlagHandsOverAShellsVariable() {
        app("app-a", "echo key=$KEY");
        Map<String, String> shell = Map.of("KEY", "from-the-shell");

        assertThat(islet(dir, shell, "isolate", "@acme/app-a", "--secrets=KEY", "--verify=false")
                        .succeeded()
                        .err())
                .contains("key=***")
                .doesNotContain("from-the-shell");
        repo.json("packages/app-a/isolate.config.json", "{`secrets`: [`KEY`]}");
        islet(dir, shell, "isolate", "@acme/app-a").failedWith("secret-not-granted");
    }

    @Test
    void aFailedBuildsSandboxIsEnteredByHand() {
        app("app-a", "echo half > dist/done && exit 1");

        String err = islet(dir, "isolate", "@acme/app-a", "--keep-failed")
                .failedWith("To enter its sandbox: ")
                .err();
        String enter = err.replaceFirst("(?s).*To enter its sandbox: ([^\\n]+).*", "$1");

        assertThat(Programs.run(
                        dir, Map.of(), enter + " sh -c 'cat dist/done; node -p \"require(\\\"@acme/lib\\\"), 1\"'"))
                .isEqualTo("half\n1");
    }

    @Test
    void thePrintedStartLineWorksForAFolderThatBeginsWithADash() {
        repo.file("packages/app-a/src/index.js", "console.log('it runs')");
        Path app = dir.resolve("packages/app-a");

        String err = islet(app, "isolate", "--isolate-dir-name=-x", "--install", "--verify=false")
                .succeeded()
                .err();

        assertThat(Programs.run(app, Map.of(), err.replaceFirst("(?s).*Start it: ([^\\n]+).*", "$1")))
                .endsWith("it runs");
    }
}
