@import io.tarmac4j.router.web.dashboard.BuildLine
@import io.tarmac4j.router.status.Formats
@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@param PageFrame frame
@param BuildLine build
<li>
  <span class="badge" data-kind="${build.state()}">${build.state()}</span>
  <div class="what">
    <p>Build of <b>${build.subject()}</b></p>
    @if(!build.failedTests().isEmpty())
      <p class="detail tests">${build.failedTestNames()}</p>
    @endif
    @if(build.row().took() != null)
      <p class="detail">took ${Formats.span(build.row().took())}</p>
    @endif
  </div>
  <div class="when">
    <span title="${PageFrame.exactly(build.row().time())}">${frame.since(build.row().time())} ago</span>
    <a href="${Hrefs.log(build.row().job())}">log</a>
  </div>
</li>
