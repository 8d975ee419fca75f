@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param TargetPanel panel
@if(panel.hidesPrivate())
  <p class="notice" data-kind="idle">Private proposals are hidden, and left out of the figures. ${frame.canLogIn() ? "Log in to see them." : "To see them, set http_token and log in."}</p>
@endif
@if(panel.view().paused() != null)
  <p class="notice" data-kind="paused">${panel.view().paused()}</p>
@endif
@if(panel.trouble() != null)
  <p class="notice" data-kind="trouble">${panel.trouble()}</p>
@endif
