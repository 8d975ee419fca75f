@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.StatusJson
@import io.tarmac4j.router.status.Formats
@param PageFrame frame
@param TargetPanel panel
<ol class="rows">
  @for(var entry : panel.queue())
    !{var candidate = entry.candidate();}
    <li data-kind="${StatusJson.state(entry)}">
      <span class="place">${panel.summary().position(candidate.change().proposal())}</span>
      <div class="what">
        <p>
          @template.proposal(id = candidate.change().proposal(), url = candidate.change().url(), isPrivate = candidate.isPrivate())
          ${candidate.title()}
          @if(entry.priority() != 0)
            <span class="tag">priority ${entry.priority()}</span>
          @endif
        </p>
        <p class="detail"><span class="why">${entry.why()}</span> · ${candidate.proposer()} · <code>${Formats.commit(candidate.change().revision())}</code></p>
      </div>
      <div class="when">
        @if(entry.estimate() != null)
          <b>${entry.estimate().toSeconds() < 1 ? "due" : "in ~" + Formats.span(entry.estimate())}</b>
        @endif
        <span title="${PageFrame.exactly(entry.queuedAt())}">waited ${frame.since(entry.queuedAt())}</span>
      </div>
    </li>
  @endfor
</ol>
@if(panel.view().entries().size() > panel.queue().size())
  <p class="more">and ${panel.view().entries().size() - panel.queue().size()} more</p>
@endif
