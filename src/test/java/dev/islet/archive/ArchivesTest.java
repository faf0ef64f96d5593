package dev.islet.archive;

import static dev.islet.archive.Samples.file;
import static dev.islet.archive.Samples.sources;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.ContentCache;
import dev.islet.source.Entry;
import dev.islet.source.Sha256;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("full")
class ArchivesTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @EnumSource(names = {"TGZ", "ZIP"})
    void realToolsUnpackEveryKindOfFile(Format format) throws Exception {
        Path archive = Files.write(temp.resolve("archive"), pack(Samples.AWKWARD, format, ContentCache.NONE));
        Path out = Files.createDirectory(temp.resolve("out"));

        run(out, format == Format.TGZ ? List.of("tar", "xzf", "" + archive) : List.of("unzip", "-q", "" + archive));

        Samples.assertOnDisk(out, Samples.AWKWARD);
    }

    @Test
    void entriesAreSortedWithFixedTimesOwnersAndModes() throws Exception {
        var files = List.of(file("z/b", Entry.Kind.EXECUTABLE, "x"), ArtifactFile.text("a", ""));
        Files.write(temp.resolve("a.tgz"), pack(files, Format.TGZ, ContentCache.NONE));
        Files.write(temp.resolve("a.zip"), pack(files, Format.ZIP, ContentCache.NONE));

        assertThat(run(temp, List.of("tar", "--utc", "-tvf", "a.tgz"))
                        .replaceAll(" +", " ")
                        .lines())
                .containsExactly("-rw-r--r-- 0/0 0 1985-10-26 08:15 a", "-rwxr-xr-x 0/0 1 1985-10-26 08:15 z/b");
        assertThat(run(temp, List.of("unzip", "-Z", "-T", "a.zip")))
                .containsPattern("-rw-r--r--.* 19851026.081500 a\n-rwxr-xr-x.* 19851026.081500 z/b\n");
    }

    @ParameterizedTest
    @CsvSource({"TGZ, application/gzip, api.tgz", "ZIP, application/zip, api.zip"})
    void aWriterKnowsItsMediaTypeAndFileName(Format format, String mediaType, String fileName) {
        assertThat(format.mediaType()).isEqualTo(mediaType);
        assertThat(format.fileName("api")).isEqualTo(fileName);
    }

    @Test
    void theTgzIsOneGzipMember() throws Exception {
        byte[] tgz = pack(sources(500), Format.TGZ, ContentCache.NONE);
        Inflater inflater = new Inflater(true);
        inflater.setInput(tgz, 10, tgz.length - 10);
        byte[] tar = new byte[8 << 20];
        CRC32 crc = new CRC32();
        crc.update(tar, 0, inflater.inflate(tar));

        assertThat(inflater.finished()).isTrue();
        assertThat(inflater.getRemaining()).isEqualTo(8);
        assertThat(Integer.reverseBytes(ByteBuffer.wrap(tgz).getInt(tgz.length - 8)))
                .isEqualTo((int) crc.getValue());
        inflater.end();
    }

    @ParameterizedTest
    @EnumSource
    void anotherZoneLocaleUserAndCoreCountGiveTheSameBytes(Format format) throws Exception {
        String here = Sha256.of(pack(Samples.AWKWARD, format, ContentCache.NONE));

        Path archive = packInChild(
                format,
                "awkward",
                "-Duser.timezone=Pacific/Kiritimati",
                "-Duser.language=ar",
                "-Duser.country=EG",
                "-Dfile.encoding=ISO-8859-1",
                "-Duser.name=someone",
                "-XX:ActiveProcessorCount=7");

        assertThat(Sha256.of(Files.readAllBytes(archive))).isEqualTo(here);
    }

    @ParameterizedTest
    @EnumSource(names = {"TGZ", "ZIP"})
    void aGibibyteStreamsThroughASmallHeap(Format format) throws Exception {
        Path archive = packInChild(format, "huge", "-Xmx48m");

        String listing = run(
                temp,
                format == Format.TGZ ? List.of("tar", "tvzf", "" + archive) : List.of("unzip", "-l", "" + archive));

        assertThat(listing).containsPattern(Samples.HUGE_SIZE + " .* huge.bin\n");
    }

    @ParameterizedTest
    @EnumSource(names = {"TGZ", "ZIP"})
    void afterAChangeOnlyItsNeighboursAreReadAndTheBytesAreAsWithoutACache(Format format) throws Exception {
        ContentCache cache = ContentCache.ofBytes(64 << 20);
        pack(sources(3000), format, cache);
        Samples.Generated tree = new Samples.Generated();
        List<ArtifactFile> next = sources(tree, 3000);
        next.set(1500, ArtifactFile.text(next.get(1500).path(), "changed"));
        next.remove(2500);
        next.add(ArtifactFile.text("a-new-first-file", "new"));
        Collections.shuffle(next, new Random(1));

        byte[] cached = pack(next, format, cache);

        assertThat(tree.opened.get()).isBetween(1, 300);
        assertThat(cached).isEqualTo(pack(next, format, ContentCache.NONE));
    }

    @Test
    void aZipHoldsMoreFilesThanItsOldCountField() throws Exception {
        var files = IntStream.range(0, 66_000)
                .mapToObj(i -> ArtifactFile.text("f/" + i, "" + i))
                .toList();
        Path archive = Files.write(temp.resolve("many.zip"), pack(files, Format.ZIP, ContentCache.NONE));

        assertThat(run(temp, List.of("unzip", "-p", "many.zip", "f/9999"))).isEqualTo("9999");
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            assertThat(zip.size()).isEqualTo(66_000);
        }
    }

    @Test
    void theInputsHashFollowsPathKindContentAndFormatButNotOrder() {
        var a = ArtifactFile.text("a", "1");
        var b = ArtifactFile.text("b", "2");
        String hash = Archives.inputsHash(List.of(a, b), Format.TGZ);

        assertThat(Archives.inputsHash(List.of(b, a), Format.TGZ)).isEqualTo(hash);
        assertThat(List.of(
                        hash,
                        Archives.inputsHash(List.of(a, b), Format.ZIP),
                        Archives.inputsHash(List.of(a, b.at("c")), Format.TGZ),
                        Archives.inputsHash(List.of(a, ArtifactFile.text("b", "3")), Format.TGZ),
                        Archives.inputsHash(List.of(a, file("b", Entry.Kind.EXECUTABLE, "2")), Format.TGZ)))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"link", "link/below"})
    void aPathAtOrBelowAnotherFileIsRefused(String path) {
        var files = List.of(
                file("link", Entry.Kind.SYMLINK, ".."), ArtifactFile.text("link-2", ""), ArtifactFile.text(path, ""));

        assertThatThrownBy(() -> pack(files, Format.TGZ, ContentCache.NONE))
                .hasMessageStartingWith("path-conflict")
                .hasMessageContaining(path);
    }

    @ParameterizedTest
    @CsvSource({"TGZ, 1", "TGZ, -1", "ZIP, 1", "ZIP, -1"})
    void aFileThatChangesItsSizeFailsByName(Format format, int growth) {
        var tree = new Samples.Generated() {
            @Override
            public long size(Entry entry) {
                return super.size(entry) - growth;
            }
        };

        assertThatThrownBy(() -> pack(List.of(tree.file("app.log", 100)), format, ContentCache.NONE))
                .hasMessageStartingWith("file-changed: app.log");
    }

    @ParameterizedTest
    @EnumSource
    void aFailedReadKeepsItsOwnException(Format format) {
        IOException failure = new IOException("disk gone");
        var tree = new Samples.Generated() {
            @Override
            public InputStream open(Entry entry) throws IOException {
                throw failure;
            }
        };

        assertThatThrownBy(() -> pack(sources(tree, 500), format, ContentCache.NONE))
                .isSameAs(failure);
    }

    private static byte[] pack(List<ArtifactFile> files, Format format, ContentCache cache) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Archives.write(files, format, out, cache);
        return out.toByteArray();
    }

    private Path packInChild(Format format, String sample, String... flags) throws Exception {
        Path archive = temp.resolve("child");
        List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Samples.class.getName()));
        command.addAll(List.of(sample, format.name(), archive.toString()));
        run(Path.of("").toAbsolutePath(), command);
        return archive;
    }

    private static String run(Path folder, List<String> command) throws Exception {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
