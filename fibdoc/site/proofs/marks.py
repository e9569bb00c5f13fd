"""Which of a page's spans of mathematics are equations, and how its author has marked them."""

import re
from typing import Literal, NamedTuple

_MARK = re.compile(r"\s*\\(define|declare|assume|answerbox)(?![A-Za-z])")
_SUBSCRIPT = re.compile(r"_\{(?:[^{}]|\{[^{}]*\})*\}")  # the k = 0 under a Σ claims nothing
_UNEQUAL = re.compile(r"\\not\s*=")  # it has an equals sign, but is no equation
_EQUALS = re.compile(r"[=＝≡≔≝]|\\(?:equiv|coloneqq|eqqcolon|doteq|triangleq)(?![A-Za-z])")
_COMPARES = re.compile(
    r"[<>≤≥⩽⩾≦≧≠≈→⟶≢]|\\(?:[lg]t|n?[lg]e(?:qq?|qslant)?|nless|ngtr|neq?|approx"
    r"|to|(?:long|x)?rightarrow)(?![A-Za-z])"
)
_GROWS = re.compile(r"\w\s*(?:\\to|\\rightarrow|→)\s*\+?\s*(?:\\infty|∞)[,.]?")
_SPANS = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)


class Maths(NamedTuple):
    latex: str  # without its mark
    mark: str = ""
    line: int = 0

    @classmethod
    def of(cls, written: str, line: int = 0) -> "Maths":
        mark = _MARK.match(written)
        return cls(written[mark.end() :], mark[1], line) if mark else cls(written, "", line)

    @property
    def is_hidden(self) -> bool:
        """Whether it is not typeset: a declaration, or a box whose problem the prose states."""
        return self.mark == "declare" or (self.is_box and self.latex.strip().startswith(r"\text{"))

    @property
    def is_box(self) -> bool:
        return self.mark == "answerbox"

    @property
    def declares(self) -> bool:
        return self.mark in ("define", "declare")

    @property
    def is_claim(self) -> bool:
        return not self.mark and bool(_EQUALS.search(self._searchable))

    @property
    def is_comparison(self) -> bool:
        """Whether it may be a comparison between numbers, or a limit, with no equals sign.

        A bare n → ∞, or a sign with nothing on its left, is part of a sentence and claims nothing.
        """
        latex = self._searchable
        return not (self.mark or _GROWS.fullmatch(latex)) and bool(_COMPARES.search(latex, 1))

    @property
    def _searchable(self) -> str:
        r"""The LaTeX to search for relations: it has no braced subscripts, and ≠ for \not=."""
        return _UNEQUAL.sub("≠", _SUBSCRIPT.sub("", self.latex)).strip()


class Outcome(NamedTuple):
    """What became of one formula on a proved page."""

    status: Literal["proved", "defined", "assumed", "asked", "unchecked", "failed"]
    objection: str = ""  # why it failed, unless an earlier formula's objection says why
    remark: str = ""  # for the author


def squeezed(latex: str) -> str:
    """Return LaTeX with no spaces, so that it is known after Markdown has wrapped it."""
    return "".join(latex.split())


def spans_in(markdown: str) -> set[str]:
    return {squeezed(display or inline) for display, inline in _SPANS.findall(markdown)}
