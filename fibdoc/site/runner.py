"""Runs pages in parallel, and again only when something that they read has changed."""

import multiprocessing
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from fibdoc.site import PACKAGE, isolation
from fibdoc.site.code_cells import Code
from fibdoc.site.page import PageError


class StillRunning(PageError):
    """A page's code has not ended. A server shows this, rather than keep requests waiting."""


class _Job(NamedTuple):
    future: Future[isolation.Run]
    lease: Path  # the job is killed when this file goes


class Runner:
    """Runs code, and keeps its results in memory only, so that each build runs everything."""

    def __init__(self) -> None:
        self.folder = Path()  # pages may import the modules here
        self.patience: float | None = None  # seconds to wait while no job finishes
        self.is_overdue = False  # a result has come that the last build did not wait for
        self._pool: ProcessPoolExecutor | None = None
        self._pool_began, self._progress, self._numbers = 0, 0.0, count()
        self._jobs: dict[tuple[Code, ...], _Job] = {}
        self._asked: set[tuple[Code, ...]] = set()  # in this build, so probably in the next too

    def begin(self, pages: list[tuple[Code, ...]]) -> None:
        """Start a build of these pages, keeping only the results that still hold."""
        edited = [path for path in PACKAGE.rglob("*.py") if changed_at(path) >= self._pool_began]
        for path in edited if self._pool_began else ():
            compile(path.read_bytes(), str(path), "exec")  # or every page would fail, obscurely
        failures = [job.future.exception() for job in self._jobs.values() if job.future.done()]
        if edited or any(isinstance(failure, BrokenExecutor) for failure in failures):
            self.close()  # its processes hold the old package
        wanted, self._asked = {*pages, *self._asked}, set()
        for codes, job in list(self._jobs.items()):
            if codes not in wanted or not _is_current(job.future):
                del self._jobs[codes]
                job.future.cancel()
                job.lease.unlink(missing_ok=True)
        self.is_overdue = False
        for codes in filter(None, pages):
            self.start(codes)

    def start(self, codes: tuple[Code, ...]) -> None:
        """Start running a page's cells, without waiting for them."""
        with suppress(BrokenExecutor):  # reported when a page asks for the result
            self._submit(codes)

    def result(self, codes: tuple[Code, ...]) -> isolation.Run:
        """Wait for a page's cells and return their run. Raises `StillRunning` if patience ends."""
        if not codes:
            return isolation.Run([], 0, {}, set(), [])
        try:
            job = self._submit(codes)
            while self.patience and not wait([job.future], 0.05).done:
                if time.monotonic() > self._progress + self.patience:
                    job.future.add_done_callback(lambda _: self._note_late(job))
                    raise StillRunning(
                        "its code is still running. The page will reload when it ends."
                    )
            return job.future.result()
        except BrokenExecutor:
            raise PageError("fibdoc could not be imported; the cause is in the terminal") from None

    def close(self) -> None:
        """Cancel every job, and let the pool's processes go."""
        if self._pool:
            shutil.rmtree(self._leases, ignore_errors=True)
            self._pool.shutdown(wait=False, cancel_futures=True)
        self._pool, self._jobs = None, {}

    def _note_late(self, job: _Job) -> None:
        """Ask for another build when a job that was not waited for ends, unless it was dropped."""
        self.is_overdue |= job.lease.exists()

    def _note_progress(self, _: object = None) -> None:
        self._progress = max(self._progress, time.monotonic())

    def _submit(self, codes: tuple[Code, ...]) -> _Job:
        """Return the job for these cells, starting it, and the pool, if need be."""
        if not self._pool:
            workers, fresh = min(os.cpu_count() or 1, 4), multiprocessing.get_context("spawn")
            self._pool_began, self._leases = time.time_ns(), Path(tempfile.mkdtemp())
            self._pool = ProcessPoolExecutor(workers, fresh, initializer=isolation.prepare)
            self._progress = time.monotonic() + 5  # its imports take a while
        self._asked.add(codes)
        if codes not in self._jobs:
            (lease := self._leases / str(next(self._numbers))).touch()
            with _without_main():
                future = self._pool.submit(isolation.run, codes, self.folder, lease)
            self._jobs[codes] = _Job(future, lease)
            self._jobs[codes].future.add_done_callback(self._note_progress)
            self._note_progress()
        return self._jobs[codes]


@contextmanager
def _without_main() -> Iterator[None]:
    """Hide the user's script, which a spawned process would otherwise run again."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _is_current(future: Future[isolation.Run]) -> bool:
    """Whether a run has ended well, and nothing that it read has changed since it began."""
    if not future.done() or future.exception():
        return False
    run = future.result()
    return all(
        changed_at(path) < run.began if was_there else not os.path.exists(path)
        for path, was_there in run.files.items()
    )


def changed_at(path: str | Path) -> float:
    """Return when a file last changed. Its ctime catches a replacement that keeps an old mtime."""
    try:
        status = os.stat(path)
    except OSError:
        return float("inf")
    return max(status.st_mtime_ns, status.st_ctime_ns)
