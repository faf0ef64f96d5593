package dev.islet.portal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.Json;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.job.Job;
import dev.islet.job.JobCode;
import dev.islet.job.JobRequest;
import dev.islet.job.JobService;
import dev.islet.job.JobStatus;
import dev.islet.job.result.ArtifactReports;
import dev.islet.job.result.StoredArtifact;
import dev.islet.portal.drawing.PackageGraph;
import dev.islet.portal.drawing.Treemap;
import dev.islet.problem.IsletException;
import dev.islet.report.ArtifactDiff;
import dev.islet.report.ArtifactReport;
import dev.islet.report.NextCommand;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** One job: how it stands, and what can be done with it. */
@Controller
@RequestMapping("/jobs/{id}")
record JobPageController(PageRenderer pages, FormReader forms, JobService jobs, ArtifactReports reports) {
    private static final Duration PATIENCE = Duration.ofMillis(700);

    @GetMapping
    CompletableFuture<ResponseEntity<String>> overview(Caller caller, @PathVariable String id) {
        Job job = jobs.get(caller, id);
        if (job.status() != JobStatus.SUCCEEDED) {
            return completedFuture(logOf(job).show());
        }
        try {
            jobs.artifact(job);
            PageRenderer.Page page = pages.page("job/overview").with("job", job).with("diff", sincePrevious(job));
            return reports.report(job, PATIENCE)
                    .thenApply(report -> page.with("report", report)
                            .with("startLine", startLineOf(job, report))
                            .with("graph", PackageGraph.of(report.packages()))
                            .with("tiles", Treemap.of(report.parts()))
                            .show());
        } catch (IsletException e) {
            return completedFuture(logOf(job).failed(e).show());
        }
    }

    private static @Nullable String startLineOf(Job job, ArtifactReport report) {
        StoredArtifact artifact = job.requireArtifact();
        // isolate.config.json may have given options too.
        Options options =
                job.request().options().with(Option.FORMAT, artifact.format().name());
        Options known = ReadableText.hasModules(report) ? options.with(Option.INSTALL, "true") : options;
        return Optional.ofNullable(artifact.start())
                .filter(any -> options.layout().holdsAProgram())
                .flatMap(start -> NextCommand.of(
                        artifact.fileName(),
                        true,
                        start,
                        Optional.ofNullable(artifact.image()),
                        report.manager(),
                        known))
                .orElse(null);
    }

    private @Nullable ArtifactDiff sincePrevious(Job job) {
        try {
            return jobs.previousArtifact(job)
                    .or(() -> jobs.previous(job))
                    .map(base -> reports.diff(base, job))
                    .orElse(null);
        } catch (IsletException e) {
            if (e.is(JobCode.ARTIFACT_EXPIRED)) {
                return null;
            }
            throw e;
        }
    }

    @GetMapping("/log")
    ResponseEntity<String> log(Caller caller, @PathVariable String id) {
        return logOf(jobs.get(caller, id)).show();
    }

    /** The part of the page that a script renews while the job runs. */
    @GetMapping("/progress")
    ResponseEntity<String> progress(Caller caller, @PathVariable String id) {
        return pages.page("job/progress").with("job", jobs.get(caller, id)).show();
    }

    private PageRenderer.Page logOf(Job job) {
        return pages.page("job/log").with("job", job).with("log", LogTail.of(jobs.log(job)));
    }

    @PostMapping("/cancel")
    ResponseEntity<String> cancel(Caller caller, @PathVariable String id) {
        return PageRenderer.redirect(PortalLinks.job(jobs.cancel(caller, id)));
    }

    /** For the ref as it stands now. The callback stays out: a look at an artifact must not set off a deploy. */
    @PostMapping("/again")
    ResponseEntity<String> again(Caller caller, @PathVariable String id, HttpServletRequest request) {
        JobRequest first = jobs.get(caller, id).request();

        JobRequest again = new JobRequest(
                first.repoUrl(), first.ref(), first.target(), first.options(), null, null, null, first.pushOf());
        return submit(caller, again, forms.read(request));
    }

    @PostMapping("/push")
    ResponseEntity<String> push(Caller caller, @PathVariable String id, HttpServletRequest request) {
        SubmittedForm form = forms.read(request);
        return submit(
                caller, JobRequest.toPush(jobs.get(caller, id), Json.object().put("pushTo", form.get("pushTo"))), form);
    }

    private ResponseEntity<String> submit(Caller caller, JobRequest wanted, SubmittedForm form) {
        caller.require(Permission.SUBMIT, wanted.repoUrl());
        return PageRenderer.redirect(PortalLinks.job(jobs.submit(wanted, form.submitter(caller, wanted))));
    }
}
