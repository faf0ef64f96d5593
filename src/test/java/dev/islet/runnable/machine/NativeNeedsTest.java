package dev.islet.runnable.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.manager.Machine;
import dev.islet.source.Entry;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("full")
class NativeNeedsTest {
    private static final Machine HERE = Machine.here().orElseThrow();

    @TempDir
    Path dir;

    /** A C library that defines one version, and an addon that needs it. */
    private Content compile(String version, String name) throws IOException {
        Programs.run(dir, Map.of("VERSION", version), """
                set -e; echo 'int use() { return 1; }' > lib.c; echo "$VERSION { use; };" > versions
                gcc -shared -nostdlib -Wl,-soname,libc.so.6,--version-script=versions -o libc.so.6 lib.c
                echo 'extern int use(); int run() { return use(); }' > addon.c; gcc -shared -fPIC -nostdlib -o addon addon.c ./libc.so.6""");
        return new Content.Written(Files.readAllBytes(dir.resolve(name)));
    }

    private static NativeNeeds needsOf(Map<String, Content> files) {
        return new NativeNeeds(
                files.entrySet().stream()
                        .map(file -> new ArtifactFile(file.getKey(), Entry.Kind.FILE, file.getValue()))
                        .toList(),
                HERE);
    }

    @Test
    void aNewerGlibcThanTheSystemsIsUnmetUnlessAnotherBuildServes() throws IOException {
        Content newer = compile("GLIBC_2.38", "addon");
        Content older = compile("GLIBC_2.28", "addon");
        Optional<Content> library = Optional.of(compile("GLIBC_2.28", "libc.so.6"));
        NativeNeeds alone = needsOf(Map.of("node_modules/a/a.node", newer));

        assertThat(alone.unmet(name -> library))
                .containsExactly(new NativeNeeds.Need("node_modules/a/a.node", "libc.so.6", "GLIBC_2.38"));
        assertThat(alone.unmetOnLambda(HERE).orElseThrow().message()).contains("GLIBC_2.38", "glibc 2.34");
        assertThat(needsOf(Map.of("node_modules/a/a.node", older)).unmetOnLambda(HERE))
                .isEmpty();
        assertThat(needsOf(Map.of(
                                "node_modules/a/debian.node",
                                newer,
                                "node_modules/a/rhel.node",
                                older,
                                "node_modules/b/libplugin.so",
                                newer))
                        .unmet(name -> library))
                .isEmpty();
    }

    @Test
    void prismaNeedsAnEngineOfTheSystemsName() {
        Machine x64 = new Machine(Machine.Cpu.X64, Machine.Libc.GLIBC);
        NativeNeeds needs = needsOf(
                Map.of("node_modules/.prisma/client/libquery_engine-debian-openssl-3.0.x.so.node", Content.of("")));

        assertThat(needs.prismaEngine(x64, false)).isEmpty();
        assertThat(needs.unmetOnLambda(x64).orElseThrow().hint()).contains("\"rhel-openssl-3.0.x\" to binaryTargets");
    }

    @ParameterizedTest
    @CsvSource({
        "libz.so.1, zlib1g",
        "libssl.so.3, libssl3",
        "libgssapi_krb5.so.2, libgssapi-krb5-2",
        "libnss3.so, libnss3",
        "libX11.so.6, libx11-6"
    })
    void namesDebiansPackage(String library, String name) {
        assertThat(NativeNeeds.packageOf(library)).isEqualTo(name);
    }
}
