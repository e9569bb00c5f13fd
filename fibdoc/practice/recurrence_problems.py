"""Recurrences that can be solved by hand. The solution is chosen first, and the rule made for it.

Each kind returns None where its choices give a degenerate or a laborious problem.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fibdoc.practice.dice import Dice

_ROOTS = [*range(-5, 0), *range(1, 7)]
_LARGEST = 60  # of the numbers in a problem

# The sum and the product of each conjugate pair whose angle is a multiple of 30° or 45°, and twice
# its imaginary part without any √3.
_CONJUGATE_PAIRS = [(0, m * m, 2 * m) for m in range(1, 6)]
_CONJUGATE_PAIRS += [(2 * m, 2 * m * m, 2 * abs(m)) for m in (-3, -2, -1, 1, 2, 3)]
_CONJUGATE_PAIRS += [(m, m * m, abs(m)) for m in (-4, -3, -2, -1, 1, 2, 3, 4)]
_CONJUGATE_PAIRS += [(3 * m, 3 * m * m, abs(m)) for m in (-2, -1, 1, 2)]


class Particular(NamedTuple):
    """A particular solution, (slope·n + level)·baseⁿ."""

    slope: int = 0
    level: int = 0
    base: int = 1

    def at(self, n: int) -> int:
        power: int = self.base**n
        return (self.slope * n + self.level) * power


_NO_PARTICULAR = Particular()


def first_order(dice: Dice) -> str | None:
    """Return a(n) = r·a(n-1) + c, with a whole equilibrium and a start away from it."""
    r = dice.pick([-4, -3, -2, 2, 3, 4, 5, 6])
    return _from_roots(dice, [r], Particular(level=dice.nonzero(9)))


def distinct_roots(dice: Dice) -> str | None:
    """Return a second-order rule with two different whole roots."""
    return _from_roots(dice, dice.distinct(_ROOTS, 2))


def repeated_root(dice: Dice) -> str | None:
    """Return a second-order rule whose solution needs its factor n."""
    r, A, B = dice.pick([-5, -4, -3, -2, -1, 2, 3, 4, 5, 6]), dice.nonzero(6), dice.nonzero(9)
    return _with_values(dice, _weights([r, r]), lambda n: A * r**n + B * n * r ** max(n - 1, 0))


def complex_roots(dice: Dice) -> str | None:
    """Return a second-order rule whose roots turn by a familiar angle."""
    (trace, product, spread), A, B = dice.pick(_CONJUGATE_PAIRS), dice.nonzero(6), dice.nonzero(6)
    second, odd = divmod(A * trace + B * spread, 2)
    return None if odd else _problem_text([trace, -product], _NO_PARTICULAR, {0: A, 1: second})


def added_term(dice: Dice) -> str | None:
    """Return a rule with an added term whose base is not a root."""
    roots, particular = dice.distinct(_ROOTS, dice.pick([1, 2, 2])), _some_particular(dice)
    is_first_order = not roots[1:] and particular == Particular(level=particular.level)
    is_other = is_first_order or particular.base in roots
    return None if is_other else _from_roots(dice, roots, particular)


def resonance(dice: Dice) -> str | None:
    """Return a rule with an added term whose base is a root."""
    roots = dice.distinct(_ROOTS, dice.pick([1, 2, 2, 2]))
    is_easy = roots == [1] or not -4 < roots[0] < 5
    return None if is_easy else _from_roots(dice, roots, Particular(dice.nonzero(6), 0, roots[0]))


def general_solution(dice: Dice) -> str | None:
    """Return a rule of order 2 or 3 with no values, and often with an added term."""
    shape, particular = dice.pick(["second", "third", "third", *["added"] * 9]), _NO_PARTICULAR
    if shape == "third":
        roots = [dice.pick(_ROOTS) for _ in range(3)]
    else:
        roots = [dice.pick(range(-6, 9)) for _ in range(2)]
    weights = _weights(roots)
    if shape == "added":
        particular = _some_particular(dice)
    elif shape == "second" and dice.pick([True, False, False, False]):
        trace, product, _ = dice.pick(_CONJUGATE_PAIRS)
        weights = [trace, -product]
    is_other = not all(weights) or (shape == "added" and particular.base in roots)
    return None if is_other else _problem_text(weights, particular, {})


def _some_particular(dice: Dice) -> Particular:
    """Return a constant, a linear or an exponential particular solution."""
    level, slope, base = dice.nonzero(6), dice.nonzero(3), dice.pick([-2, -1, 2, 3, 4])
    return dice.pick([Particular(0, level), Particular(slope, level), Particular(0, level, base)])


def _weights(roots: Iterable[int]) -> list[int]:
    """Return the coefficients of the rule with these roots."""
    polynomial = [1]
    for r in roots:
        polynomial = [a - r * b for a, b in zip([*polynomial, 0], [0, *polynomial], strict=True)]
    return [-c for c in polynomial[1:]]


def _from_roots(
    dice: Dice, roots: Sequence[int], particular: Particular = _NO_PARTICULAR
) -> str | None:
    """Return the problem whose solution has a power of each of these different roots."""
    amounts = [dice.nonzero(6) for _ in roots]

    def term(n: int) -> int:
        powers: Iterable[int] = (A * r**n for A, r in zip(amounts, roots, strict=True))
        return sum(powers) + particular.at(n)

    return _with_values(dice, _weights(roots), term, particular)


def _with_values(
    dice: Dice,
    weights: list[int],
    term: Callable[[int], int],
    particular: Particular = _NO_PARTICULAR,
) -> str | None:
    """Return the problem with its first values, from index 0 or 1, if no weight is zero."""
    start = dice.pick([0, 0, 1])
    values = {n: term(n) for n in range(start, start + len(weights))}
    return _problem_text(weights, particular, values) if all(weights) else None


def _problem_text(
    weights: Sequence[int], particular: Particular, values: dict[int, int]
) -> str | None:
    """Return the text of a problem, whose added term is what its particular solution needs."""
    base, order = particular.base, len(weights)
    # That term is (slope·n + level)·baseⁿ too, so two of its values settle it.
    added = []
    for n in (order, order + 1):
        left = particular.at(n) - sum(c * particular.at(n - j) for j, c in enumerate(weights, 1))
        added.append(divmod(left, base**n))
    (first, rest), (second, other_rest) = added
    slope, level = second - first, first - order * (second - first)
    if rest or other_rest or max(map(abs, [*weights, slope, level, *values.values()])) > _LARGEST:
        return None
    power = "" if base == 1 else f"{base}^n" if base > 0 else f"({base})^n"
    terms = [(c, f"a(n-{j})") for j, c in enumerate(weights, 1)] + [(slope, "n"), (level, power)]
    stated = [f"a(n) = {typed_sum(terms)}", *(f"a({n}) = {value}" for n, value in values.items())]
    question = "Solve the recurrence." if values else "Find the general solution."
    return f"{', '.join(stated)}. {question}"


def typed_sum(terms: Iterable[tuple[int, str]]) -> str:
    """Return a sum of multiples as it is typed. An empty name gives a plain number.

    >>> typed_sum([(-1, "x"), (0, "y"), (3, "2^n"), (1, "")])
    '-x + 3*2^n + 1'
    """
    text = ""
    for c, name in ((c, name) for c, name in terms if c):
        size = "" if abs(c) == 1 and name else str(abs(c)) + "*" * ("^" in name)
        text += f" {'+-'[c < 0]} {size}{name}"
    return "-" * text.startswith(" -") + text[3:]
