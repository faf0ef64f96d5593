package dev.islet.javascript;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.javascript.ModuleReference.Form;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.PackageExports;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the file of a tree that a specifier means. All paths are from the repository's root. */
public final class ModuleResolver {

    private final Documents documents;
    private final SourceTree tree;
    private final Workspace workspace;
    private final ModuleLoader loader;
    private final TsConfigs tsconfigs;

    public ModuleResolver(Documents documents, Workspace workspace, ModuleLoader loader) {
        this.documents = documents;
        this.tree = documents.tree();
        this.workspace = workspace;
        this.loader = loader;
        this.tsconfigs = new TsConfigs(documents, workspace.foldersByName());
    }

    /** What {@code node PATH} or {@code require(PATH)} loads. */
    public Optional<Entry> entry(String path) {
        return file(path, Form.REQUIRE);
    }

    /** Node's {@code import} adds no ending, and takes no folder. */
    Optional<Entry> file(String path, Form form) {
        if (RepoPaths.leavesRoot(path)) {
            return Optional.empty();
        }
        if (form == Form.URL) {
            return tree.resolve(path);
        }
        if (form == Form.IMPORT && !loader.compiles()) {
            return firstFile(Stream.of(path.replaceFirst("[?#][^/]*$", "")));
        }
        return withEndings(path)
                .or(() -> Optional.of(Json.text(manifestIn(path).path("main")))
                        .filter(main -> !main.isEmpty())
                        .map(main -> RepoPaths.resolve(path, main))
                        .flatMap(main -> withEndings(main).or(() -> withEndings(RepoPaths.child(main, "index")))))
                .or(() -> withEndings(RepoPaths.child(path, "index")));
    }

    private Optional<Entry> withEndings(String path) {
        return firstFile(loader.spellingsOf(path));
    }

    private Optional<Entry> firstFile(Stream<String> paths) {
        return paths.filter(path -> !RepoPaths.leavesRoot(path))
                .flatMap(path -> tree.resolve(path).stream())
                .filter(Entry::isFile)
                .findFirst();
    }

    /** Through the {@code paths} and {@code baseUrl} of the nearest tsconfig above any of these folders. */
    Optional<Entry> alias(String specifier, List<String> folders) {
        return folders.stream()
                .filter(folder -> loader.compiles())
                .flatMap(folder -> tsconfigs.nearest(folder).stream())
                .flatMap(config -> config.candidatesFor(specifier).stream())
                .flatMap(candidate -> entry(candidate).stream())
                .findFirst();
    }

    /** @param subpath what follows the package's name, without a slash */
    Optional<Entry> inPackage(String folder, String subpath, Form form) {
        JsonNode manifest = manifestIn(folder);
        if (!manifest.hasNonNull("exports")) {
            return subpath.isEmpty() ? inFolder(folder, manifest) : file(RepoPaths.resolve(folder, subpath), form);
        }
        return Stream.of(form, loader.compiles() ? Form.REQUIRE : form, loader.compiles() ? Form.IMPORT : form)
                .flatMap(way -> PackageExports.resolve(
                        manifest.get("exports"), subpath.isEmpty() ? "." : "./" + subpath, loader.conditionsFor(way))
                        .stream())
                .findFirst()
                .flatMap(target -> file(RepoPaths.resolve(folder, target), Form.IMPORT));
    }

    /** What others can load of the package in a folder by a fixed name, from that folder. */
    public List<String> exported(String folder) {
        JsonNode exports = manifestIn(folder).path("exports");
        Stream<String> subpaths = Stream.concat(
                Stream.of("."),
                exports.propertyNames().stream().filter(key -> key.startsWith("./") && !key.contains("*")));
        Stream<String> named = subpaths.flatMap(subpath -> Stream.of(Form.IMPORT, Form.REQUIRE)
                .flatMap(form -> PackageExports.resolve(exports, subpath, loader.conditionsFor(form)).stream()));
        return Stream.concat(Json.strings(manifestIn(folder).path("main")).stream(), named)
                .distinct()
                .toList();
    }

    private Optional<Entry> inFolder(String folder, JsonNode manifest) {
        return Stream.of(
                        Json.text(manifest.path("main")),
                        loader.compiles() ? Json.text(manifest.path("module")) : "",
                        "index")
                .filter(main -> !main.isEmpty())
                .flatMap(main -> entry(RepoPaths.resolve(folder, main)).stream())
                .findFirst();
    }

    /** What a {@code #name} stands for in the package at this folder: a path from there, or another package. */
    Optional<String> subpathImport(String folder, String specifier, Form form) {
        return PackageExports.resolve(manifestIn(folder).path("imports"), specifier, loader.conditionsFor(form));
    }

    /** The folder of the nearest package.json above a file. */
    public String scopeOf(String file) {
        return RepoPaths.upwardsFrom(RepoPaths.parent(file)).stream()
                .filter(folder -> tree.isFile(RepoPaths.child(folder, Workspace.MANIFEST))
                        || shippedManifest(folder).isPresent())
                .findFirst()
                .orElse("");
    }

    /** A workspace package's manifest ships as the workspace has it: from any format, and with its publishConfig. */
    private Optional<ObjectNode> shippedManifest(String folder) {
        return Optional.of(folder)
                .filter(path -> RepoPaths.contains(workspace.root(), path))
                .flatMap(path -> workspace.at(RepoPaths.below(workspace.root(), path)))
                .map(Project::manifest)
                .filter(manifest -> !manifest.isEmpty());
    }

    public JsonNode manifestIn(String folder) {
        try {
            return shippedManifest(folder)
                    .or(() -> documents.manifest(RepoPaths.child(folder, Workspace.MANIFEST)))
                    .orElseGet(Json::object);
        } catch (IsletException e) {
            if (e.fault() != Fault.INPUT || e.problem().file() == null) {
                throw e;
            }
            // A template's manifest, say: the runtime reports it, should it ever get there.
            return Json.object();
        }
    }
}
