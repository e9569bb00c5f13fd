"""`matrix_power`: every power of a rational matrix in one formula."""

from typing import Any, Self, SupportsIndex

import sympy as sp

from fibdoc.common.errors import FibdocError, public, warn
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.objects import Matrix
from fibdoc.notation.styles import Text
from fibdoc.numbers import exact
from fibdoc.proof.equation import Typeset, provided
from fibdoc.solving.arguments import GivenRows, Posed, posed, statement_of
from fibdoc.solving.proved_formulas import Powers


@public
class MatrixPower(Typeset):
    """A proved formula for the powers of a matrix. `matrix_power` makes one.

    Examples:
        >>> from fibdoc import matrix_power
        >>> power = matrix_power([[2, 1], [0, 2]])
        >>> power.expr[0, 1]
        2**k*k/2
        >>> power(10)
        [[1024, 5120], [0, 1024]]
        >>> power(-1)
        [[Fraction(1, 2), Fraction(-1, 4)], [0, Fraction(1, 2)]]
    """

    expr: Matrix
    """The formula as a SymPy matrix in `index`."""
    index: sp.Symbol
    """The SymPy symbol for the exponent, an integer from 0."""
    conditions: tuple[sp.Ne, ...]
    """What the formula needs of its letters, as SymPy relations. Usually empty."""

    def __init__(self, rows: GivenRows | str) -> None:
        problem = posed(rows)
        statement = _matrix_of(problem)
        self._set_formula(problem, Powers(statement))
        warn(statement.notes)

    @classmethod
    def of(cls, problem: Posed, answer: Powers | None = None, named: bool = False) -> Self:
        power = cls.__new__(cls)
        power._set_formula(problem, answer or Powers(_matrix_of(problem), named=named))
        return power

    def _set_formula(self, problem: Posed, answer: Powers) -> None:
        self._problem, self._answer = problem, answer
        self.index, self.expr, self.conditions = answer.index, answer.expr, answer.conditions

    def __call__(self, k: SupportsIndex) -> Any:
        """Evaluate the formula exactly, as a list of rows. k may be negative if A is invertible."""
        k = exact.index(k, "the exponent")
        if not self._answer.spectrum.scalars.letters:
            return [[*map(exact.builtin, row)] for row in self._answer.at(k)]
        return self._answer.matrix_at(k).tolist()

    def written(self, style: Text) -> str:
        bare = type(style)(decimals=self._answer.statement.decimals, conditions=False)
        return self._answer.equation.written(bare) + provided(self.conditions, style)

    def __reduce__(self) -> tuple[object, ...]:
        # Through `of`, so that unpickling does not warn again.
        return MatrixPower.of, (self._problem, None, self._answer.named)


def _matrix_of(problem: Posed) -> MatrixRule:
    """Return the problem's statement, or refuse it if it is not about a matrix."""
    if not isinstance(statement := statement_of(problem), MatrixRule):
        raise FibdocError("this is a recurrence and not a matrix: use closed_form or derive")
    return statement


def matrix_power(rows: GivenRows | str) -> MatrixPower:
    """Return Aᵏ in closed form, proved for every k from 0.

    The matrix need not be diagonalisable or invertible. Entries are written as `closed_form`
    writes them.

    Args:
        rows: A square matrix of rational numbers or letters: nested lists, a SymPy matrix,
            anything that gives a NumPy array, or text. An entry may be text too, such as `"1/3"`.

    Warns:
        UserWarning: One for each note on the text, such as a sentence that was not used.

    Examples:
        >>> from fibdoc import matrix_power
        >>> matrix_power([[0.5, 0], [0.5, 1]])
        [[0.5, 0], [0.5, 1]]^k = [[0.5^k, 0], [1 - 0.5^k, 1]]
        >>> matrix_power("[1/3 2/3; 0 1]")
        [[1/3, 2/3], [0, 1]]^k = [[(1/3)^k, 1 - (1/3)^k], [0, 1]]
        >>> matrix_power([[0, 1], [0, 0]])
        [[0, 1], [0, 0]]^k = [[δ(k, 0), δ(k, 1)], [0, δ(k, 0)]]
        >>> matrix_power([[1, 2], [3]])
        Traceback (most recent call last):
        fibdoc.FibdocError: the matrix must be square, but it has 2 rows and row 2 has length 1
    """
    return MatrixPower(rows)
