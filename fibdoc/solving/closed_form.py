"""`closed_form`: a proved formula for the nth term."""

from typing import Any, Self, SupportsIndex

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief, public, warn
from fibdoc.linear.statement import is_matrix_alone
from fibdoc.notation.objects import Expression
from fibdoc.notation.styles import Text
from fibdoc.numbers import exact
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof.equation import Typeset, provided
from fibdoc.solving.arguments import Posed, statement_of
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.solving.written_numbers import substituted


@public
class ClosedForm(Typeset):
    """A proved formula for a sequence. `closed_form` makes one; calling it evaluates it.

    Examples:
        >>> from fibdoc import closed_form
        >>> form = closed_form("h(n) = 2h(n-1) + 1, h(1) = 1")
        >>> form.expr, form.index
        (2**n - 1, n)
        >>> form(64)
        18446744073709551615
        >>> print(form.latex())
        h_{n} = 2^{n} - 1
    """

    expr: Expression
    """The formula as a SymPy expression in `index`. For a vector it is a column."""
    index: sp.Symbol
    """The SymPy symbol for the index, an integer."""
    conditions: tuple[sp.Ne, ...]
    """What the formula needs of its letters, such as r ≠ 1, as SymPy relations. Usually empty."""

    def __init__(self, recurrence: Recurrence | str) -> None:
        if not isinstance(recurrence, Recurrence | str):
            raise TypeError(f"expected a Recurrence or text, not {type(recurrence).__name__}")
        statement = statement_of(recurrence)
        if is_matrix_alone(statement):
            raise FibdocError("this is a matrix alone: use matrix_power, or derive for the steps")
        answer = Sequences(statement)
        if len(answer.equations) > 1:
            names = ", ".join(answer.equations)
            raise FibdocError(f"there are several sequences, {names}: use derive(text).formulas")
        self._set_formula(recurrence, answer, *answer.equations)
        warn(statement.notes)

    @classmethod
    def of(cls, problem: Posed, name: str, answer: Sequences | None = None) -> Self:
        form = cls.__new__(cls)
        form._set_formula(problem, answer or Sequences(statement_of(problem)), name)
        return form

    def _set_formula(self, problem: Posed, answer: Sequences, name: str) -> None:
        self._problem, self._answer, self._name = problem, answer, name
        n = answer.index_of(name)
        self.index = sp.Symbol(n.name, integer=True)
        self.expr = answer.plain(answer.equations[name].sides[1]).xreplace({n: self.index})
        self.conditions = tuple(
            sp.Ne(*map(answer.plain, each.args), evaluate=False) for each in answer.conditions
        )

    def __call__(self, n: SupportsIndex) -> Any:
        """Evaluate the formula exactly. Before the start, it runs the rule backwards.

        It refuses an index outside a stated finite range, or from before a step or an impulse.

        The value is an `int` or a `Fraction`, or a list of them for a vector. Where the formula has
        letters or constants, or the value is irrational, it is a SymPy expression.
        """
        n, answer = exact.index(n), self._answer
        wanted = (
            [*answer.sequences.values()] if self.expr.is_Matrix else [answer.sequences[self._name]]
        )
        wanted[0].span.check(n)
        if not wanted[0].span.includes(n):
            warn([f"Index {brief(n)} is not between the two ends, so the rule was carried on."])
        if not answer.solution.problem.scalars.letters:
            if all([share.multiplier for share in each.shares] == [1] for each in wanted):
                values = [exact.builtin(*each.values(n)) for each in wanted]
                return values if self.expr.is_Matrix else values[0]
        elif max(abs(n - each.origin) for each in wanted) > limits.LETTER_DEGREE // 2:
            return substituted(self.expr, self.index, n)
        terms = [answer.plain(each.term(n)) for each in wanted]
        if not self.expr.free_symbols - {self.index}:
            terms = [exact.builtin(term) if term.is_Rational else term for term in terms]
            return terms if self.expr.is_Matrix else terms[0]
        return sp.ImmutableMatrix(terms) if self.expr.is_Matrix else terms[0]

    def written(self, style: Text) -> str:
        bare = type(style)(decimals=self._answer.statement.decimals, conditions=False)
        return self._answer.equations[self._name].written(bare) + provided(self.conditions, style)

    def __reduce__(self) -> tuple[object, ...]:
        return ClosedForm.of, (self._problem, self._name)  # which does not warn again


def closed_form(recurrence: Recurrence | str) -> ClosedForm:
    """Return a formula for the nth term, proved for every n from the start.

    Real quadratic roots appear as radicals, complex pairs as cosines and sines, and repeated roots
    with polynomials in n. The roots of an irreducible factor of degree 3 or more are summed over,
    unnamed. A first term that does not obey the rule is corrected by δ(n, i), which is 1 at n = i
    and 0 elsewhere.

    Args:
        recurrence: A `Recurrence`, or text with one unknown sequence or vector.

    Warns:
        UserWarning: One for each note on the text, such as a sentence that was not used.

    Examples:
        >>> from fibdoc import Recurrence, closed_form
        >>> closed_form("F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1")
        F(n) = (1/√5)·(((1 + √5)/2)^n - ((1 - √5)/2)^n)
        >>> closed_form(Recurrence([2, -2], [0, 1]))
        a(n) = (√2)^n·sin(π·n/4)
        >>> closed_form(Recurrence([1, 1, 1], [0, 0, 1]))
        a(n) = Σ[λ^3 - λ^2 - λ - 1 = 0] λ^n/(3λ^2 - 2λ - 1)
        >>> closed_form(Recurrence([2], [5, 2]))
        a(n) = 2^n + 4δ(n, 0)

        Values that are not given leave arbitrary constants, and letters may bring conditions:

        >>> closed_form("b(n) = 7b(n-1) - 12b(n-2) + 6")
        b(n) = C₁·4^n + C₂·3^n + 1
        >>> loan = closed_form("B(n) = (1 + r)B(n-1) - m, B(0) = L")
        >>> loan
        B(n) = (L - m/r)·(1 + r)^n + m/r  for r ≠ 0
        >>> loan.conditions
        (Ne(r, 0),)
    """
    return ClosedForm(recurrence)
