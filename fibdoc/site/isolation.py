"""A process for each page, forked from one that has done the slow imports and run no page."""

import gc
import multiprocessing
import os
import signal
import sysconfig
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from fibdoc.site import worker
from fibdoc.site.code_cells import Code
from fibdoc.site.page import PageError
from fibdoc.site.proofs.marks import Outcome

CELL_SECONDS = 120


class CodeError(Exception):
    """A cell failed. In the detail, a traceback calls it `<cell N>`."""

    def __init__(self, cell: int, detail: str) -> None:
        super().__init__(cell, detail)
        self.cell, self.detail = cell, detail


class Run(NamedTuple):
    outputs: list[str]
    began: int
    files: dict[str, bool]  # those that it looked for and someone might edit: were they there?
    proved: set[str]  # the LaTeX of the results that it wrote, squeezed
    outcomes: list[Outcome]  # of its formulas


def prepare() -> None:
    """Do the slow imports in a process of the pool, from which pages are then forked."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for MkDocs, which then stops this
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    for name in (worker.PROOFS, "fibdoc.site.writing", "fibdoc.site.figures"):
        with suppress(Exception):  # it will fail again in a page, which can then be named
            import_module(name)
    gc.freeze()  # or each page's first collection would copy all of this memory


def _exit_with_parent() -> None:
    """Wait for the parent process to end, and then end this one and any group that it leads."""
    if parent := multiprocessing.parent_process():
        parent.join()
        _kill_group(os.getpid())
        os._exit(1)


def run(codes: tuple[Code, ...], folder: Path, lease: Path) -> Run:
    """Run the cells in order. The run is abandoned if the `lease` file is removed."""
    began = time.time_ns()
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    pipe, far_end = context.Pipe(duplex=False)
    process = context.Process(target=_run_page, args=(codes, folder, far_end))
    with pipe:
        with far_end:
            process.start()
        try:
            outputs = [_receive(pipe, cell, lease) for cell in range(len(codes))]
            files, proved, outcomes = _receive(pipe, len(codes) - 1, lease)
        finally:
            _kill_group(process.pid)
            process.kill()
            process.join()
    installed = tuple(map(sysconfig.get_path, ("stdlib", "platstdlib", "purelib", "platlib")))
    editable = {f: files[f] for f in files if not (f.startswith(installed) or "__pycache__" in f)}
    return Run(outputs, began, editable, proved, outcomes)


def _run_page(codes: tuple[Code, ...], folder: Path, pipe: Any) -> None:
    """Run the cells, as the page's own process."""
    if hasattr(os, "setsid"):
        os.setsid()  # so that a shell block's own processes can be killed with it
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    worker.run(codes, folder, pipe)


def _kill_group(leader: int) -> None:
    if hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def _receive(pipe: Any, cell: int, lease: Path) -> Any:
    """Return the next message, or raise `CodeError` if the cell fails, overruns or is cancelled."""
    deadline = time.monotonic() + CELL_SECONDS
    try:
        while not pipe.poll(0.1):
            if not lease.exists():
                raise CodeError(cell, "It was cancelled.")
            if time.monotonic() > deadline:
                raise CodeError(cell, f"It ran for over {CELL_SECONDS} seconds.")
        message = pipe.recv()
    except EOFError:
        raise CodeError(cell, "The process that ran it exited.") from None
    if isinstance(message, PageError):
        raise CodeError(cell, str(message))
    return message
