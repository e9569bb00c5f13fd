"""Which eigenvalue a number is, or a vector belongs to, and the mistakes that give neither."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.marking.judge import Agreement, agreement, column, is_close, is_proved
from fibdoc.marking.slips import FACTOR
from fibdoc.notation.objects import Expression, Times
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue

ZERO_VECTOR = "is the zero vector, which never counts as an eigenvector."
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


class EigenvalueMatch(NamedTuple):
    """The eigenvalue that a number or a vector goes with, if any, and how closely."""

    eigenvalue: Eigenvalue | None
    agreement: Agreement = Agreement.WRONG


def one_of(i: int, count: int, noun: str) -> str:
    """Return words that begin a sentence on one of several, such as "The second vector"."""
    if count == 1:
        return f"The {noun}"
    return f"The {_ORDINALS[i]} {noun}" if i < len(_ORDINALS) else f"{noun.title()} {i + 1}"


def eigenvalue_of(
    decomposition: Diagonalisation, value: Expression, A: Expression | None = None
) -> EigenvalueMatch:
    """Return the eigenvalue that a number is, or that the matrix `A` stretches a vector by.

    A rightly rounded decimal counts as exact for a root that has no short form.
    """

    def sides(e: Eigenvalue) -> tuple[Expression, Expression]:
        if A is None:
            return value, e.name
        return sp.MatMul(A, value), sp.MatMul(Times(e.name), value)

    if exact := [e for e in decomposition.eigenvalues if is_proved(*sides(e))]:
        return EigenvalueMatch(exact[0], Agreement.EXACT)
    for e in decomposition.eigenvalues:
        if (found := agreement(*sides(e))) is not Agreement.WRONG:
            is_best = e.field.degree > 2 and is_close(*sides(e), may_be_cut=False)
            return EigenvalueMatch(e, Agreement.EXACT if is_best else found)
    return EigenvalueMatch(None)


def is_exact(
    decomposition: Diagonalisation, value: Expression, A: Expression | None = None
) -> bool:
    """Whether a number is shown to be an eigenvalue, or a vector an eigenvector of `A`."""
    with suppress(FibdocError):
        return eigenvalue_of(decomposition, value, A).agreement is Agreement.EXACT
    return False


def value_slip(decomposition: Diagonalisation, values: Sequence[Expression]) -> str:
    """Return the mistake that gives these numbers for the eigenvalues, if one is shown to."""
    if all(is_exact(decomposition, Times(-1, x)) for x in values):
        return f"The signs are flipped: {FACTOR}."
    diagonal = [decomposition.A.value[i, i] for i in range(decomposition.size)]
    if values[1:] and all(any(is_proved(x, y) for y in diagonal) for x in values):
        return "These are the entries on the diagonal, which works only for a triangular matrix."
    return ""


def vector_slip(decomposition: Diagonalisation, A: Expression, vector: Expression) -> str:
    """Return the mistake that gives this vector for an eigenvector of `A`, if one is shown to."""
    if is_exact(decomposition, vector, A.T):
        return "It is an eigenvector of the transpose: the rows and columns are exchanged."
    if is_exact(decomposition, column(vector[::-1]), A):
        return "Its entries are in the wrong order."
    for i, entry in enumerate(vector):
        if is_exact(decomposition, column([*vector[:i], Times(-1, entry), *vector[i + 1 :]]), A):
            return "One of its entries has the wrong sign."
    return ""
