package dev.islet.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A client that follows a release's manual, and was compiled against it, links against this code. */
class ReleasedApiTest {
    private static final String RELEASES = "dev.islet.upgrade.ReleaseRecorder#releases";

    @ParameterizedTest
    @MethodSource(RELEASES)
    void everyMemberIsStillThere(Path release) throws Exception {
        Set<String> present = ApiSignatures.all();

        assertThat(signatures(release))
                .filteredOn(line -> !line.contains(ApiSignatures.DEMANDS))
                .isNotEmpty()
                .filteredOn(line -> !present.contains(line))
                .as("members that are gone or changed")
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void noInterfaceDemandsMoreOfItsImplementations(Path release) throws Exception {
        List<String> released = signatures(release);

        assertThat(ApiSignatures.all())
                .filteredOn(line -> line.contains(ApiSignatures.DEMANDS))
                .filteredOn(line -> released.contains(line.split(" ")[0] + " is open to implementations"))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    private static List<String> signatures(Path release) throws Exception {
        return Files.readAllLines(release.resolve("java-api.txt"));
    }
}
