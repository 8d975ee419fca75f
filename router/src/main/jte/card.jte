@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.TargetPanel
@param PageFrame frame
@param TargetPanel panel
<section class="card">
  <h2>
    <a href="${Hrefs.target(panel.name())}">${panel.name()}</a>
    <span class="badge" data-kind="${panel.state()}">${panel.state()}</span>
  </h2>
  @template.notices(frame = frame, panel = panel)
  @if(!panel.view().builds().isEmpty())
    <h3>Building</h3>
    @template.builds(frame = frame, panel = panel)
  @endif
  @if(!panel.queue().isEmpty())
    <h3>Queue</h3>
    @template.queue(frame = frame, panel = panel)
  @endif
  @if(!panel.history().isEmpty())
    <h3>Latest</h3>
    @template.history(frame = frame, events = panel.history())
  @elseif(panel.summary().isIdle())
    <p class="empty">${panel.hidesPrivate() ? "Nothing public is queued." : "Nothing is queued."}</p>
  @endif
</section>
