"""What sequences do in the long run, as a value. Prose only puts this into words."""

from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import islice
from typing import NamedTuple

from fibdoc.linear.amounts import Amount
from fibdoc.linear.roots import UNIT, Root, by_size
from fibdoc.linear.sequences import Share


class Trend(Enum):
    VANISHES = "every term is zero from some point on"
    SHRINKS = "the terms tend to zero"
    SETTLES = "the terms tend to a limit other than zero"
    OSCILLATES = "the terms are bounded, and have no limit"
    GROWS = "the terms are not bounded"


class Behaviour(NamedTuple):
    """The terms are n^degree times a combination of the leaders' nth powers, plus smaller parts."""

    trend: Trend
    leaders: tuple[Root, ...] = ()  # a positive one comes first
    degree: int = 0
    on_circle: bool = False  # the leaders' modulus is exactly 1
    direction: int = 0  # the sign of the first leader, if that is real
    amounts: tuple[Amount, ...] = ()  # of the first leader, in each sequence that has any
    is_definite: bool = True  # no values of the letters and constants would remove a leader
    alone: bool = False  # the formula has no other eigenvalue
    unused: Root | None = None  # an eigenvalue larger than the leaders, with coefficient zero


def behaviour(sequences: Sequence[Sequence[Share]]) -> Behaviour:
    """Return what the largest of the sequences do. The eigenvalues in use must be numbers."""
    amounts: dict[tuple[Root, int], list[Amount]] = {}
    for shares in sequences:
        for degree, amount in _amounts(shares):
            amounts.setdefault((amount.root, degree), []).append(amount)
    if not amounts:
        return Behaviour(Trend.VANISHES)
    roots = [root for part in sequences[0][0].parts for root in part.field.roots]
    groups = by_size([*dict.fromkeys([UNIT, *roots])])
    rank = {root: i for i, group in enumerate(groups) for root in group}
    top = min(rank[root] for root, _ in amounts)
    degree = max(degree for root, degree in amounts if rank[root] == top)
    leaders = tuple(root for root in groups[top] if (root, degree) in amounts)

    if top > rank[UNIT]:
        trend = Trend.SHRINKS
    elif top < rank[UNIT] or degree:
        trend = Trend.GROWS
    else:
        trend = Trend.SETTLES if leaders == (UNIT,) else Trend.OSCILLATES
    return Behaviour(
        trend,
        leaders,
        degree,
        on_circle=top == rank[UNIT],
        direction=leaders[0].sign if leaders[0].is_real else 0,
        amounts=tuple(amounts[leaders[0], degree]),
        is_definite=all(any(a.is_definite for a in amounts[root, degree]) for root in leaders),
        alone=len({root for root, _ in amounts}) == 1,
        unused=next((root for group in groups[:top] for root in group if root in roots), None),
    )


def _amounts(shares: Sequence[Share]) -> Iterator[tuple[int, Amount]]:
    """Yield each root's highest power of n, with its amount. The root 0 leaves nothing lasting."""
    multipliers = [share.multiplier for share in shares]
    for parts in zip(*(share.parts for share in shares), strict=True):
        by_degree = zip(*(part.weights for part in parts), strict=True)
        weights = [[*zip(multipliers, each, strict=True)] for each in by_degree]
        for root in parts[0].field.roots if parts[0].field.root else ():
            found = ((j, Amount(root, w)) for j, w in reversed([*enumerate(weights)]))
            yield from islice(((j, amount) for j, amount in found if amount), 1)
