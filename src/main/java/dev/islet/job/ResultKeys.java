package dev.islet.job;

import dev.islet.archive.Release;
import dev.islet.build.BuildSettings;
import dev.islet.build.BuildSettingsKey;
import dev.islet.problem.Limits;
import org.springframework.stereotype.Component;

/** Names a result by all that decides it: the request, the commit, this release and this node's settings. */
@Component
final class ResultKeys {
    private final String node;

    ResultKeys(BuildSettings build, Limits limits) {
        this.node = Release.build() + BuildSettingsKey.of(build) + limits;
    }

    String of(JobRequest request, String commit) {
        return request.key(commit, request.target(), request.lastingOptions(), node);
    }
}
