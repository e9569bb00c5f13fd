"""Finite sums. In normal form a summand is terms jᵈ·bʲ, and each of those telescopes."""

from math import comb

import sympy as sp
from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.proof.powers import power
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import ONE, Compound, Key, Value, add, scale, subtract


def total(ring: Ring, summand: Value, j: sp.Symbol, count: Value) -> Value:
    """Return the sum of the summand for j = 0, 1, …, count - 1."""
    groups: dict[tuple[int, int], Value] = {}
    for key, p in summand.items():
        degree, base, rest = key.split(j)
        if degree < 0 or _mentions(ring, rest, j) or _mentions(ring, ring.base(base), j):
            raise FibdocError("a summand must be made of terms, polynomials and powers")
        limits.at_most(limits.ADDED_ORDER, degree, "the degree of a summand")
        groups.setdefault((degree, base), {})[rest] = p
    sums = (_basic_sum(ring, degree, ring.base(base), count) for degree, base in groups)
    return add(*map(ring.multiply, groups.values(), sums))


def _basic_sum(ring: Ring, degree: int, base: Value, count: Value) -> Value:
    """Return the sum of jᵈ·bʲ for j below `count`, where d is the degree and b the base.

    It finds the polynomial q with b·q(j+1) - q(j) = jᵈ. Then jᵈ·bʲ is a difference of q(j)·bʲ.
    """
    excess = subtract(base, ONE)
    is_one = ring.is_zero(excess)
    reciprocal = ONE if is_one else ring.inverse(excess)
    q: dict[int, Value] = {}
    for i in range(degree, -1, -1):  # compare the coefficients of jⁱ, from the top
        known = ring.multiply(base, add(*(scale(c, comb(e, i)) for e, c in q.items())))
        missing = subtract(ONE if i == degree else {}, known)
        q[i + is_one] = (
            scale(missing, fmpq(1, i + 1)) if is_one else ring.multiply(missing, reciprocal)
        )
    at_end = add(*(ring.multiply(c, ring.power(count, e)) for e, c in q.items()))
    return subtract(ring.multiply(at_end, power(ring, base, count)), q.get(0, {}))


def _mentions(ring: Ring, thing: object, j: sp.Symbol) -> bool:
    """Whether j is anywhere inside: in a divisor, a radical, a δ or the base of a power."""
    if isinstance(thing, Key):
        thing = (thing.unknowns, [(x, ring.base(number)) for x, number in thing.powers])
    if isinstance(thing, Compound):
        thing = thing.value
    if isinstance(thing, tuple | list | frozenset | dict):
        return any(_mentions(ring, part, j) for part in thing)
    return thing is j
