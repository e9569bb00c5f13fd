"""Arithmetic on numbers and matrices that works nothing out, so that it prints as it was typed."""

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.scalars import to_sympy
from fibdoc.notation.objects import Expression, Matrix, NamedMatrix, Over, Plus, Times
from fibdoc.notation.operators import Absolute, Remainder
from fibdoc.proof.prover import Prover
from fibdoc.proof.root_sum import RootSum
from fibdoc.proof.values import as_quotient, as_rational

_OF_MATRICES = {"det": sp.Determinant, "tr": sp.Trace, "trace": sp.Trace}
_INVERSES = {"cos": sp.acos, "sin": sp.asin, "tan": sp.atan}
_OF_NUMBERS = {"cos": sp.cos, "sin": sp.sin}
_OF_NUMBERS |= {arc + name: f for name, f in _INVERSES.items() for arc in ("a", "arc")}


def alike(values: Sequence[Expression]) -> list[Expression]:
    """Return the values with one shape, or refuse them. Beside a matrix, 0 is the zero matrix."""
    shape = next((value.shape for value in values if value.is_Matrix), None)

    def shaped(value: Expression) -> Expression:
        if value is sp.S.Zero:
            return sp.ZeroMatrix(*shape or ())
        if not value.is_Matrix and shape == (1, 1):
            return sp.ImmutableMatrix([value])
        if not value.is_Matrix or value.shape != shape:
            raise FibdocError("these have different shapes")
        return value

    return [*map(shaped, values)] if shape else [*values]


def total(terms: Sequence[Expression]) -> Expression:
    first, *rest = alike(terms)
    return (sp.MatAdd if first.is_Matrix else Plus)(first, *rest) if rest else first


def product(factors: Sequence[Expression]) -> Expression:
    matrices = [factor for factor in factors if factor.is_Matrix]
    if any(a.shape[1] != b.shape[0] for a, b in pairwise(matrices)):
        raise FibdocError("these matrices have shapes that cannot be multiplied")
    if not factors[1:]:
        return factors[0]
    if not matrices:
        return Times(*factors)
    # SymPy multiplies the numbers together, and would work out a bare power.
    return sp.MatMul(*(Times(f) if isinstance(f, sp.Pow) else f for f in factors))


def negative(value: Expression) -> Expression:
    if value.is_Rational and value > 0:
        return -value
    factors = value.args if isinstance(value, Times | sp.MatMul) else [value]
    return product([sp.S.NegativeOne, *factors])


def quotient(top: Expression, bottom: Expression) -> Expression:
    number(bottom)
    return product([Over(1, bottom), top]) if top.is_Matrix else Over(top, bottom)


def power(base: Expression, exponent: Expression) -> Expression:
    number(exponent)
    if base.is_Matrix:
        return sp.MatPow(_square(base), exponent)
    return sp.Pow(base, exponent, evaluate=False)


def transpose(value: Expression) -> Matrix:
    if not value.is_Matrix:
        raise FibdocError("only a matrix has a transpose")
    return sp.Transpose(value)


def call(function: str, argument: Expression, *others: Expression) -> Expression:
    """Return a named function of its arguments. Bars round a matrix mean its determinant."""
    if function in ("mod", "(mod)"):
        return Remainder(number(argument), *map(number, others))
    if function == "absolute value":
        return sp.Determinant(_square(argument)) if argument.is_Matrix else Absolute(argument)
    if function == "…":
        raise FibdocError("a decimal with dots must be a side by itself, equal to an exact one")
    if function in _OF_MATRICES:
        return _OF_MATRICES[function](_square(argument))
    if function in _OF_NUMBERS:
        return _OF_NUMBERS[function](number(argument), evaluate=False)
    if function == "sqrt":
        return power(number(argument), sp.S.Half)
    raise FibdocError(f"{function} cannot be used in a claim")


def over_roots(polynomial: Expression, summand: Expression, root: sp.Symbol) -> Expression:
    """Return the sum of the summand over each root of the polynomial."""
    plain = as_quotient(Prover().scalar(number(polynomial)), {root})
    if not (plain.has(root) and plain.is_polynomial(root)) or plain.has(sp.nan):
        raise FibdocError("a sum over roots needs a polynomial with rational coefficients")
    limits.at_most(limits.SOLVE_ORDER, _degree(plain, root), "the degree of a root sum")
    return RootSum(plain, sp.Lambda(root, number(summand)), root)


def _degree(polynomial: Expression, root: sp.Symbol) -> int:
    return max(int(term.as_coeff_exponent(root)[1]) for term in sp.Add.make_args(polynomial))


def matrix(rows: list[list[Expression]]) -> Matrix:
    """Return the matrix with these rows. One row of columns gives the matrix with those columns."""
    if len(rows) == 1 and all(cell.is_Matrix and cell.shape[1] == 1 for cell in rows[0]):
        columns = [explicit(cell) for cell in alike(rows[0])]
        if all(column is not None for column in columns):
            return sp.ImmutableMatrix.hstack(*columns)
    if len(set(map(len, rows))) > 1:
        raise FibdocError("the rows of this matrix have different lengths")
    return sp.ImmutableMatrix([[*map(number, row)] for row in rows])


def explicit(value: Matrix) -> sp.ImmutableMatrix | None:
    """Return the entries of a matrix if they were written or are rational numbers, or else None."""
    if isinstance(value, NamedMatrix):
        return value.value
    if isinstance(value, sp.MatrixBase):
        return value
    if isinstance(value, sp.Transpose) and (inner := explicit(value.arg)) is not None:
        return inner.T
    prover = Prover()
    try:
        rows = [[*map(as_rational, row)] for row in prover.matrix(value)]
    except FibdocError:
        return None
    if prover.ring.divisors or any(entry is None for row in rows for entry in row):
        return None
    return sp.ImmutableMatrix([[*map(to_sympy, row)] for row in rows])


def number(value: Expression) -> Expression:
    """Return a scalar as it is, and refuse a matrix."""
    if value.is_Matrix:
        raise FibdocError("this is a matrix, where a number is needed")
    return value


def _square(value: Expression) -> Matrix:
    """Return a square matrix as it is, and refuse anything else."""
    if not value.is_Matrix or value.shape[0] != value.shape[1]:
        raise FibdocError("this needs a square matrix")
    return value
