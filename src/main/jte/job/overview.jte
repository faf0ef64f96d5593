@import dev.islet.portal.drawing.*
@import dev.islet.portal.*
@import dev.islet.report.*
@param PageFrame frame
@param dev.islet.job.Job job
@param ArtifactReport report
@param ArtifactDiff diff
@param String startLine
@param PackageGraph.Drawing graph
@param java.util.List<Treemap.Tile> tiles
@template.job.frame(frame = frame, job = job, tab = "Overview", content = @`
  @if(job.artifact().start() != null)
    !{var start = job.artifact().start();}
    <section id="start" class="card stack">
      @if(startLine != null)
        @template.part.copy(id = "start-line", label = job.artifact().image() == null || job.artifact().image().reference() == null ? "After the download, start it" : "Start it", text = startLine)
      @endif
      <p>
        A ${start.kind().id()}@if(start.framework() != null) (${start.framework()})@endif@if(start.command() != null), started by <code>${start.command()}</code>@elseif(start.directory() != null), in <code>${start.directory()}</code>@endif.
        @if(start.verdict() != null)Start check: <strong>${start.verdict().id()}</strong>. ${start.detail()}@endif
      </p>
    </section>
  @endif
  @template.job.warnings(warnings = job.warnings())
  <div class="row">
    <h2>This artifact, beside the whole monorepo</h2>
    @if(diff != null)
      <a href="${PortalLinks.job(job)}/changes">
        @if(diff.files().isEmpty() && diff.dependencies().isEmpty())Nothing changed since the previous artifact.@else Since the previous artifact, @template.job.summary(diff = diff)@endif
      </a>
    @endif
  </div>
  <%-- The monorepo is counted as it is committed, with no build output or node_modules. --%>
  !{boolean comparable = !ReadableText.hasModules(report) && report.monorepo().size() != null && report.totals().size() <= report.monorepo().size() && report.totals().files() <= report.monorepo().files();}
  <dl class="figures">
    @template.job.figure(label = "Workspace packages", part = report.totals().workspacePackages(), whole = report.monorepo().workspacePackages(), words = ReadableText::number)
    @template.job.figure(label = "Third-party packages", part = report.totals().thirdPartyPackages(), whole = report.monorepo().thirdPartyPackages(), words = ReadableText::number)
    @template.job.figure(label = "Files", part = report.totals().files(), whole = comparable ? report.monorepo().files() : null, words = ReadableText::number)
    @template.job.figure(label = "Unpacked", part = report.totals().size(), whole = comparable ? report.monorepo().size() : null, words = ReadableText::bytes)
  </dl>
  @if(job.artifact().image() != null)@template.job.layers(layers = job.artifact().image().layers())@endif
  @template.job.treemap(job = job, tiles = tiles)
  @template.job.graph(job = job, graph = graph, packages = report.packages())
  @template.job.facts(frame = frame, job = job)
`)
