package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a framework's build made, and how it runs. Paths are from the repository's root. */
public final class FrameworkOutput {
    private final String framework;
    private final String folder;
    private final @Nullable String command;
    private final Map<String, String> copies = new TreeMap<>();
    private final Set<String> beside = new TreeSet<>();
    private final Set<String> scratch = new TreeSet<>();
    private final Set<String> loaded = new TreeSet<>();
    private final Set<String> packages = new TreeSet<>();
    private Set<String> replaces = Set.of();
    private Set<String> buildTools = Set.of();
    private boolean bundled;
    private @Nullable SelfContained selfContained;

    private FrameworkOutput(String framework, String folder, @Nullable String command) {
        this.framework = framework;
        this.folder = folder;
        this.command = command;
    }

    /** @param command as a script of the target would have it */
    static FrameworkOutput server(String framework, String folder, String command) {
        return new FrameworkOutput(framework, folder, command);
    }

    static FrameworkOutput site(String framework, String folder) {
        return new FrameworkOutput(framework, folder, null);
    }

    FrameworkOutput copying(String from, String to) {
        copies.put(from, to);
        return this;
    }

    FrameworkOutput reading(String parent, String... names) {
        Stream.of(names).forEach(name -> beside.add(RepoPaths.child(parent, name)));
        return this;
    }

    FrameworkOutput without(String parent, String... names) {
        Stream.of(names).forEach(name -> scratch.add(RepoPaths.child(parent, name)));
        return this;
    }

    FrameworkOutput loading(Collection<String> paths) {
        loaded.addAll(paths);
        return this;
    }

    FrameworkOutput needing(String... names) {
        packages.addAll(List.of(names));
        return this;
    }

    /** @param tools the framework's packages and scopes, of which the output holds what it needs */
    FrameworkOutput bundledBy(String... tools) {
        bundled = true;
        buildTools = Set.of(tools);
        return this;
    }

    boolean isBundled() {
        return bundled;
    }

    public Set<String> buildTools() {
        return buildTools;
    }

    FrameworkOutput selfContained(SelfContained output) {
        selfContained = output;
        return this;
    }

    public Optional<SelfContained> selfContained() {
        return Optional.ofNullable(selfContained);
    }

    FrameworkOutput replacing(String... starts) {
        replaces = Set.of(starts);
        return this;
    }

    public String framework() {
        return framework;
    }

    /** It ships whole, whatever the pack rules say. */
    public String folder() {
        return folder;
    }

    /** Empty for a site. */
    public Optional<String> command() {
        return Optional.ofNullable(command);
    }

    /** Folders that must lie at another place too. */
    public Map<String, String> copies() {
        return copies;
    }

    /** Files and folders that the server reads beside its output. */
    public Set<String> beside() {
        return beside;
    }

    /** What the build wrote for itself alone. */
    public Set<String> scratch() {
        return scratch;
    }

    /** Files, or folders of files, that the server loads although no import names them. */
    public Set<String> loaded() {
        return loaded;
    }

    /** Packages that the server needs although no import names them. */
    public Set<String> packages() {
        return packages;
    }

    /** Whether a {@code start} script is one that doesn't fit this kind of output. */
    public boolean replaces(String start) {
        return replaces.contains(start.strip());
    }
}
