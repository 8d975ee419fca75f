@import io.tarmac4j.model.messages.Event
@import java.util.List
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param List<Event> events
@param boolean linked = true
<ul class="rows">
  @for(Event event : events)
    @template.event(frame = frame, event = event, linked = linked)
  @endfor
</ul>
