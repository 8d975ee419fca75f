@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.Formats
@param PageFrame frame
@param TargetPanel panel
<ul class="rows">
  @for(var build : panel.view().builds())
    <li>
      <span class="badge" data-kind="${build.kind()}">${build.kind()}</span>
      <div class="what">
        <div class="stack">
          <span class="layer">trunk</span>
          @if(!build.beneath().isEmpty())
            + <span class="layer beneath" title="Stacked on these, which have not landed yet">${Formats.some(build.beneath(), 4)}</span>
          @endif
          @if(!build.proposals().isEmpty())
            + <span class="layer own">${Formats.some(build.proposals(), 6)}</span>
          @elseif(build.isPrivate())
            + <span class="layer own">private</span>
          @endif
        </div>
        @if(!build.checks().isEmpty())
          <ul class="checks" aria-label="Checks of the outside CI">
            @for(var check : build.checks())
              <li data-state="${check.state().toString()}">
                @if(check.url() != null)
                  <a href="${check.url()}" rel="noreferrer">${check.name()}</a>
                @else
                  ${check.name()}
                @endif
                <span>${check.state().toString()}</span>
              </li>
            @endfor
          </ul>
        @endif
        @if(panel.percent(build) > 0)
          <progress max="100" value="${panel.percent(build)}" aria-label="Against a typical build"></progress>
        @endif
      </div>
      <div class="when">
        @if(build.startedAt() != null)
          <b>${frame.since(build.startedAt())}</b>
          @if(frame.mergers().size() > 1)
            <span class="merger" title="${build.merger()}">${build.merger()}</span>
          @endif
        @else
          ${build.kind().equals("land") ? "pushing" : "awaits a merger"}
        @endif
        @if(!build.kind().equals("land") && (frame.loggedIn() || !build.isPrivate()))
          <a href="${Hrefs.log(build.job())}">live log</a>
        @endif
      </div>
    </li>
  @endfor
</ul>
