"""The files that start the engine: this package's modules, bytecode, and how each is packed."""

import gzip
import hashlib
import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from fibdoc.site import PACKAGE
from fibdoc.site.solver.archives import unzipped
from fibdoc.site.solver.fetching import node

HERE = Path(__file__).parent
LIST = "files.json"
# Of the site's own code, the browser runs only what needs neither MkDocs nor matplotlib.
SITE_FILES = (
    "__init__",
    "line_breaks",
    "picture",
    "solver/__init__",
    "solver/abandoning",
    "solver/cards",
    "solver/layout",
    "solver/service",
    "solver/spare_modules",
)


def sources() -> dict[str, bytes]:
    """Return the modules of this package that the browser gets, by their paths."""
    paths = [p for p in sorted(PACKAGE.rglob("*.py")) if PACKAGE / "site" not in p.parents]
    paths += [PACKAGE / "site" / f"{name}.py" for name in SITE_FILES]
    return {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in paths}


def bytecode(
    cache: Path, pyodide: Path, job: Literal["package", "libraries"], archives: Mapping[str, bytes]
) -> dict[str, bytes]:
    """Compile modules with the browser's own Python, and return each by the path of its source.

    The job `package` compiles all of `fibdoc.zip`, one of the archives. The job `libraries` runs
    that on trial problems, and compiles every other module that gets loaded.
    """
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, content in archives.items():
            (folder / name).write_bytes(content)
        script = HERE / "assets" / "compile.mjs"
        node(cache, "node", script, pyodide.resolve(), folder, HERE / "compiling.py", job)
        return unzipped(folder / "compiled.zip")


def compiled(files: Mapping[str, bytes], code: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files, with bytecode in place of each source that has some."""
    return dict((f"{x}c", code[x]) if x in code else (x, files[x]) for x in files)


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write each file gzipped, since not every host would, and a list of their sizes and hashes."""
    listed = []
    for name, content in files.items():
        packed = gzip.compress(content, mtime=0)
        # Some hosts have the browser unpack a name that ends in .gz, and others do not.
        (path := folder / f"{name}.packed").write_bytes(packed)
        sha256 = hashlib.sha256(packed).hexdigest()
        listed.append({"name": name, "path": path.name, "size": len(packed), "sha256": sha256})
    (folder / LIST).write_text(json.dumps(listed))
