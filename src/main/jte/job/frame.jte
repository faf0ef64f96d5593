@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param String tab
@param boolean expired = false
@param gg.jte.Content content
@template.layout(frame = frame, title = ReadableText.target(job) + " · " + (job.artifact() == null ? job.status().id() : tab), content = @`
  <div class="row">
    <div>
      <h1>${ReadableText.target(job)}</h1>
      <p class="muted">
        @template.part.source(job = job)
        @if(job.commit() != null && !job.commit().equals(job.fullRef())) · <code>${ReadableText.shortId(job.commit())}</code>@endif
        · @template.part.time(at = job.createdAt())
      </p>
    </div>
    <div class="actions">
      @if(frame.maySubmit(job.request().repoUrl()))
        @if(job.status().isFinal())
          <a class="button" href="${PortalLinks.of("/new", "from", job.id())}">Edit</a>
          @template.part.post(frame = frame, action = PortalLinks.job(job) + "/again", label = "Run again")
        @else
          @template.part.post(frame = frame, action = PortalLinks.job(job) + "/cancel", label = "Cancel", kind = "danger")
        @endif
      @endif
      @if(job.artifact() != null && !expired)
        <a class="button primary" href="${PortalLinks.api(job, "artifact")}">Download ${ReadableText.bytes(job.artifact().size())}</a>
      @endif
    </div>
  </div>
  @template.job.progress(job = job)
  @if(job.artifact() != null)
    <nav class="tabs" aria-label="Job">
      @template.part.navLink(href = PortalLinks.job(job), label = "Overview", current = tab)
      @for(String name : java.util.List.of("Changes", "History", "Files", "Dependencies", "Omitted", "Log"))
        @template.part.navLink(href = PortalLinks.job(job) + "/" + name.toLowerCase(java.util.Locale.ROOT), label = name, current = tab)
      @endfor
    </nav>
  @endif
  ${content}
`)
