package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.git.RepoUrl;
import dev.islet.job.JobFilter;
import dev.islet.job.JobPage;
import dev.islet.job.JobService;
import dev.islet.job.JobStatus;
import dev.islet.problem.IsletException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** All jobs. */
@Controller
record JobListController(PageRenderer pages, JobService jobs, ExampleMonorepo example) {
    private static final int PAGE = 25;

    @GetMapping({"/", "/jobs"})
    ResponseEntity<String> list(Caller caller, @RequestParam Map<String, String> query) {
        SubmittedForm form = new SubmittedForm(query);
        PageRenderer.Page page = pages.page("jobs").with("form", form).with("example", example.repoUrl());
        try {
            // A whole address names one repository, and anything else is a part of one.
            Optional<String> address =
                    given(form, "repoUrl").filter(text -> text.contains(":") || text.startsWith("/"));
            JobPage found = jobs.list(
                    caller,
                    new JobFilter(
                            address.map(RepoUrl::parse).orElse(null),
                            given(form, "repoUrl")
                                    .filter(any -> address.isEmpty())
                                    .orElse(null),
                            given(form, "ref").orElse(null),
                            given(form, "commit").orElse(null),
                            given(form, "digest").orElse(null),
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
                "commit",
                form.get("commit"),
                "digest",
                form.get("digest"),
                "status",
                form.get("status"),
                "cursor",
                cursor);
    }
}
