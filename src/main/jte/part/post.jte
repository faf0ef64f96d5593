@param dev.islet.portal.PageFrame frame
@param String action
@param String label
@param String kind = null
<form method="post" action="${action}">
  <input type="hidden" name="_csrf" value="${frame.csrfToken()}">
  <button class="${kind}">${label}</button>
</form>
