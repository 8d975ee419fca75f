// Keeps the page current by fetching it again and swapping in the parts that changed.
"use strict";

const PERIOD = 2000;

async function refresh() {
  // Swapping would take away what the reader has selected, or reached by the keyboard.
  const busy = !getSelection().isCollapsed || document.querySelector("main :focus-visible");
  if (document.hidden || busy) {
    return;
  }
  // Without any login in the address, which fetch refuses.
  const address = location.origin + location.pathname + location.search;
  const response = await fetch(address, { signal: AbortSignal.timeout(15000) });
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of page.querySelectorAll("[data-live]")) {
    const shown = document.getElementById(part.id);
    if (!shown.isEqualNode(part)) {
      shown.replaceWith(part);
    }
  }
  document.body.classList.remove("stale");
}

function schedule() {
  setTimeout(() => refresh().catch(() => document.body.classList.add("stale")).finally(schedule), PERIOD);
}

schedule();
