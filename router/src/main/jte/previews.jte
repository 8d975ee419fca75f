@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.Formats
@param TargetPanel panel
@if(panel.previews().isEmpty())
  <p class="empty">${panel.filter().isEmpty() ? "No open proposal has a preview." : "Nothing matches the filter."}</p>
@else
  <ul class="rows">
    @for(var row : panel.previews().stream().limit(100).toList())
      <li>
        <div class="what">
          <p><a class="name" href="${Hrefs.preview(panel.name(), row.proposal().id())}">${row.proposal().id()}</a> ${TargetPanel.title(row.proposal())}</p>
          <p class="detail">${row.proposal().status().toString()} · ${row.proposal().proposer()} · <a href="${Hrefs.proposal(panel.name(), row.proposal().id())}">votes</a></p>
        </div>
        <div class="when">
          @if(row.preview().problem() != null)
            no preview
          @elseif(row.conflicting())
            <span class="badge" data-kind="conflicted">${Formats.count(row.preview().conflicts().size(), "conflict")}</span>
          @else
            <span><ins>+${row.preview().added()}</ins> <del>−${row.preview().removed()}</del></span>
            <span>${Formats.count(row.preview().files(), "file")}</span>
          @endif
        </div>
      </li>
    @endfor
  </ul>
  @if(panel.previews().size() > 100)
    <p class="more">and ${panel.previews().size() - 100} more</p>
  @endif
@endif
