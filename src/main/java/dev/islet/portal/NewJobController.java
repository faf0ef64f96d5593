package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.islet.access.Access;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.job.Failures;
import dev.islet.job.HostQueues;
import dev.islet.job.JobFilter;
import dev.islet.job.JobRequest;
import dev.islet.job.Jobs;
import dev.islet.job.Packages;
import dev.islet.job.Submitter;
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
class NewJobController {
    private final Pages pages;
    private final Forms forms;
    private final Jobs jobs;
    private final Packages packages;
    private final Mirrors mirrors;
    private final HostQueues hosts;
    private final Example example;
    private final Access access;

    NewJobController(
            Pages pages,
            Forms forms,
            Jobs jobs,
            Packages packages,
            Mirrors mirrors,
            HostQueues hosts,
            Example example,
            Access access) {
        this.pages = pages;
        this.forms = forms;
        this.jobs = jobs;
        this.packages = packages;
        this.mirrors = mirrors;
        this.hosts = hosts;
        this.example = example;
        this.access = access;
    }

    /** @param from a job whose request to start from */
    @GetMapping("/new")
    CompletableFuture<ResponseEntity<String>> form(Caller caller, @RequestParam(defaultValue = "") String from) {
        if (!from.isEmpty()) {
            return withChoices(caller, Form.of(jobs.get(caller, from).request()))
                    .thenApply(Pages.Page::show);
        }
        boolean firstUse = jobs.list(caller, new JobFilter(null, null, null, null, null, 1))
                .jobs()
                .isEmpty();
        return completedFuture(page(new Form(Map.of()))
                .with("example", firstUse ? example.repoUrl() : null)
                .show());
    }

    @PostMapping("/new")
    CompletableFuture<ResponseEntity<String>> findPackages(Caller caller, HttpServletRequest request) {
        return withChoices(caller, forms.read(request)).thenApply(Pages.Page::show);
    }

    @PostMapping("/new/curl")
    ResponseEntity<String> curl(HttpServletRequest request) {
        return ResponseEntity.ok()
                .contentType(new MediaType(MediaType.TEXT_PLAIN, UTF_8))
                .body(curlOf(forms.read(request)));
    }

    @PostMapping("/jobs")
    CompletableFuture<ResponseEntity<String>> submit(Caller caller, HttpServletRequest request) {
        Form form = forms.read(request);
        try {
            JobRequest wanted = JobRequest.parse(form.job());
            caller.require(Permission.SUBMIT, wanted.repoUrl());
            return completedFuture(Pages.redirect(Href.job(jobs.submit(wanted, new Submitter(caller.name(), null)))));
        } catch (IsletException e) {
            return withChoices(caller, form).thenApply(page -> page.failed(e).show());
        }
    }

    private CompletableFuture<Pages.Page> withChoices(Caller caller, Form form) {
        Pages.Page page = page(form);
        try {
            RepoUrl url = RepoUrl.parse(form.get("repoUrl"));
            caller.require(Permission.READ, url);
            return hosts.ask(url, () -> addChoices(page, caller, url, form))
                    .exceptionally(failure -> page.failed(Failures.explain(failure)));
        } catch (IsletException e) {
            return completedFuture(page.failed(e));
        }
    }

    /** The refs come first, so that they are on offer when the chosen one is wrong. */
    private Pages.Page addChoices(Pages.Page page, Caller caller, RepoUrl url, Form form) {
        page.with("refs", mirrors.refs(url));
        Packages.Listing listing = packages.list(caller, url, form.get("ref").isEmpty() ? null : form.get("ref"));
        return page.with("commit", listing.commit())
                .with("targets", TargetChoice.among(listing.packages(), form.get("target")));
    }

    private Pages.Page page(Form form) {
        return pages.page("newJob").with("form", form).with("curl", curlOf(form));
    }

    private String curlOf(Form form) {
        return Curl.of(form.job(), Pages.serviceUrl(), access.isShared());
    }
}
