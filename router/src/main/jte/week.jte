@import io.tarmac4j.router.web.dashboard.Hrefs
@import io.tarmac4j.router.web.dashboard.PageFrame
@import io.tarmac4j.router.web.dashboard.WeekPage
@param PageFrame frame
@param WeekPage page
!{var week = page.week();}
@template.page(frame = frame, title = "Last 7 days", content = @`
  <div class="heading">
    <h1><a href="${Hrefs.target(page.target())}">${page.target()}</a> <span>/</span> last 7 days</h1>
  </div>
  <dl class="figures">
    <div><dt>Landed</dt><dd>${week.landed()} <small>${week.rejected()} rejected</small></dd></div>
    <div><dt>Median wait to land</dt><dd>${week.waited(50)} <small>90% within ${week.waited(90)}</small></dd></div>
    <div><dt>Builds</dt><dd>${week.builds().size()} <small>${week.failedBuilds()} failed</small></dd></div>
    <div><dt>Median build</dt><dd>${week.buildTime(50)} <small>90% within ${week.buildTime(90)}</small></dd></div>
  </dl>
  <div class="columns">
    <section class="card">
      <h2>By day <small>UTC; times are medians</small></h2>
      <table>
        <tr><th>Day</th><th class="bar"></th><th>Landed</th><th>Rejected</th><th>Wait</th><th>Builds</th><th>Build</th></tr>
        @for(var day : page.days())
          <tr>
            <td>${day.name()}</td>
            <td class="bar"><progress max="${page.busiest()}" value="${day.landed()}" aria-label="Landed"></progress></td>
            <td>${day.landed()}</td><td>${day.rejected()}</td><td>${day.waited(50)}</td><td>${day.builds().size()}</td><td>${day.buildTime(50)}</td>
          </tr>
        @endfor
      </table>
    </section>
    <section class="card reasons">
      <h2>Reasons for rejection</h2>
      <ul class="rows">
        @for(var reason : page.reasons())
          <li data-kind="rejected"><span class="place">${reason.count()}</span><div class="what">${reason.text()}</div></li>
        @else
          <li class="empty">Nothing was rejected.</li>
        @endfor
      </ul>
    </section>
  </div>
`)
