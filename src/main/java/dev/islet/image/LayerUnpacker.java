package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.build.Progress;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Lays an image's layers over each other. No name of theirs reaches the disk: each file's bytes are kept under a number. */
final class LayerUnpacker {
    private static final String WHITEOUT = ".wh.";
    private static final int BUFFER = 1 << 16;
    /** Some tools leave out the padding of the last entry, and the tar's end. */
    private static final int TAR_END = 3 * 512;

    private final Path folder;
    private final SourceTree kept;
    private final Limits limits;
    private final Progress progress;
    private final NavigableMap<String, ArtifactFile> files = new TreeMap<>();
    private final NavigableMap<String, Integer> owners = new TreeMap<>();
    private int count;
    private long size;

    LayerUnpacker(Path emptyFolder, Limits limits, Progress progress) {
        this.folder = emptyFolder;
        this.kept = new DirectoryTree(emptyFolder);
        this.limits = limits;
        this.progress = progress;
    }

    RootFs root() {
        return new RootFs(files, owners);
    }

    void add(ImageBlob layer) throws IOException {
        Set<String> own = new HashSet<>();
        try (InputStream blob = new BufferedInputStream(layer.content().open(), BUFFER);
                TarArchiveInputStream tar = new TarArchiveInputStream(
                        new SequenceInputStream(
                                decoded(blob, layer.mediaType()), new ByteArrayInputStream(new byte[TAR_END])),
                        UTF_8.name())) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                progress.stopIfCancelled();
                String path = RepoPaths.normalize(entry.getName());
                String name = RepoPaths.name(path);
                if (name.equals(".wh..wh..opq")) {
                    removeBelow(RepoPaths.parent(path), own);
                } else if (name.startsWith(WHITEOUT)) {
                    remove(RepoPaths.child(RepoPaths.parent(path), name.substring(WHITEOUT.length())));
                } else if (!path.isEmpty() && !RepoPaths.leavesRoot(path) && !path.matches("(?is)(.*/)?\\.git(/.*)?")) {
                    put(path, entry, tar);
                    own.add(path);
                }
            }
        }
    }

    private static InputStream decoded(InputStream blob, String mediaType) throws IOException {
        return switch (mediaType) {
            case ImageBlob.GZIP_LAYER -> new GZIPInputStream(blob, BUFFER);
            case ImageBlob.ZSTD_LAYER -> new ZstdInputStream(blob);
            default -> blob;
        };
    }

    private void put(String path, TarArchiveEntry entry, InputStream content) throws IOException {
        RepoPaths.upwardsFrom(RepoPaths.parent(path))
                .forEach(above -> files.computeIfPresent(
                        above, (same, earlier) -> earlier.kind() == Entry.Kind.DIRECTORY ? earlier : null));
        if (entry.isDirectory()) {
            files.put(path, ArtifactFile.folder(path));
            int owner = (entry.getMode() & 02) != 0 ? RootFs.EVERYONE : (int) entry.getLongUserId();
            owners.compute(path, (same, earlier) -> owner == 0 ? null : owner);
            return;
        }
        remove(path);
        if (entry.isSymbolicLink()) {
            files.put(path, new ArtifactFile(path, Entry.Kind.SYMLINK, Content.of(entry.getLinkName())));
        } else if (entry.isLink()) {
            Optional.ofNullable(files.get(RepoPaths.normalize(entry.getLinkName())))
                    .ifPresent(file -> files.put(path, file.at(path)));
        } else if (!entry.isCharacterDevice() && !entry.isBlockDevice() && !entry.isFIFO()) {
            size += entry.getRealSize();
            limits.requireArtifactWithin("The base image, unpacked,", ++count, size);
            Entry bytes = new Entry(
                    Integer.toString(count),
                    (entry.getMode() & 0111) != 0 ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE,
                    null);
            Files.copy(content, folder.resolve(bytes.path()));
            files.put(path, ArtifactFile.copy(path, kept, bytes));
        }
    }

    private void remove(String path) {
        files.remove(path);
        owners.remove(path);
        removeBelow(path, Set.of());
    }

    private void removeBelow(String path, Set<String> but) {
        for (NavigableMap<String, ?> map : List.of(files, owners)) {
            (path.isEmpty() ? map : map.subMap(path + '/', path + (char) ('/' + 1)))
                    .keySet()
                    .retainAll(but);
        }
    }
}
