package dev.islet.manager.bun;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.lockfile.LockedDependency;
import dev.islet.manager.LockedShop;
import dev.islet.manager.LockfileContract;
import dev.islet.problem.CoreCode;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class BunLockfileTest extends LockfileContract {
    BunLockfileTest() {
        super(Family.BUN, "bun.lock");
    }

    /** Islet writes other spaces and no trailing commas. */
    @Override
    protected Object substanceOf(String lockfile) {
        return Json.parseWithComments(lockfile, Syntax.of("bun.lock", CoreCode.LOCKFILE_INVALID));
    }

    @Test
    void aPeerIsLookedUpFromThePackagesKey() {
        LockedDependency peer = shop().edge(API, "plugin", "host");

        assertThat(peer.kind()).isEqualTo(DependencyKind.PEER);
        assertThat(peer.to().label()).isEqualTo("host@1.0.0");
    }

    @Test
    void onlyTheIsolatedLinkerTakesPeersFromDependents() {
        assertThat(shop().lockfile().takesPeersFromDependents()).isTrue();
        assertThat(shop().file("bunfig.toml", "[install]\nlinker = 'hoisted'")
                        .lockfile()
                        .takesPeersFromDependents())
                .isFalse();
    }

    @Test
    void commandsAreReadFromInsideTheEntry() {
        JsonNode fields =
                shop().lockfile().manifestFields(shop().edge(API, "dev-tool").to());

        assertThat(Project.commands(fields)).containsOnlyKeys("compile");
    }

    @Test
    void version1IsWrittenAsVersion1() {
        LockedShop pruned = shop().editLockfile(
                        "\"lockfileVersion\": 2,\n  \"configVersion\": 1", "\"lockfileVersion\": 1")
                .prunedTo(false, API);

        assertApiGraph(pruned, "");
        assertThat(pruned.lockfileText()).contains("\"lockfileVersion\": 1").doesNotContain("configVersion");
    }

    @Test
    void aLoneAppKeepsTheWorkspacesLinker() {
        assertThat(shop().prunedTo(false, WEB).text("bunfig.toml")).isEqualTo("[install]\nlinker = \"isolated\"\n");
    }

    @Test
    void unknownFieldsPassThrough() {
        assertThat(shop().editLockfile("\"os\": \"darwin\"", "\"os\": \"darwin\", \"future\": 7")
                        .prunedTo(false, API)
                        .lockfileText())
                .contains("\"future\":7");
    }

    @Test
    void aLostEntryIsNeverSkipped() {
        assertThat(shop().editLockfile("\"leaf\": \"^1.0.0\"", "\"gone\": \"^1.0.0\"")
                        .refusal())
                .contains("lockfile-invalid", "mid@1.0.0 needs gone");
    }

    @Test
    void theBinaryLockfileIsRefusedWithTheCommandThatConvertsIt() {
        assertThat(shop().without("bun.lock").file("bun.lockb", "").refusal())
                .contains("lockfile-unsupported", "--save-text-lockfile");
    }

    @Test
    void aLaterVersionIsRefused() {
        assertThat(shop().editLockfile("\"lockfileVersion\": 2", "\"lockfileVersion\": 9")
                        .refusal())
                .contains("lockfile-unsupported", "format version 9");
    }
}
