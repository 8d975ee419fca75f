@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@template.page(frame = frame, title = "Not found", content = @`
  <div class="heading"><h1>Not found</h1></div>
  <section class="card">
    <p class="empty">There is no such page. It may have been pruned, or be private. <a href="./">Back to the queues</a></p>
  </section>
`)
