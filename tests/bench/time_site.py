"""What the site costs to build and to load, against a one-page Material site."""

import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright
from sites import BROWSER, BROWSER_FLAGS, build, copy_project, mkdocs_serve, static_host
from timing import ratio_row, row, seconds


def clean_build(folder):
    shutil.rmtree(folder / ".cache", ignore_errors=True)
    took, result = seconds(lambda: build(folder))
    assert result.returncode == 0, result.stderr
    return took


def rebuilds(folder):
    """The time from saving a page with new code until the server has its new value."""
    source = folder / "docs/lesson/solving.md"
    text = source.read_text("utf-8")
    with mkdocs_serve(folder) as wait_for:
        wait_for("lesson/solving/", "Binet")
        for i in range(5):
            time.sleep(1)
            began = time.perf_counter()
            source.write_text(f"{text}\nEdit `= 1000 + {i}`.\n", "utf-8")
            wait_for("lesson/solving/", f"Edit {1000 + i}.")
            yield time.perf_counter() - began


def first_loads(site):
    with static_host(site) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=BROWSER_FLAGS)
        for folder in (site / "lesson").iterdir():
            context, urls = browser.new_context(), set()
            context.on("request", lambda request, urls=urls: urls.add(request.url))
            context.new_page().goto(f"{address}lesson/{folder.name}/", wait_until="networkidle")
            yield sum(len(context.request.get(url).body()) for url in urls)


def rows():
    with tempfile.TemporaryDirectory() as temporary:
        ours, peer = Path(temporary, "ours"), Path(temporary, "peer")
        (peer / "docs").mkdir(parents=True)
        (peer / "docs/index.md").write_text("# One page\n")
        (peer / "mkdocs.yml").write_text("site_name: One page\ntheme: material\n")
        copy_project(ours)
        times = [(clean_build(ours), clean_build(peer)) for _ in range(3)]
        rebuild = median(rebuilds(ours))
        clean, baseline = map(median, zip(*times, strict=True))
        yield ratio_row("Clean build", "One-page build", clean, baseline, 20)
        yield ratio_row("Rebuild after an edit", "One-page build", rebuild, baseline, 3)
        if BROWSER:
            size = max(first_loads(ours / "site"))
            yield row(
                "Heaviest lesson page",
                "",
                f"{size / 1000:.0f} KB",
                "",
                "",
                "600 KB",
                size < 600_000,
            )
