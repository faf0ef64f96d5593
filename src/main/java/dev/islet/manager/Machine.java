package dev.islet.manager;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A Linux machine that packages are installed for. */
public record Machine(Cpu cpu, Libc libc) {
    public enum Cpu {
        X64,
        ARM64;

        /** As npm and Node spell it. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static Cpu here() {
            return System.getProperty("os.arch").equals("aarch64") ? ARM64 : X64;
        }
    }

    public enum Libc {
        GLIBC,
        MUSL;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Empty on another system than Linux. The Node that Islet fetches needs glibc. */
    public static Optional<Machine> here() {
        return Optional.of(new Machine(Cpu.here(), Libc.GLIBC))
                .filter(any -> System.getProperty("os.name").equals("Linux"));
    }

    public boolean isHere() {
        return here().equals(Optional.of(this));
    }

    /** Whether a package's {@code os}, {@code cpu} and {@code libc} allow it here. */
    public boolean admits(JsonNode manifest) {
        return allows(manifest.path("os"), "linux")
                && allows(manifest.path("cpu"), cpu.id())
                && allows(manifest.path("libc"), libc.id());
    }

    private static boolean allows(JsonNode field, String value) {
        List<String> listed = Json.strings(field);
        return !listed.contains("!" + value)
                && (listed.contains(value)
                        || listed.contains("any")
                        || listed.stream().allMatch(item -> item.startsWith("!")));
    }

    /** As npm, Bun and newer pnpm take it, after {@code prefix}. */
    public String flags(String prefix) {
        return prefix + "os=linux " + prefix + "cpu=" + cpu.id() + " " + prefix + "libc=" + libc.id();
    }

    /** The setting {@code supportedArchitectures} of pnpm and Yarn. */
    public String supportedArchitectures() {
        ObjectNode setting = Json.object();
        setting.putArray("os").add("linux");
        setting.putArray("cpu").add(cpu.id());
        setting.putArray("libc").add(libc.id());
        return JsonWriter.compact(setting);
    }

    @Override
    public String toString() {
        return "Linux " + cpu.id() + " with " + libc.id();
    }
}
