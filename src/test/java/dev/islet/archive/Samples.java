package dev.islet.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.input.NullInputStream;

/** Files to pack. As a program it packs them, for tests that need other JVM settings. */
final class Samples {
    static final long HUGE_SIZE = 1L << 30;

    static final List<ArtifactFile> AWKWARD = List.of(
            ArtifactFile.text("package.json", "{}\n"),
            ArtifactFile.text("empty", ""),
            ArtifactFile.text("back\\slash", "a name"),
            ArtifactFile.text("back/slash", "a path"),
            ArtifactFile.text("lib/back\\slash", "below"),
            file("to-backslash", Entry.Kind.SYMLINK, "back\\slash"),
            ArtifactFile.text("one block", "x".repeat(512)),
            ArtifactFile.text("lib/größe 日本語 🏝.js", "é"),
            ArtifactFile.text("-dash/new'quote\"s", "quoted"),
            ArtifactFile.text("long/".repeat(60) + "n".repeat(200), "deep"),
            file("bin/cli", Entry.Kind.EXECUTABLE, "#!/bin/sh\n"),
            file("bin/alias", Entry.Kind.SYMLINK, "cli"),
            file("far", Entry.Kind.SYMLINK, "long/".repeat(60) + "n".repeat(200)),
            file("foreign", Entry.Kind.SYMLINK, "lib/größe 日本語 🏝.js"),
            new ArtifactFile("medium.bin", Entry.Kind.FILE, new Content.Written(noise(300_000))),
            new ArtifactFile("large.bin", Entry.Kind.EXECUTABLE, new Content.Written(noise((5 << 20) + 3))));

    private Samples() {}

    /** A tree whose files are zeros, with ids as a git tree has them. It counts the reads. */
    static class Generated implements SourceTree {
        final AtomicInteger opened = new AtomicInteger();

        ArtifactFile file(String path, long size) {
            return ArtifactFile.copy(path, this, new Entry(path, Entry.Kind.FILE, Long.toString(size)));
        }

        @Override
        public List<Entry> list(String folder) {
            throw new AssertionError("An archive has no need to list");
        }

        @Override
        public Optional<Entry> find(String path) {
            throw new AssertionError("An archive has no need to search");
        }

        @Override
        public InputStream open(Entry entry) throws IOException {
            opened.incrementAndGet();
            return new NullInputStream(Long.parseLong(entry.id()));
        }

        @Override
        public long size(Entry entry) {
            return Long.parseLong(entry.id());
        }
    }

    static ArtifactFile file(String path, Entry.Kind kind, String text) {
        return new ArtifactFile(path, kind, Content.of(text));
    }

    static List<ArtifactFile> sources(int count) {
        return sources(new Generated(), count);
    }

    static List<ArtifactFile> sources(Generated tree, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> tree.file("packages/p" + i / 40 + "/src/file" + i % 40 + ".ts", 3000 + i))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    static void assertOnDisk(Path folder, List<ArtifactFile> files) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            assertThat(paths.filter(path -> !Files.isDirectory(path)).map(path -> "" + folder.relativize(path)))
                    .containsExactlyInAnyOrderElementsOf(
                            files.stream().map(ArtifactFile::path).toList());
        }
        DirectoryTree disk = new DirectoryTree(folder);
        for (ArtifactFile file : files) {
            Entry entry = disk.find(file.path()).orElseThrow();
            assertThat(entry.kind()).as(file.path()).isEqualTo(file.kind());
            assertThat(Sha256.of(disk.read(entry)))
                    .as(file.path())
                    .isEqualTo(file.content().id());
        }
    }

    private static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    public static void main(String[] args) throws IOException {
        var files = args[0].equals("huge") ? List.of(new Generated().file("huge.bin", HUGE_SIZE)) : AWKWARD;
        try (OutputStream out = Files.newOutputStream(Path.of(args[2]))) {
            Archives.write(files, Format.valueOf(args[1]), out, ContentCache.NONE);
        }
    }
}
