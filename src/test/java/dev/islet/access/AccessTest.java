package dev.islet.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.access.AccessSettings.Issuer;
import dev.islet.access.AccessSettings.Rule;
import dev.islet.access.AccessSettings.TokenEntry;
import dev.islet.git.RepoUrl;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings alone: nothing listens or connects. */
class AccessTest {
    private static final String HOST = "https://git.example.com/";
    private static final String ISSUER = "https://login.example.com";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final BearerToken TOKEN = BearerToken.generate();

    private static TokenEntry entry(BearerToken token, Permission permission, String... paths) {
        return new TokenEntry(
                "team",
                token.hash(),
                permission,
                Stream.of(paths).map(path -> HOST + path).toList());
    }

    private static AccessControl access(List<TokenEntry> tokens, Rule... rules) {
        List<Issuer> issuers =
                rules.length == 0 ? List.of() : List.of(new Issuer(ISSUER, "islet", null, List.of(rules)));
        return new AccessControl(
                new AccessSettings(tokens, Map.of(), issuers, List.of(), Duration.ZERO), LOOPBACK, List.of("**"));
    }

    private static RepoUrl repo(String path) {
        return RepoUrl.parse(HOST + path);
    }

    @Test
    void sharedModeRefusesToStartHalfSetUp() throws UnknownHostException {
        AccessSettings nobody = new AccessSettings(List.of(), Map.of(), List.of(), List.of(), Duration.ZERO);
        AccessSettings somebody = new AccessSettings(
                List.of(entry(TOKEN, Permission.READ)), Map.of(), List.of(), List.of(), Duration.ZERO);
        InetAddress network = InetAddress.getByName("203.0.113.7");

        assertThat(new AccessControl(nobody, LOOPBACK, List.of()).isShared()).isFalse();
        assertThat(new AccessControl(somebody, LOOPBACK, List.of("**")).isShared())
                .isTrue();
        assertThatThrownBy(() -> new AccessControl(nobody, network, List.of("**")))
                .hasMessageContaining("without any token");
        assertThatThrownBy(() -> new AccessControl(nobody, null, List.of("**")))
                .hasMessageContaining("without any token");
        assertThatThrownBy(() -> new AccessControl(somebody, LOOPBACK, List.of()))
                .hasMessageContaining("list of the repositories");
    }

    @Test
    void aSettingThatWouldWidenAccessStopsTheStart() {
        assertThatThrownBy(() -> access(List.of(new TokenEntry("team", TOKEN.secret(), Permission.READ, List.of()))))
                .hasMessageContaining("sha256:HEX")
                .hasMessageNotContaining(TOKEN.secret());
        assertThatThrownBy(
                        () -> access(List.of(new TokenEntry("team", TOKEN.hash(), Permission.READ, List.of("acme/*")))))
                .hasMessageContaining("not a URL pattern");
        assertThatThrownBy(() -> access(List.of(), new Rule(Map.of(), Permission.READ, List.of("**"))))
                .hasMessageContaining("no claims");
        assertThatThrownBy(() ->
                        access(List.of(), new Rule(Map.of("a", "b"), Permission.READ, List.of("https://{host}/x"))))
                .hasMessageContaining("host from a claim");
    }

    @ParameterizedTest
    @CsvSource({
        "**, hunter2, , any host",
        "https://*/**, hunter2, , any host",
        "https://example.com/**, , , incomplete",
        "ssh://example.com/**, , no-such-file, can't be read"
    })
    void anUnsafeOrIncompleteCredentialStopsTheStart(String url, String token, Path file, String why) {
        OutboundSettings.Secret secret = new OutboundSettings.Secret(url, "bot", token, null, null, file, null, file);

        assertThatThrownBy(() -> new OutboundSettings(null, null, List.of(secret), null).toCredentials())
                .hasMessageContaining(why)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aTokenListedTwiceHasEachPermissionOnlyWhereItWasGiven() {
        Caller caller = access(
                        List.of(entry(TOKEN, Permission.ADMIN, "acme/*"), entry(TOKEN, Permission.READ, "common/*")))
                .byToken(TOKEN.secret() + "\r\n")
                .orElseThrow();

        assertThat(caller.may(Permission.ADMIN, repo("acme/shop.git"))).isTrue();
        assertThat(caller.may(Permission.READ, repo("common/ui"))).isTrue();
        assertThat(caller.may(Permission.SUBMIT, repo("common/ui"))).isFalse();
        assertThat(caller.seesEverything()).isFalse();
    }

    @Test
    void aSignedInPersonGetsTheGrantsOfAllTheirGroups() {
        AccessControl access = access(
                List.of(),
                new Rule(Map.of("groups", "shop"), Permission.SUBMIT, List.of(HOST + "acme/shop")),
                new Rule(Map.of("groups", "audit"), Permission.READ, List.of("**")));
        Map<String, Object> claims = Map.of("sub", "17", "groups", List.of("shop", "audit"));

        Caller caller = access.byClaims(ISSUER, claims).orElseThrow();

        assertThat(caller.may(Permission.SUBMIT, repo("acme/shop"))).isTrue();
        assertThat(caller.may(Permission.SUBMIT, repo("acme/other"))).isFalse();
        assertThat(caller.seesEverything()).isTrue();
        assertThat(access.byClaims(ISSUER, Map.of("sub", "18", "groups", List.of("sales"))))
                .isEmpty();
        assertThat(access.byClaims("https://other.example.com", claims)).isEmpty();
    }

    @Test
    void aRepositoryMayPullInOnlyWhatAllItsReadersMayRead() {
        List<TokenEntry> tokens = List.of(
                entry(TOKEN, Permission.ADMIN, "acme/*"),
                entry(BearerToken.generate(), Permission.READ, "acme/public"));
        Rule ownRepositoryAndUi =
                new Rule(Map.of("owner", "acme"), Permission.READ, List.of(HOST + "{repository}", HOST + "acme/ui"));

        assertThat(access(tokens).mayLink(repo("acme/shop"), repo("acme/secret")))
                .isTrue();
        assertThat(access(tokens).mayLink(repo("acme/public"), repo("acme/secret")))
                .isFalse();
        assertThat(access(tokens, ownRepositoryAndUi).mayLink(repo("acme/shop"), repo("acme/secret")))
                .isFalse();
        assertThat(access(tokens, ownRepositoryAndUi).mayLink(repo("acme/shop"), repo("acme/ui")))
                .isTrue();
    }
}
