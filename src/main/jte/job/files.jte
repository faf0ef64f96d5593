@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param SubmittedForm form
@param String part
@param SearchPage<dev.islet.report.ArtifactReport.File> slice
@template.job.frame(frame = frame, job = job, tab = "Files", content = @`
  @template.part.search(label = "Search files", q = form.get("q"), more = @`
    @if(!part.isEmpty())
      <select name="part" aria-label="Part"><option value="">everywhere</option><option value="${part}" selected>in ${part}</option></select>
    @endif
    <select name="sort" aria-label="Order"><option value="">by path</option><option value="size" selected="${form.get("sort").equals("size")}">by size</option></select>
  `)
  @template.part.results(slice = slice, nothing = "No file matches. The Omitted tab lists what was left out.", head = @`<th>Path</th><th class="figure">Size</th>`, rows = @`
    @for(var file : slice.rows())
      <tr>
        <td class="grow"><code>${file.path()}</code> @if(!file.kind().equals("file"))<span class="badge">${file.kind()}</span>@endif</td>
        <td class="figure muted">${ReadableText.bytes(file.size())}</td>
      </tr>
    @endfor
  `)
`)
