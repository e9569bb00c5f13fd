"""Mark a formula for the powers of a matrix."""

from collections.abc import Sequence

import sympy as sp

from fibdoc.marking import slips
from fibdoc.marking.indexed_formula import (
    N,
    at,
    begins_close,
    first_failure,
    formula_of,
    unnamed_fit,
)
from fibdoc.marking.judge import entries, is_proved
from fibdoc.marking.quantity import first_wrong_entry, shape_of
from fibdoc.marking.target import Fit, OwnNames, Target
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.solving.proved_formulas import Powers


class PowersFormula(Target):
    """A formula for Aⁿ. As is usual, it need not give the identity at 0."""

    is_formula = True
    is_evident = True  # unasked, it takes only what has an index

    def __init__(self, answer: Powers, own: OwnNames) -> None:
        self.answer, self.own, self.size = answer, own, answer.size
        self.name, self.n = answer.statement.name, answer.index.name
        self.subject, self.true = f"{self.name}^{self.n}", sp.MatPow(answer.matrix, N)

    def form(self) -> str:
        return f"a matrix of formulas, as in [[2^{self.n}, 0], [1, 3^{self.n}]]"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        if taken:
            return Fit.NONE
        if item.name == self.name and item.subscript is not None:
            return Fit.NAMED
        is_shaped = self._is_shaped(item.value)
        return unnamed_fit(item, self.own, is_shaped=is_shaped, is_required=self.is_required)

    def _is_shaped(self, value: Expression) -> bool:
        return bool(entries(value).shape == self.true.shape)

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        (item,) = items
        if item.value == 0:
            item = item._replace(value=sp.ImmutableMatrix.zeros(self.size))
        if cause := self.own.restatement(item.value):
            return wrong(cause)
        if not self._is_shaped(item.value):
            return wrong(f"It should be {shape_of(self.true)}.")
        formula = formula_of(item, self.own)
        formula = formula if formula.is_Matrix else entries(formula)
        self.own.refuse_others(at(formula, 1))
        n = getattr(self.own.index_in(item.value), "name", self.n)
        # A stated range may skip the powers that the eigenvalue 0 makes irregular.
        zeros = next((count for field, count in self.answer.spectrum.factors if not field.f[0]), 0)
        first = max(1, min(attempt.least or 1, zeros))
        if (j := first_failure(formula, self.true, first)) is None:
            first -= first == 1 and is_proved(at(formula, 0), sp.Identity(self.size))
            return right(f"It is proved for every {n} ≥ {first}.")
        if begins_close(formula, self.true, first):
            return CLOSE
        fault = f"It is first wrong at {n} = {j}."
        if j == 1:
            fault = f"At {n} = 1 it is not {self.name}."
        elif first == 1:
            fault = f"It gives {self.name} at {n} = 1, but breaks the rule, first at {n} = {j}."
        slip = slips.of_powers(formula, self.answer, n)
        return wrong(fault, slip or first_wrong_entry(at(formula, j), at(self.true, j)))
