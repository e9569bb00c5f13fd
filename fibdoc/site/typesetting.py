"""Typesets a page's mathematics, in its Markdown and in its raw HTML, in the order of reading."""

import html
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.treeprocessors import Treeprocessor
from markdown.util import HTML_PLACEHOLDER_RE

from fibdoc.site import boxes, delimiters, mathml
from fibdoc.site.code_cells import PageError
from fibdoc.site.outputs import Expand
from fibdoc.site.proofs.marks import Maths, squeezed

Note = Callable[[Maths], None]  # is told, in order, of each definition, box and unproved equation

# What is left in the text when a delimiter, a fence or a reference link is mistyped.
_UNRENDERED = re.compile(r"\$|\\[A-Za-z]{2}|`|\[[^\[\]]+\]\[[^\[\]]*\]")
_SCRIPTS = {
    "msub": str.maketrans("0123456789n", "₀₁₂₃₄₅₆₇₈₉ₙ"),
    "msup": str.maketrans("0123456789n", "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ"),
}


class _Formula(NamedTuple):
    maths: Maths
    display: bool
    slot: int  # in the stash of raw HTML, where its typeset form goes


class Typesetter(Treeprocessor):
    def __init__(
        self, md: Markdown, page: Expand, note: Note, *, coloured: bool, tidy: bool
    ) -> None:
        super().__init__(md)
        self.page, self.note, self.coloured, self.tidy = page, note, coloured, tidy

    def run(self, root: Element) -> None:
        try:
            formulas = list(self._formulas(root))
            shown = [each for each in formulas if not each.maths.is_hidden]
            try:
                typeset = mathml.typeset(
                    [(f.maths.latex, f.display) for f in shown], coloured=self.coloured
                )
            except mathml.BadLatex as error:
                raise PageError(error.message, shown[error.line].maths.line) from None
        except PageError as error:
            self.page.report(error)
            return
        for formula, markup in zip(shown, typeset, strict=True):
            self.md.htmlStash.rawHtmlBlocks[formula.slot] = markup
        blocks, declarations = self.md.htmlStash.rawHtmlBlocks, list[str]()
        for maths, _, slot in formulas:
            declarations += [maths.latex.strip()] * maths.declares
            if maths.is_box:
                blocks[slot] = boxes.box(maths, str(blocks[slot]), declarations)
            is_unproved = (maths.is_claim or maths.is_comparison) and squeezed(
                maths.latex
            ) not in self.page.proved
            if maths.declares or maths.is_box or is_unproved:
                self.note(maths)
        texts = {
            formula.maths.latex: markup for formula, markup in zip(shown, typeset, strict=True)
        }
        _name_plainly(getattr(self.md, "toc_tokens", []), texts)

    def _reserve(self, written: str, display: bool) -> tuple[_Formula, str]:
        """A formula, and the placeholder that stands for it in the page."""
        placeholder = self.md.htmlStash.store("")
        maths = Maths.of(written, self.page.line_of(written))
        display &= not maths.is_box
        return _Formula(maths, display, self.md.htmlStash.html_counter - 1), placeholder

    def _formulas(self, element: Element) -> Iterator[_Formula]:
        if element.get("class") == "arithmatex":
            wrapped = html.unescape(element.text or "")
            formula, element.text = self._reserve(wrapped[2:-2], wrapped.startswith(r"\["))
            element.attrib = {"hidden": "hidden"} if formula.maths.is_hidden else {}
            is_short = not formula.display and len(formula.maths.latex) <= 70
            if formula.maths.is_box:  # with no element round it, its paragraph is dropped too
                element.tag, element.attrib = None, {}  # type: ignore[assignment]
            elif is_short and not element.attrib and (element.tail or " ")[0] in ".,:;?)":
                # Otherwise the punctuation can wrap on to a line of its own.
                element.set("class", "unbroken")
                element.text, element.tail = (
                    element.text + (element.tail or "")[0],
                    (element.tail or "")[1:],
                )
            yield formula
        elif element.tag not in ("code", "pre"):
            yield from self._in_text(element.text)
            for child in element:
                yield from self._formulas(child)
                yield from self._in_text(child.tail)

    def _in_text(self, text: str | None) -> Iterator[_Formula]:
        if self.tidy and (found := _UNRENDERED.search(text or "")):
            near = found.string[max(found.start() - 30, 0) : found.end() + 50]
            raise PageError(
                rf"this would be published as raw markup: {near!r}. A literal dollar is written \$",
                self.page.line_of(found.string[found.start() :].partition("\x02")[0][:20]),
            )
        blocks = self.md.htmlStash.rawHtmlBlocks
        for slot in map(int, HTML_PLACEHOLDER_RE.findall(text or "")):
            if isinstance(raw := blocks[slot], str) and re.search(r"[$\\]", raw):
                kept = []
                for piece in delimiters.cut_out(raw):
                    if isinstance(piece, tuple):
                        formula, piece = self._reserve(*piece)
                        yield formula
                    kept.append(piece)
                blocks[slot] = "".join(kept)


def _name_plainly(headings: list[dict[str, Any]], typeset: dict[str, str]) -> None:
    """A table of contents is plain text, so λ_1 becomes λ₁ there."""

    def plain(span: re.Match[str]) -> str:
        markup = typeset.get(html.unescape(html.unescape(span[1])), span[0])
        script = r"<(msu[bp])[^<>]*>(<m[in]>[^<>]*</m[in]>)<m[in]>([\dn]+)</m[in]>"
        markup = re.sub(script, lambda m: m[2] + m[3].translate(_SCRIPTS[m[1]]), markup)
        return re.sub(r"<[^<>]*>", "", markup)

    for heading in headings:
        heading["name"] = re.sub(r"\\\((.*?)\\\)", plain, heading["name"])
        _name_plainly(heading["children"], typeset)
