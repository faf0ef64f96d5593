package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.workspace.Family;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilesTest {
    private final Monorepo repo = shop(Family.PNPM);

    @Test
    void theTargetIsAtTheRootWithWhatItNeeds() {
        assertThat(repo.isolate("api").paths())
                .containsExactly(
                        "index.js",
                        "package.json",
                        "packages/core/index.js",
                        "packages/core/package.json",
                        "pnpm-lock.yaml",
                        "pnpm-workspace.yaml");
        assertThat(repo.isolate("api").warnings()).isEmpty();
    }

    @Test
    void aPackageMakesWayForTheTargetsOwnFolder() {
        PlannedArtifact artifact =
                repo.file("apps/api/packages/core/own.js", "").isolate("api");

        assertThat(artifact.paths())
                .contains("packages/core/own.js", "_workspace/packages/core/index.js")
                .doesNotContain("packages/core/index.js");
        assertThat(artifact.text("pnpm-lock.yaml")).contains("link:_workspace/packages/core");
    }

    @Test
    void buildOutputShipsAlthoughGitIgnoresIt() {
        repo.with("apps/api", "{'main': 'dist/main.js'}")
                .file(".gitignore", "dist\nbuild\n*.log")
                .file("apps/api/a.log", "")
                .file("apps/api/dist/main.js", "")
                .file("apps/api/dist/chunk.js", "")
                .file("packages/core/tsconfig.json", "{\"compilerOptions\": {\"outDir\": \"build/js\",}} // for tsc")
                .file("packages/core/build/js/x.js", "")
                .file("packages/core/build/cache", "");

        assertThat(repo.isolate("api").paths())
                .contains("dist/chunk.js", "packages/core/build/js/x.js")
                .doesNotContain("a.log", "packages/core/build/cache");
    }

    @Test
    void anEntryPointThatDoesNotShipIsAWarning() {
        repo.with("apps/api", "{'main': 'dist/main.js'}")
                .with("packages/core", "{'files': ['dist'], 'main': null, 'exports': './src/index.ts'}")
                .file("packages/core/src/index.ts", "");

        assertThat(repo.isolate("api").plan().warnings())
                .extracting(Problem::message)
                .containsExactly(
                        "api names the entry point dist/main.js, which is neither in the commit nor built.",
                        "core names the entry point src/index.ts, which its pack rules leave out.");
    }

    @Test
    void linksStayInsideTheArtifactOrBecomeTheirContent() {
        PlannedArtifact artifact = repo.link("apps/api/same.js", "index.js")
                .link("apps/api/core.js", "../../packages/core/index.js")
                .file("apps/api/lib/a.js", "")
                .link("apps/api/current", "lib")
                .file("assets/logo.svg", "<svg/>")
                .link("apps/api/logo.svg", "../../assets/logo.svg")
                .link("apps/api/assets", "../../assets")
                .file("apps/api/run.sh", Entry.Kind.EXECUTABLE, new byte[0])
                .isolate("api");

        assertThat(Stream.of("same.js", "core.js", "current")
                        .map(path -> artifact.file(path).kind() + " " + artifact.text(path)))
                .containsExactly("SYMLINK index.js", "SYMLINK packages/core/index.js", "SYMLINK lib");
        assertThat(artifact.text("assets/logo.svg")).isEqualTo("<svg/>");
        assertThat(artifact.tree()
                        .resolve("logo.svg")
                        .map(entry -> new String(artifact.tree().read(entry), UTF_8)))
                .contains("<svg/>");
        assertThat(artifact.file("run.sh").kind()).isEqualTo(Entry.Kind.EXECUTABLE);
    }

    @ParameterizedTest
    @CsvSource({
        "/srv/data, symlink-escapes",
        "../../../outside, symlink-escapes",
        "../../nothing, symlink-broken",
        "../../loop, symlink-broken"
    })
    void aLinkThatCannotShipIsAnError(String target, String code) {
        Problem problem = repo.link("apps/api/data", target)
                .link("loop", "again")
                .link("again", "loop")
                .refusal("api");

        assertThat(problem.code()).isEqualTo(code);
    }

    @Test
    void aLinkToAnUncommittedEnvFileOutsideThePackageStaysOut() {
        PlannedArtifact artifact =
                repo.link("apps/api/.env", "../../.env.local").isolate("api");

        assertThat(artifact.paths()).contains("index.js").doesNotContain(".env");
        assertThat(artifact.plan().warnings()).isEmpty();
    }

    @Test
    void anLfsPointerIsNotShippedAsTheFile() {
        repo.file(
                "apps/api/model.bin",
                "version https://git-lfs.github.com/spec/v1\noid sha256:" + "a".repeat(64) + "\nsize 12345\n");

        assertThat(repo.refusal("api").describe()).contains("lfs-pointer", "apps/api/model.bin");
        assertThat(repo.isolate("web").paths()).contains("index.js");
    }

    @Test
    void secretsAreWarnedOfAndCredentialsRemoved() {
        PlannedArtifact artifact = repo.file("apps/api/.env", "DB_PASSWORD=hunter2")
                .file("apps/api/.env.example", "DB_PASSWORD=x")
                .file("apps/api/.env.prod", "REGION=eu")
                .file("apps/api/service-account.json", "{\"private_key\": \"-----BEGIN PRIVATE KEY-----\\nMIIE\"}")
                .file("apps/api/.yarn/releases/yarn.cjs", "'https://someone:x8Kq2mZp9LwT4vB7@db.harbour.internal/repo'")
                .file("apps/api/yarn.cjs", "'https://someone:x8Kq2mZp9LwT4vB7@db.harbour.internal/repo'")
                .file("apps/api/ca.pem", "-----BEGIN CERTIFICATE-----")
                .file(".npmrc", "//example.com/:_authToken=hunter2\n//example.org/:_authToken=${TOKEN}\n")
                .isolate("api");

        assertThat(artifact.plan().warnings())
                .extracting(warning -> warning.code() + " " + warning.file())
                .containsExactly(
                        "credential-removed .npmrc",
                        "possible-secret apps/api/.env",
                        "possible-secret apps/api/service-account.json",
                        "possible-secret apps/api/yarn.cjs");
        assertThat(artifact.text(".npmrc")).isEqualTo("//example.org/:_authToken=${TOKEN}\n");
    }

    @Test
    void extraFilesShipAtTheirPaths() {
        PlannedArtifact artifact = repo.file("prisma/schema.prisma", "")
                .file("prisma/dev.db", "")
                .with("apps/api", "{'files': []}")
                .file("apps/api/views/a.html", "")
                .isolate("api", "'extraFiles': ['prisma', '!*.db', 'apps/api/views/*', 'typo/**']");

        assertThat(artifact.paths())
                .contains("prisma/schema.prisma", "views/a.html")
                .doesNotContain("prisma/dev.db");
        assertThat(artifact.warnings()).containsExactly("extra-files-unmatched");
    }
}
