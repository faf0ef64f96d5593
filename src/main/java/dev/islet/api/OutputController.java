package dev.islet.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.Caller;
import dev.islet.job.JobService;
import dev.islet.job.log.JobLogs;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** What a job gives: its archive, its log and its events. */
@RestController
class OutputController {
    private final JobService jobs;
    private final JobLogs logs;
    private final ArtifactDownloads downloads;
    private final EventStreams events;

    OutputController(JobService jobs, JobLogs logs, ArtifactDownloads downloads, EventStreams events) {
        this.jobs = jobs;
        this.logs = logs;
        this.downloads = downloads;
        this.events = events;
    }

    @GetMapping("/v1/jobs/{id}/artifact")
    ResponseEntity<?> artifact(Caller caller, @PathVariable String id, @RequestHeader HttpHeaders headers) {
        return downloads.of(jobs.get(caller, id), headers, HttpHeaders.EMPTY);
    }

    @GetMapping("/v1/artifacts/{sha256}")
    ResponseEntity<?> byDigest(Caller caller, @PathVariable String sha256, @RequestHeader HttpHeaders headers) {
        return downloads.of(jobs.withDigest(caller, sha256), headers, HttpHeaders.EMPTY);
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
