// Keeps the page current by fetching it again and swapping in the parts that changed.
"use strict";

const PERIOD = 2000;

// Swapping would take away what the reader has selected, typed, or reached by the keyboard.
function busy() {
  const typed = [...document.querySelectorAll(".action input")].some(it => it.value !== it.defaultValue);
  return typed || !getSelection().isCollapsed || document.querySelector("main :focus-visible, main :active");
}

async function refresh() {
  const output = document.getElementById("output");
  if (document.hidden || busy() || output?.dataset.active === "no") {
    return;
  }
  // Without any login in the address, which fetch refuses.
  const address = new URL(location.origin + location.pathname + location.search);
  if (output?.dataset.next) {
    address.searchParams.set("from", output.dataset.next);
  }
  const response = await fetch(address, { signal: AbortSignal.timeout(15000) });
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  document.body.classList.remove("stale");
  if (busy()) {
    return;
  }
  const following = output && scrollY + innerHeight >= document.documentElement.scrollHeight - 40;
  const more = page.getElementById("output");
  if (more?.dataset.continues === "yes") {
    output.append(...[...more.children].filter(run => run.textContent));
    output.dataset.next = more.dataset.next;
  } else {
    for (const part of page.querySelectorAll("[data-live]")) {
      const shown = document.getElementById(part.id);
      if (!shown.isEqualNode(part)) {
        shown.replaceWith(part);
      }
    }
  }
  if (following) {
    scrollTo(0, document.documentElement.scrollHeight);
  }
}

function schedule() {
  setTimeout(() => refresh().catch(() => document.body.classList.add("stale")).finally(schedule), PERIOD);
}

schedule();
