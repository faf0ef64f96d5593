package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.job.Job;
import dev.islet.job.JobFilter;
import dev.islet.job.JobService;
import dev.islet.job.JobStatus;
import dev.islet.job.result.ArtifactReports;
import dev.islet.problem.IsletException;
import dev.islet.report.ArtifactDiff;
import dev.islet.report.ArtifactReport;
import dev.islet.report.ReportCode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The lists of what is in a job's artifact. Each takes a search as "q", and a "page". */
@Controller
@RequestMapping("/jobs/{id}")
record ContentsController(PageRenderer pages, JobService jobs, ArtifactReports reports) {
    private static final int BASES_ON_OFFER = 30;

    @GetMapping("/files")
    ResponseEntity<String> files(Caller caller, @PathVariable String id, @RequestParam Map<String, String> query) {
        Tab tab = new Tab(jobs.get(caller, id), "files", query);
        String part = query.getOrDefault("part", "");
        Stream<ArtifactReport.File> files = reports.report(tab.job).files().stream()
                .filter(file -> part.isEmpty() || file.part().equals(part));
        if (tab.form.get("sort").equals("size")) {
            files = files.sorted(
                    Comparator.comparingLong(ArtifactReport.File::size).reversed());
        }
        return tab.listing(files.toList(), ArtifactReport.File::path)
                .with("part", part)
                .show();
    }

    @GetMapping("/dependencies")
    ResponseEntity<String> dependencies(
            Caller caller, @PathVariable String id, @RequestParam Map<String, String> query) {
        Tab tab = new Tab(jobs.get(caller, id), "dependencies", query);
        return tab.listing(
                        reports.report(tab.job).dependencies(), one -> ReadableText.release(one.name(), one.version()))
                .show();
    }

    @GetMapping("/omitted")
    ResponseEntity<String> leftOut(Caller caller, @PathVariable String id, @RequestParam Map<String, String> query) {
        Tab tab = new Tab(jobs.get(caller, id), "omitted", query);
        ArtifactReport report = reports.report(tab.job);
        boolean rewritten = tab.form.get("show").equals("rewritten");
        return tab.listing(rewritten ? report.rewritten() : report.leftOut(), ArtifactReport.Note::subject)
                .with("report", report)
                .show();
    }

    @GetMapping("/why")
    ResponseEntity<String> why(Caller caller, @PathVariable String id, @RequestParam Map<String, String> query) {
        Tab tab = new Tab(jobs.get(caller, id), "why", query);
        tab.job.requireArtifact();
        try {
            return tab.page()
                    .with("why", reports.why(tab.job, tab.form.get("name")))
                    .show();
        } catch (IsletException e) {
            return tab.page().failed(e).show();
        }
    }

    @GetMapping("/changes")
    ResponseEntity<String> changes(Caller caller, @PathVariable String id, @RequestParam Map<String, String> query) {
        Tab tab = new Tab(jobs.get(caller, id), "changes", query);
        Job job = tab.job;
        JobFilter samePackage = JobFilter.newest(
                job.request().repoUrl(), job.requireArtifact().packageDir(), JobStatus.SUCCEEDED, BASES_ON_OFFER);
        List<Job> bases = jobs.list(caller, samePackage).jobs().stream()
                .filter(other -> !other.id().equals(job.id()))
                .toList();
        try {
            Job base = reports.base(
                    caller,
                    job,
                    tab.form.get("base").isEmpty()
                            ? jobs.previousArtifact(job).map(Job::id).orElse(null)
                            : tab.form.get("base"));
            ArtifactDiff diff = reports.diff(base, job);
            return tab.listing(diff.files(), ArtifactDiff.FileChange::path)
                    .with("bases", bases)
                    .with("base", base)
                    .with("diff", diff)
                    .show();
        } catch (IsletException e) {
            PageRenderer.Page page = tab.page().with("bases", bases);
            return (e.is(ReportCode.NO_PREVIOUS_JOB) ? page : page.failed(e)).show();
        }
    }

    private final class Tab {
        final Job job;
        final SubmittedForm form;
        private final String name;

        Tab(Job job, String name, Map<String, String> query) {
            this.job = job;
            this.name = name;
            this.form = new SubmittedForm(query);
        }

        PageRenderer.Page page() {
            return pages.page("job/" + name).with("job", job).with("form", form);
        }

        <T> PageRenderer.Page listing(List<T> rows, Function<T, String> text) {
            String[] kept = Stream.of("q", "part", "sort", "show", "base")
                    .flatMap(key -> Stream.of(key, form.values().getOrDefault(key, "")))
                    .toArray(String[]::new);
            return page().with(
                            "slice",
                            SearchPage.of(
                                    rows,
                                    text,
                                    form.get("q"),
                                    form.get("page"),
                                    PortalLinks.of(PortalLinks.job(job) + "/" + name, kept)));
        }
    }
}
