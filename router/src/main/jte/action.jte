@import io.tarmac4j.router.web.dashboard.PageFrame
@import gg.jte.Content
@param PageFrame frame
@param String command
@param String label
@param String target
@param String back
@param String proposal = ""
@param Content fields = null
@if(frame.loggedIn())
  <form class="action" method="post" action="action">
    <input type="hidden" name="key" value="${frame.formKey()}">
    <input type="hidden" name="command" value="${command}">
    <input type="hidden" name="target" value="${target}">
    <input type="hidden" name="proposal" value="${proposal}">
    <input type="hidden" name="back" value="${back}">
    ${fields}
    <button class="${command}">${label}</button>
  </form>
@endif
