"""Eigenvectors and Jordan chains, found by linear algebra over the matrix's own numbers.

Let g(A)v = 0, and w(λ) = q(A)v where q(x) = (g(x) - g(λ))/(x - λ). Then (A - λ)w(λ) = -g(λ)v.
So w is an eigenvector at each root of g, and at a repeated root its derivatives carry the chain on.
A vector's entries are polynomials in λ, so one chain serves every root of an irreducible factor.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

import sympy as sp

from fibdoc.linear.field import Field
from fibdoc.linear.scalars import Element, Polynomial, ScalarMatrix, is_plain, kernel
from fibdoc.linear.spectrum import Spectrum
from fibdoc.numbers.growth import height

Vector: TypeAlias = list[Polynomial]
Chain: TypeAlias = list[Vector]  # an eigenvector, then each y with (A - λ)y = the vector before


class Place(NamedTuple):
    """Which vector: the factor of the characteristic polynomial, its chain, and how far along."""

    factor: int
    chain: int
    step: int


class Basis:
    """A Jordan basis. `whole` scales each chain to small whole numbers, not to end in 1."""

    def __init__(self, spectrum: Spectrum, *, whole: bool) -> None:
        self.spectrum = spectrum
        self.chains = [
            [
                _scaled(_chain(spectrum, field, v, length), field, whole=whole)
                for v, length in _generators(spectrum, field, times)
            ]
            for field, times in spectrum.factors
        ]
        self.vectors = {
            Place(i, j, step): vector
            for i, chains in enumerate(self.chains)
            for j, chain in enumerate(chains)
            for step, vector in enumerate(chain)
        }

    def coordinates(self, states: Sequence[Sequence[Element]]) -> list[dict[Place, Polynomial]]:
        """For each state, the c(λ) that make it the sum of c(λ)·x(λ) over vectors and roots."""
        fields = {place: self.spectrum.factors[place.factor][0] for place in self.vectors}
        columns = [
            column
            for place, field in fields.items()
            for column in islice(
                zip(*map(field.sums, self.vectors[place]), strict=True), field.degree
            )
        ]
        return [
            {place: field.from_numerator(unknowns) for place, field in fields.items()}
            for unknowns in map(iter, self.spectrum.scalars.coordinates(columns, states))
        ]


def _generators(
    spectrum: Spectrum, field: Field, multiplicity: int
) -> Iterator[tuple[list[Element], int]]:
    """For each chain, longest first, a v and the least e with f(A)ᵉv = 0."""
    table, size = spectrum.scalars.table, spectrum.size
    powers = [spectrum.scalars.identity(size), _at_matrix(field.f, spectrum)]
    while size - powers[-1].rank() < multiplicity * field.degree:
        powers.append(powers[-1] * powers[1])
    reached: list[list[Element]] = []  # these span the eigenvectors of the chains so far
    for length in reversed(range(1, len(powers))):
        for v in kernel(powers[length]):
            end = (powers[length - 1] * table([[entry] for entry in v])).entries()
            if table([*reached, end]).rank() > len(reached):
                reached += islice(spectrum.orbit(end), field.degree)
                yield v, length
                if not (multiplicity := multiplicity - length):
                    return


def _at_matrix(f: Polynomial, spectrum: Spectrum) -> ScalarMatrix:
    identity = result = spectrum.scalars.identity(spectrum.size)
    for c in reversed(f.coeffs()[:-1]):
        result = result * spectrum.matrix + identity * c
    return result


def _chain(spectrum: Spectrum, field: Field, v: list[Element], length: int) -> Chain:
    g = field.f**length
    orbit = list(islice(spectrum.orbit(v), g.degree()))[::-1]
    polynomial = spectrum.scalars.polynomial
    w = [(g * polynomial(terms)).right_shift(g.degree()) for terms in zip(*orbit, strict=True)]
    chain = []
    for step in range(1, length + 1):
        chain.append([entry % field.f for entry in w])
        w = [entry.derivative() / step for entry in w]
    return chain


def _scaled(chain: Chain, field: Field, *, whole: bool) -> Chain:
    """The chain that a person would give: its last free variable is 1, and then 0."""
    free = _last_nonzero(chain[0])
    tidy = [_divided(vector, chain[0][free], field) for vector in chain]
    for step in range(1, len(tidy)):  # adding the chain to itself, shifted along, leaves a chain
        excess = tidy[step][free]
        tidy[step:] = [
            _minus_multiple(a, excess, b, field) for a, b in zip(tidy[step:], tidy, strict=False)
        ]
    if not whole:
        return tidy
    if field.degree > 2:  # dividing by a polynomial in such a root can make every entry long
        return min((_in_whole_numbers(each, field) for each in (tidy, chain)), key=_length)
    return _in_whole_numbers(tidy, field)


def _in_whole_numbers(chain: Chain, field: Field) -> Chain:
    """Scale a chain so that the numbers in it are whole, with no common factor."""
    entries = [entry for vector in chain for entry in vector]
    numbers = [c for entry in entries for c in entry.coeffs()]
    if field.degree == 2:  # as they are written: a + b√d
        outside = sp.Mul(*filter(is_plain, sp.Mul.make_args(field.spread)))
        scale = field.scalars.element(outside)
        numbers = [c for e, o in map(field.halves, entries) for c in (e, o * scale)]
    content = field.scalars.content([c for c in numbers if c])
    return [[entry / content for entry in vector] for vector in chain]


def _length(chain: Chain) -> int:
    """Return roughly how many bits it takes to write a chain."""
    return sum(height(entry) for vector in chain for entry in vector)


def _last_nonzero(vector: Vector) -> int:
    return max(i for i, entry in enumerate(vector) if entry)


def _divided(vector: Vector, divisor: Polynomial, field: Field) -> Vector:
    scale = field.inverse(divisor)
    return [entry * scale % field.f for entry in vector]


def _minus_multiple(a: Vector, multiple: Polynomial, b: Vector, field: Field) -> Vector:
    return [(x - multiple * y) % field.f for x, y in zip(a, b, strict=True)]


def eigenspace(chains: Sequence[Chain], field: Field) -> dict[int, Vector]:
    """The eigenvectors as row reduction gives them: one for each free variable."""
    found: dict[int, Vector] = {}
    for vector, *_ in chains:
        for free, other in found.items():
            vector = _minus_multiple(vector, vector[free], other, field)
        free = _last_nonzero(vector)
        vector = _divided(vector, vector[free], field)
        found = {i: _minus_multiple(each, each[free], vector, field) for i, each in found.items()}
        found[free] = vector
    return dict(sorted(found.items()))
