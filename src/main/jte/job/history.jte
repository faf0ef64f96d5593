@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param java.util.List<HistoryEntry> entries
@param String older
@template.job.frame(frame = frame, job = job, tab = "History", content = @`
  <p class="muted">Each different artifact of this target for ${ReadableText.refOfHistory(job)}, the newest first.</p>
  <ol id="history" class="stack">
    @for(HistoryEntry entry : entries)
      !{var one = entry.job(); var artifact = one.artifact();}
      <li class="card stack">
        <div class="row">
          <h2>
            <a href="${PortalLinks.job(one)}">Commit <code>${ReadableText.shortId(one.commit())}</code></a>
            <span class="muted small">@template.part.time(at = one.createdAt())</span>
            @if(artifact.digest().equals(job.artifact().digest()))<span class="badge direct">this one</span>@endif
            @if(one.superseded())<span class="badge warned">superseded</span>@endif
          </h2>
          @if(entry.isKept())
            <a class="button" href="${PortalLinks.api(one, "artifact")}">Download ${ReadableText.bytes(artifact.size())}</a>
          @else
            <span class="muted">No longer kept</span>
          @endif
        </div>
        <dl class="facts">
          <dt>Digest</dt><dd><code>${ReadableText.shortId(artifact.sha256())}</code></dd>
          <dt>Options</dt><dd>${ReadableText.options(one.request().options())}</dd>
          @if(artifact.start() != null && artifact.start().verdict() != null)
            <dt>Start check</dt><dd><strong>${artifact.start().verdict().id()}</strong>. ${artifact.start().detail()}</dd>
          @endif
          @if(entry.changes().isPresent())
            !{var changes = entry.changes().get();}
            <dt>Changes</dt><dd><a href="${PortalLinks.of(PortalLinks.job(one) + "/changes", "base", changes.base().id())}">@template.job.summary(diff = changes.diff())</a></dd>
          @endif
        </dl>
        @if(artifact.image() != null && entry.isKept() && frame.maySubmit(one.request().repoUrl()))
          <form class="toolbar" method="post" action="${PortalLinks.job(one)}/push">
            @template.part.tokens(frame = frame)
            <input name="pushTo" value="${one.request().options().text(dev.islet.isolate.Option.PUSH_TO).orElse("")}" placeholder="images.example.com/shop/api:main" aria-label="Tag for the image of ${ReadableText.shortId(one.commit())}" required spellcheck="false" autocapitalize="off">
            <button>Push to this tag</button>
          </form>
        @endif
      </li>
    @endfor
  </ol>
  @if(older != null)<p><a class="button" rel="next" href="${older}">Older</a></p>@endif
`)
