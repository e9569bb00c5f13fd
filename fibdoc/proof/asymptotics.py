"""Limits as an index j grows. In normal form a sequence is a quotient of sums of terms c·jᵈ·bʲ."""

from collections.abc import Hashable
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.roots import BITS, precision
from fibdoc.proof.enclosure import ball, is_nonzero
from fibdoc.proof.magnitudes import absolute, known_sign
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import Angle, Compound, Value, simplify, subtract

_LEADER_UNKNOWN = "which term leads in the limit is not known"


class NoLimit(FibdocError):
    """A sequence has no finite limit. `direction` is ±1 for ±∞, 0 for neither, None if unknown."""

    def __init__(self, direction: int | None) -> None:
        ends = {1: "it tends to ∞", -1: "it tends to -∞", 0: "it has no limit"}
        super().__init__("it has no finite limit" if direction is None else ends[direction])
        self.direction = direction


class _Growth(NamedTuple):
    """j^degree · baseʲ, with the base by its number in the ring."""

    base: int
    degree: int


class Asymptotics:
    """Takes limits as j grows. It must be made before anything in j is valued."""

    def __init__(self, ring: Ring, j: sp.Symbol) -> None:
        self.ring, self.j, self._earlier = ring, j, len(ring.divisors)

    def limit(self, value: Value) -> Value:
        """Return the limit of a value, or raise `NoLimit` if there is certainly none."""
        ring = self.ring
        for divisor in [each for each in ring.divisors[self._earlier :] if self._varies(each)]:
            # With one leading term, it is not zero from some index on, and needs no condition.
            terms = self._terms(ring.as_fraction(divisor, self._unknown_varies)[0])
            ring.inverse(terms[self._leader(terms)])
            ring.divisors.remove(divisor)
        top, bottom = map(self._terms, ring.as_fraction(value, self._unknown_varies))
        lead = self._leader(bottom)
        lasting = {g: c for g, c in top.items() if g != lead and not self._is_slower(g, lead)}
        if lasting:
            raise NoLimit(self._direction(lasting, lead, bottom[lead]))
        return ring.multiply(top.get(lead, {}), ring.inverse(bottom[lead]))

    def _varies(self, value: Value) -> bool:
        """Whether a value may depend on j."""
        return any(
            any(self._unknown_varies(name) for name, _ in key.unknowns)
            or any(x == self.j or self._varies(self.ring.base(n)) for x, n in key.powers)
            for key in value
        )

    def _unknown_varies(self, name: Hashable) -> bool:
        """Whether an unknown may depend on j. One that cannot be looked into may."""
        if isinstance(name, Compound):
            return self._varies(name.value)
        return name == self.j or not isinstance(name, sp.Symbol | Angle)

    def _terms(self, value: Value) -> dict[_Growth, Value]:
        """Return the coefficient of each jᵈ·bʲ, leaving out those that cancel."""
        terms: dict[_Growth, Value] = {}
        for key, p in value.items():
            degree, base, rest = key.split(self.j)
            if self._varies({rest: p}) or self._varies(self.ring.base(base)):
                raise FibdocError("a limit needs powers and polynomials, or a quotient of them")
            terms.setdefault(_Growth(base, degree), {})[rest] = p
        return {growth: c for growth, c in terms.items() if not self.ring.is_zero(c)}

    def _leader(self, terms: dict[_Growth, Value]) -> _Growth:
        """Return the term that outgrows all the others. Raises if none is known to."""
        for growth in terms:
            if all(self._is_slower(other, growth) for other in terms if other != growth):
                return growth
        raise FibdocError("no single power leads what it divides by")

    def _is_slower(self, a: _Growth, b: _Growth) -> bool:
        """Whether a/b tends to zero. Raises if that is not known."""
        if a.base != b.base:
            bases = self.ring.base(a.base), self.ring.base(b.base)
            with precision(4 * BITS):
                first, second = (abs(ball(base)) for base in bases)
            if first < second or first > second:
                return bool(first < second)
            if any(key.root for base in bases for key in base):
                return False  # perhaps a conjugate. `_direction` concludes nothing from this
            if not first.is_finite() or not second.is_finite():
                raise FibdocError(_LEADER_UNKNOWN)
            if not self.ring.is_zero(subtract(*(absolute(self.ring, base) for base in bases))):
                raise FibdocError(_LEADER_UNKNOWN)
        return a.degree < b.degree

    def _direction(self, lasting: dict[_Growth, Value], lead: _Growth, below: Value) -> int | None:
        """Return the `NoLimit.direction` of a quotient whose top has terms that do not die away.

        Powers of distinct bases cannot cancel in the long run, so there is no finite limit. Raises
        unless the bases are certainly distinct, and the coefficients certainly not zero.
        """
        ring = self.ring
        numbers = {lead.base, *(growth.base for growth in lasting)}
        with precision(4 * BITS):
            balls = {n: ball(ring.base(n)) for n in numbers}
            is_larger = {n: abs(balls[n]) > abs(balls[lead.base]) for n in numbers}
            are_apart = not any(a.overlaps(b) for a, b in combinations(balls.values(), 2))
        has_roots = any(key.root for n in numbers for key in ring.base(n))
        if not are_apart or (has_roots and not any(is_larger.values())):
            raise FibdocError(_LEADER_UNKNOWN)
        if not all(is_nonzero(simplify(c)) for c in lasting.values()):
            raise FibdocError(_LEADER_UNKNOWN)
        outgrowing = [growth for growth in lasting if self._is_slower(lead, growth)]
        if not outgrowing:
            return 0
        try:
            first = self._leader(lasting)
        except FibdocError:
            return None
        factors = lasting[first], below, ring.base(first.base), ring.base(lead.base)
        match [known_sign(ring, factor) for factor in factors]:
            case [int(above), int(under), int(a), int(b)]:
                return above * under if a == b else 0
        return None
