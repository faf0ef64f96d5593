@import dev.islet.portal.*
@param PageFrame frame
@param SubmittedForm form
@param String hookId
@param dev.islet.problem.Problem problem
@template.layout(frame = frame, title = hookId == null ? "New hook" : "Edit hook", section = "Hooks", content = @`
  <h1>${hookId == null ? "New hook" : "Edit hook"}</h1>
  <div class="split">
    <form class="card stack" method="post" action="${hookId == null ? "/hooks/new" : "/hooks/" + hookId + "/edit"}">
      @template.part.problem(problem = problem)
      @template.part.tokens(frame = frame)
      <div class="field">
        <label for="repoUrl">Repository</label>
        <input id="repoUrl" name="repoUrl" value="${form.get("repoUrl")}" placeholder="https://git.example.com/acme/shop.git" readonly="${hookId != null}" required spellcheck="false" autocapitalize="off">
      </div>
      <div class="pairs">
        <div class="field">
          <label for="refs">Refs</label>
          <textarea id="refs" name="refs" rows="3" required spellcheck="false" autocapitalize="off" aria-describedby="refs-help">${form.get("refs")}</textarea>
          <p id="refs-help" class="help">One on each line, such as <code>release/*</code> or <code>refs/tags/v*</code>.</p>
        </div>
        <div class="field">
          <label for="targets">Targets</label>
          <textarea id="targets" name="targets" rows="3" required spellcheck="false" autocapitalize="off" aria-describedby="targets-help">${form.get("targets")}</textarea>
          <p id="targets-help" class="help">One package name, folder or glob on each line, such as <code>apps/*</code>. <code>!apps/docs</code> leaves one out.</p>
        </div>
      </div>
      <div class="field">
        <label for="callbackUrl">Callback URL <span class="muted">optional</span></label>
        <input id="callbackUrl" name="callbackUrl" type="url" value="${form.get("callbackUrl")}" aria-describedby="callbackUrl-help">
        <p id="callbackUrl-help" class="help">Gets a signed POST when each job ends.</p>
      </div>
      <div class="field">
        <label for="secret">Secret <span class="muted">optional</span></label>
        <input id="secret" name="secret" type="password" autocomplete="off" aria-describedby="secret-help">
        <p id="secret-help" class="help">For a git host that chooses it, as GitLab does with a signing token. ${hookId == null ? "Otherwise Islet makes one." : "Left empty, the secret stays."}</p>
      </div>
      @template.part.options(form = form)
      <div class="actions"><button class="primary">${hookId == null ? "Create hook" : "Save"}</button></div>
    </form>
    <aside class="stack muted" aria-label="What comes next">
      <p>You get a URL and a secret to paste into the repository's webhook settings. Each push to a matching ref then starts one job for each target.</p>
      <p>Globs are matched against each pushed commit, so a new app needs no change here.</p>
      <p>The git host must be able to reach this service.</p>
    </aside>
  </div>
`)
