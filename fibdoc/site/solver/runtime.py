"""The part of the download that seldom changes: Python, FLINT, SymPy and Temml.

Modules that a trial run loads are in the first download. The rest are in small spare archives.
"""

import json
import re
import tarfile
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from fibdoc.site.solver import engine_files
from fibdoc.site.solver.archives import digest, unzipped, zipped
from fibdoc.site.solver.engine_files import HERE, bytecode, compiled, sources
from fibdoc.site.solver.fetching import PINS, fetched, whole
from fibdoc.site.solver.notices import notices
from fibdoc.site.solver.progress import step
from fibdoc.site.solver.spare_modules import spare_name

PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
STANDARD = "python_stdlib.zip"
_MAKERS = ("archives", "compiling", "engine_files", "notices", "runtime", "spare_modules")
_UNUSED = re.compile(r"/(tests?|benchmarks)/|\.dist-info/|\.data/|\.(pyi|pxd|pyx|h)$|^isympy")


def runtime_folder(cache: Path) -> Path:
    """Return where the runtime is, once prepared. It holds `published`, and `pyodide` for Node."""
    makers = ((HERE / f"{name}.py").read_bytes() for name in _MAKERS)
    return cache / "solver" / digest([repr(PINS).encode(), *makers])


def prepare_runtime(cache: Path) -> Path:
    """Fetch and build the runtime, unless that has been done. Raises `SolverError`."""
    if (folder := runtime_folder(cache)).exists():
        return folder
    downloads = fetched(cache)
    with whole(folder) as scratch:
        (pyodide := scratch / "pyodide").mkdir()
        (published := scratch / "published").mkdir()
        for name in (*PYODIDE, STANDARD):
            (pyodide / name).write_bytes(_from_npm(downloads["pyodide"], name))
        flint = zipped(_needed(downloads["flint"]))
        pure = _needed(downloads["sympy"]) | _needed(downloads["mpmath"])
        with step("Finding and compiling the modules that get used"):
            trial = {"flint.zip": flint, "pure.zip": zipped(pure), "fibdoc.zip": zipped(sources())}
            code = bytecode(cache, pyodide, "libraries", trial)
        with step("Packing the runtime"):
            files = {name: (pyodide / name).read_bytes() for name in PYODIDE}
            temml = _from_npm(downloads["temml"], "dist/temml.min.js")
            files |= {"temml.mjs": temml + b"\nexport default temml;\n", "flint.zip": flint}
            files |= _pruned(
                {STANDARD: unzipped(pyodide / STANDARD), "pure.zip": pure}, code, published
            )
            engine_files.write(published, files)
            (published / "licences.txt").write_text(notices(downloads), "utf-8")
    return folder


def _from_npm(path: Path, name: str) -> bytes:
    """Return one file of an npm package."""
    with tarfile.open(path) as archive:
        member = archive.extractfile(f"package/{name}")
        assert member
        return member.read()


def _needed(wheel: Path) -> dict[str, bytes]:
    """Return a wheel's files, less its tests and whatever else is never imported."""
    return {name: data for name, data in unzipped(wheel).items() if not _UNUSED.search(name)}


def _pruned(
    archives: Mapping[str, Mapping[str, bytes]], code: Mapping[str, bytes], folder: Path
) -> dict[str, bytes]:
    """Write the modules that have no bytecode into the folder, as spare archives.

    Return each archive with only its compiled modules, and `finder.zip`, which fetches spares.
    """
    spare = {x: data for files in archives.values() for x, data in files.items() if x not in code}
    finder = {
        "spare_modules.py": (HERE / "spare_modules.py").read_bytes(),
        "spare_modules.json": json.dumps(_write_spares(spare, folder)).encode(),
    }
    used = {name: {x: files[x] for x in files if x in code} for name, files in archives.items()}
    return {"finder.zip": zipped(finder)} | {x: zipped(compiled(used[x], code)) for x in used}


def _write_spares(files: Mapping[str, bytes], folder: Path) -> dict[str, str]:
    """Write an archive for each subpackage, named by its hash. Return each module's archive."""
    groups: defaultdict[tuple[str, ...], dict[str, bytes]] = defaultdict(dict)
    for path, content in files.items():
        groups[tuple(path.split("/")[:-1][:2])][path] = content
    homes = {}
    for group in groups.values():
        archive = zipped(group, zipfile.ZIP_DEFLATED)
        (folder / (name := spare_name(archive))).write_bytes(archive)
        for path in (path for path in group if path.endswith(".py")):
            homes[path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")] = name
    return homes
