package dev.islet.pipeline;

import dev.islet.archive.Archives;
import dev.islet.build.BuildSession;
import dev.islet.document.ContentCache;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Options;
import dev.islet.platform.Platforms;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.io.output.CountingOutputStream;

/** A finished plan, and the hold on the build output that it reads. Close it once the archive is written. */
public final class PreparedArtifact implements AutoCloseable {
    private final ArtifactPlan plan;
    private final Options options;
    private final BuildSession session;

    PreparedArtifact(ArtifactPlan plan, Options options, BuildSession session) {
        this.plan = plan;
        this.options = options;
        this.session = session;
    }

    public ArtifactPlan plan() {
        return plan;
    }

    /**
     * Streams the archive, and leaves the stream open.
     *
     * @param pieces what the last archive of this target left, so that only what differs is compressed again
     */
    public void writeArchive(OutputStream out, ContentCache pieces) throws IOException {
        CountingOutputStream counted = new CountingOutputStream(out);
        Archives.write(plan.files(), plan.format(), counted, pieces);
        checkPackedSize(counted.getByteCount());
    }

    /** Throws if the job's platform would refuse an archive of this many bytes. */
    public void checkPackedSize(long bytes) {
        Platforms.checkPackedSize(options, bytes);
    }

    /** False where packing just to learn the size would be wasted. */
    public boolean mayBeTooLargePacked() {
        return Platforms.mayBeTooLargePacked(options, plan.files());
    }

    /** Whether the job installed or built, and so added to the caches. */
    public boolean ranProcesses() {
        return session.hasBegunSlowWork();
    }

    @Override
    public void close() {
        session.close();
    }
}
