"""Added terms as entries of the state, so that a matrix can carry them along."""

from collections.abc import Iterator, Mapping, Sequence
from math import comb
from typing import NamedTuple, TypeAlias

import sympy as sp

from fibdoc.common import limits
from fibdoc.linear.scalars import Element, Scalars
from fibdoc.linear.statement import Added, Scalar
from fibdoc.numbers.annihilator import Annihilator


class Power(NamedTuple):
    """multiplier · n^degree · baseⁿ. The multiplier holds letters that the matrix need not."""

    degree: int
    base: Scalar
    multiplier: Scalar = sp.S.One

    def at(self, n: int) -> Scalar:
        if self.base.is_Rational:
            bits = abs(n) * (max(abs(self.base.p), self.base.q) - 1).bit_length()
            bits += self.degree * n.bit_length()
            limits.check_size(
                limits.SOLVE_INITIAL_DIGITS, bits, "the added term at the first index"
            )
        else:
            limits.at_most(limits.LETTER_DEGREE, abs(n), "the first power of a letter")
        return self.multiplier * n**self.degree * self.base**n

    def later(self, steps: int, scalars: Scalars) -> dict["Helper", Element]:
        """Its value at n + steps, from those at n, by the binomial theorem."""
        return {
            self._replace(degree=i): comb(self.degree, i)
            * scalars.element(Power(self.degree - i, self.base).at(steps))
            for i in range(self.degree + 1)
        }


class Wave(NamedTuple):
    """g(n + offset), where g is the sum of added terms that share a base and an angle."""

    terms: tuple[Added, ...]
    first: int  # the lowest offset in the state
    offset: int

    def at(self, n: int) -> Scalar:
        return sp.Add(*(in_full(term, n + self.offset) for term in self.terms))

    def annihilator(self, scalars: Scalars) -> Annihilator:
        return Annihilator((t.degree, scalars.element(t.base), t.turn) for t in self.terms)

    def family(self, scalars: Scalars) -> list["Helper"]:
        """Return the offsets that the state keeps of g, newest first."""
        offsets = range(self.first, self.first + self.annihilator(scalars).order)
        return [self._replace(offset=i) for i in reversed(offsets)]

    def next(self, scalars: Scalars) -> dict["Helper", Element]:
        """Return its value at n + 1, from the family's at n. The newest obeys the annihilator."""
        annihilator = self.annihilator(scalars)
        if self.offset + 1 < self.first + annihilator.order:
            return {self._replace(offset=self.offset + 1): 1}
        *rule, _ = annihilator.polynomial(scalars.polynomial).coeffs()
        return {self._replace(offset=i): -c for i, c in enumerate(rule, self.first)}


Helper: TypeAlias = Power | Wave


def in_full(term: Added, n: int) -> Scalar:
    """The term at index n, as if it had always been switched on."""
    wave = (sp.sin if term.sine else sp.cos)(sp.pi * (term.turn * n % 2))
    return term.coefficient * Power(term.degree, term.base).at(n) * wave


def value(term: Added, n: int) -> Scalar:
    is_on = term.only in (None, n) and (term.since is None or n >= term.since)
    return in_full(term, n) if is_on else sp.S.Zero


def settled_from(terms: Sequence[Added]) -> Iterator[int]:
    """The indices by which each step is on and each impulse is over."""
    yield from (term.since for term in terms if term.since is not None)
    yield from (term.only + 1 for term in terms if term.only is not None)


def in_state(terms: Sequence[Added], steps: int, scalars: Scalars) -> dict[Helper, Element]:
    """The lasting terms at n + steps, as a combination of helpers at n."""
    total: dict[Helper, Element] = {}
    for term in terms:
        if term.turn:
            alike = tuple(
                each for each in terms if (each.base, each.turn) == (term.base, term.turn)
            )
            total[Wave(alike, steps, steps)] = 1
        elif term.only is None:
            for multiplier, c in scalars.split(term.coefficient).items():
                power = Power(term.degree, term.base, multiplier)
                for helper, share in power.later(steps, scalars).items():
                    total[helper] = total.get(helper, 0) + c * share
    return total


def rows(needed: Sequence[Helper], scalars: Scalars) -> dict[Helper, Mapping[Helper, Element]]:
    """The helpers that the state needs, in order, each with its value one step later."""
    families: dict[object, list[Helper]] = {}
    for helper in needed:
        if isinstance(helper, Wave):
            families[helper] = helper.family(scalars)
        elif len(families.get(family := helper._replace(degree=0), [])) <= helper.degree:
            families[family] = [helper._replace(degree=i) for i in range(helper.degree, -1, -1)]
    helpers = sorted((h for each in families.values() for h in each), key=_is_polynomial)
    limits.at_most(limits.SOLVE_ORDER, len(helpers), "the order")
    return {h: h.next(scalars) if isinstance(h, Wave) else h.later(1, scalars) for h in helpers}


def _is_polynomial(helper: Helper) -> bool:
    return isinstance(helper, Power) and helper.base == 1
