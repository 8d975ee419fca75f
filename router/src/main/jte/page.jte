@import gg.jte.Content
@import io.tarmac4j.model.Version
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param String title
@param Content content
@param boolean live = false
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <title>${title} · Tarmac</title>
  <link rel="icon" href="icon.svg">
  <link rel="stylesheet" href="dashboard.css">
  @if(live)
    <script src="dashboard.js" defer></script>
    <noscript><meta http-equiv="refresh" content="10"></noscript>
  @endif
</head>
<body>
  <header class="top">
    <div>
      <a class="brand" href="./"><img src="icon.svg" alt="" width="26" height="26">Tarmac</a>
      <span class="offline" role="status">Not updating: the router does not answer</span>
      <span id="capacity" class="capacity ${frame.mergers().isEmpty() ? "none" : "some"}" data-live>${frame.capacity()}</span>
      @if(frame.canLogIn())
        <a class="login" href="login">Log in</a>
      @endif
    </div>
  </header>
  <main id="content" data-live>
    ${content}
  </main>
  <footer>Tarmac4J ${Version.number()} · <a href="api/status">JSON</a> · <a href="metrics">Metrics</a></footer>
</body>
</html>
