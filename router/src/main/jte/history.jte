@import io.tarmac4j.model.messages.Event
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.Formats
@import java.util.List
@param PageFrame frame
@param List<Event> events
@param boolean linked = true
<ul class="rows">
  @for(Event event : events)
    <li>
      <span class="badge" data-kind="${TargetPanel.outcome(event)}">${TargetPanel.outcome(event)}</span>
      <div class="what">
        <p>
          @if(event.change() != null)
            @template.proposal(id = event.proposal(), url = event.change().url(), isPrivate = event.isPrivate())
          @endif
          ${TargetPanel.headline(event)}
        </p>
        @if(event.landing() != null)
          <p class="detail">${event.landing().author().name()} · <code>${Formats.commit(event.commit())}</code> · ${Formats.count(event.landing().fileCount(), "file")}</p>
        @elseif(event.requester() != null)
          <p class="detail">asked by ${event.requester()}</p>
        @endif
      </div>
      <div class="when">
        <span title="${PageFrame.exactly(event.time())}">${frame.since(event.time())} ago</span>
        @if(linked && event.job() != null)
          <a href="${Hrefs.log(event.job())}">log</a>
        @endif
      </div>
    </li>
  @endfor
</ul>
