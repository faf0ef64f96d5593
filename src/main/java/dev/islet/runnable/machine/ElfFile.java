package dev.islet.runnable.machine;

import dev.islet.archive.Content;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a 64-bit, little-endian ELF file links to.
 *
 * @param needs for each shared library, the versions of its symbols that the file can't do without
 * @param names its table of strings, which also holds the versions that it defines
 */
record ElfFile(Map<String, List<String>> needs, String names) {
    private static final int HEADER_SIZE = 64;
    private static final int SEGMENT_SIZE = 56;
    private static final int LOADED = 1;
    private static final int DYNAMIC = 2;
    private static final long NEEDED = 1;
    private static final long STRINGS = 5;
    private static final long STRINGS_SIZE = 10;
    private static final long VERSIONS_NEEDED = 0x6ffffffe;
    private static final int VERSION_ENTRY = 16;
    private static final int WEAK = 2;
    private static final int LONGEST_TABLE = 1 << 16;
    private static final int LONGEST_STRINGS = 32 << 20;

    private record Segment(int type, long offset, long address, long size) {}

    /** The dynamic section finds its tables by their addresses in memory. A file that is cut short, or no ELF file, needs nothing. */
    static ElfFile read(Content content) {
        ByteBuffer header = bytesAt(content, 0, HEADER_SIZE);
        if (header.limit() < HEADER_SIZE) {
            return new ElfFile(Map.of(), "");
        }
        ByteBuffer table = bytesAt(content, header.getLong(32), header.getChar(56) * (long) SEGMENT_SIZE);
        List<Segment> segments = IntStream.range(0, table.limit() / SEGMENT_SIZE)
                .map(index -> index * SEGMENT_SIZE)
                .mapToObj(at -> new Segment(
                        table.getInt(at), table.getLong(at + 8), table.getLong(at + 16), table.getLong(at + 32)))
                .toList();
        ByteBuffer dynamic = segments.stream()
                .filter(segment -> segment.type() == DYNAMIC)
                .findFirst()
                .map(segment -> bytesAt(content, segment.offset(), Math.min(segment.size(), LONGEST_TABLE)))
                .orElse(ByteBuffer.allocate(0));
        Map<Long, List<Long>> values = new HashMap<>();
        while (dynamic.remaining() >= 2 * Long.BYTES) {
            values.computeIfAbsent(dynamic.getLong(), tag -> new ArrayList<>()).add(dynamic.getLong());
        }
        LongUnaryOperator value = tag -> values.getOrDefault(tag, List.of(-1L)).get(0);
        ByteBuffer strings =
                bytesAt(content, offsetOf(value.applyAsLong(STRINGS), segments), value.applyAsLong(STRINGS_SIZE));
        ElfFile file = new ElfFile(
                new LinkedHashMap<>(),
                StandardCharsets.ISO_8859_1.decode(strings).toString());
        values.getOrDefault(NEEDED, List.of()).forEach(name -> file.needs.put(file.nameAt(name), new ArrayList<>()));
        file.addVersions(bytesAt(content, offsetOf(value.applyAsLong(VERSIONS_NEEDED), segments), LONGEST_TABLE));
        return file;
    }

    /** A chain of libraries, each with a chain of versions. */
    private void addVersions(ByteBuffer table) {
        for (int library : chain(table, 0)) {
            List<String> versions = needs.getOrDefault(nameAt(table.getInt(library + 4)), new ArrayList<>());
            chain(table, library + table.getInt(library + 8)).stream()
                    .filter(version -> (table.getShort(version + 4) & WEAK) == 0)
                    .forEach(version -> versions.add(nameAt(table.getInt(version + 8))));
        }
    }

    /** Each entry ends with the distance to the next. */
    private static List<Integer> chain(ByteBuffer table, int first) {
        List<Integer> entries = new ArrayList<>();
        for (int at = first, step = 1; step > 0 && at >= 0 && at <= table.limit() - VERSION_ENTRY; at += step) {
            entries.add(at);
            step = table.getInt(at + 12);
        }
        return entries;
    }

    private String nameAt(long offset) {
        int end = offset < 0 || offset >= names.length() ? -1 : names.indexOf('\0', (int) offset);
        return end < 0 ? "" : names.substring((int) offset, end);
    }

    /** A linker lets one name share the end of another. */
    boolean defines(String version) {
        return names.contains(version + "\0");
    }

    private static long offsetOf(long address, List<Segment> segments) {
        return segments.stream()
                .filter(segment -> segment.type() == LOADED
                        && segment.address() <= address
                        && address < segment.address() + segment.size())
                .map(segment -> segment.offset() + address - segment.address())
                .findFirst()
                .orElse(-1L);
    }

    /** As much as the file has there. */
    static ByteBuffer bytesAt(Content content, long offset, long length) {
        try (InputStream in = content.open()) {
            in.skipNBytes(offset < 0 ? content.size() : Math.min(offset, content.size()));
            return ByteBuffer.wrap(in.readNBytes((int) Math.max(0, Math.min(length, LONGEST_STRINGS))))
                    .order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
