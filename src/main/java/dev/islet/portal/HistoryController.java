package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.job.result.ArtifactReports;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;

/** Each target's artifacts, ref by ref, for a download or a rollback. */
@Controller
record HistoryController(PageRenderer pages, JobService jobs, ArtifactReports reports) {
    private static final int MOST_TARGETS = 5000;
    private static final int PAGE = 20;

    @GetMapping("/artifacts")
    ResponseEntity<String> latest(
            Caller caller, @RequestParam(defaultValue = "") String q, @RequestParam(defaultValue = "") String page) {
        List<Job> latest = jobs.latestByRef(caller, MOST_TARGETS);
        Function<Job, String> text = job -> String.join(
                " ",
                ReadableText.target(job),
                job.request().repoUrl().toString(),
                ReadableText.ref(job),
                job.commit(),
                job.requireArtifact().digest());
        SearchPage<Job> slice = SearchPage.of(latest, text, q, page, PortalLinks.of("/artifacts", "q", q));
        return pages.page("artifacts")
                .with("q", q)
                .with("any", !latest.isEmpty())
                .with("slice", slice)
                .with(
                        "kept",
                        slice.rows().stream().filter(jobs::isKept).map(Job::id).collect(Collectors.toSet()))
                .show();
    }

    /** @param from how many of the newest to pass over */
    @GetMapping("/jobs/{id}/history")
    ResponseEntity<String> history(
            Caller caller, @PathVariable String id, @RequestParam(defaultValue = "") String from) {
        Job job = jobs.get(caller, id);
        List<Job> all = jobs.history(job);
        int first = from.matches("\\d{1,6}") ? Integer.parseInt(from) : 0;
        List<HistoryEntry> entries = IntStream.range(first, Math.min(all.size(), first + PAGE))
                .mapToObj(at -> new HistoryEntry(
                        all.get(at), jobs.isKept(all.get(at)), changesOf(all.get(at), all.subList(at + 1, all.size()))))
                .toList();
        return pages.page("job/history")
                .with("job", job)
                .with("entries", entries)
                .with(
                        "older",
                        all.size() > first + PAGE
                                ? PortalLinks.of(PortalLinks.job(job) + "/history", "from", "" + (first + PAGE))
                                : null)
                .show();
    }

    private Optional<HistoryEntry.Changes> changesOf(Job job, List<Job> older) {
        return older.stream()
                .filter(other ->
                        other.request().lastingOptions().equals(job.request().lastingOptions()))
                .findFirst()
                .filter(base -> jobs.isKept(base) && jobs.isKept(job))
                .map(base -> new HistoryEntry.Changes(base, reports.diff(base, job)));
    }
}
