"""The engine behind exact terms: a sequence as repeated multiplication by x.

Let f be the characteristic polynomial, of degree d. Modulo f, multiplying by x is the same linear
map as the recurrence's matrix, but a state has d entries where the matrix has d². Any d starting
terms correspond to one polynomial g such that term n is the coefficient of x^(d-1) in xⁿg mod f.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import ceil
from typing import Any, Self, TypeAlias

from flint import fmpq, fmpq_poly

from fibdoc.common import limits
from fibdoc.common.errors import brief
from fibdoc.common.threads import lazy
from fibdoc.numbers.exact import Exact, builtin, to_flint
from fibdoc.numbers.growth import Growth, growth, height

# Makes a FLINT polynomial, rational or modular, from its coefficients, constant first.
Polynomials: TypeAlias = Callable[[Sequence[Exact]], Any]

X = fmpq_poly([0, 1])


def over_rationals(coefficients: Sequence[Exact]) -> fmpq_poly:
    return fmpq_poly([to_flint(c) for c in coefficients])


def characteristic(coefficients: Sequence[Exact], ring: Polynomials = over_rationals) -> Any:
    """x^d - c₁x^(d-1) - … - c_d."""
    return ring([*(-c for c in reversed(coefficients)), 1])


def coefficients_of(f: fmpq_poly) -> list[Exact]:
    """Return the rule that has this monic characteristic polynomial."""
    return [builtin(-c) for c in reversed(f.coeffs()[:-1])]


def trimmed(coefficients: Sequence[Exact]) -> Sequence[Exact]:
    """Return a rule without its trailing zeros, which only make room for a prefix."""
    return coefficients[: max((j for j, c in enumerate(coefficients, 1) if c), default=0)]


def encode(f: Any, terms: Sequence[Exact], ring: Polynomials = over_rationals) -> Any:
    """The g with g/f = a₀/x + a₁/x² + …, for the sequence that starts with these d terms."""
    return (f * ring(terms[::-1])).right_shift(len(terms))


def misses(coefficients: Sequence[Exact], terms: Sequence[Exact]) -> Iterator[fmpq]:
    """By how much each term after the first d misses the rule, last term first."""
    product = characteristic(coefficients) * over_rationals(terms[::-1])
    return (product[i] for i in range(len(coefficients), len(terms)))


class Orbit:
    """The sequence g/f, indexed from 0. If f(0) is not zero, negative indices exist too."""

    def __init__(self, f: fmpq_poly, g: fmpq_poly) -> None:
        # Cancelling drops the roots that this sequence does not use, and their growth with them.
        common = f.gcd(g)
        self.f, self.g = f // common, g // common

    @classmethod
    def of(cls, coefficients: Sequence[Exact], terms: Sequence[Exact]) -> Self:
        f = characteristic(coefficients)
        return cls(f, encode(f, terms))

    def whole(self, n: int) -> bool:
        """Whether every term from index n on is an integer."""
        return bool(self.f.denom() == self.g.denom() == 1 and (n >= 0 or abs(self.f[0]) == 1))

    def reversed(self) -> Self:
        """The orbit whose term k is term d - 1 - k of this one. f(0) must not be zero."""
        f = fmpq_poly(self.f.coeffs()[::-1]) / self.f[0]
        return type(self)(f, encode(f, [*map(builtin, islice(self.terms(), f.degree()))][::-1]))

    def listed(self, first: int = 0, step: int = 1) -> Iterator[Exact]:
        """Yield `terms` as Python numbers, by adding them if it can: converting is slower."""
        terms, d = map(builtin, self.terms(first, step)), self.f.degree()
        if step != 1 or not self.whole(first) or not d:
            yield from terms
            return
        window: list[Exact] = []
        for term in islice(terms, d):
            window.append(term)
            yield term
        oldest, *newer = (-int(c) for c in self.f.numer().coeffs()[:-1])
        rule = [(i, c) for i, c in enumerate(newer) if c]
        while True:
            term = window.pop(0) if oldest == 1 else oldest * window.pop(0)
            for i, c in rule:
                term += window[i] if c == 1 else c * window[i]
            window.append(term)
            yield term

    def terms(self, first: int = 0, step: int = 1) -> Iterator[fmpq]:
        """Terms first, first + step, … without end. The caller checks that they fit."""
        top = max(self.f.degree() - 1, 0)
        state = self.g * self.power(first) % self.f
        yield state[top]
        stride = self.power(step)
        while True:
            state = state * stride % self.f
            yield state[top]

    def power(self, n: int) -> fmpq_poly:
        """xⁿ mod f, by squaring."""
        x = X if n >= 0 else -self.f.right_shift(1) / self.f[0]
        result = fmpq_poly([1])
        for bit in f"{abs(n):b}":
            result = result * result % self.f
            if bit == "1":
                result = result * x % self.f
        return result

    def bits(self, n: int) -> int:
        """The estimated size of term n."""
        rate, degree = self._growth(n)
        return height(self.g) + ceil(rate * abs(n)) + degree * n.bit_length()

    def check(self, n: int, digits: int | None = None) -> None:
        """Refuse to reach term n if that would take too much memory or time."""
        bits, order = self.bits(n), self.f.degree()
        limit = limits.STATE_DIGITS if self.whole(n) else limits.FRACTION_DIGITS  # gcds are slow
        what = f"a term {brief(abs(n))} steps away, at order {order},"
        limits.check_size(digits or limit // max(order, 1), bits, what)
        # Exponential growth makes the last squaring the only one that counts; polynomial does not.
        check_work(n, order, self._growth(n).degree * n.bit_length())

    def _growth(self, n: int) -> Growth:
        return self._forward if n >= 0 else self._backward

    @lazy
    def _forward(self) -> Growth:
        return growth(self.f)

    @lazy
    def _backward(self) -> Growth:
        return growth(fmpq_poly(self.f.coeffs()[::-1]))


def check_work(n: int, order: int, bits: int) -> None:
    """Refuse a jump of n steps that has too many squarings of too large a state."""
    work = n.bit_length() * order * max(bits, 64)
    limits.at_most(limits.WORK, work, "the work (bits of the index × order × bits of a number)")
