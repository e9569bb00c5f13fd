"""Constants: rational numbers, and quotients of polynomials in letters, π and square roots."""

from dataclasses import dataclass, field
from math import prod
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.numbers.exact import builtin, check_number

PI, ROOT = "π", "√"


@dataclass(frozen=True, eq=False)
class Quotient:
    """A constant that is not rational, in lowest terms. Arithmetic mixes it with `fmpq`."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly
    home: "Constants" = field(repr=False)

    def __add__(self, other: "Constant") -> "Constant":
        top, bottom = self.home.parts(other)
        return self.home.quotient(self.top * bottom + top * self.bottom, self.bottom * bottom)

    def __mul__(self, other: "Constant") -> "Constant":
        top, bottom = self.home.parts(other)
        return self.home.quotient(self.top * top, self.bottom * bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quotient":
        return Quotient(-self.top, self.bottom, self.home)

    def __rtruediv__(self, other: "Constant") -> "Constant":
        return self.home.quotient(self.bottom, self.top) * other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash((*self.top.monoms(), *self.bottom.monoms()))


Constant: TypeAlias = Any  # an `fmpq` or a `Quotient`; FLINT's types do not let the two mix


class Constants:
    """The letters that one text has used so far, and the work that it has cost."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._ring = fmpq_mpoly_ctx.get(("x", limits.TEXT_LETTERS), "lex")
        self._squares: list[fmpq_mpoly] = []  # (√p)² - p
        self._operations = 0

    def spend(self, operations: int) -> None:
        """Count work, and refuse the text once it has cost too much."""
        self._operations += operations
        limits.at_most(limits.TEXT_OPERATIONS, self._operations, "the arithmetic in the text")

    def letter(self, name: str) -> Quotient:
        """Return the constant with this name: a letter, π, or the root of a prime, such as √2."""
        if name not in self.names:
            limits.at_most(limits.TEXT_LETTERS, len(self.names) + 1, "the number of letters")
            if name[0] == ROOT:
                self._squares.append(self._ring.gen(len(self.names)) ** 2 - int(name[1:]))
            self.names.append(name)
        return Quotient(self._ring.gen(self.names.index(name)), self._ring.constant(1), self)

    def root(self, x: Constant) -> Constant:
        """Return √x in the roots of primes, which have no relations but their squares."""
        if not isinstance(x, fmpq) or x < 0 or x.height_bits() > 40:
            raise FibdocError("a square root must be of a positive number of at most 12 digits")
        result: Constant = fmpq(1, x.q) if x else x
        for p, times in fmpz(x.p * x.q or 1).factor():
            result *= fmpq(p ** (times // 2))
            if times % 2:
                result *= self.letter(f"{ROOT}{p}")
        return result

    def parts(self, x: Constant) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Return the numerator and the denominator."""
        if isinstance(x, Quotient):
            return x.top, x.bottom
        return self._ring.constant(x), self._ring.constant(1)

    def quotient(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Constant:
        """Return top/bottom in lowest terms, as an `fmpq` if it is rational."""
        top, bottom = self._reduced(top, bottom)
        used = [name for name, degree in zip(self.names, bottom.degrees(), strict=False) if degree]
        if not any(map(is_letter, used)):  # with the roots on top, equal numbers look alike
            for place in (i for i, name in enumerate(self.names) if name[0] == ROOT):
                if odd := bottom.derivative(place) * self._ring.gen(place):
                    conjugate = bottom - 2 * odd
                    top, bottom = self._reduced(top * conjugate, bottom * conjugate)
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        top, bottom = top / common, bottom / common
        self._charge(top, bottom)
        if top.is_constant() and bottom.is_constant():
            return top.leading_coefficient() if top else fmpq(0)
        return Quotient(top, bottom, self)

    def _reduced(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Return both with the square of each root replaced by its prime."""
        for square in self._squares:
            top, bottom = top % square, bottom % square
        self._charge(top, bottom)
        return top, bottom

    def _charge(self, *polynomials: fmpq_mpoly) -> None:
        """Refuse polynomials that are too large, and count the work that they will cost."""
        for p in polynomials:
            bits = max((c.height_bits() for c in p.coeffs()), default=0)
            check_number(bits)
            self.spend(1 + len(p) ** 2 * (1 + bits // 500) // 4)
            limits.at_most(limits.ADDED_ORDER, int(p.total_degree()), "the degree in letters")
            # Cancelling can leave every monomial up to these degrees.
            self.spend(prod(int(degree) + 1 for degree in p.degrees()) // 64)

    def solve(self, x: Constant, name: str) -> Constant | None:
        """The value of a letter that makes x zero, if x is linear in it."""
        top, place = self.parts(x)[0], self.names.index(name)
        slope = top.derivative(place)
        if not slope or slope.degrees()[place]:
            return None
        return self.quotient(slope * self._ring.gen(place) - top, slope)


def names_in(x: Constant) -> list[str]:
    """Return the letters, π and roots that a constant has."""
    if not isinstance(x, Quotient):
        return []
    degrees = zip(x.home.names, x.top.degrees(), x.bottom.degrees(), strict=False)
    return [name for name, above, below in degrees if above or below]


def is_letter(name: str) -> bool:
    """Whether a name is the user's own letter, and not π or a root."""
    return name[0] not in (PI, ROOT) or name.startswith(f"{PI}_")


def scalar_of(x: Constant) -> sp.Expr:
    """Convert a constant to SymPy."""
    if not isinstance(x, Quotient):
        return sp.Rational(builtin(x))
    atoms = [_atom(name) for name in x.home.names]
    top, bottom = (
        sp.Add(*(scalar_of(c) * sp.Mul(*map(sp.Pow, atoms, map(int, m))) for m, c in p.terms()))
        for p in (x.top, x.bottom)
    )
    return top / bottom


def _atom(name: str) -> sp.Expr:
    if is_letter(name):
        return sp.Symbol(name)
    return sp.pi if name == PI else sp.sqrt(int(name[1:]))
