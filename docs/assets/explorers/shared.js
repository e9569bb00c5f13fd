// What both explorers need. Text from the URL only ever reaches an input's value or a text node.

export function fromUrl(name, fallback) {
  return new URLSearchParams(location.search).get(name) ?? fallback;
}

let pending;

// Browsers throttle history updates, so a drag is saved once it pauses.
export function toUrl(values) {
  clearTimeout(pending);
  const page = location.pathname;
  pending = setTimeout(() => {
    const url = new URL(location.href);
    if (url.pathname !== page) return;
    for (const [name, value] of Object.entries(values)) url.searchParams.set(name, value);
    history.replaceState(history.state, "", url);
  }, 100);
}

// Fills the root with fixed markup, and returns its elements by their data-part names.
export function build(root, markup) {
  root.innerHTML = markup;
  const parts = root.querySelectorAll("[data-part]");
  return Object.fromEntries([...parts].map((part) => [part.dataset.part, part]));
}

export function quoted(text) {
  return `“${text.length > 20 ? `${text.slice(0, 20)}…` : text}”`;
}
