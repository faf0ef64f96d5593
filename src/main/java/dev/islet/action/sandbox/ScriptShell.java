package dev.islet.action.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.action.Command;
import dev.islet.build.BuildSettings;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The world that a command sees: its folder, the tools, a fresh home, and none of Islet's environment. */
final class ScriptShell {
    private static final Map<String, String> FIXED = Stream.of(("LANG=C.UTF-8 TZ=UTC HUSKY=0"
                            + " npm_config_update_notifier=false npm_config_audit=false npm_config_fund=false"
                            // No tool reports to its maker, and none leaves a daemon.
                            + " DO_NOT_TRACK=1 NEXT_TELEMETRY_DISABLED=1 NUXT_TELEMETRY_DISABLED=1 ASTRO_TELEMETRY_DISABLED=1 TURBO_TELEMETRY_DISABLED=1"
                            + " GATSBY_TELEMETRY_DISABLED=1 STORYBOOK_DISABLE_TELEMETRY=1 NG_CLI_ANALYTICS=false CHECKPOINT_DISABLE=1 SCARF_ANALYTICS=false"
                            + " NX_DAEMON=false NX_NO_CLOUD=true NX_TUI=false NX_ISOLATE_PLUGINS=false")
                    .split(" "))
            .map(assignment -> assignment.split("="))
            .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));
    private static final String GIT_TRACE = ".git-trace";
    private static final Pattern ASKS_FOR_COMMIT =
            Pattern.compile("built-in: git (rev-parse .*HEAD|describe|log |show |rev-list )");
    private static final String NOBODY = "65534";
    private static final int LONGEST_REPORT = 1 << 16;

    private final Command command;
    private final BuildSettings settings;
    private final Optional<Bubblewrap> sandbox;
    private final boolean network;
    private final Bubblewrap.Mount work;
    private final Bubblewrap.Mount home;
    private final List<Bubblewrap.Mount> mounts = new ArrayList<>();
    private final List<String> path = new ArrayList<>();
    private final Map<String, String> environment = new TreeMap<>(FIXED);

    /**
     * @param readOnly folders below {@code work}
     * @param bytecode Node's compiled code of the tools that builds run
     */
    record HostFolders(Path work, Set<String> readOnly, Path home, Path downloads, Path bytecode) {}

    ScriptShell(
            Command command,
            Toolchain tools,
            HostFolders folders,
            BuildSettings settings,
            Optional<Bubblewrap> sandbox,
            boolean network)
            throws IOException {
        boolean installing = command.access() == Command.Access.INSTALL;
        this.command = command;
        this.settings = settings;
        this.sandbox = sandbox;
        this.network = network;
        this.work = mount(folders.work(), command.mountPoint(), true);
        folders.readOnly()
                .forEach(below -> mount(folders.work().resolve(below), command.mountPoint() + "/" + below, false));
        this.home = mount(folders.home(), "/home/islet", true);
        String cache = pathOf(mount(folders.downloads(), "/cache", installing));
        tools.folders().forEach((tool, host) -> {
            String modules =
                    pathOf(mount(host, "/tools/" + tool.name().toLowerCase(Locale.ROOT), false)) + "/node_modules";
            path.add(modules + "/.bin");
            if (tool == BuildTool.NODE) {
                // Native modules compile against these headers rather than download some.
                // pnpm 11 drops variables that begin with a lower-case "npm_". Older node-gyp reads only the second
                // name, of which newer npm warns.
                set("NPM_PACKAGE_CONFIG_NODE_GYP_NODEDIR", modules + "/" + tool.packageName());
                if (installing) {
                    set("npm_config_nodedir", modules + "/" + tool.packageName());
                }
            }
        });
        set("HOME", pathOf(home));
        if (command.access() == Command.Access.BUILD) {
            set("GIT_TRACE", pathOf(home) + "/" + GIT_TRACE);
        }
        set("NODE_COMPILE_CACHE", pathOf(mount(folders.bytecode(), "/bytecode", true)));
        if (installing) {
            set("XDG_CACHE_HOME", cache + "/shared");
            set("npm_config_cache", cache + "/npm");
        }
        environment.putAll(command.tools().packageManager().environment(cache, pathOf(home), installing));
        environment.putAll(command.defaults());
        for (Map.Entry<String, String> file : command.homeFiles().entrySet()) {
            addToHome(file.getKey(), file.getValue());
        }
    }

    private Bubblewrap.Mount mount(Path host, String inside, boolean writable) {
        Bubblewrap.Mount mount = new Bubblewrap.Mount(host, inside, writable);
        mounts.add(mount);
        return mount;
    }

    private String pathOf(Bubblewrap.Mount mount) {
        return sandbox.isPresent() ? mount.inside() : mount.host().toString();
    }

    void set(String variable, String value) {
        environment.put(variable, value);
    }

    /** Puts a file in the home folder before anything has run, and returns the path under which the command sees it. */
    String addToHome(String name, String text) throws IOException {
        Files.writeString(home.host().resolve(name), text);
        return pathOf(home) + "/" + name;
    }

    String report() throws IOException {
        return textInHome(Command.REPORT);
    }

    /** By git's own trace of its commands. */
    boolean askedGitForCommit() throws IOException {
        return ASKS_FOR_COMMIT.matcher(textInHome(GIT_TRACE)).find();
    }

    /** A shell script that runs its arguments as this command would run, or else a shell. */
    String asScript() throws IOException {
        ProcessBuilder process = process();
        List<String> words = new ArrayList<>(List.of("env", "-i"));
        new TreeMap<>(process.environment()).forEach((name, value) -> words.add(name + "=" + value));
        words.addAll(process.command());
        return "[ $# -gt 0 ] || set -- sh -i\n"
                + (sandbox.isPresent()
                        ? ""
                        : "cd " + ShellScript.quote(process.directory().toString()) + "\n") + "exec "
                + ShellScript.join(words) + " sh \"$@\"\n";
    }

    private String textInHome(String name) throws IOException {
        Path file = home.host().resolve(name);
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.size(file) < LONGEST_REPORT
                ? new String(Files.readAllBytes(file), UTF_8)
                : "";
    }

    /** Inside the sandbox Islet's own account then goes by the name of nobody, with the rights that it had. */
    private List<String> asItsUser(List<String> wrapped) {
        if (command.refusesRoot()) {
            wrapped.addAll(1, List.of("--unshare-user", "--uid", NOBODY, "--gid", NOBODY));
        }
        return wrapped;
    }

    ProcessBuilder process() throws IOException {
        // The job's variables are set inside, or one such as LD_PRELOAD would act on bubblewrap itself.
        List<String> line = new ArrayList<>(List.of("/usr/bin/env"));
        new TreeMap<>(command.variables())
                .entrySet().stream()
                        .filter(variable -> !command.secrets().containsKey(variable.getKey()))
                        .forEach(variable -> line.add(variable.getKey() + "=" + variable.getValue()));
        Collections.addAll(line, "/bin/sh", "-c", command.script());
        ProcessBuilder process = sandbox.isPresent()
                ? new ProcessBuilder(
                        asItsUser(sandbox.get().wrap(line, mounts, pathOf(work) + "/" + command.dir(), network)))
                : new ProcessBuilder(line)
                        .directory(work.host().resolve(command.dir()).toFile());

        List<String> searched = new ArrayList<>(path);
        RepoPaths.upwardsFrom(command.dir())
                .forEach(above -> searched.add(pathOf(work) + "/" + RepoPaths.child(above, "node_modules/.bin")));
        String system = sandbox.isPresent() ? null : System.getenv("PATH");
        searched.add(settings.environment()
                .getOrDefault("PATH", Objects.requireNonNullElse(system, "/usr/local/bin:/usr/bin:/bin")));

        // bubblewrap's own environment shows in /proc, so it starts with the clean one too.
        process.environment().clear();
        process.environment().putAll(environment);
        process.environment().putAll(command.access() == Command.Access.NONE ? Map.of() : settings.environment());
        process.environment().putAll(command.secrets());
        process.environment().put("PATH", String.join(":", searched));
        return process;
    }
}
