"""One recurrence as it was typed: its letters, its shift and its added term."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from fibdoc.common import limits
from fibdoc.numbers.annihilator import Annihilator
from fibdoc.numbers.exact import (
    Exact,
    builtin,
    check_number,
    number_power,
    rationals,
    to_flint,
    to_text,
)
from fibdoc.numbers.orbit import characteristic, coefficients_of, over_rationals


@dataclass(frozen=True)
class Wording:
    """name(index + shift) = Σ cⱼ·name(index + shift - j) + Σ p(index)·base^index.

    The fields are part of a pickled `Recurrence`.
    """

    coefficients: tuple[Exact, ...]
    given: tuple[Exact, ...]
    added: tuple[tuple[Exact, tuple[Exact, ...]], ...] = ()  # each base, with p's coefficients
    name: str = "a"
    index: str = "n"
    shift: int = 0
    decimals: bool = False
    earliest: int | None = None  # before this term, a step that was folded in had not begun

    def added_at(self, n: int) -> fmpq:
        """Return the added term at index n."""
        terms = (over_rationals(p)(n) * number_power(to_flint(b), n) for b, p in self.added)
        return sum(terms, fmpq(0))

    def continued(self, start: int) -> Iterator[fmpq]:
        """The terms after the given ones, by the rule as typed."""
        terms = [*map(to_flint, self.given)]
        rule = [(j, to_flint(c)) for j, c in enumerate(self.coefficients, 1) if c]
        while True:
            added = self.added_at(start + len(terms) - self.shift)
            terms.append(sum((c * terms[-j] for j, c in rule), added))
            yield terms[-1]

    def folded(self, start: int) -> tuple[list[Exact], list[Exact]]:
        """Return coefficients and first terms with no added term, by using its annihilator."""
        coefficients = rationals(self.coefficients, "the coefficients", limits.ORDER)
        annihilator = Annihilator((len(p) - 1, to_flint(b), Fraction(0)) for b, p in self.added)
        extra = annihilator.order
        limits.at_most(limits.ADDED_ORDER, extra, "the order of the added term")
        check_number(sum(len(p) * to_flint(b).height_bits() for b, p in self.added))
        check_number(extra * start.bit_length())
        initial = list(self.given)
        for _, term in zip(range(extra), self.continued(start), strict=False):
            check_number(term.height_bits())
            initial.append(builtin(term))
        return coefficients_of(characteristic(coefficients) * annihilator.polynomial()), initial

    def spelled(self, start: int) -> str:
        """Plain text that `parse` reads back."""
        order, index = len(self.coefficients), self.index
        # The last coefficient fixes the order, so it is written even when it is zero.
        numbered = enumerate(self.coefficients, 1)
        terms = [(c, self._term(self.shift - j)) for j, c in numbered if c or j == order]
        terms += [
            (c, "*".join(filter(None, [_power(index, str(i)), _power(to_text(base), index)])))
            for base, p in self.added
            for i, c in reversed(list(enumerate(p)))
            if c
        ]
        right = "".join(_signed(c, factor) for c, factor in terms)
        rule = f"{self._term(self.shift)} = {'-' * right.startswith(' - ')}{right[3:]}"
        values = enumerate(self.given, start)
        return ", ".join([rule, *(f"{self.name}({to_text(n)}) = {to_text(v)}" for n, v in values)])

    def _term(self, offset: int) -> str:
        return f"{self.name}({self.index}{'+' * (offset > 0)}{to_text(offset) if offset else ''})"


def _signed(coefficient: Exact, factor: str) -> str:
    size = "" if abs(coefficient) == 1 and factor else to_text(abs(coefficient))
    return (" - " if coefficient < 0 else " + ") + "*".join(filter(None, [size, factor]))


def _power(base: str, exponent: str) -> str:
    if base == "1" or exponent == "0":
        return ""
    base = base if re.fullmatch(r"\w+", base) else f"({base})"
    return base if exponent == "1" else f"{base}^{exponent}"
