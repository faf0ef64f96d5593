package dev.islet.action.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The memory of a process tree that Linux can't take back by dropping caches. Without {@code /proc} it is none. */
final class MemoryUse {
    private static final Pattern RESIDENT = Pattern.compile("\n(?:RssAnon|RssShmem|VmSwap):\\s+(\\d+) kB");
    private static final Pattern PROPORTIONAL = Pattern.compile("\n(?:Pss_Anon|Pss_Shmem|SwapPss):\\s+(\\d+) kB");

    private MemoryUse() {}

    /** @param tree process ids, parents first, so that the second is a sandbox's first process */
    static boolean exceeds(List<Long> tree, long limit) {
        long left = limit - (tree.size() > 1 ? inRamFolders(tree.get(1)) : 0);
        // The first sum is cheap, but counts a page again for each fork that shares it. The second walks page tables.
        return tree.stream().mapToLong(MemoryUse::resident).sum() > left
                && tree.stream().mapToLong(MemoryUse::proportional).sum() > left;
    }

    private static long resident(long pid) {
        return bytes(RESIDENT, read(pid + "/status"));
    }

    private static long proportional(long pid) {
        String rollup = read(pid + "/smaps_rollup");
        return rollup.contains("\nPss_Anon:") ? bytes(PROPORTIONAL, rollup) : resident(pid);
    }

    private static long bytes(Pattern fields, String text) {
        return fields.matcher(text)
                .results()
                .mapToLong(field -> Long.parseLong(field.group(1)) * 1024)
                .sum();
    }

    /** A sandbox's {@code /}, {@code /tmp} and {@code /dev}: each tmpfs that the process has and Islet has not. */
    private static long inRamFolders(long pid) {
        Map<String, String> folders = new HashMap<>();
        ramDevicesByFolder(pid + "/mountinfo").forEach((folder, device) -> folders.put(device, folder));
        folders.keySet().removeAll(ramDevicesByFolder("self/mountinfo").values());
        return folders.values().stream()
                .map(folder -> new File("/proc/" + pid + "/root" + folder))
                .mapToLong(MemoryUse::used)
                .sum();
    }

    /** Both figures are 0 once the process has gone, so the total is read last. */
    private static long used(File folder) {
        long free = folder.getFreeSpace();
        return Math.max(0, folder.getTotalSpace() - free);
    }

    private static Map<String, String> ramDevicesByFolder(String mountinfo) {
        Map<String, String> devices = new HashMap<>();
        read(mountinfo).lines().forEach(mount -> {
            String[] fields = mount.split(" ");
            if (mount.contains(" - tmpfs ")) {
                devices.put(fields[4], fields[2]);
            } else if (fields.length > 4) {
                // A later mount hides an earlier one.
                devices.remove(fields[4]);
            }
        });
        return devices;
    }

    private static String read(String file) {
        try {
            return Files.readString(Path.of("/proc", file), ISO_8859_1);
        } catch (IOException goneOrNotLinux) {
            return "";
        }
    }
}
