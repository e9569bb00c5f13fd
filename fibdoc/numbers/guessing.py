"""`guess`: the shortest recurrence that fits a list of terms."""

from collections.abc import Iterable, Sequence
from itertools import count
from random import SystemRandom
from typing import SupportsIndex

from flint import fmpq_mat, fmpz, fmpz_mod_poly_ctx

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.numbers.exact import Exact, Number, builtin, index, rationals, to_flint
from fibdoc.numbers.modular import residue
from fibdoc.numbers.orbit import misses, trimmed
from fibdoc.numbers.recurrence import Recurrence

SPARE = 2


def guess(terms: Iterable[Number], *, start: SupportsIndex = 0) -> Recurrence:
    """Return the shortest recurrence that gives these terms, if the terms confirm it.

    Any 2d numbers fit some rule of order d, which shows nothing. So a rule with d initial values
    is returned only when there are at least 2d + 2 terms: two spare ones that it did not have to
    fit, and does.

    Examples:
        >>> from fibdoc import guess
        >>> guess([0, 1, 2, 5, 12, 29])
        Recurrence([2, 1], [0, 1])
        >>> guess([1, 4, 9, 16, 25, 36, 49, 64], start=1)[100]
        10000
        >>> guess([2, 3, 5, 7, 11, 13])
        Traceback (most recent call last):
        fibdoc.FibdocError: the 6 terms fit no recurrence of order 2 or less, and are too few to confirm a longer one
    """  # noqa: E501
    values, start = rationals(terms, "the terms", limits.GUESS_TERMS), index(start, "the start")
    longest = (len(values) - SPARE) // 2
    if longest < 1:
        raise FibdocError(f"too few terms: a guess needs at least {2 + SPARE}, not {len(values)}")
    if not any(values):
        return Recurrence([1], [0], start=start)

    order = _order(values)
    if 1 <= order <= longest and (rule := _fit(values, order)):
        return Recurrence(trimmed(rule) or [0], values[:order], start=start)
    raise FibdocError(
        f"the {len(values)} terms fit no recurrence of order {longest} or less, "
        "and are too few to confirm a longer one"
    )


def _order(values: Sequence[Exact]) -> int:
    """The order of the shortest rule, by Berlekamp-Massey modulo a prime.

    Over the rationals, terms that fit no rule make the numbers explode. The prime is random so
    that no input is always unlucky, and an unlucky one could only cause a refusal.
    """
    p = next(
        n for n in count(2**127 + SystemRandom().getrandbits(127)) if fmpz(n).is_probable_prime()
    )
    return fmpz_mod_poly_ctx(p).minpoly([residue(value, p) for value in values]).degree()


def _fit(values: Sequence[Exact], order: int) -> list[Exact] | None:
    """The rule through the first 2 × order terms, if all the others obey it too."""
    a = [to_flint(value) for value in values[: 2 * order]]
    earlier = fmpq_mat([a[n : n + order][::-1] for n in range(order)])
    try:
        solution = earlier.solve(fmpq_mat(order, 1, a[order:]))
    except ZeroDivisionError:
        return None
    rule = [builtin(c) for c in solution.entries()]
    return None if any(misses(rule, values)) else rule
