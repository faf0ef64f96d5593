package dev.islet.isolate;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.stream.Stream;

/** Everything that goes into an artifact, with its files sorted by path. */
public record ArtifactPlan(List<ArtifactFile> files, Format format, Contents contents, List<Problem> warnings) {
    public ArtifactPlan withFiles(List<ArtifactFile> others) {
        return new ArtifactPlan(others, format, contents, warnings);
    }

    public ArtifactPlan withMoreWarnings(List<Problem> more) {
        return new ArtifactPlan(
                files,
                format,
                contents,
                Stream.concat(warnings.stream(), more.stream()).toList());
    }
}
