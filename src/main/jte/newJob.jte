@import dev.islet.portal.*
@param PageFrame frame
@param SubmittedForm form
@param String curl
@param String example
@param dev.islet.git.RefList refs
@param String commit
@param java.util.List<TargetChoice> targets
@param dev.islet.problem.Problem problem
@template.layout(frame = frame, title = "New job", address = "/new", content = @`
  <h1>New job</h1>
  @if(example != null)
    <div class="notice row">
      <p>First time here? Isolate <code>${ExampleMonorepo.TARGET}</code> from the small shop in <code>examples/shop</code>.</p>
      @template.part.example(frame = frame, repoUrl = example)
    </div>
  @endif
  <div class="split">
    <form id="new-job" class="card stack" method="post" action="/jobs">
      @template.part.tokens(frame = frame)
      <div class="field">
        <label for="repoUrl">Repository</label>
        <input id="repoUrl" name="repoUrl" value="${form.get("repoUrl")}" placeholder="https://git.example.com/acme/shop.git" required spellcheck="false" autocapitalize="off" aria-describedby="repoUrl-help">
        <p id="repoUrl-help" class="help">The URL that you would clone${frame.shared() ? "" : ", or a clone's absolute path"}.</p>
      </div>
      <div class="field">
        <label for="ref">Branch, tag or commit</label>
        <div class="toolbar">
          <input id="ref" name="ref" list="refs" value="${form.get("ref")}" placeholder="Default" autocomplete="off" spellcheck="false" autocapitalize="off">
          <button id="find" formaction="/new" formnovalidate>Find packages</button>
        </div>
      </div>
      <div id="choices" class="stack" data-summary="${targets == null ? "No packages were found." : ReadableText.count(targets.size(), "package", "packages")}">
        <datalist id="refs">
          @if(refs != null)
            @for(String branch : refs.branches())<option value="${refs.tags().contains(branch) ? "refs/heads/" + branch : branch}">${branch.equals(refs.defaultBranch()) ? "default branch" : "branch"}</option>@endfor
            @for(String tag : refs.tags())<option value="${refs.branches().contains(tag) ? "refs/tags/" + tag : tag}">tag</option>@endfor
          @endif
        </datalist>
        @template.part.problem(problem = problem)
        @if(targets == null || targets.isEmpty())
          <p class="placeholder muted">${targets == null ? "The repository's packages will show here, for you to pick the target." : "This commit has no JavaScript package. Try another ref."}</p>
        @else
          <fieldset>
            <legend>Target <span class="muted">${ReadableText.count(targets.size(), "package", "packages")} at <code>${ReadableText.shortId(commit)}</code></span></legend>
            @if(targets.size() > 6)
              <input type="search" id="narrow-targets" placeholder="Filter packages" aria-label="Filter packages" autocomplete="off" spellcheck="false">
            @endif
            <div class="targets">
              @for(TargetChoice target : targets)
                <label>
                  <input type="radio" name="target" value="${target.value()}" checked="${target.chosen()}" required>
                  <span><span class="name">${target.name()}</span> <span class="small muted">${target.path().equals(".") ? "the repository's root" : target.path()}</span></span>
                </label>
              @endfor
            </div>
          </fieldset>
        @endif
      </div>
      @template.part.options(form = form)
      <div class="actions"><button class="primary">Isolate</button></div>
    </form>
    <aside class="sticky" aria-label="The same request as curl">
      @template.part.copy(id = "curl", label = "The same request as curl", text = curl)
    </aside>
  </div>
`)
