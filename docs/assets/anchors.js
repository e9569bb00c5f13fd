// Instant navigation would load a page again for one of its own anchors, and with the query that it
// first had. That empties the boxes and resets the explorers, so those moves are left to the browser.
{
  let path = location.pathname;
  addEventListener("DOMContentLoaded", () => location$.subscribe((url) => (path = url.pathname)));

  const keepClick = (event) => {
    const link = event.target.closest("a:not(.md-search a)");
    if (!link?.hash || link.origin + link.pathname !== location.origin + path) return;
    link.search = location.search;
    event.stopPropagation();
  };
  addEventListener("click", keepClick, true);

  addEventListener("popstate", (event) => {
    if (location.pathname !== path) return;
    event.stopImmediatePropagation();
    if (event.state) scrollTo(0, event.state.y); // where the theme noted that the reader was
  });
}
