package dev.islet.build.sandbox;

import dev.islet.build.BuildSession;
import dev.islet.build.BuildSettings;
import dev.islet.manager.PackageManagers;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The world that an install or a script sees: its folder, the tools, a fresh home, and none of Islet's environment. */
public final class ScriptShell {
    private static final Map<String, String> FIXED = Map.of(
            "CI", "true",
            "LANG", "C.UTF-8",
            "TZ", "UTC",
            "NO_COLOR", "1",
            "HUSKY", "0",
            "DO_NOT_TRACK", "1",
            "npm_config_update_notifier", "false",
            "npm_config_audit", "false",
            "npm_config_fund", "false");

    private final BuildSession session;
    private final Bubblewrap.Mount work;
    private final Bubblewrap.Mount home;
    private final List<Bubblewrap.Mount> mounts = new ArrayList<>();
    private final List<String> toolBins = new ArrayList<>();
    private final Map<String, String> environment = new TreeMap<>(FIXED);
    private final boolean network;

    /** @param installing whether it has the network and may write to the download cache */
    public ScriptShell(BuildSession session, Toolchain tools, Family family, Path folder, boolean installing)
            throws IOException {
        this.session = session;
        this.network = installing || session.workshop().settings().network();
        this.work = mount(folder, "/repo", true);
        this.home = mount(session.scratch(session.workshop().caches()), "/home/islet", true);
        String cache = pathOf(mount(session.downloads(), "/cache", installing));
        tools.folders().forEach((tool, host) -> {
            String modules =
                    pathOf(mount(host, "/tools/" + tool.name().toLowerCase(Locale.ROOT), false)) + "/node_modules";
            toolBins.add(modules + "/.bin");
            if (tool == BuildTool.NODE) {
                // Native modules compile against these headers rather than download some.
                // Older node-gyp reads only the first name, of which newer npm warns at every run.
                set(
                        installing ? "npm_config_nodedir" : "npm_package_config_node_gyp_nodedir",
                        modules + "/" + tool.packageName());
            }
        });
        set("HOME", pathOf(home));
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

    /** Puts a file in the home folder before anything has run, and returns the path under which commands see it. */
    public String addToHome(String name, String text) throws IOException {
        Files.writeString(home.host().resolve(name), text);
        return pathOf(home) + "/" + name;
    }

    /** The work folder as commands see it. */
    public String root() {
        return pathOf(work);
    }

    /** @param dir from the work folder; the {@code node_modules/.bin} folders from there upwards are searched too */
    public ProcessBuilder command(String dir, String script) throws IOException {
        BuildSettings settings = session.workshop().settings();
        List<String> line = List.of("/bin/sh", "-c", script);
        ProcessBuilder process = session.sandboxed()
                ? new ProcessBuilder(session.workshop().sandbox().wrap(line, mounts, root() + "/" + dir, network))
                : new ProcessBuilder(line).directory(work.host().resolve(dir).toFile());
        List<String> path = new ArrayList<>(toolBins);
        RepoPaths.upwardsFrom(dir)
                .forEach(above -> path.add(root() + "/" + RepoPaths.child(above, "node_modules/.bin")));
        String system = session.sandboxed() ? null : System.getenv("PATH");
        path.add(settings.environment()
                .getOrDefault("PATH", Objects.requireNonNullElse(system, "/usr/local/bin:/usr/bin:/bin")));
        // bubblewrap's own environment shows in /proc, so it starts with the clean one too.
        process.environment().clear();
        process.environment().putAll(environment);
        process.environment().putAll(settings.environment());
        process.environment().put("PATH", String.join(":", path));
        return process;
    }
}
