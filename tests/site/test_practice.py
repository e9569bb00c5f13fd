"""The Practice page and the lesson's answer boxes, in real Chromium."""

import html
import json
import re
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from engine import natively, with_native_engine
from playwright.sync_api import expect
from sites import borrow_font, build

from fibdoc import derive
from fibdoc.practice.kinds import KINDS

LONG, PHONE = 90_000, {"viewport": {"width": 360, "height": 740}}
# For each box in turn: a right answer, worked by hand, and one that is not.
LESSON = {
    "matrix": [
        ("[2 1; 1 1]", "A A"),
        ("[3 2; 2 1]", "[1 1; 1 0]"),
        ("[[F(k+1), F(k)], [F(k), F(k-1)]]", "A^k"),
        ("[2 1; 1 0]", "M"),
        ("[0 1; 1 -1]", "A^-1"),
        ("1", "F(-1)"),
    ],
    "why": [("[1 k; 0 1]", "[1 1; 0 1]"), ("X Lambda^-1 X^-1", "(X Λ X^-1)^-1")],
    "eigenvalues": [("1", "λ_1 + λ_2"), ("-1", "1")],
    "diagonalising": [("(lambda_1 - lambda_2) I", "I"), ("diag(λ2, λ1)", "Lambda")],
    "solving": [("λ₁^k + λ₂^k", "L(k)"), ("lambda_2^k", "F(k+1) - λ1 F(k)"), ("3 x_2", "x_1")],
    "computing": [("209", "208")],
}


def problem_at(page):
    return parse_qs(urlsplit(page.url).query)["problem"][0]


def answer(page, text):
    page.locator("#practice-answer").fill(text)
    page.keyboard.press("Enter")
    return page.locator("form[data-action=check] .outcome")


def assert_usable(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    violations = Axe().run(page, context="article").response["violations"]
    assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []


@pytest.mark.long
def test_a_whole_practice_by_keyboard_on_a_phone_and_then_a_lesson_exercise(solver, address):
    page, fetched = solver("practice/?kind=repeated-root", **PHONE), []
    page.context.on("request", lambda request: fetched.append(request.url))
    expect(page.locator(".posed math").first).to_be_visible()
    first = problem_at(page)
    page.get_by_role("button", name="Another problem").press("Enter")
    problem = problem_at(page)
    assert problem != first
    assert not any(".wasm" in url for url in fetched)

    expect(answer(page, "a(n)")).to_contain_text("Not right. It uses", timeout=LONG)
    for count in (1, 2):
        page.get_by_role("button", name="Hint").press("Enter")
        expect(page.locator(".hints > div")).to_have_count(count)
    expect(page.locator(".hints h3")).to_have_text(["The characteristic equation"])
    expect(answer(page, repr(derive(problem).closed_form))).to_contain_text("Right.")
    page.get_by_role("button", name="Show the solution").press("Enter")
    expect(page.locator(".solution h3").first).to_have_text("The answer")
    assert_usable(page)

    page.get_by_role("button", name="Next problem").press("Enter")
    expect(page.locator(".solution")).to_be_hidden()
    expect(page.locator(".hints > div")).to_have_count(0)
    expect(page.locator("#practice-answer")).to_have_value("")
    assert problem_at(page) not in (first, problem)

    fetched.clear()
    page.goto(address + "lesson/why/", wait_until="networkidle")
    box = page.locator(".answer-box").first
    expect(box).to_contain_text(re.compile(r"download of \d\d MB"))
    assert not [url for url in fetched if url.endswith(".packed")]
    for typed, told in [("[1 1; 0 1]", "entry by entry"), ("[1 k; 0 1]", "Right.")]:
        box.locator("input").fill(typed)
        page.keyboard.press("Enter")
        expect(box.locator(".outcome")).to_contain_text(told, timeout=LONG)
    assert_usable(page)


def test_a_link_carries_any_problem_as_text_and_every_kind_is_there_at_once(solver):
    page = solver("practice/")
    for kind in KINDS:
        page.get_by_label("Kind").select_option(kind)
        expect(page.locator(".posed math").first).to_be_visible()
        assert derive(problem_at(page)).notes == () and f"kind={kind}" in page.url
    assert not [worker for worker in page.workers if "solver" in worker.url]

    with_native_engine(page)
    linked = "h(n) = 3h(n-1) + 4, h(0) = 1. Find h(2). Good <img src=x> luck."
    page.goto(f"{page.url.partition('?')[0]}?problem={quote(linked)}")
    expect(page.locator(".posed .question")).to_have_text("Find h(2).")
    expect(page.locator(".fetching .notes")).to_contain_text("<img src=x>")
    assert page.locator(".solver img").count() == 0 and problem_at(page) == linked
    expect(answer(page, "25")).to_contain_text("Right.")
    expect(answer(page, "1,025")).to_contain_text("ambiguous")
    page.get_by_role("button", name="Read it as thousands").click()
    expect(page.locator("form .outcome")).to_contain_text("It is not h(2).")


def test_without_javascript_there_are_problems_with_folded_solutions_and_no_boxes(visit):
    page = visit("practice/", java_script_enabled=False)
    assert page.locator(".solver details:not([open])").count() == 3
    expect(page.get_by_text("Diagonalise the matrix.")).to_be_visible()
    page.goto(page.url.replace("practice", "lesson/why"))
    expect(page.locator(".answer-box").first).to_be_hidden()


@pytest.mark.parametrize("name", LESSON)
def test_each_box_of_the_lesson_marks_its_answer_and_each_page_links_to_practice(site, name):
    content = (site / "lesson" / name / "index.html").read_text("utf-8")
    boxes = [json.loads(html.unescape(x)) for x in re.findall(r'data-box="([^"]*)"', content)]
    for box, pair in zip(boxes, LESSON[name], strict=True):
        marks = [natively(action="box", **box, formula=typed).get("right") for typed in pair]
        assert marks == [True, False], box["question"]
    kinds = re.findall(r'practice/\?kind=([^"]*)"', content)
    assert kinds and set(kinds) <= KINDS.keys()


def teachers_site(folder, page, options):
    (folder / "docs/week/one").mkdir(parents=True, exist_ok=True)
    (folder / "docs/week/one/notes.md").write_text(page, "utf-8")
    (folder / "mkdocs.yml").write_text(f"site_name: Notes\nplugins: [fibdoc: {options}]\n")
    borrow_font(folder)
    return build(folder)


def test_a_box_that_cannot_work_stops_the_build_at_its_line(tmp_path):
    boxes = ["Q", "F_3 = 2", r"\text{[1 2; 3 4]. Find its rank.}", "1/0"]
    page = "".join(f"$\\answerbox {each}$\n\n" for each in boxes)
    errors = teachers_site(tmp_path, page, "{solver: true}").stderr
    for line, cause in [(1, "defined"), (3, "one expression"), (5, "not answered"), (7, "zero")]:
        assert re.search(rf"line {line}: .*{cause}", errors), errors
    result = teachers_site(tmp_path, "Try.\n\n$\\answerbox F_3$", "{}")
    assert result.returncode and "line 3: an answer box needs" in result.stderr
