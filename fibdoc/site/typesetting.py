"""Typesets a page's mathematics, in its Markdown and in its raw HTML, in the order of reading."""

import html
import re
from collections.abc import Iterator, Sequence
from textwrap import shorten
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.treeprocessors import Treeprocessor
from markdown.util import HTML_PLACEHOLDER_RE

from fibdoc.site import boxes, delimiters, font, mathml
from fibdoc.site.line_breaks import PUNCTUATION, SHORT
from fibdoc.site.outputs import Outputs
from fibdoc.site.page import Page, PageError
from fibdoc.site.proofs.marks import Maths, squeezed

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
    """Replaces each formula with its MathML or its answer box, and notes what must be checked."""

    def __init__(self, md: Markdown, outputs: Outputs) -> None:
        super().__init__(md)
        self.outputs = outputs

    @property
    def page(self) -> Page:
        return self.outputs.build().page

    def run(self, root: Element) -> None:
        page, blocks = self.page, self.md.htmlStash.rawHtmlBlocks
        formulas = list(self._formulas(root))
        shown = [each for each in formulas if not each.maths.is_hidden]
        latexes = tuple((each.maths.latex, each.display) for each in shown)
        typeset = mathml.typeset(latexes, coloured=page.options.eigen_colours)
        good = {f.maths.latex: x for f, x in zip(shown, typeset, strict=True) if isinstance(x, str)}
        page.needs_whole_font |= font.needs_whole("".join(good.values()))
        for formula, markup in zip(shown, typeset, strict=True):
            if isinstance(markup, mathml.BadLatex):
                cause = f"bad LaTeX: {markup.cause}, in {_excerpt(formula.maths.latex)}"
                page.reject(PageError(cause, formula.maths.line))
                formulas.remove(formula)
            blocks[formula.slot] = markup if isinstance(markup, str) else _as_source(formula)
        declarations: list[str] = []
        for maths, _, slot in formulas:
            declarations += [maths.latex.strip()] * maths.declares
            if maths.is_box:
                blocks[slot] = boxes.box(maths, str(blocks[slot]), declarations)
        self._send_to_be_checked(formulas)
        _name_plainly(getattr(self.md, "toc_tokens", []), good)

    def _send_to_be_checked(self, formulas: Sequence[_Formula]) -> None:
        """Note what the page must check. A box is checked even where equations are not."""
        page, checked = self.page, list[_Formula]()
        has_boxes = any(formula.maths.is_box for formula in formulas)
        for formula in formulas if page.options.prove or has_boxes else ():
            maths = formula.maths
            if maths.declares or maths.is_box:
                checked.append(formula)
            elif not page.options.prove:
                continue
            elif maths.mark:
                page.counts["assumed"] += 1
            elif squeezed(maths.latex) in self.outputs.proved:
                page.counts["proved"] += maths.is_claim
            elif maths.is_claim or maths.is_comparison:
                checked.append(formula)
        page.to_check += [formula.maths for formula in checked]
        if page.options.lenient and checked:  # the page will be published, so they cannot wait
            outcomes = self.outputs.build().outcomes(page)[-len(checked) :]
            for formula, outcome in zip(checked, outcomes, strict=False):
                if outcome.status == "failed":
                    self.md.htmlStash.rawHtmlBlocks[formula.slot] = _as_source(formula)

    def _reserve(self, written: str, display: bool) -> tuple[_Formula, str]:
        """Return a formula, and the placeholder that stands for it in the page."""
        placeholder = self.md.htmlStash.store("")
        maths = Maths.of(written, self.outputs.line_of(written))
        display &= not maths.is_box
        return _Formula(maths, display, self.md.htmlStash.html_counter - 1), placeholder

    def _formulas(self, element: Element) -> Iterator[_Formula]:
        """Yield the formulas in an element, in order, and leave a placeholder for each."""
        if element.get("class") == "arithmatex":
            wrapped = html.unescape(element.text or "")
            formula, element.text = self._reserve(wrapped[2:-2], wrapped.startswith(r"\["))
            element.attrib = {"hidden": "hidden"} if formula.maths.is_hidden else {}
            is_short = not formula.display and len(formula.maths.latex) <= SHORT
            if formula.maths.is_box:  # with no element round it, its paragraph is dropped too
                element.tag, element.attrib = None, {}  # type: ignore[assignment]
            elif is_short and not element.attrib and (element.tail or " ")[0] in PUNCTUATION:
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
        """Yield the formulas in the raw HTML that a text holds, and report any stray markup."""
        if self.page.options.no_raw_markup and (found := _UNRENDERED.search(text or "")):
            near = found.string[max(found.start() - 30, 0) : found.end() + 50]
            cause = rf"this would be published as raw markup: {near!r}. A literal dollar is \$"
            line = self.outputs.line_of(found.string[found.start() :].partition("\x02")[0][:20])
            self.page.errors.append(PageError(cause, line))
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


def _excerpt(latex: str) -> str:
    """Return the start of a formula, short enough for a message."""
    return shorten(latex, 160, placeholder=" …") if " " in latex[:160].strip() else latex[:160]


def _as_source(formula: _Formula) -> str:
    """Return the markup that stands in the place of a bad formula."""
    signs = "$" * (1 + formula.display)
    return f'<code class="bad-formula">{signs}{html.escape(formula.maths.latex)}{signs}</code>'


def _name_plainly(headings: list[dict[str, Any]], typeset: dict[str, str]) -> None:
    """Write the formulas in a table of contents as plain text, such as λ₁."""

    def plain(span: re.Match[str]) -> str:
        markup = typeset.get(html.unescape(html.unescape(span[1])), span[0])
        script = r"<(msu[bp])[^<>]*>(<m[in]>[^<>]*</m[in]>)<m[in]>([\dn]+)</m[in]>"
        markup = re.sub(script, lambda m: m[2] + m[3].translate(_SCRIPTS[m[1]]), markup)
        return re.sub(r"<[^<>]*>", "", markup)

    for heading in headings:
        heading["name"] = re.sub(r"\\\((.*?)\\\)", plain, heading["name"])
        _name_plainly(heading["children"], typeset)
