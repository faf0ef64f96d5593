@import dev.islet.portal.*
@import dev.islet.report.ArtifactReport
@param PageFrame frame
@param dev.islet.job.Job job
@param SubmittedForm form
@param ArtifactReport report
@param SearchPage<ArtifactReport.Note> slice
@template.job.frame(frame = frame, job = job, tab = "Omitted", content = @`
  @template.part.search(label = "Search", q = form.get("q"), more = @`
    <select name="show" aria-label="Show">
      <option value="">left out (${ReadableText.number(report.leftOut().size())})</option>
      <option value="rewritten" selected="${form.get("show").equals("rewritten")}">rewritten (${ReadableText.number(report.rewritten().size())})</option>
    </select>
  `)
  @template.part.results(slice = slice, nothing = "Nothing matches.", head = @`<th>What</th><th>Why</th>`, rows = @`
    @for(var note : slice.rows())
      <tr><td class="half"><code>${note.subject()}</code></td><td class="muted">${note.reason()}</td></tr>
    @endfor
  `)
`)
