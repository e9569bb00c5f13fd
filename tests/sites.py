"""Real MkDocs builds and servers, for the tests and the benchmark."""

import functools
import http.server
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
# With -m, a fibdoc folder in the working directory is imported before the installed one.
MKDOCS = [sys.executable, "-m", "mkdocs"]
ENVIRONMENT = os.environ | {"NO_MKDOCS_2_WARNING": "1"}
BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])), None
)
BROWSER_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def build(folder, *flags):
    command = [*MKDOCS, "build", *map(str, flags)]
    return subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=300
    )


def borrow_font(folder):
    """Use the font that the main build has cached."""
    (folder / ".cache/fibdoc").mkdir(parents=True, exist_ok=True)
    for font in ROOT.glob(".cache/fibdoc/*.woff2"):
        shutil.copy(font, folder / ".cache/fibdoc")


def borrow_runtime(folder):
    """Use the solver's runtime that the main build has cached, and its Node."""
    (folder / ".cache/fibdoc").mkdir(parents=True, exist_ok=True)
    for each in (ROOT / ".cache/fibdoc").glob("[ns]*"):
        (folder / ".cache/fibdoc" / each.name).symlink_to(each)


def small_site(folder, config, /, **pages):
    """Write a Material site with these settings and pages, and return its folder."""
    borrow_font(folder)
    head = "site_name: Notes\ntheme: {name: material, font: false}\n"
    (folder / "mkdocs.yml").write_text(head + config)
    for name, text in pages.items():
        (path := folder / "docs" / f"{name}.md").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return folder


def copy_project(folder):
    for name in ("docs", "fibdoc", "theme"):
        shutil.copytree(ROOT / name, folder / name)
    borrow_font(folder)
    for name in ("mkdocs.yml", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def replace_in(path, old, new):
    text = path.read_text("utf-8")
    assert text.count(old) == 1, f"{old!r} must occur once in {path}"
    path.write_text(text.replace(old, new), "utf-8")


@contextmanager
def mkdocs_serve(folder):
    """Yields a function that waits until a page contains some text, and returns the page."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    log = folder / "serve.log"
    with log.open("w") as output:
        command = [*MKDOCS, "serve", "-a", address]
        server = subprocess.Popen(
            command, cwd=folder, env=ENVIRONMENT, stdout=output, stderr=output
        )
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def wait_for(path, text):
        deadline = time.monotonic() + 90
        while time.monotonic() < deadline and server.poll() is None:
            try:
                with direct.open(f"http://{address}/{path}", timeout=90) as response:
                    if text in (page := response.read().decode()):
                        return page
            except OSError:
                pass
            time.sleep(0.03)
        raise AssertionError(f"{text!r} never appeared in /{path}:\n{log.read_text()}")

    try:
        yield wait_for
    finally:
        server.terminate()
        server.wait()


class _Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def log_request(self, code, *arguments):
        if code == 200:
            self.server.served.append(self.path)

    def copyfile(self, source, output):
        while chunk := source.read(2**16):
            if self.server.rate:
                with self.server.line:
                    time.sleep(8 * len(chunk) / self.server.rate)
            output.write(chunk)


@contextmanager
def static_host(site, served=None, rate=None):
    """Yields the site's address, under a sub-path. Each path that is sent is added to `served`.

    All the connections share `rate` bits a second, if that is given.
    """
    handler = functools.partial(_Quiet, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.served = [] if served is None else served
        server.rate, server.line = rate, threading.Lock()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()
