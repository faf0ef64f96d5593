@param dev.islet.portal.PageFrame frame
@param int status
@param dev.islet.problem.Problem problem
!{String title = status == 404 ? "Not found" : status == 403 ? "Not allowed" : status == 410 ? "No longer kept" : status >= 500 ? "Islet has a problem" : "That did not work";}
@template.layout(frame = frame, title = title, content = @`
  <div class="narrow stack">
    <h1>${title}</h1>
    @template.part.problem(problem = status == 404 ? problem.withHint("The address may be wrong, or what it names has been removed or is outside your repositories.") : problem)
    <p><a class="button" href="/">Back to the jobs</a></p>
  </div>
`)
