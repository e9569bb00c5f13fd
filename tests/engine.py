"""The page's engine, run natively, for the browser tests that need not wait for Pyodide."""

import json

from fibdoc.site.mathml import plain
from fibdoc.site.solver.service import handle

NATIVE_WORKER = """window.workers = 0;
window.Worker = class extends EventTarget {
    async postMessage({ manifest, request }) {
        if (manifest) window.workers++;
        if (!manifest && !request) return;  // it is the theme's search
        const reply = await (request && natively(request));
        this.onmessage({ data: request ? { reply } : { started: true } });
    }
    terminate() {}
};"""
SAVE_DATA = "Object.defineProperty(navigator.connection, 'saveData', { value: true })"
# In a page with a box, this is the page's own engine.
ENGINE = """(await (async () => {
    const { manifest } = document.querySelector("[data-manifest]").dataset;
    const { site, scripts } = JSON.parse(manifest);
    return import(new URL(`${site}${scripts}engine.js`, location.href));
})()).engine"""


def natively(**request):
    return json.loads(handle(json.dumps(request), plain))


def with_native_engine(page):
    """From the page's next load on, its worker is this process. `workers` counts the starts."""
    page.expose_function("natively", lambda request: natively(**request))
    page.add_init_script(NATIVE_WORKER)


def outcome(page, action="solve"):
    return page.locator(f"form[data-action={action}] .outcome")


def ask(page, field, text):
    """By keyboard alone."""
    page.locator(f"[name={field}]").first.fill(text)
    page.keyboard.press("Control+Enter" if field in ("problem", "claim") else "Enter")
