@import dev.islet.hook.Hook
@import dev.islet.portal.*
@param PageFrame frame
@param java.util.List<Hook> hooks
@template.layout(frame = frame, title = "Hooks", section = "Hooks", content = @`
  @if(hooks.isEmpty())
    <div class="card empty stack">
      <h1>No hooks yet</h1>
      <p class="muted">A hook isolates your targets on every push to GitHub, GitLab, Bitbucket, Azure DevOps, Gitea or Forgejo, and can call your deploy when an artifact is ready.</p>
      @if(frame.mayEver(dev.islet.access.Permission.ADMIN))
        <a class="button primary" href="/hooks/new">New hook</a>
      @else
        <p class="muted">Making one needs the admin permission.</p>
      @endif
    </div>
  @else
    <div class="row"><h1>Hooks</h1><a class="button primary" href="/hooks/new">New hook</a></div>
    <div class="card flush">
      <table>
        <thead><tr><th>Repository</th><th>Targets</th><th class="wide figure">Made</th></tr></thead>
        <tbody>
          @for(Hook hook : hooks)
            <tr>
              <td>
                <a class="name" href="/hooks/${hook.id()}">${ReadableText.repository(hook.request().repoUrl())}</a>
                <div class="small muted">${String.join(", ", hook.request().refs())}</div>
              </td>
              <td>${String.join(", ", hook.request().targets())}</td>
              <td class="wide figure muted">@template.part.time(at = hook.createdAt())</td>
            </tr>
          @endfor
        </tbody>
      </table>
    </div>
  @endif
`)
