"""The built site, without a browser."""

import contextlib
import io
import re

import pytest
from oracle import iterate
from sites import ROOT

from fibdoc.site.code_cells import Cell, split

SOURCES = sorted(path.relative_to(ROOT / "docs") for path in (ROOT / "docs").rglob("*.md"))
FIBONACCI = iterate([1, 1], [0, 1], 101)


def text_of(site, page):
    return re.sub(r"<[^>]*>", "", (site / page / "index.html").read_text("utf-8"))


def source_of(path):
    return (ROOT / "docs" / path).read_text("utf-8")


def test_the_answer_and_the_pitfalls_are_shown(site):
    assert str(FIBONACCI[100]) in text_of(site, "")
    page = text_of(site, "lesson/computing")
    assert f"wrong: {[0, *FIBONACCI[2:10]]}\nright: {FIBONACCI[1:10]}" in page
    assert f"k = 93\nwrong: {FIBONACCI[93] - 2**64}\nright: {FIBONACCI[93]}" in page
    assert f"{FIBONACCI[100]}\nTrue" in page


@pytest.mark.parametrize("path", SOURCES, ids=str)
def test_shown_code_runs_without_the_hidden_code(path):
    cells = [piece for piece in split(source_of(path)) if isinstance(piece, Cell)]
    names = {}
    for code in (cell.code.text for cell in cells if "source" in cell.options):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(code, names)
        assert output.getvalue() or "steps" in names


@pytest.mark.parametrize("path", [p for p in SOURCES if p.parts[0] == "lesson"], ids=str)
def test_a_lesson_page_ends_with_exercises_and_types_no_long_number(path):
    source = source_of(path)
    assert source.rpartition("## Exercises")[2].count('??? success "Solution"') in (2, 3)
    prose = "".join(piece for piece in split(source) if isinstance(piece, str))
    assert set(re.findall(r"\d{3,}|\d\.\d", prose)) <= {"100", "1000"}  # these are indices


def test_every_drawing_has_a_caption_and_a_text_alternative(site):
    pages = "".join(path.read_text("utf-8") for path in site.rglob("*.html"))
    figures = re.findall(r"<figure.*?</figure>", pages, re.DOTALL)
    assert len(figures) == pages.count('class="panels"') >= 6
    for figure in figures:
        assert "<figcaption" in figure
        assert figure.count("<svg") == len(re.findall(r'role="img" aria-label="[^"]{30,}"', figure))
        assert not re.search(r"(?:fill|stroke): #", figure)  # a fixed colour suits one theme only


@pytest.mark.parametrize("path", SOURCES, ids=str)
def test_pages_import_only_documented_names_and_figures(path):
    allowed = {"fibdoc", "fibdoc.site.writing", "fibdoc.site.picture"}
    source = source_of(path)
    if path.name == "practice.md":
        source = source.replace("from fibdoc.site import practice\n", "")
    found = set(re.findall(r"from (fibdoc[\w.]*) import (?!figures)", source))
    assert found <= allowed or path.name == "limits.md"  # which lists the package's own constants
