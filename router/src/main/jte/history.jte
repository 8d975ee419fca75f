@import io.tarmac4j.model.messages.Event
@import java.util.List
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param List<Event> events
@param boolean linked = true
@param java.util.Map<String, String> titles = new java.util.HashMap<>()
<ul class="rows">
  @for(Event event : events)
    @template.event(frame = frame, event = event, linked = linked, title = titles.getOrDefault(event.proposal(), ""))
  @endfor
</ul>
