"""Split a sequence into one part for each factor of its characteristic polynomial.

If fᵐ divides the polynomial and f(λ) = 0, then C(t, j)·λ^(t-j) obeys the recurrence for each j < m,
and so does any sum of these. A sum that has the right first terms is therefore, by induction, the
whole sequence. Sums over all the roots of f are rational, so one rational linear solve finds it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain, count, islice
from math import comb, inf, prod

import sympy as sp
from flint import arb

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.common.threads import lazy
from fibdoc.linear.decimals import rounded
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import (
    RATIONALS,
    Element,
    Polynomial,
    ScalarMatrix,
    Scalars,
    scalars_for,
)
from fibdoc.numbers.orbit import Orbit


@dataclass(frozen=True)
class Part:
    """The sum of weights[j](λ) · C(t, j) · λ^(t-j), over j and over the roots λ of a factor."""

    field: Field
    weights: tuple[Polynomial, ...]

    @lazy
    def orbits(self) -> list[tuple[int, Orbit]]:
        """For each j in use, the sums of weights[j](λ) · λᵗ."""
        pairs = enumerate(self.weights)
        return [(j, Orbit(self.field.f, self.field.numerator(w))) for j, w in pairs if w]

    def at(self, t: int) -> Element:
        """Return term t by plain powering. `evaluate` is the quick way for numbers."""
        terms = ((j, w) for j, w in enumerate(self.weights) if w and not 0 <= t < j)
        power, trace = self.field.root_power, self.field.trace
        return sum(trace(w * power(t - j)) * _binomial(t, j) for j, w in terms)

    def in_powers(self, offset: int) -> list[Polynomial]:
        """The q that write the part as Σ q[i](λ) · sⁱ · λˢ, where t = s + offset and λ is not 0."""
        polynomial = self.field.scalars.polynomial
        q = [polynomial([]) for _ in self.weights]
        binomial = polynomial([1])  # C(s + offset, j), as a polynomial in s
        for j, w in enumerate(self.weights):
            if w:
                weight = w * self.field.root_power(offset - j) % self.field.f
                for i, c in enumerate(binomial.coeffs()):
                    q[i] += weight * c
            binomial *= polynomial([offset - j, 1]) / (j + 1)
        return q


def evaluate(
    sequences: Sequence[Sequence[Part]], t: int, digits: int = limits.STATE_DIGITS
) -> list[Element]:
    """Term t of each sum of parts. If they have too many digits in all, none is computed."""
    if any(part.field.scalars.letters for parts in sequences for part in parts):
        return [sum(part.at(t) for part in parts) for parts in sequences]
    pieces = [
        [(j, orbit) for part in parts for j, orbit in part.orbits if not 0 <= t < j]
        for parts in sequences
    ]
    bits = sum(orbit.bits(t - j) + j * t.bit_length() for j, orbit in chain(*pieces))
    limits.check_size(digits, bits, "the value")
    for j, orbit in chain(*pieces):
        orbit.check(t - j)
    return [sum(next(orbit.terms(t - j)) * _binomial(t, j) for j, orbit in each) for each in pieces]


def _binomial(t: int, j: int) -> int:
    return comb(t, j) if t >= 0 else (-1) ** (j % 2) * comb(j - t - 1, j)


class Spectrum:
    """A matrix, and the factors of its characteristic polynomial with their multiplicities."""

    def __init__(self, matrix: ScalarMatrix, scalars: Scalars = RATIONALS) -> None:
        scalars.check(matrix)
        self.matrix, self.scalars, self.size = matrix, scalars, matrix.nrows()
        self.polynomial = scalars.characteristic(matrix)
        factors = [(Field(f, scalars), times) for f, times in scalars.factors(self.polynomial)]
        self.factors = sorted(factors, key=lambda factor: _rough_size(factor[0]), reverse=True)

    def orbit(self, state: Sequence[Element]) -> Iterator[list[Element]]:
        """The state, and the states that follow it."""
        column = self.scalars.table([[entry] for entry in state])
        while True:
            yield column.entries()
            column = self.matrix * column

    def decompose(self, beginnings: Sequence[Sequence[Element]]) -> list[list[Part]]:
        """The parts of each sequence that is an entry of Aᵗu, given its first `size` terms.

        By Cayley-Hamilton, any such sequence obeys the rule of the characteristic polynomial.
        """
        one = self.scalars.polynomial([1])
        basis = [
            list(islice(_basis_sequence(field, one.left_shift(i), j), self.size))
            for field, times in self.factors
            for j in range(times)
            for i in range(field.degree)
        ]
        sequences = [
            [
                Part(field, tuple(field.from_numerator(unknowns) for _ in range(times)))
                for field, times in self.factors
            ]
            for unknowns in map(iter, self.scalars.coordinates(basis, beginnings))
        ]

        # The two halves of the induction, checked on the parts as they are returned.
        product = prod((field.f**times for field, times in self.factors), start=one)
        if not (product == self.polynomial and all(map(_begins_with, sequences, beginnings))):
            raise FibdocError("the closed form could not be proved")
        return sequences

    @lazy
    def powers(self) -> list[list[Part]]:
        """The parts of each entry of the matrix's powers, row by row."""
        limits.at_most(limits.MATRIX_SIZE, self.size, "the size of the matrix")
        powers = [(self.matrix**t).entries() for t in range(self.size)]
        return self.decompose(list(zip(*powers, strict=True)))


@lru_cache(8)  # a formula for the powers and its proof ask in turn
def spectrum_of(matrix: sp.ImmutableMatrix) -> Spectrum:
    scalars = scalars_for(matrix)
    return Spectrum(scalars.matrix(matrix.tolist()), scalars)


def _rough_size(field: Field) -> tuple[Fraction | float, Fraction]:
    """Return a key to sort factors by their largest root, roughly. Letters count as largest."""
    sizes = ((_roughly(root.size()), _roughly(root.ball().real)) for root in field.roots)
    return max(sizes, default=(inf, Fraction(0)))


def _roughly(x: arb) -> Fraction:
    digits, exponent = rounded(x)
    return digits * Fraction(10) ** exponent


def _basis_sequence(field: Field, g: Polynomial, j: int) -> Iterator[Element]:
    """C(t, j) times the sum of λ^(t-j)·g(λ)/f'(λ), for t = 0, 1, …"""
    yield from [0] * j
    yield from (term * comb(t, j) for t, term in zip(count(j), field.sums(g)))


def _begins_with(parts: Sequence[Part], beginning: Sequence[Element]) -> bool:
    """Whether the sum of the parts has these first terms."""
    pieces = [
        _basis_sequence(part.field, part.field.numerator(w), j)
        for part in parts
        for j, w in enumerate(part.weights)
        if w
    ]
    return not any(sum(values, -term) for term, *values in zip(beginning, *pieces, strict=False))
