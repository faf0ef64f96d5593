package dev.islet.job;

import dev.islet.archive.Archives;
import dev.islet.document.ContentCache;
import dev.islet.git.GitSettings;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Built;
import dev.islet.isolate.Inventory;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.net.Credentials;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.Limits;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.springframework.util.FileSystemUtils;

/** Does what a job does, from the fetch to the archive, with made-up monorepos and mirrors of its own. It stores nothing. */
final class Rehearsal implements AutoCloseable {
    private static final int MEMORY = 32 << 20;
    private static final Duration LONGEST_FETCH = Duration.ofSeconds(30);

    private final Path folder;
    private final Mirrors mirrors;
    private final SampleHost host;
    private int repositories;

    /** @param folder is made, and removed at the end */
    Rehearsal(Path folder) throws IOException {
        this.folder = folder;
        mirrors = new Mirrors(new GitSettings(
                folder, MEMORY, LONGEST_FETCH, OutboundPolicy.open(), Credentials.NONE, (from, to) -> false));
        host = new SampleHost();
        for (Family family : Family.values()) {
            Map<String, String> files = new HashMap<>(SampleMonorepo.lockedBy(family));
            host.addBranch(family + "-before", files);
            files.put("packages/app/src/0.ts", "export {};\n");
            host.addBranch(family + "-after", files);
        }
    }

    /** Isolates a repository at first sight, then after a change to a source file. Gives the second artifact's inventory. */
    Inventory perform(Family family, String layout) throws IOException {
        RepoUrl url = host.url("sample-" + repositories++);
        ContentCache cache = ContentCache.ofBytes(MEMORY);
        isolate(url, family + "-before", layout, cache);
        return isolate(url, family + "-after", layout, cache);
    }

    private Inventory isolate(RepoUrl url, String branch, String layout, ContentCache cache) throws IOException {
        try (Snapshot snapshot = mirrors.open(url, branch, () -> false)) {
            Isolator isolator = new Isolator(Limits.DEFAULT, cache);
            SourceTree tree = snapshot.tree();
            ArtifactPlan plan = isolator.plan(
                    isolator.select(tree, SampleMonorepo.TARGET, Options.NONE.with(Option.LAYOUT, layout)),
                    Built.nothing(tree),
                    releases -> Map.of());
            Archives.write(plan.files(), plan.format(), OutputStream.nullOutputStream(), cache);
            Inventory inventory = Inventory.of(plan);
            Inventories.write(inventory, OutputStream.nullOutputStream());
            return inventory;
        }
    }

    @Override
    public void close() throws IOException {
        host.close();
        mirrors.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
