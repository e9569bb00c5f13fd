"""Runs one page's code. It has a process to itself, so nothing that it does can outlive it."""

import doctest
import io
import linecache
import logging
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import markdown
import markdown_exec

from fibdoc.proof import ledger
from fibdoc.site.code_cells import Code, is_on
from fibdoc.site.page import PageError
from fibdoc.site.proofs.marks import spans_in

PROOFS = "fibdoc.site.proofs.page_proof"


class _RaisingHandler(logging.Handler):
    """Raises what markdown-exec logs, since it would go on after a failing block."""

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        # What comes first is the code again, and markdown-exec's own frames.
        raise PageError(message[max(message.find('File "<cell '), message.find("Output is:"), 0) :])


def run(codes: Sequence[Code], folder: Path, pipe: Connection) -> None:
    """Send each cell's output, and then the files, proofs and outcomes; or a `PageError`."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.path.append(str(folder))
    sys.dont_write_bytecode = True  # two quick edits can look alike to Python's cache
    files: dict[str, bool] = {}  # each that was opened, and whether it was there
    sys.addaudithook(lambda event, arguments: _note_file(files, event, arguments))
    logger = logging.Logger("fibdoc", logging.WARNING)
    logger.addHandler(_RaisingHandler())
    markdown_exec.patch_loggers(lambda name: logger)
    examples: dict[str, Any] = {}
    try:
        reader = import_module(PROOFS).Reader()  # the builder's own process stays light
        with ledger.recording() as written:
            for cell, code in enumerate(codes):
                if code.kind == "maths":
                    pipe.send(reader.objection(code.text))
                elif code.kind == "doctest":
                    pipe.send(_run_doctest(code, examples))
                else:
                    pipe.send(_execute(code, f"<cell {cell}>"))
    except PageError as error:
        pipe.send(error)
    except BaseException as error:  # such as SystemExit, which markdown-exec lets through
        # On Python 3.13 it can also fail while it formats a traceback, hiding the page's error.
        cause = error.__context__ or error
        pipe.send(PageError("".join(traceback.format_exception_only(cause))))
    else:
        modules = [module for module in list(sys.modules.values()) if module]
        files |= dict.fromkeys(filter(None, (vars(x).get("__file__") for x in modules)), True)
        pipe.send((files, set().union(*map(spans_in, written)), reader.outcomes()))


def _note_file(files: dict[str, bool], event: str, arguments: tuple[Any, ...]) -> None:
    """As an audit hook, record each path that the code opens or lists, and whether it is there."""
    if event in ("open", "os.listdir", "os.scandir") and isinstance(
        arguments[0], str | os.PathLike
    ):
        path = os.path.abspath(arguments[0])
        files[path] = files.get(path) or os.path.exists(path)


def _execute(code: Code, name: str) -> str:
    """Run a block or an inline expression, and return its output. Tracebacks call it `name`."""
    source, given = code.text, dict(code.options)
    options: dict[str, Any] = {
        "html": True,  # so that the output comes back as it is
        "update_toc": False,
        "session": given.get("session") or "page",
        "returncode": int(given.get("returncode", 0)),
        "workdir": given.get("workdir"),
        "width": int(given.get("width", 0)),
        "interactive": is_on(given.get("interactive", "")),
    }
    if code.language == "tree":
        options = {"result": "", "extra": {}}
        markdown_exec.markdown_config.save(["pymdownx.superfences"], {})
    elif code.language in ("python", "py"):
        linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
        if code.kind == "inline":
            source = f"print(_inline(({source})), end='')"
        # The real print: markdown-exec's own ignores sep= and misses imported code.
        source = (
            "del print\nfrom fibdoc.site.writing import inline as _inline\n"
            f"exec(compile({source!r}, {name!r}, 'exec', dont_inherit=True))"
        )
    with redirect_stdout(io.StringIO()) as printed:
        returned = markdown_exec.formatter(source, code.language, "", options, markdown.Markdown())
    return printed.getvalue() + str(returned)


def _run_doctest(code: Code, names: dict[str, Any]) -> str:
    """Run a transcript as a doctest, so that what is typed in it is true."""
    test = doctest.DocTestParser().get_doctest(code.text, names, "this transcript", None, 0)
    report: list[str] = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    if runner.run(test, out=report.append, clear_globs=False).failed:
        raise PageError("".join(report))
    names.update(test.globs)
    return ""
