"""What the browser loads: a runtime that seldom changes, and this package.

Each is a folder named by a hash of its contents, so a new release never meets a cached old file.
"""

import gzip
import hashlib
import json
import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from math import ceil
from pathlib import Path
from typing import Any

from fibdoc.site.solver.fetching import PINS, fetched, node, whole
from fibdoc.site.solver.notices import notices

HERE = Path(__file__).parent
PACKAGE = HERE.parents[1]
PURE = ("sympy", "mpmath")
PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
SCRIPTS = ["page.js", "practice.js", "answers.js", "forms.js", "engine.js", "worker.js"]
SCRIPTS += ["boot.mjs", "solver.css"]
# Of the site's own code, the browser runs only what needs neither MkDocs nor matplotlib.
SITE_FILES = (
    "__init__",
    "cutting",
    "picture",
    "solver/__init__",
    "solver/abandoning",
    "solver/service",
    "solver/layout",
    "solver/cards",
)
_UNUSED = re.compile(r"/(tests?|benchmarks)/|\.dist-info/|\.data/|\.(pyi|pxd|pyx|h)$|^isympy")
_GETATTR = """
def __getattr__(name, homes={homes}):
    if name not in homes:
        raise AttributeError(name)
    from importlib import import_module
    globals()[name] = getattr(import_module(homes[name], "flint"), name)
    return globals()[name]
"""


def _digest(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(each).digest() for each in contents)).hexdigest()[
        :16
    ]


def _runtime_folder(cache: Path) -> Path:
    makers = ("bundle.py", "compiling.py", "notices.py")
    return (
        cache
        / "solver"
        / _digest([repr(PINS).encode(), *((HERE / f).read_bytes() for f in makers)])
    )


def sources() -> dict[str, bytes]:
    paths = [p for p in sorted(PACKAGE.rglob("*.py")) if PACKAGE / "site" not in p.parents]
    paths += [PACKAGE / "site" / f"{name}.py" for name in SITE_FILES]
    return {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in paths}


def write_zip(path: Path, files: Mapping[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():  # with no dates, so that a rebuild is the same
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def _read_zip(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _used(wheel: Path) -> dict[str, bytes]:
    return {name: data for name, data in _read_zip(wheel).items() if not _UNUSED.search(name)}


def _on_demand(source: bytes) -> bytes:
    """python-flint's `__init__`, importing each type when it is first used.

    Linking one of its forty extension modules takes the browser a twentieth of a second.
    """
    imports = re.findall(rb"(?m)^from (\.(?:types|functions)\.\w+) import (.*)$", source)
    homes = {
        name: module.decode() for module, names in imports for name in names.decode().split(", ")
    }
    rest = re.sub(rb"(?m)^from \.(?:types|functions)\..*$", b"", source)
    return rest + _GETATTR.format(homes=homes).encode()


def from_package(path: Path, name: str) -> bytes:
    with tarfile.open(path) as archive:
        member = archive.extractfile(f"package/{name}")
        assert member
        return member.read()


def prepare_runtime(cache: Path) -> Path:
    """Fetch and build the runtime, unless that has been done. Raises `SolverError`."""
    if (folder := _runtime_folder(cache)).exists():
        return folder
    files = fetched(cache)
    with whole(folder) as scratch:
        for name in (*PYODIDE, "python_stdlib.zip"):
            (scratch / name).write_bytes(from_package(files["pyodide"], name))
        temml = from_package(files["temml"], "dist/temml.min.js")
        (scratch / "temml.mjs").write_bytes(temml + b"\nexport default temml;\n")
        flint = _used(files["flint"])
        flint["flint/__init__.py"] = _on_demand(flint["flint/__init__.py"])
        write_zip(scratch / "flint.zip", flint)
        write_zip(scratch / "pure.zip", {k: v for x in PURE for k, v in _used(files[x]).items()})
        # SymPy imports lazily, so modules that a trial run does not load stay, as source.
        compiled = _compiled(cache, scratch, "runtime")
        for name in ("python_stdlib.zip", "pure.zip"):
            write_zip(scratch / name, _with_bytecode(_read_zip(scratch / name), compiled))
        (scratch / "licences.txt").write_text(notices(files), "utf-8")
        _describe(scratch)
    return folder


def _compiled(cache: Path, runtime: Path, job: str) -> dict[str, bytes]:
    """Bytecode, made by the browser's own Python. Compiling would be most of a first result."""
    with tempfile.TemporaryDirectory() as temporary:
        write_zip(package := Path(temporary, "fibdoc.zip"), sources())
        result, script = Path(temporary, "compiled.zip"), HERE / "assets" / "compile.mjs"
        node(cache, "node", script, runtime.resolve(), package, HERE / "compiling.py", job, result)
        return _read_zip(result)


def _with_bytecode(files: Mapping[str, bytes], compiled: Mapping[str, bytes]) -> dict[str, bytes]:
    pairs = ((f"{name}c", name) for name in files)
    return dict((pyc, compiled[pyc]) if pyc in compiled else (py, files[py]) for pyc, py in pairs)


def _describe(folder: Path) -> None:
    described = {}
    for path in sorted(folder.iterdir()):
        content = path.read_bytes()
        sent = len(content if path.suffix == ".zip" else gzip.compress(content, 6))
        described[path.name] = [len(content), sent, hashlib.sha256(content).hexdigest()]
    (folder / "files.json").write_text(json.dumps(described))


def _package_folder(cache: Path, runtime: Path) -> Path:
    scripts = {name: (HERE / "assets" / name).read_bytes() for name in SCRIPTS}
    files = sources()
    key = _digest(
        [runtime.name.encode(), *scripts.values(), *map(str.encode, files), *files.values()]
    )
    if not (folder := cache / "solver" / "package" / key).exists():
        for old in sorted(folder.parent.glob("*"), key=lambda path: path.stat().st_mtime)[:-8]:
            shutil.rmtree(old, ignore_errors=True)  # every edit to the package leaves one
        with whole(folder) as scratch:
            compiled = _compiled(cache, runtime, "package")
            write_zip(scratch / "fibdoc.zip", _with_bytecode(files, compiled))
            for name, content in scripts.items():
                (scratch / name).write_bytes(content)
            _describe(scratch)
    return folder


def bundle(cache: Path) -> dict[str, Path] | None:
    """The files to publish, by their addresses. None if the runtime has not been prepared."""
    if not (runtime := _runtime_folder(cache)).exists():
        return None
    published: dict[str, Path] = {}
    for folder in (runtime, _package_folder(cache, runtime)):
        version = _digest([(folder / "files.json").read_bytes()])
        published |= {f"assets/solver/{version}/{path.name}": path for path in folder.iterdir()}
    return published


def manifest(published: Mapping[str, Path]) -> dict[str, Any]:
    """Return the download's size, and for each file its address, size, size as sent and hash."""
    described: dict[str, list[Any]] = {}
    for path in published.values():
        if path.name == "files.json":
            described |= json.loads(path.read_text())
    files = {
        p.name: [url, *described[p.name]] for url, p in published.items() if p.name in described
    }
    return {"files": files, "megabytes": ceil(sum(x[1] for x in described.values()) / 1e6)}
