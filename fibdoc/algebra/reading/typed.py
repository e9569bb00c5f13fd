"""A recurrence that remembers how it was typed: its letters, its shift and its added term."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

from flint import fmpq, fmpq_poly

from fibdoc.algebra.reading.expressions import check_number, number_power
from fibdoc.algebra.styles import GREEK
from fibdoc.numbers import limits
from fibdoc.numbers.exact import Exact, builtin, rationals, to_flint, to_text
from fibdoc.numbers.orbit import X, characteristic, over_rationals
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.numbers.spelling import spell_rule, spell_values


@dataclass(frozen=True)
class Wording:
    """name(index + shift) = Σ cⱼ·name(index + shift - j) + Σ p(index)·base^index."""

    coefficients: tuple[Exact, ...]
    given: tuple[Exact, ...]
    added: tuple[tuple[Exact, tuple[Exact, ...]], ...] = ()  # each base, with p's coefficients
    name: str = "a"
    index: str = "n"
    shift: int = 0
    decimals: bool = False

    def spare(self, letters: str) -> str:
        """The first of three or more letters that the user has not taken."""
        taken = {GREEK.get(self.name, self.name), self.index}
        return next(letter for letter in letters if letter not in taken)

    def added_at(self, n: int) -> fmpq:
        terms = (over_rationals(p)(n) * number_power(to_flint(b), n) for b, p in self.added)
        return sum(terms, fmpq(0))

    def annihilator(self) -> fmpq_poly:
        """The characteristic polynomial of the added term alone."""
        return prod(((X - to_flint(b)) ** len(p) for b, p in self.added), start=fmpq_poly([1]))

    def continued(self, start: int) -> Iterator[fmpq]:
        """The terms after the given ones, by the rule as typed."""
        terms = [*map(to_flint, self.given)]
        rule = [(j, to_flint(c)) for j, c in enumerate(self.coefficients, 1) if c]
        while True:
            added = self.added_at(start + len(terms) - self.shift)
            terms.append(sum((c * terms[-j] for j, c in rule), added))
            yield terms[-1]


def coefficients_of(polynomial: fmpq_poly) -> list[Exact]:
    """The rule that has this monic characteristic polynomial."""
    return [builtin(-c) for c in reversed(polynomial.coeffs()[:-1])]


class TypedRecurrence(Recurrence):
    """The added term is folded in: its own polynomial multiplies the characteristic polynomial."""

    wording: Wording

    def __init__(self, wording: Wording, start: int) -> None:
        coefficients = rationals(wording.coefficients, "the coefficients", limits.ORDER)
        extra = sum(len(p) for _, p in wording.added)
        limits.at_most(limits.ADDED_ORDER, extra, "the order of the added term")
        check_number(sum(len(p) * to_flint(b).height_bits() for b, p in wording.added))
        check_number(extra * start.bit_length())
        initial = list(wording.given)
        for _, term in zip(range(extra), wording.continued(start), strict=False):
            check_number(term.height_bits())
            initial.append(builtin(term))
        folded = characteristic(coefficients) * wording.annihilator()
        super().__init__(coefficients_of(folded), initial, start=start)
        vars(self)["wording"] = wording

    def __str__(self) -> str:
        w = self.wording
        added = [
            (c, "*".join(filter(None, [_power(w.index, str(i)), _power(to_text(base), w.index)])))
            for base, p in w.added
            for i, c in reversed(list(enumerate(p)))
            if c
        ]
        rule = spell_rule(w.name, w.index, w.coefficients, added, w.shift)
        return f"{rule}, {spell_values(w.name, w.given, self.start)}"


def _power(base: str, exponent: str) -> str:
    if base == "1" or exponent == "0":
        return ""
    base = base if re.fullmatch(r"\w+", base) else f"({base})"
    return base if exponent == "1" else f"{base}^{exponent}"


def wording(recurrence: Recurrence) -> Wording:
    if isinstance(recurrence, TypedRecurrence):
        return recurrence.wording
    return Wording(recurrence.coefficients, recurrence.initial)
