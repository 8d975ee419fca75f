@import io.tarmac4j.model.messages.Event
@import io.tarmac4j.router.web.dashboard.Highlighter
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.LogPage
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param LogPage page
@template.page(frame = frame, title = "Build " + page.job(), live = page.isActive(), content = @`
  <div class="heading">
    <h1><a href="${Hrefs.target(page.target())}">${page.target()}</a> <span>/</span> build ${page.job()}</h1>
    @if(page.build() != null)
      <span class="badge" data-kind="${page.build().state()}">${page.build().state()}</span>
    @endif
    <div class="tools">
      @if(page.isActive() && !page.proposals().isEmpty())
        !{String last = page.proposals().get(page.proposals().size() - 1);}
        @template.action(frame = frame, command = "cancel", label = "Cancel " + last, target = page.target(), proposal = last, back = Hrefs.log(page.job()))
      @endif
      <a class="button" href="${Hrefs.logText(page.job())}">Plain text</a>
    </div>
  </div>
  @if(!page.events().isEmpty())
    <section class="card">
      @template.history(frame = frame, events = page.events(), linked = false)
    </section>
  @endif
  @if(page.build() != null && !page.build().failedTests().isEmpty())
    <section class="card tests">
      <h2>Failed tests</h2>
      <ul class="rows">
        @for(var test : page.build().failedTests())
          <li>
            <div class="what">
              <p><b>${test.name()}</b></p>
              <p class="detail message">${test.message()}</p>
            </div>
          </li>
        @endfor
      </ul>
    </section>
  @endif
  <section class="card">
    @if(page.build() != null || page.kept() != null)
      <h2>
        <span class="subjects">
          Output for
          @for(String id : page.proposals())
            <a href="${Hrefs.proposal(page.target(), id)}">${id}</a>
          @else
            trunk
          @endfor
        </span>
        <small>${page.circumstances()}</small>
      </h2>
    @endif
    @if(page.isActive() || !page.text().isEmpty())
      <pre id="output" class="log" data-active="${page.isActive() ? "yes" : "no"}" data-next="${page.next()}" data-continues="${page.continues() ? "yes" : "no"}">@for(var run : Highlighter.log(page.text()))<span class="${run.kind()}">${run.text()}</span>@endfor</pre>
    @else
      @for(String comment : page.events().stream().map(Event::comment).filter(text -> text != null).distinct().toList())
        <pre class="log"><span>${Highlighter.plain(comment)}</span></pre>
      @else
        <p class="empty">There is no output: the commands printed nothing, or their log has been pruned.</p>
      @endfor
    @endif
  </section>
`)
