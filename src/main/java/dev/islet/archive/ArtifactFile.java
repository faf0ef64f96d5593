package dev.islet.archive;

import dev.islet.document.Text;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.List;

/** One file or symbolic link of an artifact. A link's content is its target. An archive's folders are implied, except in an image's layer. */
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

    public static ArtifactFile folder(String path) {
        return new ArtifactFile(path, Entry.Kind.DIRECTORY, Content.of(""));
    }

    public static long sizeOf(List<ArtifactFile> files) {
        return files.stream().mapToLong(file -> file.content().size()).sum();
    }

    public String text() {
        return Text.decode(content.bytes(), path);
    }

    public ArtifactFile at(String otherPath) {
        return new ArtifactFile(otherPath, kind, content);
    }
}
