@import io.tarmac4j.router.web.dashboard.Hrefs
@param String target
@param String id
@param String url
@param boolean isPrivate
<a class="name" href="${Hrefs.proposal(target, id)}">${id}</a>
@if(Hrefs.isWeb(url))
  <a class="tag" href="${url}">forge</a>
@endif
@if(isPrivate)
  <span class="tag">private</span>
@endif
