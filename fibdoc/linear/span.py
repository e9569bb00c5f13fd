"""The indices at which a sequence has terms."""

from collections.abc import Set
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError, brief
from fibdoc.linear.statement import Rule, Rules, Scalar, as_integers


class Span(NamedTuple):
    """The answer is given from `first`, and as far as `last` if the problem is finite."""

    first: int
    floor: int | None = None  # the rule does not run backwards past this index
    last: Scalar | None = None  # a number, or a letter plus one
    near: Scalar | None = None  # the other end, if that is a letter too
    is_stated: bool = False  # a range gives the two ends, and not just two values
    far: Set[sp.Symbol] = frozenset()  # letters that are taken to be large

    def includes(self, n: int) -> bool:
        """Whether an index may lie between the ends, if there are two."""
        if self.last is None or self.near is not None:
            return True
        return self.first <= n and not (self.last.is_Integer and n > self.last)

    @property
    def ends(self) -> tuple[Scalar, Scalar | None]:
        """The first and last index. There is no last unless the problem is finite."""
        return sp.Integer(self.first) if self.near is None else self.near, self.last

    def check(self, n: int) -> None:
        """Refuse an index at which the formula would not give the problem's term."""
        if self.floor is not None and n < self.floor:
            raise FibdocError(f"the formula holds from index {brief(self.floor)}, not {brief(n)}")
        if self.is_stated and not self.includes(n):
            raise FibdocError(f"index {brief(n)} is outside the problem's range")


def with_end(span: Span, statement: Rules, rule: Rule, *, is_scattered: bool) -> Span:
    """Return the span with its last index, if a range or a value at each end gives one."""
    places = [given.at.as_coeff_Add() for given in statement.given]
    letters = [*dict.fromkeys(letter for _, letter in places if letter != 0)]
    span = span._replace(far=frozenset(letters))
    if rule.most is not None:
        most = rule.most.xreplace(as_integers([rule.most]))
        return span._replace(last=most + rule.shift, is_stated=True)
    # Numbers come before letters, and letters in the order in which they were written.
    ranked = sorted(([0, *letters].index(letter), n, letter + n) for n, letter in set(places))
    if ranked and (ranked[0][0] != ranked[-1][0] or (is_scattered and rule.is_centred)):
        low, high = ranked[0][-1], ranked[-1][-1]
        return span._replace(last=high, near=None if low.is_Integer else low)
    return span
