@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.Highlighter
@import io.tarmac4j.router.intake.Admission
@import io.tarmac4j.router.status.Formats
@import io.tarmac4j.router.store.PreviewStore
@import java.util.List
@param PageFrame frame
@param String target
@param PreviewStore.Row row
@param List<Highlighter.Line> diff
!{var proposal = row.proposal(); var preview = row.preview();}
@template.page(frame = frame, title = "Preview of " + proposal.id(), content = @`
  <div class="heading">
    <h1>
      <a href="${Hrefs.target(target)}">${target}</a> <span>/</span>
      @template.proposal(target = target, id = proposal.id(), url = proposal.url(), isPrivate = proposal.isPrivate())
    </h1>
    <span class="badge">${proposal.status().toString()}</span>
  </div>
  @if(preview.problem() != null)
    <p class="notice" data-kind="trouble">No preview: ${preview.problem()}</p>
  @else
    @if(!preview.conflicts().isEmpty())
      <p class="notice" data-kind="trouble">Conflicts in ${Formats.some(preview.conflicts(), 50)}</p>
    @endif
    <section class="card">
      <h2>
        ${proposal.message(true).map(Admission::title).orElse("No message")}
        <small>
          <code>${Formats.commit(preview.sourceTip())}</code> into <code>${Formats.commit(preview.targetTip())}</code>
          · ${Formats.count(preview.files(), "file")} · <ins>+${preview.added()}</ins> <del>−${preview.removed()}</del>
        </small>
      </h2>
      @if(diff.isEmpty())
        <p class="empty">Merging it now would change nothing.</p>
      @else
        <pre class="diff">@for(var line : diff)<span class="${line.kind()}">${line.text()}</span>@endfor</pre>
      @endif
    </section>
  @endif
`)
