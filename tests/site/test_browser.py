"""Every page, in real Chromium and under a sub-path. `visit` also watches errors and requests."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from sites import ROOT

PAGES = sorted(
    re.sub(r"(?:index)?\.md$", "", path.relative_to(ROOT / "docs").as_posix()).rstrip("/") + "/"
    for path in (ROOT / "docs").rglob("*.md")
)
# The worked examples share their colours, and contrast is slow to check, so two stand for all.
ALIKE = {path for path in PAGES if re.fullmatch(r"solve/(?!pell|markov).+", path)}
PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 900}
RAW_LATEX = re.compile(r"\\[a-zA-Z]{2}|\\[(\[]|\$|[_^]\{")
UNFOLD = "document.querySelectorAll('details').forEach(each => each.open = true)"
PROSE = """() => {
    const copy = document.body.cloneNode(true);
    copy.querySelectorAll('code, script').forEach(each => each.remove());
    return copy.textContent;
}"""
TOO_WIDE = """selector => [...document.querySelectorAll(selector)]
    .filter(each => each.scrollWidth > each.clientWidth + 1)
    .map(each => each.textContent.slice(0, 60))"""


@pytest.mark.parametrize(
    ("path", "scheme"),
    [(path, "light") for path in PAGES]
    + [pytest.param(path, "dark", marks=pytest.mark.long) for path in PAGES if path not in ALIKE],
)
def test_page(visit, path, scheme):
    viewport = {"light": PHONE, "dark": DESKTOP}[scheme]
    page = visit(path.lstrip("/"), color_scheme=scheme, viewport=viewport)
    page.evaluate(UNFOLD)
    theme = page.locator("body").get_attribute("data-md-color-scheme")
    assert theme == {"light": "default", "dark": "slate"}[scheme]
    assert not RAW_LATEX.findall(page.evaluate(PROSE))
    assert page.evaluate(TOO_WIDE, "html, .maths") == []
    rules = {"color-contrast": {"enabled": path not in ALIKE}}
    options = {"resultTypes": ["violations"], "rules": rules}
    if scheme == "dark" and path not in ("/", "solve/"):  # only the colours differ from light
        options["runOnly"] = ["color-contrast"]
    violations = Axe().run(page, options=options).response["violations"]
    serious = [v for v in violations if v["impact"] in ("serious", "critical")]
    assert [(v["id"], node["html"][:150]) for v in serious for node in v["nodes"]] == []

    page.set_viewport_size({"width": 700, "height": 1000})  # A4, less its margins
    page.emulate_media(media="print")
    assert page.evaluate(TOO_WIDE, "html, .maths, pre > code, .md-typeset__scrollwrap") == []
    assert not page.locator(".md-header").is_visible()
    ink = page.locator("h1").evaluate("each => getComputedStyle(each).color")
    assert ink.startswith(("rgb(0, 0, 0", "rgba(0, 0, 0"))


def test_maths_and_figures_need_no_javascript(visit):
    page = visit("lesson/computing/", java_script_enabled=False)
    assert page.locator("mfrac").first.bounding_box()["height"] > 30  # stacked, not run together
    assert page.locator(".explorer table").is_visible()
    page = visit("further/explorer/", java_script_enabled=False, color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(30, 33, 41)")
    assert page.locator(".explorer svg").first.bounding_box()["width"] < 400
    assert page.locator(".explorer svg:visible").count() == 4


def test_the_maths_font_is_loaded_from_the_site(visit):
    page = visit("lesson/solving/")
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded", "unloaded"]


def test_the_performance_tables_fit_a_phone(visit):
    page = visit("library/performance/", viewport=PHONE)
    assert page.locator(".md-typeset__scrollwrap").count() == 4
    assert page.evaluate(TOO_WIDE, ".md-typeset__scrollwrap") == []


def test_search_finds_the_page_on_eigenvectors(visit):
    page = visit("")
    page.locator(".md-search__input").click()
    page.locator(".md-search-result__meta", has_text="Type to start").wait_for()
    page.keyboard.type("eigenvector", delay=30)
    first = page.locator(".md-search-result__link").first
    page.locator(".md-search-result__link[href$='h=eigenvector']").first.wait_for()
    assert "lesson/eigenvalues/" in first.get_attribute("href")


def test_the_search_index_has_no_latex_outside_code(site):
    for entry in json.loads((site / "search/search_index.json").read_text("utf-8"))["docs"]:
        prose = re.sub(r"<code>.*?</code>", "", entry["title"] + entry["text"], flags=re.DOTALL)
        assert not RAW_LATEX.findall(prose), entry["location"]
