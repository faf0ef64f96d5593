package dev.islet.api;

import static java.util.Objects.requireNonNull;

import dev.islet.access.BearerToken;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.job.Job;
import dev.islet.job.JobCode;
import dev.islet.job.JobFilter;
import dev.islet.job.JobJson;
import dev.islet.job.JobPage;
import dev.islet.job.JobRequest;
import dev.islet.job.JobService;
import dev.islet.job.JobStatus;
import dev.islet.job.JobSubmitter;
import dev.islet.job.RequestFields;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** Submitting, finding and cancelling jobs. */
@RestController
record JobController(JobService jobs, RequestBodies bodies, JobWaiter waiter, ArtifactDownloads downloads) {
    private static final int DEFAULT_PAGE = 50;
    private static final int LONGEST_KEY = 255;

    @PostMapping("/v1/jobs")
    Object submit(Caller caller, HttpServletRequest request) {
        return accepted(accept(caller, JobRequest.parse(bodies.json(request)), request), request);
    }

    private Object accepted(Job job, HttpServletRequest request) {
        return showAfterWaiting(job, request, ResponseEntity.accepted().location(URI.create("/v1/jobs/" + job.id())));
    }

    @PostMapping("/v1/isolate")
    Object isolate(
            Caller caller,
            HttpServletRequest request,
            HttpServletResponse response,
            @RequestHeader HttpHeaders headers) {
        Job job = accept(caller, JobRequest.parse(bodies.json(request)), request);
        response.setHeader(ArtifactDownloads.JOB_HEADER, job.id());
        return waiter.untilEnded(job, ended -> archiveOrError(ended, headers));
    }

    @GetMapping("/v1/jobs/{id}")
    Object get(Caller caller, @PathVariable String id, HttpServletRequest request) {
        return showAfterWaiting(jobs.get(caller, id), request, ResponseEntity.ok());
    }

    @PostMapping("/v1/jobs/{id}/push")
    Object push(Caller caller, @PathVariable String id, HttpServletRequest request) {
        Job source = jobs.get(caller, id);
        JobRequest wanted = JobRequest.toPush(source, bodies.json(request));
        jobs.artifact(source);
        return accepted(accept(caller, wanted, request), request);
    }

    @PostMapping("/v1/jobs/{id}/cancel")
    ResponseEntity<byte[]> cancel(Caller caller, @PathVariable String id) {
        return JsonReplies.json(JobJson.of(jobs.cancel(caller, id)));
    }

    @GetMapping("/v1/jobs")
    ResponseEntity<byte[]> list(Caller caller, HttpServletRequest request) {
        RequestFields query = RequestBodies.query(
                request, "repoUrl", "ref", "commit", "digest", "target", "status", "cursor", "limit");
        String repoUrl = query.text("repoUrl");
        String status = query.text("status");
        String limit = query.text("limit");
        JobPage page = jobs.list(
                caller,
                new JobFilter(
                        repoUrl == null ? null : RepoUrl.parse(repoUrl),
                        null,
                        query.text("ref"),
                        query.text("commit"),
                        query.text("digest"),
                        query.text("target"),
                        status == null ? null : JobStatus.parse(status),
                        query.text("cursor"),
                        limit == null ? DEFAULT_PAGE : limit.matches("\\d{1,9}") ? Integer.parseInt(limit) : 0));
        ObjectNode json = Json.object();
        json.putArray("jobs").addAll(page.jobs().stream().map(JobJson::of).toList());
        return JsonReplies.json(json.put("nextCursor", page.nextCursor()));
    }

    private Job accept(Caller caller, JobRequest wanted, HttpServletRequest request) {
        caller.require(Permission.SUBMIT, wanted.repoUrl());
        return jobs.submit(wanted, new JobSubmitter(caller.name(), identity(caller, request), idempotencyKey(request)));
    }

    /** Two teams may both call their token "ci". Local mode has one user, whatever header is sent. */
    private static @Nullable String identity(Caller caller, HttpServletRequest request) {
        String authorization = request.getHeader(HttpHeaders.AUTHORIZATION);
        return authorization == null || caller.equals(Caller.LOCAL)
                ? null
                : new BearerToken(authorization.replaceFirst("(?i)^Bearer ", "").strip()).holder();
    }

    /** The header's draft standard quotes the key, and most clients don't. */
    private static @Nullable String idempotencyKey(HttpServletRequest request) {
        String header = request.getHeader("Idempotency-Key");
        String key = header == null ? "" : header.strip().replaceAll("^\"(.*)\"$", "$1");
        if (key.length() > LONGEST_KEY) {
            throw new IsletException(
                            JobCode.INVALID_REQUEST,
                            "The Idempotency-Key is longer than " + LONGEST_KEY + " characters.")
                    .withHint("A UUID or a CI run's id makes a good key.");
        }
        return key.isEmpty() ? null : key;
    }

    private Object showAfterWaiting(Job job, HttpServletRequest request, ResponseEntity.BodyBuilder response) {
        int seconds = JobWaiter.preferredSeconds(request);
        if (seconds > 0) {
            response.header("Preference-Applied", "wait=" + seconds);
        }
        return waiter.upTo(seconds, job, last -> JsonReplies.json(response, JobJson.of(last)));
    }

    private ResponseEntity<?> archiveOrError(Job job, HttpHeaders request) {
        return switch (job.status()) {
            case SUCCEEDED -> {
                HttpHeaders facts = new HttpHeaders();
                facts.set("Islet-Commit", job.commit());
                facts.set("Islet-Unchanged", Boolean.toString(job.unchanged()));
                facts.set("Islet-Warnings", Integer.toString(job.warnings().size()));
                yield downloads.of(job, request, facts);
            }
            case FAILED ->
                ProblemResponses.response(
                        ProblemResponses.statusOf(requireNonNull(job.fault())),
                        requireNonNull(job.error()),
                        HttpHeaders.EMPTY);
            case CANCELLED ->
                throw new IsletException(CoreCode.CANCELLED, "Job " + job.id() + " was cancelled.")
                        .withHint("Submit it again.");
            case QUEUED, RUNNING ->
                throw new IsletException(
                                JobCode.SHUTTING_DOWN,
                                "This node is shutting down. Job " + job.id() + " is kept and will end.")
                        .withHint("Follow it at /v1/jobs/" + job.id() + ", or send the request again.");
        };
    }
}
