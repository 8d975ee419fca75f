@import io.tarmac4j.router.dashboard.Frame
@import io.tarmac4j.router.dashboard.Panel
@import java.util.List
@param Frame frame
@param String title
@param List<Panel> panels
@template.page(frame = frame, title = title, live = true, content = @`
  @if(panels.size() == 1)
    @template.target(frame = frame, panel = panels.get(0))
  @else
    <div class="targets">
      @for(Panel panel : panels)
        @template.card(frame = frame, panel = panel)
      @else
        <p class="empty">tarmac.conf names no target.</p>
      @endfor
    </div>
  @endif
`)
