package dev.islet.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules as pure functions: every address is a literal, and nothing is connected to. */
class PolicyTest {
    @ParameterizedTest
    @CsvSource({
        "PUBLIC, 203.0.113.7 172.32.0.1 172.15.255.255 100.128.0.1 2001:db8::1 64:ff9b::cb00:7107",
        "INTERNAL, 127.0.0.1 127.9.9.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 ::1 fd12::1 ::ffff:10.0.0.1 2002:a00:1:: 64:ff9b::7f00:1",
        "FORBIDDEN, 0.0.0.0 169.254.1.1 224.0.0.1 255.255.255.255 100.100.100.200 :: fe80::1 ff02::1 fd00:ec2::1 ::ffff:169.254.1.1 64:ff9b::a9fe:101 2002:a9fe:101::"
    })
    void addressesAreToldApartInAnyWrapping(AddressKind kind, String addresses) throws UnknownHostException {
        for (String address : addresses.split(" ")) {
            assertThat(AddressKind.of(InetAddress.getByName(address)))
                    .as(address)
                    .isEqualTo(kind);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "git.example.com, 10.0.0.1, true",
        "a.example.org, 203.0.113.7, true",
        "a.example.org, 10.0.0.1, false",
        "git.example.com, 169.254.1.1, false"
    })
    void onlyAHostThatIsSpeltOutMayBeInternal(String host, String literal, boolean allowed)
            throws UnknownHostException {
        OutboundPolicy policy =
                OutboundPolicy.allowing(List.of("https://git.example.com:8443/**", "https://*.example.org/**"), "x");
        InetAddress address = InetAddress.getByName(literal);

        assertThat(org.assertj.core.api.Assertions.catchThrowable(() -> policy.require(host, address)) == null)
                .isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource({
        "https://example.com/acme/*, https://EXAMPLE.com:443/acme/shop.git/, true",
        "https://example.com/acme/shop.git, https://example.com/acme/shop?x=1, true",
        "https://example.com/acme/*, https://example.com/acme/group/shop, false",
        "https://example.com/acme/**, https://example.com/acme/group/shop, true",
        "https://example.com/acme/**, https://example.com/acme-evil/shop, false",
        "https://example.com/acme/**, https://example.com/acme/../other, false",
        "https://example.com/acme/**, https://example.com/acme/%2E%2e/other, false",
        "https://example.com/acme/**, http://example.com/acme/shop, false",
        "https://example.com/acme/**, https://example.com:8443/acme/shop, false",
        "https://example.com/**, https://example.com, true",
        "https://example.com/**, https://example.com@example.org/x, false",
        "https://example.com/**, https://example.com.example.org/x, false",
        "https://**.example.com/**, https://example.org/a.example.com/x, false",
        "https://example.com/@acme/*, https://example.com/@acme%2fcore, true",
        "git@example.com:acme/*, ssh://git@example.com/acme/shop, true",
        "/srv/git/*, file:///srv/git/shop, true",
        "**, https://example.com/x, true",
        "**, file:///srv/git/shop, false"
    })
    void aPatternAllowsWhatItSaysAndNoMore(String pattern, URI url, boolean allowed) {
        assertThat(OutboundPolicy.allowing(List.of(pattern), "x").allows(NormalizedUrl.of(url)))
                .isEqualTo(allowed);
    }

    @Test
    void wildcardsAgreeWithTheirRegularExpression() {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            String pattern = text(random, "ab/**");
            String text = text(random, "ab/");
            String expression =
                    pattern.replace("**", ".#").replace("*", "[^/]#").replace('#', '*');

            assertThat(WildcardPattern.matches(pattern, text))
                    .as("%s on %s", pattern, text)
                    .isEqualTo(text.matches(expression));
        }
    }

    @Test
    void redactionMasksKnownSecretsAndAnyPasswordInAUrl() {
        SecretMask redaction = new SecretMask(List.of("hunter2", "hunter2000", ""));

        assertThat(redaction.apply("hunter2000 at https://me:p@ss@example.com/x and https://example.com/@acme/core"))
                .isEqualTo("*** at https://***@example.com/x and https://example.com/@acme/core");
    }

    private static String text(Random random, String alphabet) {
        return random.ints(random.nextInt(7), 0, alphabet.length())
                .mapToObj(at -> alphabet.substring(at, at + 1))
                .collect(Collectors.joining());
    }
}
