@import dev.islet.access.Permission
@import dev.islet.job.Job
@import dev.islet.job.JobStatus
@import dev.islet.portal.*
@param PageFrame frame
@param SubmittedForm form
@param java.util.List<Job> jobs
@param boolean filtered
@param String newest
@param String older
@param String example
@param dev.islet.problem.Problem problem
@template.layout(frame = frame, title = "Jobs", section = "Jobs", content = @`
  @if(jobs.isEmpty() && !filtered)
    <div class="card empty stack">
      <img src="${frame.asset("icon.svg")}" alt="" width="56" height="56">
      <h1>No jobs yet</h1>
      <p class="muted">A job turns one package of a monorepo into an artifact that deploys by itself: the package, the workspace packages it needs, and a lockfile pruned to them.</p>
      <div class="actions">
        @if(example != null)
          @template.part.example(frame = frame, repoUrl = example)
        @endif
        @if(frame.mayEver(Permission.SUBMIT))
          <a class="${example == null ? "button primary" : "button"}" href="/new">Use your own repository</a>
        @endif
      </div>
    </div>
  @else
    <h1>Jobs</h1>
    <form class="toolbar" role="search" action="/">
      <input name="target" value="${form.get("target")}" placeholder="Target" aria-label="Target" spellcheck="false" autocapitalize="off">
      <input name="repoUrl" value="${form.get("repoUrl")}" placeholder="Repository" aria-label="Repository" spellcheck="false" autocapitalize="off">
      <input name="ref" value="${form.get("ref")}" placeholder="Ref" aria-label="Ref or commit" spellcheck="false" autocapitalize="off">
      <input name="commit" value="${form.get("commit")}" placeholder="Commit" aria-label="Commit" spellcheck="false" autocapitalize="off">
      <input name="digest" value="${form.get("digest")}" placeholder="Digest" aria-label="Digest" spellcheck="false" autocapitalize="off">
      <select name="status" aria-label="Status">
        <option value="">any status</option>
        @for(JobStatus status : JobStatus.values())
          <option selected="${status.id().equals(form.get("status"))}">${status.id()}</option>
        @endfor
      </select>
      <button>Filter</button>
    </form>
    @template.part.problem(problem = problem)
    <div id="results" data-renew="${jobs.stream().anyMatch(job -> !job.status().isFinal()) ? "soon" : null}">
      @if(jobs.isEmpty())
        <p class="card empty muted">No job matches. A target or ref must be whole. <a href="/">Show all jobs</a></p>
      @else
        <div class="card flush">
          <table>
            <thead>
              <tr><th>Target</th><th>Status</th><th class="wide">Commit</th><th class="wide figure">Size</th><th class="wide figure">Took</th><th class="figure">When</th></tr>
            </thead>
            <tbody>
              @for(Job job : jobs)
                <tr>
                  <td class="grow">
                    <a class="name" href="${PortalLinks.job(job)}">${ReadableText.target(job)}</a>
                    <div class="small muted">@template.part.source(job = job)</div>
                  </td>
                  <td class="snug">
                    @template.part.badge(word = job.status().id())
                    <div class="small muted wide">${job.error() != null ? job.error().code() : job.superseded() ? "superseded" : !job.warnings().isEmpty() ? ReadableText.count(job.warnings().size(), "warning", "warnings") : job.unchanged() ? "unchanged" : ""}</div>
                  </td>
                  <td class="wide snug"><code>${job.commit() == null ? "" : ReadableText.shortId(job.commit())}</code></td>
                  <td class="wide figure">${job.artifact() == null ? "" : ReadableText.bytes(job.artifact().size())}</td>
                  <td class="wide figure">${ReadableText.took(job)}</td>
                  <td class="figure muted">@template.part.time(at = job.createdAt())</td>
                </tr>
              @endfor
            </tbody>
          </table>
        </div>
        @if(newest != null || older != null)
          <nav class="actions pager" aria-label="Pages">
            @if(newest != null)<a class="button" href="${newest}">Newest</a>@endif
            @if(older != null)<a class="button" rel="next" href="${older}">Older</a>@endif
          </nav>
        @endif
      @endif
    </div>
  @endif
`)
