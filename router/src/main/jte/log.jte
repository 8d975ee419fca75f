@import io.tarmac4j.model.messages.Event
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.Highlighter
@import io.tarmac4j.router.status.Formats
@import io.tarmac4j.router.store.BuildLog
@import java.time.Duration
@import java.util.List
@import java.util.Optional
@param PageFrame frame
@param String target
@param String job
@param List<Event> events
@param Optional<BuildLog> log
@template.page(frame = frame, title = "Build " + job, content = @`
  <div class="heading">
    <h1><a href="${Hrefs.target(target)}">${target}</a> <span>/</span> build ${job}</h1>
  </div>
  @if(!events.isEmpty())
    <section class="card">
      @template.history(frame = frame, events = events, linked = false)
    </section>
  @endif
  <section class="card">
    @if(log.isPresent())
      !{BuildLog kept = log.get();}
      <h2>
        Output for ${kept.proposals().isEmpty() ? "trunk" : Formats.some(kept.proposals(), 6)}
        <small>${Formats.span(Duration.ofMillis(kept.millis()))} on ${kept.merger()}, ${PageFrame.exactly(kept.time())}</small>
      </h2>
      <pre class="log">@for(var line : Highlighter.log(kept.text()))<span class="${line.kind()}">${line.text()}</span>@endfor</pre>
    @else
      @for(String comment : events.stream().map(Event::comment).filter(text -> text != null).distinct().toList())
        <pre class="log"><span>${Highlighter.plain(comment)}</span></pre>
      @else
        <p class="empty">There is no output: the commands printed nothing, or their log has been pruned.</p>
      @endfor
    @endif
  </section>
`)
