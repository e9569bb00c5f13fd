"""Steps as HTML. Temml stands in for math-core, which has no build for the browser."""

from collections.abc import Callable, Sequence
from html import escape
from typing import TypeAlias
from xml.etree.ElementTree import Element, fromstring, tostring

from fibdoc.common.visible import one_line
from fibdoc.notation.styles import Latex
from fibdoc.site import line_breaks
from fibdoc.steps.document import Shown, Terminal, maths

Converter: TypeAlias = Callable[[str, bool], str]  # LaTeX, and whether it is a display, to MathML


class Html(Terminal):
    """Writes steps as HTML.

    Prose is the package's own, and so is not escaped. What the reader typed arrives as mathematics
    or a note.
    """

    def __init__(self, style: Latex, convert: Converter, level: int = 2) -> None:
        super().__init__(style)
        self.convert, self.level = convert, level

    def _mathml(self, latex: str, *, display: bool) -> Element:
        return line_breaks.parsed(self.convert(latex, display))

    def inline(self, item: Shown) -> str:
        latex = " ".join(maths(item, self.style).splitlines())
        return line_breaks.inline(latex, self._mathml(latex, display=False))

    def heading(self, title: str) -> str:
        return title and f"<h{self.level}>{title}</h{self.level}>"

    def paragraph(self, text: str) -> str:
        return f"<p>{line_breaks.with_punctuation(text)}</p>"

    def notes(self, sentences: Sequence[str]) -> str:
        items = "".join(f"<li>{escape(one_line(sentence))}</li>" for sentence in sentences)
        return f'<ul class="notes">{items}</ul>'

    def display(self, line: list[str]) -> str:
        latex = r", \qquad ".join(line)
        return line_breaks.display(latex, self._mathml(latex, display=True))

    def table(self, rows: list[list[str]]) -> str:
        head, *body = (
            "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in row) + "</tr>"
            for tag, row in zip(["th", *["td"] * len(rows)], rows, strict=False)
        )
        table = f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
        return f'<div class="scrolls" tabindex="0">{table}</div>'


def from_temml(render: Converter) -> Converter:
    """Return a converter whose MathML has the shape that math-core's does, given Temml's own."""

    def convert(latex: str, display: bool) -> str:
        root = fromstring(line_breaks.as_xml(render(latex, display)))
        for node in root.iter():  # Temml's own stylesheet is not loaded
            for attribute in ("class", "style"):
                node.attrib.pop(attribute, None)
            if node.get("form") == "prefix" and node.text in ("+", "−"):
                node.set("rspace", "0")
        for holder in (root, *root.iter("mtd")):
            holder[:] = _flattened(holder)
        return tostring(root, encoding="unicode")

    return convert


def _flattened(parent: Element) -> list[Element]:
    """Return the children without the rows that Temml nests, so that a line can be cut.

    Brackets that stretch keep their row.
    """
    return [
        each
        for node in parent
        for each in (_flattened(node) if node.tag == "mrow" and not _is_fenced(node) else [node])
    ]


def _is_fenced(row: Element) -> bool:
    """Whether a row begins with a bracket that stretches."""
    return len(row) > 0 and row[0].get("fence") == "true" and row[0].get("stretchy") != "false"
