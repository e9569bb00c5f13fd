"""Name each divisor of a proof as the reader wrote it, so that it can be shown as a condition."""

from collections.abc import Callable
from typing import TypeAlias

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.boundary import Held
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Plus
from fibdoc.proof.values import ONE, Value, add, ratio

# The letters that sums bind, innermost first, each with its value unless it has many.
Counters: TypeAlias = tuple[tuple[sp.Symbol, Scalar | None], ...]


class Spellings:
    """The expressions that a proof has valued."""

    def __init__(self) -> None:
        self.hidden: set[sp.Symbol] = set()  # letters that nobody wrote
        self._seen: list[tuple[Scalar, Value, Counters]] = []

    def note(self, expr: Scalar, value: Value, counters: Counters) -> None:
        """Remember an expression that has this value, so that `of` can quote it."""
        self._seen.append((expr, value, counters))

    def of(self, divisor: Value) -> Scalar | None:
        """Return an expression that is zero wherever the divisor is, or None if it never is.

        Raises if the reader wrote no such expression, since the condition could not be shown.
        """
        following = add(divisor, ONE)
        spellings = (
            self._spelled(lambda value: value == divisor)
            # A geometric series divides by its ratio less one, which nobody wrote.
            or [Plus(each, -1) for each in self._spelled(lambda value: value == following)]
            or self._spelled(lambda value: ratio(value, divisor))
            or self._spelled(lambda value: _has_factor(value, divisor))
        )
        if not spellings:
            raise FibdocError("it divides by something that is not known to be nonzero")
        if any(expr.is_zero is False for expr in spellings):
            return None
        shortest = min(reversed(spellings), key=sp.count_ops)
        return shortest.xreplace({held: held.doit() for held in shortest.atoms(Held)})

    def _spelled(self, is_wanted: Callable[[Value], object]) -> list[Scalar]:
        """Return the expressions with such a value that have letters, and only visible ones."""
        found = (_outside_sums(e, counters) for e, v, counters in self._seen if is_wanted(v))
        lettered = (expr for expr in found if expr is not None and expr.free_symbols)
        return [expr for expr in lettered if not expr.free_symbols & self.hidden]


def _outside_sums(expr: Scalar, counters: Counters) -> Scalar | None:
    """Return the expression as it reads outside its sums, if it has a meaning there."""
    for letter, value in counters:
        if letter in expr.free_symbols:
            if value is None:
                return None
            expr = expr.xreplace({letter: value})
    return expr


def _has_factor(value: Value, divisor: Value) -> bool:
    """Whether the divisor is a product of unknowns, and each term of the value has them all."""
    first, *others = divisor
    if others or first.powers or not (first.unknowns and value):
        return False
    return all(dict(key.unknowns).get(name, 0) > 0 for key in value for name, _ in first.unknowns)
