"""Keeps `mkdocs serve` answering. Left alone, it holds every request until a build succeeds."""

import html
import threading
import time
from pathlib import Path

from mkdocs.livereload import LiveReloadServer

from fibdoc.site.runner import Runner

_FILES_A_SECOND = 3000  # that can be looked at with no noticeable load


def notice(title: str, report: str) -> str:
    """Return HTML for a report that stands in place of a page."""
    return f'<h1>{title}</h1><pre style="white-space: pre-wrap">{html.escape(report)}</pre>'


def watch_closely(server: LiveReloadServer, pages: Path) -> None:
    """Shorten the server's wait between looks for a saved page, as far as their number allows."""
    interval = max(0.1, sum(1 for _ in pages.rglob("*")) / _FILES_A_SECOND)
    for emitter in server.observer.emitters:
        if Path(emitter.watch.path) == pages:
            emitter._timeout = min(emitter.timeout, interval)  # MkDocs has no setting for it


class Server:
    """Shows a failed build in the browser, and builds again when a slow page's code ends."""

    def __init__(self, runner: Runner) -> None:
        self.runner = runner
        self.pages: list[Path] = []  # where the last build put them
        self.error: BaseException | None = None

    def attach(self, server: LiveReloadServer, folder: Path, bell: Path) -> None:
        """Catch the server's failed builds, and have it watch the folder's modules and `bell`."""
        build = server.builder

        def build_or_explain() -> None:
            self.error = None
            try:
                build()
            except (Exception, SystemExit) as error:  # MkDocs's Abort is a SystemExit
                self._explain(self.error or error)

        server.builder = build_or_explain
        bell.touch()
        for path in (bell, *folder.glob("*.py")):
            server.watch(str(path))
        threading.Thread(target=self._ring_when_overdue, args=(bell,), daemon=True).start()

    def _explain(self, error: BaseException) -> None:
        """Overwrite each page of the last build with the error."""
        place = f"{error.filename}, line {error.lineno}: " if isinstance(error, SyntaxError) else ""
        body = notice("The site cannot be built", f"{place}{type(error).__name__}: {error}")
        for path in self.pages:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f'<!doctype html><meta charset="utf-8"><body>{body}</body>', "utf-8")

    def _ring_when_overdue(self, bell: Path) -> None:
        """Write to `bell` whenever a late result has come, so that the server builds again.

        A watched file changing is the only way to ask it for a build.
        """
        while True:
            time.sleep(0.2)
            if self.runner.is_overdue:
                bell.write_text(str(time.time_ns()))
                time.sleep(2)  # the server waits for quiet before it builds
