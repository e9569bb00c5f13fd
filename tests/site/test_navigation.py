"""Getting round the site: its menu, anchors that have moved, and instant navigation."""

import re

import pytest
from engine import ask, outcome, with_native_engine
from playwright.sync_api import expect
from sites import ROOT

# Every anchor that the solver's page has had.
ANCHORS = [
    "worked-examples",
    "prove-an-identity",
    "in-python",
    "what-you-can-ask",
    "two-methods",
    "a-letter-that-further-values-fix",
    "what-you-can-type",
    "one-sequence",
    "letters-inputs-and-other-notation",
    "coupled-sequences",
    "matrices",
    "a-matrix-and-a-vector",
    "sentences-and-questions",
    "labels-and-layout",
    "what-is-refused",
    "solve-your-own-problem",
]


def test_solve_and_practice_head_the_navigation_and_old_anchors_lead_on(visit, address):
    page = visit("solve/")
    links = page.locator(".md-nav--primary > ul > li > a")
    expect(links).to_have_text(["Home", "Solve", "Practice"])
    assert [x for x in ANCHORS if not page.locator(f"#{x}").count()] == []
    page.goto(f"{address}solve/#matrices")
    expect(page).to_have_url(f"{address}solve/notation/#matrices")
    page.goto(f"{address}solve/#two-methods")
    expect(page.locator("h2#two-methods")).to_be_in_viewport()


def navigate_instantly(page, address):
    """The theme needs a sitemap, which the build can write only if it knows the address."""
    paths = (p.relative_to(ROOT / "docs").with_suffix("") for p in (ROOT / "docs").rglob("*.md"))
    urls = (f"{address}{path.as_posix()}/".replace("index/", "") for path in paths)
    body = f"<urlset>{''.join(f'<url><loc>{url}</loc></url>' for url in urls)}</urlset>"
    page.route("**/sitemap.xml", lambda route: route.fulfill(body=body, content_type="text/xml"))
    page.reload(wait_until="networkidle")


@pytest.mark.long
def test_one_engine_serves_every_page_and_the_explorers_survive(solver, address):
    with_native_engine(page := solver("solve/"))
    navigate_instantly(page, address)
    ask(page, "problem", "h(n) = 2h(n-1) + 1, h(0) = 0")
    expect(outcome(page)).to_contain_text("Solved.")
    page.fill("[name=problem]", "unsent")
    page.locator("#worked-examples .headerlink").click(force=True)
    expect(page).to_have_url(re.compile(r"problem=h.*#worked-examples"))
    page.go_back()
    page.wait_for_timeout(300)
    expect(page.locator(".solution").first).to_be_visible()

    def go(name):
        page.locator(".md-nav--primary").get_by_role("link", name=name).last.click()

    go("Practice")
    expect(page.locator(".posed math").first).to_be_visible()
    expect(page.locator(".posed")).to_have_css("border-left-width", "3px")
    page.go_back()
    expect(page.locator("[name=problem]")).to_have_value("unsent")

    late = []  # the problems arrive after their page has been left
    page.route("**/examples/*", lambda route: late.append(route), times=1)
    with page.expect_request("**/examples/*"):
        go("Practice")
    go("Pell numbers")
    expect(page.locator("h1")).to_contain_text("Pell")
    late[0].continue_()
    page.wait_for_timeout(500)
    assert page.url == f"{address}solve/pell/"

    go("Why diagonalise")
    page.locator(".answer-box input").first.fill("[1 k; 0 1]")
    page.keyboard.press("Enter")
    expect(page.locator(".outcome").first).to_contain_text("Right.")
    go("Computing the hundredth term")
    page.fill("#digits-k", "12")
    expect(page.locator("[data-part=exact]")).to_have_text("144")
    go("Change the rule")
    page.get_by_role("button", name="Decay").click()
    expect(page).to_have_url(re.compile(r"explorer/\?c1=1.3"))
    page.get_by_role("link", name="See the worked solution").click()
    expect(page.locator(".solution").first).to_contain_text("0.36")
    assert page.evaluate("workers") == 1


def test_the_sections_that_left_the_publishing_page_lead_on(visit, address):
    page = visit("project/publishing/")
    moved = ["prove-a-page", "solver-boxes", "answer-boxes", "what-stops-a-build"]
    assert [x for x in ["write-a-page", *moved] if not page.locator(f"#{x}").count()] == []
    page.goto(f"{address}project/publishing/#in-your-own-site")
    expect(page).to_have_url(f"{address}project/own-site/")
