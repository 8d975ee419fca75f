@import io.tarmac4j.router.web.dashboard.Hrefs
@param String id
@param String url
@param boolean isPrivate
@if(Hrefs.isWeb(url))
  <a class="name" href="${url}">${id}</a>
@else
  <b class="name">${id}</b>
@endif
@if(isPrivate)
  <span class="tag">private</span>
@endif
