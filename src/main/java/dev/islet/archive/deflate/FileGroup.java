package dev.islet.archive.deflate;

import dev.islet.archive.ArchiveCode;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.FileListing;
import dev.islet.archive.Format;
import dev.islet.document.ContentCache;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;

/**
 * Neighbouring files that are compressed and cached together. Whether a group ends after a file depends on that file's
 * path and size, so a changed, new or removed file leaves the groups around it as they were.
 * Reuse saves about a third of the job for a new commit of a real monorepo, and half of its CPU time.
 */
public record FileGroup(List<Member> members, long size) {
    private static final int TYPICAL_SIZE = 128 << 10;
    private static final int LARGEST_SHARED = 1 << 20;
    private static final int LARGEST_IN_MEMORY = 4 << 20;
    private static final int HEADER_SIZE = 512;
    private static final int COPY_BUFFER = 64 << 10;

    /** A file with the size that its header states. */
    public record Member(ArtifactFile file, long size) {
        public void copyTo(OutputStream out) throws IOException {
            boolean asStated;
            try (InputStream in = file.content().open()) {
                asStated = IOUtils.copyLarge(in, out, 0, size, new byte[(int) Math.min(size + 1, COPY_BUFFER)]) == size
                        && in.read() < 0;
            }
            if (!asStated) {
                throw new IsletException(ArchiveCode.FILE_CHANGED, file.path() + " changed while it was being packed.")
                        .withHint("Stop whatever writes to it, and try again.");
            }
        }
    }

    /** By place rather than content, so that a group's new pieces replace its old ones and don't pile up beside them. */
    private record Key(Format format, String firstPath) {}

    private record Compressed(String hash, List<DeflatedPiece> pieces) {}

    public static List<FileGroup> split(List<ArtifactFile> sorted) {
        List<FileGroup> groups = new ArrayList<>();
        List<Member> members = new ArrayList<>();
        long size = 0;
        boolean ended = false;
        for (ArtifactFile file : sorted) {
            Member member = new Member(file, file.content().size());
            long weight = HEADER_SIZE + member.size();
            if (!members.isEmpty() && (ended || weight >= TYPICAL_SIZE || size + weight > LARGEST_SHARED)) {
                groups.add(new FileGroup(members, size));
                members = new ArrayList<>();
                size = 0;
            }
            members.add(member);
            size += weight;
            ended = Math.floorMod(scatter(file.path()), TYPICAL_SIZE) < weight;
        }
        if (!members.isEmpty()) {
            groups.add(new FileGroup(members, size));
        }
        return groups;
    }

    /** Spreads out the hash codes of similar paths, which are nearly equal. */
    private static int scatter(String path) {
        return (int) ((path.hashCode() * 0x9E3779B97F4A7C15L) >>> 32);
    }

    /** Whether this is one file too large to compress in memory. */
    public boolean mustStream() {
        return size > LARGEST_IN_MEMORY;
    }

    /** The compressed form of this group, from the cache if it is there. */
    public List<DeflatedPiece> pieces(Format format, ContentCache cache, Supplier<List<DeflatedPiece>> compress) {
        // An id can cost a read, so none is asked for where the cache keeps nothing.
        if (cache.equals(ContentCache.NONE)) {
            return compress.get();
        }
        String hash = FileListing.hash(members.stream().map(Member::file).toList());
        return cache.<Compressed>get(
                        new Key(format, members.get(0).file().path()),
                        () -> new Compressed(hash, compress.get()),
                        compressed -> compressed.pieces().stream()
                                .mapToInt(DeflatedPiece::memory)
                                .sum(),
                        compressed -> compressed.hash().equals(hash))
                .pieces();
    }
}
