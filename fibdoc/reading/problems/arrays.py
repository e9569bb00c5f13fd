"""Vectors and square matrices of expressions, and arithmetic that takes them or scalars."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from fibdoc.common.errors import FibdocError
from fibdoc.reading.problems.expressions import Arithmetic, Combination, as_constant
from fibdoc.reading.tokens.cells import NOT_SQUARE


@dataclass(frozen=True)
class Array:
    """A square matrix or a vector.

    A vector is a row or a column as its use needs, since people write (1, 0) for a column.
    """

    rows: Sequence[Sequence[Combination]]

    def __post_init__(self) -> None:
        height, widths = len(self.rows), [len(row) for row in self.rows]
        for i, width in enumerate(widths, 1):
            if width != widths[0]:
                lengths = f"row 1 has length {widths[0]} and row {i} has length {width}"
                raise FibdocError(f"{NOT_SQUARE}, but {lengths}")
        if height != widths[0] and 1 not in (height, widths[0]):
            raise FibdocError(f"{NOT_SQUARE}, but this one is {height}×{widths[0]}")

    @property
    def is_vector(self) -> bool:
        return len(self.rows) != len(self.rows[0])

    @property
    def entries(self) -> list[Combination]:
        return [entry for row in self.rows for entry in row]

    def transposed(self) -> "Array":
        return Array(list(zip(*self.rows, strict=True)))

    def map(self, change: Callable[[Combination], Combination]) -> "Array":
        return Array([[change(entry) for entry in row] for row in self.rows])


Operand: TypeAlias = Combination | Array


def described(value: Operand) -> str:
    if not isinstance(value, Array):
        return "a number"
    if value.is_vector:
        return f"a vector of length {len(value.entries)}"
    return f"a {len(value.rows)}×{len(value.rows)} matrix"


def scalar(value: Operand) -> Combination:
    """Return the value, or refuse it if it is an array."""
    if isinstance(value, Array):
        raise FibdocError(f"a number is needed here, not {described(value)}")
    return value


def entrywise(values: Sequence[Operand]) -> list[tuple[Combination, ...]]:
    """The entries that match, of values of one shape. 0 has any shape."""
    model = next(value for value in values if isinstance(value, Array))
    columns = []
    for value in values:
        if isinstance(value, Array) and described(value) == described(model):
            columns.append(value.entries)
        elif not isinstance(value, Array) and as_constant(value) == 0:
            columns.append([value] * len(model.entries))
        else:
            raise _mismatch(model, value)
    return list(zip(*columns, strict=True))


def add(do: Arithmetic, values: Sequence[Operand]) -> Operand:
    model = next((value for value in values if isinstance(value, Array)), None)
    if model is None:
        return do.add(map(scalar, values))
    sums = map(do.add, entrywise(values))
    return model.map(lambda _: next(sums))


def multiply(do: Arithmetic, a: Operand, b: Operand) -> Operand:
    if not isinstance(a, Array):
        return each(b, lambda entry: do.multiply(a, entry))
    if not isinstance(b, Array):
        return multiply(do, b, a)
    if a.is_vector and b.is_vector:
        raise FibdocError("a product of two vectors is not supported")
    rows = [a.entries] if a.is_vector else a.rows
    columns = [b.entries] if b.is_vector else b.transposed().rows
    if len(rows[0]) != len(columns[0]):
        raise _mismatch(a, b)
    return Array([[do.add(map(do.multiply, row, column)) for column in columns] for row in rows])


def each(value: Operand, change: Callable[[Combination], Combination]) -> Operand:
    """Apply a change to a scalar, or to each entry of an array."""
    return value.map(change) if isinstance(value, Array) else change(value)


def _mismatch(a: Operand, b: Operand) -> FibdocError:
    return FibdocError(f"the sizes do not match: {described(a)} and {described(b)}")
