"""What the solver costs in Chromium: its download, and each kind of wait."""

import html
import json
import re
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright
from sites import BROWSER, BROWSER_FLAGS, ROOT, build, static_host
from timing import duration, ratio_row, row

from fibdoc.site.solver import engine_files, fetching
from fibdoc.site.solver.archives import unzipped, zipped
from fibdoc.site.solver.runtime import STANDARD, prepare_runtime

CACHE = ROOT / ".cache/fibdoc"
FIRST = "a(n) = a(n-1) + a(n-2), a(0) = 2, a(1) = 1"  # no example, so it needs the engine
LATER = [
    "h(n) = 2h(n-1) + 1, h(0) = 0",
    "[4 1; 3 2]",
    "a(n) = a(n-1) + a(n-4), a0 = a1 = a2 = a3 = 1",
]
SLOW_TO_READ = "a(n) = 2a(n-1) + " + " + ".join(f"{i}(n+{i})^3" for i in range(1, 400))
TYPING, ROUNDS, MEGABITS = 10, 3, 25


def with_plain_wheels(site, runtime):
    """Copy the solver's page to `plain`, with every module as source in the first download."""
    page = (site / "solve/index.html").read_text("utf-8")
    attribute = re.search(r'data-manifest="([^"]*)"', page)[1]
    manifest, downloads = json.loads(html.unescape(attribute)), fetching.fetched(CACHE)
    plain = {
        STANDARD: (runtime / "pyodide" / STANDARD).read_bytes(),
        "pure.zip": zipped(unzipped(downloads["sympy"]) | unzipped(downloads["mpmath"])),
        "fibdoc.zip": zipped(engine_files.sources()),
    }
    (folder := site / "plain").mkdir()
    engine_files.write(folder, plain)
    listed = json.loads((folder / engine_files.LIST).read_text())
    files = [file | {"path": f"plain/{file['path']}"} for file in listed]
    files += [file for file in manifest["files"] if file["name"] not in plain]
    changed = html.escape(json.dumps(manifest | {"files": files}))
    (folder / "index.html").write_text(page.replace(attribute, changed), "utf-8")


def until_solved(page, action):
    began = time.perf_counter()
    action()
    page.wait_for_function("document.querySelector('.solution:not([hidden])')", timeout=120_000)
    return time.perf_counter() - began


def solve(page, problem, typing=0):
    """The wait from Solve to the answer, for a text that took so many seconds to type."""
    box = page.locator("[name=problem]")
    if typing:
        box.press_sequentially(problem, delay=1000 * typing / len(problem))
    else:
        box.fill(problem)
    return until_solved(page, lambda: page.keyboard.press("Control+Enter"))


def first_visit(browser, url):
    for context in browser.contexts:
        context.close()
    page = browser.new_context().new_page()
    page.goto(url, wait_until="networkidle")
    return page


def first_waits(browser, *visits):
    """The median wait on a first visit to each address, after so many seconds of typing."""
    times, steps = [], set()
    for url, typing in visits * ROUNDS:
        times.append(solve(page := first_visit(browser, url), FIRST, typing))
        steps.add(page.locator(".working").inner_html())
    assert len(steps) == 1
    return [median(times[i :: len(visits)]) for i in range(len(visits))]


def bytes_of(site, served):
    return sum((site.parent / p.lstrip("/")).stat().st_size for p in served if "/solver/" in p)


def local_rows(browser, site):
    with static_host(site, served := []) as address:
        url = f"{address}solve/"
        cold, typed, plain = first_waits(browser, (url, 0), (url, TYPING), (f"{address}plain/", 0))
        yield ratio_row("Cold wait", "The wheels as they come", cold, plain, 0.4)
        yield ratio_row(f"Wait after {TYPING} s of typing", "Cold wait", typed, cold, 0.2)

        served.clear()
        page = first_visit(browser, url)
        example = until_solved(page, page.get_by_role("button", name="Questions").click)
        yield ratio_row("An example", "Cold wait", example, cold, 0.1)
        solve(page, FIRST)
        size = bytes_of(site, served)
        yield row("Download", "", f"{size / 1e6:.1f} MB", "", "", "18.5 MB", size <= 18.5e6)

        served.clear()
        page.goto(url)
        again = duration(solve(page, FIRST))
        yield row("Wait on a return visit, with no typing", "", again, "", "", "", True)
        sent = bytes_of(site, served)
        yield row("Sent on a return visit", "", f"{sent} bytes", "", "", "0", not sent)
        slowest = max(solve(page, problem) for problem in LATER)
        yield row("A later solve, slowest to order 4", "", duration(slowest), "", "", "", True)

        idle, busy = [], []
        for i in range(2, 2 + ROUNDS):
            idle.append(solve(page, f"a(n) = {2 * i}a(n-1) + 1, a(0) = 1"))
            page.fill("[name=problem]", SLOW_TO_READ)
            page.wait_for_timeout(400)
            busy.append(solve(page, f"a(n) = {2 * i + 1}a(n-1) + 1, a(0) = 1"))
        yield ratio_row(
            "A solve during a long reading", "When idle", median(busy), median(idle), 1.5
        )


def rows():
    if not BROWSER:
        return
    runtime = prepare_runtime(CACHE)
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        site = Path(temporary, "site")
        assert build(ROOT, "-d", site).returncode == 0
        with_plain_wheels(site, runtime)
        browser = playwright.chromium.launch(executable_path=BROWSER, args=BROWSER_FLAGS)
        yield from local_rows(browser, site)
        with static_host(site, rate=MEGABITS * 1e6) as address:
            url = f"{address}solve/"
            job = f"Wait after {TYPING} s of typing, at {MEGABITS} Mbit/s"
            yield ratio_row(job, "Cold wait", *first_waits(browser, (url, TYPING), (url, 0)), 0.2)
