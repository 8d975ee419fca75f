@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param String login
@template.page(frame = frame, title = "Not found", content = @`
  <div class="heading"><h1>Not found</h1></div>
  <section class="card">
    <p class="empty">There is no such page. It may have been pruned, or be private. @if(frame.canLogIn())<a href="${login}">Log in to look again</a> · @endif<a href="./">Back to the queues</a></p>
  </section>
`)
