"""Comparisons and linear algebra for marking. Whatever is not certain raises `FibdocError`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import chain

import sympy as sp
from flint import acb, arb, fmpq_mat

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.roots import BITS, precision
from fibdoc.linear.scalars import to_sympy
from fibdoc.notation.objects import Expression, NamedMatrix, NamedRoot, put, symbols_behind
from fibdoc.numbers.exact import Exact
from fibdoc.proof.comparison import Comparison, compare
from fibdoc.proof.enclosure import ball
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import Prover
from fibdoc.proof.values import Value, as_rational, constant, simplify, subtract
from fibdoc.proof.verdicts import NOT_DECIDED, FalseClaim
from fibdoc.reading.attempts.conventions import Numeral
from fibdoc.reading.claims import operations

_MOST_NUMERALS = 40  # each takes an evaluation of its own


class Agreement(Enum):
    """How well two values agree."""

    EXACT = auto()
    CLOSE = auto()  # its decimals may be the right numbers, rounded
    WRONG = auto()


def undecided(cause: str) -> FibdocError:
    """Return the refusal for an answer that is not known to be right or wrong."""
    return FibdocError(f"this answer could not be marked: {cause}")


def counterexample(
    left: Expression, right: Expression, inside: Sequence[Expression] = ()
) -> Mapping[str, Exact] | None:
    """Return values at which the sides differ, or None if they are proved equal."""
    try:
        Equation.on((), left, right, inside=inside)
    except FalseClaim as error:
        return error.counterexample
    except FibdocError as error:  # the rest of its message would show the right answer
        raise undecided(str(error).rpartition(NOT_DECIDED)[2]) from None
    return None


def differ(left: Expression, right: Expression) -> bool:
    """Whether the sides differ for some values of their letters."""
    return counterexample(left, right) is not None


def is_proved(left: Expression, right: Expression) -> bool:
    """Whether the sides reduce to the same thing. False settles nothing, but it is quick."""
    with suppress(FibdocError):
        return Prover().compare(left, right) is Comparison.EQUAL
    return False


def agreement(left: Expression, right: Expression) -> Agreement:
    """Return whether the sides are equal, or would be but for rounding."""
    if not differ(left, right):
        return Agreement.EXACT
    return Agreement.CLOSE if is_close(left, right) else Agreement.WRONG


def are_congruent(left: Expression, right: Expression, modulus: int) -> bool:
    """Whether the sides are shown to differ by whole multiples of the modulus."""
    with suppress(FibdocError):
        gaps = numbers_of(difference(left, right))
        return gaps is not None and not any(gap % modulus for gap in gaps)
    return False


def is_close(left: Expression, right: Expression, *, may_be_cut: bool = True) -> bool:
    """Whether changing each decimal by its leeway could close the gap between the sides."""

    def gaps(nudge: Mapping[Expression, Expression]) -> list[acb]:
        prover = Prover()
        a, b = (chain(*prover.grid(put(side, nudge))) for side in (left, right))
        return [ball(simplify(subtract(x, y))) for x, y in zip(a, b, strict=True)]

    numerals = left.atoms(Numeral) | right.atoms(Numeral)
    if not 0 < len(numerals) <= _MOST_NUMERALS:
        return False
    with suppress(FibdocError), precision(BITS):
        plain = gaps({})
        nudged = [gaps({x: x.value + x.leeway(may_be_cut=may_be_cut)}) for x in numerals]
        rooms = (sum((abs(each[i] - x) for each in nudged), arb(0)) for i, x in enumerate(plain))
        pairs = zip(plain, rooms, strict=True)
        return all(gap.is_zero() or abs(gap) < room for gap, room in pairs)
    return False


def entries(value: Expression) -> sp.ImmutableMatrix:
    """Return a matrix entry by entry, with nothing worked out. A number is a matrix of one."""
    if isinstance(value, NamedMatrix):
        return value.value
    if not value.is_Matrix or isinstance(value, sp.MatrixBase):
        return sp.ImmutableMatrix(value if value.is_Matrix else [value])
    if isinstance(value, sp.Transpose):
        return entries(value.arg).T
    rows, columns = (sp.ImmutableMatrix.eye(size) for size in value.shape)
    return sp.ImmutableMatrix(
        *value.shape, lambda i, j: sp.Trace(sp.MatMul(rows[i, :], value, columns[:, j]))
    )


def column(values: Iterable[Expression]) -> sp.ImmutableMatrix:
    """Return the entries of all these numbers and vectors, as one column."""
    return sp.ImmutableMatrix([x for value in values for x in entries(value)])


def is_vector(value: Expression) -> bool:
    """Whether the value is one row or one column, of several entries."""
    return bool(value.is_Matrix) and min(value.shape) == 1 < max(value.shape)


def is_diagonal(matrix: Expression) -> bool:
    """Whether every entry off the diagonal is zero."""
    table = entries(matrix)
    kept = sp.ImmutableMatrix(*table.shape, lambda i, j: table[i, j] if i == j else 0)
    return not differ(table, kept)


def is_zero(value: Expression) -> bool:
    """Whether a number, or each entry of a matrix, is zero."""
    return not differ(value, sp.ZeroMatrix(*value.shape) if value.is_Matrix else sp.S.Zero)


def combination(pairs: Iterable[tuple[Expression, Expression]]) -> Expression:
    """Return the sum of each number times its value, which may be a matrix."""
    return operations.total([operations.product([sp.S(c), x]) for c, x in pairs])


def difference(left: Expression, right: Expression) -> Expression:
    """Return one number or matrix less another, with nothing worked out."""
    return combination([(1, left), (-1, right)])


def letters_in(*values: Expression) -> set[sp.Symbol]:
    """Return the symbols that can vary."""
    symbols = {x for value in values for x in symbols_behind(value)}
    return {x for x in symbols if not isinstance(x, NamedRoot)}


def as_typed(letter: sp.Symbol) -> str:
    """Return a letter's name without the prime that tells it from one of the problem's."""
    return str(letter.name).strip("'")


def numbers_of(value: Expression) -> sp.ImmutableMatrix | None:
    """Return the entries worked out, if they are all rational."""
    rows = [[*map(as_rational, row)] for row in Prover().grid(value)]
    if any(x is None for x in chain(*rows)):
        return None
    return sp.ImmutableMatrix([[*map(to_sympy, row)] for row in rows])


def directions(value: Expression, constants: Iterable[sp.Symbol]) -> list[Expression]:
    """Return what each constant multiplies, and last, the rest. Refuse any other use of one."""
    if not (constants := sorted(constants, key=str)):
        return [value]
    limits.at_most(limits.SOLVE_ORDER, len(constants), "the number of letters in an answer")
    # From 1 and not from 0, since a constant may stand below a line on the way.
    ones = dict.fromkeys(constants, sp.S.One)
    base = put(value, ones)
    slopes = [difference(put(value, ones | {x: sp.S(2)}), base) for x in constants]
    rest = combination([(1, base), *((-1, slope) for slope in slopes)])
    if not is_proved(value, combination([(1, rest), *zip(constants, slopes, strict=True)])):
        names = ", ".join(map(as_typed, constants))
        raise undecided(f"the letters {names} are neither the problem's nor plain multipliers")
    return [*slopes, rest]


def rank(vectors: Sequence[Expression]) -> int:
    """Return how many of the vectors are independent, for all but special values of any letters."""
    letters = sorted(letters_in(*vectors), key=str)
    sample = {x: constant(int(sp.prime(i + 4))) for i, x in enumerate(letters)}
    # The rank at a point is no more than the rank, and rows that cancel show that it is no less.
    least = _rank(vectors, Prover(bound=sample), _is_surely_nonzero)
    if letters and least < len(vectors) and least != _rank(vectors, Prover(), _may_be_nonzero):
        raise undecided("whether its parts are independent depends on the letters")
    return least


def _is_surely_nonzero(found: Comparison) -> bool:
    """Whether a comparison with zero shows a pivot. Refuse one that is not decided."""
    if found is Comparison.UNDECIDED:
        raise undecided("it is not known whether its parts are independent")
    return found is Comparison.UNEQUAL


def _may_be_nonzero(found: Comparison) -> bool:
    return found is not Comparison.EQUAL


def _rank(
    vectors: Sequence[Expression], prover: Prover, is_pivot: Callable[[Comparison], bool]
) -> int:
    """Return the number of pivots in Gaussian elimination."""
    ring = prover.ring
    rows: list[list[Value]] = [[*map(simplify, chain(*prover.grid(x)))] for x in vectors]
    numbers = [x for x in map(as_rational, chain(*rows)) if x is not None]
    if rows and len(numbers) == len(rows) * len(rows[0]):
        return int(fmpq_mat(len(rows), len(rows[0]), numbers).rank())
    count = 0
    while rows:
        row = rows.pop()
        j = next((j for j, x in enumerate(row) if is_pivot(compare(ring, x, {}))), None)
        if j is not None:
            count, inverse = count + 1, ring.inverse(row[j])
            for other in rows:
                factor, pairs = ring.multiply(other[j], inverse), zip(other, row, strict=True)
                other[:] = [subtract(x, ring.multiply(factor, y)) for x, y in pairs]
    return count
