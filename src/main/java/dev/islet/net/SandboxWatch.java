package dev.islet.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Tells the machine's own programs from the scripts in a sandbox that shares its network, by asking Linux who holds the
 * calling end of a connection. It looks for proof that the caller is outside, so a script gains nothing by closing or
 * hiding its socket.
 */
public final class SandboxWatch {
    /** On bubblewrap's command line, for a sandbox that has the network. */
    public static final String MARK = "ISLET_NETWORKED_SANDBOX";

    private static final Path PROCESSES = Path.of("/proc");
    /** The kernel ends a sandbox's daemons just after bubblewrap itself has gone. */
    private static final Duration AFTERMATH = Duration.ofSeconds(5);

    private static final AtomicInteger RUNNING = new AtomicInteger();
    private static volatile long lastEnd = System.nanoTime() - AFTERMATH.toNanos();
    private static volatile boolean everRan;

    private SandboxWatch() {}

    /** Call before such a sandbox starts. */
    public static void starting() {
        RUNNING.incrementAndGet();
        everRan = true;
    }

    public static void ended() {
        lastEnd = System.nanoTime();
        RUNNING.decrementAndGet();
    }

    /** Whether a connection within this machine is sure not to come from a script. */
    public static boolean isFromOutside(InetSocketAddress client, InetSocketAddress server) {
        if (!everRan) {
            return true;
        }
        // Read first: a socket that is still open after the last sandbox has gone is no script's.
        boolean quiet = RUNNING.get() == 0 && System.nanoTime() - lastEnd > AFTERMATH.toNanos();
        try {
            Optional<OpenSocket> socket = OpenSocket.between(client, server);
            if (socket.isEmpty()) {
                return false;
            }
            return quiet || !socket.get().user().equals(status("self", "Uid").get(0)) || isHeldOutside(socket.get());
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isHeldOutside(OpenSocket socket) throws IOException {
        Path link = Path.of("socket:[" + socket.inode() + "]");
        try (Stream<Path> entries = Files.list(PROCESSES)) {
            // The caller is most likely among the newest.
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(name -> Character.isDigit(name.charAt(0)))
                    .sorted(Comparator.<String>comparingLong(Long::parseLong).reversed())
                    .anyMatch(process -> holds(process, link) && isOutside(process));
        }
    }

    private static boolean holds(String process, Path link) {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(
                PROCESSES.resolve(process).resolve("fd"), descriptor -> leadsTo(descriptor, link))) {
            return files.iterator().hasNext();
        } catch (IOException | DirectoryIteratorException goneOrPrivate) {
            return false;
        }
    }

    private static boolean leadsTo(Path descriptor, Path link) {
        try {
            return Files.readSymbolicLink(descriptor).equals(link);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    /**
     * No script can leave its PID namespace. A browser or a container may have one too, so a process in a deeper one is
     * judged by the ancestors that lead out of it.
     */
    private static boolean isOutside(String process) {
        try {
            int ownDepth = status("self", "NSpid").size();
            for (String at = process; ; at = status(at, "PPid").get(0)) {
                String command = read(at, "cmdline");
                if (command.isEmpty() || command.contains("\0" + MARK + "\0")) {
                    return false;
                }
                if (status(at, "NSpid").size() <= ownDepth) {
                    return true;
                }
            }
        } catch (IOException gone) {
            return false;
        }
    }

    private static List<String> status(String process, String field) throws IOException {
        // Not lines(): a process chooses its own name, and the kernel escapes only the line feed in it.
        return Stream.of(read(process, "status").split("\n"))
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> List.of(line.substring(field.length() + 1).strip().split("\\s+")))
                .findFirst()
                .orElseThrow(() -> new IOException("The kernel doesn't tell a process's " + field));
    }

    private static String read(String process, String file) throws IOException {
        return Files.readString(PROCESSES.resolve(process).resolve(file), StandardCharsets.ISO_8859_1);
    }
}
