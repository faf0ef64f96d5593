package dev.islet.build.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.build.BuildSession;
import dev.islet.build.BuildSettings;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.manager.PackageManagers;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The world that an install or a script sees: its folder, the tools, a fresh home, and none of Islet's environment. */
public final class ScriptShell {
    public static final String BUILD_FOLDER = "/repo";

    /** Another than the build's, so that a path which a build baked in shows. It is deep, so that {@code ../..} shows too. */
    public static final String ARTIFACT_FOLDER = "/srv/islet/run/artifact";

    private static final Map<String, String> FIXED = variables("CI=true LANG=C.UTF-8 TZ=UTC NO_COLOR=1 HUSKY=0"
            + " npm_config_update_notifier=false npm_config_audit=false npm_config_fund=false"
            // No tool reports to its maker, and none leaves a daemon.
            + " DO_NOT_TRACK=1 NEXT_TELEMETRY_DISABLED=1 NUXT_TELEMETRY_DISABLED=1 ASTRO_TELEMETRY_DISABLED=1 TURBO_TELEMETRY_DISABLED=1"
            + " GATSBY_TELEMETRY_DISABLED=1 STORYBOOK_DISABLE_TELEMETRY=1 NG_CLI_ANALYTICS=false CHECKPOINT_DISABLE=1 SCARF_ANALYTICS=false"
            + " NX_DAEMON=false NX_NO_CLOUD=true NX_TUI=false NX_ISOLATE_PLUGINS=false");

    private static final String PROBES = "probes";
    private static final int LONGEST_LIST = 32 << 20;

    /** What a process may reach. */
    public enum Access {
        /** The network, and the download cache for writing. */
        INSTALL,
        /** The network only if the operator allows builds that. */
        BUILD,
        /** Neither the network nor the operator's variables, which may be secrets. */
        START
    }

    private static Map<String, String> variables(String assignments) {
        return Stream.of(assignments.split(" "))
                .map(one -> one.split("="))
                .collect(Collectors.toMap(one -> one[0], one -> one[1]));
    }

    private final BuildSession session;
    private final Bubblewrap.Mount work;
    private final Bubblewrap.Mount home;
    private final List<Bubblewrap.Mount> mounts = new ArrayList<>();
    private final Map<BuildTool, String> toolModules = new LinkedHashMap<>();
    private final Map<String, String> environment = new TreeMap<>(FIXED);
    private final Map<String, String> jobVariables;
    private final Access access;
    private final boolean network;
    private String preload = "";

    /** @param inside where the sandbox shows the folder */
    public ScriptShell(BuildSession session, Toolchain tools, Family family, Path folder, String inside, Access access)
            throws IOException {
        boolean installing = access == Access.INSTALL;
        this.session = session;
        this.access = access;
        this.jobVariables = new TreeMap<>(session.environment().variables());
        this.network = installing
                || (access == Access.BUILD && session.workshop().settings().network());
        this.work = mount(folder, inside, true);
        this.home = mount(session.scratch(session.workshop().caches()), "/home/islet", true);
        String cache = pathOf(mount(session.downloads(), "/cache", installing));
        tools.folders().forEach((tool, host) -> {
            String modules =
                    pathOf(mount(host, "/tools/" + tool.name().toLowerCase(Locale.ROOT), false)) + "/node_modules";
            toolModules.put(tool, modules);
            if (tool == BuildTool.NODE) {
                // Native modules compile against these headers rather than download some.
                // Older node-gyp reads only the first name, of which newer npm warns at every run.
                set(
                        installing ? "npm_config_nodedir" : "npm_package_config_node_gyp_nodedir",
                        modules + "/" + tool.packageName());
            }
        });
        set("HOME", pathOf(home));
        if (access != Access.START) {
            set("NODE_COMPILE_CACHE", pathOf(mount(session.compileCache(), "/bytecode", true)));
        }
        if (installing) {
            set("XDG_CACHE_HOME", cache + "/shared");
            set("npm_config_cache", cache + "/npm");
        }
        environment.putAll(PackageManagers.of(family).environment(cache, pathOf(home), installing));
    }

    private Bubblewrap.Mount mount(Path host, String inside, boolean writable) {
        Bubblewrap.Mount mount = new Bubblewrap.Mount(host, inside, writable);
        mounts.add(mount);
        return mount;
    }

    private String pathOf(Bubblewrap.Mount mount) {
        return session.sandboxed() ? mount.inside() : mount.host().toString();
    }

    public void set(String variable, String value) {
        environment.put(variable, value);
    }

    /** Has Node's processes note the paths that they ask about, for {@link #probed}. */
    public void noteProbes() throws IOException {
        addToHome(
                "note-probes.json",
                JsonWriter.compact(Json.object().put("root", root()).put("log", pathOf(home) + "/" + PROBES)));
        preload = "--require " + JsonWriter.quote(addResourceToHome(ScriptShell.class, "note-probes.cjs"));
    }

    /** From the work folder. A folder that a script has listed ends in a slash. */
    public List<String> probed() throws IOException {
        return readList(PROBES)
                .filter(path -> !RepoPaths.leavesRoot(RepoPaths.normalize(path)))
                .distinct()
                .toList();
    }

    /** The items, with NUL between them, that a command has written to a file in its home folder. */
    public Stream<String> readList(String name) throws IOException {
        Path file = home.host().resolve(name);
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return Stream.of();
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Stream.of(new String(in.readNBytes(LONGEST_LIST), UTF_8).split("\0"))
                    .filter(item -> !item.isEmpty());
        }
    }

    /** Shows another folder of the host in place of one in the work folder. */
    public void substitute(String dir, Path host) {
        mount(host, root() + "/" + dir, true);
    }

    public String addResourceToHome(Class<?> owner, String name) throws IOException {
        try (InputStream source = requireNonNull(owner.getResourceAsStream(name))) {
            return addToHome(name, new String(source.readAllBytes(), UTF_8));
        }
    }

    public void unset(String variable) {
        environment.remove(variable);
    }

    /** Keeps one of the job's own variables from the commands. */
    public void withhold(String variable) {
        jobVariables.remove(variable);
    }

    /** A file that a command has written into its home folder. */
    public Optional<String> readFromHome(String name) throws IOException {
        Path file = home.host().resolve(name);
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.size(file) < 1 << 16
                ? Optional.of(Files.readString(file))
                : Optional.empty();
    }

    /** Puts a file in the home folder before anything has run, and returns the path under which commands see it. */
    public String addToHome(String name, String text) throws IOException {
        Files.writeString(home.host().resolve(name), text);
        return pathOf(home) + "/" + name;
    }

    /** A tool's package as commands see it. */
    public String folderOf(BuildTool tool) {
        return requireNonNull(toolModules.get(tool)) + "/" + tool.packageName();
    }

    /** The work folder as commands see it. */
    public String root() {
        return pathOf(work);
    }

    /** @param dir from the work folder; the {@code node_modules/.bin} folders from there upwards are searched too */
    public ProcessBuilder command(String dir, String script) throws IOException {
        BuildSettings settings = session.workshop().settings();
        // The job's variables are set inside, or one such as LD_PRELOAD would act on bubblewrap itself.
        Map<String, String> inside = new TreeMap<>(jobVariables);
        if (!preload.isEmpty()) {
            inside.put(
                    "NODE_OPTIONS",
                    (preload + " "
                                    + inside.getOrDefault(
                                            "NODE_OPTIONS",
                                            settings.environment().getOrDefault("NODE_OPTIONS", "")))
                            .strip());
        }
        List<String> line = new ArrayList<>(List.of("/usr/bin/env"));
        inside.forEach((name, value) -> line.add(name + "=" + value));
        Collections.addAll(line, "/bin/sh", "-c", script);
        ProcessBuilder process = session.sandboxed()
                ? new ProcessBuilder(session.workshop().sandbox().wrap(line, mounts, root() + "/" + dir, network))
                : new ProcessBuilder(line).directory(work.host().resolve(dir).toFile());
        List<String> path = new ArrayList<>();
        toolModules.values().forEach(modules -> path.add(modules + "/.bin"));
        RepoPaths.upwardsFrom(dir)
                .forEach(above -> path.add(root() + "/" + RepoPaths.child(above, "node_modules/.bin")));
        String system = session.sandboxed() ? null : System.getenv("PATH");
        path.add(settings.environment()
                .getOrDefault("PATH", Objects.requireNonNullElse(system, "/usr/local/bin:/usr/bin:/bin")));
        // bubblewrap's own environment shows in /proc, so it starts with the clean one too.
        process.environment().clear();
        process.environment().putAll(environment);
        process.environment().putAll(access == Access.START ? Map.of() : settings.environment());
        process.environment().put("PATH", String.join(":", path));
        return process;
    }
}
