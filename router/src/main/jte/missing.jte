@import io.tarmac4j.router.dashboard.Frame
@param Frame frame
@template.page(frame = frame, title = "Not found", content = @`
  <div class="heading"><h1>Not found</h1></div>
  <section class="card">
    <p class="empty">There is no such page. It may have been pruned, or be private. <a href="./">Back to the queues</a></p>
  </section>
`)
