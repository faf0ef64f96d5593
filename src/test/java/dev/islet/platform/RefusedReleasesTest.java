package dev.islet.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusedReleasesTest {
    @ParameterizedTest
    @CsvSource({
        "next, 15.5.6, 15.5.7",
        "next, 15.5.7,",
        "next, 14.2.30,",
        "next, 14.3.0-canary.80, 15.0.5",
        "next, 16.1.0,",
        "react-server-dom-webpack, 19.1.1, 19.1.2",
        "react, 19.1.1,"
    })
    void namesTheNearestFix(String name, String version, String fix) {
        assertThat(RefusedReleases.fixFor(name, version)).isEqualTo(Optional.ofNullable(fix));
    }
}
