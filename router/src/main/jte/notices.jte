@import io.tarmac4j.router.web.dashboard.TargetPanel
@param TargetPanel panel
@if(panel.view().paused() != null)
  <p class="notice" data-kind="paused">${panel.view().paused()}</p>
@endif
@if(panel.trouble() != null)
  <p class="notice" data-kind="trouble">${panel.trouble()}</p>
@endif
