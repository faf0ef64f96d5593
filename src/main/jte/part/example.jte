@param dev.islet.portal.PageFrame frame
@param String repoUrl
<form method="post" action="/jobs">
  @template.part.tokens(frame = frame)
  <input type="hidden" name="repoUrl" value="${repoUrl}">
  <input type="hidden" name="target" value="${dev.islet.portal.ExampleMonorepo.TARGET}">
  <button class="primary">Try the example</button>
</form>
