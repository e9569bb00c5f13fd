"""`Solution`: stated rules as solved sequences.

Terms that were not given are settled by other values, or left as constants.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import lcm
from typing import NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.linear.alphabet import Alphabet, numbered
from fibdoc.linear.boundary import pinned
from fibdoc.linear.field import Field
from fibdoc.linear.problem import Problem, problem_of
from fibdoc.linear.scalars import Element, echelon, to_sympy
from fibdoc.linear.sequences import Solved, solved
from fibdoc.linear.span import Span, with_end
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Rules, Scalar, as_integers


class Unsolved:
    """Stated rules as a `Problem`, with the indices at which they hold. No root is found."""

    def __init__(self, statement: Rules, most: int = limits.SOLVE_ORDER) -> None:
        self.far = as_integers(given.at for given in statement.given)
        for letter, whole in self.far.items():
            statement = statement.where(letter, whole)
        self.statement, self.problem = statement, problem_of(statement)
        limits.at_most(most, len(self.problem.entries), "the order")
        self.scattered = bool(self.problem.later and self.problem.unknowns)

    def __getnewargs__(self) -> tuple[object, ...]:
        return (self.statement,)

    def span(self, name: str) -> Span:
        """Return the indices at which a sequence has terms."""
        return self._ended(name, Span(min(self.problem.terms[name])))

    def _ended(self, name: str, span: Span) -> Span:
        """Return the span with the sequence's last index, if it has one."""
        (rule,) = (rule for rule in self.statement.rules if rule.name == name)
        return with_end(span, self.statement, rule, is_scattered=self.scattered)


class Solution(Unsolved):
    """Stated rules, solved."""

    def __init__(self, statement: Rules, most: int = limits.SOLVE_ORDER) -> None:
        super().__init__(statement, most)
        statement, problem = self.statement, self.problem
        self.spectrum = Spectrum(problem.matrix, problem.scalars)
        self.determinant = sp.S.One  # the given values fix the solution only if this is not zero
        if problem.equations or problem.later:
            problem, self.determinant = pinned(problem, self.spectrum)
        letter = Alphabet(statement.letters).take("CKB")
        self.constants = [sp.Symbol(numbered(letter, i + 1)) for i in range(len(problem.unknowns))]
        if self.constants and self.far:
            problem = problem.given(dict(zip(problem.unknowns, self.constants, strict=True)))
        elif self.constants:
            problem = _in_constants(problem, self.spectrum, self.constants)
        self.problem = problem.rewound()
        self.sequences = {
            name: sequence._replace(span=self._ended(name, sequence.span))
            for name, sequence in solved(self.problem, self.spectrum).items()
        }

    def span(self, name: str) -> Span:
        """Return the indices at which a sequence has terms, which its formula may narrow."""
        return self.sequences[name].span

    @property
    def is_finite(self) -> bool:
        """Whether any of the sequences has a last index."""
        return any(sequence.span.last is not None for sequence in self.sequences.values())


class _Coefficient(NamedTuple):
    """A number in a formula. A quadratic has two for each power of n: the e and o of e ± o√D."""

    value: Element
    pair: Field | None = None
    odd: bool = False


def _in_constants(problem: Problem, spectrum: Spectrum, constants: Sequence[sp.Symbol]) -> Problem:
    """Trade the unknown terms for the constants that a textbook has: C₁·3ⁿ + C₂·4ⁿ.

    Row reduction on the formula's own coefficients makes each constant one of them, and leaves the
    particular solution with none of those.
    """
    sequences, unknowns = solved(problem, spectrum), problem.unknowns
    multipliers = [share.multiplier for share in next(iter(sequences.values())).shares]
    listed = {
        m: [c for sequence in sequences.values() for c in _coefficients(sequence, i)]
        for i, m in enumerate(multipliers)
    }
    identity = problem.scalars.identity(len(unknowns)).tolist()
    table = [[c.value for c in listed[u]] + row for u, row in zip(unknowns, identity, strict=True)]
    rows, pivots = echelon(problem.scalars.table(table))
    amounts = _free_values([listed[unknowns[0]][pivot] for pivot in pivots], pivots, constants)
    values = dict.fromkeys(unknowns, sp.S.Zero)
    for row, pivot, amount in zip(rows, pivots, amounts, strict=True):
        if amount.is_Symbol and len(sequences) > 1:  # (2, 1)·C₁ rather than (1, 1/2)·C₁
            amount *= lcm(*(to_sympy(c).as_coeff_Mul()[0].q for c in row[: -len(unknowns)]))
        amount -= sum(m * to_sympy(listed[m][pivot].value) for m in listed if m not in unknowns)
        for unknown, c in zip(unknowns, row[-len(unknowns) :], strict=True):
            values[unknown] += to_sympy(c) * amount
    return problem.given(values)


def _coefficients(sequence: Solved, share: int) -> Iterator[_Coefficient]:
    """Yield the numbers in one share's formula, in the order in which they are written."""
    _, parts, corrections = sequence.shares[share]
    for part in parts:
        for q in part.in_powers(sequence.shift - sequence.origin):
            if part.field.degree == 2:
                even, odd = part.field.halves(q)
                yield from (_Coefficient(even, part.field), _Coefficient(odd, part.field, odd=True))
            else:
                yield from (_Coefficient(q[i]) for i in range(part.field.degree))
    yield from (_Coefficient(corrections.get(n, 0)) for n in sequence.corrected)


def _free_values(
    free: list[_Coefficient], places: list[int], constants: Sequence[sp.Symbol]
) -> list[Scalar]:
    """The free coefficients that put the constants before λ₁ⁿ and λ₂ⁿ, or cos and sin."""
    amounts = list(constants)
    for i, place, (_, field, odd) in zip(count(), places, free, strict=False):
        if field is None:
            continue
        if field.is_rotation:
            amounts[i] /= 2 * sp.I * field.spread if odd else 2
        elif odd and i and places[i - 1] == place - 1:
            first, second = constants[i - 1 : i + 1]
            amounts[i - 1 : i + 1] = (first + second) / 2, (first - second) / (2 * field.spread)
    return amounts
