package dev.islet.manager.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.manager.LockedShop;
import dev.islet.manager.LockfileContract;
import dev.islet.problem.CoreCode;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class NpmLockfileTest extends LockfileContract {
    NpmLockfileTest() {
        super(Family.NPM, "npm11.json");
    }

    /** Islet spells out the workspace's folders, and names each package even where its folder does. */
    @Override
    protected Object substanceOf(String lockfile) {
        JsonNode document = Json.parse(lockfile, Syntax.of("package-lock.json", CoreCode.LOCKFILE_INVALID));
        Stream.of("", API, "packages/core")
                .forEach(dir ->
                        ((ObjectNode) document.path("packages").path(dir)).remove(List.of("name", "workspaces")));
        return document;
    }

    @Test
    void aPeerIsWhatNodeFindsFromThePackagesPlace() {
        LockedDependency peer = shop().edge(WEB, "plugin", "host");

        assertThat(peer.kind()).isEqualTo(DependencyKind.PEER);
        assertThat(peer.to().key()).isEqualTo("node_modules/host");
    }

    @Test
    void legacyPeerDepsLeavesPeersOpen() {
        LockedShop shop = shop().file(".npmrc", "legacy-peer-deps=true");
        LockedPackage plugin = shop.edge(API, "plugin").to();

        assertThat(shop.lockfile().edges(plugin)).isEmpty();
        assertThat(shop.lockfile().openPeers(plugin)).containsExactly("host");
    }

    @Test
    void version2LosesItsSecondTree() {
        LockedShop shop = new LockedShop(Family.NPM, "npm10.json");
        LockedShop pruned = shop.prunedTo(false, API);

        assertApiGraph(shop, API);
        assertApiGraph(pruned, "");
        assertThat(pruned.lockfileText()).doesNotContain("\"requires\": {", "inner");
    }

    @Test
    void aShrinkwrapFileWinsUntilNpm12() {
        LockedShop shop =
                shop().file("npm-shrinkwrap.json", shop().lockfileText().replace("1.1.0", "1.2.0"));
        assertThat(shop.edge(API, "mid", "leaf").to().version()).isEqualTo("1.2.0");

        shop.edit("package.json", "{", "{\"packageManager\": \"npm@12.0.0\", ");
        assertThat(shop.edge(API, "mid", "leaf").to().version()).isEqualTo("1.1.0");
    }

    @Test
    void unknownFieldsPassThrough() {
        assertThat(shop().editLockfile("\"node_modules/mid\": {", "\"node_modules/mid\": {\"future\": 7,")
                        .prunedTo(false, API)
                        .lockfileText())
                .contains("\"future\": 7");
    }

    @Test
    void aLostEntryIsNeverSkipped() {
        assertThat(shop().editLockfile("\"leaf\": \"^1.0.0\"", "\"gone\": \"^1.0.0\"")
                        .refusal())
                .contains("lockfile-invalid", "mid@1.0.0 needs gone", "first delete the entry of mid@1.0.0");
    }

    @Test
    void version1IsRefused() {
        assertThat(shop().editLockfile("\"lockfileVersion\": 3", "\"lockfileVersion\": 1")
                        .refusal())
                .contains("lockfile-unsupported", "format version 1");
    }
}
