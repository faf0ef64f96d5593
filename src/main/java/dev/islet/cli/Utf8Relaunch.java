package dev.islet.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A JVM takes the encoding of file names from the locale as it starts, and no flag changes that. So on Linux, in any
 * locale but a UTF-8 one, Islet runs its own command line again in one that is.
 */
final class Utf8Relaunch {
    /** The process that started this JVM and waits for it: a first JVM, or the npm package's command. */
    private static final String LAUNCHER = "dev.islet.launcher";

    private static final String LOCALE = "C.UTF-8";
    private static final String ADVICE =
            "islet: File names beyond ASCII will fail in this locale. Set LC_ALL to a UTF-8 one, such as C.UTF-8.";
    private static final Pattern AGENT = Pattern.compile("-(agentlib|agentpath|javaagent):|-Dcom\\.sun\\.management");
    private static final long WATCH_MILLIS = 100;
    private static final int KILLED = 137;

    private Utf8Relaunch() {}

    /** The exit code of the second JVM; empty if this one is to do the work. */
    static OptionalInt runIfNeeded() {
        Long launcher = Long.getLong(LAUNCHER);
        if (launcher != null) {
            dieWith(launcher);
        }
        Path commandLine = Path.of("/proc/self/cmdline");
        if ("UTF-8".equals(System.getProperty("sun.jnu.encoding")) || !Files.isReadable(commandLine)) {
            return OptionalInt.empty();
        }
        try {
            String words = Files.readString(commandLine, ISO_8859_1);
            // A machine that lacks the locale would lack it a second time too.
            if (launcher == null && !LOCALE.equals(System.getenv("LC_ALL")) && !isInstrumented(words)) {
                return OptionalInt.of(run(words));
            }
        } catch (IOException e) {
            System.err.println("islet: " + e.getMessage());
        }
        System.err.println(ADVICE);
        return OptionalInt.empty();
    }

    /** An agent may hold a port, which a second JVM with the same flags could not open. */
    private static boolean isInstrumented(String commandLine) {
        // Not asked of java.management, which fails in a folder whose name this locale can't spell.
        return Stream.of(commandLine, System.getenv("JAVA_TOOL_OPTIONS"), System.getenv("JDK_JAVA_OPTIONS"))
                .anyMatch(flags -> flags != null && AGENT.matcher(flags).find());
    }

    /** @param commandLine one character a byte, since this JVM has garbled its own arguments */
    private static int run(String commandLine) throws IOException {
        List<String> words = List.of(commandLine.split("\0", -1));
        List<String> command = new ArrayList<>();
        command.add(System.getProperty("java.home") + "/bin/java");
        command.add("-D" + LAUNCHER + "=" + ProcessHandle.current().pid());
        command.addAll(words.subList(1, words.size() - 1));
        boolean ascii = commandLine.chars().allMatch(c -> c < 128);
        ProcessBuilder builder = new ProcessBuilder(ascii ? command : throughShell(command)).inheritIO();
        builder.environment().put("LC_ALL", LOCALE);
        Process child = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            child.destroy();
            child.onExit().join();
        }));
        return child.onExit().join().exitValue();
    }

    /** This JVM can pass on ASCII only, so printf spells the other bytes. */
    private static List<String> throughShell(List<String> command) {
        Pattern beyondAscii = Pattern.compile("[^\\x00-\\x7f]");
        String script = command.stream()
                .map(word -> beyondAscii
                        .matcher("'" + word.replace("'", "'\\''") + "'")
                        .replaceAll(match -> Matcher.quoteReplacement("'\"$(printf '\\"
                                + Integer.toOctalString(match.group().charAt(0)) + "')\"'")))
                .collect(Collectors.joining(" ", "exec ", ""));
        return List.of("/bin/sh", "-c", script);
    }

    /** A launcher that is killed can pass no signal on, and must leave no service behind. */
    private static void dieWith(long launcher) {
        Thread watcher = new Thread(
                () -> {
                    try {
                        while (descendsFrom(launcher)) {
                            Thread.sleep(WATCH_MILLIS);
                        }
                        Runtime.getRuntime().halt(KILLED);
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                "islet-launcher-watch");
        watcher.setDaemon(true);
        watcher.start();
    }

    /** Not only as its child: the {@code java} on the path may be a shim that waits for the real one. */
    private static boolean descendsFrom(long launcher) {
        Optional<ProcessHandle> ancestor = ProcessHandle.current().parent();
        if (ancestor.isEmpty()) {
            return true;
        }
        while (ancestor.isPresent() && ancestor.get().pid() != launcher) {
            ancestor = ancestor.get().parent();
        }
        return ancestor.isPresent();
    }
}
