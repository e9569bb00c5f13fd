"""Matrices whose entries are values of the ring."""

from typing import TypeAlias

from flint import fmpq_mat

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.proof.comparison import Comparison, compare
from fibdoc.proof.ring import Ring, by_squaring
from fibdoc.proof.values import (
    ONE,
    Key,
    Value,
    add,
    as_rational,
    check_digits,
    constant,
    scale,
    subtract,
)

Grid: TypeAlias = list[list[Value]]


def diagonal(values: list[Value]) -> Grid:
    return [[value if i == j else {} for j in range(len(values))] for i, value in enumerate(values)]


def shape(grid: Grid) -> tuple[int, int]:
    return len(grid), len(grid[0])


def size(grid: Grid) -> int:
    """Return the number of rows of a square matrix, and refuse any other."""
    if len(grid) != len(grid[0]):
        raise FibdocError(f"it needs a square matrix, not {_described(grid)}")
    return len(grid)


def _described(grid: Grid) -> str:
    return "a {}×{} matrix".format(*shape(grid))


def total(*grids: Grid) -> Grid:
    for other in grids:
        if shape(other) != shape(grids[0]):
            raise FibdocError(f"it adds {_described(grids[0])} to {_described(other)}")
    return [[add(*cell) for cell in zip(*row, strict=True)] for row in zip(*grids, strict=True)]


def compare_all(ring: Ring, a: Grid, b: Grid) -> Comparison:
    """Compare entry by entry. One unequal pair decides it, even if others are undecided."""
    pairs = (pair for rows in zip(a, b, strict=True) for pair in zip(*rows, strict=True))
    verdicts = {compare(ring, *pair) for pair in pairs}
    return next(
        (v for v in (Comparison.UNEQUAL, Comparison.UNDECIDED) if v in verdicts), Comparison.EQUAL
    )


def product(ring: Ring, a: Grid, b: Grid) -> Grid:
    if len(a[0]) != len(b):
        raise FibdocError(f"it multiplies {_described(a)} by {_described(b)}")
    rows = [[(j, value) for j, value in enumerate(row) if value] for row in a]
    return [
        [add(*(ring.multiply(x, col[j]) for j, x in row if col[j])) for col in zip(*b, strict=True)]
        for row in rows
    ]


def power(ring: Ring, grid: Grid, exponent: int) -> Grid:
    def checked_product(a: Grid, b: Grid) -> Grid:
        check_digits(*(value for row in a + b for value in row))
        return product(ring, a, b)

    base = grid if exponent >= 0 else inverse(ring, grid)
    return by_squaring(base, abs(exponent), diagonal([ONE] * len(grid)), checked_product)


def trace(grid: Grid) -> Value:
    return add(*(grid[i][i] for i in range(size(grid))))


def determinant(ring: Ring, grid: Grid) -> Value:
    """Return the determinant.

    For a large A - xI with A rational, it comes from FLINT's characteristic polynomial, since a
    dense matrix has too many minors.
    """
    count, corner = size(grid), grid[0][0]
    x = {key: -p for key, p in corner.items() if key != Key()}
    found = (as_rational(value) for row in total(grid, diagonal([x] * count)) for value in row)
    numbers = [number for number in found if number is not None]
    if count < 4 or len(numbers) < count**2:
        return _by_minors(ring, grid)
    check_digits(*(value for row in grid for value in row))
    result: Value = {}
    for c in reversed(fmpq_mat(count, count, numbers).charpoly().coeffs()):
        result = add(ring.multiply(result, x), constant(c))
    return scale(result, (-1) ** count)


def _by_minors(ring: Ring, grid: Grid) -> Value:
    """Return the determinant, expanded by minors from the bottom row up.

    This never divides, and is quick on sparse matrices.
    """
    minors = {0: ONE}  # keyed by the set of columns used, as bits
    work = 0
    for row in reversed(grid):
        entries = [(1 << j, value) for j, value in enumerate(row) if value]
        work += len(entries) * sum(map(len, minors.values()))
        limits.at_most(limits.PROOF_PRODUCTS, work, "the number of terms in a determinant")
        larger: dict[int, Value] = {}
        for used, minor in minors.items():
            for column, value in entries:
                if not used & column:
                    sign = -1 if (used & (column - 1)).bit_count() % 2 else 1
                    term = scale(ring.multiply(value, minor), sign)
                    larger[used | column] = add(larger.get(used | column, {}), term)
        minors = {used: minor for used, minor in larger.items() if minor}
    return minors.get(2 ** size(grid) - 1, {})


def inverse(ring: Ring, grid: Grid) -> Grid:
    """Return the inverse, by Gauss-Jordan elimination while some pivot is certainly not zero."""
    count = len(grid)
    rows = [row + unit for row, unit in zip(grid, diagonal([ONE] * count), strict=True)]
    for j in range(count):
        verdicts = {i: compare(ring, rows[i][j], {}) for i in range(j, count)}
        candidates = [i for i, verdict in verdicts.items() if verdict is not Comparison.EQUAL]
        if not candidates:
            raise FibdocError("it inverts a singular matrix")
        found = next((i for i in candidates if verdicts[i] is Comparison.UNEQUAL), None)
        if found is None:  # a pivot might be zero where the determinant is not
            return _by_cofactors(ring, grid)
        rows[j], rows[found] = rows[found], rows[j]
        reciprocal = ring.inverse(rows[j][j])
        pivot = [ring.multiply(reciprocal, value) for value in rows[j]]
        rows = [
            [subtract(v, ring.multiply(row[j], p)) for v, p in zip(row, pivot, strict=True)]
            for row in rows
        ]
        rows[j] = pivot
    return [row[count:] for row in rows]


def _by_cofactors(ring: Ring, grid: Grid) -> Grid:
    """Return the inverse as the adjugate over the determinant, which is then its only divisor."""

    def cofactor(i: int, j: int) -> Value:
        minor = [row[:j] + row[j + 1 :] for row in grid[:i] + grid[i + 1 :]]
        return scale(determinant(ring, minor), (-1) ** (i + j)) if minor else ONE

    places, reciprocal = range(len(grid)), ring.inverse(determinant(ring, grid))
    return [[ring.multiply(cofactor(j, i), reciprocal) for j in places] for i in places]
