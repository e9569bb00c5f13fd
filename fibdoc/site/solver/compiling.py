"""Runs inside Pyodide, at build time: turns modules into bytecode for that version of Python."""

import json
import marshal
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import MAGIC_NUMBER

# With a problem of each practice kind, these load what a usual visit does.
PROBLEMS = [
    "a(n) = a(n-1) + a(n-2) + a(n-3) + cos(pi*n/2), a(0) = a(1) = 0, a(5) = 1. Good luck.",
    "w(i) = p w(i+1) + (1-p) w(i-1), w(0) = 0, w(N) = 1",
    "u_{n+1} = 0.6u_n + 14, u_0 = 5. Find u_1 + ... + u_n. Does it converge? Is it stable?",
    "h_1 = 1, h_{n+1} = 2h_n + 1. Find h_99 mod 7. Prove by induction that h_n = 2^n - 1.",
    "D_n = 1.1D_{n-1} - P, D_0 = 3310, D_9 = 0. Find P to 2 decimal places.",
    "[[1, -2], [1, 3]]",
    "[[1-a, b], [a, 1-b]]",
    "1, 3, 7, 15, 31, 63",
    "T(n) = 2T(n/2) + n",
]
CLAIMS = ["F(0) + F(1) + ... + F(n) = F(n+2) - 1", "L(2n) = L(n)^2 - 2"]
ANY_MATHML = "<math><mtable><mtr><mtd/><mtd/></mtr></mtable></math>"


def _trial_requests() -> Iterator[dict[str, str]]:
    """Yield what the page might ask."""
    kinds = import_module("fibdoc.practice.kinds")
    for problem in [*PROBLEMS, *(kinds.exercise(kind, 0) for kind in kinds.KINDS)]:
        yield {"action": "solve", "problem": problem}
        yield {"action": "check", "problem": problem, "formula": "0.33 n 2^n"}
    yield from ({"action": "prove", "claim": claim, "where": ""} for claim in CLAIMS)


def _loaded_by_a_trial() -> Iterator[tuple[str, str]]:
    """Yield each library module's archive, and its path in it."""
    import_module("fibdoc.site.solver.spare_modules")  # it cannot fetch what it needs itself
    service = import_module("fibdoc.site.solver.service")
    for request in _trial_requests():
        service.handle(json.dumps(request), lambda *_: ANY_MATHML)
    for module in list(sys.modules.values()):
        archive, found, name = (getattr(module, "__file__", None) or "").partition(".zip/")
        if found and not name.startswith("fibdoc/"):
            yield f"{archive}.zip", name


def compile_all(job: str, package: str, result: str) -> None:
    """Write an archive of bytecode, for the package or for the libraries that it loads."""
    if job == "libraries":
        wanted = sorted(set(_loaded_by_a_trial()))
    else:
        wanted = [(package, name) for name in zipfile.ZipFile(package).namelist()]
    archives = {path: zipfile.ZipFile(path) for path in {path for path, _ in wanted}}
    with zipfile.ZipFile(result, "w") as output:
        for archive, name in wanted:
            with suppress(SyntaxError):  # it stays as source, and the browser reports it
                level = 2 if job == "libraries" else 0  # only other people's docstrings go
                code = compile(archives[archive].read(name), name, "exec", optimize=level)
                unchecked = (1).to_bytes(4, "little") + bytes(8)  # there is no source to compare
                output.writestr(name, MAGIC_NUMBER + unchecked + marshal.dumps(code))
