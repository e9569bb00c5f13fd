"""Getting round the site: its menu, anchors that have moved, and instant navigation."""

from playwright.sync_api import expect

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
