"""LaTeX to MathML, with math-core. A page is converted whole, for its numbering and its macros."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

from math_core import LatexError, LatexToMathML

from fibdoc.site import line_breaks
from fibdoc.site.dialects import respelled

_BARE = "\ue000"  # marks a \ref, which is an \eqref without its brackets
_MACROS = {
    "hbox": r"\text{#1}",
    "mbox": r"\text{#1}",
    "ref": rf"\text{{{_BARE}}}\eqref{{#1}}",
    "substack": r"\begin{subarray}{c}#1\end{subarray}",
}
_PLAIN_CAUSES = {
    "Expected argument but reached end of input": "an argument is missing at the end",
    'Expected closing token "(.*)", but reached end of input': r"a \1 is missing",
    'Unmatched closing token: "(.*)"': r"a \1 closes nothing",
    'Unknown (\\w+) "(.*)"': r"the \1 \2 is not known",
    "Not valid in text mode": r"mathematics inside \\text needs its own $ signs",
    "Could not extract text from the given macro": r"\\operatorname takes only plain letters",
    'There must be a parenthesis after "(.*)", but not found': r"\1 needs a bracket after it",
}


class BadLatex(NamedTuple):
    cause: str


@lru_cache(256)  # a server typesets each page again whenever one is saved
def typeset(
    formulas: tuple[tuple[str, bool], ...], *, coloured: bool = False
) -> tuple[str | BadLatex, ...]:
    """Return HTML for each LaTeX formula, which comes with whether it is a display."""
    snippets = [(respelled(latex, display), display) for latex, display in formulas]
    bad: dict[int, BadLatex] = {}
    try:
        converted = _converter().convert_all(snippets)
    except LatexError:
        bad = dict(_faults(snippets))
        converted = _converter().convert_all(
            [("", False) if i in bad else snippet for i, snippet in enumerate(snippets)]
        )
    return tuple(
        bad.get(i) or _as_html(mathml, *snippets[i], coloured) for i, mathml in enumerate(converted)
    )


def _faults(snippets: Sequence[tuple[str, bool]]) -> Iterator[tuple[int, BadLatex]]:
    """Convert the formulas one at a time, and yield the position and cause of each failure."""
    converter = _converter()
    for i, (latex, display) in enumerate(snippets):
        try:
            converter.convert_with_global_state(latex, displaystyle=display)
        except LatexError as error:
            cause = str(error).partition(": ")[2].removesuffix(".")
            for pattern, words in _PLAIN_CAUSES.items():
                cause = re.sub(f"(?s)^{pattern}$", words, cause)
            yield i, BadLatex(cause[:1].lower() + cause[1:])


def _as_html(mathml: str, latex: str, display: bool, coloured: bool) -> str | BadLatex:
    """Return one formula's MathML as HTML that can wrap, or why it cannot be shown."""
    if "(??)</a>" in mathml:
        return BadLatex("no equation on this page has that label")
    mathml = re.sub(rf"<mtext>{_BARE}</mtext>(<mtext><a [^<>]*>)\((.*?)\)", r"\1\2", mathml)
    # Chromium does not draw a \boxed or a \cancel, so the stylesheet does, for every browser.
    mathml = mathml.replace("<menclose ", "<mrow data-").replace("</menclose>", "</mrow>")
    try:
        math = line_breaks.parsed(mathml, coloured=coloured)
    except ParseError:
        return BadLatex(
            r"its MathML is malformed, as with a < in \operatorname or a control character"
        )
    return (
        (line_breaks.display if display else line_breaks.inline)(latex, math) if len(math) else ""
    )


def plain(latex: str, display: bool) -> str:
    """Return one formula's MathML, not yet cut into pieces."""
    return _converter().convert_with_local_state(latex, displaystyle=display)


def _converter() -> LatexToMathML:
    return LatexToMathML(
        macros=_MACROS, global_group=True, fancy_error=False, allow_unreliable_rendering=True
    )
