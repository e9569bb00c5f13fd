"""The boxes in a second, minimal site: another theme, a deep page, and none of our own scripts."""

import re
from urllib.parse import quote

import pytest
from engine import ask, outcome, with_native_engine
from oracle import iterate
from playwright.sync_api import expect
from sites import ROOT, borrow_font, borrow_runtime, build, static_host

from fibdoc.site.solver import embedding

MANUAL = (ROOT / "docs/project/own-site.md").read_text("utf-8")
SOLVER, ANSWERS = (
    MANUAL.partition(f"## {heading}\n")[2].split("````")[1].removeprefix("markdown")
    for heading in ("Solver boxes", "Answer boxes")
)
OTHERS = """
<div data-solver='problem'><ul><li><code>T(n) = 2T(n/2)</code></li></ul></div>
<div class="solver" data-solver="identity"></div>
<div data-solver="practice"></div>
"""
PAGES = {
    # Without prove: true, a false equation beside a box is still the teacher's own affair.
    "week/one/notes.md": f"{SOLVER}\n\n{ANSWERS}\n\n$1 = 2$",
    "index.md": SOLVER + OTHERS,
    "drill.md": '<div data-solver="practice"></div>',
}


def built(folder, options):
    for name, text in PAGES.items():
        (folder / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "docs" / name).write_text(text, "utf-8")
    config = "site_name: Notes\ntheme: {name: mkdocs, highlightjs: false}\n"
    (folder / "mkdocs.yml").write_text(f"{config}plugins: [search, fibdoc: {options}]\n")
    borrow_font(folder)
    return build(folder, "--strict")


@pytest.fixture(scope="module")
def notes(once, runtime):
    if not runtime:
        pytest.skip("the solver's runtime could not be fetched")

    def make(folder):
        borrow_runtime(folder)
        result = built(folder, "{solver: true}")
        assert result.returncode == 0, result.stderr
        assert "index.md: an example is refused" in result.stderr

    return once("notes", make) / "site"


@pytest.fixture
def page(browser, notes):
    """A page at the site's front. A script error or an outside request fails the test."""
    errors = []
    with static_host(notes) as url, browser.new_page() as page:
        page.route(
            lambda to: not to.startswith((url, "blob:")), lambda x: (errors.append(x), x.abort())
        )
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(url)
        yield page
    assert errors == []


def test_the_manuals_boxes_work_deep_in_the_site(page):
    page.goto(page.url + "week/one/notes/")
    page.get_by_role("button", name="Rabbits").click()
    expect(page.locator(".solution").first).to_contain_text(str(iterate([1, 2], [1, 1], 11)[10]))
    solve = page.get_by_role("button", name="Solve", exact=True)
    expect(solve).to_have_css("background-color", "rgb(10, 98, 184)")
    assert solve.bounding_box()["width"] < 150  # the theme's grid would stretch it

    ask(page, "problem", "h(n) = 3h(n-1) + 1, h(0) = 2. Find h(9).")
    answer = str(iterate([3], [2], 10, lambda _: 1)[9])
    expect(page.locator(".solution").first).to_contain_text(answer, timeout=90_000)
    for i, typed in enumerate(["[1 k; 0 1]", "P = [1 1; 1 -2], D = diag(5, 2)"]):
        page.locator(".answer-box input").nth(i).fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator(".answer-box .outcome").nth(i)).to_contain_text("Right.")
    assert len([worker for worker in page.workers if "/solver/" in worker.url]) == 1


def test_boxes_share_a_page_and_a_link_fills_the_first_of_each_kind(page):
    with_native_engine(page)
    front = page.url
    page.goto(f"{front}?problem={quote('[1 2; 2 1]')}&claim={quote('F(3) = 2')}")
    expect(outcome(page).first).to_contain_text("Solved.")
    expect(outcome(page, "prove")).to_contain_text("Proved.")
    expect(page.locator("[name=problem]").last).to_have_value("")
    page.get_by_role("button", name="T(n) = 2T(n/2)").click()
    expect(outcome(page).last.locator(".refusal")).to_be_visible()
    expect(page.locator(".posed .question")).to_have_text("Solve the recurrence.")
    assert "kind=" not in page.url
    ids = page.locator("[id]").evaluate_all("all => all.map(each => each.id)")
    assert len(ids) == len(set(ids))

    page.goto(front + "drill/")
    expect(page.locator(".posed math").first).to_be_visible()
    assert page.evaluate("workers") == 0 and "kind=" in page.url


def test_the_script_is_not_in_the_search_index(notes):
    assert "Rabbits" in (index := (notes / "search/search_index.json").read_text("utf-8"))
    assert "getElementById" not in index


def test_a_dead_box_says_what_to_do(tmp_path):
    result = built(tmp_path, "{solver: true}")
    assert result.returncode == 0 and "python -m fibdoc.site.solver" in result.stderr
    content = (tmp_path / "site/week/one/notes/index.html").read_text("utf-8")
    assert content.count("<code>python -m fibdoc.site.solver</code>") == 2  # for each sort of box

    (tmp_path / "docs/week/one/notes.md").unlink()
    (tmp_path / "mkdocs.yml").write_text("site_name: Notes\nplugins: [fibdoc]\n")
    assert "solver: true" in build(tmp_path, "--strict").stderr
    content = (tmp_path / "site/index.html").read_text("utf-8")
    assert len(re.findall("<code>solver: true</code>", content)) == 4


def test_markup_that_is_only_shown_is_no_box():
    assert not embedding.has_boxes('<code>&lt;div data-solver="problem"&gt;</code>')
    assert embedding.has_boxes("<div\ndata-solver='problem'>")
