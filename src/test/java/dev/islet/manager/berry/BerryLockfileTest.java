package dev.islet.manager.berry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.lockfile.LockedPackage;
import dev.islet.manager.LockedShop;
import dev.islet.manager.LockfileContract;
import dev.islet.manager.RegistryAccess;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BerryLockfileTest extends LockfileContract {
    BerryLockfileTest() {
        super(Family.YARN_BERRY, "yarn4.lock");
    }

    @Test
    void peersAreLeftToTheDependent() {
        LockedPackage plugin = shop().edge(API, "plugin").to();

        assertThat(shop().lockfile().edges(plugin)).isEmpty();
        assertThat(shop().lockfile().openPeers(plugin)).containsExactly("host");
    }

    @Test
    void yarn3sRangesStayWithoutAProtocol() {
        LockedShop shop = new LockedShop(Family.YARN_BERRY, "yarn3.lock");
        LockedShop pruned = shop.prunedTo(false, API);

        assertApiGraph(shop, API);
        assertApiGraph(pruned, "");
        assertThat(pruned.lockfileText()).contains("version: 6", "    leaf: ^1.0.0", "api@workspace:.");
        assertThat(new BerryManager().versionFor(shop.workspace())).isEqualTo("3");
    }

    @Test
    void aPackageMayDeclarePackagesOfItsOwn() {
        LockedShop shop = shop().edit(
                        WEB + "/package.json", "\"version\"", "\"workspaces\": [\"widgets/*\"], \"version\"")
                .file(WEB + "/widgets/clock/package.json", "{\"name\": \"clock\"}");

        assertThat(shop.workspace().named("clock")).map(Project::dir).contains("apps/web/widgets/clock");
    }

    @Test
    void theOperatorsRegistriesAreGivenInYarnsTerms() {
        RegistryAccess.Setup setup = new BerryManager()
                .setupFor(new RegistryAccess(
                        Map.of("@acme", "https://example.com/acme/"),
                        Optional.empty(),
                        List.of("http://plain.example.com:8080/", "https://example.com/acme/")));

        assertThat(setup.homeFiles().get(".yarnrc.yml"))
                .isEqualToIgnoringWhitespace(
                        "{\"npmScopes\": {\"acme\": {\"npmRegistryServer\": \"https://example.com/acme/\"}}}");
        assertThat(setup.environment()).containsEntry("YARN_UNSAFE_HTTP_WHITELIST", "127.0.0.1,plain.example.com");
    }

    @Test
    void unknownFieldsPassThrough() {
        assertThat(shop().editLockfile("  conditions:", "  future: seven\n  conditions:")
                        .prunedTo(false, API)
                        .lockfileText())
                .contains("future: seven");
    }

    @Test
    void aLostEntryIsNeverSkipped() {
        assertThat(shop().editLockfile("\"leaf@npm:^1.0.0\":", "\"leaf@npm:^1.1.0\":")
                        .refusal())
                .contains("lockfile-invalid", "leaf");
    }

    @Test
    void theBuildpackAddsNoFrameworkUnderPlugAndPlay() {
        Workspace withModules =
                shop().file(".yarnrc.yml", "nodeLinker: node-modules").workspace();

        assertThat(new BerryManager().buildpack(shop().workspace()).addsFramework())
                .isFalse();
        assertThat(new BerryManager().buildpack(withModules).addsFramework()).isTrue();
    }

    @Test
    void aLaterVersionIsRefused() {
        assertThat(shop().editLockfile("version: 10", "version: 99").refusal())
                .contains("lockfile-unsupported", "format version 99");
    }
}
