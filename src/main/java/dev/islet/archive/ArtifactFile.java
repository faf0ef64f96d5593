package dev.islet.archive;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;

/** One file or symbolic link of an artifact. A link's content is its target. Folders are implied, except in an image's layer. */
public record ArtifactFile(String path, Entry.Kind kind, Content content) {
    public ArtifactFile {
        RepoPaths.requireSafe(path);
    }

    public static ArtifactFile text(String path, String text) {
        return new ArtifactFile(path, Entry.Kind.FILE, Content.of(text));
    }

    public static ArtifactFile copy(String path, SourceTree tree, Entry entry) {
        return new ArtifactFile(path, entry.kind(), new Content.Copied(tree, entry));
    }

    public ArtifactFile at(String otherPath) {
        return new ArtifactFile(otherPath, kind, content);
    }
}
