@import dev.islet.portal.drawing.*
@import dev.islet.portal.*
@import dev.islet.report.*
@param PageFrame frame
@param dev.islet.job.Job job
@param ArtifactReport report
@param ArtifactDiff diff
@param PackageGraph.Drawing graph
@param java.util.List<Treemap.Tile> tiles
@template.job.frame(frame = frame, job = job, tab = "Overview", content = @`
  @template.job.warnings(warnings = job.warnings())
  <div class="row">
    <h2>This artifact, beside the whole monorepo</h2>
    @if(diff != null)
      <a href="${PortalLinks.job(job)}/changes">
        @if(diff.files().isEmpty() && diff.dependencies().isEmpty())Nothing changed since the previous artifact.@else Since the previous artifact, @template.job.summary(diff = diff)@endif
      </a>
    @endif
  </div>
  <dl class="figures">
    @template.job.figure(label = "Workspace packages", part = report.totals().workspacePackages(), whole = report.monorepo().workspacePackages(), words = ReadableText::number)
    @template.job.figure(label = "Third-party packages", part = report.totals().thirdPartyPackages(), whole = report.monorepo().thirdPartyPackages(), words = ReadableText::number)
    @template.job.figure(label = "Files", part = report.totals().files(), whole = report.monorepo().files(), words = ReadableText::number)
    @template.job.figure(label = "Unpacked", part = report.totals().size(), whole = report.monorepo().size(), words = ReadableText::bytes)
  </dl>
  @if(job.artifact().image() != null)@template.job.layers(layers = job.artifact().image().layers())@endif
  @template.job.treemap(job = job, tiles = tiles)
  @template.job.graph(job = job, graph = graph, packages = report.packages())
  @template.job.facts(frame = frame, job = job)
`)
