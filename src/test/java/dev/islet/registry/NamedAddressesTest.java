package dev.islet.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamedAddressesTest {
    private static final NpmRegistry REGISTRY = new NpmRegistry(
            NpmConfig.ofOperator(),
            OutboundPolicy.allowing(List.of("https://npm.example.com/ok/**"), "islet.outbound.registries"),
            CredentialStore.NONE);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"resolved\": \"HTTPS://npm.example.com/d.tgz\",",
                "\"resolved\": \"https://npm.example.com/ok/x/%2e%2E/.%2e/d.tgz\",",
                "\"resolved\": \"https://npm.example.com/ok/a b,c/../../d.tgz\",",
                "\"resolved\": \"https://npm.example.com/ok/.\\t./d.tgz\",",
                "\"resolved\": \"https://npm.example.com/ok/..\\\\d.tgz\",",
                "\"resolved\": \"https://example.com\\\\@npm.example.com/ok/d.tgz\",",
                "\"resolved\": \"\\u0068ttps:\\/\\/example.com/d.tgz\",",
                "\"resolved\": \"https:example.com/d.tgz\",",
                "resolution: {tarball: https://npm.example.com/ok/\"/../../d.tgz}",
                "resolution: \"d@npm:1.0.0::__archiveUrl=https%3A%2F%2Fexample.com%2Fd.tgz\"",
                "registry=https://npm.example.com/ok/, a: /../../",
                "registry=https://npm.example.com/okay/"
            })
    void noSpellingGetsPastTheAllowList(String line) {
        assertThatThrownBy(() -> NamedAddresses.in(line).forEach(REGISTRY::requireAllowedRegistry))
                .hasMessageContaining("url-not-allowed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "registry=https://npm.example.com/ok/",
                "@http:registry = HTTPS://user:p@ss@NPM.example.com/ok/ ; was https://example.com",
                "registry=https://${HOST}/${FOLDER:-ok}/",
                "npmRegistryServer: 'https://npm.example.com/ok/' # it's ours",
                "resolution: {tarball: https://npm.example.com/ok/, integrity: sha512-a/b==}",
                "resolved \"https://npm.example.com/ok/#0a1b\"",
                "acme = { token = \"$TOKEN\", url = \"https://npm.example.com/ok/\" }"
            })
    void aPatternCoversItsRegistrysOwnAddress(String line) {
        List<String> found = NamedAddresses.in(NamedAddresses.expanded(line, Map.of("HOST", "npm.example.com")));

        assertThat(found).containsExactly("https://npm.example.com/ok/");
        REGISTRY.requireAllowedRegistry(found.get(0));
    }

    @Test
    void commentsAndPackageNamesAreNoAddresses() {
        assertThat(NamedAddresses.in("# registry=https://example.com")).isEmpty();
        assertThat(NamedAddresses.in("  http: ^1.0.0")).isEmpty();
    }
}
