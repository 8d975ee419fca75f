@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import java.util.List
@param PageFrame frame
@param String title
@param List<TargetPanel> panels
@template.page(frame = frame, title = title, live = true, content = @`
  @if(panels.size() == 1)
    @template.target(frame = frame, panel = panels.get(0))
  @else
    <div class="targets">
      @for(TargetPanel panel : panels)
        @template.card(frame = frame, panel = panel)
      @else
        <p class="empty">tarmac.conf names no target.</p>
      @endfor
    </div>
  @endif
`)
