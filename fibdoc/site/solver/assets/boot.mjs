// Starts Python from the bundle's files. The worker and the build's compiler share this.

// `module(name)` imports a script of the bundle, and `bytes` holds its other files by name. They
// may still be on their way.
export async function boot(module, bytes, options) {
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    ["pyodide.mjs", "pyodide.asm.mjs"].map(module),
  );
  const lockFileContents = new TextDecoder().decode(await bytes["pyodide-lock.json"]);
  const python = await loadPyodide({ createPyodideModule, lockFileContents, ...options });

  // Shared libraries must be files. Pure Python is imported straight from its archive.
  if (bytes["flint.zip"]) python.unpackArchive(await bytes["flint.zip"], "zip", { extractDir: "/packages" });
  const archives = ["pure.zip", "fibdoc.zip", "finder.zip"].filter((name) => name in bytes);
  for (const name of archives) python.FS.writeFile(`/${name}`, await bytes[name], { canOwn: true });
  python.pyimport("sys").path.extend(["/packages", ...archives.map((name) => `/${name}`)]);
  return python;
}
