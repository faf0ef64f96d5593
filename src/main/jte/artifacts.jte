@import dev.islet.job.Job
@import dev.islet.portal.*
@param PageFrame frame
@param String q
@param boolean any
@param java.util.Set<String> kept
@param SearchPage<Job> slice
@template.layout(frame = frame, title = "Artifacts", section = "Artifacts", content = @`
  <h1>Artifacts</h1>
  <p class="muted">The latest of each target and ref. Its history has the earlier ones, to roll back to.</p>
  @if(any)
    @template.part.search(label = "Search targets, repositories, refs and commits", q = q)
  @endif
  @template.part.results(slice = slice, nothing = any ? "No target matches." : "Nothing yet. A target shows here once one of its jobs has succeeded.", head = @`
    <th>Target</th><th class="wide">Commit</th><th class="wide">Digest</th><th class="wide figure">Size</th><th class="wide figure">When</th><th><span class="unseen">Download</span></th>
  `, rows = @`
    @for(Job job : slice.rows())
      <tr>
        <td class="grow">
          <a class="name" href="${PortalLinks.job(job)}">${ReadableText.target(job)}</a>
          <div class="small muted">@template.part.source(job = job) · <a href="${PortalLinks.job(job)}/history" aria-label="History of ${ReadableText.target(job)} on ${ReadableText.ref(job)}">History</a></div>
        </td>
        <td class="wide snug"><code>${ReadableText.shortId(job.commit())}</code></td>
        <td class="wide snug"><code>${ReadableText.shortId(job.artifact().sha256())}</code></td>
        <td class="wide figure">${ReadableText.bytes(job.artifact().size())}</td>
        <td class="wide figure muted">@template.part.time(at = job.createdAt())</td>
        <td class="snug">@if(kept.contains(job.id()))<a class="button" href="${PortalLinks.api(job, "artifact")}" aria-label="Download ${ReadableText.target(job)}">Download</a>@else<span class="muted">No longer kept</span>@endif</td>
      </tr>
    @endfor
  `)
`)
