package dev.islet.isolate;

import dev.islet.archive.Release;
import dev.islet.source.Entry;
import java.util.List;

/** What a finished artifact holds: kept with its job, so that reports need neither the archive nor the repository. */
public record ArtifactInventory(String release, Contents contents, List<File> files) {
    /** One file or symbolic link. {@code contentId} is equal only for equal bytes. */
    public record File(String path, Entry.Kind kind, long size, String contentId) {}

    public static ArtifactInventory of(ArtifactPlan plan) {
        return new ArtifactInventory(
                Release.VERSION,
                plan.contents(),
                plan.files().stream()
                        .map(file -> new File(
                                file.path(),
                                file.kind(),
                                file.content().size(),
                                file.content().id()))
                        .toList());
    }
}
