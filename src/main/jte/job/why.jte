@import dev.islet.portal.*
@param PageFrame frame
@param dev.islet.job.Job job
@param SubmittedForm form
@param dev.islet.report.DependencyChains why
@param dev.islet.problem.Problem problem
@template.job.frame(frame = frame, job = job, tab = "Dependencies", content = @`
  @template.part.problem(problem = problem)
  @if(why != null)
    <div class="row">
      <h2>Why ${why.name()} is here</h2>
      <p class="muted">@if(why.total() > why.chains().size())The ${why.chains().size()} shortest of @endif${ReadableText.count(why.total(), "chain", "chains")}</p>
    </div>
    <ul class="card flush chains">
      @for(var chain : why.chains())
        <li>
          <ol>
            @for(var step : chain)
              <li>
                @if(step.kind() != null && !step.kind().equals("prod"))<span class="badge">${step.kind()}</span>@endif
                <a class="${step.workspace() ? "name" : null}" href="${PortalLinks.why(job, ReadableText.release(step.name(), step.version()))}">${step.name()}</a>
                @if(!step.workspace())<code class="muted">${step.version()}</code>@endif
                @if(step.alias() != null)<span class="muted">as ${step.alias()}</span>@endif
                @if(chain.size() == 1)<span class="muted">starts the graph: nothing brings it in.</span>@endif
              </li>
            @endfor
          </ol>
        </li>
      @endfor
    </ul>
  @endif
  <p><a class="button" href="${PortalLinks.job(job)}/dependencies">All dependencies</a></p>
`)
