// Written into each page that has boxes. It is a plain block, as instant navigation runs it again.
{
  const described = JSON.parse(document.getElementById("fibdoc-engine").dataset.manifest);
  const site = new URL(described.site, location.href).href;
  const located = (all) => all.map((each) => ({ ...each, url: site + each.path }));
  const manifest = {
    ...described,
    runtime: site + described.runtime,
    files: located(described.files),
    examples: located(described.examples),
    cacheName: `fibdoc solver ${site}`,
  };
  const script = (name) => import(site + described.scripts + name);
  const UNLOADED = "The solver could not be loaded. Reload the page to try again.";

  const solvers = [...document.querySelectorAll("[data-solver]")];
  if (solvers.length) {
    script("page.js").then(({ mount }) => mount(solvers, manifest), () => solvers.forEach((root) => root.prepend(UNLOADED)));
  }

  const answers = [...document.querySelectorAll("[data-box]")];
  for (const box of answers) {
    box.hidden = false;
    box.querySelector("form").onsubmit = (event) => {
      event.preventDefault();
      const fail = () => box.textContent.includes(UNLOADED) || box.querySelector("form").after(UNLOADED);
      script("answers.js").then(({ check }) => check(box, manifest), fail);
    };
  }

  // The engine starts early: when a field is used, or at once if no download is needed.
  const warm = (box) => {
    if (navigator.connection?.saveData || matchMedia("(prefers-reduced-data: reduce)").matches) return;
    script("engine.js").then(({ engine }) => box.isConnected && engine.serve(manifest).warm(), () => {});
  };
  const boxes = [...solvers, ...answers];
  for (const box of boxes) {
    const use = (field) => field === document.activeElement && field.matches("input, textarea") && warm(box);
    box.addEventListener("input", ({ target }) => use(target));
    box.addEventListener("focusin", ({ target }) => setTimeout(use, 500, target)); // not if only tabbed past
  }
  const isKept = (file) => caches.match(file.url, { cacheName: manifest.cacheName });
  if (self.caches) Promise.all(manifest.files.map(isKept)).then((kept) => kept.every(Boolean) && warm(boxes[0]), () => {});
}
