"""What a site publishes for the solver: the runtime, and this package with its scripts.

Each is a folder named by a hash of its contents, so a new release never meets a cached old file.
"""

import json
import shutil
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

from fibdoc.site.solver import engine_files
from fibdoc.site.solver.archives import digest, zipped
from fibdoc.site.solver.engine_files import HERE, LIST, bytecode, compiled, sources
from fibdoc.site.solver.fetching import whole
from fibdoc.site.solver.runtime import runtime_folder

ADDRESS = "assets/solver"


class Bundle(NamedTuple):
    """The files to publish, by their addresses, and what a page must know to find them."""

    files: dict[str, Path]
    manifest: dict[str, Any]


def bundle(cache: Path) -> Bundle | None:
    """Return what to publish, or None if the runtime has not been prepared."""
    if not (runtime := runtime_folder(cache)).exists():
        return None
    folders = {"runtime": runtime / "published", "scripts": _package_folder(cache, runtime)}
    files: dict[str, Path] = {}
    manifest: dict[str, Any] = {"files": []}
    for role, folder in folders.items():
        paths = sorted(folder.iterdir())
        # The list has the hash of each packed file.
        named = (x.read_bytes() for x in paths if x.suffix not in (".packed", ".zip"))
        manifest[role] = address = f"{ADDRESS}/{digest(named)}/"
        files |= {address + path.name: path for path in paths if path.name != LIST}
        listed = json.loads((folder / LIST).read_text())
        manifest["files"] += [file | {"path": address + file["path"]} for file in listed]
    manifest["megabytes"] = ceil(sum(file["size"] for file in manifest["files"]) / 1e6)
    return Bundle(files, manifest)


def _package_folder(cache: Path, runtime: Path) -> Path:
    """Return a folder with this package's bytecode and scripts, made if either has changed."""
    paths = sorted(x for x in (HERE / "assets").iterdir() if x.name != "compile.mjs")
    scripts, modules = {path.name: path.read_bytes() for path in paths}, sources()
    both = scripts | modules
    key = digest([runtime.name.encode(), *map(str.encode, both), *both.values()])
    if not (folder := cache / "solver" / "package" / key).exists():
        for old in sorted(folder.parent.glob("*"), key=lambda path: path.stat().st_mtime)[:-8]:
            shutil.rmtree(old, ignore_errors=True)  # every edit to the package leaves one
        with whole(folder) as scratch:
            code = bytecode(cache, runtime / "pyodide", "package", {"fibdoc.zip": zipped(modules)})
            engine_files.write(scratch, {"fibdoc.zip": zipped(compiled(modules, code))})
            for name, content in scripts.items():
                (scratch / name).write_bytes(content)
    return folder
