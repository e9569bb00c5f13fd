"""Puts each output into the page's Markdown, where its links and maths are checked too."""

import html
import re
from collections.abc import Callable

from markdown import Markdown
from markdown.preprocessors import Preprocessor
from markdown_exec import add_source, code_block, default_tabs

from fibdoc.site.build import Build
from fibdoc.site.code_cells import Cell, is_on, split
from fibdoc.site.isolation import CodeError
from fibdoc.site.page import PageError
from fibdoc.site.proofs.marks import squeezed


class Outputs(Preprocessor):
    """Replaces each cell with its output. `proved` is then the LaTeX that results wrote."""

    def __init__(self, md: Markdown, build: Callable[[], Build]) -> None:
        super().__init__(md)
        self.build = build
        self.proved: set[str] = set()
        self._lines: list[tuple[str, int]] = []  # each as expanded, and where it was in the source

    def run(self, lines: list[str]) -> list[str]:
        build, self._lines = self.build(), []
        try:
            pieces = split("\n".join(lines), doctests=build.options.doctests)
            cells = [piece for piece in pieces if isinstance(piece, Cell)]
            try:
                run = build.runner.result(tuple(cell.code for cell in cells))
            except CodeError as error:
                raise _page_error(error, cells) from None
        except PageError as error:
            build.page.errors.append(error)
            return []
        outputs, text, line, numbers = iter(run.outputs), "", 1, [1]
        for piece in pieces:
            if isinstance(piece, str):
                shown, length = piece, piece.count("\n")
                numbers += range(line + 1, line + length + 1)
            else:
                shown, length = self._shown(piece, next(outputs)), piece.written.count("\n")
                if piece.code.kind == "inline" and _ends_in_maths(text):
                    shown = shown.removeprefix("$").removesuffix("$")
                numbers += [line] * shown.count("\n")
            text, line = text + shown, line + length
        self.proved, self._lines = run.proved, [*zip(text.split("\n"), numbers, strict=True)]
        return text.split("\n")

    def line_of(self, written: str) -> int:
        """Return the line of the next text like this, or of the block that printed it."""
        beginning = squeezed(written.strip().partition("\n")[0].partition(r"\vert")[0])
        for i, (text, line) in enumerate(self._lines if beginning else ()):
            if beginning in squeezed(text):
                self._lines[: i + 1] = [(squeezed(text).partition(beginning)[2], line)]
                return line
        return self._lines[0][1] if self._lines else 1

    def _shown(self, cell: Cell, output: str) -> str:
        """Return the Markdown that takes a cell's place, laid out as its options ask."""
        if cell.code.kind != "block":
            return output if cell.code.kind == "inline" else cell.written
        options, language, output = cell.options, cell.code.language, output.rstrip()
        extra = {
            name: options[name] for name in ("title", "linenums", "hl_lines") if name in options
        }
        location, result = options.get("source", ""), options.get("result", "")
        if "off" in options:
            output = code_block(options["off"], options["text"])
        elif is_on(options.get("html", "")) or language == "tree":
            output = self.md.htmlStash.store(output)
        elif result and output and location != "console":
            output = code_block(result, output)
        elif not is_on(options.get("updatetoc", "yes")):
            output = re.sub(r"(?ms)^(`{3,}).*?^\1|^(#{1,6}) ([^\n]*)", _unlisted, output)
        if location:
            first, second = re.split(
                r"(?<!\\)\|", options.get("tabs", "|".join(default_tabs)), maxsplit=1
            )
            output = add_source(
                source=cell.code.text,
                location=location.removeprefix("material-"),
                output=output,
                language="python" if language == "py" else language,
                tabs=(first, second),
                result=result,
                **extra,
            )
        return "\n".join((cell.margin + line).rstrip() for line in ["", *output.split("\n"), ""])


def _unlisted(match: re.Match[str]) -> str:
    """Return a heading as HTML, which the table of contents does not see."""
    level = len(match[2] or "")
    return f"\n<h{level}>{html.escape(match[3])}</h{level}>\n" if level else match[0]


def _page_error(error: CodeError, cells: list[Cell]) -> PageError:
    """Return the error with the page's line numbers, in place of those within each block."""
    lines = [cells[error.cell].line]

    def renumbered(frame: re.Match[str]) -> str:
        cell = cells[int(frame[1])]
        lines.append(cell.line + int(frame[2]) - (cell.code.kind == "inline"))
        return f"This page, line {lines[-1]}"

    detail = re.sub(r'File "<cell (\d+)>", line (\d+)', renumbered, error.detail)
    code = cells[error.cell].code.text.strip()
    return PageError(f"this code failed:\n\n{code}\n\n{detail.strip()}", lines[-1])


def _ends_in_maths(before: str) -> bool:
    """Whether this text ends inside a formula, by counting the delimiters in its last paragraph."""
    paragraph = re.split(r"\n[ >]*\n", before[-5000:])[-1]
    outside_code = re.sub(r"(`+).*?\1|\\\$", "", paragraph, flags=re.DOTALL)
    return len(re.findall(r"\$\$?|\\[()]|(?<!\\)\\[\[\]]", outside_code)) % 2 == 1
