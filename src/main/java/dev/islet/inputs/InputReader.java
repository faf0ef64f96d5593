package dev.islet.inputs;

import static dev.islet.inputs.Edge.Kind.DECLARED;
import static dev.islet.inputs.Edge.Kind.INCLUDED;
import static dev.islet.inputs.Edge.Kind.MENTIONED;

import dev.islet.document.Json;
import dev.islet.javascript.FileKind;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Says, for each kind of input, which manifests, scripts, settings and files give it edges. */
record InputReader(InputGraph graph, Phase phase) {
    private static final String BUILD = "build";
    private static final Pattern NO_BUILDER =
            Pattern.compile("(pre|post)?(dev|start|serve|preview|test|e2e|lint|format|storybook|deploy|docker)\\b.*");

    Set<Edge> edgesOf(Input input) {
        if (input instanceof Input.Member member) {
            return ofMember(member.dir());
        } else if (input instanceof Input.DevelopmentFiles files) {
            EdgeSet edges = new EdgeSet(graph, Optional.of(files.dir()), phase);
            new FileEdges(edges).addOfMember(mentionsOf(files.dir()), true);
            return edges.all();
        } else if (input instanceof Input.Task task) {
            return ofTask(task);
        }
        EdgeSet edges = new EdgeSet(graph, Optional.empty(), phase);
        if (input instanceof Input.Path path) {
            addPath(path, edges);
        } else if (input instanceof Input.AllBelow all) {
            graph.members().dirsBelow(all.folder()).forEach(dir -> edges.add(new Input.Member(dir), MENTIONED));
        } else if (input instanceof Input.Declared declared) {
            addLink(declared, edges);
        } else if (input == Input.Root.CONFIGS) {
            addRootConfigs(edges);
        } else if (input == Input.Root.INSTALL_HOOKS) {
            edges.addScripts(
                    workspace().rootProject().scripts(),
                    BuildScripts.INSTALL_HOOKS,
                    word -> !CheckTools.onlyChecks(word));
        }
        return edges.all();
    }

    private Workspace workspace() {
        return graph.workspace();
    }

    private List<Mention> mentionsOf(String dir) {
        String folder = workspace().pathOf(dir);
        return graph.entriesAt(folder)
                .flatMap(entry -> FileKind.isForDevelopment(RepoPaths.below(folder, entry.path()))
                        ? graph.mentionsIn(entry).map(Mention::inDevelopmentFile)
                        : graph.mentionsIn(entry))
                .toList();
    }

    private Set<Edge> ofMember(String dir) {
        EdgeSet edges = new EdgeSet(graph, Optional.of(dir), phase);
        FileEdges files = new FileEdges(edges);
        Optional<Project> project = graph.members().projectAt(dir);
        if (phase == Phase.BUILD) {
            project.ifPresent(own -> files.addBuildWords(BuildScripts.reachableWords(own.scripts())));
            files.addBuildConfigs();
            edges.add(new Input.DevelopmentFiles(dir), DECLARED);
            edges.add(new Input.Task(dir, BUILD), INCLUDED);
            graph.nx().ifPresent(nx -> nx.namedBy(dir).forEach(other -> edges.add(new Input.Member(other), DECLARED)));
        }
        files.addOfMember(mentionsOf(dir), false);
        project.ifPresent(own -> addManifest(own, edges));
        return edges.all();
    }

    private void addManifest(Project project, EdgeSet edges) {
        Dependency.declaredIn(project.manifest()).stream()
                .filter(dependency -> phase == Phase.BUILD || dependency.kind() != DependencyKind.DEV)
                .forEach(dependency -> edges.add(new Input.Declared(project.dir(), dependency.name()), DECLARED));
        if (!graph.findsMentions()) {
            return;
        }
        edges.addWalk(ScriptWalk.of(project.scripts(), BuildScripts.PRODUCTION_HOOKS));
        if (phase == Phase.BUILD) {
            // Another package's settings, or its scripts, may ask for any script of this one.
            edges.addScripts(
                    project.scripts(),
                    project.scripts().keySet().stream()
                            .filter(NO_BUILDER.asMatchPredicate().negate())
                            .toList(),
                    word -> true);
            FirebasePredeploy.of(workspace(), project, true)
                    .forEach(line -> edges.addLine(workspace().rootProject().scripts(), line.command()));
        }
        // Tools have settings here too, such as the place of Prisma's schema.
        JsonNode settings = Json.filter(
                project.manifest(),
                field -> field.equals("imports")
                        || (phase == Phase.BUILD && !field.matches("scripts|.*[dD]ependencies")));
        String folder = workspace().pathOf(project.dir());
        Stream.concat(project.entryPoints().stream(), Json.leaves(settings).stream())
                .filter(path -> path.contains("../") || FileKind.isForDevelopment(path))
                .forEach(path -> edges.addImport(
                        new Input.Path(RepoPaths.resolve(folder, path)),
                        MENTIONED,
                        RepoPaths.child(folder, Workspace.MANIFEST)));
        Json.leaves(project.manifest().path("imports")).stream()
                .filter(target -> !target.startsWith("."))
                .forEach(target -> edges.addModule(target, MENTIONED));
    }

    /** A member follows its dependencies anyway, so {@code ^build} needs no edge. */
    private Set<Edge> ofTask(Input.Task task) {
        EdgeSet edges = new EdgeSet(graph, Optional.of(task.dir()).filter(dir -> !dir.isEmpty()), phase);
        Optional<Project> project = workspace().at(task.dir());
        if (!task.name().equals(BUILD)) {
            project.ifPresent(own -> edges.addScripts(own.scripts(), List.of(task.name()), word -> true));
        }
        project.ifPresent(own -> {
            TurboTasks.Definition definition = graph.turbo().definitionOf(own, task.name());
            edges.addGlobs(definition.inputs(), "turbo.json");
            edges.addGlobs(definition.sharedInputs(), "turbo.json");
            definition.dependsOn().stream()
                    .filter(written -> !written.equals("^" + BUILD))
                    .forEach(written -> graph.turbo()
                            .resolve(own, written)
                            .forEach(earlier -> addEarlier(earlier, written.contains("#"), edges)));
        });
        graph.nx().ifPresent(nx -> {
            NxTargets.Definition definition = nx.definitionOf(task.dir(), task.name());
            edges.addGlobs(definition.inputs(), "an Nx target");
            edges.addWords(definition.words());
            definition.dependsOn().forEach(earlier -> addEarlier(earlier, true, edges));
        });
        return edges.all();
    }

    private static void addEarlier(Input.Task earlier, boolean withItsMember, EdgeSet edges) {
        edges.add(earlier, INCLUDED);
        if (withItsMember && !earlier.dir().isEmpty()) {
            edges.add(new Input.Member(earlier.dir()), INCLUDED);
        }
    }

    private void addPath(Input.Path input, EdgeSet edges) {
        String path = input.path();
        Optional<String> owner = graph.members().ownerOf(path);
        if (owner.isPresent()) {
            edges.add(new Input.Member(owner.get()), DECLARED);
            if (FileKind.isForDevelopment(RepoPaths.below(workspace().pathOf(owner.get()), path))) {
                edges.add(new Input.DevelopmentFiles(owner.get()), DECLARED);
            }
            return;
        }
        Stream<Entry> linksAbove = RepoPaths.upwardsFrom(RepoPaths.parent(path)).stream()
                .flatMap(above -> workspace().tree().find(above).stream())
                .filter(entry -> entry.kind() == Entry.Kind.SYMLINK);
        Stream.concat(graph.entriesOf(input).stream(), linksAbove)
                .filter(entry -> graph.members().isLoose(entry.path()))
                .forEach(entry -> new FileEdges(edges).addOfLoose(entry, input.tsconfigs()));
    }

    /** By the manager's rule. Where there is a lockfile, that has the last word. */
    private void addLink(Input.Declared declared, EdgeSet edges) {
        Project project = graph.members().projectAt(declared.dir()).orElseThrow();
        for (DependencyKind kind : DependencyKind.FIELDS) {
            String spec = Json.text(project.manifest().path(kind.field()).path(declared.name()));
            if (project.manifest().path(kind.field()).has(declared.name())) {
                workspace()
                        .linkedBy(project, declared.name(), spec)
                        .ifPresentOrElse(
                                other -> edges.add(new Input.Member(other.dir()), DECLARED),
                                () -> LocalSpec.parse(spec)
                                        .ifPresent(local -> edges.addPath(
                                                RepoPaths.resolve(workspace().pathOf(project.dir()), local.path()),
                                                DECLARED,
                                                project.label())));
            }
        }
    }

    private void addRootConfigs(EdgeSet edges) {
        workspace().tree().list(workspace().root()).stream()
                .filter(entry -> FileKind.INHERITED_CONFIG.matches(entry.name()))
                .forEach(entry -> edges.add(new Input.Path(entry.path()), MENTIONED));
    }
}
