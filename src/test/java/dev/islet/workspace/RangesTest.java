package dev.islet.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangesTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            1.2.3, ^1.0.0, true
            2.0.0, ^1.0.0, false
            0.3.0, ^0.2.0, false
            0.2.9, ^0.2.1, true
            0.0.4, ^0.0.3, false
            1.3.0, ~1.2.0, false
            1.10.0, >=1.9.0, true
            1.2.4, 1.2.3, false
            1.2.3, 1.x || 2, true
            1.2.3, >= 1.0.0 < 2, true
            1.2.3, 1.0.0 - 1.2, true
            2.5.0, ^2, true
            1.0.0-rc.2, ^1.0.0-rc.1, true
            1.0.0-rc.1, 1.0.0-rc.1, true
            1.1.0-rc.1, ^1.0.0, false
            1.0.0-rc.1, *, false
            1.0.0, latest, false
            1.0.0, ^99999999999999999999.0.0, false
            """)
    void satisfies(String version, String range, boolean expected) {
        assertThat(VersionRanges.satisfies(version, range)).isEqualTo(expected);
    }
}
