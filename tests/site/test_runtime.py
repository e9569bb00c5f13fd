"""What the browser downloads: its size, its spare modules, and its numbers."""

import gzip
import io
import json
import sys
import time
import zipfile

import pytest
from engine import ENGINE, ask, outcome
from oracle import iterate
from playwright.sync_api import expect
from sites import ROOT

from fibdoc import Recurrence, derive, period
from fibdoc.site.solver import fetching, progress
from fibdoc.site.solver.archives import unzipped, zipped
from fibdoc.site.solver.spare_modules import NotFetched, SpareFinder, spare_name

LONG = 90_000
# SymPy imports a module for this that no usual problem needs.
UNUSUAL = "A = [[1,1,1],[1,0,0],[0,1,0]]. Find the eigenvalues and eigenvectors. Diagonalise A."
RUN = f"""async code => {{
    const {{ manifest }} = {ENGINE};
    const script = new URL(manifest.site + manifest.scripts + "python.js", location.href);
    const source = `import {{ startPython }} from "${{script}}";
        onmessage = ({{ data }}) => startPython(data.manifest, () => {{}})
            .then(({{ python }}) => python.runPython(data.code)).catch(String).then(postMessage);`;
    const url = URL.createObjectURL(new Blob([source], {{ type: "text/javascript" }}));
    const worker = new Worker(url, {{ type: "module" }});
    worker.postMessage({{ manifest, code }});
    return new Promise(resolve => worker.onmessage = ({{ data }}) => resolve(data));
}}"""
MODULI = [10, 2**32 - 5, 2**32, 10**12, 2**61 - 1, 10**18, (2**31 - 1) * (2**61 - 1), 10**30]
SCRIPT = f"""
import importlib, importlib.util, json, sys
from fibdoc import Recurrence, fibonacci, lucas, period
importlib.invalidate_caches()
from sympy.combinatorics import SymmetricGroup
finder = sys.meta_path[-1]
json.dumps({{
    "terms": [[f(k) for k in range(-5, 300)] for f in (fibonacci, lucas)],
    "far": [f(2_000_001) % 10**30 for f in (fibonacci, lucas)],
    "residues": [fibonacci(299, mod=m) for m in {MODULI}],
    "periods": [period(Recurrence([1, 1], [0, 1]), m).length for m in {MODULI}],
    "spare": [int(SymmetricGroup(5).order()), "€".encode("cp1250").hex()],
    "lost": [x for x in finder.homes if not finder.find_spec(x)],
    "absent": importlib.util.find_spec("gmpy2"),
}})
"""


def packed(runtime, name):
    content = gzip.decompress((runtime / "published" / f"{name}.packed").read_bytes())
    return unzipped(io.BytesIO(content))


@pytest.fixture
def downloads(runtime):
    if not runtime:
        pytest.skip("the solver's runtime could not be fetched")
    return fetching.fetched(ROOT / ".cache/fibdoc")


def test_the_first_download_is_within_its_budget(site, downloads):
    first = [p for p in site.glob("assets/solver/*/*") if p.suffix not in (".zip", ".txt", ".json")]
    assert 10e6 < sum(path.stat().st_size for path in first) <= 18.5e6


def test_no_module_is_lost_and_neither_flint_nor_pyodide_is_altered(runtime, downloads):
    shipped = {name for x in ("pure.zip", "python_stdlib.zip") for name in packed(runtime, x)}
    shipped = {name.removesuffix("c") for name in shipped}
    shipped |= {name for x in runtime.glob("published/spare-*") for name in unzipped(x)}
    for path in (downloads["sympy"], downloads["mpmath"], runtime / "pyodide/python_stdlib.zip"):
        modules = {name for name in unzipped(path) if name.endswith(".py") and name != "isympy.py"}
        assert {
            x for x in modules - shipped if not {"tests", "benchmarks"} & {*x.split("/")}
        } == set()
    assert packed(runtime, "flint.zip").items() <= unzipped(downloads["flint"]).items()


def test_a_spare_module_is_fetched_once_and_a_bad_copy_is_no_import_error(tmp_path, monkeypatch):
    archive = zipped({"sparse/__init__.py": b"", "sparse/leaf.py": b"X = 7"}, zipfile.ZIP_DEFLATED)
    homes, copies = (
        dict.fromkeys(["sparse", "sparse.leaf"], spare_name(archive)),
        [archive, b"x", None],
    )
    finder = SpareFinder(homes, lambda name: copies.pop(), str(tmp_path))
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, finder])
    for _ in range(2):
        with pytest.raises(NotFetched):
            __import__("sparse")
    assert not issubclass(NotFetched, Exception)
    assert __import__("sparse.leaf").leaf.X == 7 and finder.find_spec("sparse.leaf")
    with pytest.raises(ModuleNotFoundError):
        __import__("sparse.other")


def test_a_step_shows_that_it_is_alive_and_how_it_ended(capsys, monkeypatch):
    monkeypatch.setattr(progress, "TICK", 0.001)
    said = ""
    with pytest.raises(KeyError), progress.step("Fetching"):
        for _ in range(5000):
            if "....." in (said := said + capsys.readouterr().err):
                raise KeyError
            time.sleep(0.002)
    assert said.startswith("Fetching ...") and capsys.readouterr().err.endswith(" failed\n")


@pytest.mark.long
def test_the_browser_has_the_native_numbers_and_every_module(solver):
    text = solver("solve/").evaluate(RUN, SCRIPT)
    assert text.startswith("{"), text
    found, fibonacci = json.loads(text), iterate([1, 1], [5, -3], 305)
    assert found["terms"] == [fibonacci, iterate([1, 1], [-11, 7], 305)]
    far = [Recurrence([1, 1], first).term(2_000_001, mod=10**30) for first in ([0, 1], [2, 1])]
    assert found["far"] == far
    assert found["residues"] == [fibonacci[-1] % m for m in MODULI]
    assert found["periods"] == [period(Recurrence([1, 1], [0, 1]), m).length for m in MODULI]
    assert (found["spare"], found["lost"], found["absent"]) == ([120, "80"], [], None)


@pytest.mark.long
def test_a_missed_import_is_fetched_and_can_be_tried_again(solver):
    page, spares = solver("solve/", permissions=["clipboard-read", "clipboard-write"]), []

    def spare(route):
        spares.append(route.request.url)
        route.fulfill(body="cut short") if len(spares) == 1 else route.continue_()

    page.context.route("**/spare-*.zip", spare)
    ask(page, "problem", "a(n) = 3a(n-1) + 1, a(0) = 1. Find a(1000) mod 10^12.")
    answer = iterate([3], [1], 1001, lambda _: 1)[1000] % 10**12
    expect(page.locator(".solution").first).to_contain_text(str(answer), timeout=LONG)
    assert spares == []

    ask(page, "problem", UNUSUAL)
    expect(outcome(page)).to_contain_text("could not be downloaded", timeout=LONG)
    page.get_by_role("button", name="Try again").click()
    expect(outcome(page)).to_contain_text("Solved.", timeout=LONG)
    page.get_by_role("button", name="Copy Markdown").click()
    assert page.evaluate("navigator.clipboard.readText()") == derive(UNUSUAL).markdown()
    assert len(spares) == 2
