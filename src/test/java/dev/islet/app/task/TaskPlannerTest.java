package dev.islet.app.task;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.isolate.Monorepo;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskPlannerTest {
    private static final String BUILT = "{'main': 'dist/index.js', 'scripts': {'build': 'tsc', 'gen': 'codegen'}}";

    private final Monorepo repo = monorepo(Family.PNPM)
            .app("api", "core")
            .library("core")
            .app("web")
            .with("apps/api", BUILT)
            .with("packages/core", BUILT)
            .with("apps/web", BUILT);

    private Monorepo json(String path, String json) {
        return repo.file(path, json.replace('\'', '"'));
    }

    private PlannedTasks outline(String target) {
        Selection selection = new Isolator(Limits.DEFAULT, ContentCache.NONE).select(repo.tree(), target, Options.NONE);
        return new TaskPlanner(new RequestedBuild(
                        selection.workspace(),
                        selection.target(),
                        selection.subproject(),
                        selection.packages(),
                        false,
                        ""))
                .outline(Optional.empty(), Optional.empty());
    }

    private List<String> tasks(String target) {
        return outline(target).tasks().stream()
                .map(task -> task.label() + ": " + task.command().replace("pnpm run ", "")
                        + (task.need() == BuildTask.Need.REQUIRED ? "" : "?"))
                .toList();
    }

    @Test
    void followsTurbosGraphAtTheRootAndInPackages() {
        repo.with("", "{'scripts': {'schema': 'make'}}");
        json(
                "turbo.json",
                "{'tasks': {'build': {'dependsOn': ['^build', '^gen']}, 'gen': {'dependsOn': ['//#schema']}}}");
        json(
                "apps/api/turbo.json",
                "{'extends': ['//'], 'tasks': {'build': {'dependsOn': ['$TURBO_EXTENDS$', 'web#build']}}}");

        assertThat(tasks("api"))
                .containsExactly("core: build", "monorepo: schema?", "core: gen?", "web: build?", "api: build");
        assertThat(outline("api").alsoNeeded().get("apps/api")).contains("apps/web");
    }

    @ParameterizedTest
    @CsvSource({
        "7.0.0, prisma.config.mjs, generate",
        "7.0.0, .config/prisma.ts, generate",
        "8.0.0, prisma.config.cts, contract emit"
    })
    void eachOfPrismasConfigFilesAsksForItsGenerator(String version, String config, String command) {
        repo.rootNeeds("dev:prisma@" + version).file("packages/core/" + config, "env('URL')");

        assertThat(tasks("api")).anyMatch(task -> task.matches("core: URL=.* prisma " + command + "\\?"));
    }

    @Test
    void hooksAndGeneratorsComeFirstUnlessTheyOnlySetUpAMachine() {
        repo.rootNeeds("dev:prisma@7.0.0")
                .with("", "{'scripts': {'prepare': 'husky', 'postinstall': 'node make.js'}}")
                .with(
                        "packages/core",
                        "{'main': 'index.js', 'scripts': {'prepare': 'node gen.js', 'postinstall': 'playwright install'}}")
                .file("packages/core/prisma/schema.prisma", "");

        assertThat(tasks("api"))
                .containsExactly("core: prepare?", "monorepo: postinstall?", "core: prisma generate?", "api: build");
    }

    @Test
    void aPackageThatOnlyAnIncludeReachesIsNotBuilt() {
        json("apps/api/tsconfig.json", "{'include': ['src', '../web/src']}");
        assertThat(tasks("api")).containsExactly("core: build", "api: build");

        json("apps/api/tsconfig.json", "{'references': [{'path': '../web'}]}");
        json("apps/web/tsconfig.json", "{}");
        assertThat(tasks("api")).contains("web: build");
    }

    @Test
    void nxBuildsWhatHasMoreThanAScript() {
        repo.rootNeeds("dev:nx@1.0.0");
        json("nx.json", "{'targetDefaults': {'build': {'dependsOn': ['^build']}}}");
        assertThat(tasks("api")).containsExactly("core: build", "api: build");

        json("apps/api/project.json", "{'name': 'backend', 'targets': {'build': {'executor': '@nx/js:tsc'}}}");
        assertThat(tasks("api"))
                .singleElement()
                .asString()
                .startsWith("api: nx run-many --target=build")
                .endsWith("--projects=core,backend");
    }

    @Test
    void firebasesPredeployRunsUnlessItRepeatsTheBuildOrMakesNothing() {
        json(
                "firebase.json",
                "{'functions': {'source': 'apps/api', 'predeploy': ['npm run lint', 'pnpm -C apps/api build', 'islet isolate', 'cp a b']}}");

        assertThat(tasks("api")).hasSize(3).last().asString().endsWith("RESOURCE_DIR=\"$PWD\"/apps/api; cp a b?");
    }

    @Test
    void findsAToolThatOnlyAnotherPackageDeclares() {
        repo.app("web", "dev:typescript@5.0.0", "dev:jest@1.0.0");

        assertThat(outline("api").hoisted()).containsExactly("typescript");
    }

    @Test
    void theOneScriptThatSaysItBuildsStandsInWhereTheRootWouldPassThePackageOver() {
        repo.with("", "{'scripts': {'build': 'turbo run build'}}")
                .with("apps/api", "{'scripts': {'pre-build': 'tsup', 'build:watch': 'tsup -w'}}");

        assertThat(tasks("api")).containsExactly("core: build", "api: pre-build");

        repo.with("packages/core", "{'scripts': {}}");
        assertThat(tasks("api")).containsExactly("api: pre-build");
    }

    @Test
    void installsOnlyTheRootsToolsThatTheBuildNames() {
        repo.rootNeeds(Stream.of(
                                "typescript",
                                "@types/node",
                                "imported",
                                "configured",
                                "tsup",
                                "cypress",
                                "turbo",
                                "eslint")
                        .map(name -> "dev:" + name + "@1.0.0")
                        .toArray(String[]::new))
                .with("packages/core", "{'scripts': {'build': 'tsup', 'e2e': 'cypress run'}}")
                .file("apps/api/src/a.ts", "import 'imported/deep'")
                .file("postcss.config.js", "module.exports = { plugins: { configured: {} } }")
                .file("cypress.config.js", "require('cypress')");

        assertThat(outline("api").rootTools())
                .containsExactlyInAnyOrder("typescript", "@types/node", "imported", "configured", "tsup");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '%', textBlock = """
        npm --prefix $RESOURCE_DIR run build && cp -r a test      % build, true && cp -r a test
        rm -rf lib && pnpm lint && pnpm -F api build; cp a build  % rm -rf lib && true && true; true, build, true && true && true; cp a build
        cd apps/api && npm ci && npm test && npm run build        % build
        npx turbo run build --filter=api && echo 1 > v            % build, true && echo 1 > v
        pnpm -F core build && pnpm -F web build                   % build, true && pnpm -F web build
        """)
    void aWholePredeployLineCountsInItsOrder(String line, String commands) {
        json("firebase.json", "{'functions': {'source': 'apps/api', 'predeploy': '" + line + "'}}");

        assertThat(tasks("api").stream().skip(1).map(task -> task.replaceAll("^api: (export [^;]*; )?|\\?$", "")))
                .containsExactly(commands.split(", "));
    }

    @Test
    void aTurboTaskIsInheritedFromAnotherPackageOrDropped() {
        json("turbo.json", "{'tasks': {'build': {}, 'gen': {}}}");
        json("apps/web/turbo.json", "{'extends': ['//'], 'tasks': {'build': {'dependsOn': ['gen']}}}");
        json("apps/api/turbo.json", "{'extends': ['//', 'web']}");

        assertThat(tasks("api")).containsExactly("core: build", "api: gen?", "api: build");
        json("apps/api/turbo.json", "{'extends': ['//', 'web'], 'tasks': {'gen': {'extends': false}}}");
        assertThat(tasks("api")).containsExactly("core: build", "api: build");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '%', quoteCharacter = '~', textBlock = """
        {'build': [{'dependsOn': ['^build']}, {'filter': {'projects': ['apps/*']}, 'dependsOn': ['...', 'gen']}]}
        [{'target': 'build', 'projects': 'api', 'dependsOn': ['^build', 'gen']}]
        {'bu*': {'dependsOn': ['^build', 'gen']}}
        """)
    void nxsDefaultsCountInEachOfTheirForms(String defaults) {
        repo.rootNeeds("dev:nx@1.0.0");
        json("nx.json", "{'targetDefaults': " + defaults + "}");

        assertThat(tasks("api")).last().asString().startsWith("api: nx run-many");
    }
}
