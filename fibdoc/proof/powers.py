"""Whatever has a symbol in its exponent or index: bᵏ, F(k), Aᵏ and cos(kθ), as ring values."""

from collections.abc import Hashable
from itertools import combinations_with_replacement
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.proof import grids
from fibdoc.proof.grids import Grid
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import (
    ONE,
    PI,
    Angle,
    Key,
    Unit,
    Value,
    add,
    constant,
    fingerprint,
    is_positive,
    scale,
    simplify,
    subtract,
    unknown,
)


class Linear(NamedTuple):
    """offset + Σ slope × symbol, with integer offset and slopes."""

    offset: int
    slopes: dict[sp.Symbol, int]

    @property
    def least(self) -> int | None:
        """The smallest value it takes, or None if there is none."""
        if any(slope < 0 or not symbol.is_nonnegative for symbol, slope in self.slopes.items()):
            return None
        return self.offset + sum(
            slope
            for symbol, slope in self.slopes.items()
            if symbol.is_positive and symbol.is_integer
        )

    def reaches_below(self, bound: int) -> bool:
        """Whether it may be less than the bound, for some value of its symbols."""
        return self.least is None or self.least < bound


def linear(value: Value, *, whole: bool = True) -> Linear:
    """Read a value as an exponent. If `whole`, it must be an integer whatever its symbols are."""
    offset, slopes = 0, {}
    for key, p in simplify(value).items():
        names = [name for name, times in key.unknowns if times == 1 and isinstance(name, sp.Symbol)]
        if key != (next(iter(unknown(names[0]))) if names else Key()) or p[0].q != 1:
            raise FibdocError("an exponent or index is not a whole-number sum such as 2k + 1")
        if not names:
            offset = int(p[0])
        elif whole and not names[0].is_integer:
            raise FibdocError(
                "a letter must be an integer here: say so, in SymPy with integer=True"
            )
        else:
            slopes[names[0]] = int(p[0])
    return Linear(offset, slopes)


def power(ring: Ring, base: Value, exponent: Value) -> Value:
    """Return base ** exponent, where the exponent or its double is a sum such as 2k + 1."""
    if any(p[0].q == 2 for p in exponent.values()):
        base, exponent = ring.radical(base), scale(exponent, 2)
    t = linear(exponent, whole=False)
    factors = [ring.power(base, t.offset)]
    for symbol, slope in t.slopes.items():
        if not (symbol.is_integer and symbol.is_nonnegative):
            ring.inverse(base)  # only a nonzero base has every power
        if not (symbol.is_integer or is_positive(base)):  # (ab)ˣ = aˣbˣ can fail for other bases
            factors.append(unknown(Unit((symbol, fingerprint(base))), slope))
        elif stride := ring.power(base, slope):
            factors.append(ring.exponential(stride, symbol))
        else:
            factors.append(delta(ring, unknown(symbol)))
    return ring.multiply(*factors)


def delta(ring: Ring, difference: Value) -> Value:
    """Return the value that is 1 where the difference is zero, and 0 elsewhere."""
    both = [difference, scale(difference, -1)]
    if not all(linear(each).reaches_below(1) for each in both):
        return {}
    offset, slopes = linear(difference)
    for symbol, slope in slopes.items():
        if symbol.is_nonnegative and len(slopes) == 1:
            ring.switches[symbol] = max(ring.switches.get(symbol, 0), abs(offset // slope) + 1)
    name: Hashable = frozenset(map(fingerprint, both))
    return unknown(name) if simplify(difference) else ONE


def unit_step(ring: Ring, x: Value) -> Value:
    """Return the value that is 1 where x is at least zero, and 0 elsewhere."""
    if (least := linear(x).least) is None:
        raise FibdocError("a unit step needs an index with a lower bound")
    if not linear(x).slopes:
        return ONE if least >= 0 else {}
    limits.at_most(limits.SOLVE_ORDER, -least, "the wait before a unit step")
    return subtract(ONE, add(*(delta(ring, subtract(x, constant(i))) for i in range(least, 0))))


def binomial(ring: Ring, top: Value, j: int) -> Value:
    result = ONE if j >= 0 else {}
    for i in range(j):
        result = scale(ring.multiply(result, subtract(top, constant(i))), fmpq(1, i + 1))
    return result


def jordan_powers(ring: Ring, root: Value, t: Value, size: int) -> list[Value]:
    """Return C(t, j)·root^(t-j) for j below `size`: the top row of a Jordan block's power."""
    if not root:
        if linear(t).reaches_below(0):
            raise FibdocError("a singular matrix has no negative powers: declare nonnegative=True")
        return [delta(ring, subtract(t, constant(j))) for j in range(size)]
    row = [power(ring, root, t)]
    for j in range(1, size):
        step = scale(subtract(t, constant(j - 1)), fmpq(1, j))
        row.append(ring.multiply(step, ring.inverse(root), row[-1]))
    return row


def jordan_form_power(ring: Ring, grid: Grid, t: Value) -> Grid | None:
    """Return the power t of a matrix in Jordan form, real or complex, or None for any other.

    Along a block the matrix is S + N, where S repeats one cell and N is ones that commute with S.
    So the binomial theorem applies.
    """
    rebuilt: Grid = [[{} for _ in grid] for _ in grid]
    blocks: list[tuple[Grid, list[int]]] = []  # a cell, and each row at which it stands
    i = 0
    while i < len(grid):
        width = 2 if i + 1 < len(grid) and grid[i + 1][i] else 1
        a, b = grid[i][i], grid[i][i + width - 1]
        cell = [[a]] if width == 1 else [[a, b], [scale(b, -1), a]]
        _place(rebuilt, cell, i, i)
        if blocks and blocks[-1][0] == cell and grid[i - width][i] == ONE:
            _place(rebuilt, grids.diagonal([ONE] * width), i - width, i)
            blocks[-1][1].append(i)
        else:
            blocks.append((cell, [i]))
        i += width
    if rebuilt != grid:
        return None
    for cell, rows in blocks:
        cells = _cell_powers(ring, cell, t, len(rows))
        for (first, row), (second, column) in combinations_with_replacement(enumerate(rows), 2):
            _place(rebuilt, cells[second - first], row, column)
    return rebuilt


def _place(grid: Grid, cell: Grid, row: int, column: int) -> None:
    """Write a cell into the grid, with its top left entry at this row and column."""
    for i, values in enumerate(cell, row):
        grid[i][column : column + len(values)] = values


def _cell_powers(ring: Ring, cell: Grid, t: Value, count: int) -> list[Grid]:
    """Return C(t, j)·cell^(t-j) for j below `count`.

    The cell [[a, b], [-b, a]] multiplies as a ± ib do.
    """
    if len(cell) == 1:
        return [[[value]] for value in jordan_powers(ring, cell[0][0], t, count)]
    (a, b), i = cell[0], ring.sqrt(fmpq(-1))
    ib = ring.multiply(i, b)
    upper, lower = (jordan_powers(ring, root, t, count) for root in (add(a, ib), subtract(a, ib)))
    cosines = [scale(add(p, q), fmpq(1, 2)) for p, q in zip(upper, lower, strict=True)]
    sines = [ring.multiply(i, subtract(c, p)) for c, p in zip(cosines, upper, strict=True)]
    return [[[c, s], [scale(s, -1), c]] for c, s in zip(cosines, sines, strict=True)]


def turn(ring: Ring, angle: Value) -> Value:
    """Return e^(i × angle), where the angle is a sum of multiples of π and of arccosines."""
    multiples: dict[Angle, Value] = {}
    for key, p in angle.items():
        theta = next((n for n, times in key.unknowns if isinstance(n, Angle) and times == 1), None)
        if theta is None:
            raise FibdocError("an angle must be a multiple of π or of an arccosine")
        multiples.setdefault(theta, {})[key._replace(unknowns=key.unknowns - {(theta, 1)})] = p

    factors = []
    for theta, multiple in multiples.items():
        if theta == PI:  # in twelfths, which is as fine as square roots of rationals allow
            unit = ring.multiply(
                _on_unit_circle(ring, fmpq(1, 4), 1),
                ring.inverse(_on_unit_circle(ring, fmpq(1, 2), 1)),
            )
            multiple = scale(multiple, 12)
        else:
            unit = _on_unit_circle(ring, *theta)
        linear(multiple)
        factors.append(power(ring, unit, multiple))
    return ring.multiply(*factors)


def _on_unit_circle(ring: Ring, square: fmpq, sign: int) -> Value:
    """Return cos θ + i sin θ, for the θ from 0 to π whose cosine has this square and sign."""
    return add(scale(ring.sqrt(square), sign), ring.sqrt(square - 1))
