"""Find the code that a page runs. SuperFences says what is a fence, and what its options are."""

import ast
import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import markdown_exec
from markdown import Markdown

from fibdoc.site.page import PageError

_ON_OR_OFF = "(?i:on|off|yes|no|true|false|1|0|exec|html|interactive|updatetoc)?"
_OPTIONS = {
    **dict.fromkeys(["exec", "html", "interactive", "updatetoc"], _ON_OR_OFF),
    **dict.fromkeys(["id", "idprefix", "result", "session", "title", "workdir"], ".*"),
    "source": "(above|below|block|material-block|console|tabbed-left|tabbed-right)?",
    "tabs": r".*\|.*",
    "returncode": r"-?\d+",
    "width": r"\d+",
    "linenums": r"[\d ]+",
    "hl_lines": r"[\d -]+",
}
RUNNING = ("interactive", "returncode", "session", "width", "workdir")  # these change the output
_FENCE = "\x02fence\x03"
_SPAN_OR_COMMENT = r"<!--.*?-->|(?<![`\\])(`+)(?!`)((?:(?!\n\n).)+?)(?<!`)\1(?!`)"


class Code(NamedTuple):
    """All that a cell's output depends on, besides the cells before it."""

    kind: Literal["block", "inline", "doctest", "maths"]
    text: str
    language: str = "python"
    options: tuple[tuple[str, str], ...] = ()


class Cell(NamedTuple):
    code: Code
    written: str  # as it stands in the page
    line: int
    margin: str = ""
    options: Mapping[str, str] = {}


class _Fence(NamedTuple):
    source: str
    language: str
    options: dict[str, str]


def is_on(switch: str) -> bool:
    """Whether an option's value turns it on, as markdown-exec reads it."""
    return switch.lower() not in ("", "no", "off", "false", "0")


@lru_cache(256)  # a page is split once to start its code, and again when it is rendered
def split(markdown: str, *, doctests: bool = False) -> tuple[str | Cell, ...]:
    """Return the page in order: text to keep, and cells to run."""
    outline, fences = _outline(markdown.split("\n"))
    pieces: list[str | Cell] = []
    done, line = 0, 1

    def keep(text: str) -> None:
        nonlocal line
        pieces.append(re.sub(_FENCE, lambda _: next(fences)[1], text))
        line += str(pieces[-1]).count("\n")

    for found in re.finditer(rf"{_FENCE}|{_SPAN_OR_COMMENT}", outline, re.DOTALL):
        _refuse_unclosed(outline[done : found.start()], line)
        keep(outline[done : found.start()])
        done = found.end()
        if found[0] == _FENCE:
            fence, written = next(fences)
            pieces.append(_cell(fence, written, line, doctests) or written)
            line += written.count("\n")
        elif found[1] == "`" and (expression := _expression(found[2])):
            pieces.append(Cell(Code("inline", expression), found[0], line))
            line += found[0].count("\n")
        else:
            keep(found[0])
    _refuse_unclosed(outline[done:], line)
    keep(outline[done:])
    return tuple(pieces)


def codes_in(markdown: str, *, doctests: bool) -> tuple[Code, ...]:
    """Return the code that a page runs. One that cannot be split has none."""
    try:
        return tuple(x.code for x in split(markdown, doctests=doctests) if isinstance(x, Cell))
    except PageError:  # reported when the page is rendered
        return ()


def _outline(lines: list[str]) -> tuple[str, Iterator[tuple[_Fence, str]]]:
    """Return the page with a marker for each fence, and the fences as read and as written."""
    found: list[_Fence] = []

    def accept(_: str, inputs: dict[str, str], options: dict[str, str], *others: Any) -> bool:
        options.update(inputs)
        return True

    def note(source: str, language: str, _: str, options: dict[str, str], *a: Any, **k: Any) -> str:
        found.append(_Fence(source, language or "", options))
        return ""

    every = {"name": "*", "class": "", "format": note, "validator": accept}
    settings = {"custom_fences": [every], "relaxed_headers": True}
    probe = Markdown(
        extensions=["pymdownx.superfences"], extension_configs={"pymdownx.superfences": settings}
    )
    lines = [line.expandtabs(probe.tab_length) for line in lines]
    fences: list[tuple[_Fence, str]] = []
    outline, at = [], 0
    for line in probe.preprocessors["fenced_code_block"].run(list(lines)):
        if line == lines[at]:
            outline.append(line)
            at += 1
            continue
        fence = found[len(fences)]
        is_empty = not fence.source and lines[at + 1].strip(" >")
        end = at + 2 + (0 if is_empty else fence.source.count("\n") + 1)
        fences.append((fence, "\n".join(lines[at:end])))
        outline.append(_FENCE)
        at = end
    return "\n".join(outline), iter(fences)


def _refuse_unclosed(prose: str, line: int) -> None:
    """Refuse a fence with exec that is left in the prose, since it was never closed."""
    if opening := re.search(r"(?m)^[ >]*(?:`{3,}|~{3,})[^`\n]*\bexec\b.*", prose):
        line += prose.count("\n", 0, opening.start())
        raise PageError(f"this fence is never closed: {opening[0].strip()}", line)


def _expression(span: str) -> str | None:
    """Return what follows the = of a code span, if that is Python."""
    if not (found := re.fullmatch(r"= *([^= ].*)", span, re.DOTALL)):
        return None
    try:
        ast.parse(f"({found[1]})", mode="eval")
    except (SyntaxError, ValueError):
        return None
    return found[1]


def _cell(fence: _Fence, written: str, line: int, doctests: bool) -> Cell | None:
    """Return the cell that a fence is, or None for an ordinary block. Refuse mistyped options."""
    source, language, options = fence
    header = written.partition("\n")[0]

    def refusal(cause: str) -> PageError:
        return PageError(f"{cause}: {header.strip()}", line)

    if "exec" not in options:
        words = set(options) or set(re.findall(r"(\w+)\s*=", header))
        if "exec" in words:
            raise refusal('options must be written name="value"')
        for word in words:
            if get_close_matches(word.lower(), ["exec"], cutoff=0.7):
                raise refusal(f"{word} is not an option; exec is")
    runs = is_on(options.get("exec", ""))
    for name, value in options.items() if "exec" in options else ():
        if name not in _OPTIONS or not re.fullmatch(_OPTIONS[name], value):
            raise refusal(f'{name}="{value}" is not an option of this block')
    if runs and (language not in markdown_exec.formatters or language == "pyodide"):
        raise refusal('only python, pycon, shell and Markdown blocks take exec="on"')

    margin = header[: len(header) - len(header.lstrip(" >"))]
    if runs or (language == "tree" and "exec" not in options):
        needed = tuple((name, options[name]) for name in RUNNING if name in options)
        return Cell(Code("block", source, language, needed), written, line, margin, options)
    if language == "pycon" and doctests:
        return Cell(Code("doctest", source + "\n"), written, line)
    if "exec" in options:  # SuperFences alone would not know its options
        return Cell(
            Code("block", "", "md"), written, line, margin, {"off": language, "text": source}
        )
    return None
