@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
<section class="card stack">
  <h2>Details</h2>
  <dl class="facts">
    <dt>Repository</dt><dd><a href="${PortalLinks.of("/", "repoUrl", job.request().repoUrl().toString())}">${job.request().repoUrl().toString()}</a></dd>
    @if(job.commit() != null)<dt>Commit</dt><dd><code>${job.commit()}</code></dd>@endif
    <dt>Options</dt><dd>${ReadableText.options(job.request().options())}</dd>
    <dt>Job</dt><dd><code>${job.id()}</code> by ${job.submittedBy()}</dd>
    @if(job.callback() != null)
      <dt>Callback</dt><dd>${job.callback().status()}, ${ReadableText.count(job.callback().attempts(), "attempt", "attempts")}. ${job.callback().lastError()}</dd>
    @endif
    @if(job.artifact() != null)
      @if(job.artifact().image() != null)
        !{var image = job.artifact().image();}
        <dt>Image</dt><dd><code>${image.digest()}</code> for ${image.platform()}</dd>
        @if(image.reference() != null)<dt>Pushed as</dt><dd><code>${image.reference()}</code></dd>@endif
        <dt>Base</dt><dd><code>${image.base()}</code>, at <code>${image.baseDigest()}</code></dd>
      @endif
      <dt>Digest</dt><dd><code>${job.artifact().digest()}</code></dd>
    @endif
  </dl>
  @if(job.artifact() != null)
    <div class="actions">
      <a class="button" href="${PortalLinks.api(job, "sbom")}" download="${job.artifact().fileName()}.cdx.json">SBOM</a>
      <a class="button" href="${PortalLinks.api(job, "provenance")}" download="${job.artifact().fileName()}.intoto.json">Provenance</a>
      <a class="button" href="${PortalLinks.api(job, "report")}" download="${job.artifact().fileName()}.report.json">Report</a>
      @if(frame.caller().may(dev.islet.access.Permission.ADMIN, job.request().repoUrl()))
        <a class="button" href="${PortalLinks.of("/hooks/new", "from", job.id())}">Run on every push</a>
      @endif
    </div>
  @endif
</section>
