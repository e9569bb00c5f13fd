"""Whether eigenvalues in letters can all be inside the unit circle at once."""

from collections.abc import Sequence
from itertools import islice, pairwise, product
from math import prod

from flint import fmpq, fmpq_poly

from fibdoc.linear.decimals import midpoint
from fibdoc.linear.field import Field
from fibdoc.linear.roots import BITS, precision
from fibdoc.linear.scalars import Element, Polynomial
from fibdoc.numbers.exact import to_flint
from fibdoc.numbers.orbit import X

_TRIALS = fmpq(1, 3), fmpq(-1, 5), fmpq(2), fmpq(-3), fmpq(1, 100)
_POINTS = 125


def can_all_shrink(fields: Sequence[Field]) -> bool:
    """Whether real values of the letters were found at which every root has modulus below 1.

    Each letter in turn is searched exactly, and the others are given trial values.
    """
    margins = [m.numer * m.denom for field in fields for m in _margins(field)]  # of the same signs
    count = len(fields[0].scalars.letters)
    for place in range(count):
        for values in islice(product(_TRIALS, repeat=count - 1), _POINTS):
            point: list[Element] = [*values[:place], X, *values[place:]]
            if _are_positive_somewhere([_at(margin, point) for margin in margins]):
                return True
    return False


def _margins(field: Field) -> list[Element]:
    """Return what must be positive for the roots of x + c, or of x² + bx + c, to be small."""
    c, b = field.f[0], field.f[1]
    return [1 - c, 1 + c] if field.degree == 1 else [1 - c, 1 + c - b, 1 + c + b]


def _at(polynomial: Element, point: Sequence[Element]) -> Polynomial:
    """Return a polynomial in the letters at a point, one of whose entries is x."""
    terms = (prod(map(pow, point, powers), start=to_flint(c)) for powers, c in polynomial.items())
    return sum(terms, fmpq_poly())


def _are_positive_somewhere(polynomials: Sequence[fmpq_poly]) -> bool:
    """Whether all are positive at one point. A point in each gap between roots settles it."""
    if not all(polynomials):
        return False
    edges = sorted({fmpq(0), *(x for p in polynomials for x in _real_parts(p))})
    points = [edges[0] - 1, *((a + b) / 2 for a, b in pairwise(edges)), edges[-1] + 1]
    return any(all(p(x) > 0 for p in polynomials) for x in points)


def _real_parts(p: Polynomial) -> list[fmpq]:
    with precision(BITS):
        roots = p.numer().complex_roots()
    return [midpoint(root.real) for root, _ in roots]
