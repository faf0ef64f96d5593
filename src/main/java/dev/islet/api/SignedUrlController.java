package dev.islet.api;

import dev.islet.access.Caller;
import dev.islet.access.SignedUrls;
import dev.islet.document.Json;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Hands out URLs by which a tool that can send no token fetches one artifact. */
@RestController
class SignedUrlController {
    private final JobService jobs;
    private final SignedUrls signedUrls;

    SignedUrlController(JobService jobs, SignedUrls signedUrls) {
        this.jobs = jobs;
        this.signedUrls = signedUrls;
    }

    @PostMapping("/v1/jobs/{id}/signed-url")
    ResponseEntity<byte[]> sign(Caller caller, @PathVariable String id) {
        Job job = jobs.get(caller, id);
        String digest = jobs.artifact(job).digest();
        SignedUrls.Signed signed = signedUrls.sign("/v1/jobs/" + job.id() + "/artifact");
        return JsonReplies.json(Json.object()
                .put("url", ServletUriComponentsBuilder.fromCurrentContextPath().toUriString() + signed.url())
                .put("digest", digest)
                .put("expiresAt", signed.expiresAt().toString()));
    }
}
