@import io.tarmac4j.router.web.dashboard.Plot
@param Plot plot
@if(plot.dots().isEmpty())
  <p class="empty">Nothing has landed lately.</p>
@else
  <svg class="plot" viewBox="0 0 410 238" role="img" aria-label="How long each proposal waited, and how many landed, over time">
    <text class="caption" x="10" y="${Plot.TOP - 15}">Wait from approval</text>
    <text class="caption" x="10" y="${Plot.BASE - Plot.BAR_HEIGHT - 8}">Landings</text>
    @for(var tick : plot.waits())
      <line x1="${Plot.LEFT}" x2="${Plot.RIGHT}" y1="${tick.at()}" y2="${tick.at()}"></line>
      <text x="${Plot.LEFT - 7}" y="${tick.at() + 4}" text-anchor="end">${tick.label()}</text>
    @endfor
    <line x1="${Plot.LEFT}" x2="${Plot.RIGHT}" y1="${Plot.BASE}" y2="${Plot.BASE}"></line>
    <text x="${Plot.LEFT - 7}" y="${Plot.BASE - Plot.BAR_HEIGHT + 9}" text-anchor="end">${plot.busiest()}</text>
    @for(var tick : plot.times())
      <text x="${tick.at()}" y="${Plot.BASE + 17}" text-anchor="middle">${tick.label()}</text>
    @endfor
    @for(var bar : plot.bars())
      <rect x="${bar.x()}" y="${Plot.BASE - bar.height()}" width="${Plot.BAR_WIDTH}" height="${bar.height()}" rx="2"><title>${bar.label()}</title></rect>
    @endfor
    @for(var dot : plot.dots())
      @if(dot.landed())
        <circle cx="${dot.x()}" cy="${dot.y()}" r="3.5"><title>${dot.label()}</title></circle>
      @else
        <path d="M${dot.x() - 3} ${dot.y() - 3}l6 6m0-6l-6 6"><title>${dot.label()}</title></path>
      @endif
    @endfor
  </svg>
  <p class="legend">
    <span><i data-kind="landed">●</i> landed</span>
    <span><i data-kind="rejected">✕</i> rejected</span>
  </p>
@endif
