package dev.islet.inputs;

import dev.islet.pack.Glob;
import dev.islet.source.Entry;
import dev.islet.source.Reachable;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What one commit's packages are made from. An input's edges are found when they are first asked for. Not thread-safe. */
public final class InputGraph {
    private final Workspace workspace;
    private final boolean findsMentions;
    private final Members members;
    private final TsConfigs tsconfigs;
    private final TurboTasks turbo;
    private final Optional<NxTargets> nx;
    private final Map<Map.Entry<Input, Phase>, Set<Edge>> edges = new HashMap<>();
    private final Map<Map.Entry<MentionSearch, Entry>, Set<Mention>> mentions = new HashMap<>();
    private final Map<Input.Matching, List<String>> matches = new HashMap<>();
    private final Map<List<String>, List<String>> aliasTargets = new HashMap<>();

    private record MatchKey(Input.Matching input, Entry folder) {}

    private InputGraph(Workspace workspace, boolean findsMentions) {
        this.workspace = workspace;
        this.findsMentions = findsMentions;
        this.members = new Members(workspace);
        this.tsconfigs = new TsConfigs(workspace.documents(), workspace.foldersByName());
        this.turbo = new TurboTasks(workspace);
        this.nx = NxTargets.of(workspace);
    }

    public static InputGraph of(Workspace workspace) {
        return new InputGraph(workspace, true);
    }

    /** For those who follow no mentioned edge, as these cost the most to find. */
    public static InputGraph withoutMentions(Workspace workspace) {
        return new InputGraph(workspace, false);
    }

    public Set<Edge> edgesOf(Input input, Phase phase) {
        return edges.computeIfAbsent(Map.entry(input, phase), any -> new InputReader(this, phase).edgesOf(input));
    }

    /** Some inputs and all that a build reaches from them, over the edges that are accepted. */
    public Set<Input> reachedFrom(Collection<Input> starts, Predicate<Edge> follows) {
        return Reachable.from(
                starts,
                from -> edgesOf(from, Phase.BUILD).stream().filter(follows).map(Edge::to));
    }

    /** The dirs of the other members whose output a member's build may need, beside those that its manifest declares. */
    public Set<String> membersUsedBy(String dir) {
        Set<String> used = new TreeSet<>();
        reachedFrom(List.of(new Input.Member(dir)), edge -> {
            boolean uses = edge.kind() == Edge.Kind.DECLARED || edge.kind() == Edge.Kind.IMPORTED;
            if (uses && edge.to() instanceof Input.Member other && !other.dir().equals(dir)) {
                used.add(other.dir());
            }
            return uses && (edge.to() instanceof Input.Path || edge.to().equals(new Input.DevelopmentFiles(dir)));
        });
        return used;
    }

    /** The same, with those that it declares. */
    public Stream<String> membersNeededBy(String dir) {
        Stream<Project> declared =
                workspace.at(dir).stream().flatMap(own -> workspace.declaredDependenciesOf(own).stream());
        return Stream.concat(declared.map(Project::dir), membersUsedBy(dir).stream());
    }

    /** The paths that an import may mean by a config's aliases. */
    List<String> aliasTargets(String config, String specifier) {
        return aliasTargets.computeIfAbsent(
                List.of(config, specifier), any -> tsconfigs.load(config).candidatesFor(specifier));
    }

    /** The files and folders that are there of those that a path may mean. */
    public List<Entry> entriesOf(Input.Path input) {
        return input.candidates().stream()
                .flatMap(path -> workspace.tree().find(path).stream())
                .toList();
    }

    public List<String> filesOf(Input.Matching input) {
        return matches.computeIfAbsent(
                input,
                any -> workspace.tree().find(Glob.fixedStart(input.glob())).stream()
                        .flatMap(start -> filesOf(input, input.matcher(), Glob.compile(input.glob()), start).stream())
                        .toList());
    }

    /** A wildcard enters no submodule, since that would fetch it. */
    private List<String> filesOf(Input.Matching input, Predicate<String> matcher, Glob glob, Entry entry) {
        if (!entry.isFolder()) {
            return Stream.of(entry.path()).filter(matcher).toList();
        }
        return workspace
                .documents()
                .cache()
                .get(
                        entry.id() == null ? null : new MatchKey(input, entry),
                        () -> workspace.tree().list(entry.path()).stream()
                                .filter(child -> !child.isFolder()
                                        || (child.kind() == Entry.Kind.DIRECTORY
                                                && !child.name().equals("node_modules")
                                                && (glob.mayMatchBelow(child.path()) || matcher.test(child.path()))))
                                .flatMap(child -> filesOf(input, matcher, glob, child).stream())
                                .toList(),
                        files -> 200 + 80 * files.size());
    }

    /** The specifiers, other than relative ones, that a member, file or folder imports. */
    public Stream<String> modulesImportedIn(String path) {
        return entriesAt(path)
                .flatMap(entry -> mentionsIn(MentionSearch.IMPORTS, entry).stream())
                .filter(mention -> mention.kind() == Mention.Kind.MODULE || mention.kind() == Mention.Kind.STYLE_MODULE)
                .map(Mention::text);
    }

    /** The root's folder stands for what is in no other member. */
    Stream<Entry> entriesAt(String path) {
        return path.equals(workspace.root()) ? members.looseEntriesIn(path) : workspace.tree().find(path).stream();
    }

    Stream<Mention> mentionsIn(Entry entry) {
        return (findsMentions ? Stream.of(MentionSearch.values()) : Stream.of(MentionSearch.IMPORTS))
                .flatMap(search -> mentionsIn(search, entry).stream());
    }

    private Set<Mention> mentionsIn(MentionSearch search, Entry entry) {
        return mentions.computeIfAbsent(Map.entry(search, entry), any -> search.in(workspace.documents(), entry));
    }

    public Workspace workspace() {
        return workspace;
    }

    public Members members() {
        return members;
    }

    public TurboTasks turbo() {
        return turbo;
    }

    public Optional<NxTargets> nx() {
        return nx;
    }

    boolean findsMentions() {
        return findsMentions;
    }

    public TsConfigs tsconfigs() {
        return tsconfigs;
    }
}
