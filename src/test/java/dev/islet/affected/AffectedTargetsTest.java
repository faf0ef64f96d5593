package dev.islet.affected;

import static dev.islet.isolate.Monorepo.monorepo;
import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.islet.isolate.Monorepo;
import dev.islet.isolate.PlannedArtifact;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Targets that build nothing, and the choice of targets. */
class AffectedTargetsTest {
    @ParameterizedTest
    @EnumSource(Family.class)
    void aFileAffectsThePackagesThatShipIt(Family family) {
        Change change = Change.of(
                shop(family),
                repo -> repo.file("packages/core/index.js", "new")
                        .file("README.md", "new")
                        .file("scripts/release.js", "new"));

        assertThat(change.affected()).containsExactly("api", "core");
        assertThat(change.reasons("api")).containsExactly("packages/core/index.js changed");
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void aLockfileAffectsOnlyTheGraphsThatChange(Family family) {
        Change deep = Change.of(shop(family), repo -> repo.published("mid@1.0.0", "leaf@1.1.0"));
        Change tools = Change.of(
                shop(family).rootNeeds("dev:tool@1.0.0").app("web", "other@1.0.0", "dev:runner@1.0.0"),
                repo -> repo.rootNeeds("dev:tool@2.0.0").app("web", "other@1.0.0", "dev:runner@2.0.0"));

        assertThat(deep.affected()).containsExactly("api", "core");
        assertThat(deep.reasons("api")).containsExactly("dependency leaf changed from 1.0.0 to 1.1.0");
        assertThat(tools.affected()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void aPackageThatOnlyMovesInNodeModulesIsTheSame(Family family) {
        Monorepo repo = monorepo(family).app("api", "leaf@1.0.0").app("web", "leaf@1.0.0");

        assertThat(Change.of(repo, same -> same.app("api", "leaf@2.0.0")).affected())
                .containsExactly("api");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            PNPM       | ('mid@1.0.0':\\n)(    dependencies)             | $1    transitivePeerDependencies: [ws]~$2
            PNPM       | snapshots:                                      | time: {mid@1.0.0: '2024-05-01T00:00:00.000Z'}~$0
            PNPM       | packages/core:\\n                               | $0    dependenciesMeta: {mid: {}}~
            NPM        | ("resolved": ".*/mid@.*),(\\s+)("integrity.*),  | $3,$2$1,
            BUN        | "name": "core",                                 | $0 "bin": {"core": "index.js"},
            YARN_BERRY | resolution: "core@workspace:packages/core"\\n   | $0  bin:~    core: index.js~
            """)
    void whatTheArtifactsLockfileRepeatsCountsEvenIfTheSamePackagesAreInstalled(Family family, String old, String now) {
        Change change = Change.of(
                shop(family),
                repo -> repo.edited(family.lockfile(), text -> text.replaceFirst(old, now.replace('~', '\n'))));

        assertThat(PlannedArtifact.of(change.before(), "api").text(family.lockfile()))
                .isNotEqualTo(PlannedArtifact.of(change.after(), "api").text(family.lockfile()));
        assertThat(change.affected()).containsExactly("api", "core");
    }

    @Test
    void whichOfItsOwnVersionsIsHoistedReachesTheArtifact() {
        Monorepo repo = monorepo(Family.NPM)
                .published("old@1.0.0", "leaf@1.0.0")
                .published("new@1.0.0", "leaf@2.0.0")
                .app("admin", "leaf@1.0.0")
                .app("both", "old@1.0.0", "new@1.0.0")
                .app("one", "old@1.0.0");
        Change change = Change.of(repo, same -> same.app("admin", "leaf@2.0.0"));

        assertThat(PlannedArtifact.of(change.before(), "both").text("package-lock.json"))
                .isNotEqualTo(PlannedArtifact.of(change.after(), "both").text("package-lock.json"));
        assertThat(change.affected()).containsExactly("admin", "both");
    }

    @Test
    void patchesAndCatalogsCountForThoseWhoUseThem() {
        Monorepo patched = shop(Family.NPM)
                .with("", "{'scripts': {'postinstall': 'patch-package'}}")
                .file("patches/mid+1.0.0.patch", "old");
        Function<String, SourceTree> withCatalog = range -> shop(Family.PNPM)
                .edited("apps/web/package.json", text -> text.replace("\"other\": \"1.0.0", "\"other\": \"catalog:"))
                .edited(
                        "pnpm-lock.yaml",
                        text -> text.replaceFirst("('other':\\s+specifier:) 1.0.0", "$1 'catalog:'")
                                + "catalogs: {default: {other: {specifier: " + range + ", version: 1.0.0}}}\n")
                .edited("pnpm-workspace.yaml", text -> text + "catalog: {other: " + range + "}\n")
                .tree();

        assertThat(Change.of(patched, same -> same.file("patches/mid+1.0.0.patch", "new"))
                        .affected())
                .containsExactly("api", "core");
        assertThat(new Change(withCatalog.apply("^1.0.0"), withCatalog.apply("~1.0.0")).verdicts(""))
                .extracting(TargetVerdict::status)
                .containsExactly(
                        TargetVerdict.Status.UNCHANGED, TargetVerdict.Status.CHANGED, TargetVerdict.Status.UNCHANGED);
    }

    @Test
    void aDevDependencyCountsIfTheProgramLoadsIt() {
        Monorepo repo = monorepo(Family.PNPM);
        Consumer<String> declare = version -> Stream.of("imports", "starts", "tests")
                .forEach(name -> repo.app(name, "dev:tool@" + version)
                        .with("apps/starts", "{'scripts': {'start': 'tool index.js'}}")
                        .file("apps/imports/index.js", "require('tool')")
                        .file("apps/tests/index.test.js", "require('tool')"));
        repo.app("starts");
        declare.accept("1.0.0");

        assertThat(Change.of(repo, same -> declare.accept("2.0.0")).affected()).containsExactly("imports", "starts");
    }

    @Test
    void settingsAreNamed() {
        Change manager = Change.of(shop(Family.NPM), repo -> repo.with("", "{'engines': {'node': '22'}}"));
        Change override = Change.of(shop(Family.NPM), repo -> repo.with("", "{'overrides': {'other': '1.0.0'}}"));
        Change options =
                Change.of(shop(Family.NPM), repo -> repo.file("apps/web/isolate.config.json", "{\"format\": \"zip\"}"));

        assertThat(manager.affected()).containsExactly("api", "web", "core");
        assertThat(manager.reasons("api")).containsExactly("setting: engines in package.json changed");
        assertThat(override.affected()).containsExactly("web");
        assertThat(override.reasons("web")).containsExactly("setting: the root's override or patch of other changed");
        assertThat(options.reasons("web")).containsExactly("setting: its options in isolate.config.json changed");
    }

    @Test
    void optionsWidenWhatCounts() {
        Change change = Change.of(shop(Family.PNPM), repo -> repo.file("certs/ca.pem", "new"));

        assertThat(change.affected()).isEmpty();
        assertThat(change.affected("'extraFiles': ['certs/*']")).containsExactly("api", "web", "core");
    }

    @Test
    void newAndDeletedTargetsAreNamed() {
        Change change = new Change(
                shop(Family.PNPM).app("old").tree(),
                shop(Family.PNPM).app("young").tree());

        assertThat(change.verdicts("", "apps/*"))
                .extracting(TargetVerdict::folder, TargetVerdict::status)
                .containsExactly(
                        tuple("apps/api", TargetVerdict.Status.UNCHANGED),
                        tuple("apps/old", TargetVerdict.Status.DELETED),
                        tuple("apps/web", TargetVerdict.Status.UNCHANGED),
                        tuple("apps/young", TargetVerdict.Status.ADDED));
    }

    @Test
    void targetsAreNamesFoldersAndGlobs() {
        Change change = Change.of(shop(Family.NPM).below("js"), repo -> {});
        Function<String, List<String>> folders = targets -> change.verdicts("", targets.split(" ")).stream()
                .map(TargetVerdict::folder)
                .toList();

        assertThat(folders.apply("core ./js/apps/api/ apps/web"))
                .containsExactly("js/apps/api", "js/apps/web", "js/packages/core");
        assertThat(folders.apply("js/apps/* !web")).containsExactly("js/apps/api");
        assertThat(folders.apply("js/*/*/package.json !./c*"))
                .containsExactly("js/apps/api", "js/apps/web", "js/packages/core");
        assertThat(folders.apply("c* monorepo")).containsExactly("js", "js/packages/core");
        assertThat(change.verdicts("", "apii", "services/*")).hasSize(2).allSatisfy(verdict -> {
            assertThat(verdict.status()).isEqualTo(TargetVerdict.Status.UNKNOWN);
            assertThat(verdict.reasons()).singleElement().asString().contains("unknown-target");
        });
    }

    @Test
    void whatCannotBeResolvedIsAReasonOfItsOwnTargets() {
        Change outdated = Change.of(
                shop(Family.PNPM),
                repo -> repo.edited("apps/web/package.json", text -> text.replace("1.0.0", "3.0.0")));
        Change broken = Change.of(shop(Family.PNPM), repo -> repo.edited("apps/web/package.json", text -> "{"));

        assertThat(outdated.affected()).containsExactly("web");
        assertThat(outdated.reasons("web")).anyMatch(reason -> reason.startsWith("can't tell: lockfile-outdated"));
        assertThat(broken.verdicts("")).hasSize(3).allSatisfy(verdict -> {
            assertThat(verdict.status()).isEqualTo(TargetVerdict.Status.UNKNOWN);
            assertThat(verdict.reasons()).singleElement().asString().contains("apps/web/package.json");
        });
    }

    @Test
    void aLongChainAndManyFilesGiveAShortAnswer() {
        Monorepo repo = monorepo(Family.PNPM).library("p0");
        IntStream.range(1, 3000).forEach(i -> repo.library("p" + i, "p" + (i - 1)));
        Change change =
                Change.of(repo, same -> IntStream.range(0, 30).forEach(i -> same.file("packages/p0/" + i + ".js", "")));

        assertThat(change.verdicts(""))
                .hasSize(3000)
                .allSatisfy(verdict -> assertThat(verdict.reasons()).hasSize(11).endsWith("and more"));
    }
}
