# ruff: noqa: E501
"""fibdoc as a plain Markdown extension: by itself, under MkDocs and under Zensical."""

import re
import shutil
import subprocess
import sys
from importlib.metadata import version

import markdown
import pytest
from engine import ask
from playwright.sync_api import expect
from sites import (
    ENVIRONMENT,
    ROOT,
    borrow_runtime,
    copy_project,
    replace_in,
    small_site,
    static_host,
)

# Arithmatex comes after it, with settings that would hide the mathematics.
CONFIG = "markdown_extensions: [{fibdoc: {prove: true}}, pymdownx.arithmatex]"
PAGE = """---
title: Deep
---

# Notes

```python exec="on"
from helper import N
```

The value is `= N`, and $F_{10} = 55$.
"""
DIRECT, OURS = ["-m", "zensical", "build"], ["-m", "fibdoc.site.zensical"]


def run(folder, *command):
    command = [sys.executable, *command]
    return subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)


def test_a_script_with_no_main_guard_converts_and_refuses(tmp_path):
    (tmp_path / "script.py").write_text(
        "import markdown\n"
        "md = markdown.Markdown(extensions=['fibdoc'], extension_configs={'fibdoc': {'prove': True}})\n"
        "print(md.convert('`= 6 * 7` and $F_5 = 5$'))\n"
        "print(md.reset().convert('Text.\\n\\n$F_5 = 6$'))\n"
    )
    result = run(tmp_path, "script.py")
    assert result.stdout.count("<p>42 and ") == 1 and result.stdout.count("<math") == 1
    assert result.returncode != 0 and "line 3: cannot prove F(5) = 6" in result.stderr


def test_an_unknown_option_is_named():
    with pytest.raises(TypeError, match="no option proof, only prove"):
        markdown.Markdown(extensions=["fibdoc"], extension_configs={"fibdoc": {"proof": True}})


@pytest.mark.parametrize(
    "command",
    [DIRECT, pytest.param(["-m", "mkdocs", "build"], marks=pytest.mark.long)],
    ids=" ".join,
)
def test_a_site_without_the_plugin_is_whole_never_stale_and_never_false(tmp_path, command):
    small_site(tmp_path, CONFIG, index="---\nprove: false\n---\n$1 = 2$", **{"a/deep": PAGE})
    page = tmp_path / "site/a/deep/index.html"
    for n in (1001, 1002):
        (tmp_path / "helper.py").write_text(f"N = {n}")
        result = run(tmp_path, *command)
        assert result.returncode == 0 and "Equations: 1 proved" in result.stderr, result.stderr
        text = page.read_text("utf-8")
        assert f"The value is {n}, and" in text and "<math" in text
        (sheet,) = re.findall(r'href="([^"]*maths.css)"', text)
        assert (page.parent / sheet).exists() and (page.parent / sheet).with_suffix(
            ".woff2"
        ).exists()

    (tmp_path / "docs/a/deep.md").write_text(PAGE.replace("55", "56"), newline="\r\n")
    result = run(tmp_path, *command)
    assert result.returncode != 0 and "a/deep.md: line 11: cannot prove F(10) = 56" in result.stderr
    assert not page.exists()


def test_our_command_reports_plainly_and_leaves_no_site(tmp_path):
    pages = {"index": "Fine.", "bad": "Text.\n\n$1 = 2$", "worse": "$1 = 3$"}
    result = run(small_site(tmp_path, CONFIG, **pages), *OURS)
    report = result.stderr.partition("No site was built.")[2]
    assert result.returncode == 1
    assert "\nbad.md: line 3: cannot prove 1 = 2" in report and "\nworse.md: line 1: " in report
    assert "Traceback" not in result.stderr and not (tmp_path / "site").exists()


def test_our_command_stops_at_a_broken_link(tmp_path):
    result = run(small_site(tmp_path, CONFIG, index="$1 = 1$ [there](nowhere.md)"), *OURS)
    assert result.returncode == 1 and "page does not exist" in result.stderr
    assert "Equations" not in result.stderr and not (tmp_path / "site").exists()


def test_our_command_refuses_a_site_that_names_only_the_plugin(tmp_path):
    result = run(small_site(tmp_path, "plugins: [fibdoc]", index="$1 = 2$"), *OURS)
    assert result.returncode == 1 and "markdown_extensions" in result.stderr
    assert not (tmp_path / "site").exists()


def test_the_pinned_zensical_is_the_one_that_is_tested():
    assert f'"zensical=={version("zensical")}"' in (ROOT / "pyproject.toml").read_text("utf-8")


def formulas_and_files(site):
    """Each page's formulas, and the contents of what the pages need."""
    pages = {}
    for path in site.rglob("index.html"):  # Zensical removes this mark once it has heeded it
        text = path.read_text("utf-8").replace(' data-search-exclude=""', "")
        pages[path.relative_to(site)] = re.findall("<math.*?</math>", text, re.DOTALL)
    paths = (x for name in ("fibdoc", "solver") for x in (site / "assets" / name).rglob("*.*"))
    return pages, {path.relative_to(site): path.read_bytes() for path in paths}


@pytest.mark.long
def test_our_site_is_the_same_under_zensical(tmp_path, site, runtime, browser):
    if not runtime:
        pytest.skip("the solver's runtime could not be fetched")
    borrow_runtime(copy_project(tmp_path))
    result = run(tmp_path, *OURS)
    assert result.returncode == 0, result.stderr
    (pages, files), expected = formulas_and_files(tmp_path / "site"), formulas_and_files(site)
    assert sum(map(len, pages.values())) > 1500 and pages == expected[0]
    assert files.keys() == expected[1].keys() and files == expected[1]
    assert "getElementById" not in (tmp_path / "site/search.json").read_text("utf-8")

    with static_host(tmp_path / "site") as address, browser.new_page() as page:
        page.route(lambda url: not url.startswith((address, "blob:")), lambda route: route.abort())
        page.goto(f"{address}solve/")
        ask(page, "problem", "h(n) = 2h(n-1) + 1, h(0) = 0. Find h(20).")
        expect(page.locator(".solution").first).to_contain_text(str(2**20 - 1), timeout=90_000)


@pytest.mark.long
def test_zensical_alone_does_not_publish_our_site_with_a_false_equation(tmp_path):
    copy_project(tmp_path)
    for folder in ("solve", "further", "library"):  # which would only take time
        shutil.rmtree(tmp_path / "docs" / folder)
    replace_in(tmp_path / "docs/index.md", "`= fibonacci(100)`", "`= fibonacci(100) + 1`")
    result = run(tmp_path, *DIRECT)
    assert result.returncode != 0 and re.search(r"index.md: line \d+: cannot prove", result.stderr)
    assert not (tmp_path / "site/index.html").exists()
