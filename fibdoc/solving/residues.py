"""A solved problem's terms modulo m. Each obeys the rule of the characteristic polynomial."""

from collections.abc import Sequence

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.sequences import Solved
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Scalar
from fibdoc.numbers.exact import Exact, builtin
from fibdoc.numbers.modular import modular_term, residue


def reduced(value: Scalar, m: int) -> Scalar:
    """Return a rational number modulo m."""
    return sp.Integer(residue(_exact(value), m))


def of_term(sequence: Solved, spectrum: Spectrum, n: int, m: int) -> int:
    """Return term n modulo m."""
    sequence.span.check(n)
    if n < (origin := sequence.origin):
        return int(reduced(sequence.term(n), m))
    first = [sequence.term(origin + i) for i in range(spectrum.size)]
    return _term(spectrum, first, n - origin, m)


def of_power(spectrum: Spectrum, k: int, m: int) -> list[list[int]]:
    """Return the matrix's kth power modulo m."""
    if k < 0 and not spectrum.polynomial[0]:
        raise FibdocError("the matrix is singular, so it has no negative powers")
    first, size = [spectrum.matrix**t for t in range(spectrum.size)], range(spectrum.size)
    return [
        [_term(spectrum, [to_sympy(each.tolist()[i][j]) for each in first], k, m) for j in size]
        for i in size
    ]


def _term(spectrum: Spectrum, first: Sequence[Scalar], t: int, m: int) -> int:
    """Return term t modulo m, from the first terms and the characteristic polynomial's rule."""
    rule = [_exact(-to_sympy(c)) for c in reversed(spectrum.polynomial.coeffs()[:-1])]
    return modular_term(rule, [*map(_exact, first)], t, m)


def _exact(value: Scalar) -> Exact:
    if not value.is_Rational:
        raise FibdocError("a remainder needs rational numbers, with no letters or constants")
    return builtin(value)
