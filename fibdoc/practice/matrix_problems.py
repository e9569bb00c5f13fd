"""Matrices that can be worked by hand. The eigenvalues and eigenvectors are chosen first.

Each kind returns None where its choices give a degenerate or a laborious problem.
"""

from collections.abc import Sequence
from math import gcd
from operator import mul

from flint import fmpq_mat

from fibdoc.practice.dice import Dice, until_found
from fibdoc.practice.recurrence_problems import typed_sum

IntegerRows = list[list[int]]


def system(dice: Dice) -> str | None:
    """Return two coupled sequences, with a start on neither eigenline."""
    if not (found := _diagonalisable(dice, 2)):
        return None
    (A, P), amounts = found, [dice.nonzero(3), dice.nonzero(3)]
    rules = [
        f"{x}(n+1) = {typed_sum(zip(row, ('x(n)', 'y(n)'), strict=True))}"
        for x, row in zip("xy", A, strict=True)
    ]
    first = (sum(map(mul, amounts, row)) for row in P)
    values = [f"{name}(0) = {value}" for name, value in zip("xy", first, strict=True)]
    return f"{', '.join([*rules, *values])}. Solve the system."


def eigenvectors(dice: Dice) -> str:
    return _matrix_question(dice, (2, 2, 2, 3), "Find the eigenvectors of the matrix.")


def diagonalise(dice: Dice) -> str:
    return _matrix_question(dice, (2, 2, 2, 3), "Diagonalise the matrix.")


def matrix_power(dice: Dice) -> str:
    return _matrix_question(dice, (2,), "Find a formula for the kth power of the matrix.")


def _matrix_question(dice: Dice, sizes: Sequence[int], question: str) -> str:
    """Return a diagonalisable matrix of one of these sizes, and the question."""
    size = dice.pick(sizes)  # once, since a larger matrix is turned down more often
    A, _ = until_found(lambda: _diagonalisable(dice, size))
    return f"A = {A}. {question}"


def _diagonalisable(dice: Dice, size: int) -> tuple[IntegerRows, IntegerRows] | None:
    """Return A = PDP⁻¹ and P, where A is of small whole numbers and far from triangular."""
    reach, largest, highest = (3, 12, 7) if size == 2 else (1, 5, 4)
    values = dice.distinct([*range(2 - highest, 0), *range(1, highest + 1)], size)
    P = [[dice.pick(range(-reach, reach + 1)) for _ in values] for _ in values]
    if not (basis := fmpq_mat(P)).det() or not sum(values):
        return None
    scaled = fmpq_mat([[x * value for x, value in zip(row, values, strict=True)] for row in P])
    A = scaled * basis.inv()
    if any(x.q != 1 or abs(x) > largest for x in A.entries()):
        return None
    rows = [[int(x.p) for x in row] for row in A.tolist()]
    # A row or a column with nothing off the diagonal would show an eigenvalue at a glance.
    lines = [*enumerate(rows), *enumerate(zip(*rows, strict=True))]
    return (rows, P) if all(any([*line[:i], *line[i + 1 :]]) for i, line in lines) else None


def steady_state(dice: Dice) -> str:
    """Return a Markov chain in decimals, whose columns add up to one."""
    size = dice.pick([2, 3, 3])
    hundredths = until_found(lambda: _chain(dice, size))
    rows = (", ".join(f"0.{x:02}".rstrip("0") for x in row) for row in hundredths)
    matrix = ", ".join(f"[{row}]" for row in rows)
    return f"P = [{matrix}]. Find the steady state of this Markov chain."


def _chain(dice: Dice, size: int) -> IntegerRows | None:
    """Return positive columns that add up to 100, and leave a chosen vector as it is."""
    state, unit = [dice.pick(range(1, 13 - 2 * size)) for _ in range(size)], 5 * (size - 1)
    free = [
        [unit * dice.pick(range(1, 100 // unit - size + 2)) for _ in state[1:]] for _ in state[1:]
    ]
    rows = []
    for row, wanted in zip(free, state, strict=False):  # the last column is what the state needs
        last, rest = divmod(100 * wanted - sum(map(mul, row, state)), state[-1])
        if rest or last % unit or last <= 0:
            return None
        rows.append([*row, last])
    rows.append([100 - sum(column) for column in zip(*rows, strict=True)])
    is_plain = len(set(state)) == 1 or gcd(*state) > 1 or not fmpq_mat(rows).det()
    return None if is_plain or min(rows[-1]) <= 0 else rows
