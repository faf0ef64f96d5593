package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.ContentCache;
import dev.islet.image.BuiltImage;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.platform.Platforms;
import dev.islet.registry.image.PushTemplate;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.output.CountingOutputStream;

/** A finished plan, and the hold on the build output that it reads. Close it once the archive is written. */
public final class PreparedArtifact implements AutoCloseable {
    private final ArtifactPlan plan;
    private final Optional<BuiltImage> image;
    private final Optional<PushTemplate> pushTo;
    private final ArtifactSpec spec;
    private final ActionRunner actions;

    PreparedArtifact(
            ArtifactPlan plan,
            Optional<BuiltImage> image,
            Optional<PushTemplate> pushTo,
            ArtifactSpec spec,
            ActionRunner actions) {
        this.plan = plan;
        this.image = image;
        this.pushTo = pushTo;
        this.spec = spec;
        this.actions = actions;
    }

    public ArtifactPlan plan() {
        return plan;
    }

    public Optional<BuiltImage> image() {
        return image;
    }

    public Optional<PushTemplate> pushTo() {
        return pushTo;
    }

    /** Equal only for equal archives. */
    public String inputsHash() {
        return Archives.inputsHash(archived(), plan.format());
    }

    private List<ArtifactFile> archived() {
        return image.map(made -> made.layout().asFiles()).orElse(plan.files());
    }

    /**
     * Streams the archive, and leaves the stream open.
     *
     * @param pieces what the last archive of this target left, so that only what differs is compressed again
     */
    public void writeArchive(OutputStream out, ContentCache pieces) throws IOException {
        CountingOutputStream counted = new CountingOutputStream(out);
        Archives.write(archived(), plan.format(), counted, pieces);
        checkPackedSize(counted.getByteCount());
    }

    /** Throws if the job's platform would refuse an archive of this many bytes. */
    public void checkPackedSize(long bytes) {
        Platforms.checkPackedSize(spec.platform(), bytes);
    }

    /** False where packing just to learn the size would be wasted. */
    public boolean mayBeTooLargePacked() {
        return Platforms.mayBeTooLargePacked(spec.platform(), plan.files());
    }

    /** Whether the job installed or built, and so added to the caches. */
    public boolean ranProcesses() {
        return actions.hasBegunSlowWork();
    }

    /** Whether the same job is sure to give the same artifact and warnings, so that they may be reused. */
    public boolean isCertain() {
        return actions.isCertain();
    }

    @Override
    public void close() {
        actions.close();
    }
}
