package dev.islet.workspace;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** A monorepo, or a lone package, with its package manager. */
public final class Workspace {
    public static final String MANIFEST = "package.json";
    public static final String PNPM_WORKSPACE = "pnpm-workspace.yaml";
    public static final String RUSH = "rush.json";

    private final Documents documents;
    private final String root;
    private final Manager manager;
    private final boolean rush;
    private final SortedMap<String, Project> byDir;
    private final Map<String, String> dirsByName;
    private final Map<String, String> foldersByName;
    /** The packages as their manifests have them, where {@code byDir} has them otherwise. */
    private final Map<String, Project> replaced;

    private volatile @Nullable List<Subproject> subprojects;

    private Workspace(Documents documents, String root, Optional<List<String>> globs) {
        this.documents = documents;
        this.root = root;
        this.byDir = new TreeMap<>();
        this.dirsByName = new HashMap<>();
        this.foldersByName = new HashMap<>();
        this.replaced = Map.of();
        Optional<ObjectNode> rushSettings = documents.config(RepoPaths.child(root, RUSH));
        ObjectNode plain = documents.manifest(RepoPaths.child(root, MANIFEST)).orElseGet(Json::object);
        Manager likely = ManagerDetector.INSTALLED.detect(documents, root, plain);
        // The manager says which forms a manifest may have, and a manifest of any form may pin the manager.
        ObjectNode manifest = new ManifestReader(
                        documents, ManagerDetector.INSTALLED.rulesOf(likely).forms())
                .read(root)
                .orElse(plain);
        this.rush = rushSettings.isPresent();
        this.manager = manifest.equals(plain) ? likely : ManagerDetector.INSTALLED.detect(documents, root, manifest);
        // Rush installs nothing for a manifest at the root.
        byDir.put("", new Project("", rush ? Json.object() : manifest));
        if (rush && globs.isEmpty()) {
            rushSettings
                    .orElseThrow()
                    .path("projects")
                    .forEach(project -> add(RepoPaths.normalize(Json.text(project.path("projectFolder")))));
        } else {
            addMembers("", globs.orElseGet(() -> rules().globs().apply(this, manifest)));
        }
    }

    private Workspace(
            Workspace known, SourceTree tree, SortedMap<String, Project> byDir, Map<String, Project> replaced) {
        this.documents = new Documents(tree, known.documents.limits(), known.documents.cache());
        this.root = known.root;
        this.manager = known.manager;
        this.rush = known.rush;
        this.byDir = byDir;
        this.replaced = replaced;
        this.dirsByName = known.dirsByName;
        this.foldersByName = known.foldersByName;
    }

    /** The same packages, with all further files read from another view of the tree. */
    public Workspace readThrough(SourceTree tree) {
        return new Workspace(this, tree, byDir, replaced);
    }

    /** The same workspace with each package, as its manifest has it, put through a function. Earlier changes are undone. */
    public Workspace withProjects(UnaryOperator<Project> change) {
        SortedMap<String, Project> changed = new TreeMap<>(byDir);
        Map<String, Project> originals = new HashMap<>();
        changed.putAll(replaced);
        changed.replaceAll((dir, written) -> {
            Project project = change.apply(written);
            if (!project.equals(written)) {
                originals.put(dir, written);
            }
            return project;
        });
        return changed.equals(byDir) ? this : new Workspace(this, tree(), changed, originals);
    }

    /** Equal for workspaces with the same manager, packages and manifests; empty where the tree has no ids. */
    public Optional<String> fingerprint() {
        StringJoiner parts = new StringJoiner("\0").add(root).add(manager.family() + " " + manager + " " + rush);
        for (Project project : byDir.values()) {
            String dir = project.dir();
            Entry manifest = tree().resolve(pathOf(RepoPaths.child(dir, MANIFEST)))
                    .or(() -> manifests().fileIn(pathOf(dir)).flatMap(tree()::resolve))
                    .orElse(null);
            if (manifest != null && manifest.id() == null) {
                return Optional.empty();
            }
            parts.add(dir).add(manifest == null ? "" : manifest.id());
            // Other files, and the request, have a say in such a manifest.
            if (replaced.containsKey(dir)
                    || project.manifest().path("directories").has("bin")) {
                parts.add(JsonWriter.compact(project.manifest()));
            }
        }
        return Optional.of(Sha256.of(parts.toString()));
    }

    /** @param globs the packages' folders, in place of those that the root declares */
    public static Workspace open(Documents documents, String root, Optional<List<String>> globs) {
        return new Workspace(documents, root, globs);
    }

    private ManifestReader manifests() {
        return new ManifestReader(documents, rules().forms());
    }

    WorkspaceRules rules() {
        return ManagerDetector.INSTALLED.rulesOf(manager);
    }

    private void addMembers(String dir, List<String> globs) {
        for (String member :
                globs.isEmpty() ? List.<String>of() : MemberFolders.matching(manifests(), pathOf(dir), globs)) {
            String memberDir = RepoPaths.child(dir, member);
            if (!byDir.containsKey(memberDir)) {
                Project project = add(memberDir);
                if (rules().nests()) {
                    addMembers(memberDir, rules().globs().apply(this, project.manifest()));
                }
            }
        }
    }

    private Project add(String dir) {
        Project project = read(dir).orElseThrow(() -> missing(RepoPaths.child(dir, MANIFEST), RUSH));
        byDir.put(dir, project);
        dirsByName.putIfAbsent(project.name(), dir);
        foldersByName.put(foldersByName.containsKey(project.label()) ? dir : project.label(), pathOf(dir));
        return project;
    }

    /** The package in a folder, whether or not the workspace lists it. */
    public Optional<Project> read(String dir) {
        return at(dir).or(() -> manifests().read(pathOf(dir)).map(manifest -> new Project(dir, manifest)));
    }

    public Optional<Project> at(String dir) {
        return Optional.ofNullable(byDir.get(dir));
    }

    /** A package below the root, by name. */
    public Optional<Project> named(String name) {
        return Optional.ofNullable(dirsByName.get(name)).flatMap(this::at);
    }

    /** The root package, then the others by folder. */
    public List<Project> projects() {
        return List.copyOf(byDir.values());
    }

    /** Each package's folder in the repository, by its name or, if it has none or shares it, by that folder. */
    public Map<String, String> foldersByName() {
        return Collections.unmodifiableMap(foldersByName);
    }

    /** The applications and libraries that share the root's manifest. Finding them walks the tree, once. */
    public List<Subproject> subprojects() {
        List<Subproject> known = subprojects;
        if (known == null) {
            known = Subprojects.of(this);
            subprojects = known;
        }
        return known;
    }

    /** The innermost package that holds a path from the repository's root. */
    public Optional<Project> holding(String path) {
        return RepoPaths.upwardsFrom(path).stream()
                .filter(folder -> RepoPaths.contains(root, folder))
                .flatMap(folder -> at(RepoPaths.below(root, folder)).stream())
                .findFirst();
    }

    public Project rootProject() {
        return requireNonNull(byDir.get(""));
    }

    /** The packages that a package's manifest links to, by its manager's rule. Where there is a lockfile, that has the last word. */
    public List<Project> declaredDependenciesOf(Project project) {
        return DependencyKind.FIELDS.stream()
                .flatMap(kind -> project.declared(kind).entrySet().stream())
                .flatMap(dependency -> linkedBy(project, dependency.getKey(), dependency.getValue()).stream())
                .distinct()
                .toList();
    }

    public Optional<Project> linkedBy(Project dependent, String name, String spec) {
        Optional<LocalSpec> local = LocalSpec.parse(spec);
        if (local.isPresent()) {
            return at(RepoPaths.resolve(dependent.dir(), local.get().path()));
        }
        if (spec.startsWith("workspace:")) {
            String rest = spec.substring("workspace:".length());
            String wanted = rest.indexOf('@', 1) > 0 ? NameAndSpec.parse(rest).name() : name;
            return at(rest).filter(found -> !rest.isEmpty())
                    .or(() -> named(wanted))
                    .or(() -> at("").filter(top -> top.name().equals(wanted)));
        }
        return named(name)
                .filter(found -> VersionRanges.admits(found.version(), spec)
                        && rules().linksPlainRanges().test(this));
    }

    /** The workspace's folder in the repository. */
    public String root() {
        return root;
    }

    /** A path from the workspace root as a path from the repository's root. */
    public String pathOf(String path) {
        return RepoPaths.leavesRoot(path) ? RepoPaths.resolve(root, path) : RepoPaths.child(root, path);
    }

    public Manager manager() {
        return manager;
    }

    public boolean isRush() {
        return rush;
    }

    public Documents documents() {
        return documents;
    }

    public SourceTree tree() {
        return documents.tree();
    }

    /** The file that a path from the workspace root leads to. */
    public Optional<Entry> file(String path) {
        return tree().resolve(pathOf(path)).filter(Entry::isFile);
    }

    public boolean hasFile(String path) {
        return tree().isFile(pathOf(path));
    }

    /** A line-based settings file, by its path from the workspace root; empty if there is none. */
    public String settingsText(String path) {
        return documents.looseText(pathOf(path)).orElse("");
    }

    /** The same for one in YAML. */
    public ObjectNode settingsYaml(String path) {
        return documents.yaml(pathOf(path)).orElseGet(Json::object);
    }

    /** The same for one in JSON, which may have comments. */
    public ObjectNode settingsJson(String path) {
        return documents.config(pathOf(path)).orElseGet(Json::object);
    }

    /** The error for a path, from the workspace root, that something names and the repository lacks. */
    public IsletException missing(String path, String namedBy) {
        String file = pathOf(path);
        return RepoPaths.leavesRoot(file)
                ? new IsletException(
                                CoreCode.PATH_OUTSIDE_WORKSPACE,
                                namedBy + " needs " + path + ", which is outside the repository.")
                        .withHint("Move it into the repository, or publish it to a registry.")
                : new IsletException(CoreCode.FILE_MISSING, namedBy + " needs " + file + ", which isn't in the commit.")
                        .withHint(
                                "Commit it, and check that .gitignore doesn't hide it. If a build makes it, depend on that package instead.")
                        .inFile(file);
    }
}
