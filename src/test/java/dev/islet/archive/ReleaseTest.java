package dev.islet.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseTest {
    @Test
    void theVersionIsTheOneInThePom() throws IOException {
        assertThat(Files.readString(Path.of("pom.xml")))
                .containsPattern("<artifactId>islet</artifactId>\\s+<version>" + Release.VERSION + "</version>");
        assertThat(Release.build()).matches(Release.VERSION + "\\+[0-9a-f]{16}");
    }

    @Test
    void theFingerprintFollowsIsletsOwnCodeAlone(@TempDir Path temp) throws IOException {
        String original = fingerprint(temp, "own", "library");

        assertThat(fingerprint(temp, "own", "changed")).isEqualTo(original);
        assertThat(fingerprint(temp, "changed", "library")).isNotEqualTo(original);
    }

    private static String fingerprint(Path temp, String own, String library) throws IOException {
        Path jar = temp.resolve(own + library + ".jar");
        try (OutputStream out = Files.newOutputStream(jar)) {
            var files = List.of(ArtifactFile.text("dev/islet/A.class", own), ArtifactFile.text("org/B.class", library));
            Archives.write(files, Format.ZIP, out, ContentCache.NONE);
        }
        return Release.fingerprint(jar);
    }
}
