@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param String why
@param String back
@template.page(frame = frame, title = "Not done", content = @`
  <div class="heading"><h1>Not done</h1></div>
  <p class="notice" data-kind="trouble">${why}</p>
  <p><a href="${back}">Back</a></p>
`)
