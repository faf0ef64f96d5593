@param dev.islet.portal.PageFrame frame
@param String next
@param String provider
@param String providerHref
@param dev.islet.problem.Problem problem
@template.layout(frame = frame, title = "Sign in", content = @`
  <div class="narrow stack">
    <h1>Sign in</h1>
    @template.part.problem(problem = problem)
    <form class="card stack" method="post" action="/sign-in">
      @if(providerHref != null)
        <a class="button primary" href="${providerHref}">Continue with ${provider}</a>
        <p class="muted centred">or</p>
      @endif
      <input type="hidden" name="_csrf" value="${frame.csrfToken()}">
      <input type="hidden" name="next" value="${next}">
      <div class="field">
        <label for="token">Token</label>
        <input id="token" name="token" type="password" required autocomplete="current-password" aria-describedby="token-help">
        <p id="token-help" class="help">The one that you use for the API. It gives you the same permissions here.</p>
      </div>
      <button class="${providerHref == null ? "primary" : null}">Sign in</button>
    </form>
  </div>
`)
