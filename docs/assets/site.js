// What this site adds to each page. The plugin starts the solver's boxes itself.

// Each explorer is loaded only by the page that has it, and replaces a static figure there.
async function explore(root) {
  const { mount } = await import(`./explorers/${root.dataset.explorer}.js`);
  if (!root.isConnected) return;
  mount(root);
  root.classList.add("live");
}

// A section that has moved leaves its anchor on a link to its new place.
function followMovedAnchor() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.matches("a.moved")) location.replace(target.href);
}

// Whatever may scroll sideways has to be reachable by keyboard.
const resizing = new ResizeObserver(() => {
  for (const box of document.querySelectorAll(".md-typeset :is(pre > code, .md-typeset__scrollwrap)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
});

// The theme announces each page here, whether it was loaded or swapped in.
document$.subscribe(() => {
  followMovedAnchor();
  document.querySelectorAll("[data-explorer]").forEach(explore);
  resizing.disconnect();
  resizing.observe(document.querySelector(".md-content"));
});
addEventListener("hashchange", followMovedAnchor);
