package dev.islet.inputs;

import static dev.islet.inputs.Edge.Kind.INCLUDED;
import static dev.islet.inputs.Edge.Kind.MENTIONED;

import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.pack.Glob;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Collects the edges of one input, from the paths, modules and commands that it names. */
public final class EdgeSet {
    private static final Pattern FILES_BESIDE = Pattern.compile("[^/]*\\.[^/]*");

    private final InputGraph graph;
    private final Workspace workspace;
    private final Members members;
    private final Optional<String> dir;
    private final Phase phase;
    private final Set<Edge> edges = new LinkedHashSet<>();

    /** @param dir the member that names them; empty for a file outside all members */
    public EdgeSet(InputGraph graph, Optional<String> dir, Phase phase) {
        this.graph = graph;
        this.workspace = graph.workspace();
        this.members = graph.members();
        this.dir = dir;
        this.phase = phase;
    }

    public Set<Edge> all() {
        return edges;
    }

    InputGraph graph() {
        return graph;
    }

    Optional<String> dir() {
        return dir;
    }

    Phase phase() {
        return phase;
    }

    /** Where its scripts run. */
    String folder() {
        return workspace.pathOf(dir.orElse(""));
    }

    /** How a reason names its scripts. */
    String script() {
        return "a script of "
                + dir.filter(own -> !own.isEmpty()).map(workspace::pathOf).orElse("the root");
    }

    void add(Input to, Edge.Kind kind) {
        add(to, kind, "");
    }

    private void add(Input to, Edge.Kind kind, String reason) {
        if (kind != MENTIONED || graph.findsMentions()) {
            edges.add(new Edge(to, kind, reason));
        }
    }

    /** A line that runs as if it were one of these scripts. */
    public void addLine(Map<String, String> scripts, String line) {
        ScriptWalk walk = ScriptWalk.ofLine(scripts, line);
        addWalk(walk);
        addWords(BuildScripts.reachableWords(scripts, walk.fragments()));
    }

    void addScripts(Map<String, String> scripts, Collection<String> names, Predicate<String> counts) {
        ScriptWalk walk = ScriptWalk.of(scripts, names);
        addWords(BuildScripts.reachableWords(scripts, names).stream()
                .filter(counts)
                .toList());
        walk.programs().stream().filter(counts).forEach(this::addProgram);
    }

    public void addWalk(ScriptWalk walk) {
        addWords(walk.fragments());
        walk.programs().forEach(this::addProgram);
    }

    private void addProgram(String name) {
        add(new Input.Program(dir.orElse(""), name), MENTIONED);
        members.withCommand(name).forEach(project -> add(new Input.Member(project.dir()), MENTIONED));
    }

    /** Each word of a script may be a path, a member or a dependency. */
    public void addWords(Collection<String> words) {
        String script = script();
        for (String word : graph.findsMentions() ? words : List.<String>of()) {
            if (phase == Phase.BUILD) {
                WrittenPaths.ofWord(word).ifPresent(path -> addPathFromAnywhere(path, script));
                workspace
                        .named(word.replace("...", ""))
                        .ifPresent(other ->
                                add(new Input.Member(other.dir()), MENTIONED, script + " names " + other.name()));
            } else if (word.contains("../") || FileKind.isForDevelopment(word)) {
                addImport(new Input.Path(RepoPaths.resolve(folder(), word)), MENTIONED, script);
            }
            addIfDeclared(NameAndSpec.packageOf(word.replaceFirst(".*node_modules/(\\.bin/)?", "")), MENTIONED);
        }
    }

    /** Tells whether the member or the root declares the name. */
    boolean addIfDeclared(String name, Edge.Kind kind) {
        Optional<Project> declaring = dir.flatMap(members::projectAt)
                .filter(project -> project.declares(name))
                .or(() -> Optional.of(workspace.rootProject()).filter(root -> root.declares(name)));
        declaring.ifPresent(project -> add(new Input.Declared(project.dir(), name), kind));
        return declaring.isPresent();
    }

    public void addModule(String specifier, Edge.Kind kind) {
        if (ModuleLoader.isOutsideThePackages(specifier)) {
            return;
        }
        String name = NameAndSpec.packageOf(specifier);
        Optional<Project> member = workspace.named(name);
        if (member.isPresent() && FileKind.isForDevelopment(RepoPaths.below(name, specifier))) {
            add(new Input.DevelopmentFiles(member.get().dir()), MENTIONED);
        }
        // npm and Yarn link every workspace package, whether or not a manifest asks for it.
        if (!addIfDeclared(name, kind) || dir.isEmpty()) {
            add(member.<Input>map(project -> new Input.Member(project.dir())).orElse(new Input.Hoisted(name)), kind);
        }
    }

    /** A task runner's inputs: globs from the repository's root, and exclusions that start with {@code !}. */
    void addGlobs(List<String> globs, String by) {
        for (String glob : globs) {
            String start = Glob.fixedStart(glob);
            boolean isOwn = dir.isPresent() && members.ownerOf(start).equals(dir);
            if (!glob.startsWith("!") && !isOwn && isInRepository(glob)) {
                // With only the exclusions that bear on it, all members share the node of a global input.
                List<String> exclusions = globs.stream()
                        .filter(other -> other.startsWith("!"))
                        .map(other -> other.substring(1))
                        .filter(other -> RepoPaths.contains(Glob.fixedStart(other), start)
                                || RepoPaths.contains(start, Glob.fixedStart(other)))
                        .toList();
                add(new Input.Matching(glob, exclusions), INCLUDED, by + " declares " + glob + " as an input");
            }
        }
    }

    private static boolean isInRepository(String path) {
        return !RepoPaths.leavesRoot(path) && !("/" + path + "/").contains("/node_modules/");
    }

    /** An import of a folder that holds members means its index, and not them. */
    void addImport(Input.Path imported, Edge.Kind kind, String by) {
        String path = imported.path();
        boolean holdsMembers = members.liesAbove(path) && members.ownerOf(path).isEmpty();
        addPath(holdsMembers ? RepoPaths.child(path, "index") : path, imported.tsconfigs(), kind, by);
    }

    /** A path that may start at the working folder, at a root, or at a folder between them. */
    void addPathFromAnywhere(String path, String by) {
        if (RepoPaths.leavesRoot(path)) {
            // A shared script runs in the folder of whichever package calls it.
            Stream<String> callers = dir.isPresent()
                    ? Stream.of()
                    : members.parents().stream().map(parent -> RepoPaths.child(parent, "any"));
            Stream.concat(Stream.of(folder()), callers)
                    .forEach(start -> addPath(RepoPaths.resolve(start, path), MENTIONED, by));
            return;
        }
        SourceTree tree = workspace.tree();
        // These mean the package's own, and every build counts the parts of the root's that it can see.
        if (!path.equals(Workspace.MANIFEST) && !path.equals("tsconfig.json")) {
            String first = path.split("/", 2)[0];
            RepoPaths.upwardsFrom(workspace.root()).stream()
                    .filter(root -> tree.find(RepoPaths.child(root, first)).isPresent())
                    .forEach(root -> addPath(RepoPaths.child(root, path), MENTIONED, by));
        }
        RepoPaths.upwardsFrom(RepoPaths.parent(folder())).stream()
                .filter(above -> path.contains("/") && !RepoPaths.contains(above, workspace.root()))
                .map(above -> RepoPaths.child(above, path))
                .filter(beside -> tree.find(beside).isPresent())
                .forEach(other -> addPath(other, MENTIONED, by));
    }

    /** Takes a path or a glob, from the repository's root. */
    public void addPath(String named, Edge.Kind kind, String by) {
        addPath(named, Set.of(), kind, by);
    }

    void addPath(String named, Set<String> tsconfigs, Edge.Kind kind, String by) {
        String path = Glob.fixedStart(named);
        if (!isInRepository(path)) {
            return;
        }
        Optional<String> owner = members.ownerOf(path);
        String reason = by.isEmpty() ? "" : by + " names " + named;
        if (owner.isPresent() && owner.equals(dir)) {
            if (FileKind.isForDevelopment(RepoPaths.below(folder(), path))) {
                add(new Input.DevelopmentFiles(owner.get()), MENTIONED);
            }
        } else if (owner.isPresent() || !members.liesAbove(path)) {
            add(new Input.Path(path, owner.isPresent() ? Set.of() : tsconfigs), kind, reason);
        } else if (phase == Phase.BUILD) {
            addAboveMembers(path, RepoPaths.below(path, named), kind, reason);
        }
    }

    /** A root alone is only where other paths start, and those are found by themselves. */
    private void addAboveMembers(String folder, String glob, Edge.Kind kind, String reason) {
        if (!FILES_BESIDE.matcher(glob).matches()) {
            if (!glob.isEmpty() || !RepoPaths.contains(folder, workspace.root())) {
                boolean vague = glob.matches("\\*?") && (dir.isEmpty() || RepoPaths.contains(folder, folder()));
                add(new Input.AllBelow(folder, vague), MENTIONED, reason);
            }
        } else if (glob.startsWith("*.")) {
            workspace.tree().list(folder).stream()
                    .filter(entry -> entry.isFile() && entry.name().endsWith(glob.substring(1)))
                    .forEach(entry -> add(new Input.Path(entry.path()), kind, reason));
        }
    }
}
