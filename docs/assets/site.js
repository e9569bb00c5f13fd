// Each explorer is loaded only by the page that has it, and replaces a static figure there.
for (const root of document.querySelectorAll("[data-explorer]")) {
  const { mount } = await import(`./explorers/${root.dataset.explorer}.js`);
  mount(root);
  root.classList.add("live");
}

// Whatever may scroll sideways has to be reachable by keyboard.
function makeFocusable() {
  for (const box of document.querySelectorAll(".md-typeset :is(pre > code, .md-typeset__scrollwrap)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
new ResizeObserver(makeFocusable).observe(document.querySelector(".md-content"));
