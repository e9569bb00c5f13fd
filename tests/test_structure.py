"""The layers, the public surface and the package as it is installed."""

import ast
import doctest
import graphlib
import re
import subprocess
import sys
import tomllib
import zipfile
from collections import Counter
from importlib import import_module
from importlib.metadata import packages_distributions

import pytest
from sites import ROOT

import fibdoc

FOLDERS = [
    "numbers",
    "linear",
    "notation",
    "proof",
    "reading",
    "solving",
    "steps",
    "marking",
    "practice",
]
LAYERS = ["common", *FOLDERS, "__init__", "algebra", "console", "command", "__main__", "site"]
STAGES = ["source", "tokens", "segments", "syntax", "meaning", "problems", "parser"]
STAGES += ["claims", "questions", "attempts"]
THIRD_PARTY = {folder: {"flint", "sympy"} for folder in FOLDERS} | {
    "common": set(),
    "numbers": {"flint", "gmpy2", "numpy"},
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "fibdoc").rglob("*.py")
}


def imports(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            for alias in node.names:
                options = [f"{node.module}.{alias.name}", f"{node.module}.__init__"]
                yield next((name for name in options if name in MODULES), node.module)


@pytest.mark.parametrize("module", MODULES)
def test_imports_point_down(module):
    layer = module.split(".")[1]
    for name in imports(MODULES[module]):
        package, _, inside = name.partition(".")
        if package == "fibdoc":
            inside = inside or "__init__"
            assert LAYERS.index(inside.split(".")[0]) <= LAYERS.index(layer)
        elif layer in THIRD_PARTY:
            assert package in THIRD_PARTY[layer] | sys.stdlib_module_names


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = [*project["dependencies"], *extras["docs"], *extras["zensical"]]
    declared = {re.match(r"[\w-]+", each)[0] for each in wanted}
    used = {name.partition(".")[0] for tree in MODULES.values() for name in imports(tree)}
    owners = packages_distributions()
    for package in used - sys.stdlib_module_names - {"fibdoc"}:
        assert declared & {name.lower().replace("_", "-") for name in owners[package]}, package


def test_the_readers_stages_run_one_way():
    for module in (name for name in MODULES if re.match(r"fibdoc\.reading\.[a-z]", name)):
        used = [name for name in imports(MODULES[module]) if name.startswith("fibdoc.reading.")]
        own, *others = (STAGES.index(name.split(".")[2]) for name in (module, *used))
        assert max(others, default=0) <= own, module


def test_imports_have_no_cycles():
    graph = {module: set(imports(tree)) & MODULES.keys() for module, tree in MODULES.items()}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_reference_and_all_agree(site):
    page = (site / "library/reference/index.html").read_text("utf-8")
    assert sorted(re.findall(r'<h\d id="fibdoc\.(\w+)"', page)) == sorted(fibdoc.__all__)


@pytest.mark.parametrize("name", fibdoc.__all__)
def test_every_public_name_has_examples_that_run_and_is_visible_to_type_checkers(name):
    # A public class says that it is from `fibdoc`, which hides it from its own module's doctests.
    tests = doctest.DocTestFinder().find(getattr(fibdoc, name), module=False, globs={})
    assert tests[0].examples
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert [test.name for test in tests if runner.run(test).failed] == []
    statements = [n for n in ast.walk(MODULES["fibdoc.__init__"]) if isinstance(n, ast.ImportFrom)]
    (home,) = (node.module for node in statements for alias in node.names if alias.name == name)
    assert getattr(import_module(home), name) is getattr(fibdoc, name)


@pytest.mark.parametrize("module", MODULES)
def test_no_module_reaches_into_anothers_private_names(module):
    nodes = list(ast.walk(MODULES[module]))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
    used = {node.attr for node in attributes if re.match("_[a-z]", node.attr)}
    used |= {alias.name for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names}
    libraries = {"_replace", "_asdict", "_print", "_exit"}  # documented, despite the underscore
    if module == "fibdoc.site.rebuilds":  # it has no public form, and is used only if it is there
        libraries.add("_lines_collection")
    assert {name for name in used - own - libraries if re.match("_[a-z]", name)} == set()


def test_the_tests_mirror_the_package():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders == {*FOLDERS, "site"}


def test_numbers_load_neither_sympy_nor_numpy():
    script = "import sys, fibdoc; fibdoc.fibonacci(100); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"gmpy2", "sympy", "numpy"} & set(loaded) == {"gmpy2"}


def test_the_wheel_is_complete(tmp_path):
    subprocess.check_call(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT
    )
    (wheel,) = tmp_path.glob("*.whl")
    expected = {f"{module.replace('.', '/')}.py" for module in MODULES}
    assert expected | {
        "fibdoc/py.typed",
        "fibdoc/site/assets/maths.css",
        "fibdoc/site/solver/assets/worker.js",
    } <= set(zipfile.ZipFile(wheel).namelist())


def test_no_two_files_share_a_name():
    names = Counter(module.rpartition(".")[2] for module in MODULES)
    assert {name for name, count in names.items() if count > 1} == {"__init__", "__main__"}


def test_no_two_classes_share_a_name():
    nodes = (node for tree in MODULES.values() for node in tree.body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
