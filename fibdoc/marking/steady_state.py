"""Mark the steady states of a Markov chain."""

from collections.abc import Sequence
from itertools import permutations

import sympy as sp

from fibdoc.marking.judge import (
    Agreement,
    agreement,
    column,
    differ,
    directions,
    entries,
    is_proved,
    is_vector,
    is_zero,
    numbers_of,
    rank,
)
from fibdoc.marking.target import (
    NOT_WORKED_OUT,
    Fit,
    OwnNames,
    Rounding,
    Target,
    entry_count,
    in_order,
)
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression, NamedMatrix, Plus, Term
from fibdoc.reading.attempts.attempt import Attempt, Offered

_STEADY = right("A step leaves it as it is, and it has the right total.")
_UNSTEADY = wrong("A step changes it, so it is not a steady state.")


class SteadyState(Target):
    """The probability vectors that are averages of `states`, or one that shares out a `total`."""

    subject, is_list = "the steady state", True
    wants_one = False  # "a steady state", though there are many

    def __init__(
        self,
        states: Sequence[Expression],
        own: OwnNames,
        total: Expression,
        rounding: Rounding | None,
    ) -> None:
        self.states, self.own, self.total, self.rounding = states, own, total, rounding
        self.length = len(states[0])

    def form(self) -> str:
        return "a vector, as in (1/9, 8/9)"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        if entry_count(taken) >= self.length * len(self.states):
            return Fit.NONE
        if item.subscript is not None:
            return Fit.MISSHAPEN
        if item.name[:1] == "π":
            return Fit.NAMED
        is_shaped = is_vector(item.value) or (item.value.is_Matrix and self.states[1:])
        return Fit.LIKELY if is_shaped else Fit.MISSHAPEN if item.value.is_Matrix else Fit.POSSIBLE

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        if any(item.value.has(Term, NamedMatrix) for item in items):
            return wrong(NOT_WORKED_OUT)
        listed = column(x.value for x in in_order(items, [*self.own.sequences]))
        if len(listed) % self.length or (len(listed) > self.length and not self.states[1:]):
            return wrong(f"It should be a vector of {self.length} numbers.")
        vectors = [listed[i : i + self.length, :] for i in range(0, len(listed), self.length)]
        if not self.states[1:] and not self.own.others(listed):
            return self._mark_one(*vectors)
        return self._mark_family(vectors)

    def _mark_one(self, vector: Expression) -> Verdict:
        """Mark a vector, where there is only one steady state."""
        (state,) = self.states
        found = [agreement(vector, state * total) for total in {sp.S.One, self.total} - {0}]
        if Agreement.EXACT in found:
            return _STEADY
        if self.rounding and self.rounding.gives(vector):
            return right(f"It is the steady state, to {self.rounding.how}.")
        if Agreement.CLOSE in found:
            return CLOSE
        if self._is_steady(vector):
            return self._unscaled(vector)
        orders = permutations(state) if self.length < 5 else ()
        if any(is_proved(vector, column(order)) for order in orders):
            return wrong("A step changes it. Its entries are right, but in the wrong order.")
        if is_proved(vector, sp.ImmutableMatrix.ones(self.length, 1) / self.length):
            return wrong("A step changes it. It is steady if rows and columns are exchanged.")
        return _UNSTEADY

    def _mark_family(self, vectors: Sequence[Expression]) -> Verdict:
        """Mark several vectors, or one with free letters."""
        parts = [x for each in vectors for x in directions(each, self.own.others(each))]
        if not all(map(self._is_steady, parts)):
            return _UNSTEADY
        for vector in vectors:
            if differ(Plus(*entries(vector)), sp.S.One):
                return self._unscaled(vector)
            if (numbers := numbers_of(vector)) is not None and min(numbers) < 0:
                return wrong("A step leaves it as it is, but a probability cannot be negative.")
        if self.wants_one:
            return _STEADY
        if rank(parts) < len(self.states):
            return wrong("What you give is right, but there are other steady states too.")
        return right("Every steady state is a weighted average of these.")

    def _is_steady(self, vector: Expression) -> bool:
        """Whether a step leaves a vector as it is, whatever its total."""
        return rank([*self.states, vector]) == len(self.states)

    def _unscaled(self, vector: Expression) -> Verdict:
        """Return the mark on a steady vector whose entries do not sum to one."""
        if is_zero(vector):
            return wrong("The zero vector is no steady state: the entries must sum to one.")
        return wrong("A step leaves it as it is, but it is not scaled to sum to one.")
