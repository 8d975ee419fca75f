@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.web.dashboard.PageFilter
@import java.util.List
@param PageFrame frame
@param String title
@param PageFilter filter
@param boolean full
@param List<TargetPanel> panels
@template.page(frame = frame, title = title, live = true, content = @`
  @if(full)
    @template.target(frame = frame, panel = panels.get(0))
  @else
    <div class="heading">
      <h1>Queues</h1>
      <div class="tools">@template.filter(filter = filter)</div>
    </div>
    <div class="targets">
      @for(TargetPanel panel : panels)
        @template.card(frame = frame, panel = panel)
      @else
        <p class="empty">${filter.isEmpty() ? "tarmac.conf names no target." : "Nothing matches the filter."}</p>
      @endfor
    </div>
  @endif
`)
