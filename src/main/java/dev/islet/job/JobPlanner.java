package dev.islet.job;

import dev.islet.action.BuildJob;
import dev.islet.build.Progress;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.plan.Isolator;
import dev.islet.job.run.HostQueues;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.pipeline.Pipeline;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Tells what a job would do. It waits for the git host, so a request calls it through {@link HostQueues}. */
@Service
public record JobPlanner(Mirrors mirrors, Isolator isolator, Pipeline pipeline, BuildGrants grants) {
    public ObjectNode plan(JobRequest request) {
        RepoUrl url = request.repoUrl();
        try (Snapshot snapshot = mirrors.open(url, request.ref(), () -> false)) {
            Map<String, String> revision =
                    new ResolvedRevision(snapshot.commit(), snapshot.ref(), 0, false).placeholders();
            BuildJob job = new BuildJob(
                    url.key(), Progress.SILENT, false, url.place(), grants.of(url), () -> revision, List.of(), false);
            return pipeline.plan(isolator.select(snapshot.tree(), request.target(), request.options()), job)
                    .toJson()
                    .put("commit", snapshot.commit());
        }
    }
}
