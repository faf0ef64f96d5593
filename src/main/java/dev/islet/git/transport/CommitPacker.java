package dev.islet.git.transport;

import dev.islet.git.GitErrors;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.internal.storage.pack.PackWriter;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdSet;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.ObjectWalk;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.storage.pack.PackConfig;
import org.eclipse.jgit.util.TemporaryBuffer;

/** Copies single commits, without their history, into a mirror as one pack. */
public final class CommitPacker {
    private static final int IN_MEMORY = 1 << 20;

    private CommitPacker() {}

    /** Copies the wanted commits with their files, less the files of {@code haves} and the objects in {@code present}. */
    public static void copy(
            ObjectReader reader,
            List<ObjectId> wants,
            List<ObjectId> haves,
            ObjectIdSet present,
            ObjectDirectory mirror,
            LongConsumer written)
            throws IOException {
        TemporaryBuffer buffer = new TemporaryBuffer.LocalFile(mirror.getDirectory(), IN_MEMORY) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                written.accept(length);
                try {
                    super.write(bytes, offset, length);
                } catch (IOException e) {
                    throw GitErrors.ofDisk(e);
                }
            }
        };
        try (PackWriter pack = prepare(reader, wants, haves, present)) {
            try (buffer) {
                pack.writePack(NullProgressMonitor.INSTANCE, NullProgressMonitor.INSTANCE, buffer);
            }
            try (InputStream in = buffer.openInputStream();
                    ObjectInserter inserter = mirror.newInserter()) {
                inserter.newPackParser(in).parse(NullProgressMonitor.INSTANCE);
            }
        } finally {
            buffer.destroy();
        }
    }

    private static PackWriter prepare(
            ObjectReader reader, List<ObjectId> wants, List<ObjectId> haves, ObjectIdSet present) throws IOException {
        List<RevObject> objects = new ArrayList<>();
        try (ObjectWalk walk = new ObjectWalk(reader)) {
            for (ObjectId have : haves) {
                if (reader.has(have)) {
                    walk.markUninteresting(walk.parseTree(have));
                }
            }
            for (ObjectId want : wants) {
                RevObject object = walk.parseAny(want);
                for (; object instanceof RevTag tag; object = walk.parseAny(tag.getObject())) {
                    objects.add(tag);
                }
                objects.add(object);
                if (object instanceof RevCommit commit) {
                    walk.markStart(walk.parseTree(commit));
                }
            }
            walk.next();
            for (RevObject object = walk.nextObject(); object != null; object = walk.nextObject()) {
                objects.add(object);
            }
        }
        objects.removeIf(present::contains);
        PackConfig config = new PackConfig();
        // Deltas that exist are reused; searching for new ones costs more than the disk it saves.
        config.setDeltaCompress(false);
        config.setCompressionLevel(1);
        PackWriter writer = new PackWriter(config, reader);
        writer.setDeltaBaseAsOffset(true);
        writer.preparePack(objects.iterator());
        return writer;
    }
}
