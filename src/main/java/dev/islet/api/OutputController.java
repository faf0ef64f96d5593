package dev.islet.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.Caller;
import dev.islet.access.SignedUrls;
import dev.islet.document.Json;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.job.log.JobLogs;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** What a job gives: its archive, its log and its events. */
@RestController
record OutputController(
        JobService jobs, JobLogs logs, ArtifactDownloads downloads, EventStreams events, SignedUrls signedUrls) {
    @GetMapping("/v1/jobs/{id}/artifact")
    ResponseEntity<?> artifact(Caller caller, @PathVariable String id, @RequestHeader HttpHeaders headers) {
        return downloads.of(jobs.get(caller, id), headers, HttpHeaders.EMPTY);
    }

    @GetMapping("/v1/artifacts/{sha256}")
    ResponseEntity<?> byDigest(Caller caller, @PathVariable String sha256, @RequestHeader HttpHeaders headers) {
        return downloads.of(jobs.withDigest(caller, sha256), headers, HttpHeaders.EMPTY);
    }

    /** A URL by which a tool that can send no token fetches one artifact. */
    @PostMapping("/v1/jobs/{id}/signed-url")
    ResponseEntity<byte[]> sign(Caller caller, @PathVariable String id) {
        Job job = jobs.get(caller, id);
        String digest = jobs.artifact(job).digest();
        SignedUrls.Signed signed = signedUrls.sign("/v1/jobs/" + job.id() + "/artifact");
        jobs.keepUntil(job, signed.expiresAt());
        return JsonReplies.json(Json.object()
                .put("url", ServletUriComponentsBuilder.fromCurrentContextPath().toUriString() + signed.url())
                .put("digest", digest)
                .put("expiresAt", signed.expiresAt().toString()));
    }

    @GetMapping("/v1/jobs/{id}/log")
    void log(Caller caller, @PathVariable String id, HttpServletResponse response) throws IOException {
        Iterator<JobLogs.Piece> pieces = logs.after(jobs.get(caller, id), 0).iterator();
        response.setContentType("text/plain;charset=UTF-8");
        while (pieces.hasNext()) {
            response.getOutputStream().write(pieces.next().text().getBytes(UTF_8));
        }
    }

    @GetMapping("/v1/jobs/{id}/events")
    SseEmitter events(
            Caller caller,
            @PathVariable String id,
            @RequestHeader(name = "Last-Event-ID", defaultValue = "0") int lastEvent) {
        return events.open(jobs.get(caller, id), Math.max(0, lastEvent));
    }
}
