import os

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, Phase, settings
from playwright.sync_api import sync_playwright
from sites import BROWSER, BROWSER_FLAGS, ROOT, build, static_host

from fibdoc.site.solver.fetching import SolverError
from fibdoc.site.solver.runtime import prepare_runtime

UNSTARTED = ":is(.explorer, [data-solver]):not(.live, :has(.not-built))"

seeded = settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
# Shrinking a failure can take minutes, so only the thorough profile does it.
settings.register_profile(
    "quick", seeded, max_examples=100, phases=[Phase.explicit, Phase.generate]
)
settings.register_profile("thorough", seeded, max_examples=10_000)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def runtime():
    """The solver's runtime, or None if it cannot be fetched."""
    try:
        return prepare_runtime(ROOT / ".cache/fibdoc")
    except SolverError:
        if os.environ.get("CI"):
            raise


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """Makes a slow file or folder once for all the workers, and returns its path."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if os.environ.get("PYTEST_XDIST_WORKER") else shared

    def made(name, make):
        with FileLock(shared / f"{name}.lock"):
            if not (done := shared / f"{name}.done").exists():
                make(shared / name)
                done.touch()
        return shared / name

    return made


@pytest.fixture(scope="session")
def site(once, runtime):
    def make(folder):
        result = build(ROOT, "--strict", "-d", folder)
        assert result.returncode == 0 and "proved only for" not in result.stderr, result.stderr

    return once("sub-path", make)


@pytest.fixture(scope="session")
def address(site):
    with static_host(site) as url:
        yield url


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "browser tests need chromium on PATH"
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=BROWSER_FLAGS)


@pytest.fixture
def visit(browser, address):
    """Opens a page. Any script error, missing file or outside request fails the test."""
    problems, contexts = [], []

    def keep_inside(route):
        if route.request.url.startswith(address):
            route.continue_()
        else:
            problems.append(f"outside request: {route.request.url}")
            route.abort()

    def open_page(path, **options):
        contexts.append(browser.new_context(**options))
        contexts[-1].route("**/*", keep_inside)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("response", lambda response: response.status < 400 or problems.append(response.url))
        page.goto(address + path)
        if options.get("java_script_enabled", True):
            page.wait_for_function("unstarted => !document.querySelector(unstarted)", arg=UNSTARTED)
            page.evaluate("document.fonts.ready")
        return page

    yield open_page
    found = list(problems)
    for context in contexts:
        context.close()
    assert not found


@pytest.fixture
def solver(visit, runtime):
    if not runtime:
        pytest.skip("the solver's runtime could not be fetched")
    return visit
