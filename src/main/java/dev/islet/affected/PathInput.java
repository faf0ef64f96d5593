package dev.islet.affected;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file or folder that something names, perhaps without its ending. It needn't exist. */
record PathInput(WorkspacePair pair, String path, Reach reach) implements InputGraph.Input {
    private static final List<String> ENDINGS =
            List.of(".ts", ".tsx", ".d.ts", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".json", ".node");
    private static final Pattern COMPILED_ENDING = Pattern.compile("\\.[cm]?jsx?$");

    @Override
    public void examine(InputGraph.Node node) {
        if (RepoPaths.leavesRoot(path)) {
            return;
        }
        Optional<String> owner = pair.ownerOf(path);
        if (owner.isPresent()) {
            pair.diff().report(pair.diff().touching(path), node);
            node.reads(new PackageInput(
                    pair,
                    owner.get(),
                    MentionSearch.looksAside(RepoPaths.below(pair.pathOf(owner.get()), path))
                            ? reach.orLoaded()
                            : reach));
            return;
        }
        String bare = COMPILED_ENDING.matcher(path).replaceFirst("");
        List<String> candidates = Stream.concat(
                        Stream.of(path), ENDINGS.stream().map(ending -> bare + ending))
                .distinct()
                .toList();
        pair.diff().report(candidates.stream().flatMap(pair.diff()::touching), node);
        for (WorkspaceAtCommit side : pair.both()) {
            SourceTree tree = side.workspace().tree();
            Stream<Entry> linksAbove = RepoPaths.upwardsFrom(RepoPaths.parent(path)).stream()
                    .flatMap(above -> tree.find(above).stream())
                    .filter(entry -> entry.kind() == Entry.Kind.SYMLINK);
            Stream.concat(candidates.stream().flatMap(candidate -> tree.find(candidate).stream()), linksAbove)
                    .forEach(entry -> follow(side, entry, node));
        }
    }

    private void follow(WorkspaceAtCommit side, Entry entry, InputGraph.Node node) {
        MentionedInputs inputs = new MentionedInputs(pair, side, Optional.empty(), reach.orLoaded(), node);
        String folder = entry.isFolder() ? entry.path() : RepoPaths.parent(entry.path());
        if (entry.kind() == Entry.Kind.SYMLINK) {
            inputs.addImport(
                    RepoPaths.resolve(folder, Symlinks.target(side.workspace().tree(), entry)), entry.path());
        }
        Set<Mention> mentions = MentionSearch.of(side.workspace().documents(), entry);
        if (!mentions.isEmpty()) {
            inputs.addMentions(folder, mentions);
        }
        // The nearest manifest says what kind of module a file is. The root's is compared field by field.
        RepoPaths.upwardsFrom(folder).stream()
                .filter(above -> !above.equals(pair.root()))
                .forEach(above ->
                        pair.diff().report(pair.diff().touching(RepoPaths.child(above, Workspace.MANIFEST)), node));
    }
}
