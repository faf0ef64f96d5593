package dev.islet.platform;

import java.util.List;
import java.util.Optional;
import org.semver4j.Semver;

/** The releases with CVE-2025-55182, which Google's buildpack refuses to deploy. */
final class RefusedReleases {
    /** Each span's first release, and its first one with the fix. */
    private static final List<String> OF_NEXT = List.of(
            "14.3.0-canary.77 15.0.5",
            "15.1.0-0 15.1.9",
            "15.2.0-0 15.2.6",
            "15.3.0-0 15.3.6",
            "15.4.0-0 15.4.8",
            "15.5.0-0 15.5.7",
            "15.6.0-canary.0 15.6.0-canary.58",
            "16.0.0-0 16.0.7",
            "16.1.0-canary.0 16.1.0-canary.12");

    private static final List<String> OF_REACT = List.of("19.0.0-0 19.0.1", "19.1.0-0 19.1.2", "19.2.0-0 19.2.1");

    private RefusedReleases() {}

    /** The nearest release with the fix; empty for one that isn't refused. */
    static Optional<String> fixFor(String name, String version) {
        List<String> spans = name.equals("next")
                ? OF_NEXT
                : name.matches("react-server-dom-(webpack|parcel|turbopack)") ? OF_REACT : List.of();
        return spans.stream()
                .map(span -> span.split(" "))
                .filter(span -> Semver.isValid(version)
                        && new Semver(version).isGreaterThanOrEqualTo(span[0])
                        && new Semver(version).isLowerThan(span[1]))
                .map(span -> span[1])
                .findFirst();
    }
}
