@import io.tarmac4j.router.status.Formats
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.ProposalPage
@param PageFrame frame
@param ProposalPage page
!{String back = Hrefs.proposal(page.target(), page.id());}
!{var entry = page.entry();}
!{var proposal = page.proposal().orElse(null);}
@template.page(frame = frame, title = page.id(), live = true, content = @`
  <div class="heading">
    <h1><a href="${Hrefs.target(page.target())}">${page.target()}</a> <span>/</span> ${page.id()}</h1>
    <span class="badge" data-kind="${page.state()}">${page.state()}</span>
    @if(page.isPrivate())
      <span class="tag">private</span>
    @endif
    <div class="tools">
      @if(entry != null)
        @template.action(frame = frame, command = "priority", label = "Set priority", target = page.target(), proposal = page.id(), back = back, fields = @`
          <input type="number" name="priority" value="${entry.priority()}" required aria-label="Priority">
        `)
      @endif
      @if(page.canRetry())
        @template.action(frame = frame, command = "retry", label = "Retry", target = page.target(), proposal = page.id(), back = back)
      @endif
      @if(page.canCancel())
        @template.action(frame = frame, command = "cancel", label = "Cancel", target = page.target(), proposal = page.id(), back = back)
      @endif
    </div>
  </div>
  <p class="lead">${page.title()}</p>
  @if(entry != null)
    <p class="notice" data-kind="${page.state()}">Position ${page.position()}, priority ${entry.priority()}: ${entry.why()}</p>
  @elseif(page.waitsFor() != null)
    <p class="notice" data-kind="waiting">Approved, but not queued: ${page.waitsFor()}</p>
  @endif
  <div class="columns">
    <section class="card timeline">
      <h2>Timeline <small>${Formats.count(page.builds().size(), "build")}</small></h2>
      <ul class="rows">
        @for(var moment : page.timeline())
          @if(moment.build() != null)
            @template.build(frame = frame, build = moment.build())
          @else
            @template.event(frame = frame, event = moment.event(), named = false)
          @endif
        @else
          <li class="empty">It has not been queued or tried.</li>
        @endfor
      </ul>
    </section>
    <div>
      <section class="card votes">
        <h2>Votes</h2>
        @if(page.details() == null)
          <p class="empty">The votes could not be read from the forge.</p>
        @else
          <ul class="rows">
            @for(var vote : page.details().votes())
              <li>
                <div class="what">
                  ${vote.reviewer().name()}
                  @if(vote.commit() != null)
                    <span class="detail">on <code>${Formats.commit(vote.commit())}</code></span>
                  @endif
                </div>
                <div><span class="badge" data-kind="${vote.kind().toString()}">${vote.kind().toString()}</span></div>
              </li>
            @else
              <li class="empty">Nobody has voted.</li>
            @endfor
          </ul>
        @endif
      </section>
      @if(proposal != null)
        <section class="card">
          <h2>
            Proposal
            @if(Hrefs.isWeb(proposal.url()))
              <small><a href="${proposal.url()}">Open on the forge</a></small>
            @endif
          </h2>
          <dl class="facts">
            <dt>Branch</dt><dd>${proposal.source().branch()}</dd>
            <dt>Proposed by</dt><dd>${proposal.proposer()}</dd>
            @if(proposal.approval() != null)
              <dt>Last approved</dt><dd>by ${proposal.approval().reviewer()}, at <code>${Formats.commit(proposal.approval().revision())}</code></dd>
            @endif
            @if(proposal.prerequisite() != null)
              <dt>Prerequisite</dt><dd>${proposal.prerequisite().branch()}</dd>
            @endif
            @if(page.preview() != null)
              <dt>If merged now</dt><dd><a href="${Hrefs.preview(page.target(), page.id())}">${page.preview().conflicting() ? "it conflicts" : "see the preview"}</a></dd>
            @endif
          </dl>
        </section>
      @endif
    </div>
  </div>
`)
