"""Look for small values of the symbols at which two sides are certainly unequal."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.scalars import to_sympy
from fibdoc.notation.objects import Expression, NamedRoot, symbols_behind
from fibdoc.numbers.exact import to_flint
from fibdoc.proof.comparison import Comparison, compare
from fibdoc.proof.prover import Prover
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import as_rational, constant, subtract

POINTS = 300
WORK = 30_000  # the prover's operations, after which no further point is tried

# A failure at a natural number says more than one at -1, so those are tried first.
NATURAL = [*map(sp.S, range(70))]
SIGNED = [
    *map(sp.S, (0, 1, -1, 2, -2)),
    sp.S.Half,
    -sp.S.Half,
    *(s * n for n in NATURAL[3:] for s in (1, -1)),
]


class Counterexample(NamedTuple):
    letters: dict[sp.Symbol, sp.Rational]
    entry: tuple[int, int]  # the first row and column, from 1, at which the sides differ
    sides: tuple[sp.Rational, ...]  # their values there, if they are rational numbers


def counterexample(
    left: Expression, right: Expression, inside: Sequence[Expression]
) -> Counterexample | None:
    """Return the first small point found at which the sides differ and `inside` holds.

    The search is bounded, so None settles nothing.
    """
    letters = _letters(left) | _letters(right)
    own = {symbol for letter in letters for symbol in _variables(letter)}
    letters |= {x for relation in inside for x in _letters(relation) if _variables(x) - own}
    shown = sorted(letters, key=sp.default_sort_key)
    symbols = sorted({s for letter in shown for s in _variables(letter)}, key=sp.default_sort_key)
    tried = set()
    for candidates in NATURAL, SIGNED:
        work = 0
        for values in islice(_points([_allowed_values(s, candidates) for s in symbols]), POINTS):
            if values in tried:
                continue
            tried.add(values)
            bound = dict(zip(symbols, (constant(to_flint(v)) for v in values), strict=True))
            # With no letters this is the only point, and so may take as long as a proof.
            prover = Prover(ring=Ring(3 * WORK if symbols else None), bound=bound)
            try:
                claimed = (*inside, sp.Ne(left, right, evaluate=False))
                if all(_holds(prover, each) for each in claimed) and not prover.ring.divisors:
                    difference = next(_differences(prover, left, right))
                    return Counterexample(_rationals(prover, shown), *difference)
            except FibdocError:  # a side has no value here, or one too large to work out
                work += WORK // 20
            if (work := work + prover.ring.work) > WORK:
                break
    return None


def _holds(prover: Prover, relation: Expression) -> bool:
    """Whether a ≠ or a ≥ is certainly true."""
    if isinstance(relation, sp.Ne):
        return prover.compare(*relation.args) is Comparison.UNEQUAL
    excess = as_rational(subtract(*map(prover.scalar, relation.args)))
    return excess is not None and excess >= 0


def _differences(
    prover: Prover, left: Expression, right: Expression
) -> Iterator[tuple[tuple[int, int], tuple[sp.Rational, ...]]]:
    """Yield each entry that certainly differs, with its two values if both are rational."""
    for i, rows in enumerate(zip(prover.grid(left), prover.grid(right), strict=True), 1):
        for j, pair in enumerate(zip(*rows, strict=True), 1):
            if compare(prover.ring, *pair) is Comparison.UNEQUAL:
                numbers = [to_sympy(x) for x in map(as_rational, pair) if x is not None]
                yield (i, j), tuple(numbers) if numbers[1:] else ()


def _rationals(prover: Prover, scalars: Sequence[Expression]) -> dict[Expression, sp.Rational]:
    """Return the value of each of the scalars that reduces to a rational number."""
    found = ((each, as_rational(prover.scalar(each))) for each in scalars)
    return {each: to_sympy(value) for each, value in found if value is not None}


def _letters(expr: Expression) -> set[sp.Symbol]:
    """Return the symbols of an expression that a reader sees, and that can vary."""
    return {symbol for symbol in expr.free_symbols if _variables(symbol)}


def _variables(letter: sp.Symbol) -> set[sp.Symbol]:
    """Return the symbols that must be given values for a letter to have one."""
    behind = symbols_behind(letter)
    return {s for s in behind if isinstance(s, sp.Symbol) and type(s) is not NamedRoot}


def _allowed_values(symbol: sp.Symbol, candidates: list[sp.Rational]) -> list[sp.Rational]:
    """Return the candidates that meet all the symbol's assumptions."""
    facts = symbol.assumptions0.items()
    return [c for c in candidates if all(getattr(c, f"is_{fact}") == v for fact, v in facts)]


def _points(choices: Sequence[Sequence[sp.Rational]]) -> Iterator[tuple[sp.Rational, ...]]:
    """Yield every way to choose one from each list, those near the front of all lists first."""
    if not choices:
        yield ()
    for reach in range(max(map(len, choices), default=0)):
        for places in product(*(range(min(reach + 1, len(each))) for each in choices)):
            if reach in places:
                yield tuple(each[i] for each, i in zip(choices, places, strict=True))
