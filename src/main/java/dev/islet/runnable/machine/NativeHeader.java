package dev.islet.runnable.machine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.manager.Machine;
import dev.islet.source.Entry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a native file is made for.
 *
 * @param cpu as Node spells it; empty for a file of another system than Linux
 * @param libc empty if it links to none
 */
record NativeHeader(String cpu, Optional<Machine.Libc> libc) {
    private static final Pattern TEXT = Pattern.compile(".*\\.([cm]?[jt]sx?|json|map|md|css|html|txt|svg|ya?ml)");
    private static final NativeHeader OTHER_SYSTEM = new NativeHeader("", Optional.empty());
    private static final Map<Integer, String> CPUS =
            Map.of(3, "ia32", 21, "ppc64", 22, "s390x", 40, "arm", 62, "x64", 183, "arm64", 243, "riscv64");
    private static final int ELF = 0x464c457f;
    private static final int HEADER_SIZE = 64;
    private static final int SEGMENT_SIZE = 56;
    private static final int LOADED = 1;
    private static final int DYNAMIC = 2;
    private static final int NEEDED = 1;
    private static final int STRINGS = 5;
    private static final int LONGEST_TABLE = 1 << 16;

    private record Segment(int type, long offset, long address, long size) {}

    /** Empty for any other file. A program for Windows or macOS is never run on Linux, so of those only addons count. */
    static Optional<NativeHeader> of(ArtifactFile file) {
        if (file.kind() == Entry.Kind.SYMLINK
                || file.content().size() < HEADER_SIZE
                || TEXT.matcher(file.path()).matches()) {
            return Optional.empty();
        }
        ByteBuffer header = read(file.content(), 0, HEADER_SIZE);
        if (header.getInt(0) != ELF) {
            boolean machOOrWindows =
                    header.getShort(0) == 0x5a4d || header.getInt(0) == 0xfeedfacf || header.getInt(0) == 0xbebafeca;
            return Optional.of(OTHER_SYSTEM)
                    .filter(any -> machOOrWindows && file.path().endsWith(".node"));
        }
        boolean littleEndian = header.get(5) == 1;
        int machine = header.duplicate()
                .order(littleEndian ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
                .getChar(18);
        boolean forLinux = header.get(7) == 0 || header.get(7) == 3;
        boolean is64 = header.get(4) == 2 && littleEndian;
        return Optional.of(
                forLinux
                        ? new NativeHeader(
                                CPUS.getOrDefault(machine, "CPU " + machine),
                                is64 ? libcOf(file.content(), header) : Optional.empty())
                        : OTHER_SYSTEM);
    }

    private static Optional<Machine.Libc> libcOf(Content content, ByteBuffer header) {
        List<String> needed = librariesOf(content, header);
        if (needed.stream().anyMatch(name -> name.equals("libc.so.6") || name.startsWith("ld-linux"))) {
            return Optional.of(Machine.Libc.GLIBC);
        }
        return Optional.of(Machine.Libc.MUSL)
                .filter(any -> needed.stream().anyMatch(name -> name.equals("libc.so") || name.contains("musl")));
    }

    /** The dynamic section names them by their places in a table of strings, which it finds by an address in memory. */
    private static List<String> librariesOf(Content content, ByteBuffer header) {
        ByteBuffer table = read(content, header.getLong(32), header.getChar(56) * (long) SEGMENT_SIZE);
        List<Segment> segments = IntStream.range(0, table.limit() / SEGMENT_SIZE)
                .map(index -> index * SEGMENT_SIZE)
                .mapToObj(at -> new Segment(
                        table.getInt(at), table.getLong(at + 8), table.getLong(at + 16), table.getLong(at + 32)))
                .toList();
        ByteBuffer dynamic = segments.stream()
                .filter(segment -> segment.type() == DYNAMIC)
                .findFirst()
                .map(segment -> read(content, segment.offset(), segment.size()))
                .orElse(ByteBuffer.allocate(0));
        Map<Long, List<Long>> values = new HashMap<>();
        while (dynamic.remaining() >= 2 * Long.BYTES) {
            values.computeIfAbsent(dynamic.getLong(), tag -> new ArrayList<>()).add(dynamic.getLong());
        }
        long strings = values.getOrDefault((long) STRINGS, List.of(-1L)).get(0);
        return segments.stream()
                .filter(segment -> segment.type() == LOADED
                        && segment.address() <= strings
                        && strings < segment.address() + segment.size())
                .flatMap(segment -> values.getOrDefault((long) NEEDED, List.of()).stream()
                        .map(name -> read(content, segment.offset() + strings - segment.address() + name, HEADER_SIZE)))
                .map(bytes -> UTF_8.decode(bytes).toString().split("\0", 2)[0])
                .toList();
    }

    /** As much as the file has there. */
    private static ByteBuffer read(Content content, long offset, long length) {
        try (InputStream in = content.open()) {
            in.skipNBytes(offset < 0 ? content.size() : Math.min(offset, content.size()));
            return ByteBuffer.wrap(in.readNBytes((int) Math.max(0, Math.min(length, LONGEST_TABLE))))
                    .order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean fits(Machine machine) {
        return cpu.equals(machine.cpu().id()) && libc.orElse(machine.libc()) == machine.libc();
    }

    String describe() {
        return cpu.isEmpty()
                ? "another system than Linux"
                : cpu + libc.map(library -> " with " + library.id()).orElse("");
    }
}
