"""When a sequence modulo m starts to repeat, and how often."""

from collections import Counter
from math import lcm, prod
from typing import Any, NamedTuple, SupportsIndex

from flint import fmpz_poly

from fibdoc.common import limits
from fibdoc.common.errors import public
from fibdoc.numbers.exact import modulus
from fibdoc.numbers.factoring import prime_factors
from fibdoc.numbers.modular import modulo, residue
from fibdoc.numbers.orbit import characteristic, encode
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.numbers.tail import Tail


@public
class Period(NamedTuple):
    """What `period` returns.

    Examples:
        >>> from fibdoc import Recurrence, period
        >>> last_digit = period(Recurrence([2], [1]), 10)  # 1, 2, 4, 8, 6, 2, 4, 8, 6, ...
        >>> last_digit.preperiod, last_digit.length
        (1, 4)
    """

    preperiod: int
    """How many terms come before the cycle."""
    length: int
    """How many terms the cycle has."""


def period(r: Recurrence, m: SupportsIndex) -> Period:
    """Return the shortest pre-period and cycle length of a sequence modulo m.

    The cycle is not walked. Its length comes from factoring m, and p^d − 1 for the primes p in m
    and some d up to the order. Where one of those is too hard to factor, the call is refused.

    Examples:
        >>> from fibdoc import Recurrence, period
        >>> period(Recurrence([2, 1], [0, 1]), 10)
        Period(preperiod=0, length=12)
        >>> period(Recurrence([3, 2], [0, 1]), 4)  # 0, 1, 3, 3, 3, ...
        Period(preperiod=2, length=1)
    """
    if not isinstance(r, Recurrence):
        raise TypeError(f"period needs a Recurrence, not {type(r).__name__}")
    m = modulus(m)
    tail = Tail(r.coefficients, r.initial, r.start)
    limits.at_most(limits.PERIOD_ORDER, len(tail.rule), "the order")
    limits.check_size(limits.PERIOD_DIGITS, m.bit_length(), "the modulus")
    for value in (*tail.rule, *tail.seed):
        residue(value, m)  # so that a missing inverse is reported against m, not a factor of it
    prefix = [residue(value, m) for value in tail.prefix]

    # By the Chinese remainder theorem, terms agree modulo m when they do modulo each prime power.
    primes = prime_factors([m], "the modulus") if tail.rule else {}
    parts = [_prime_power_period(tail, p, e) for p, e in primes.items()]
    length = lcm(*(part.length for part in parts))
    if preperiod := max((part.preperiod for part in parts), default=0):
        return Period(len(prefix) + preperiod, length)
    # The cycle may reach back into the prefix.
    while prefix and prefix[-1] == r.term(r.start + len(prefix) - 1 + length, mod=m):
        prefix.pop()
    return Period(len(prefix), length)


def pisano_period(m: SupportsIndex) -> int:
    """Return the length of the cycle of the Fibonacci numbers modulo m.

    Examples:
        >>> from fibdoc import pisano_period
        >>> pisano_period(10)
        60
        >>> pisano_period(10**18)
        1500000000000000000
    """
    return period(Recurrence([1, 1], [0, 1]), m).length


def _prime_power_period(tail: Tail, p: int, e: int) -> Period:
    """The period modulo p^e. As in `orbit`, the state after n steps is xⁿg mod f."""
    primes = _multiple_of_length(characteristic(tail.rule, modulo(p)), p, e)
    ring = modulo(p**e)
    f = characteristic(tail.rule, ring)
    x, g = ring([0, 1]), encode(f, tail.seed, ring)

    # The part of the state that is not on the cycle dies out within order × e steps.
    multiple = prod(q**times for q, times in primes.items())
    transient, preperiod = g * (x.pow_mod(multiple, f) - 1) % f, 0
    while not transient.is_zero():
        transient, preperiod = transient * x % f, preperiod + 1
    state = g * x.pow_mod(preperiod, f) % f

    # Take each prime out of the multiple, and put back only as many copies as the cycle needs.
    length = multiple
    for q, times in primes.items():
        length //= q**times
        stride = x.pow_mod(length, f)
        while state * stride % f != state:
            stride, length = stride.pow_mod(q, f), length * q
    return Period(preperiod, length)


def _multiple_of_length(f: Any, p: int, e: int) -> Counter[int]:
    """The factorisation of a multiple of the cycle length modulo p^e, given f modulo p.

    A root of an irreducible factor of degree d lies in the field of p^d elements, so its order
    divides p^d - 1. Repeated factors and each further power of p only add factors of p.
    """
    limits.check_size(limits.PERIOD_STATE_DIGITS, f.degree() * p.bit_length(), "order × prime")
    _, factors = f.factor()
    degrees = {factor.degree() for factor, _ in factors if factor[0] != 0}
    # p^d - 1 is the product of the cyclotomic values Φ_j(p), for j dividing d: smaller to factor.
    divisors = {j for d in degrees for j in range(1, d + 1) if d % j == 0}
    values = [int(fmpz_poly.cyclotomic(j)(p)) for j in divisors]
    primes = prime_factors(values, "a divisor of p^d - 1, which the period needs,")
    primes[p] = e - 1 + (max(times for _, times in factors) - 1).bit_length()
    return primes
