@import dev.islet.job.Job
@import dev.islet.portal.*
@import dev.islet.report.ArtifactDiff
@param PageFrame frame
@param Job job
@param SubmittedForm form
@param java.util.List<Job> bases
@param Job base
@param ArtifactDiff diff
@param SearchPage<ArtifactDiff.FileChange> slice
@param dev.islet.problem.Problem problem
@template.job.frame(frame = frame, job = job, tab = "Changes", content = @`
  @if(!bases.isEmpty())
    <form class="toolbar">
      <select class="grow" name="base" aria-label="Compare with">
        <option value="">The previous artifact</option>
        @for(Job other : bases)
          <option value="${other.id()}" selected="${other.id().equals(form.get("base"))}">${ReadableText.ref(other)} · ${ReadableText.shortId(other.commit())} · ${ReadableText.ago(other.createdAt(), java.time.Instant.now())} · ${ReadableText.options(other.request().options())}</option>
        @endfor
      </select>
      <button>Compare</button>
    </form>
  @endif
  @template.part.problem(problem = problem)
  @if(diff == null)
    @if(problem == null)
      <p class="card empty muted">This is the first artifact for this ref and these options. The next one will show what changed.</p>
    @endif
  @elseif(diff.files().isEmpty() && diff.dependencies().isEmpty())
    <p class="card empty muted">Nothing changed since <a href="${PortalLinks.job(base)}">the artifact of ${ReadableText.shortId(base.commit())}</a>.</p>
  @else
    <p>Since <a href="${PortalLinks.job(base)}">the artifact of ${ReadableText.shortId(base.commit())}</a>, @template.job.summary(diff = diff)</p>
    @if(!diff.dependencies().isEmpty())
      <h2>Dependencies <span class="muted">${ReadableText.number(diff.dependencies().size())}</span></h2>
      <div id="dependency-changes" class="card flush" tabindex="0" role="region" aria-label="Changed dependencies">
        <table>
          <thead><tr><th>Change</th><th>Package</th><th>Versions</th></tr></thead>
          <tbody>
            @for(var one : diff.dependencies())
              <tr>
                <td class="snug">@template.part.badge(word = one.change().id())</td>
                <td class="half">
                  @if(one.after().isEmpty())${one.name()}@else<a href="${PortalLinks.why(job, one.name())}">${one.name()}</a>@endif
                  @if(one.workspace())<span class="badge">workspace</span>@endif
                </td>
                <td class="half">
                  <code>${String.join(", ", one.before())}${one.change() == ArtifactDiff.Change.CHANGED ? " → " : ""}${String.join(", ", one.after())}</code>
                  @if(one.hashChanged())<span class="badge warned">another hash</span>@endif
                </td>
              </tr>
            @endfor
          </tbody>
        </table>
      </div>
    @endif
    <h2>Files <span class="muted">${ReadableText.number(diff.files().size())}</span></h2>
    @template.part.search(label = "Search changed files", q = form.get("q"), more = @`<input type="hidden" name="base" value="${form.get("base")}">`)
    @template.part.results(slice = slice, nothing = "No changed file matches.", head = @`<th>Change</th><th>Path</th><th class="figure">Size</th>`, rows = @`
      @for(var file : slice.rows())
        <tr>
          <td class="snug">@template.part.badge(word = file.change().id())</td>
          <td class="grow"><code>${file.path()}</code></td>
          <td class="figure muted">${ReadableText.growth(file.sizeBefore(), file.sizeAfter())}</td>
        </tr>
      @endfor
    `)
  @endif
`)
