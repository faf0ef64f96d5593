package dev.islet.manager.yarn;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.Family;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Yarn 1's lockfile, which maps each {@code name@range} pattern to a package and says nothing of workspaces. */
public final class YarnLockfile implements Lockfile {
    private final Workspace workspace;
    private final LockfileErrors errors;
    private final Map<String, ObjectNode> entries;
    private final Map<String, String> resolutions = new HashMap<>();
    private final IdentityHashMap<ObjectNode, LockedPackage> nodes = new IdentityHashMap<>();

    public YarnLockfile(Workspace workspace) {
        this.workspace = workspace;
        this.errors = new LockfileErrors(workspace, Family.YARN_CLASSIC.lockfile());
        this.entries = errors.read((text, syntax) -> {
            Matcher version = Pattern.compile("# yarn lockfile v(\\d+)")
                    .matcher(text.substring(0, Math.min(text.length(), 1000)));
            if (version.find() && !version.group(1).equals("1")) {
                throw errors.unsupportedVersion(version.group(1), "1");
            }
            return YarnSyntax.parse(text, syntax);
        });
        Json.stringMap(workspace.rootProject().manifest().path("resolutions")).forEach((selector, spec) -> {
            String name = PackageSelectors.subject(selector);
            if (selector.equals(name) || selector.equals("**/" + name)) {
                resolutions.putIfAbsent(name, spec);
            }
        });
    }

    @Override
    public LockedPackage nodeOf(Project project) {
        return LockedPackage.of(project, Json.object());
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        JsonNode manifest = node.isWorkspace() ? node.requireProject().manifest() : node.entry();
        return Dependency.declaredIn(manifest).stream()
                .filter(wanted -> !wanted.kind().isPeer())
                .map(wanted -> resolve(node, wanted))
                .toList();
    }

    private LockedDependency resolve(LockedPackage from, Dependency wanted) {
        String pattern = patternOf(wanted.name(), wanted.spec(), from.isWorkspace() ? from.location() : "");
        // Resolutions hold for everything but the root's own dependencies.
        boolean fromRoot = from.isWorkspace() && from.location().isEmpty();
        String resolution = fromRoot ? null : resolutions.get(wanted.name());
        LockedPackage forced =
                resolution == null ? null : find(wanted.name(), resolution, patternOf(wanted.name(), resolution, ""));
        LockedPackage found = forced != null ? forced : find(wanted.name(), wanted.spec(), pattern);
        if (found == null) {
            throw errors.unresolved(from, wanted);
        }
        return new LockedDependency(wanted, found, pattern);
    }

    /** Yarn writes a local path as seen from the lockfile. */
    String patternOf(String name, String spec, String fromDir) {
        String written = name + "@" + spec;
        return LocalSpec.parse(spec)
                .flatMap(local -> {
                    String path = RepoPaths.relative("", local.from(fromDir));
                    return Stream.of(
                                    local.to(path).toString(),
                                    local.protocol() + path,
                                    local.protocol() + "./" + path,
                                    fromDir.isEmpty() ? spec : path)
                            .map(candidate -> name + "@" + candidate)
                            .filter(entries::containsKey)
                            .findFirst();
                })
                .orElse(written);
    }

    @Nullable
    LockedPackage find(String name, String spec, String pattern) {
        Optional<Project> member =
                workspace.named(name).filter(project -> VersionRanges.satisfies(project.version(), spec));
        if (member.isPresent()) {
            return nodeOf(member.get());
        }
        ObjectNode entry = entries.get(pattern);
        return entry == null ? null : nodes.computeIfAbsent(entry, any -> node(pattern, entry));
    }

    private LockedPackage node(String pattern, ObjectNode entry) {
        NameAndSpec asked = NameAndSpec.parse(pattern);
        NameAndSpec release = NameAndSpec.unalias(asked.name(), asked.spec());
        String resolved = Json.text(entry.path("resolved"));
        String version = Json.text(entry.path("version"));
        LocalSpec local = LocalSpec.parse(asked.spec()).orElse(null);
        if (local != null && local.protocol().equals("link:")) {
            return workspace
                    .at(local.from(""))
                    .map(this::nodeOf)
                    .orElseGet(() -> LockedPackage.link(asked.name(), local.from("")));
        }
        if (version.isEmpty()) {
            throw errors.invalid("The entry " + pattern + " in " + errors.file() + " has no version.");
        }
        PackageOrigin origin =
                local != null ? PackageOrigin.ofLocalPath(local.path()) : PackageOrigin.ofDownload(resolved, version);
        String location = local != null ? local.from("") : resolved;
        return new LockedPackage(
                pattern,
                release.name(),
                version,
                origin,
                location,
                Json.text(entry.path("integrity")),
                "",
                entry,
                origin == PackageOrigin.FOLDER ? workspace.at(location).orElse(null) : null);
    }

    @Override
    public List<String> openPeers(LockedPackage node) {
        return node.project() == null
                ? List.of()
                : Dependency.requiredPeers(node.project().manifest());
    }

    @Override
    public Set<String> releases() {
        Set<String> releases = new HashSet<>();
        entries.forEach((pattern, entry) -> {
            NameAndSpec asked = NameAndSpec.parse(pattern);
            releases.add(
                    NameAndSpec.unalias(asked.name(), asked.spec()).name() + "@" + Json.text(entry.path("version")));
        });
        return releases;
    }

    @Override
    public void write(PrunedWorkspace cut) {
        new YarnWriter(this, cut).write();
    }
}
