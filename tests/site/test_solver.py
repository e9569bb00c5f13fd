"""The solver page, in real Chromium: the package's own output, and good manners."""

import gzip
import json
import re
from urllib.parse import quote

import pytest
from axe_playwright_python.sync_playwright import Axe
from engine import ENGINE, SAVE_DATA, ask, natively, outcome, with_native_engine
from oracle import iterate
from playwright.sync_api import expect
from sites import ROOT, borrow_runtime, build, copy_project, replace_in

from fibdoc import FibdocError, derive, exercise, prove
from fibdoc.common.errors import warn
from fibdoc.practice.kinds import KINDS
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.site import mathml
from fibdoc.site.solver import fetching, service

PROBLEMS = json.loads((ROOT / "tests/problems.json").read_text("utf-8"))
CLAIMS = json.loads((ROOT / "tests/claims.json").read_text("utf-8"))
ANSWERS = json.loads((ROOT / "tests/answers.json").read_text("utf-8"))
HANOI, LONG = "h(n) = 2h(n-1) + 1, h(0) = 0", 90_000
SLOW = "a(n) = a(n-1) + ... + a(n-60), a(0) = ... = a(59) = 1"
AMBIGUOUS = "Q_n = 1.04Q_{n-1}, Q_0 = 25,000"
ASK = f"""async requests => {{
    const engine = {ENGINE}, replies = [];
    for (const each of requests) replies.push(await engine.ask(each, new AbortController().signal));
    return replies;
}}"""


@pytest.mark.long
def test_the_browser_gives_the_native_output(solver):
    proofs = [{"action": "prove", "claim": c["claim"], "where": c.get("where", "")} for c in CLAIMS]
    requests = [{"action": "solve", "problem": case["text"]} for case in PROBLEMS]
    drawn = [{"action": "exercise", "kind": kind, "seed": 2**40 + 1} for kind in KINDS]
    marked = [{"action": "check", "problem": x["problem"], "formula": x["answer"]} for x in ANSWERS]
    replies = iter(solver("solve/").evaluate(ASK, drawn + marked + requests + proofs))
    for request, reply in zip(drawn, replies, strict=False):
        assert reply["problem"] == exercise(request["kind"], request["seed"])
        assert not re.search(r"merror|\\[a-z]", "".join([reply["html"], *reply["hints"]]))
    for request, reply in zip(marked, replies, strict=False):
        assert reply == natively(**request)
    for case, reply in zip(PROBLEMS, replies, strict=False):
        try:
            steps = derive(case["text"])
        except FibdocError as error:
            assert reply["refused"] == str(error)
        else:
            assert (reply["markdown"], reply["latex"]) == (steps.markdown(), steps.latex())
            shown = reply["html"] + reply["working"]
            assert "<math" in shown and not re.search(r"merror|\\[a-z]", shown)
    for case, request, reply in zip(CLAIMS, proofs, replies, strict=True):
        assert ("html" in reply) == case["true"]
        assert reply.get("false") == natively(**request).get("false")


@pytest.mark.long
def test_a_whole_visit_on_a_phone(solver):
    options = {"viewport": {"width": 360, "height": 740}, "color_scheme": "dark"}
    page = solver("solve/", permissions=["clipboard-read", "clipboard-write"], **options)
    fetched = []
    page.context.on("request", lambda request: fetched.append(request.url))
    assert not page.workers or all("search" in worker.url for worker in page.workers)
    expect(page.locator(".cost").first).to_contain_text(re.compile(r"download of 1\d MB"))

    # A formula can be checked before the solution is shown.
    page.locator("[name=problem]").fill(HANOI)
    page.locator(".solver summary").press("Enter")
    ask(page, "formula", "n^2")
    expect(page.locator("form[data-action=check] progress")).to_be_visible()
    expect(outcome(page, "check")).to_contain_text("first at h(2)", timeout=LONG)
    ask(page, "formula", "2^n - 1")
    expect(outcome(page, "check")).to_contain_text("Right.")
    expect(page.locator(".solution:visible")).to_have_count(0)
    ask(page, "index", "10^2")
    expect(outcome(page, "term")).to_contain_text(str(iterate([2], [0], 101, lambda _: 1)[100]))

    page.get_by_role("button", name="Added term").press("Enter")
    expect(page.locator(".steps h2").nth(1)).to_have_text("The answer", timeout=LONG)
    assert page.locator(".steps svg").count() == 2
    steps = derive(page.locator("[name=problem]").input_value())
    for name, text in [
        ("LaTeX", steps.latex()),
        ("Markdown", steps.markdown()),
        ("a link", page.url),
    ]:
        page.get_by_role("button", name=f"Copy {name}").click()
        assert page.evaluate("navigator.clipboard.readText()") == text
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for scheme in ("slate", "default"):
        page.evaluate("scheme => document.body.dataset.mdColorScheme = scheme", scheme)
        page.wait_for_timeout(500)  # colours fade
        violations = Axe().run(page).response["violations"]
        assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []
    page.emulate_media(media="print")
    expect(page.locator(".steps:visible")).to_have_count(2)
    expect(page.locator("#worked-examples")).to_be_hidden()
    page.emulate_media(media="screen")

    # The switch solves the same problem again, and goes into the link.
    page.get_by_label("Method").select_option("characteristic")
    expect(page.locator(".steps h2").nth(2)).to_have_text("1. The characteristic equation")
    assert "method=characteristic" in page.url
    page.get_by_role("button", name="Steady state").press("Enter")
    expect(page.locator(".steps h2").nth(2)).to_have_text("1. Solving for the steady state")
    assert "method" not in page.url

    ask(page, "problem", f"7 Some deer <b>are culled</b>. {HANOI}. Show that T(3) = 9. [2]")
    expect(page.locator(".steps .notes li")).to_have_text(
        [
            re.compile("not used: “7 Some deer <b>are culled</b>.”"),
            re.compile("not answered: “Show"),
        ]
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    # The address shows the solution on arrival, and the engine is not sent again.
    assert any(".wasm" in url for url in fetched)
    fetched.clear()
    page.reload()
    expect(page.locator(".steps h2").first).to_have_text("The problem", timeout=LONG)
    assert [url for url in fetched if url.endswith(".packed")] == []


@pytest.mark.long
def test_errors_stopping_offers_and_hostile_text(solver):
    markup = "a(n) = 😀<img src=x onerror=alert(1)>"
    page = solver(f"solve/?problem={quote(markup)}")
    expect(outcome(page)).to_contain_text("<img src=x", timeout=LONG)
    assert page.locator(".solver img").count() == 0
    selected = "box => box.value.slice(box.selectionStart, box.selectionEnd)"
    assert page.locator("[name=problem]").evaluate(selected) == "😀"

    ask(page, "problem", SLOW)
    page.get_by_role("button", name="Stop").first.click()
    expect(outcome(page)).to_have_text("Stopped.")
    ask(page, "problem", HANOI)
    expect(outcome(page)).to_contain_text("Solved.", timeout=LONG)

    # An offer goes into the refused field, and the form that was refused asks again.
    problem = page.locator("[name=problem]")
    (caption, text), _ = natively(action="solve", problem=AMBIGUOUS)["offers"]
    ask(page, "problem", AMBIGUOUS)
    expect(outcome(page).get_by_role("button")).to_have_count(2)
    page.get_by_role("button", name=f"Read it as {caption}").press("Enter")
    expect(outcome(page)).to_contain_text("Solved.", timeout=LONG)
    expect(problem).to_have_value(text)
    expect(page.get_by_role("button", name="Solve", exact=True)).to_be_focused()
    problem.fill(AMBIGUOUS)
    page.locator(".solver summary").click()
    ask(page, "index", "1")
    page.get_by_role("button", name=f"Read it as {caption}").click()
    expect(outcome(page, "term")).to_contain_text("26000")


def test_notes_are_text_beside_every_reply_and_wrap_on_a_phone(solver, monkeypatch):
    """The replies are made natively, where any note can be planted, so Pyodide is not started."""
    notes = ("Not used: “<img src=x> {a} $b$ \u202e”", "w" * 300)
    shown = [notes[0].replace("\u202e", "<U+202E>"), notes[1]]

    def noting_prove(claim, where):
        warn(notes if where == "Hello." else ())
        return prove(claim)

    monkeypatch.setattr(Exercise, "notes", lambda *_: notes)
    monkeypatch.setattr(service, "solved", derive)  # without its cache
    monkeypatch.setattr(service, "paper_of", service.paper_of.__wrapped__)
    monkeypatch.setattr(service, "prove", noting_prove)
    page = solver("solve/", viewport={"width": 360, "height": 740})
    with_native_engine(page)
    page.goto(page.url + "?claim=1=1&where=Hello.")
    page.locator(".solver summary").click()
    for action, field, text, verdict in [
        ("prove", None, None, "Proved."),  # asked by the address
        ("prove", "claim", "1 = 2", "False."),
        ("solve", "problem", HANOI, "Solved."),
        ("check", "formula", "2^n - 1", "Right."),
        ("check", "formula", "n", "Not right."),
        ("term", "index", "5", "31"),
    ]:
        if field:
            ask(page, field, text)
        expect(outcome(page, action)).to_contain_text(verdict)
        place = page.locator(".steps") if action == "solve" else outcome(page, action)
        expect(place.locator(".notes li")).to_have_text(shown)
    expect(outcome(page).locator(".notes")).to_have_count(0)
    expect(page.locator(".steps .notes + h2")).to_have_text("The answer")
    expect(page.locator(".working .panels + h2")).to_contain_text("1. ")
    widths = "all => all.map(each => each.scrollWidth)"
    assert max(page.locator("html, .notes").evaluate_all(widths)) <= 360


@pytest.mark.long
def test_a_failed_download_can_be_retried_and_an_old_release_is_dropped(solver, address):
    page = solver("further/identities/")
    cache = f"caches.open('fibdoc solver {address}')"
    page.evaluate(f"{cache}.then(cache => cache.put('{address}old/fibdoc.zip', new Response('')))")
    page.context.route(
        "**/flint.zip.packed", lambda route: route.fulfill(body="cut short"), times=1
    )
    page.evaluate(SAVE_DATA)  # or an early start might meet the bad file, unseen
    ask(page, "claim", "F(2n) = F(n) L(n)")
    expect(outcome(page, "prove")).to_contain_text("could not be downloaded", timeout=LONG)
    page.get_by_role("button", name="Try again").click()
    expect(outcome(page, "prove")).to_contain_text("Proved.", timeout=LONG)
    ask(page, "claim", "L(2n) = L(n)^2 - 1 - 1")
    expect(outcome(page, "prove")).to_contain_text("false at n = 1")
    kept = page.evaluate(f"{cache}.then(cache => cache.keys()).then(all => all.map(r => r.url))")
    assert kept and not any("/old/" in url for url in kept)


def test_without_javascript_the_page_has_its_examples(visit):
    page = visit("solve/", java_script_enabled=False)
    assert page.get_by_role("link", name="Gambler").first.is_visible()
    assert page.locator(".solver code").first.is_visible()


def test_the_site_carries_the_licences(site, solver):
    (notices,) = (path.read_text("utf-8") for path in site.glob("assets/solver/*/licences.txt"))
    for words in (
        "Mozilla",
        "LESSER GENERAL PUBLIC",
        "SymPy Development",
        "Ron Kok",
    ):
        assert words in notices


@pytest.mark.long
def test_without_the_runtime_the_site_builds_and_with_it_an_edit_gets_there(tmp_path, site, solver):
    project = copy_project(tmp_path)
    for page in (project / "docs").rglob("*.md"):
        page.unlink()
    (project / "docs/index.md").write_text(
        '<div data-solver="problem"><li><code>[[2]]</code></li></div>'
    )
    (project / "mkdocs.yml").write_text("site_name: Notes\nplugins: [fibdoc: {solver: true}]\n")
    assert build(project, "--strict").returncode == 0
    assert "<code>python -m fibdoc.site.solver</code>" in (project / "site/index.html").read_text(
        "utf-8"
    )

    borrow_runtime(project)
    replace_in(project / "fibdoc/steps/derivation.py", '"The answer"', '"The edited answer"')
    assert build(project, "--strict").returncode == 0
    (old,), (new,) = (
        list(each.glob("assets/solver/*/fibdoc.zip.packed")) for each in (site, project / "site")
    )
    assert b"The edited answer" in gzip.decompress(new.read_bytes())
    (example,) = project.glob("site/assets/solver/examples/*")
    assert "The edited answer" in example.read_text("utf-8")
    assert old.parent.name != new.parent.name


def test_a_download_with_the_wrong_hash_is_refused(tmp_path, monkeypatch):
    pin = fetching.PINS["mpmath"]
    monkeypatch.setattr(fetching, "PINS", {"mpmath": pin})
    wheel = tmp_path / "downloads" / pin.file
    monkeypatch.setattr(fetching, "_node_home", lambda cache: cache)
    monkeypatch.setattr(fetching, "run", lambda *command: wheel.write_text("tampered"))
    with pytest.raises(fetching.SolverError, match="pinned hash"):
        fetching.fetched(tmp_path)
    assert not wheel.exists()


def test_a_check_is_marked_or_names_the_field_that_is_refused():
    def checked(problem, formula):
        return natively(action="check", problem=problem, formula=formula)

    assert checked("b(n) = 7b(n-1) - 12b(n-2)", "C₁·4^n + C₂·3^n")["right"] is True
    assert checked(HANOI, "h(n)")["right"] is False
    assert checked(HANOI, "2^(n+1) - ")["field"] == "formula"
    assert checked("h(n) = h(n-1)^2", "1")["field"] == "problem"


def test_a_term_may_be_a_number_a_matrix_or_in_letters():
    def term(problem, index):
        return natively(action="term", problem=problem, index=index)

    assert term("[1 1; 1 0]", "5")["terms"] == [{"label": "A^5", "text": "[[8, 5], [5, 3]]"}]
    assert "html" in term("a(n) = r a(n-1), a(0) = 1", "5")["terms"][0]
    assert term(HANOI, "1/2")["field"] == term(HANOI, "10^18")["field"] == "index"
    assert (
        "<mn>1000000000000</mn>" in term("a(n) = r a(n-1), a(0) = 1", "10^12")["terms"][0]["html"]
    )


def test_steps_that_the_build_typesets_look_as_they_do_in_a_page():
    determinant = re.search(
        r"\$\$\n(\\begin\{aligned\}.*?)\n\$\$", derive("[4 1; 2 3]").markdown(), re.S
    )[1]
    as_in_a_page = mathml.typeset(((determinant, True),), coloured=True)[0]
    assert (
        "vmatrix" in determinant
        and as_in_a_page in natively(action="solve", problem="[4 1; 2 3]")["working"]
    )
