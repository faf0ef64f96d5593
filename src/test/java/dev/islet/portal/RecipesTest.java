package dev.islet.portal;

import static dev.islet.portal.Company.ISLET;
import static dev.islet.portal.Company.PROVIDER;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Yaml;
import dev.islet.problem.CoreCode;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.DebianBase;
import dev.islet.testing.Eventually;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Runs the blocks of docs/recipes.md. A stand-in for each platform's command starts what the platform would get. */
class RecipesTest {
    private static final String STAND_INS = """
            firebase() { node isolated; }
            gcloud() { (cd "${5}" && npm ci --silent && node .); }
            aws() { unzip -q "${8#fileb://}" -d function && node function; }
            docker() { mkdir context && tar -xz -C context && test -f "context/${5}"; }
            """;
    private static final AtomicInteger NAMES = new AtomicInteger();

    private final String name = "acme/recipe" + NAMES.incrementAndGet();
    private final SmallMonorepo repo = Company.repository(name);
    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path dir;

    @BeforeEach
    void export() {
        repo.git().write("Dockerfile", block("Docker", "dockerfile"));
        repo.commit("packages/core/index.js", "module.exports = 'hello from core';");
        environment.put("ISLET_URL", ISLET.url());
        environment.put("npm_config_audit", "false");
    }

    private static String block(String heading, String language) {
        try {
            Matcher block = Pattern.compile("(?s)\n## " + heading + ".*?```" + language + "\n(.*?)```")
                    .matcher(Files.readString(Path.of("docs/recipes.md")));
            assertThat(block.find()).as(heading).isTrue();
            return block.group(1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonNode yaml(String heading) {
        return Yaml.parse(block(heading, "yaml"), Syntax.of(heading, CoreCode.INTERNAL_ERROR));
    }

    /** What a script printed, and last its exit status. */
    private String run(String script) {
        environment.put("SCRIPT", STAND_INS + script);
        return Programs.run(dir, environment, "sh -ec \"$SCRIPT\"; echo \"exit $?\"");
    }

    private String runRecipe(String heading) {
        environment.putIfAbsent("REF", "main");
        environment.putAll(Map.of("REPO", repo.url(), "ISLET_TOKEN", Company.SUBMITTER.secret()));
        return run(block(heading, "sh"));
    }

    private void assertTheArchiveRuns() {
        assertThat(run("tar -xzf api.tgz && npm ci --silent && node .")).isEqualTo("hello from core\nexit 0");
    }

    private void onGitHub() {
        environment.putAll(Map.of(
                "ACTIONS_ID_TOKEN_REQUEST_URL",
                PROVIDER.url() + "/ci-token?api-version=2.0",
                "ACTIONS_ID_TOKEN_REQUEST_TOKEN",
                "runner",
                "GITHUB_SERVER_URL",
                Company.GIT.origin(),
                "GITHUB_REPOSITORY",
                name,
                "GITHUB_SHA",
                repo.head()));
    }

    @Test
    void gitHubActions() {
        onGitHub();

        assertThat(run(yaml("GitHub Actions").at("/jobs/isolate/steps/0/run").asString()))
                .isEqualTo("exit 0");
        assertTheArchiveRuns();
    }

    @Test
    void gitLabCi() throws JOSEException {
        environment.putAll(Map.of(
                "ISLET_TOKEN",
                PROVIDER.ciToken(ISLET.url()),
                "CI_PROJECT_URL",
                repo.url(),
                "CI_COMMIT_SHA",
                repo.head()));

        assertThat(run(yaml("GitLab CI").at("/isolate/script/0").asString())).isEqualTo("exit 0");
        assertTheArchiveRuns();
    }

    @Test
    void theMatrixHasWhatChanged() {
        onGitHub();
        environment.putAll(Map.of("GITHUB_OUTPUT", "outputs", "BEFORE", repo.head()));
        String ask = yaml("Deploying only").at("/jobs/affected/steps/0/run").asString();

        for (String changed : List.of("packages/other/index.js", "packages/core/index.js")) {
            environment.put("GITHUB_SHA", repo.commit(changed, "changed"));
            assertThat(run(ask)).endsWith("exit 0");
        }

        assertThat(run("cat outputs"))
                .isEqualTo("targets=[]\ntargets=[{\"name\":\"@acme/api\",\"folder\":\"apps/api\"}]\nexit 0");
    }

    @Test
    @Tag("full")
    void aPushEndsAsAnImageThatCanBePulled() throws IOException {
        try (ImageRegistry registry = new ImageRegistry();
                CallbackReceiver receiver = new CallbackReceiver();
                RunningIslet islet = RunningIslet.start(
                        "--islet.images.node-base=" + registry.push(DebianBase.layout(), "public/node:1"),
                        "--islet.credentials[0].url=http://" + registry.address() + "/**",
                        "--islet.credentials[0].username=" + ImageRegistry.USER,
                        "--islet.credentials[0].token=" + ImageRegistry.PASSWORD)) {
            SmallMonorepo shop = SmallMonorepo.at(dir.resolve("shop"));
            String commit = shop.commit(
                    "apps/api/index.js",
                    "require('node:http').createServer((_, out) => out.end()).listen(process.env.PORT)");
            environment.putAll(Map.of(
                    "ISLET_URL",
                    islet.url(),
                    "REPO",
                    shop.url(),
                    "ISLET_TOKEN",
                    "any",
                    "IMAGES",
                    registry.address() + "/shop",
                    "CALLBACK_URL",
                    receiver.url()));
            JsonNode hook = Json.parse(
                    run(block("A push that", "sh")).replace("exit 0", ""),
                    Syntax.of("The hook", CoreCode.INTERNAL_ERROR));
            String event = Json.object()
                    .put("object_kind", "push")
                    .put("ref", "refs/heads/main")
                    .put("after", commit)
                    .put("checkout_sha", commit)
                    .toString();
            islet.post(
                    URI.create(hook.get("pushUrl").asString()).getPath(),
                    event,
                    "X-Gitlab-Event",
                    "Push Hook",
                    "X-Gitlab-Token",
                    hook.get("secret").asString());
            Eventually.eventually()
                    .until(() -> !islet.get("/v1/jobs").json().get("jobs").isEmpty());
            Files.writeString(
                    dir.resolve("callback.json"),
                    receiver.awaitAccepted(islet.get("/v1/jobs")
                                    .json()
                                    .at("/jobs/0/id")
                                    .asString())
                            .body());

            String[] call = run("gcloud() { echo \"$@\"; }\n" + block("Deploying an image", "sh"))
                    .split("\\s");

            assertThat(call).startsWith("run", "deploy", "api", "--image");
            assertThat(registry.digestOf(call[4])).isEqualTo(registry.digestOf(registry.address() + "/shop/api:main"));
        }
    }

    @ParameterizedTest
    @Tag("full")
    @ValueSource(strings = {"Firebase", "Cloud Run", "Lambda"})
    void thePlatformGetsAProgramThatRuns(String heading) {
        assertThat(runRecipe(heading)).endsWith("hello from core\nexit 0");
    }

    @Test
    void theDockerfilesStepsWorkAndItsInstallLayerOutlivesACodeChange() {
        assertThat(runRecipe("Docker")).isEqualTo("exit 0");
        String steps = block("Docker", "dockerfile")
                .replaceAll("(?m)^(FROM|WORKDIR|USER) .*", "")
                .replaceAll("(?m)^COPY (\\S+) ", "cp -R ../context/$1. ")
                .replaceAll("(?m)^(RUN|CMD) |[\\[\\],]", "");
        assertThat(run("mkdir image; cd image\n" + steps)).endsWith("hello from core\nexit 0");

        run("mv context before");
        repo.changeCore();
        runRecipe("Docker");

        assertThat(run("diff -rq before context"))
                .contains("full/packages/core/index.js")
                .doesNotContain("json/");
    }

    @Test
    void anUnchangedDeployIsSkipped() {
        run("echo 'echo \"Deployed $(sha256sum <\"$1\" | cut -c1-64) as $2\"' > deploy.sh; chmod +x deploy.sh");
        String first = runRecipe("Skipping");
        assertThat(first).matches("Deployed (\\w{64}) as sha256:\\1\nexit 0");
        assertThat(runRecipe("Skipping"))
                .as("the first deploy was never recorded")
                .isEqualTo(first);
        environment.put("DEPLOYED", first.split("\\s")[3]);

        repo.commit("packages/other/index.js", "unrelated");
        assertThat(runRecipe("Skipping")).isEqualTo("Nothing to deploy.\nexit 0");

        repo.changeCore();
        assertThat(runRecipe("Skipping")).startsWith("Deployed").isNotEqualTo(first);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Skipping", "Deploying from a callback"})
    void aRollbackIsDeployedAndARepeatIsNot(String heading) {
        run("echo 'printf %s \"$2\" > running; echo Deployed' > deploy.sh; chmod +x deploy.sh; touch running");
        String v1 = repo.head();
        repo.changeCore();

        assertThat(Stream.of(v1, repo.head(), v1, v1).map(ref -> release(heading, ref)))
                .containsExactly("Deployed", "Deployed", "Deployed", "Nothing to deploy.");
    }

    private String release(String heading, String ref) {
        environment.putAll(Map.of("REF", ref, "REPO", repo.url(), "ISLET_TOKEN", Company.SUBMITTER.secret()));
        environment.put("DEPLOYED", Programs.run(dir, Map.of(), "cat running"));
        run("""
                jq -n '{repoUrl: env.REPO, ref: env.REF, target: "apps/api"}' |
                  curl -fsS "$ISLET_URL/v1/jobs" -H "Authorization: Bearer $ISLET_TOKEN" -H 'Prefer: wait=60' --json @- |
                  jq '{data: .}' > callback.json""");
        return runRecipe(heading).replace("\nexit 0", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Docker", "Firebase", "Cloud Run", "Lambda", "Skipping"})
    void aFailedJobStopsTheRecipeWithItsError(String heading) {
        environment.put("REF", "it's\"$(gone)");

        assertThat(runRecipe(heading)).contains("unknown-ref", "$(gone)").endsWith("}\nexit 1");
    }
}
