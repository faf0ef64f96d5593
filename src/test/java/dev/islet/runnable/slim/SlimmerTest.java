package dev.islet.runnable.slim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.AppStart;
import dev.islet.app.framework.SelfContained;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.Format;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.CheckoutProgram;
import dev.islet.isolate.Contents;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.Layout;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlimmerTest {
    private static final String NEXT_HOME = ".next/standalone/apps/web";

    private final Map<String, ArtifactFile> installed = new TreeMap<>();
    private final List<Contents.Shipped> workspace =
            new ArrayList<>(List.of(new Contents.Shipped("app", "1.0.0", "apps/web", "")));
    private String command = "node server.js";
    private Set<String> imported = Set.of();
    private Set<String> buildTools = Set.of();
    private boolean bundled;
    private boolean compiles;
    private Optional<SelfContained> selfContained = Optional.empty();
    private SlimSpec spec = new SlimSpec(Family.NPM, List.of(), "", false);

    private void file(String path, String text) {
        installed.put(path, ArtifactFile.text(path, text.replace('`', '"')));
    }

    private void files(String... paths) {
        Stream.of(paths).forEach(path -> file(path, ""));
    }

    private void link(String path, String destination) {
        installed.put(path, new ArtifactFile(path, Entry.Kind.SYMLINK, Content.of(destination)));
    }

    private static String needs(String... names) {
        return Stream.of(names)
                .map(name -> "`" + name + "`: `*`")
                .collect(Collectors.joining(", ", "`dependencies`: {", "}"));
    }

    private void manifest(String folder, String name, String... fields) {
        file(
                RepoPaths.child(folder, "package.json"),
                Stream.concat(Stream.of("`name`: `" + name + "`", "`version`: `1.0.0`"), Stream.of(fields))
                        .collect(Collectors.joining(", ", "{", "}")));
    }

    private void app(String code, String... dependencies) {
        manifest("", "app", needs(dependencies));
        file("server.js", code);
        Stream.of(dependencies).forEach(this::dependency);
    }

    private void dependency(String name, String... fields) {
        manifest("node_modules/" + name, name, fields);
        files("node_modules/" + name + "/index.js");
    }

    private void library(String name, String code, String... fields) {
        workspace.add(new Contents.Shipped(name, "1.0.0", "packages/" + name, "packages/" + name));
        for (String folder : List.of("packages/" + name, "node_modules/" + name)) {
            manifest(folder, name, fields);
            file(folder + "/index.js", code);
        }
    }

    private void tool(String name) {
        file("node_modules/.bin/" + name, "#!/bin/sh\nexec `$(dirname `$0`)`/../" + name + "/index.js `$@`\n");
    }

    private ArtifactPlan slim() {
        Contents contents = new Contents(
                "app", "", "npm", Layout.ISOLATE, workspace, List.of(), List.of(), new Contents.Totals(1, 0));
        ArtifactPlan plan = new ArtifactPlan(
                List.copyOf(installed.values()),
                Format.TGZ,
                contents,
                List.of(),
                new AppStart(AppStart.Kind.SERVER, command, null, null));
        KnownLoads loads = new KnownLoads(Set.of(), imported, Set.of(), compiles, bundled, buildTools, selfContained);
        return Slimmer.slim(
                new AssembledArtifact(plan, Optional.empty(), true, Set.of(), loads, CheckoutProgram.NONE), spec);
    }

    private List<String> paths() {
        return slim().files().stream().map(ArtifactFile::path).toList();
    }

    private List<String> packages() {
        return paths().stream()
                .filter(path -> path.matches("node_modules/.*/package.json"))
                .map(path -> RepoPaths.below("node_modules", RepoPaths.parent(path)))
                .toList();
    }

    private void anOrmWithOptionalDrivers() {
        dependency(
                "orm",
                "`peerDependencies`: {`core`: `*`, `next`: `*`}",
                "`peerDependenciesMeta`: {`next`: {`optional`: true}, `pg`: {`optional`: true}}");
        dependency("next", needs("swc"));
        Stream.of("core", "swc", "pg").forEach(this::dependency);
    }

    @Test
    void aServerKeepsAllThatItDeclaresAtTheVersionsThatNodeFinds() {
        app("", "a", "b");
        dependency("a", needs("b"), "`optionalDependencies`: {`a-linux`: `*`, `a-darwin`: `*`}");
        dependency("a/node_modules/b", needs("c"));
        Stream.of("c", "a-linux").forEach(this::dependency);

        assertThat(packages()).containsExactlyInAnyOrder("a", "a/node_modules/b", "b", "c", "a-linux");
    }

    @Test
    void anOptionalPeerGoesWithAllThatOnlyItBrought() {
        app("require('orm')", "orm");
        anOrmWithOptionalDrivers();

        assertThat(packages()).containsExactly("core", "orm");
    }

    @Test
    void anOptionalPeerStaysIfTheTargetOrALibraryNamesIt() {
        app("connect({ client: 'pg' })", "orm");
        anOrmWithOptionalDrivers();
        assertThat(packages()).containsExactly("core", "orm", "pg");

        app("", "db");
        library("db", "connect({ client: 'pg' })", needs("orm"));
        assertThat(packages()).containsExactly("core", "db", "orm", "pg");
    }

    @Test
    void anOptionalPeerStaysIfALibraryThatWasBundledDependsOnIt() {
        bundled = true;
        app("require('orm')", "db");
        library("db", "", needs("orm", "pg"));
        anOrmWithOptionalDrivers();

        assertThat(packages()).containsExactly("core", "orm", "pg");
    }

    @Test
    void aPackageLosesOnlyItsMapsTypingsAndDocuments() {
        app("", "ui");
        List<String> kept = Stream.of(
                        "LICENSE.md",
                        "dist/ui.css",
                        "locale/de.js",
                        "a.wasm",
                        "world.map",
                        "test/helper.js",
                        "dist/node_modules/copied/a.js")
                .map("node_modules/ui/"::concat)
                .toList();
        List<String> lost = Stream.of("README.md", "docs/api.md", "index.js.map", "dist/ui.css.map", "index.d.ts")
                .map("node_modules/ui/"::concat)
                .toList();
        Stream.concat(kept.stream(), lost.stream()).forEach(this::files);

        assertThat(paths()).containsAll(kept).doesNotContainAnyElementsOf(lost);
    }

    @Test
    void markdownThatCodeReadsAndTypingsThatACompilerReadsStay() {
        app("", "mailer", "typescript");
        file("node_modules/mailer/index.js", "read(`templates/` + name + `.md`)");
        files("node_modules/mailer/templates/welcome.md", "node_modules/typescript/lib/lib.d.ts");

        assertThat(paths())
                .contains("node_modules/mailer/templates/welcome.md", "node_modules/typescript/lib/lib.d.ts");
    }

    @Test
    void whatABuildGeneratedIntoNodeModulesStays() {
        app("");
        files("node_modules/.prisma/client/index.js", "node_modules/@generated/client/index.js");

        assertThat(paths()).contains("node_modules/.prisma/client/index.js", "node_modules/@generated/client/index.js");
    }

    @Test
    void theTargetKeepsItsDataAndLosesWhatServesACheckout() {
        app("serve('CHANGELOG.md')");
        files(
                "views/page.ejs",
                "server.js.map",
                "CHANGELOG.md",
                "README.md",
                "package-lock.json",
                ".npmrc",
                "src/main.ts",
                "test/a.js");

        assertThat(paths())
                .containsExactly("CHANGELOG.md", "package.json", "server.js", "server.js.map", "views/page.ejs");
    }

    @Test
    void typeScriptStaysWhereItIsRunOrAScriptNamesSome() {
        app("");
        files("jobs/report.ts", "jobs/format.ts");
        compiles = true;
        assertThat(paths()).contains("jobs/report.ts", "jobs/format.ts");

        app("fork('jobs/report.ts')");
        compiles = false;
        assertThat(paths()).contains("jobs/report.ts", "jobs/format.ts");
    }

    @Test
    void aLibraryShipsOnceAndWhole() {
        app("", "texts", "sources");
        library("texts", "");
        library("sources", "");
        files("node_modules/texts/locales/de.json", "node_modules/texts/help.md");
        installed.keySet().removeIf(path -> path.startsWith("node_modules/sources/"));
        link("node_modules/sources", "../packages/sources");

        assertThat(paths())
                .contains(
                        "node_modules/texts/locales/de.json",
                        "node_modules/texts/help.md",
                        "node_modules/sources",
                        "packages/sources/index.js")
                .noneMatch(path -> path.startsWith("packages/texts/"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "require('@acme/plugin-a')",
                "import('@acme/plugin-a/locale/' + name)",
                "log({ target: '@acme/plugin-a' })",
                "require('@acme/plugin-' + kind)",
                "serve('./node_modules/@acme/plugin-a/dist')"
            })
    void aBundleKeepsThePackagesThatItsTextNames(String code) {
        bundled = true;
        app("var a = { 'node_modules/copied/index.js'(exports) {} }; " + code, "@acme/plugin-a", "copied");

        assertThat(packages()).containsExactly("@acme/plugin-a");
    }

    @Test
    void aBundleKeepsADeclaredAdapterThatOnlyAnotherPackageNames() {
        bundled = true;
        app("require('cache')", "cache", "redis-adapter", "copied");
        file("node_modules/cache/index.js", "const adapters = { redis: 'redis-adapter' }");

        assertThat(packages()).containsExactly("cache", "redis-adapter");
    }

    @Test
    void aFrameworksBuildToolsStayOnlyIfItsOutputImportsThem() {
        bundled = true;
        buildTools = Set.of("astro", "vite");
        app("throw Error('astro', 'vite'); load('@img/sharp-' + platform)", "astro", "astro-icon");
        file("astro.config.mjs", "import 'astro-icon'");
        dependency("astro", needs("vite", "@img/sharp-linux"));
        Stream.of("vite", "@img/sharp-linux").forEach(this::dependency);
        assertThat(packages()).containsExactly("@img/sharp-linux");

        imported = Set.of("vite");
        assertThat(packages()).containsExactly("@img/sharp-linux", "vite");
    }

    @Test
    void whatTheStartCommandRunsOrPreloadsStays() {
        bundled = true;
        command = "migrate up && sh seed.sh && node -r dotenv/config server.js";
        spec = new SlimSpec(Family.NPM, List.of(), "--import=metrics/register", false);
        app("", "migrate", "seeder", "dotenv", "metrics", "copied");
        file("seed.sh", "npx seeder --all");
        Stream.of("migrate", "copied").forEach(this::tool);

        assertThat(packages()).containsExactly("dotenv", "metrics", "migrate", "seeder");
        assertThat(paths()).contains("node_modules/.bin/migrate").doesNotContain("node_modules/.bin/copied");
    }

    @Test
    void extraFilesAddsAPackageWithItsDependencies() {
        bundled = true;
        spec = new SlimSpec(Family.NPM, List.of("node_modules/pretty", "node_modules/absent"), "", false);
        app("", "pretty", "copied");
        dependency("pretty", needs("colors"));
        dependency("colors");

        assertThat(packages()).containsExactly("colors", "pretty");
        assertThat(slim().warnings())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("node_modules/absent");
    }

    @Test
    void aPlatformThatInstallsAgainGetsTheManifestsAndTheLockfileAsTheyWere() {
        spec = new SlimSpec(Family.NPM, List.of(), "", true);
        app("", "texts");
        library("texts", "");
        files("package-lock.json");

        assertThat(paths()).contains("package-lock.json", "packages/texts/index.js");
        assertThat(slim().files()).contains(installed.get("package.json"));
    }

    private void aStandaloneNextApp() {
        bundled = true;
        command = "node " + NEXT_HOME + "/server.js";
        selfContained = Optional.of(
                new SelfContained(".next/standalone", NEXT_HOME + "/server.js", List.of(), ".next", "", NEXT_HOME));
        manifest("", "app", needs("next", "ms", "icons"));
        Stream.of("next", "ms", "icons").forEach(this::dependency);
        file("pages/index.js", "import 'icons'; import 'next/link'");
        files(
                NEXT_HOME + "/server.js",
                NEXT_HOME + "/package.json",
                ".next/standalone/node_modules/next/index.js",
                ".next/server/page.js",
                "locales/de.json");
    }

    @Test
    void aStandaloneServerHasTheAppsFilesInItsWorkingFolderAndNoInstall() {
        aStandaloneNextApp();

        assertThat(paths())
                .contains(NEXT_HOME + "/locales/de.json", ".next/standalone/node_modules/next/index.js")
                .filteredOn(path -> !path.startsWith(".next/standalone/"))
                .containsExactly("package.json");
    }

    @Test
    void aCommandBeforeAStandaloneServerFindsTheFilesWhereTheyWere() {
        aStandaloneNextApp();
        command = "node migrate.js && " + command;
        file("migrate.js", "require('ms')");
        file("node_modules/ms/index.js", "const word = 'next'");

        assertThat(paths()).contains("migrate.js", "locales/de.json", NEXT_HOME + "/locales/de.json");
        assertThat(packages()).containsExactly("ms");
    }

    @Test
    void aScriptThatAStandaloneServerForksGetsItsPackages() {
        aStandaloneNextApp();
        file(NEXT_HOME + "/.next/server/route.js", "fork(join(cwd(), 'jobs/report.js'))");
        file("jobs/report.js", "require('next'); require('./format')");
        file("jobs/format.js", "require('ms')");

        assertThat(packages()).containsExactly("ms");
    }
}
