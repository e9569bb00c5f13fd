"""Mathematics that Arithmatex alone would miss, and prices that it would mistake for some."""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element

from markdown.blockprocessors import ParagraphProcessor
from markdown.inlinepatterns import InlineProcessor
from markdown.preprocessors import Preprocessor
from markdown.util import AtomicString

_PRICE = r"\$(?=[\d.][^$\\^_{]*\$[\d.]*\d)"  # the first sign of $5-$10
_INLINE = rf"(?<!\\)(?!{_PRICE})\$(?!\s)((?:\\.|[^\\$])+)(?<!\s)\$"
# In a paragraph, \[1\] is an escaped bracket.
DISPLAY = (
    r"(?s)(?<!\\)\$\$((?:\\.|[^\\\x02])+?)\$\$"
    r"|(?:^|(?<=\n))\\\[((?:\\[^\]]|[^\\\x02])*?[=^_\\].*?)\\\](?=\n|$)"
)
ENVIRONMENT = r"(?s)(?:^|(?<=\n))(\\begin\{([a-z]+\*?)\}[^\x02]+?\\end\{\2\})"
REFERENCE = r"(\\(?:eq)?ref\{[^{}]+\})"
_RAW = re.compile(
    r"(?P<skip><!--.*?-->|<(?P<tag>pre|code|script|style|textarea|svg|math)\b.*?</(?P=tag)>|</?[a-zA-Z][^<>]*>)"
    r"|(?<!\\)\$\$(?P<dollars>(?:(?!</).)+?)\$\$|\\\[(?P<brackets>(?:(?!</).)+?)\\\]"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.+?\\end\{(?P=name)\})"
    rf"|(?<!\\)(?!{_PRICE})\$(?!\s)(?P<dollar>(?:\\.|(?!</)[^\\$])+)(?<!\s)\$|\\\((?P<round>.+?)\\\)",
    re.DOTALL,
)


class Price(InlineProcessor):
    """Hides a price from Arithmatex. Formulas are matched too, to step over their closing signs."""

    def __init__(self) -> None:
        super().__init__(rf"{_INLINE}|(?<![\\$]){_PRICE}")

    def handleMatch(self, match: re.Match[str], data: str) -> tuple[Any, Any, Any]:  # type: ignore[override]
        return (None, None, None) if match[1] else ("$", *match.span())


class Spotted(InlineProcessor):
    """Marks mathematics as Arithmatex does."""

    def handleMatch(self, match: re.Match[str], data: str) -> tuple[Element, int, int]:  # type: ignore[override]
        element, latex = Element("span", {"class": "arithmatex"}), html.escape(match[1] or match[2])
        element.text = AtomicString(
            rf"\({latex}\)" if self.pattern == REFERENCE else rf"\[{latex}\]"
        )
        return element, *match.span()


class SeveralDisplays(ParagraphProcessor):
    """Takes a paragraph that begins with one display and ends with another, as a paragraph."""

    def test(self, parent: Element, block: str) -> bool:
        return block.startswith("$$") and len(re.findall(r"(?<!\\)\$\$", block)) > 3


class BarsInTables(Preprocessor):
    """Spells out the bars of $|x|$ in a table, which would cut it into cells."""

    def run(self, lines: list[str]) -> list[str]:
        def spelled(span: re.Match[str]) -> str:
            return (
                span[0]
                if span[1]
                else re.sub(r"(?<!\\)\|", r"\\vert ", span[0]).replace(" $", "{}$")
            )

        blocks = re.split(r"(\n[ >]*\n)", "\n".join(lines))
        for i, block in enumerate(blocks):
            if re.search(r"(?m)^[ >]*(?=.*\|)[ |:]*-[- |:]*$", block):
                rows = (re.sub(rf"(`+).*?\1|{_INLINE}", spelled, row) for row in block.split("\n"))
                blocks[i] = "\n".join(rows)
        return "".join(blocks).split("\n")


def cut_out(raw: str) -> list[str | tuple[str, bool]]:
    """Return raw HTML in order: markup to keep, and LaTeX with whether it is a display."""
    pieces: list[str | tuple[str, bool]] = []
    done = 0
    for found in _RAW.finditer(raw):
        if not found["skip"]:
            display = found["dollars"] or found["brackets"] or found["environment"]
            latex = html.unescape(display or found["dollar"] or found["round"])
            pieces += [raw[done : found.start()], (latex, bool(display))]
            done = found.end()
    return [*pieces, raw[done:]]
