package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real native packages for another CPU and C library. The program {@code file} says what they are. */
@Tag("full")
class OtherMachineTest extends BuildFixture {
    private static final String ARM_MUSL = "`install`: true, `cpu`: `arm64`, `libc`: `musl`";

    private void locked(Family family, String version, String dependencies) throws IOException {
        repo.root("`packageManager`: `" + family.command() + "@" + version + "`")
                .file("pnpm-workspace.yaml", "packages: [packages/*]\n")
                .pack("app", "`main`: `src/index.js`, `dependencies`: {" + dependencies + "}", "");
        if (family != Family.PNPM) {
            Files.delete(repo.dir().resolve("pnpm-workspace.yaml"));
        }
        Map<String, String> environment = RealManagers.environment(dir, family, version);
        environment.put("CI", "false");
        String lockOnly = switch (family) {
            case NPM -> " --package-lock-only";
            case PNPM, BUN -> " --lockfile-only";
            case YARN_BERRY -> " --mode=update-lockfile";
            case YARN_CLASSIC -> " --ignore-scripts";
        };
        Programs.run(repo.dir(), environment, family.command() + " install" + lockOnly + " && rm -rf node_modules");
    }

    private static List<String> nativeFilesIn(Path artifact) {
        return Programs.run(
                        artifact,
                        Map.of(),
                        "find . -type f -size +8k -exec file {} + | grep -E ': +(ELF|Mach-O|PE32)' | sort")
                .lines()
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "NPM, 10.9.11",
        "PNPM, 9.0.0",
        "PNPM, 10.34.10",
        "PNPM, 12.29.0",
        "YARN_CLASSIC, 1.22.22",
        "YARN_BERRY, 4.18.1",
        "BUN, 1.5.0"
    })
    void everyManagerInstallsForIt(Family family, String version) throws IOException {
        locked(family, version, "`@node-rs/crc32`: `1.10.6`");

        assertThat(nativeFilesIn(bench.unpack(repo.dir(), "@acme/app", ARM_MUSL)))
                .singleElement()
                .asString()
                .contains("crc32.linux-arm64-musl.node", "ARM aarch64");
    }

    @Test
    void ofAPackagesOwnBuildsTheFittingOneStaysAndNothingIsStarted() throws IOException {
        locked(Family.NPM, "11.21.3", "`bcrypt`: `6.0.0`");

        assertThat(nativeFilesIn(bench.unpack(repo.dir(), "@acme/app", "`install`: true, `libc`: `musl`")))
                .singleElement()
                .asString()
                .contains("linux-x64/bcrypt.musl.node");
        try (PreparedArtifact product =
                bench.produce(repo.dir(), "@acme/app", "`install`: true, `libc`: `musl`, `verify`: true")) {
            assertThat(product.plan().start().checked()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"`cpu`: `arm64`", "`libc`: `musl`"})
    void aFileForThisMachineFailsTheJobAndNamesItsPackage(String machine) throws IOException {
        repo.pack("tool", "`main`: `src/index.js`", "")
                .pack("app", "`main`: `src/index.js`, " + NodeRepo.needs("tool"), "")
                .lock();
        Files.copy(Path.of("/usr/bin/env"), repo.dir().resolve("packages/tool/src/helper"));

        assertThat(bench.failure(repo.dir(), "@acme/app", "`install`: true, " + machine)
                        .describe())
                .contains("native-mismatch", "@acme/tool has", "src/helper", "x64 with glibc");
    }

    @Test
    void aPackageWithNoBuildForItFailsTheJob() throws IOException {
        locked(Family.NPM, "11.21.3", "`@node-rs/crc32`: `1.10.6`");
        Programs.run(
                repo.dir(),
                Map.of(),
                "jq 'del(.packages[\"node_modules/@node-rs/crc32-linux-arm64-musl\"], .packages[\"node_modules/@node-rs/crc32\"].optionalDependencies[\"@node-rs/crc32-linux-arm64-musl\"])' package-lock.json > lock && mv lock package-lock.json");

        assertThat(bench.failure(repo.dir(), "@acme/app", ARM_MUSL).describe())
                .contains("native-mismatch", "@node-rs/crc32@1.10.6", "none was installed");
    }
}
