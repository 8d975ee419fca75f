@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.StatusJson
@import io.tarmac4j.router.status.Formats
@param PageFrame frame
@param TargetPanel panel
<ol class="rows">
  @for(var entry : panel.queue())
    !{var candidate = entry.candidate();}
    !{var failed = panel.failedJob(entry);}
    <li data-kind="${StatusJson.state(entry)}">
      <span class="place">${panel.summary().position(candidate.change().proposal())}</span>
      <div class="what">
        <p>
          @template.proposal(target = panel.name(), id = candidate.change().proposal(), url = candidate.change().url(), isPrivate = candidate.isPrivate())
          ${candidate.title()}
          @if(entry.priority() != 0)
            <span class="tag">priority ${entry.priority()}</span>
          @endif
        </p>
        <p class="detail"><span class="why">${entry.why()}</span>@if(failed.isPresent()) · <a href="${Hrefs.log(failed.get())}">failed build</a>@endif · ${candidate.proposer()} · <code>${Formats.commit(candidate.change().revision())}</code></p>
      </div>
      <div class="when">
        @if(entry.estimate() != null)
          <b>${entry.estimate().toSeconds() < 1 ? "due" : "in ~" + Formats.span(entry.estimate())}</b>
        @endif
        <span title="${PageFrame.exactly(entry.queuedAt())}">waited ${frame.since(entry.queuedAt())}</span>
      </div>
      @if(panel.full())
        @template.action(frame = frame, command = "cancel", label = "Cancel", target = panel.name(), proposal = candidate.change().proposal(), back = Hrefs.target(panel.name()))
      @endif
    </li>
  @endfor
</ol>
@if(panel.unshown() > 0)
  <p class="more">and ${panel.unshown()} more</p>
@endif
