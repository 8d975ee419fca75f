@import io.tarmac4j.model.messages.Event
@import io.tarmac4j.router.status.Formats
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@param PageFrame frame
@param Event event
@param boolean linked = true
@param boolean named = true
@param String title = ""
<li>
  <span class="badge" data-kind="${TargetPanel.outcome(event)}">${TargetPanel.outcome(event)}</span>
  <div class="what">
    <p>
      @if(named && event.change() != null)
        @template.proposal(target = event.target(), id = event.proposal(), url = event.change().url(), isPrivate = event.isPrivate())
      @endif
      ${TargetPanel.headline(event)}
      @if(event.type() == Event.Type.QUEUED)
        Approved at <code>${Formats.commit(event.commit())}</code>
      @endif
    </p>
    @if(event.landing() != null)
      <p class="detail">${event.landing().author().name()} · <code>${Formats.commit(event.commit())}</code> · ${Formats.count(event.landing().fileCount(), "file")}</p>
    @elseif(!TargetPanel.detail(event, title, named).isEmpty())
      <p class="detail">${TargetPanel.detail(event, title, named)}</p>
    @endif
  </div>
  <div class="when">
    <span title="${PageFrame.exactly(event.time())}">${frame.since(event.time())} ago</span>
    @if(linked && event.job() != null)
      <a href="${Hrefs.log(event.job())}">log</a>
    @endif
  </div>
</li>
