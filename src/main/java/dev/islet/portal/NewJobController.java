package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.islet.access.AccessControl;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.job.JobFilter;
import dev.islet.job.JobRequest;
import dev.islet.job.JobService;
import dev.islet.job.PackageLister;
import dev.islet.job.run.FailureExplainer;
import dev.islet.job.run.HostQueues;
import dev.islet.problem.IsletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The form for a job. A repository's URL may hold credentials, so it travels by POST alone. */
@Controller
record NewJobController(
        PageRenderer pages,
        FormReader forms,
        JobService jobs,
        PackageLister packages,
        Mirrors mirrors,
        HostQueues hosts,
        ExampleMonorepo example,
        AccessControl access) {
    /** @param from a job whose request to start from */
    @GetMapping("/new")
    CompletableFuture<ResponseEntity<String>> form(Caller caller, @RequestParam(defaultValue = "") String from) {
        if (!from.isEmpty()) {
            return withChoices(caller, SubmittedForm.of(jobs.get(caller, from).request()))
                    .thenApply(PageRenderer.Page::show);
        }
        boolean firstUse =
                jobs.list(caller, JobFilter.newest(null, null, null, 1)).jobs().isEmpty();
        return completedFuture(page(new SubmittedForm(Map.of()))
                .with("example", firstUse ? example.repoUrl() : null)
                .show());
    }

    @PostMapping("/new")
    CompletableFuture<ResponseEntity<String>> findPackages(Caller caller, HttpServletRequest request) {
        return withChoices(caller, forms.read(request)).thenApply(PageRenderer.Page::show);
    }

    @PostMapping("/new/curl")
    ResponseEntity<String> curl(HttpServletRequest request) {
        return ResponseEntity.ok()
                .contentType(new MediaType(MediaType.TEXT_PLAIN, UTF_8))
                .body(curlOf(forms.read(request)));
    }

    @PostMapping("/jobs")
    CompletableFuture<ResponseEntity<String>> submit(Caller caller, HttpServletRequest request) {
        SubmittedForm form = forms.read(request);
        try {
            JobRequest wanted = JobRequest.parse(form.job());
            caller.require(Permission.SUBMIT, wanted.repoUrl());
            return completedFuture(
                    PageRenderer.redirect(PortalLinks.job(jobs.submit(wanted, form.submitter(caller, wanted)))));
        } catch (IsletException e) {
            // If the packages can't be listed, that is why no target is chosen.
            return withChoices(caller, form).thenApply(page -> (page.hasFailed() ? page : page.failed(e)).show());
        }
    }

    private CompletableFuture<PageRenderer.Page> withChoices(Caller caller, SubmittedForm form) {
        PageRenderer.Page page = page(form);
        try {
            RepoUrl url = RepoUrl.parse(form.get("repoUrl"));
            caller.require(Permission.READ, url);
            return hosts.ask(url, () -> addChoices(page, caller, url, form))
                    .exceptionally(failure -> page.failed(FailureExplainer.explain(failure)));
        } catch (IsletException e) {
            return completedFuture(page.failed(e));
        }
    }

    /** The refs come first, so that they are on offer when the chosen one is wrong. */
    private PageRenderer.Page addChoices(PageRenderer.Page page, Caller caller, RepoUrl url, SubmittedForm form) {
        page.with("refs", mirrors.refs(url));
        PackageLister.Listing listing =
                packages.list(caller, url, form.get("ref").isEmpty() ? null : form.get("ref"));
        return page.with("commit", listing.commit())
                .with("targets", TargetChoice.among(listing.packages(), form.get("target")));
    }

    private PageRenderer.Page page(SubmittedForm form) {
        return pages.page("newJob").with("form", form).with("curl", curlOf(form));
    }

    private String curlOf(SubmittedForm form) {
        return CurlCommand.of(form.job(), PageRenderer.serviceUrl(), access.isShared());
    }
}
