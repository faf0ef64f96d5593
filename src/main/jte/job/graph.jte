@import dev.islet.portal.drawing.*
@import dev.islet.portal.*
@import dev.islet.report.ArtifactReport
@param dev.islet.job.Job job
@param PackageGraph.Drawing graph
@param java.util.List<ArtifactReport.WorkspacePackage> packages
<section class="card stack">
  <div class="row">
    <h2>Workspace packages</h2>
    <p class="small muted">
      @if(graph.boxes().size() < packages.size())The ${graph.boxes().size()} nearest of ${ReadableText.number(packages.size())}.@endif
      Each is above what it needs. Arrows that a longer path implies are left out.
    </p>
  </div>
  <div class="graph">
    <svg width="${graph.width()}" height="${graph.height()}" viewBox="0 0 ${graph.width()} ${graph.height()}" role="group" aria-label="Graph of the workspace packages">
      <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerUnits="userSpaceOnUse" markerWidth="7" markerHeight="7" orient="auto"><polygon points="0,0 8,4 0,8"/></marker>
      @for(PackageGraph.Arrow arrow : graph.arrows())
        <path class="${arrow.cycle() ? "cycle" : null}" d="${arrow.line()}" data-from="${arrow.from()}" data-to="${arrow.to()}" marker-end="url(#arrow)"/>
      @endfor
      @for(PackageGraph.Box box : graph.boxes())
        <a href="${PortalLinks.why(job, box.shown().name())}" class="${box.shown().equals(packages.get(0)) ? "target" : null}" aria-label="${box.shown().name()}" data-path="${box.shown().path()}">
          <title>${box.shown().name()}: ${ReadableText.count(box.shown().files(), "file", "files")}, ${ReadableText.bytes(box.shown().size())}</title>
          <rect x="${box.x()}" y="${box.y()}" width="${box.width()}" height="${PackageGraph.BOX_HEIGHT}" rx="7"/>
          <text class="scope" x="${box.x() + box.width() / 2}" y="${box.y() + 15}">${box.scope()}</text>
          <text x="${box.x() + box.width() / 2}" y="${box.y() + (box.scope().isEmpty() ? 23 : 29)}">${box.label()}</text>
        </a>
      @endfor
    </svg>
  </div>
  <details>
    <summary>As a table</summary>
    <table>
      <thead><tr><th>Package</th><th class="wide">Needs</th><th class="figure">Files</th><th class="figure">Size</th></tr></thead>
      <tbody>
        @for(var one : packages)
          <tr>
            <td><a href="${PortalLinks.why(job, one.name())}">${one.name()}</a><div class="small muted">${one.path()}</div></td>
            <td class="wide small muted half">${String.join(", ", one.dependencies())}</td>
            <td class="figure">${ReadableText.number(one.files())}</td>
            <td class="figure">${ReadableText.bytes(one.size())}</td>
          </tr>
        @endfor
      </tbody>
    </table>
  </details>
</section>
