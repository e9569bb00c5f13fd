"""`exercise`: a problem of a chosen kind."""

from collections.abc import Callable
from typing import NamedTuple, SupportsIndex

from fibdoc.common.errors import FibdocError
from fibdoc.numbers.exact import index
from fibdoc.practice import matrix_problems, recurrence_problems
from fibdoc.practice.dice import Dice, until_found


class Kind(NamedTuple):
    """A kind of exercise: its title, and one try at writing a problem of it."""

    title: str
    attempt: Callable[[Dice], str | None]  # None if its choices gave a poor problem


KINDS = {
    "first-order": Kind("A first-order recurrence", recurrence_problems.first_order),
    "distinct-roots": Kind("Two distinct roots", recurrence_problems.distinct_roots),
    "repeated-root": Kind("A repeated root", recurrence_problems.repeated_root),
    "complex-roots": Kind("Complex roots", recurrence_problems.complex_roots),
    "added-term": Kind("An added term", recurrence_problems.added_term),
    "resonance": Kind("Resonance", recurrence_problems.resonance),
    "general-solution": Kind("The general solution", recurrence_problems.general_solution),
    "system": Kind("A system of two sequences", matrix_problems.system),
    "eigenvectors": Kind("Eigenvectors", matrix_problems.eigenvectors),
    "diagonalise": Kind("Diagonalising", matrix_problems.diagonalise),
    "matrix-power": Kind("The powers of a matrix", matrix_problems.matrix_power),
    "steady-state": Kind("A steady state", matrix_problems.steady_state),
}


def exercise(kind: str, seed: SupportsIndex) -> str:
    """Return a problem that can be done by hand, with its question, as text.

    `derive` solves it and `check` marks an answer to it. A kind and a seed give the same text on
    every machine and in the browser. A later release may give another, so keep the text.

    Args:
        kind: `first-order`, `distinct-roots`, `repeated-root`, `complex-roots`, `added-term`,
            `resonance`, `general-solution`, `system`, `eigenvectors`, `diagonalise`,
            `matrix-power` or `steady-state`.
        seed: Any integer.

    Examples:
        >>> from fibdoc import check, exercise
        >>> print(problem := exercise("distinct-roots", 1))
        a(n) = 6a(n-1) - 8a(n-2), a(0) = 0, a(1) = -2. Solve the recurrence.
        >>> check(problem, "2^n - 4^n").right
        True
    """
    if not isinstance(kind, str):
        raise TypeError(f"the kind must be a str, not {type(kind).__name__}")
    if kind not in KINDS:
        raise FibdocError(
            f"{kind[:40]!r} is not a kind of exercise: choose from {', '.join(KINDS)}"
        )
    dice = Dice(f"{kind} {index(seed, 'the seed'):x}")
    return until_found(lambda: KINDS[kind].attempt(dice))
