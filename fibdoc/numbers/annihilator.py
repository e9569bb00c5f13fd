"""The polynomial that annihilates an added term: the term obeys the rule that has it.

The term nᵈ·bⁿ needs the root b, d + 1 times, and a factor cos θn or sin θn turns that root into
b·e^(±iθ). A rational rule needs their conjugates too, which are the roots of a cyclotomic
polynomial scaled by b. With no wave, that polynomial is x - b.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import prod
from typing import Any

from flint import fmpq_poly, fmpz_poly


class Annihilator:
    """The annihilator of any sum of terms n^degree · baseⁿ · cos(π·turn·n + phase).

    Each is given as (degree, base, turn). A base is an `fmpq`, or a rational function of letters.

    >>> from flint import fmpq
    >>> Annihilator([(1, fmpq(2), Fraction(0))]).polynomial()  # n·2ⁿ
    x^2 + (-4)*x + 4
    >>> Annihilator([(0, fmpq(3), Fraction(1, 2))]).polynomial()  # 3ⁿ·cos(πn/2)
    x^2 + 9
    """

    def __init__(self, terms: Iterable[tuple[int, Any, Fraction]]) -> None:
        self._factors: dict[tuple[Any, ...], int] = {}  # coefficients, and the multiplicity
        for degree, base, turn in terms:
            circle = fmpz_poly.cyclotomic((turn / 2).denominator).coeffs()
            factor = tuple(int(c) * base ** (len(circle) - i) for i, c in enumerate(circle, 1))
            self._factors[factor] = max(self._factors.get(factor, 0), degree + 1)

    @property
    def order(self) -> int:
        """The polynomial's degree, which can be held to a limit before it is multiplied out."""
        return sum((len(factor) - 1) * times for factor, times in self._factors.items())

    def polynomial(self, ring: Callable[[list[Any]], Any] = fmpq_poly) -> Any:
        """Return the monic polynomial. `ring` makes one from its coefficients, constant first."""
        powers = (ring([*factor]) ** times for factor, times in self._factors.items())
        return prod(powers, start=ring([1]))
