package dev.islet.manager.yarn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.manager.LockedShop;
import dev.islet.manager.LockfileContract;
import dev.islet.workspace.Family;
import org.junit.jupiter.api.Test;

class YarnLockfileTest extends LockfileContract {
    YarnLockfileTest() {
        super(Family.YARN_CLASSIC, "yarn1.lock");
    }

    @Test
    void onlyAWorkspacePackagesPeersAreKnown() {
        LockedShop shop = shop().edit(
                        "packages/core/package.json",
                        "\"dependencies\"",
                        "\"peerDependencies\": {\"host\": \"*\"}, \"dependencies\"");

        assertThat(shop.lockfile().openPeers(shop.edge(API, "core").to())).containsExactly("host");
        assertThat(shop.lockfile().edges(shop.edge(API, "plugin").to())).isEmpty();
    }

    @Test
    void aSharedHeaderKeepsOnlyThePatternsInUse() {
        LockedShop shop = shop().editLockfile("plugin@^1.0.0:", "plugin@1.x, plugin@^1.0.0:")
                .edit(WEB + "/package.json", "\"plugin\": \"^1.0.0\"", "\"plugin\": \"1.x\"");

        assertThat(shop.prunedTo(false, WEB).lockfileText()).contains("\nplugin@1.x:\n");
        assertThat(shop.prunedTo(false, "", API, WEB).lockfileText()).contains("\nplugin@1.x, plugin@^1.0.0:\n");
    }

    @Test
    void aResolutionWinsOverThePattern() {
        LockedShop shop = shop().edit("package.json", "{", "{\"resolutions\": {\"**/leaf\": \"^2.0.0\"}, ");

        assertThat(shop.edge(API, "mid", "leaf").to().version()).isEqualTo("2.0.0");
    }

    @Test
    void unknownFieldsPassThrough() {
        assertThat(shop().editLockfile("mid@^1.0.0:\n", "mid@^1.0.0:\n  future seven\n")
                        .prunedTo(false, API)
                        .lockfileText())
                .contains("future seven");
    }

    @Test
    void aLostEntryIsNeverSkipped() {
        assertThat(shop().editLockfile("leaf@^1.0.0:", "leaf@^1.1.0:").refusal())
                .contains("lockfile-invalid", "leaf");
    }

    @Test
    void anotherVersionIsRefused() {
        assertThat(shop().editLockfile("lockfile v1", "lockfile v2").refusal())
                .contains("lockfile-unsupported", "format version 2");
    }
}
