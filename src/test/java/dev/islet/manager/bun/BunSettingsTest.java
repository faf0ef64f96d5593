package dev.islet.manager.bun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.manager.LockedShop;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BunSettingsTest {
    private static Workspace with(String bunfig) {
        return new LockedShop(Family.BUN, "bun.lock")
                .file("bunfig.toml", bunfig)
                .workspace();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[install]\nlinker = \"hoisted\"",
                "install.linker = 'hoisted'",
                "install = { linker = \"hoisted\" }",
                "\uFEFF[install] # it's ours {\r\n\t\"linker\" = \"hoisted\" # not \"isolated\"\r\n",
                "[test]\nlinker = \"isolated\"\n[loader]\n.svg = \"text\"\n[install]\nlinker = \"hoisted\""
            })
    void theLinkerIsReadInAnySpelling(String bunfig) {
        assertThat(BunSettings.linker(with(bunfig))).contains("hoisted");
    }

    @Test
    void registriesAreReadInAnySpelling() {
        assertThat(BunSettings.registries(with("""
                        [define]
                        API = "https://example.com/not-a-registry"
                        [install.registry]
                        url = "https://example.com/all/#,}"
                        [install.scopes]
                        plain = 'https://example.com/plain/'
                        @bare = "https://example.com/bare/"
                        "@long" = {
                          token = "$TOKEN", # from the environment
                          url = "https://example.com/long/", # ours
                        }
                        """)))
                .isEqualTo(Map.of(
                        "registry",
                        "https://example.com/all/#,}",
                        "@plain:registry",
                        "https://example.com/plain/",
                        "@bare:registry",
                        "https://example.com/bare/",
                        "@long:registry",
                        "https://example.com/long/"));
    }

    @Test
    void brokenSyntaxIsNamedByLine() {
        assertThatThrownBy(() -> BunSettings.linker(with("[install]\ncache = {\n dir = \"x\"\n}\nlinker = hoisted\n")))
                .isInstanceOfSatisfying(
                        IsletException.class,
                        e -> assertThat(e.problem().describe()).contains("invalid-config", "bunfig.toml:5"));
    }
}
