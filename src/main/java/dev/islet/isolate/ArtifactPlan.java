package dev.islet.isolate;

import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.stream.Stream;

/** Everything that goes into an artifact, with its files sorted by path. */
public record ArtifactPlan(
        List<ArtifactFile> files, Format format, Contents contents, List<Problem> warnings, AppStart start) {
    public ArtifactPlan(List<ArtifactFile> files, Format format, Contents contents, List<Problem> warnings) {
        this(files, format, contents, warnings, AppStart.LIBRARY);
    }

    public ArtifactPlan withFiles(List<ArtifactFile> others) {
        return new ArtifactPlan(others, format, contents, warnings, start);
    }

    public ArtifactPlan withContents(Contents other) {
        return new ArtifactPlan(files, format, other, warnings, start);
    }

    public ArtifactPlan withStart(AppStart other) {
        return new ArtifactPlan(files, format, contents, warnings, other);
    }

    public ArtifactPlan withMoreWarnings(List<Problem> more) {
        return new ArtifactPlan(
                files,
                format,
                contents,
                Stream.concat(warnings.stream(), more.stream()).toList(),
                start);
    }
}
