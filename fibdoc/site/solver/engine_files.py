"""The files that start the engine: this package's modules, bytecode, and how each is packed."""

import gzip
import hashlib
import json
import tempfile
from collections.abc import Mapping
from pathlib import Path

from fibdoc.site.solver.archives import unzipped, zipped
from fibdoc.site.solver.fetching import node

HERE = Path(__file__).parent
PACKAGE = HERE.parents[1]
LIST = "files.json"
# Of the site's own code, the browser runs only what needs neither MkDocs nor matplotlib.
SITE_FILES = (
    "__init__",
    "cutting",
    "picture",
    "solver/__init__",
    "solver/abandoning",
    "solver/cards",
    "solver/layout",
    "solver/service",
)


def sources() -> dict[str, bytes]:
    """Return the modules of this package that the browser gets, by their paths."""
    paths = [p for p in sorted(PACKAGE.rglob("*.py")) if PACKAGE / "site" not in p.parents]
    paths += [PACKAGE / "site" / f"{name}.py" for name in SITE_FILES]
    return {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in paths}


def bytecode(cache: Path, pyodide: Path, libraries: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return modules compiled by the browser's own Python, each by the path of its source.

    Given archives of libraries, these are their modules and the standard library's that a trial
    run loads. Given none, they are this package's. Compiling would be most of a first result.
    """
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, content in {**libraries, "fibdoc.zip": zipped(sources())}.items():
            (folder / name).write_bytes(content)
        script, job = HERE / "assets" / "compile.mjs", "libraries" if libraries else "package"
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
