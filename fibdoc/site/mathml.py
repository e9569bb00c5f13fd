"""LaTeX to MathML, with math-core. A page is converted whole, for its numbering and its macros."""

import re
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import ParseError

from math_core import LatexError, LatexToMathML

from fibdoc.site import line_breaks
from fibdoc.site.code_cells import PageError

_BARE = "\ue000"  # marks a \ref, which is an \eqref without its brackets
_MACROS = {
    "hbox": r"\text{#1}",
    "mbox": r"\text{#1}",
    "ref": rf"\text{{{_BARE}}}\eqref{{#1}}",
    "substack": r"\begin{subarray}{c}#1\end{subarray}",
}
_NUMBERED = r"\\begin\{(?:equation|align|gather|multline|alignat)\*?\}"
_TAGS = r"\\(?:tag\*?|label) ?\{(?:[^{}]|\{[^{}]*\})*\}|\\tag ?\w"

# What MathJax and KaTeX take, in the words that math-core does.
_SPELLINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"\\\\\[\s*-?[\d.]+\s*(?:pt|mm|cm|em|ex|in|px|mu)\s*\]", r"\\\\"),  # rows have room already
    (r"\\(begin|end)\{split\}", r"\\\1{aligned}"),
    (
        r"(?s)\\begin\{eqnarray.*?\\end\{eqnarray",
        lambda m: re.sub(r"&([^&]*)&", r"&\1", m[0]).replace("{eqnarray", "{align"),
    ),
    (
        r"\\DeclareMathOperator(\*?)\{?(\\[A-Za-z]+)\}?\{([^{}]*)\}",
        r"\\def\2{\\operatorname\1{\3}}",
    ),
    (
        r"\\(?:re)?newcommand\*?\s*\{?(\\[A-Za-z]+)\}?\s*(?:\[(\d)\])?\s*(?=\{)",  # \R may exist
        lambda m: rf"\def{m[1]}" + "".join(f"#{i + 1}" for i in range(int(m[2] or 0))),
    ),
    (
        r"\\(?:text|mbox)\{([^{}]*(?<!\\)\$[^{}]*)\}",
        lambda m: r"\text{" + re.sub(r"\$(.*?)\$", r"}\1\\text{", m[1]) + "}",
    ),
]


class BadLatex(PageError):
    """Its `line` is which of the formulas it is, from 0."""


def typeset(formulas: Sequence[tuple[str, bool]], *, coloured: bool = False) -> list[str]:
    """HTML for each LaTeX formula, which comes with whether it is a display."""
    snippets = [(_spelled(latex, display), display) for latex, display in formulas]
    try:
        converted = _converter().convert_all(snippets)
    except LatexError:
        converter = _converter()  # one at a time, to find which
        for i, (latex, display) in enumerate(snippets):
            try:
                converter.convert_with_global_state(latex, displaystyle=display)
            except LatexError as error:
                raise BadLatex(f"bad LaTeX: {error}, in {formulas[i][0].strip()}", i) from None
        raise
    written = []
    for i, ((latex, display), mathml) in enumerate(zip(snippets, converted, strict=True)):
        if "(??)</a>" in mathml:
            raise BadLatex(f"bad LaTeX: no equation on this page has the label in {latex}", i)
        mathml = re.sub(rf"<mtext>{_BARE}</mtext>(<mtext><a [^<>]*>)\((.*?)\)", r"\1\2", mathml)
        try:
            math = line_breaks.parsed(mathml, coloured=coloured)
        except ParseError:
            cause = r"its MathML is malformed, as with a < in \operatorname or a control character"
            raise BadLatex(f"bad LaTeX: {cause}, in {formulas[i][0].strip()}", i) from None
        written.append(
            (line_breaks.display if display else line_breaks.inline)(latex, math)
            if len(math)
            else ""
        )
    return written


def inline(latex: str) -> str:
    return typeset([(latex, False)])[0]


def display(latex: str) -> str:
    return typeset([(latex, True)])[0]


def plain(latex: str, display: bool) -> str:
    """Return one formula's MathML, not yet cut into pieces."""
    return _converter().convert_with_local_state(latex, displaystyle=display)


def _converter() -> LatexToMathML:
    return LatexToMathML(
        macros=_MACROS, global_group=True, fancy_error=False, allow_unreliable_rendering=True
    )


def _spelled(latex: str, display: bool) -> str:
    for pattern, spelling in _SPELLINGS:
        latex = re.sub(pattern, spelling, latex)
    if display and r"\\" in latex and not re.search(r"\\begin|\\substack", latex):
        latex = rf"\begin{{gathered}}{latex}\end{{gathered}}"
    if not re.search(_NUMBERED, latex) and (tags := "".join(re.findall(_TAGS, latex))):
        latex = re.sub(_TAGS, "", latex)
        if r"\tag" in tags:
            tags = re.sub(r"\\tag ?(\w)", r"\\tag{\1}", tags)
            latex = rf"\begin{{equation*}}{latex}{tags}\end{{equation*}}"
    return latex
