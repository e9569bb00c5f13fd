"""From what a caller passes, which may be text, a `Recurrence` or rows, to a stated problem."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from itertools import chain
from math import prod
from typing import Any, TypeAlias

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.scalars import is_plain, to_sympy
from fibdoc.linear.statement import MatrixRule, Rules, Scalar, Statement
from fibdoc.numbers import exact
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof.equation import as_side
from fibdoc.proof.verdicts import quoted
from fibdoc.reading.parser import read, read_scalar
from fibdoc.reading.problems.matrix_rule import is_nearly_stochastic

GivenVector: TypeAlias = Iterable[exact.Number | str]
GivenRows: TypeAlias = Iterable[GivenVector]
# A problem as it is kept, and pickled.
Posed: TypeAlias = Recurrence | str | list[list[Any]] | Statement

_ARRAY_PROTOCOLS = "__array__", "__array_interface__", "__array_struct__"


def posed(problem: Recurrence | str | GivenRows) -> Posed:
    """Return the problem in a form that can be kept: a matrix of any kind becomes lists."""
    if isinstance(problem, Recurrence | str):
        return problem
    is_matrix = isinstance(problem, Iterable) or hasattr(problem, "shape") or _gives_array(problem)
    if isinstance(problem, bytes) or not is_matrix:
        raise TypeError(f"expected text, a Recurrence or a matrix, not {type(problem).__name__}")
    return _square_rows(problem)


def statement_of(problem: Posed) -> Statement:
    """Return the statement of a problem, reading it if it is text."""
    if isinstance(problem, Recurrence):
        limits.at_most(limits.SOLVE_ORDER, len(problem.wording.coefficients), "the order")
        return Rules.of(problem)
    if isinstance(problem, Statement | str):
        return read(problem) if isinstance(problem, str) else problem
    entries, decimals = _scalars([*chain(*problem)])
    values = iter(entries)
    rows = tuple(tuple(next(values) for _ in row) for row in problem)
    alphabet = Alphabet(symbol.name for value in entries for symbol in value.free_symbols)
    return MatrixRule(rows, alphabet.take("AMB"), index=alphabet.take("knt"), decimals=decimals)


def vector_of(start: GivenVector) -> list[Any]:
    """Return the entries of a list, or of an array with one row or one column."""
    entries = exact.listed(_rows_of(start), "the entries of the start", limits.MATRIX_SIZE)
    if all(isinstance(row, list | tuple) for row in entries):
        if 1 not in (len(entries), max(map(len, entries))):
            raise FibdocError("the start must be one row or one column")
        return [*chain(*entries)]
    return entries


def started(statement: Statement, start: list[Any]) -> MatrixRule:
    """Return a matrix's problem with a first vector, which the matrix multiplies as a column."""
    if not isinstance(statement, MatrixRule):
        raise FibdocError("only a matrix takes a start: a recurrence's values go in its text")
    first, decimals = _scalars(start)
    notes, rows = statement.notes, statement.rows
    if not statement.vector and is_nearly_stochastic(rows) and (*zip(*rows, strict=True),) != rows:
        notes += (
            "Each row adds up to 1, and the matrix was taken to multiply a column. "
            "For a row times the matrix, give its transpose.",
        )
    return replace(statement.started(first), decimals=statement.decimals or decimals, notes=notes)


def _scalars(entries: list[Any]) -> tuple[tuple[Scalar, ...], bool]:
    """Return the entries exactly, and whether any was written in decimals."""
    numbers = [entry for entry in entries if not _has_letters(entry)]
    exactly = iter(exact.rationals(numbers or [0], "the entries", limits.MATRIX_SIZE**2))
    read_in = [
        _lettered_entry(entry)
        if _has_letters(entry)
        else (to_sympy(next(exactly)), exact.is_decimal(entry))
        for entry in entries
    ]
    return tuple(value for value, _ in read_in), any(decimal for _, decimal in read_in)


def _has_letters(entry: object) -> bool:
    return isinstance(entry, str) or (isinstance(entry, sp.Expr) and bool(entry.free_symbols))


def _lettered_entry(entry: str | Scalar) -> tuple[Scalar, bool]:
    """Return an entry that is text or has letters, and whether it was written in decimals."""
    if isinstance(entry, str):
        return read_scalar(entry)
    entry = as_side(entry)
    degrees = (abs(int(power.exp)) for power in entry.atoms(sp.Pow) if power.exp.is_Integer)
    limits.at_most(limits.LETTER_DEGREE, prod(degrees), "the degree of an entry")
    if not (is_plain(entry) and entry.is_commutative):
        raise FibdocError(f"an entry must be a ratio of exact polynomials, not {quoted(entry)}")
    return entry, False


def _rows_of(matrix: Any) -> Any:
    """Return the entries of whatever has two dimensions, or gives such an array, as lists."""
    shape: tuple[int, ...] = getattr(matrix, "shape", ())
    if len(shape) == 2:
        limits.at_most(limits.MATRIX_SIZE, int(max(shape)), "the size of the matrix")
    if _gives_array(matrix) and not isinstance(matrix, sp.MatrixBase | sp.Basic):
        numpy = import_module("numpy")  # not at the top, since the browser has none
        if (array := numpy.asanyarray(matrix)).ndim == 2:
            limits.at_most(limits.MATRIX_SIZE, max(array.shape), "the size of the matrix")
            # Beside a column of floats, a frame's long integers have been rounded in the array.
            own = numpy.asanyarray(matrix.astype(object)) if hasattr(matrix, "astype") else array
            rows, columns = map(range, array.shape)
            return [
                [(own if type(own[i, j]) is int else array)[i, j] for j in columns] for i in rows
            ]
    if len(shape) == 2:  # iterating over a SymPy matrix gives entries, and not rows
        return [[matrix[i, j] for j in range(shape[1])] for i in range(shape[0])]
    return matrix


def _gives_array(thing: object) -> bool:
    """Whether it is a memory view, or offers one of NumPy's array protocols."""
    return isinstance(thing, memoryview) or any(hasattr(thing, name) for name in _ARRAY_PROTOCOLS)


def _square_rows(matrix: Any) -> list[list[Any]]:
    """Return the rows as lists, or refuse a matrix that is not square."""
    rows = exact.listed(_rows_of(matrix), "the rows", limits.MATRIX_SIZE)
    rows = [exact.listed(row, "the entries of a row", limits.MATRIX_SIZE) for row in rows]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows):
            raise FibdocError(
                f"the matrix must be square, but it has {len(rows)} rows "
                f"and row {number} has length {len(row)}"
            )
    return rows
