@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.Formats
@param PageFrame frame
@param TargetPanel panel
<div class="heading">
  <h1>${panel.name()}</h1>
  <span class="badge" data-kind="${panel.state()}">${panel.state()}</span>
  <div class="tools">
    @template.filter(filter = panel.filter(), target = panel.name())
    <a class="button" href="${Hrefs.week(panel.name())}">Last 7 days</a>
    @if(panel.view().paused() == null)
      @template.action(frame = frame, command = "pause", label = "Pause", target = panel.name(), back = Hrefs.target(panel.name()), fields = @`
        <input name="reason" maxlength="1000" placeholder="Reason" aria-label="Reason for the pause">
      `)
    @else
      @template.action(frame = frame, command = "resume", label = "Resume", target = panel.name(), back = Hrefs.target(panel.name()))
    @endif
  </div>
</div>
@template.notices(frame = frame, panel = panel)
<dl class="figures">
  <div><dt>In the queue</dt><dd>${panel.view().entries().size()}</dd></div>
  <div><dt>Landed in 24 hours</dt><dd>${panel.landedToday()}</dd></div>
  <div><dt>Median wait</dt><dd>${panel.medianWait()}</dd></div>
  <div><dt>Typical build</dt><dd>${panel.typicalBuild()}</dd></div>
</dl>
<div class="columns">
  <div>
    @if(!panel.view().builds().isEmpty())
      <section class="card builds">
        <h2>Building</h2>
        @template.builds(frame = frame, panel = panel)
      </section>
    @endif
    <section class="card queue">
      <h2>Queue <small>${panel.summary().estimate().map(left -> "done " + Formats.soon(left)).orElse("")}</small></h2>
      @if(panel.queue().isEmpty())
        <p class="empty">${!panel.filter().isEmpty() ? "Nothing matches the filter." : panel.hidesPrivate() ? "Nothing public is queued." : "Nothing is queued. Approve a proposal, and it shows here."}</p>
      @else
        @template.queue(frame = frame, panel = panel)
      @endif
    </section>
    <section class="card history">
      <h2>History</h2>
      @if(panel.history().isEmpty())
        <p class="empty">${!panel.filter().isEmpty() ? "Nothing matches the filter." : panel.hidesPrivate() ? "Nothing public has happened yet." : "Nothing has happened yet."}</p>
      @else
        @template.history(frame = frame, events = panel.history(), titles = panel.titles())
      @endif
    </section>
  </div>
  <div>
    <section class="card">
      <h2>Waits and landings</h2>
      @template.plot(plot = panel.plot())
    </section>
    @if(!panel.failedBuilds().isEmpty())
      <section class="card failures">
        <h2>Failed builds</h2>
        <ul class="rows">
          @for(var build : panel.failedBuilds())
            @template.build(frame = frame, build = build)
          @endfor
        </ul>
      </section>
    @endif
    @if(!panel.view().flakyTests().isEmpty())
      <section class="card tests">
        <h2>Flaky tests <small>failed and passed on the same inputs</small></h2>
        <ul class="rows">
          @for(var test : panel.view().flakyTests())
            <li>
              <div class="what">
                <p>${test.name()}</p>
                <p class="detail">${Formats.count(test.count(), "time")}${test.check() == null ? "" : " in check " + test.check()}</p>
              </div>
              <div class="when">
                <span title="${PageFrame.exactly(test.lastSeen())}">${frame.since(test.lastSeen())} ago</span>
              </div>
            </li>
          @endfor
        </ul>
      </section>
    @endif
    <section class="card previews">
      <h2>Merge previews <small>if merged now</small></h2>
      @template.previews(panel = panel)
    </section>
  </div>
</div>
