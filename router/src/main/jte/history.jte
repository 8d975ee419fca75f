@import io.tarmac4j.model.messages.Event
@import io.tarmac4j.router.dashboard.Frame
@import io.tarmac4j.router.dashboard.Hrefs
@import io.tarmac4j.router.dashboard.Panel
@import io.tarmac4j.router.status.Words
@import java.util.List
@param Frame frame
@param List<Event> events
@param boolean linked = true
<ul class="rows">
  @for(Event event : events)
    <li>
      <span class="badge" data-kind="${Panel.outcome(event)}">${Panel.outcome(event)}</span>
      <div class="what">
        <p>
          @if(event.change() != null)
            @template.proposal(id = event.proposal(), url = event.change().url(), isPrivate = event.isPrivate())
          @endif
          ${Panel.headline(event)}
        </p>
        @if(event.landing() != null)
          <p class="detail">${event.landing().author().name()} · <code>${Words.commit(event.commit())}</code> · ${Words.count(event.landing().fileCount(), "file")}</p>
        @elseif(event.requester() != null)
          <p class="detail">asked by ${event.requester()}</p>
        @endif
      </div>
      <div class="when">
        <span title="${Frame.exactly(event.time())}">${frame.since(event.time())} ago</span>
        @if(linked && event.job() != null)
          <a href="${Hrefs.log(event.job())}">log</a>
        @endif
      </div>
    </li>
  @endfor
</ul>
