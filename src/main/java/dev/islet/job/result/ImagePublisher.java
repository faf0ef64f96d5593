package dev.islet.job.result;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.oci.ImageFacts;
import dev.islet.archive.oci.OciLayout;
import dev.islet.archive.oci.StoredTar;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.image.BuiltImage;
import dev.islet.job.Job;
import dev.islet.job.queue.JobTable;
import dev.islet.job.run.JobRun;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.registry.image.ImageReference;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.registry.image.PushTemplate;
import dev.islet.store.BlobStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Pushes a job's image: one that it has just made, or an earlier job's. */
@Component
public record ImagePublisher(
        ImageRegistries registries, JobTable table, ImageTags tags, Mirrors mirrors, BlobStore blobs) {
    /** Pushes the stored image of the job that this one's request names. */
    public JobResult pushStored(Job source, JobRun run) {
        StoredArtifact artifact = source.requireArtifact();
        if (!blobs.isAvailable(artifact.archiveBlob())) {
            throw source.expired();
        }
        ImageFacts facts = requireNonNull(artifact.image()).pushedAs(List.of());
        try {
            OciLayout layout = OciLayout.read(StoredTar.filesOf(offset -> blobs.open(artifact.archiveBlob(), offset)));
            return publish(
                    new BuiltImage(layout, facts),
                    PushTemplate.of(run.claim().job().request().options()),
                    requireNonNull(source.fullRef()),
                    JobResult.reused(artifact.with(facts), source.warnings()),
                    run);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param fullRef what {@code {ref}} stands for */
    JobResult publish(BuiltImage image, Optional<PushTemplate> template, String fullRef, JobResult made, JobRun run) {
        run.made(made);
        JobResult result = made;
        RepoUrl repository = run.claim().job().request().repoUrl();
        List<PushTemplate.Tag> wanted = template.map(given -> given.fill(Map.of(
                        "package", PushTemplate.safeName(made.artifact().packageName()),
                        "commit", requireNonNull(run.revision()).commit(),
                        "ref",
                                given.uses("ref")
                                        ? PushTemplate.nameOfRef(
                                                fullRef, other -> mirrors.has(repository, other, run::cancelled))
                                        : "")))
                .orElse(List.of());
        List<PushTemplate.Tag> due = stillDue(wanted, result.artifact(), run);
        if (!due.isEmpty()) {
            ImageRepository destination = registries.destination(wanted, repository.place(), run::cancelled);
            image.upload(destination, run);
            tags.takeTurn(destination.image(), run);
            List<ImageReference> moved = stillDue(due, result.artifact(), run).stream()
                    .map(PushTemplate.Tag::image)
                    .toList();
            moved.forEach(tag -> tags.record(
                    tag, image.facts().digest(), requireNonNull(run.revision()).resolvedAt()));
            result = result.with(result.artifact().with(image.tag(destination, moved)));
        }
        run.log(requireNonNull(result.artifact().image()).describe());
        return result;
    }

    /** The tags that no newer job has taken over. If one has, this job is superseded. */
    private List<PushTemplate.Tag> stillDue(List<PushTemplate.Tag> wanted, StoredArtifact artifact, JobRun run) {
        ResolvedRevision revision = requireNonNull(run.revision());
        boolean superseded = revision.isSupersededBy(
                table.newestOf(run.claim().job().request().seriesKey(revision.ref(), artifact)));
        List<PushTemplate.Tag> due = new ArrayList<>();
        for (PushTemplate.Tag tag : wanted) {
            if (tag.namesCommit()
                    || !(superseded
                            || tags.hasMovedOn(
                                    tag.image(),
                                    requireNonNull(artifact.image()).digest(),
                                    revision.resolvedAt()))) {
                due.add(tag);
            } else {
                run.log("A newer job has taken this one's place, so " + tag.image() + " isn't moved.");
                run.superseded();
            }
        }
        return due;
    }
}
