@param dev.islet.portal.PageFrame frame
<input type="hidden" name="_csrf" value="${frame.csrfToken()}">
<input type="hidden" name="once" value="${frame.once()}">
