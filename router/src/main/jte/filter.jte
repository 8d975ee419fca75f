@import io.tarmac4j.router.web.dashboard.PageFilter
@param PageFilter filter
@param String target = ""
<form class="filter" role="search">
  @if(!target.isEmpty())
    <input type="hidden" name="name" value="${target}">
  @endif
  <input type="search" name="q" value="${filter.text()}" placeholder="Filter by name, author or state" aria-label="Filter">
</form>
