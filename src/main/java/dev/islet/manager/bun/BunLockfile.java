package dev.islet.manager.bun;

import dev.islet.document.Json;
import dev.islet.lockfile.ChangedRange;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A bun.lock, in which a package's key is the chain of names that leads to it in a hoisted tree. */
public final class BunLockfile implements Lockfile, TreeRules {
    private static final Set<String> VERSIONS = Set.of("1", "2", "3");

    private final Workspace workspace;
    private final LockfileErrors errors;
    private final JsonNode document;
    private final JsonNode packages;
    private final Map<String, LockedPackage> nodes = new HashMap<>();
    private final Map<String, Map<String, LockedPackage>> enclosed = new HashMap<>();

    public BunLockfile(Workspace workspace) {
        if (!workspace.hasFile(Family.BUN.lockfile()) && workspace.hasFile("bun.lockb")) {
            throw new IsletException(
                            CoreCode.LOCKFILE_UNSUPPORTED,
                            "bun.lockb is Bun's old binary lockfile, which Islet doesn't read.")
                    .withHint(
                            "Run \"bun install --save-text-lockfile --frozen-lockfile --lockfile-only\", delete bun.lockb and commit bun.lock.")
                    .inFile(workspace.pathOf("bun.lockb"));
        }
        this.workspace = workspace;
        this.errors = new LockfileErrors(workspace, Family.BUN.lockfile());
        this.document = errors.read((text, syntax) -> syntax.requireObject(Json.parseWithComments(text, syntax)));
        this.packages = document.path("packages");
        String version = Json.text(document.path("lockfileVersion"));
        if (!VERSIONS.contains(version)) {
            throw errors.unsupportedVersion(version, "1 to 3 (Bun 1.2 and later)");
        }
    }

    @Override
    public LockedPackage nodeOf(Project project) {
        JsonNode entry = document.path("workspaces").path(project.dir());
        if (!entry.isObject()) {
            throw errors.unknownProject(project);
        }
        return LockedPackage.of(project, entry);
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        String from = !node.isWorkspace()
                ? node.key()
                : node.location().isEmpty() ? "" : Json.text(node.entry().path("name"));
        List<LockedDependency> edges = new ArrayList<>();
        for (Dependency wanted :
                Dependency.declaredIn(node.isWorkspace() ? node.requireProject().manifest() : manifestFields(node))) {
            if (wanted.kind() == DependencyKind.DEV && !node.isWorkspace()) {
                continue;
            }
            String key = lookUp(from, wanted.name());
            if (key != null) {
                LockedPackage found = nodeAt(key, node, wanted);
                if (node.isWorkspace() && !document.path("overrides").has(wanted.name())) {
                    requireCurrent(node, wanted, found);
                }
                edges.add(new LockedDependency(wanted, found, ""));
            } else if (!wanted.kind().isPeer() && !wanted.kind().isOptional()) {
                throw errors.unresolved(node, wanted);
            }
        }
        return edges;
    }

    private void requireCurrent(LockedPackage project, Dependency wanted, LockedPackage found) {
        String range = BunSettings.catalogs(workspace).resolve(wanted.name(), wanted.spec());
        String locked = new VersionCatalogs(document).resolve(wanted.name(), project.recordedRange(wanted));

        ChangedRange.requireStillFits(
                errors, project.requireProject(), new Dependency(wanted.name(), range, wanted.kind()), locked, found);
    }

    private @Nullable String lookUp(String from, String name) {
        for (String level = from; ; level = ownerOf(level)) {
            String key = RepoPaths.child(level, name);
            if (packages.has(key)) {
                return key;
            }
            if (level.isEmpty()) {
                return null;
            }
        }
    }

    private static String ownerOf(String key) {
        String parent = RepoPaths.parent(key);
        return RepoPaths.name(parent).startsWith("@") ? RepoPaths.parent(parent) : parent;
    }

    private LockedPackage nodeAt(String key, LockedPackage from, Dependency wanted) {
        LockedPackage node = nodes.get(key);
        if (node == null) {
            node = read(key, from, wanted);
            nodes.put(key, node);
            if (node.origin() == PackageOrigin.EMBEDDED) {
                enclosed.computeIfAbsent(ownerOf(key), any -> new TreeMap<>()).put(wanted.name(), node);
            }
        }
        return node;
    }

    private LockedPackage read(String key, LockedPackage from, Dependency wanted) {
        JsonNode entry = packages.path(key);
        NameAndSpec id = NameAndSpec.parse(Json.text(entry.path(0)));
        String spec = id.spec();
        if (spec.isEmpty()) {
            throw errors.invalid("The entry " + key + " in " + errors.file() + " names no package.");
        }
        if (spec.startsWith("workspace:") || spec.equals("root:")) {
            String dir = RepoPaths.normalize(spec.substring(spec.indexOf(':') + 1));
            return nodeOf(workspace
                    .at(dir)
                    .orElseThrow(
                            () -> errors.outdated(errors.file() + " has the workspace " + dir + ", which is gone.")));
        }
        if (spec.startsWith("link:")) {
            throw new IsletException(
                            CoreCode.PATH_OUTSIDE_WORKSPACE,
                            wanted.name() + " is linked with \"bun link\", which works on one machine only.")
                    .withHint("Depend on it with workspace: or file: instead.");
        }
        boolean remote = spec.contains("://") || PackageOrigin.isGitUrl(spec);
        PackageOrigin origin = remote
                ? (PackageOrigin.isGitUrl(spec) ? PackageOrigin.GIT : PackageOrigin.URL)
                : spec.startsWith("file:") || PackageOrigin.ofLocalPath(spec) == PackageOrigin.TARBALL
                        ? PackageOrigin.ofLocalPath(spec)
                        : PackageOrigin.REGISTRY;
        String location = origin == PackageOrigin.REGISTRY ? Json.text(entry.path(1)) : spec;
        if (Json.isTrue(detailsIn(entry).path("bundled"))
                || (origin.isLocal()
                        && !from.origin().isLocal()
                        && !document.path("overrides").has(wanted.name()))) {
            origin = PackageOrigin.EMBEDDED;
        } else if (origin.isLocal()) {
            // A tarball's path stands as its dependent wrote it; a folder's is from the root.
            boolean asWritten = origin == PackageOrigin.TARBALL
                    && from.isWorkspace()
                    && !document.path("overrides").has(wanted.name());
            location = new LocalSpec("file:", spec.replaceFirst("^file:", "")).from(asWritten ? from.location() : "");
        }
        String last = Json.text(entry.path(entry.size() - 1));
        boolean patched = document.path("patchedDependencies").has(id.toString());
        return new LockedPackage(
                key,
                id.name(),
                remote || origin.isLocal() ? "" : spec,
                origin,
                location,
                last.matches("sha\\d+-.*") ? last : "",
                patched ? id.toString() : "",
                entry,
                origin == PackageOrigin.FOLDER ? workspace.at(location).orElse(null) : null);
    }

    @Override
    public boolean takesPeersFromDependents() {
        return BunSettings.linker(workspace).map("isolated"::equals).orElse(isIsolatedByDefault());
    }

    /** Bun 1.3 and later isolate a new workspace, and hoist a lone package. */
    private boolean isIsolatedByDefault() {
        return VersionRanges.major(Json.text(document.path("configVersion"))) > 0
                && document.path("workspaces").size() > 1;
    }

    @Override
    public boolean wasHoisted(LockedPackage node) {
        return !node.isWorkspace() && ownerOf(node.key()).isEmpty();
    }

    @Override
    public boolean isEnclosed(LockedPackage node) {
        return node.origin() == PackageOrigin.EMBEDDED;
    }

    @Override
    public Map<String, LockedPackage> enclosedIn(LockedPackage node) {
        return enclosed.getOrDefault(node.key(), Map.of());
    }

    @Override
    public boolean staysWithDependent(LockedPackage node) {
        return node.origin() == PackageOrigin.FOLDER || node.origin() == PackageOrigin.TARBALL;
    }

    @Override
    public boolean nestsFolders() {
        return false;
    }

    @Override
    public JsonNode carriedOver(LockedPackage node) {
        return node.isWorkspace()
                ? Json.filter(node.entry(), field -> field.matches("bin|binDir|optionalPeers"))
                : node.entry();
    }

    @Override
    public JsonNode manifestFields(LockedPackage node) {
        return detailsIn(node.entry());
    }

    /** An entry is an array, in which the place of its one object depends on the package's origin. */
    private static JsonNode detailsIn(JsonNode entry) {
        return entry.isArray()
                ? entry.valueStream().filter(JsonNode::isObject).findFirst().orElseGet(Json::object)
                : entry;
    }

    @Override
    public Set<String> releases() {
        return packages.valueStream()
                .map(entry -> Json.text(entry.path(0)))
                .filter(id -> !id.contains("@workspace:"))
                .collect(Collectors.toSet());
    }

    @Override
    public void write(PrunedWorkspace cut) {
        new BunWriter(cut, cut.graph(), document, this).write();
        BunSettings.write(cut, isIsolatedByDefault());
    }
}
