package dev.islet.image;

import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.build.Progress;
import dev.islet.manager.Machine;
import dev.islet.source.RepoPaths;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** The few files of a base image that decide what can run on it, as they stand after its last layer. */
record BaseSurvey(SortedSet<String> paths) {
    private static final Pattern PROGRAM = Pattern.compile("(.*/)?(node|bun|sh)|.*/ld-musl-[^/]*");
    private static final String WHITEOUT = ".wh.";

    static BaseSurvey of(List<ImageLayer> layers, Progress progress) throws IOException {
        SortedSet<String> paths = new TreeSet<>();
        for (ImageLayer layer : layers) {
            Set<String> added = new HashSet<>();
            try (InputStream blob =
                            new BufferedInputStream(layer.blob().content().open(), 1 << 16);
                    TarArchiveInputStream tar = new TarArchiveInputStream(
                            layer.blob().mediaType().equals(ImageBlob.GZIP_LAYER)
                                    ? new GZIPInputStream(blob, 1 << 16)
                                    : blob)) {
                for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                    progress.stopIfCancelled();
                    String path = RepoPaths.normalize(entry.getName());
                    String name = RepoPaths.name(path);
                    if (name.startsWith(WHITEOUT)) {
                        String deleted = RepoPaths.child(
                                RepoPaths.parent(path),
                                name.equals(".wh..wh..opq") ? "" : name.substring(WHITEOUT.length()));
                        paths.removeIf(earlier -> RepoPaths.contains(deleted, earlier));
                    } else if (isOfNote(path, entry)) {
                        added.add(path);
                    }
                }
            }
            paths.addAll(added);
        }
        return new BaseSurvey(paths);
    }

    /** Alpine's layer for glibc programs has glibc's name as a link. */
    private static boolean isOfNote(String path, TarArchiveEntry entry) {
        return path.endsWith("/libc.so.6")
                ? !entry.isSymbolicLink()
                : !entry.isDirectory()
                        && (entry.getMode() & 0111) != 0
                        && PROGRAM.matcher(path).matches();
    }

    Machine.Libc libc() {
        boolean musl = paths.stream().anyMatch(path -> path.contains("/ld-musl-"))
                && paths.stream().noneMatch(path -> path.endsWith("/libc.so.6"));
        return musl ? Machine.Libc.MUSL : Machine.Libc.GLIBC;
    }

    /** The absolute folder of a program: the first on the path that has it, else any called bin. */
    Optional<String> folderOf(String program, List<String> searched) {
        Stream<String> elsewhere =
                paths.stream().map(path -> "/" + RepoPaths.parent(path)).filter(folder -> folder.endsWith("/bin"));
        return Stream.concat(searched.stream(), elsewhere)
                .filter(folder -> paths.contains(RepoPaths.resolve(folder, program)))
                .findFirst();
    }
}
