package dev.islet.job.result;

import dev.islet.action.Command;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.archive.Release;
import dev.islet.build.BuildSettings;
import dev.islet.document.JsonWriter;
import dev.islet.job.JobRequest;
import dev.islet.problem.Limits;
import org.springframework.stereotype.Component;

/** Names a result by all that decides it: the request, the commit, this release and this node's settings. */
@Component
record ResultKeys(BuildSettings build, Limits limits) {
    String of(JobRequest request, String commit) {
        // Only a job that builds asks whether the sandbox works, and it warns if it doesn't.
        String node = Release.build() + JsonWriter.compact(BuildHost.describe(build, Command.Access.BUILD)) + limits;
        return request.key(commit, request.target(), request.lastingOptions(), node);
    }
}
