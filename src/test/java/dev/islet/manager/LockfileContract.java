package dev.islet.manager;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import org.junit.jupiter.api.Test;

/** What every lockfile format must do with {@link LockedShop}. */
public abstract class LockfileContract {
    protected static final String API = "apps/api";
    protected static final String WEB = "apps/web";

    private final Family family;
    private final String fixture;

    protected LockfileContract(Family family, String fixture) {
        this.family = family;
        this.fixture = fixture;
    }

    protected LockedShop shop() {
        return new LockedShop(family, fixture);
    }

    /** What must equal the real manager's lockfile: every byte, unless a format says otherwise. */
    protected Object substanceOf(String lockfile) {
        return lockfile;
    }

    /** Checks each edge below the API, which lies in {@code dir}. */
    protected static void assertApiGraph(LockedShop shop, String dir) {
        assertThat(shop.edge(dir, "host").to().label()).isEqualTo("host@1.0.0");
        assertThat(shop.edge(dir, "plugin").to().label()).isEqualTo("plugin@1.0.0");
        assertThat(shop.edge(dir, "leaf").to().label()).isEqualTo("leaf@2.0.0");
        assertThat(shop.edge(dir, "mid", "leaf").to().label()).isEqualTo("leaf@1.1.0");
        assertThat(shop.edge(dir, "renamed").to().label()).isEqualTo("leaf@3.0.0");
        assertThat(shop.edge(dir, "core", "@scope/util", "leaf").to())
                .isEqualTo(shop.edge(dir, "leaf").to());
        assertThat(shop.edge(dir, "core", "native-darwin").kind()).isEqualTo(DependencyKind.OPTIONAL);
    }

    @Test
    void theLockfileAloneTellsTheManager() {
        assertThat(shop().workspace().manager().family()).isEqualTo(family);
    }

    @Test
    void listsEachReleaseUnderItsRealName() {
        assertThat(shop().releases())
                .containsExactlyInAnyOrder(
                        "@scope/util@1.0.0",
                        "dev-tool@1.0.0",
                        "host@1.0.0",
                        "host@2.0.0",
                        "inner@1.0.0",
                        "leaf@1.1.0",
                        "leaf@2.0.0",
                        "leaf@3.0.0",
                        "mid@1.0.0",
                        "native-darwin@1.0.0",
                        "plugin@1.0.0");
    }

    @Test
    void eachDependentGetsItsOwnVersion() {
        assertApiGraph(shop(), API);
        assertThat(shop().edge(WEB, "host").to().label()).isEqualTo("host@2.0.0");
    }

    @Test
    void edgesKnowTheirKindAndOrigin() {
        assertThat(shop().edge(API, "dev-tool").kind()).isEqualTo(DependencyKind.DEV);
        assertThat(shop().edge(API, "mid").kind()).isEqualTo(DependencyKind.PROD);
        assertThat(shop().edge(API, "mid").to().origin()).isEqualTo(PackageOrigin.REGISTRY);
        assertThat(shop().edge(API, "core").to().origin()).isEqualTo(PackageOrigin.WORKSPACE);
        assertThat(shop().edge(API, "core").to().location()).isEqualTo("packages/core");
    }

    @Test
    void anAliasKeepsBothNames() {
        LockedDependency alias = shop().edge(API, "renamed");

        assertThat(alias.spec()).isEqualTo("npm:leaf@^3.0.0");
        assertThat(alias.to().name()).isEqualTo("leaf");
        assertThat(alias.to().origin()).isEqualTo(PackageOrigin.REGISTRY);
    }

    @Test
    void pruningAnAppGivesWhatTheManagerWritesWithoutIt() {
        assertThat(substanceOf(shop().prunedTo(true, "", API).lockfileText()))
                .isEqualTo(substanceOf(LockedShop.fixture(fixture.replace(".", "-without-web."))));
    }

    @Test
    void theTargetBecomesTheRootWithoutItsToolsOrOtherApps() {
        LockedShop pruned = shop().prunedTo(false, API);

        assertApiGraph(pruned, "");
        assertThat(pruned.lockfileText()).doesNotContain("dev-tool", "inner", "apps/");
        assertThat(pruned.releases()).hasSize(8).doesNotContain("host@2.0.0");
    }

    @Test
    void aByteOrderMarkAndCarriageReturnsChangeNothing() {
        LockedShop saved =
                shop().file(family.lockfile(), "\uFEFF" + shop().lockfileText().replace("\n", "\r\n"));

        assertThat(saved.prunedTo(false, API).lockfileText())
                .isEqualTo(shop().prunedTo(false, API).lockfileText());
    }

    @Test
    void aChangedRangeMakesItOutdated() {
        assertThat(shop().edit(API + "/package.json", "\"mid\": \"^1.0.0\"", "\"mid\": \"^2.0.0\"")
                        .refusal())
                .contains(
                        "lockfile-outdated",
                        "apps/api/package.json asks for mid ^2.0.0",
                        family.command() + " install");
    }

    @Test
    void aMissingFileIsNamed() {
        assertThat(shop().without(family.lockfile()).refusal()).contains("lockfile-missing", family.lockfile());
    }

    @Test
    void brokenSyntaxIsNamed() {
        assertThat(shop().file(family.lockfile(), shop().lockfileText() + "\"unclosed")
                        .refusal())
                .contains("lockfile-invalid", family.lockfile() + " can't be read");
    }
}
