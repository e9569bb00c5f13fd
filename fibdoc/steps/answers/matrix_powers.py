"""A power of a matrix, by squaring if it is low and by the formula if not."""

from collections.abc import Iterator

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.notation.objects import Expression, NamedMatrix, put
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import exact_value
from fibdoc.reading.questions.question import Question
from fibdoc.steps.answers.reply import Reply, chain, is_printable, shown, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Step
from fibdoc.steps.worked_problem import WorkedPowers, to_formula

_SQUARED = 32  # the highest power that is found by multiplying


def of_own_matrix(setting: Setting, expr: Expression) -> tuple[WorkedPowers, int] | None:
    """Return the matrix and the exponent, if the expression is a power of the problem's matrix."""
    if not isinstance(expr, sp.MatPow) or not isinstance(expr.base, NamedMatrix | sp.MatrixBase):
        return None
    name = expr.base.args[0].name if isinstance(expr.base, NamedMatrix) else ""
    worked, k = setting.powers(name), exact_value(expr.exp)
    if setting.value(expr.base) != sp.ImmutableMatrix(worked.statement.rows) or k is None:
        return None
    if not k.is_Integer:
        raise FibdocError("an exponent must be a whole number")
    return worked, int(k)


def at(worked: WorkedPowers, k: int) -> sp.ImmutableMatrix:
    """Return the kth power, if it is small enough to prove."""
    return worked.answer.matrix_at(k, limits.PROOF_DIGITS)


def power(setting: Setting, question: Question, worked: WorkedPowers, k: int) -> Reply:
    """Answer with the kth power of the matrix."""
    left, found = sp.MatPow(worked.eigen.decomposition.A, k), at(worked, k)
    blocks = shown(left, found, question, setting.statement.decimals)
    return Reply.of(left, found, blocks, to_power(setting, worked, k))


def inside(setting: Setting, expr: Expression) -> list[Step]:
    """Return the steps that work out an expression in matrices, such as A¹⁰·v."""
    if not expr.is_Matrix:
        return []
    own = {x: found for x in expr.atoms(sp.MatPow) if (found := of_own_matrix(setting, x))}
    lowest_first = sorted(own.values(), key=lambda found: found[1])
    steps = [step for found in lowest_first for step in to_power(setting, *found)]
    values = {x: x.value for x in expr.atoms(NamedMatrix)} | {x: tidied(at(*own[x])) for x in own}
    if is_printable(value := setting.value(expr)):
        line = chain(expr, put(expr, values), tidied(value))
        steps.append(Step("Putting in the entries", [[line]]))
    return steps


def to_power(setting: Setting, worked: WorkedPowers, k: int) -> list[Step]:
    """Return the steps that find the kth power."""
    A = worked.eigen.decomposition.A
    if k in (0, 1):
        return []
    if k == -1:
        check = [Equation(sp.MatMul(A.value, tidied(at(worked, k))), sp.eye(worked.answer.size))]
        return [Step("The inverse", [Prose("Its product with {} is the identity:", A), check])]
    if 1 < k <= _SQUARED and not setting.uses_formula:
        opening = Prose("Square again and again, and then multiply the powers that add up:")
        return [Step("Multiplying", [setting.line(A, opening), *_products(setting, worked, k)])]
    found, steps = tidied(at(worked, k)), to_formula(worked)
    filled = put(worked.answer.equation.sides[1], {worked.answer.index: sp.Integer(k)})
    sides = [sp.MatPow(A, k), filled, *[found] * is_printable(found)]
    opening = Prose("Put the exponent into the formula:")
    return [*steps, Step("Using the formula", [setting.line("k", opening), [chain(*sides)]])]


def _products(setting: Setting, worked: WorkedPowers, k: int) -> Iterator[Block]:
    """Yield the squares up to the kth power, and then the products that reach it."""
    A = worked.eigen.decomposition.A

    def named(j: int) -> Expression:
        return A if j == 1 else sp.MatPow(A, j)

    squares = [1 << i for i in range(k.bit_length())]
    pairs = [(j, j) for j in squares[:-1]]
    pairs += [(k & -(2 * j), j) for j in reversed(squares[:-1]) if k & j]
    for i, j in pairs:
        a, b, product = (tidied(at(worked, each)) for each in (i, j, i + j))
        sides = named(i + j), sp.MatMul(named(i), named(j)), sp.MatMul(a, b), product
        yield setting.line((A, i + j), [Equation(*sides)])
