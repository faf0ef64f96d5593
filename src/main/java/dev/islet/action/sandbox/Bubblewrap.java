package dev.islet.action.sandbox;

import dev.islet.action.ProcessOutcome;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.net.SandboxWatch;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs commands under bubblewrap, which shows them the system's programs and their own folders and nothing else. */
public final class Bubblewrap {
    public static final String COMMAND = "bwrap";

    private static final List<String> SYSTEM = List.of("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64");
    private static final List<String> SYSTEM_SETTINGS = List.of(
            "alternatives",
            "fonts",
            "group",
            "hosts",
            "ld.so.cache",
            "nsswitch.conf",
            "os-release",
            "passwd",
            "pki/ca-trust",
            "pki/tls/certs",
            "resolv.conf",
            "ssl/certs",
            "ssl/openssl.cnf");
    private static final Path APPARMOR_SWITCH = Path.of("/proc/sys/kernel/apparmor_restrict_unprivileged_userns");
    private static final String APPARMOR_CURE =
            "\nAppArmor forbids user namespaces on this host, as on Ubuntu 24.04. On the host, load Islet's profile,"
                    + " packaging/apparmor/islet; a container must then be started with the profile \"islet\". On a throwaway CI runner, this will do:"
                    + " sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0";
    private static final Duration PROBE_TIME = Duration.ofMinutes(1);

    private final String program;
    private final BuildSettings settings;
    private final Supplier<List<Path>> secretFiles;
    private volatile boolean proven;

    /** A folder of the host, and the fixed path at which the sandbox shows it, so that outputs name no host path. */
    record Mount(Path host, String inside, boolean writable) {}

    public Bubblewrap(String program, BuildSettings settings, Supplier<List<Path>> secretFiles) {
        this.program = program;
        this.settings = settings;
        this.secretFiles = secretFiles;
    }

    /** Why bubblewrap can't run here; empty if it can. */
    public Optional<String> obstacle() {
        if (proven) {
            return Optional.empty();
        }
        try {
            ProcessBuilder probe = new ProcessBuilder(wrap(List.of("/bin/sh", "-c", ":"), List.of(), "/", false));
            ProcessOutcome outcome =
                    ProcessRunner.run(probe, Progress.SILENT, Instant.now().plus(PROBE_TIME));
            proven = outcome.succeeded();
            return proven
                    ? Optional.empty()
                    : Optional.of(outcome.lastLines() + (isStoppedByAppArmor() ? APPARMOR_CURE : ""));
        } catch (IOException e) {
            return Optional.of(program + " is not installed");
        }
    }

    private static boolean isStoppedByAppArmor() throws IOException {
        if (!Files.isReadable(APPARMOR_SWITCH)) {
            return false;
        }
        // A setting of the kernel must be read in one call.
        try (BufferedReader setting = Files.newBufferedReader(APPARMOR_SWITCH)) {
            return "1".equals(setting.readLine());
        }
    }

    List<String> wrap(List<String> command, List<Mount> mounts, String workingDir, boolean network) throws IOException {
        List<String> line = new ArrayList<>(List.of(program, "--unshare-all", "--die-with-parent", "--new-session"));
        Collections.addAll(line, "--cap-drop", "ALL", "--hostname", "localhost");
        if (network) {
            // Unsetting the mark changes nothing inside; it shows on the command line, by which the server knows a
            // script.
            Collections.addAll(line, "--share-net", "--unsetenv", SandboxWatch.MARK);
        }
        Collections.addAll(line, "--proc", "/proc", "--dev", "/dev", "--tmpfs", "/tmp");
        List<Path> shown = Stream.concat(SYSTEM.stream().map(Path::of), settings.readablePaths().stream())
                .map(Path::toAbsolutePath)
                .toList();
        Stream.concat(
                        shown.stream().map(Path::toString),
                        SYSTEM_SETTINGS.stream().map(name -> "/etc/" + name))
                .forEach(path -> Collections.addAll(line, "--ro-bind-try", path, path));
        hideSecrets(line, shown);
        for (Mount mount : mounts) {
            Collections.addAll(
                    line,
                    mount.writable() ? "--bind" : "--ro-bind",
                    mount.host().toString(),
                    mount.inside());
        }
        Collections.addAll(line, "--chdir", workingDir, "--");
        line.addAll(command);
        return line;
    }

    /** The host's folders that a wrapped command may write; for any other command, the one in which it runs. */
    static List<Path> writableFolders(ProcessBuilder process) {
        if (process.directory() != null) {
            return List.of(process.directory().toPath());
        }
        List<String> line = process.command();
        return IntStream.range(0, line.indexOf("--"))
                .filter(i -> line.get(i).equals("--bind"))
                .mapToObj(i -> Path.of(line.get(i + 1)))
                .toList();
    }

    /** Islet's data, or a global npmrc with its tokens, may well lie below /usr. */
    private void hideSecrets(List<String> line, List<Path> shown) throws IOException {
        Path builds = settings.dir().toAbsolutePath().normalize();
        List<Path> secrets = new ArrayList<>(secretFiles.get());
        secrets.add(builds.resolve(".."));
        for (Path secret : secrets) {
            if (!Files.exists(secret)) {
                continue;
            }
            Path real = secret.toRealPath();
            for (Path folder : shown) {
                if (Files.exists(folder) && real.startsWith(folder.toRealPath())) {
                    String inside =
                            folder.resolve(folder.toRealPath().relativize(real)).toString();
                    line.addAll(
                            Files.isDirectory(real)
                                    ? List.of("--tmpfs", inside)
                                    : List.of("--ro-bind", "/dev/null", inside));
                }
            }
        }
    }
}
