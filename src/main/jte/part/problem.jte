@param dev.islet.problem.Problem problem
@param boolean warning = false
@param boolean quotes = true
<%-- Beside a log, which has a program's output already, nothing is quoted. --%>
@if(problem != null)
  <div class="${warning ? "notice warning" : "notice error"}" role="${warning ? null : "alert"}">
    <p class="message"><span class="unseen">${warning ? "Warning: " : "Error: "}</span>${problem.headline()}</p>
    @if(quotes && !problem.quotedOutput().isEmpty())<pre>${problem.quotedOutput()}</pre>@endif
    @if(problem.hint() != null)
      <p>${problem.hint()}</p>
    @endif
    <p class="small">
      <code>${problem.code()}</code>
      @if(problem.file() != null)
        in <code>${problem.file()}${problem.line() == null ? "" : ":" + problem.line()}</code>
      @endif
    </p>
  </div>
@endif
