@param dev.islet.portal.PageFrame frame
@param String repoUrl
<form method="post" action="/jobs">
  <input type="hidden" name="_csrf" value="${frame.csrfToken()}">
  <input type="hidden" name="repoUrl" value="${repoUrl}">
  <input type="hidden" name="target" value="${dev.islet.portal.ExampleMonorepo.TARGET}">
  <button class="primary">Try the example</button>
</form>
