package dev.islet.affected;

import dev.islet.javascript.ModuleLoader;
import dev.islet.lockfile.LockedDependency;
import dev.islet.pack.Glob;
import dev.islet.script.ProgramPackages;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns what the files and scripts of a folder name, at one commit, into the inputs of a node.
 *
 * @param dir the package or subproject that they belong to; empty for a file outside them all
 */
record MentionedInputs(
        WorkspacePair pair, WorkspaceAtCommit side, Optional<String> dir, Reach reach, InputGraph.Node node) {

    private static final Pattern FILES_BESIDE = Pattern.compile("[^/]*\\.[^/]*");

    /** @param folder where the mentions' paths start */
    void addMentions(String folder, Collection<Mention> all) {
        boolean withAside = reach != Reach.SHIPPED
                || all.stream().anyMatch(mention -> mention.kind() == Mention.Kind.LOADS_ASIDE && !mention.aside());
        List<Mention> mentions =
                all.stream().filter(mention -> withAside || !mention.aside()).toList();
        Set<Function<String, List<String>>> aliases = addTsConfigs(folder, mentions);
        for (Mention mention : mentions) {
            String text = mention.text();
            String file = RepoPaths.child(folder, mention.file());
            if (mention.kind() == Mention.Kind.MODULE) {
                aliases.forEach(alias -> alias.apply(text)
                        .forEach(path -> addImport(path, "an import in " + (folder.isEmpty() ? "the root" : folder))));
                // Tests import their runner, which writes nothing that ships.
                if (!(mention.aside() && reach == Reach.BUILT && RootInputs.onlyTests(NameAndSpec.packageOf(text)))) {
                    addModule(text);
                }
            } else if (mention.kind() == Mention.Kind.IMPORT) {
                addImport(RepoPaths.resolve(folder, text), file);
            } else if (reach == Reach.BUILT) {
                switch (mention.kind()) {
                    case PATH_FROM_FILE -> addPath(RepoPaths.resolve(folder, text), file);
                    case PATH_FROM_ANYWHERE -> addPathFromAnywhere(text, file);
                    case QUOTED -> addQuoted(mention);
                    default -> {}
                }
            }
        }
    }

    private Set<Function<String, List<String>>> addTsConfigs(String folder, List<Mention> mentions) {
        Set<String> own = mentions.stream()
                .filter(mention -> mention.kind() == Mention.Kind.TSCONFIG)
                .map(mention -> RepoPaths.resolve(folder, mention.text()))
                .collect(Collectors.toSet());
        Set<Function<String, List<String>>> aliases = new HashSet<>();
        for (String file : Stream.concat(own.stream(), side.tsconfigs().nearest(folder).stream())
                .distinct()
                .toList()) {
            TsConfigReach.Named config = side.tsconfigs().of(file);
            aliases.add(config.aliases());
            config.chain().forEach(link -> node.reads(new PathInput(pair, link, reach)));
            config.packages().forEach(this::addModule);
            // The root's own config lists every package, and says nothing of one that extends it.
            if (reach == Reach.BUILT
                    && own.contains(file)
                    && (dir.isPresent() || !pair.holdsPackages(RepoPaths.parent(file)))) {
                config.inputs().forEach(path -> addPath(path, file));
            }
        }
        return aliases;
    }

    /** The words and programs of scripts. */
    void addCommands(Collection<String> words, Collection<String> programs) {
        Workspace workspace = side.workspace();
        LockedInputs locked = new LockedInputs(pair, reach, node);
        String script = "a script of "
                + dir.filter(own -> !own.isEmpty()).map(pair::pathOf).orElse("the root");
        for (String word : words) {
            if (reach == Reach.BUILT) {
                WrittenPaths.ofWord(word).ifPresent(path -> addPathFromAnywhere(path, script));
                workspace
                        .named(word.replace("...", ""))
                        .ifPresent(other -> node.reads(
                                new PackageInput(pair, other.dir(), reach), script + " names " + other.name()));
            } else if (word.contains("../")) {
                addImport(RepoPaths.resolve(pair.pathOf(dir.orElse("")), word), script);
            }
            String name = NameAndSpec.packageOf(word.replaceFirst(".*node_modules/(\\.bin/)?", ""));
            if (declares(name)) {
                locked.follow(dir.orElseThrow(), name);
            } else {
                locked.followAtRoot(name);
            }
        }
        for (String program : programs) {
            List<String> own =
                    dir.map(folder -> providers(side, folder, program)).orElse(List.of());
            own.forEach(name -> locked.follow(dir.orElseThrow(), name));
            if (own.isEmpty()) {
                node.reads(new Program(pair, program, reach));
            }
        }
    }

    private static List<String> providers(WorkspaceAtCommit side, String dir, String program) {
        return side.edgesOf(dir).values().stream()
                .flatMap(List::stream)
                .filter(edge -> ProgramPackages.provides(edge.name(), program)
                        || Project.commands(
                                        edge.to().project() != null
                                                ? edge.to().requireProject().manifest()
                                                : side.lockfile().manifestFields(edge.to()))
                                .containsKey(program))
                .map(LockedDependency::name)
                .toList();
    }

    /** A command that comes from the root, or from what another package had hoisted. */
    private record Program(WorkspacePair pair, String name, Reach reach) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            LockedInputs locked = new LockedInputs(pair, reach, node);
            List<String> atRoot = pair.both().stream()
                    .flatMap(side -> providers(side, "", name).stream())
                    .toList();
            atRoot.forEach(locked::followAtRoot);
            pair.declared().stream()
                    .filter(other -> atRoot.isEmpty() && ProgramPackages.provides(other, name))
                    .forEach(locked::followHoisted);
        }
    }

    private boolean declares(String name) {
        return dir.flatMap(side::projectAt)
                .filter(project -> project.declares(name))
                .isPresent();
    }

    void addModule(String specifier) {
        if (ModuleLoader.isOutsideThePackages(specifier)) {
            return;
        }
        String name = NameAndSpec.packageOf(specifier);
        LockedInputs locked = new LockedInputs(pair, reach, node);
        Optional<Project> member = side.workspace().named(name);
        if (MentionSearch.looksAside(RepoPaths.below(name, specifier))) {
            member.ifPresent(project -> node.reads(new PackageInput(pair, project.dir(), reach.orLoaded())));
        }
        if (declares(name)) {
            locked.follow(dir.orElseThrow(), name);
        } else if (!locked.followAtRoot(name) || dir.isEmpty()) {
            member.ifPresentOrElse(this::addPackage, () -> locked.followHoisted(name));
        }
    }

    private void addPackage(Project project) {
        node.reads(new PackageInput(pair, project.dir(), reach.ofDependencies()));
    }

    /** Code names a logger's transport or a config's plugin by a string. An app without a manifest ships the root's files that it names. */
    private void addQuoted(Mention mention) {
        if (!RootInputs.onlyTests(mention.text())) {
            new LockedInputs(pair, reach, node).followAtRoot(mention.text());
        }
        if (!mention.aside()
                && dir.filter(own -> side.workspace().at(own).isEmpty()).isPresent()) {
            Stream.of(mention.text().split("/"))
                    .filter(name -> !name.isEmpty() && RootInputs.isInert(name))
                    .forEach(name -> node.reads(new PathInput(pair, pair.pathOf(name), reach)));
        }
    }

    void addImport(String path, String by) {
        addPath(pair.holdsPackages(path) && pair.ownerOf(path).isEmpty() ? RepoPaths.child(path, "index") : path, by);
    }

    private void addPathFromAnywhere(String path, String by) {
        if (RepoPaths.leavesRoot(path)) {
            // A shared script runs in the folder of whichever package calls it.
            dir.map(own -> Stream.of(RepoPaths.resolve(pair.pathOf(own), path)))
                    .orElseGet(() -> Stream.concat(
                            Stream.of(pair.pathOf(path)),
                            pair.parents().stream()
                                    .map(parent -> RepoPaths.resolve(RepoPaths.child(parent, "any"), path))))
                    .forEach(other -> addPath(other, by));
            return;
        }
        SourceTree tree = side.workspace().tree();
        String own = pair.pathOf(dir.orElse(""));
        // These mean the package's own, and every build counts the parts of the root's that it can see.
        if (!path.equals(Workspace.MANIFEST) && !path.equals("tsconfig.json")) {
            String first = path.split("/", 2)[0];
            RepoPaths.upwardsFrom(pair.root()).stream()
                    .filter(root -> tree.find(RepoPaths.child(root, first)).isPresent())
                    .forEach(root -> addPath(RepoPaths.child(root, path), by));
        }
        RepoPaths.upwardsFrom(RepoPaths.parent(own)).stream()
                .filter(above -> path.contains("/") && !RepoPaths.contains(above, pair.root()))
                .map(above -> RepoPaths.child(above, path))
                .filter(beside -> tree.find(beside).isPresent())
                .forEach(other -> addPath(other, by));
    }

    /** Takes a path or a glob. A root alone is only where other paths start, and those are found by themselves. */
    void addPath(String named, String by) {
        String path = Glob.fixedStart(named);
        if (RepoPaths.leavesRoot(path) || ("/" + path + "/").contains("/node_modules/")) {
            return;
        }
        Optional<String> owner = pair.ownerOf(path);
        if (owner.isPresent() && owner.equals(dir) && reach != Reach.SHIPPED) {
            return;
        }
        if (!pair.holdsPackages(path) || owner.isPresent()) {
            node.reads(new PathInput(pair, path, reach), by + " names " + named);
        } else if (reach == Reach.BUILT
                && !FILES_BESIDE.matcher(RepoPaths.below(path, named)).matches()
                && !(path.equals(named) && RepoPaths.contains(path, pair.root()))) {
            node.reads(new RootInputs.Everything(pair, path), by + " names " + named);
        }
    }
}
