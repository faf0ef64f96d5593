package dev.islet.isolate.select;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceSearch;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Finds the package that a request means, and lays its options over those of isolate.config.json. */
public final class TargetLookup {
    private static final String CONFIG = "isolate.config.json";

    private static final List<String> CONFIGS_AS_CODE =
            List.of("isolate.config.ts", "isolate.config.js", "isolate.config.mjs", "isolate.config.cjs");

    private TargetLookup() {}

    public static IsolationRequest resolve(Documents documents, String target, Options requested) {
        Optional<List<String>> globs = requested.list(Option.WORKSPACE_PACKAGES);
        WorkspaceSearch search = new WorkspaceSearch(documents, globs);
        WorkspaceSearch.Found found = search.target(target);
        if (found.project().dir().isEmpty() && found.subproject().isEmpty()) {
            // Asked from the root, as isolate-package is run, the configuration names the target.
            String root = found.workspace().root();
            Optional<String> path = requested.over(read(documents, root)).text(Option.TARGET_PACKAGE_PATH);
            found = path.isPresent() ? search.target(RepoPaths.resolve(root, path.get())) : found;
        }
        String folder = found.folder();
        String root = found.workspace().root();
        boolean rootMeansIt = rootMeans(documents, found);
        Options options = optionsOf(documents, found, requested);

        String namedRoot = options.text(Option.WORKSPACE_ROOT)
                .filter(path -> !rootMeansIt)
                .map(path -> RepoPaths.resolve(folder, path))
                .orElse(root);
        boolean otherPackages = !options.list(Option.WORKSPACE_PACKAGES).equals(globs);
        Workspace workspace = namedRoot.equals(root) && !otherPackages
                ? found.workspace()
                : reopen(documents, namedRoot, folder, options);
        Project project = workspace
                .at(found.subproject().isPresent() ? "" : RepoPaths.below(namedRoot, folder))
                .orElseThrow(
                        () -> new IsletException(
                                        CoreCode.UNKNOWN_TARGET,
                                        folder + " isn't among the packages of the workspace at ./" + namedRoot + ".")
                                .withHint(
                                        "Check workspaceRoot and workspacePackages; Islet finds both unaided if you leave them out."));
        if (project.manifest().isEmpty()) {
            throw new IsletException(CoreCode.UNKNOWN_TARGET, "./" + folder + " is a workspace's root, but no package.")
                    .withHint("Name one of its packages. "
                            + Suggestions.didYouMean(
                                    "", workspace.foldersByName().keySet()));
        }
        return new IsolationRequest(
                workspace,
                project,
                found.subproject(),
                options,
                BuildScope.NONE,
                ManifestEdits.NONE,
                configsAsCode(documents, folder, requested));
    }

    /** The request's options over a target's own from isolate.config.json, and those over the root's if that names it. */
    public static Options optionsOf(Documents documents, WorkspaceSearch.Found found, Options requested) {
        Options atRoot =
                rootMeans(documents, found) ? read(documents, found.workspace().root()) : Options.NONE;
        return requested.over(read(documents, found.folder())).over(atRoot);
    }

    public static boolean rootMeans(Documents documents, WorkspaceSearch.Found found) {
        String root = found.workspace().root();
        return read(documents, root)
                .text(Option.TARGET_PACKAGE_PATH)
                .filter(path -> RepoPaths.resolve(root, path).equals(found.folder()))
                .isPresent();
    }

    private static Workspace reopen(Documents documents, String root, String folder, Options options) {
        if (RepoPaths.leavesRoot(root) || !RepoPaths.contains(root, folder)) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "workspaceRoot leads from " + folder + " to " + root + ", which doesn't hold the target.")
                    .withHint(
                            "It is relative to the target, such as \"../..\". Islet finds the root unaided if you leave it out.");
        }
        return Workspace.open(documents, root, options.list(Option.WORKSPACE_PACKAGES));
    }

    private static Options read(Documents documents, String folder) {
        String path = RepoPaths.child(folder, CONFIG);
        Optional<ObjectNode> config = documents.config(path);
        try {
            return config.map(object -> Options.parse(Json.filter(object, key -> !key.equals("$schema"))))
                    .orElse(Options.NONE);
        } catch (IsletException e) {
            throw e.inFile(path);
        }
    }

    /** Ignoring such a file could give another artifact than its author meant, unless the options come some other way. */
    private static List<Problem> configsAsCode(Documents documents, String folder, Options requested) {
        SourceTree tree = documents.tree();
        String file = CONFIGS_AS_CODE.stream()
                .map(name -> RepoPaths.child(folder, name))
                .filter(tree::isFile)
                .findFirst()
                .orElse(null);
        if (file == null || tree.isFile(RepoPaths.child(folder, CONFIG))) {
            return List.of();
        }
        IsletException refusal = new IsletException(
                        CoreCode.CONFIG_IS_CODE, file + " is code, which Islet doesn't run.")
                .withHint("Write the same options as JSON in " + CONFIG
                        + " beside it, or pass them with the request; the names are the same.")
                .inFile(file);
        if (requested.equals(Options.NONE)) {
            throw refusal;
        }
        return List.of(refusal.problem());
    }
}
