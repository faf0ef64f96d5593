package dev.islet.manager.pnpm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.manager.LockedShop;
import dev.islet.manager.LockfileContract;
import dev.islet.workspace.Family;
import org.junit.jupiter.api.Test;

class PnpmLockfileTest extends LockfileContract {
    PnpmLockfileTest() {
        super(Family.PNPM, "pnpm10.yaml");
    }

    @Test
    void eachSetOfPeersIsAnInstance() {
        assertThat(shop().edge(API, "plugin", "host").to().version()).isEqualTo("1.0.0");
        assertThat(shop().edge(WEB, "plugin", "host").to().version()).isEqualTo("2.0.0");
        assertThat(shop().prunedTo(false, WEB).lockfileText())
                .contains("plugin@1.0.0(host@2.0.0)")
                .doesNotContain("host@1.0.0");
    }

    @Test
    void version6IsWrittenInItsOwnSpelling() {
        LockedShop shop = new LockedShop(Family.PNPM, "pnpm8.yaml");
        LockedShop pruned = shop.prunedTo(false, API);

        assertApiGraph(shop, API);
        assertApiGraph(pruned, "");
        assertThat(pruned.lockfileText())
                .startsWith("lockfileVersion: '6.0'")
                .contains("/plugin@1.0.0(host@1.0.0):")
                .doesNotContain("snapshots:");
    }

    @Test
    void commandsAreKnownButNotByName() {
        assertThat(shop().lockfile()
                        .hasUnnamedCommands(shop().edge(API, "dev-tool").to()))
                .isTrue();
        assertThat(shop().lockfile().hasUnnamedCommands(shop().edge(API, "mid").to()))
                .isFalse();
    }

    @Test
    void theFormatTellsWhichPnpmWroteIt() {
        assertThat(new PnpmManager().versionFor(shop().workspace())).isEqualTo("10");
        assertThat(new PnpmManager().versionFor(new LockedShop(Family.PNPM, "pnpm8.yaml").workspace()))
                .isEqualTo("8");
    }

    @Test
    void unknownFieldsPassThrough() {
        assertThat(shop().editLockfile("os: [darwin]", "os: [darwin]\n    future: seven")
                        .prunedTo(false, API)
                        .lockfileText())
                .contains("future: seven");
    }

    @Test
    void aLostEntryIsNeverSkipped() {
        assertThat(shop().editLockfile("leaf: 1.1.0", "leaf: 1.2.0").refusal()).contains("lockfile-invalid", "leaf");
    }

    @Test
    void aRemovedDependencyMakesItOutdated() {
        assertThat(shop().edit(API + "/package.json", "\"mid\": \"^1.0.0\",", "")
                        .refusal())
                .contains("lockfile-outdated", "mid", "no longer asks");
    }

    @Test
    void version5IsRefused() {
        assertThat(shop().editLockfile("'9.0'", "5.4").refusal())
                .contains("lockfile-unsupported", "format version 5.4");
    }
}
