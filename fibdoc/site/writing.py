"""How a page's values are written. `table` is for pages to import."""

from collections.abc import Iterable
from numbers import Integral

import sympy as sp

from fibdoc.notation.printer import write
from fibdoc.notation.styles import Latex
from fibdoc.numbers.exact import to_decimal
from fibdoc.proof.equation import Typeset
from fibdoc.steps.document import Markdown


def inline(value: object) -> str:
    """Return a value as running text: an integer in digits, and mathematics between $ signs."""
    if value is None:
        raise TypeError("the expression has no value")
    if isinstance(value, Integral) and not isinstance(value, bool):
        return to_decimal(value).replace("-", "−")
    if isinstance(value, Typeset | sp.Basic | sp.MatrixBase):
        latex = value.latex() if isinstance(value, Typeset) else write(value, Latex())
        return f"${' '.join(latex.splitlines())}$"
    return str(value)


def table(*rows: Iterable[object]) -> str:
    """Return a Markdown table whose first row is its head."""
    return f"\n{Markdown(Latex()).table([[*map(inline, row)] for row in rows])}\n"
