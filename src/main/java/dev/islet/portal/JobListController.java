package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.git.RepoUrl;
import dev.islet.job.Job;
import dev.islet.job.JobFilter;
import dev.islet.job.JobPage;
import dev.islet.job.JobService;
import dev.islet.job.JobStatus;
import dev.islet.problem.IsletException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** All jobs, and the latest artifact of each target. */
@Controller
record JobListController(PageRenderer pages, JobService jobs, ExampleMonorepo example) {
    private static final int PAGE = 25;
    private static final int MOST_TARGETS = 5000;

    @GetMapping({"/", "/jobs"})
    ResponseEntity<String> list(Caller caller, @RequestParam Map<String, String> query) {
        SubmittedForm form = new SubmittedForm(query);
        PageRenderer.Page page = pages.page("jobs").with("form", form).with("example", example.repoUrl());
        try {
            JobPage found = jobs.list(
                    caller,
                    new JobFilter(
                            given(form, "repoUrl").map(RepoUrl::parse).orElse(null),
                            given(form, "ref").orElse(null),
                            given(form, "target").orElse(null),
                            given(form, "status").map(JobStatus::parse).orElse(null),
                            given(form, "cursor").orElse(null),
                            PAGE));
            return page.with("jobs", found.jobs())
                    .with("filtered", !at(form, form.get("cursor")).equals("/"))
                    .with(
                            "newest",
                            given(form, "cursor").map(cursor -> at(form, "")).orElse(null))
                    .with("older", found.nextCursor() == null ? null : at(form, found.nextCursor()))
                    .show();
        } catch (IsletException e) {
            return page.with("jobs", List.of()).with("filtered", true).failed(e).show();
        }
    }

    @GetMapping("/artifacts")
    ResponseEntity<String> latest(
            Caller caller, @RequestParam(defaultValue = "") String q, @RequestParam(defaultValue = "") String page) {
        List<Job> latest = jobs.latestByTarget(caller, MOST_TARGETS);
        Function<Job, String> text =
                job -> ReadableText.target(job) + " " + job.request().repoUrl() + " " + ReadableText.ref(job);
        return pages.page("artifacts")
                .with("q", q)
                .with("any", !latest.isEmpty())
                .with("slice", SearchPage.of(latest, text, q, page, PortalLinks.of("/artifacts", "q", q)))
                .show();
    }

    private static Optional<String> given(SubmittedForm form, String name) {
        return Optional.of(form.get(name)).filter(value -> !value.isEmpty());
    }

    private static String at(SubmittedForm form, String cursor) {
        return PortalLinks.of(
                "/",
                "target",
                form.get("target"),
                "repoUrl",
                form.get("repoUrl"),
                "ref",
                form.get("ref"),
                "status",
                form.get("status"),
                "cursor",
                cursor);
    }
}
