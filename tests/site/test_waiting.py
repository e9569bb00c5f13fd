"""When the engine starts, what needs no engine, and what a reader sees while typing."""

import re

import pytest
from engine import ENGINE, SAVE_DATA, ask, natively, outcome, with_native_engine
from playwright.sync_api import expect

from fibdoc.site.code_cells import PageError
from fibdoc.site.isolation import CodeError
from fibdoc.site.solver import examples

HANOI, LONG = "h(n) = 2h(n-1) + 1, h(0) = 0", 90_000
KEEP = f"""async count => {{
    const {{ cacheName, files }} = {ENGINE}.manifest, cache = await caches.open(cacheName);
    for (const file of files.slice(0, count)) await cache.put(file.url, new Response(""));
}}"""


# The worker is stuck on any message that has this text.
STICK = """text => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (data) {
        if (JSON.stringify(data).includes(text)) window.stuck = (window.stuck ?? 0) + 1;
        else postMessage.call(this, data);
    };
}"""


@pytest.fixture
def page(solver):
    """The solver's page, with the native engine."""
    page = solver("solve/")
    with_native_engine(page)
    page.reload()
    page.locator(".solver.live").last.wait_for()
    return page


def starts(page):
    """How many engines have been started, once the page has had time to start one."""
    page.wait_for_timeout(700)
    return page.evaluate("workers")


def test_every_example_answers_with_no_engine_and_is_fetched_only_when_asked_for(page):
    fetched = []
    page.on("request", lambda request: "/examples/" in request.url and fetched.append(request.url))
    page.reload(wait_until="networkidle")
    for count, button in enumerate(page.locator(".examples button").all()):
        assert len(fetched) == count
        button.click()
        said = page.locator(".solver", has=page.locator("button:focus")).locator(".outcome").first
        expect(said).to_contain_text(re.compile("Solved|Proved|False"))
    assert len(fetched) > 10

    page.get_by_role("button", name="Questions").click()
    expect(page.locator(".solution").first).to_contain_text("28.52")  # 5, 17, 24.2, 28.52
    reply = natively(action="solve", problem=page.input_value("[name=problem]"))
    same = "(steps, html) => steps.innerHTML === Object.assign(steps.cloneNode(), { innerHTML: html }).innerHTML"  # noqa: E501
    assert page.locator(".working").evaluate(same, reply["working"])
    parts = ("[name=problem]", "[aria-label=Answer]", ".tools", ".solver details", ".working")
    tops = [page.locator(part).bounding_box()["y"] for part in parts]
    assert tops == sorted(tops)

    page.reload()  # its link needs no engine either
    expect(page.locator(".solution").first).to_contain_text("28.52")
    assert starts(page) == 0


def test_on_a_phone_the_answer_comes_into_sight(solver):
    page = solver("solve/", viewport={"width": 360, "height": 640})
    page.get_by_role("button", name="Questions").click()
    expect(page.locator(".solution h2", has_text="The answer")).to_be_in_viewport()


def test_an_example_that_does_not_arrive_goes_to_the_engine(page):
    page.route("**/examples/*", lambda route: route.fulfill(body="cut short"))
    page.get_by_role("button", name="Questions").click()
    expect(page.locator(".solution").first).to_contain_text("28.52")
    assert page.evaluate("workers") == 1


@pytest.mark.parametrize(
    "error", [CodeError(0, "It ran for too long."), PageError("still running")]
)
def test_an_example_that_cannot_be_built_stops_no_build(error):
    class Failing:
        def result(self, codes):
            raise error

    remarks = []
    content = '<div data-solver="problem"><li><code>[2]</code></li></div>'
    assert examples.answered(content, Failing(), remarks.append) == []
    assert any("too long" in remark for remark in remarks) == isinstance(error, CodeError)


@pytest.mark.parametrize(
    ("path", "field"),
    [
        ("solve/", "[name=problem]"),
        ("practice/", "#practice-answer"),
        ("lesson/why/", ".answer-box input"),
    ],
)
@pytest.mark.long
def test_the_engine_starts_on_first_use_of_a_field(page, address, path, field):
    page.goto(address + path)
    page.locator(field).first.evaluate("field => { field.focus(); field.blur(); }")  # tabbed past
    assert starts(page) == 0
    if "lesson" in path:  # which fetches nothing at all for its boxes
        fetched = page.evaluate("performance.getEntriesByType('resource').map(each => each.name)")
        assert fetched and not [url for url in fetched if "/solver/" in url]
    page.locator(field).first.focus()
    page.wait_for_function("workers === 1")


@pytest.mark.long
def test_the_engine_starts_at_load_if_it_is_kept_whole_but_never_early_to_save_data(page):
    for count, expected in [(3, 0), (99, 1)]:
        page.evaluate(KEEP, count)
        page.reload()
        assert starts(page) == expected
    page.add_init_script(SAVE_DATA)
    page.reload()
    page.fill("[name=problem]", HANOI)
    assert starts(page) == 0
    page.keyboard.press("Control+Enter")
    expect(outcome(page)).to_contain_text("Solved.")


def test_the_reading_follows_the_text_and_stays_text(page):
    reading, box = page.locator(".reading").first, page.locator("[name=problem]")
    box.fill("h(n) = 2h(n-1) +")
    expect(reading).to_contain_text("Not read yet")
    expect(box).not_to_have_attribute("aria-invalid", "true")
    box.fill(f"Some <img src=x> deer. {HANOI}. Find h(7).")
    expect(reading.locator(".notes")).to_contain_text("<img src=x>")
    expect(reading).to_contain_text("Asked: Find h(7).")
    assert reading.locator("math").count() >= 2 and "127" not in reading.inner_text()
    assert page.locator(".solver img").count() == 0 and "problem=" not in page.url

    page.keyboard.press("Control+Enter")
    expect(page.locator(".solution").first).to_contain_text("127")
    expect(reading).to_be_hidden()
    box.fill("[1 2; 3 4]")
    expect(reading).to_contain_text("The solution below is for the earlier text.")
    box.fill("")
    expect(reading).to_be_hidden()
    page.fill("[name=claim]", "F(n) = 77")
    expect(page.locator(".reading").last).to_contain_text(re.compile("not yet proved.*77", re.S))


@pytest.mark.long
def test_a_reading_that_never_ends_costs_a_restart_and_a_quick_solve_does_not(page):
    page.locator("[name=problem]").fill(HANOI)
    twice = "form => { form.requestSubmit(); setTimeout(() => form.requestSubmit()); }"
    page.locator("form[data-action=solve]").evaluate(twice)
    expect(outcome(page)).to_contain_text("Solved.")
    page.wait_for_timeout(500)
    assert starts(page) == 1
    page.evaluate(STICK, "endless")
    page.fill("[name=problem]", "endless")
    page.wait_for_function("window.stuck")
    ask(page, "problem", f"{HANOI}. Find h(7).")
    expect(page.locator(".solution").first).to_contain_text("127")
    assert page.evaluate("workers") == 2


@pytest.mark.long
def test_a_download_that_was_stopped_is_not_begun_again_by_typing(page):
    page.evaluate(STICK, "manifest")
    ask(page, "problem", HANOI)
    page.get_by_role("button", name="Stop").first.click()
    expect(outcome(page)).to_have_text("Stopped.")
    page.fill("[name=problem]", "[1 2; 3 4]")
    page.wait_for_timeout(700)
    assert page.evaluate("stuck") == 1
    page.keyboard.press("Control+Enter")
    page.wait_for_function("stuck === 2")


@pytest.mark.long
def test_a_solve_waits_for_no_reading(solver):
    """The slow text is read to its end if nothing else is asked, and is left if something is."""
    terms = " + ".join(f"{i}(n+{i})^3" for i in range(1, 400))
    page = solver("solve/")
    ask(page, "problem", HANOI)
    expect(outcome(page)).to_contain_text("Solved.", timeout=LONG)
    (worker,) = (each for each in page.workers if "/solver/" in each.url)
    worker.evaluate("""() => {
        const post = postMessage;
        self.replies = [];
        self.postMessage = (data) => (replies.push(data.reply && Object.keys(data.reply)[0]), post(data));
    }""")  # noqa: E501
    page.fill("[name=problem]", f"a(n) = 2a(n-1) + {terms}, a(0) = 1")
    expect(page.locator(".reading math").first).to_be_visible(timeout=LONG)
    page.fill("[name=problem]", f"a(n) = 3a(n-1) + {terms}, a(0) = 1")
    page.wait_for_timeout(400)
    ask(page, "problem", "a(n) = 3a(n-1), a(0) = 1. Find a(7).")
    expect(page.locator(".solution").first).to_contain_text("2187", timeout=LONG)
    assert worker.evaluate("replies") == ["html", None, "html"]

    # Nor does a fault in one request cost the engine.
    fault = "ask({ action: 'none' }, new AbortController().signal).catch(error => error.message)"
    assert "KeyError" in page.evaluate(f"async () => {ENGINE}.{fault}")
    assert page.evaluate(f"async () => {ENGINE}.state") == "ready"
