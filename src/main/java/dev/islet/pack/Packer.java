package dev.islet.pack;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Lists the files of a folder that ship. All paths are from the tree's root.
 *
 * @param foreign folders that belong to no package around them, such as other workspace packages
 */
public record Packer(Documents documents, String workspaceRoot, Set<String> foreign) {
    private static final List<String> PACK_IGNORE_FILES = List.of(".npmignore", ".gitignore");
    private static final List<String> GIT_IGNORE_FILE = List.of(".gitignore");
    private static final Pattern NEVER_PACKED = Pattern.compile(
            "\\.(npmignore|gitignore|npmrc|git|svn|hg|DS_Store|lock-wscript|wafpickle-.*|_.*|.*\\.swp)|CVS|npm-debug\\.log|.*\\.orig");
    private static final Pattern ALWAYS_PACKED = Pattern.compile("(?i)(readme|copying|licen[cs]e)(\\..*[^~$])?");

    /** Lockfiles and settings of the package managers: Islet writes its own. */
    public static final Set<String> MANAGER_FILES = Set.of(
            "package-lock.json",
            "npm-shrinkwrap.json",
            "pnpm-lock.yaml",
            "pnpm-workspace.yaml",
            "yarn.lock",
            "bun.lock",
            "bun.lockb",
            ".yarnrc",
            ".yarnrc.yml",
            ".yarn",
            ".pnp.cjs",
            ".pnp.loader.mjs",
            ".pnpmfile.cjs",
            ".pnpmfile.mjs",
            "node_modules");

    /**
     * What {@code npm pack} takes, with symbolic links kept.
     *
     * @param outputs build output, which ships although git ignores it
     * @param needed files that ship whatever the rules say
     */
    public List<Entry> packed(String dir, JsonNode manifest, Set<String> outputs, Collection<String> needed) {
        JsonNode files = manifest.path("files");
        PathList listed = files.isArray() ? new PathList(Json.strings(files)) : null;
        Walk walk = new Walk(PACK_IGNORE_FILES, outputs, entry -> {
            String path = RepoPaths.below(dir, entry.path());
            return !MANAGER_FILES.contains(path)
                    && !path.equals("build/config.gypi")
                    && !NEVER_PACKED.matcher(entry.name()).matches()
                    && (listed == null || listed.includes(path) || (!entry.isFile() && listed.mayIncludeBelow(path)));
        });
        walk.children(dir, listed == null ? rulesDownTo(dir, PACK_IGNORE_FILES) : IgnoreRules.NONE);

        List<String> always = new ArrayList<>(needed);
        documents.tree().list(dir).stream()
                .filter(entry -> ALWAYS_PACKED.matcher(entry.name()).matches())
                .forEach(entry -> always.add(entry.path()));
        // Where publishConfig has replaced them, something may still name the files themselves.
        Stream<JsonNode> written = manifest.has("publishConfig")
                ? documents.manifest(RepoPaths.child(dir, "package.json")).stream()
                        .map(JsonNode.class::cast)
                : Stream.of();
        Stream.concat(Stream.of(manifest), written)
                .flatMap(Packer::namedFiles)
                .map(path -> RepoPaths.resolve(dir, path))
                .forEach(always::add);
        for (String path : always) {
            if (RepoPaths.contains(dir, path)
                    && !MANAGER_FILES.contains(RepoPaths.below(dir, path))
                    && !RepoPaths.name(path).equals(".npmrc")) {
                documents
                        .tree()
                        .find(path)
                        .filter(entry -> !entry.isFolder())
                        .ifPresent(entry -> walk.found.put(path, entry));
            }
        }
        return List.copyOf(walk.found.values());
    }

    private static Stream<String> namedFiles(JsonNode manifest) {
        return Stream.concat(
                Stream.of("main", "browser", "bin", "files")
                        .flatMap(field -> Json.strings(manifest.path(field)).stream()),
                Json.stringMap(manifest.path("bin")).values().stream());
    }

    /** All that git tracks in a file or folder, and the build output. A working tree's ignore files stand in for git. */
    public List<Entry> sources(Entry start, Set<String> outputs) {
        if (!start.isFolder()) {
            return List.of(start);
        }
        List<String> ignoreFiles = start.id() == null ? GIT_IGNORE_FILE : List.of();
        Walk walk = new Walk(
                ignoreFiles,
                outputs,
                entry ->
                        !(start.path().equals(RepoPaths.parent(entry.path())) && MANAGER_FILES.contains(entry.name())));
        walk.children(start.path(), rulesDownTo(start.path(), ignoreFiles));
        return List.copyOf(walk.found.values());
    }

    /** Every file of a folder that a package manager copies or links as it is. */
    public List<Entry> verbatim(Entry start) {
        if (!start.isFolder()) {
            return List.of(start);
        }
        Walk walk = new Walk(
                List.of(), Set.of(), entry -> !entry.path().equals(RepoPaths.child(start.path(), "node_modules")));
        walk.children(start.path(), IgnoreRules.NONE);
        return List.copyOf(walk.found.values());
    }

    /** The files below the workspace root that a list of globs names. */
    public List<Entry> matching(PathList globs) {
        List<Entry> found = new ArrayList<>();
        Deque<String> folders = new ArrayDeque<>(List.of(workspaceRoot));
        while (!folders.isEmpty()) {
            for (Entry entry : documents.tree().list(folders.pop())) {
                String path = RepoPaths.below(workspaceRoot, entry.path());
                if (entry.isFolder() && !entry.name().equals("node_modules") && globs.mayIncludeBelow(path)) {
                    folders.push(entry.path());
                } else if (!entry.isFolder() && globs.includes(path)) {
                    found.add(entry);
                }
            }
        }
        return found;
    }

    /** Whether a file of a working tree, or a folder above it, is in a .gitignore and isn't committed all the same. */
    public boolean isUntracked(Entry entry) {
        return entry.id() == null && isIgnored(entry) && !documents.tree().isTracked(entry);
    }

    /** Whether a .gitignore covers a path, which needn't exist. */
    public boolean isIgnored(Entry entry) {
        IgnoreRules rules = IgnoreRules.NONE;
        String path = "";
        for (String name : entry.path().split("/")) {
            rules = rules.withFirstOf(documents, path, GIT_IGNORE_FILE);
            path = RepoPaths.child(path, name);
            if (rules.ignores(path.equals(entry.path()) ? entry : new Entry(path, Entry.Kind.DIRECTORY, null), false)) {
                return true;
            }
        }
        return false;
    }

    private IgnoreRules rulesDownTo(String dir, List<String> ignoreFiles) {
        boolean inherits = !dir.equals(workspaceRoot) && RepoPaths.contains(workspaceRoot, dir);
        return (inherits ? rulesDownTo(RepoPaths.parent(dir), ignoreFiles) : IgnoreRules.NONE)
                .withFirstOf(documents, dir, ignoreFiles);
    }

    private final class Walk {
        private final List<String> ignoreFiles;
        private final Set<String> outputs;
        private final Set<String> holdOutput = new HashSet<>();
        private final Predicate<Entry> wanted;
        private final SortedMap<String, Entry> found = new TreeMap<>();

        Walk(List<String> ignoreFiles, Set<String> outputs, Predicate<Entry> wanted) {
            this.ignoreFiles = ignoreFiles;
            this.outputs = outputs;
            this.wanted = wanted;
            outputs.forEach(output -> holdOutput.addAll(RepoPaths.upwardsFrom(output)));
        }

        void children(String folder, IgnoreRules rules) {
            children(folder, rules, false, false);
        }

        /** @param onlyOutput the folder is ignored, and entered only for the output or the committed files further down */
        private void children(String folder, IgnoreRules rules, boolean inOutput, boolean onlyOutput) {
            if (RepoPaths.upwardsFrom(folder).size() > documents.limits().nesting()) {
                throw Limits.exceeded(
                        "The depth of " + folder, documents.limits().nesting() + " levels", "nesting");
            }
            for (Entry entry : documents.tree().list(folder)) {
                boolean isOutput = inOutput || outputs.contains(entry.path());
                boolean hidden = (onlyOutput && !isOutput) || rules.ignores(entry, isOutput);
                // A .gitignore hides neither output nor what is committed all the same.
                boolean despiteGit = hidden
                        && !rules.ignores(entry, true)
                        && ((entry.isFolder() && holdOutput.contains(entry.path()))
                                || documents.tree().isTracked(entry));
                if ((hidden && !despiteGit) || foreign.contains(entry.path()) || !wanted.test(entry)) {
                    continue;
                }
                if (entry.isFolder()) {
                    children(entry.path(), rules.withFirstOf(documents, entry.path(), ignoreFiles), isOutput, hidden);
                    requireFetched(entry);
                } else {
                    found.put(entry.path(), entry);
                }
                if (found.size() > documents.limits().artifactFiles()) {
                    throw FileSet.tooManyFiles(documents.limits());
                }
            }
        }

        private void requireFetched(Entry folder) {
            if (folder.kind() == Entry.Kind.SUBMODULE
                    && documents.tree().list(folder.path()).isEmpty()) {
                throw new IsletException(
                                CoreCode.SUBMODULE_UNAVAILABLE,
                                "The artifact needs the submodule " + folder.path() + ", which wasn't fetched.")
                        .withHint("Check its URL in .gitmodules, or add \"!"
                                + RepoPaths.below(workspaceRoot, folder.path()) + "\" to extraFiles.")
                        .inFile(folder.path());
            }
        }
    }
}
