@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param LogTail log
@param dev.islet.problem.Problem problem
@template.job.frame(frame = frame, job = job, tab = "Log", expired = problem != null && problem.code().equals("artifact-expired"), content = @`
  @template.part.problem(problem = problem == null ? job.error() : problem, quotes = false)
  @template.job.warnings(warnings = job.warnings())
  <div class="row">
    <h2>Log</h2>
    <span>
      <span id="log-cut" class="muted" hidden="${!log.cut()}">Only its end is shown.</span>
      @if(!job.status().isFinal())<noscript><a href="${PortalLinks.job(job)}">Reload</a></noscript>@endif
      <a href="${PortalLinks.api(job, "log")}">Whole log as text</a>
    </span>
  </div>
  <pre id="log" class="log" tabindex="0" role="region" aria-label="Log" data-longest="${LogTail.LONGEST}" data-job="${job.status().isFinal() ? null : job.id()}">${log.text()}</pre>
  @template.job.facts(frame = frame, job = job)
`)
