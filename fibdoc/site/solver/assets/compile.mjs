// node compile.mjs PYODIDE ARCHIVES COMPILING_PY JOB: runs compiling.py in Pyodide, which adds
// compiled.zip to the folder of archives.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { boot } from "./boot.mjs";

const [pyodide, archives, script, job] = process.argv.slice(2);
const read = (folder, name) => [name, new Uint8Array(readFileSync(join(folder, name)))];
const bytes = Object.fromEntries([read(pyodide, "pyodide-lock.json"), ...readdirSync(archives).map((name) => read(archives, name))]);

try {
  const module = (name) => import(pathToFileURL(join(pyodide, name)));
  const python = await boot(module, bytes, { indexURL: pyodide + sep });
  python.runPython(readFileSync(script, "utf8"));
  python.globals.get("compile_all")(job, "/fibdoc.zip", "/compiled.zip");
  writeFileSync(join(archives, "compiled.zip"), python.FS.readFile("/compiled.zip"));
} catch (error) {
  console.error(error.message); // Node would also print the minified line that it came from
  process.exit(1);
}
