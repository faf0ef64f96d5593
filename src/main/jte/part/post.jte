@param dev.islet.portal.PageFrame frame
@param String action
@param String label
@param String kind = null
<form method="post" action="${action}">
  @template.part.tokens(frame = frame)
  <button class="${kind}">${label}</button>
</form>
