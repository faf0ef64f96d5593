package dev.islet.javascript;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleReference.Form;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The files and packages that a program loads, followed through the workspace. Paths are from the repository's root. */
public final class ModuleWalk {
    /**
     * One import.
     *
     * @param certainty that the program gets to it, over all the imports that lead there
     */
    public record Use(String importer, ModuleReference reference, Certainty certainty) {
        public String packageName() {
            return NameAndSpec.packageOf(reference.specifier());
        }
    }

    /** An import that names a file by its path, or through tsconfig. */
    public record FileUse(Use use, Entry file) {}

    private record Visit(Entry file, Certainty certainty, ModuleLoader loader) {}

    private final Documents documents;
    private final Workspace workspace;
    private final Project target;
    private final Map<ModuleLoader, ModuleResolver> resolvers = new HashMap<>();
    private final Deque<Visit> open = new ArrayDeque<>();
    private final Map<String, Certainty> reached = new TreeMap<>();
    private final Set<Use> packages = new LinkedHashSet<>();
    private final Set<Use> missing = new LinkedHashSet<>();
    private final Set<FileUse> byPath = new LinkedHashSet<>();
    private final Set<String> compiled = new TreeSet<>();
    private boolean listens;
    private boolean hooksResolution;

    /** @param documents of the tree after its build */
    public ModuleWalk(Documents documents, Workspace workspace, Project target) {
        this.documents = documents;
        this.workspace = workspace;
        this.target = target;
    }

    public ModuleResolver resolver(ModuleLoader loader) {
        return resolvers.computeIfAbsent(loader, any -> new ModuleResolver(documents, workspace, loader));
    }

    /** Follows a file that is run. False if there is none at this path. */
    public boolean run(String path, ModuleLoader loader, Certainty certainty) {
        Optional<Entry> entry = resolver(loader).entry(path);
        entry.ifPresent(file -> open.add(new Visit(file, certainty, loader)));
        drain();
        return entry.isPresent();
    }

    /** Follows a module as if a file had required it. */
    public void load(String importer, String specifier, ModuleLoader loader, Certainty certainty) {
        follow(
                new Use(importer, new ModuleReference(specifier, Form.REQUIRE, Certainty.ALWAYS, -1), certainty),
                loader);
        drain();
    }

    private void drain() {
        while (!open.isEmpty()) {
            Visit visit = open.remove();
            String path = visit.file().path();
            Certainty before = reached.get(path);
            if (before != null && before.compareTo(visit.certainty()) <= 0) {
                continue;
            }
            reached.put(path, visit.certainty());
            if (visit.loader().compiles()) {
                compiled.add(path);
            }
            ScannedModule module = ScannedModule.of(documents, visit.file());
            hooksResolution |= module.hooksResolution();
            listens |= module.listens() && ownerOf(path).dir().equals(target.dir());
            for (ModuleReference reference : module.references()) {
                follow(new Use(path, reference, visit.certainty().and(reference.certainty())), visit.loader());
            }
        }
    }

    private void follow(Use use, ModuleLoader loader) {
        ModuleResolver resolver = resolver(loader);
        ModuleReference reference = use.reference();
        String specifier = reference.specifier();
        String folder = RepoPaths.parent(use.importer());
        if (ModuleLoader.isOutsideThePackages(specifier)) {
            return;
        }
        if (reference.isRelative()) {
            Optional<Entry> file = resolver.file(RepoPaths.resolve(folder, specifier), reference.form());
            file.ifPresent(found -> byPath.add(new FileUse(use, found)));
            if (reference.form() != Form.URL) {
                reach(use, file, loader);
            }
        } else if (specifier.startsWith("#") && followSubpathImport(use, loader)) {
            return;
        } else {
            resolver.alias(specifier, List.of(folder, workspace.pathOf(target.dir())))
                    .ifPresentOrElse(
                            file -> {
                                byPath.add(new FileUse(use, file));
                                reach(use, Optional.of(file), loader);
                            },
                            () -> followPackage(use, loader));
        }
    }

    private boolean followSubpathImport(Use use, ModuleLoader loader) {
        ModuleResolver resolver = resolver(loader);
        String scope = resolver.scopeOf(use.importer());
        ModuleReference reference = use.reference();
        Optional<String> meant = resolver.subpathImport(scope, reference.specifier(), reference.form());
        meant.ifPresent(path -> {
            if (path.startsWith(".")) {
                reach(use, resolver.file(RepoPaths.resolve(scope, path), Form.IMPORT), loader);
            } else if (!ModuleLoader.isOutsideThePackages(path)) {
                ModuleReference other = new ModuleReference(path, reference.form(), reference.certainty(), -1);
                followPackage(new Use(use.importer(), other, use.certainty()), loader);
            }
        });
        return meant.isPresent();
    }

    private void followPackage(Use use, ModuleLoader loader) {
        ModuleResolver resolver = resolver(loader);
        String name = use.packageName();
        String subpath = RepoPaths.below(name, use.reference().specifier());
        String scope = resolver.scopeOf(use.importer());
        JsonNode own = resolver.manifestIn(scope);
        if (Json.text(own.path("name")).equals(name) && own.has("exports")) {
            reach(use, resolver.inPackage(scope, subpath, use.reference().form()), loader);
        } else if (!bringsItsOwn(use.importer(), name)) {
            packages.add(use);
            linkedPackage(ownerOf(use.importer()), name)
                    .ifPresent(project -> reach(
                            use,
                            // pnpm links the folder that would be published in place of the package's own.
                            Stream.of(
                                            "",
                                            Json.text(project.manifest()
                                                    .path("publishConfig")
                                                    .path("directory")))
                                    .flatMap(dir -> resolver
                                            .inPackage(
                                                    RepoPaths.resolve(workspace.pathOf(project.dir()), dir),
                                                    subpath,
                                                    use.reference().form())
                                            .stream())
                                    .findFirst(),
                            loader));
        }
    }

    /** Self-contained output has a node_modules of its own. */
    private boolean bringsItsOwn(String importer, String name) {
        String owner = workspace.pathOf(ownerOf(importer).dir());
        return RepoPaths.upwardsFrom(RepoPaths.parent(importer)).stream()
                .takeWhile(folder -> !folder.equals(owner) && !folder.equals(workspace.root()))
                .anyMatch(folder -> documents
                        .tree()
                        .find(RepoPaths.child(folder, "node_modules/" + name))
                        .isPresent());
    }

    private Optional<Project> linkedPackage(Project owner, String name) {
        for (Project dependent : List.of(owner, target, workspace.rootProject())) {
            for (DependencyKind kind : DependencyKind.FIELDS) {
                String spec = dependent.declared(kind).get(name);
                if (spec != null) {
                    return workspace.linkedBy(dependent, name, spec);
                }
            }
        }
        return Optional.empty();
    }

    private void reach(Use use, Optional<Entry> file, ModuleLoader loader) {
        file.ifPresentOrElse(found -> open.add(new Visit(found, use.certainty(), loader)), () -> missing.add(use));
    }

    /** The workspace package that holds a file. What lies outside all packages counts as the target's. */
    public Project ownerOf(String path) {
        return workspace
                .holding(path)
                .filter(project -> !project.dir().isEmpty())
                .orElse(target);
    }

    /** Each file that is loaded, and how surely. */
    public Map<String, Certainty> files() {
        return reached;
    }

    /** The imports of packages, workspace packages included. */
    public Set<Use> packages() {
        return packages;
    }

    /** The imports that should lead to a file of the repository, and don't. */
    public Set<Use> missing() {
        return missing;
    }

    public Set<FileUse> byPath() {
        return byPath;
    }

    /** The files that a runtime compiles, and whose tsconfig it therefore reads. */
    public Set<String> compiled() {
        return compiled;
    }

    /** Whether the program changes how Node finds modules, so that one which seems to be missing may not be. */
    public boolean hooksResolution() {
        return hooksResolution;
    }

    /** Whether a file of the target seems to open a server. */
    public boolean listens() {
        return listens;
    }
}
