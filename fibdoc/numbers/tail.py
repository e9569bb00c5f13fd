"""A sequence split in two: a prefix that ignores the rule, and a tail that obeys it."""

from math import inf

from fibdoc.common import limits
from fibdoc.common.threads import lazy
from fibdoc.numbers.exact import Exact, builtin
from fibdoc.numbers.orbit import Orbit, misses, trimmed

try:
    from fibdoc.numbers.distant_term import leap
except ImportError:  # the browser has no gmpy2
    LEAP_PAYS = inf
else:
    LEAP_PAYS = 200_000  # bits in a term


class Tail:
    """After `prefix`, from index `origin` on, the terms start with `seed` and follow `rule`.

    The rule has no trailing zeros, so it runs backwards. It is empty if the tail is all zero.
    """

    def __init__(self, coefficients: tuple[Exact, ...], initial: tuple[Exact, ...], start: int):
        self.rule = trimmed(coefficients)
        order = len(self.rule)
        skip = len(initial) - order
        if skip and coefficients[-1]:
            # Spare initial values that obey the rule are no prefix.
            skip -= next((i for i, miss in enumerate(misses(self.rule, initial)) if miss), skip)
        self.prefix, self.seed = initial[:skip], initial[skip : skip + order]
        self.origin = start + skip

    @lazy
    def orbit(self) -> Orbit:
        return Orbit.of(self.rule, self.seed)

    def term(self, n: int) -> Exact:
        """The term n steps from the origin."""
        orbit, d = self.orbit, self.orbit.f.degree()
        # Completing the squares takes d³ operations on numbers d times as long as term 2d.
        if orbit.whole(n) and orbit.bits(n) > max(LEAP_PAYS, d**4 * orbit.bits(2 * d)):
            orbit.check(n, limits.FIBONACCI_DIGITS if d <= 2 else None)
            return leap(orbit, n) if n >= 0 else leap(orbit.reversed(), d - 1 - n)
        orbit.check(n)
        return builtin(next(orbit.terms(n)))

    def check_slice(self, indices: range) -> None:
        """Refuse a slice that would take too much memory or time."""
        count = (indices[-1] - indices[0]) // indices.step + 1  # len() would overflow
        limits.at_most(limits.SLICE_TERMS, count, "the length of the slice")
        limits.at_most(limits.SLICE_STEPS, count * len(self.rule), "the slice's length × the order")
        ends = [n - self.origin for n in (indices[0], indices[-1])]
        for end in ends:
            self.orbit.check(end)
        # Sizes grow linearly away from the origin, so the average is about half of the ends' sum.
        bits = count * sum(map(self.orbit.bits, ends)) // 2
        limits.check_size(limits.SLICE_DIGITS, bits, "the slice")
