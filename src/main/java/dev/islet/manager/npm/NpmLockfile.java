package dev.islet.manager.npm;

import dev.islet.document.Json;
import dev.islet.lockfile.ChangedRange;
import dev.islet.lockfile.LocalModules;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A package-lock.json or npm-shrinkwrap.json, in which a package's key is its path and Node's lookup gives the edges. */
public final class NpmLockfile implements Lockfile, TreeRules {
    static final String MODULES = "node_modules/";

    static final String SHRINKWRAP = "npm-shrinkwrap.json";
    private static final Set<String> VERSIONS = Set.of("2", "3", "4");
    private static final int FIRST_WITHOUT_SHRINKWRAP = 12;

    private final Workspace workspace;
    private final LockfileErrors errors;
    private final JsonNode document;
    private final JsonNode packages;
    private final boolean installsPeers;
    private final Map<String, LockedPackage> nodes = new HashMap<>();
    private final Map<String, Map<String, LockedPackage>> enclosed = new HashMap<>();

    public NpmLockfile(Workspace workspace) {
        boolean shrinkwrap = workspace.hasFile(SHRINKWRAP)
                && !(VersionRanges.major(workspace.manager().version()) >= FIRST_WITHOUT_SHRINKWRAP
                        && workspace.hasFile(Family.NPM.lockfile()));
        this.workspace = workspace;
        this.errors = new LockfileErrors(workspace, shrinkwrap ? SHRINKWRAP : Family.NPM.lockfile());
        // Version 2 repeats the whole tree under "dependencies" for npm 6.
        this.document = errors.read((text, syntax) ->
                Json.filter(syntax.requireObject(Json.parse(text, syntax)), field -> !field.equals("dependencies")));
        this.packages = document.path("packages");
        this.installsPeers = !Npmrc.read(workspace).value("legacy-peer-deps").equals("true");
        String version = Json.text(document.path("lockfileVersion"));
        if (!VERSIONS.contains(version)) {
            throw errors.unsupportedVersion(version, "2 to 4 (npm 7 and later)");
        }
    }

    @Override
    public LockedPackage nodeOf(Project project) {
        if (!packages.has(project.dir()) && !project.dir().isEmpty()) {
            throw errors.unknownProject(project);
        }
        return LockedPackage.of(project, packages.path(project.dir()));
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        if (node.origin() == PackageOrigin.LINK) {
            return List.of();
        }
        List<LockedDependency> edges = new ArrayList<>();
        for (Dependency wanted : Dependency.declaredIn(manifestOf(node))) {
            if (wanted.kind().isPeer() ? !installsPeers : wanted.kind() == DependencyKind.DEV && !node.isWorkspace()) {
                continue;
            }
            LockedPackage found = lookUp(node.isWorkspace() ? node.location() : node.key(), wanted.name());
            if (found != null) {
                if (node.isWorkspace()
                        && !NpmOverrides.names(
                                workspace.rootProject().manifest().path("overrides"), wanted.name())) {
                    ChangedRange.requireStillFits(
                            errors, node.requireProject(), wanted, node.recordedRange(wanted), found);
                }
                edges.add(new LockedDependency(wanted, found, ""));
            } else if (!mayBeAbsent(node, wanted)) {
                throw unresolved(node, wanted);
            }
        }
        return edges;
    }

    /** npm overlooks a lost entry below a workspace package, so its install alone may mend nothing. */
    private IsletException unresolved(LockedPackage node, Dependency wanted) {
        IsletException error = errors.unresolved(node, wanted);
        return node.isWorkspace()
                ? error
                : error.withHint(errors.remedy() + " If the install leaves " + errors.file()
                        + " as it is, first delete the entry of " + node.label() + " from it.");
    }

    private static boolean mayBeAbsent(LockedPackage node, Dependency wanted) {
        JsonNode bundled = node.entry().path("bundleDependencies");
        return wanted.kind().isPeer()
                || (wanted.kind().isOptional()
                        && node.entry().path(wanted.kind().field()).has(wanted.name()))
                || node.origin() == PackageOrigin.EMBEDDED
                || (!node.isWorkspace()
                        && (Json.isTrue(bundled) || Json.strings(bundled).contains(wanted.name())));
    }

    @Override
    public List<String> openPeers(LockedPackage node) {
        return installsPeers ? List.of() : Dependency.requiredPeers(manifestOf(node));
    }

    private static JsonNode manifestOf(LockedPackage node) {
        return node.isWorkspace() ? node.requireProject().manifest() : node.entry();
    }

    private @Nullable LockedPackage lookUp(String from, String name) {
        for (String dir : RepoPaths.upwardsFrom(from)) {
            String key = RepoPaths.child(dir, MODULES + name);
            JsonNode entry = packages.get(key);
            if (entry != null) {
                return Json.isTrue(entry.path("link"))
                        ? linked(name, Json.text(entry.path("resolved")))
                        : installed(key);
            }
        }
        return null;
    }

    private LockedPackage linked(String name, String dir) {
        if (dir.contains(MODULES)) {
            if (!packages.has(dir) || PackageSelectors.names(folderName(dir)).size() > 1) {
                throw LockfileErrors.cannotRelocate(name + " is a link into another installed package, " + dir + ".")
                        .withHint("Depend on a release of that package that has no file: dependency.");
            }
            return installed(dir);
        }
        // npm installs nothing for a folder outside its root.
        return RepoPaths.leavesRoot(dir)
                ? LockedPackage.link(name, dir)
                : workspace.read(dir).map(this::nodeOf).orElseGet(() -> LockedPackage.link(name, dir));
    }

    private LockedPackage installed(String key) {
        LockedPackage known = nodes.get(key);
        if (known != null) {
            return known;
        }
        JsonNode entry = packages.path(key);

        String resolved = Json.text(entry.path("resolved"));
        String owner = ownerOf(key);
        boolean inside =
                owner.contains(MODULES) && (Json.isTrue(entry.path("inBundle")) && isInBundleOfThirdParty(key));
        PackageOrigin origin = inside
                ? PackageOrigin.EMBEDDED
                : resolved.startsWith("file:")
                        ? PackageOrigin.ofLocalPath(resolved)
                        : PackageOrigin.ofDownload(resolved, Json.text(entry.path("version")));
        LockedPackage node = new LockedPackage(
                key,
                nameAt(key),
                Json.text(entry.path("version")),
                origin,
                origin.isLocal() ? RepoPaths.normalize(resolved.substring("file:".length())) : resolved,
                Json.text(entry.path("integrity")),
                Json.text(entry.path("patched").path("integrity")),
                entry,
                null);
        nodes.put(key, node);
        if (inside || isUnderShrinkwrap(key)) {
            enclosed.computeIfAbsent(owner, any -> new TreeMap<>()).put(folderName(key), node);
        }
        return node;
    }

    private String nameAt(String key) {
        return packages.path(key).has("name") ? Json.text(packages.path(key).path("name")) : folderName(key);
    }

    private static String folderName(String key) {
        return key.substring(key.lastIndexOf(MODULES) + MODULES.length());
    }

    private static String ownerOf(String key) {
        return key.substring(0, Math.max(0, key.lastIndexOf("/" + MODULES)));
    }

    /** What a workspace package bundles is marked alike, but is installed like anything else. */
    private boolean isInBundleOfThirdParty(String key) {
        return isBelow(key, owner -> owner.has("bundleDependencies"));
    }

    private boolean isUnderShrinkwrap(String key) {
        return isBelow(key, owner -> Json.isTrue(owner.path("hasShrinkwrap")));
    }

    private boolean isBelow(String key, Predicate<JsonNode> kindOfOwner) {
        String owner = ownerOf(key);
        return owner.contains(MODULES) && (kindOfOwner.test(packages.path(owner)) || isBelow(owner, kindOfOwner));
    }

    @Override
    public boolean wasHoisted(LockedPackage node) {
        return node.key().lastIndexOf(MODULES) == 0;
    }

    @Override
    public boolean isEnclosed(LockedPackage node) {
        return enclosed.getOrDefault(ownerOf(node.key()), Map.of()).containsValue(node);
    }

    @Override
    public Map<String, LockedPackage> enclosedIn(LockedPackage node) {
        return enclosed.getOrDefault(node.key(), Map.of());
    }

    @Override
    public JsonNode carriedOver(LockedPackage node) {
        return Json.filter(node.entry(), field -> !node.isWorkspace() && !InstallFlags.NAMES.contains(field));
    }

    @Override
    public Set<String> releases() {
        Set<String> releases = new HashSet<>();
        packages.forEachEntry((key, entry) -> {
            if (key.contains(MODULES) && entry.has("version")) {
                releases.add(nameAt(key) + "@" + Json.text(entry.path("version")));
            }
        });
        return releases;
    }

    @Override
    public void write(PrunedWorkspace cut) {
        NpmrcWriter.write(cut);
        cut.carryRootSettings("packageExtensions", "allowScripts");
        NpmOverrides.write(cut);
        writePatches(cut);
        JsonNode rootEntry = packages.path("");
        if (rootEntry.has("npmExtensionHash")) {
            Stream.of(".npm-extension.mjs", ".npm-extension.cjs")
                    .filter(workspace::hasFile)
                    .forEach(file -> LocalModules.shipInPlace(cut, file, errors.file()));
        }
        new NpmWriter(cut, cut.graph(), this)
                .write(
                        Json.filter(
                                document,
                                field -> !Set.of("name", "version", "packages").contains(field)),
                        Json.filter(rootEntry, field -> field.endsWith("Hash")));
    }

    private void writePatches(PrunedWorkspace cut) {
        Set<String> applied = cut.graph().nodes().stream()
                .map(node -> Json.text(node.entry().path("patched").path("path")))
                .collect(Collectors.toSet());
        ObjectNode kept = Json.object();
        Json.stringMap(cut.rootSetting("patchedDependencies")).forEach((selector, written) -> {
            String path = RepoPaths.normalize(written);
            if (applied.contains(path)
                    && cut.graph().nodes().stream().anyMatch(node -> PackageSelectors.covers(selector, node))) {
                kept.put(selector, cut.ship(path, "The patch for " + selector));
            }
        });
        Json.setOrRemove(cut.rootManifest(), "patchedDependencies", kept);
    }
}
