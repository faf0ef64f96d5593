@import dev.islet.hook.*
@import dev.islet.portal.*
@param PageFrame frame
@param Hook hook
@param java.util.Map<String, dev.islet.job.Job> jobs
@param String pushUrl
@param String secret
@param java.util.List<HookDelivery> deliveries
!{HookRequest request = hook.request();}
@template.layout(frame = frame, title = "Hook for " + ReadableText.repository(request.repoUrl()), section = "Hooks", address = "/hooks/" + hook.id(), content = @`
  <h1>Hook for ${ReadableText.repository(request.repoUrl())}</h1>
  <div class="split">
    <section class="card stack">
      <h2>For the git host</h2>
      @template.part.copy(id = "push-url", label = "Payload URL", text = pushUrl)
      @if(secret != null)
        @template.part.copy(id = "secret", label = "Secret", text = secret)
        <p class="notice warning">Copy the secret now. It is shown only this once.</p>
      @else
        <p class="muted">The secret was shown when the hook was made. If it is lost, edit the hook to give it a new one.</p>
      @endif
      <details>
        <summary>Where to enter them</summary>
        <dl class="facts">
          <dt>GitHub, Gitea, Forgejo</dt><dd>Add a webhook with this URL and secret.</dd>
          <dt>GitLab</dt><dd>Add a webhook for push and tag push events. The secret is its secret token. For a signing token, edit this hook and paste that as its secret.</dd>
          <dt>Bitbucket</dt><dd>Add a webhook with this URL and secret, for the repository's push event.</dd>
          <dt>Azure DevOps</dt><dd>Add a service hook of the type Web Hooks for “Code pushed” in this repository. The secret is its Basic authentication password, with any user name.</dd>
        </dl>
      </details>
    </section>
    <section class="card stack">
      <div class="row"><h2>Settings</h2><a class="button" href="/hooks/${hook.id()}/edit">Edit</a></div>
      <dl class="facts">
        <dt>Repository</dt><dd>${request.repoUrl().toString()}</dd>
        <dt>Refs</dt><dd>${String.join(", ", request.refs())}</dd>
        <dt>Targets</dt><dd>${String.join(", ", request.targets())}</dd>
        <dt>Options</dt><dd>${ReadableText.options(request.options())}</dd>
        @if(request.callbackUrl() != null)<dt>Callback</dt><dd>${request.callbackUrl()}</dd>@endif
        <dt>Made</dt><dd>@template.part.time(at = hook.createdAt()) by ${hook.createdBy()}</dd>
      </dl>
      <details>
        <summary>Delete this hook</summary>
        <div class="row">
          <p class="muted">Its URL and secret stop working. Its jobs stay.</p>
          @template.part.post(frame = frame, action = "/hooks/" + hook.id() + "/delete", label = "Delete", kind = "danger")
        </div>
      </details>
    </section>
  </div>
  <h2>Recent deliveries</h2>
  <div id="results" data-renew="always">
  @if(deliveries.isEmpty())
    <p class="card empty muted">Nothing has arrived yet. Push a commit, or send a test event from the git host.</p>
  @else
    <div class="card flush">
      <table>
        <thead><tr><th>Outcome</th><th>Event</th><th class="wide figure">When</th></tr></thead>
        <tbody>
          @for(HookDelivery delivery : deliveries)
            <tr>
              <td class="snug">@if(delivery.jobs().stream().map(jobs::get).anyMatch(job -> job != null && job.error() != null))<span class="badge warned">${delivery.outcome().id()}</span>@else@template.part.badge(word = delivery.outcome().id())@endif</td>
              <td class="grow">
                <span class="name">${delivery.event()}</span> ${delivery.ref()}
                @if(delivery.commit() != null)<code>${ReadableText.shortId(delivery.commit())}</code>@endif
                <div class="small muted">
                  ${delivery.detail()}
                  </div>
                <ul class="small">
                  @for(String id : delivery.jobs())
                    @if(jobs.containsKey(id))
                      <li><a href="/jobs/${id}">${ReadableText.target(jobs.get(id))}</a> @template.part.badge(word = jobs.get(id).status().id())</li>
                    @endif
                  @endfor
                </ul>
              </td>
              <td class="wide figure muted">@template.part.time(at = delivery.receivedAt())</td>
            </tr>
          @endfor
        </tbody>
      </table>
    </div>
  @endif
  </div>
`)
