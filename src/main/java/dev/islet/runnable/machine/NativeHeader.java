package dev.islet.runnable.machine;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.manager.Machine;
import dev.islet.source.Entry;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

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

    /** Empty for any other file. A program for Windows or macOS is never run on Linux, so of those only addons count. */
    static Optional<NativeHeader> of(ArtifactFile file) {
        if (file.kind() == Entry.Kind.SYMLINK
                || file.content().size() < HEADER_SIZE
                || TEXT.matcher(file.path()).matches()) {
            return Optional.empty();
        }
        ByteBuffer header = ElfFile.bytesAt(file.content(), 0, HEADER_SIZE);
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
                                is64 ? libcOf(file.content()) : Optional.empty())
                        : OTHER_SYSTEM);
    }

    private static Optional<Machine.Libc> libcOf(Content content) {
        Set<String> needed = ElfFile.read(content).needs().keySet();
        if (needed.stream().anyMatch(name -> name.equals("libc.so.6") || name.startsWith("ld-linux"))) {
            return Optional.of(Machine.Libc.GLIBC);
        }
        return Optional.of(Machine.Libc.MUSL)
                .filter(any -> needed.stream().anyMatch(name -> name.equals("libc.so") || name.contains("musl")));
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
