package dev.islet.archive.oci;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.Content;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.BoundedInputStream;

/** The files of an image's archive, each read where it lies, so that nothing is unpacked. */
public final class StoredTar implements SourceTree {
    private static final int BLOCK = TarConstants.DEFAULT_RCDSIZE;

    private final IOFunction<Long, InputStream> archive;
    private final Map<String, Span> spans = new HashMap<>();

    private record Span(long offset, long size) {}

    private StoredTar(IOFunction<Long, InputStream> archive) {
        this.archive = archive;
    }

    /** @param archive opens it at an offset */
    public static Map<String, Content> filesOf(IOFunction<Long, InputStream> archive) throws IOException {
        StoredTar tar = new StoredTar(archive);
        Map<String, Content> files = new TreeMap<>();
        for (long offset = 0; ; ) {
            try (TarArchiveInputStream in = new TarArchiveInputStream(archive.apply(offset), BLOCK)) {
                TarArchiveEntry entry = in.getNextEntry();
                if (entry == null) {
                    return files;
                }
                Span span = new Span(offset + in.getBytesRead(), entry.getSize());
                tar.spans.put(entry.getName(), span);
                files.put(entry.getName(), new Content.Copied(tar, new Entry(entry.getName(), Entry.Kind.FILE, null)));
                offset = span.offset() + (span.size() + BLOCK - 1) / BLOCK * BLOCK;
            }
        }
    }

    @Override
    public List<Entry> list(String folder) {
        return spans.keySet().stream()
                .filter(path -> RepoPaths.parent(path).equals(folder))
                .sorted()
                .flatMap(path -> find(path).stream())
                .toList();
    }

    @Override
    public Optional<Entry> find(String path) {
        return Optional.of(new Entry(path, Entry.Kind.FILE, null)).filter(any -> spans.containsKey(path));
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        return BoundedInputStream.builder()
                .setInputStream(
                        archive.apply(requireNonNull(spans.get(entry.path())).offset()))
                .setMaxCount(size(entry))
                .get();
    }

    @Override
    public long size(Entry entry) {
        return requireNonNull(spans.get(entry.path())).size();
    }
}
