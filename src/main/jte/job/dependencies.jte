@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param SubmittedForm form
@param SearchPage<dev.islet.report.ArtifactReport.ThirdParty> slice
@template.job.frame(frame = frame, job = job, tab = "Dependencies", content = @`
  @template.part.search(label = "Search third-party packages", q = form.get("q"))
  @template.part.results(slice = slice, nothing = form.get("q").isEmpty() ? "This artifact needs no third-party package." : "No package matches.", head = @`
    <th>Package</th><th>Version</th><th><span class="unseen">Why</span></th>
  `, rows = @`
    @for(var one : slice.rows())
      !{String release = ReadableText.release(one.name(), one.version());}
      <tr>
        <td class="half">
          ${one.name()}
          @if(one.direct())<span class="badge direct">direct</span>@endif
          @if(one.scope() != dev.islet.report.DependencyScope.PROD)<span class="badge">${one.scope().id()}</span>@endif
          @if(!one.location().isEmpty())<div class="small muted">${one.location()}</div>@endif
        </td>
        <td><code>${one.version()}</code></td>
        <td class="figure"><a href="${PortalLinks.why(job, release)}" aria-label="Why ${release}">Why?</a></td>
      </tr>
    @endfor
  `)
`)
