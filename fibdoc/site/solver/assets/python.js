// Python in a worker, with the package imported.
import { boot } from "./boot.mjs";
import { download, fetchedNow } from "./download.js";

export async function startPython(manifest, report) {
  const bytes = await download(manifest, report);

  // Pyodide's own requests are answered from memory.
  self.fetch = async (url) => {
    const name = String(url).split("/").pop();
    return new Response(await bytes[name], { headers: { "Content-Type": "application/wasm" } });
  };
  const module = async (name) => import(URL.createObjectURL(new Blob([await bytes[name]], { type: "text/javascript" })));
  // Python starts while the libraries arrive. `arrived` reports a failed download as one.
  const arrived = Promise.all(Object.values(bytes)).then(() => report(1));
  const [, python] = await Promise.all([arrived, boot(module, bytes, { indexURL: manifest.runtime })]);
  const { default: temml } = await module("temml.mjs");
  const render = (latex, displayMode) => temml.renderToString(latex, { displayMode, throwOnError: true });

  const asBytes = python.runPython("lambda array: array and array.to_bytes()");
  python.pyimport("spare_modules").install((name) => asBytes(fetchedNow(manifest.runtime + name)));

  // Importing makes a great many objects and no garbage.
  python.runPython("import gc; gc.disable()");
  const { handle } = python.pyimport("fibdoc.site.solver.service");
  const convert = python.pyimport("fibdoc.site.solver.layout").from_temml(render);
  python.runPython("gc.freeze(); gc.enable()");
  return { python, answer: (request, isWanted) => JSON.parse(handle(JSON.stringify(request), convert, isWanted)) };
}
