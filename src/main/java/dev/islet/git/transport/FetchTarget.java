package dev.islet.git.transport;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.jgit.internal.storage.file.FileRepository;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.transport.PackParser;
import org.eclipse.jgit.util.FS;

/**
 * A mirror as JGit's transport is to see it for one fetch: no refs, and only the given commits, each without parents.
 * JGit would otherwise offer the server every commit, and count on history that a mirror doesn't have.
 */
final class FetchTarget extends FileRepository {
    private final ObjectDirectory mirror;
    private final Set<ObjectId> haves;
    private final ObjectDirectory boundary;
    private final Consumer<PackParser> packBegins;

    FetchTarget(ObjectDirectory mirror, Set<ObjectId> haves, Consumer<PackParser> packBegins) throws IOException {
        super(new FileRepositoryBuilder()
                .setGitDir(new File(mirror.getDirectory(), "absent"))
                .setBare()
                .setup());
        this.mirror = mirror;
        this.haves = haves;
        this.packBegins = packBegins;
        this.boundary = new ObjectDirectory(new Config(), getObjectsDirectory(), null, FS.DETECTED, null) {
            @Override
            public Set<ObjectId> getShallowCommits() {
                return haves;
            }

            @Override
            public void setShallowCommits(Set<ObjectId> commits) {}
        };
    }

    @Override
    public ObjectDirectory getObjectDatabase() {
        return boundary;
    }

    @Override
    public ObjectReader newObjectReader() {
        ObjectReader reader = mirror.newReader();
        return new ObjectReader.Filter() {
            @Override
            protected ObjectReader delegate() {
                return reader;
            }

            @Override
            public Set<ObjectId> getShallowCommits() {
                return haves;
            }
        };
    }

    @Override
    public ObjectInserter newObjectInserter() {
        ObjectInserter inserter = mirror.newInserter();
        return new ObjectInserter.Filter() {
            @Override
            protected ObjectInserter delegate() {
                return inserter;
            }

            @Override
            public PackParser newPackParser(InputStream in) throws IOException {
                PackParser parser = inserter.newPackParser(in);
                packBegins.accept(parser);
                return parser;
            }
        };
    }
}
