package dev.islet.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.islet.access.Caller;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.job.result.ArtifactReports;
import dev.islet.report.Provenance;
import dev.islet.report.Sbom;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What is in a job's artifact, why, and what changed. */
@RestController
record InsightController(JobService jobs, ArtifactReports reports) {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Says which job a report is of, and then has the report's own members. */
    record Answer(
            String job,
            @Nullable String commit,
            String digest,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Answer base,

            @JsonUnwrapped @Nullable Record content) {
        Answer(Job job, @Nullable Answer base, @Nullable Record content) {
            this(job.id(), job.commit(), job.requireArtifact().digest(), base, content);
        }
    }

    @GetMapping("/v1/jobs/{id}/report")
    CompletableFuture<ResponseEntity<byte[]>> report(Caller caller, @PathVariable String id) {
        Job job = jobs.get(caller, id);
        return reports.report(job, PATIENCE).thenApply(report -> json(new Answer(job, null, report)));
    }

    @GetMapping("/v1/jobs/{id}/why")
    ResponseEntity<byte[]> why(Caller caller, @PathVariable String id, HttpServletRequest request) {
        Job job = jobs.get(caller, id);
        return json(reports.why(job, RequestBodies.query(request, "name").required("name")));
    }

    @GetMapping("/v1/jobs/{id}/diff")
    ResponseEntity<byte[]> diff(Caller caller, @PathVariable String id, HttpServletRequest request) {
        Job job = jobs.get(caller, id);
        Job base =
                reports.base(caller, job, RequestBodies.query(request, "base").text("base"));
        return json(new Answer(job, new Answer(base, null, null), reports.diff(base, job)));
    }

    @GetMapping("/v1/jobs/{id}/sbom")
    ResponseEntity<byte[]> sbom(Caller caller, @PathVariable String id) {
        return document(Sbom.MEDIA_TYPE, reports.sbom(jobs.get(caller, id), serviceUrl()));
    }

    @GetMapping("/v1/jobs/{id}/provenance")
    ResponseEntity<byte[]> provenance(Caller caller, @PathVariable String id) {
        return document(Provenance.MEDIA_TYPE, reports.provenance(jobs.get(caller, id), serviceUrl()));
    }

    /** Written without a tree of nodes in between, which for the longest file lists would fill a small heap. */
    private static ResponseEntity<byte[]> json(Record value) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_JSON)
                .body(JsonMapper.shared().writeValueAsBytes(value));
    }

    private static ResponseEntity<byte[]> document(String mediaType, JsonNode body) {
        return ResponseEntity.ok().contentType(MediaType.valueOf(mediaType)).body(JsonReplies.bytes(body));
    }

    private static String serviceUrl() {
        return ServletUriComponentsBuilder.fromCurrentContextPath().toUriString();
    }
}
