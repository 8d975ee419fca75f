@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.TargetPanel
@import io.tarmac4j.router.status.Formats
@param PageFrame frame
@param TargetPanel panel
<div class="heading">
  <h1>${panel.name()}</h1>
  <span class="badge" data-kind="${panel.state()}">${panel.state()}</span>
</div>
@template.notices(panel = panel)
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
        <p class="empty">Nothing is queued. Approve a proposal, and it shows here.</p>
      @else
        @template.queue(frame = frame, panel = panel)
      @endif
    </section>
    <section class="card history">
      <h2>History</h2>
      @if(panel.history().isEmpty())
        <p class="empty">Nothing has happened yet.</p>
      @else
        @template.history(frame = frame, events = panel.history())
      @endif
    </section>
  </div>
  <div>
    <section class="card">
      <h2>Waits and landings</h2>
      @template.plot(plot = panel.plot())
    </section>
    <section class="card previews">
      <h2>Merge previews <small>if merged now</small></h2>
      @template.previews(panel = panel)
    </section>
  </div>
</div>
