"""Decide the relations other than equality: order, rounding, congruence and growth without end."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq

from fibdoc.common.errors import FibdocError
from fibdoc.linear.roots import BITS, precision
from fibdoc.notation.objects import Expression
from fibdoc.notation.styles import Text
from fibdoc.proof.asymptotics import NoLimit
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.enclosure import ball
from fibdoc.proof.magnitudes import is_multiple, sign
from fibdoc.proof.prover import Prover
from fibdoc.proof.values import Value, constant, simplify, subtract

ORDERS = {"<": {-1}, "≤": {-1, 0}, ">": {1}, "≥": {0, 1}}  # the signs that left - right may have


class Margin(NamedTuple):
    """How far a value may be below the decimal that shows it, and how far above."""

    below: fmpq
    above: fmpq
    is_open: bool = False  # it may not reach an end, other than the decimal itself


def is_ordered(prover: Prover, left: Expression, relation: str, right: Expression) -> bool:
    """Whether a relation such as < or ≠ holds."""
    if relation == "≠":
        if (found := prover.compare(left, right)) is Comparison.UNDECIDED:
            raise FibdocError("the sides may be equal for some values")
        return found is Comparison.UNEQUAL
    if left.is_Matrix:
        raise FibdocError("matrices have no order")
    return sign(prover.ring, subtract(*map(prover.scalar, (left, right)))) in ORDERS[relation]


def is_near(
    prover: Prover, exact: Expression, shown: Expression, margins: Sequence[Margin]
) -> bool:
    """Whether each entry is within its margin of the decimal that shows it."""

    def is_within(error: Value, margin: Margin) -> bool:
        from_low = sign(prover.ring, subtract(error, constant(-margin.below)))
        from_high = sign(prover.ring, subtract(error, constant(margin.above)))
        is_at_end = 0 in (from_low, from_high) and not prover.ring.is_zero(error)
        return from_low >= 0 >= from_high and not (margin.is_open and is_at_end)

    errors = _differences(prover, exact, shown)
    if len(margins) == 1:  # a lone 0 stands for every entry of a matrix
        margins = [*margins] * len(errors)
    return all(is_within(*pair) for pair in zip(errors, margins, strict=True))


def is_congruent(prover: Prover, left: Expression, right: Expression, modulus: Expression) -> bool:
    """Whether two numbers, or the entries of two matrices, are congruent."""
    m = prover.scalar(modulus)
    return all(is_multiple(each, m) for each in _differences(prover, left, right))


def tends_to(prover: Prover, limit: Expression, direction: int) -> bool:
    """Whether a limit is ∞, for a direction of 1, or -∞."""
    if limit.is_Matrix:
        raise FibdocError("only a number can tend to ∞")
    try:
        prover.scalar(limit)
    except NoLimit as ending:
        if ending.direction is None:
            raise FibdocError("it has no finite limit, but may oscillate") from None
        return ending.direction == direction
    return False


def in_decimals(prover: Prover, expr: Expression) -> str:
    """Return a real value, or a small matrix, to ten digits. It is empty for anything else."""
    with precision(16 * BITS):
        balls = [[ball(simplify(value)) for value in row] for row in prover.grid(expr)]
    entries = [z for row in balls for z in row]
    if len(entries) > 9 or not all(z.imag.is_zero() for z in entries):
        return ""
    rows = [[_ten_digits(z.real) for z in row] for row in balls]
    return Text().matrix(rows) if expr.is_Matrix else rows[0][0]


def _ten_digits(x: arb) -> str:
    digits, e, exponent = x.str(10, radius=False).partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + e + exponent


def _differences(prover: Prover, left: Expression, right: Expression) -> list[Value]:
    """Return left - right, entry by entry."""
    rows = zip(prover.grid(left), prover.grid(right), strict=True)
    return [subtract(a, b) for pair in rows for a, b in zip(*pair, strict=True)]
