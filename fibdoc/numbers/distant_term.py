"""One distant term of an integer recurrence, from a power of only half its index.

If xʰ = Σ rᵢxⁱ modulo f, then a(2h + e) = Σᵢⱼ rᵢrⱼ·a(i + j + e). That is a quadratic form in r with
small coefficients. Completing the squares leaves d squarings, which two cores can share, in place
of the last and longest squaring of a polynomial.
"""

from collections.abc import Iterator
from itertools import islice
from math import lcm

from flint import fmpq, fmpq_mat
from gmpy2 import divexact, mpz

from fibdoc.numbers.orbit import Orbit
from fibdoc.numbers.squaring import squares


def leap(orbit: Orbit, n: int) -> int:
    """Term n ≥ 0 of an orbit whose terms are all integers."""
    d, (half, odd) = orbit.f.degree(), divmod(n, 2)
    r = (_quadratic_power if d == 2 else _power)(orbit, half)
    a = list(islice(orbit.terms(odd), 2 * d - 1))
    weights, rows = zip(*_completed(fmpq_mat([a[i : i + d] for i in range(d)])), strict=True)
    squared = squares(*(_combined(row, r) for row in rows))
    scale = lcm(*(int(weight.q) for weight in weights))
    total = _combined([int((weight * scale).p) for weight in weights], squared)
    return int(total if scale == 1 else divexact(total, scale))


def _completed(form: fmpq_mat) -> Iterator[tuple[fmpq, list[int]]]:
    """Weights w and integer rows c with rᵀ·form·r = Σ w·(c·r)², by Lagrange's method."""
    d = form.nrows()
    places = [{i} for i in range(d)] + [{i, j} for i in range(d) for j in range(i)]
    for _ in range(form.rank()):
        # Where the whole diagonal is zero, a sum of two unit vectors serves as the pivot.
        candidates = (fmpq_mat([[int(i in place) for i in range(d)]]) for place in places)
        v = next(v for v in candidates if (v * form * v.transpose())[0, 0])
        row = v * form
        pivot = (row * v.transpose())[0, 0]
        form = form - row.transpose() * row / pivot
        whole, scale = (row / pivot).numer_denom()
        yield pivot / scale**2, [int(c) for c in whole.entries()]


def _power(orbit: Orbit, n: int) -> list[mpz]:
    """xⁿ mod f. A polynomial is squared by squaring its values at 2d - 1 points."""
    d = orbit.f.degree()
    at_points = [[point**i for i in range(2 * d - 1)] for point in range(1 - d, d)]
    powers = [[power[i] for i in range(d)] for power in map(orbit.power, range(2 * d))]
    # One matrix interpolates, multiplies by x if the bit is 1, and reduces modulo f.
    interpolate, back = fmpq_mat(at_points).inv(), []
    for bit in 0, 1:
        reduce = fmpq_mat(powers[bit : bit + 2 * d - 1]).transpose()
        whole, scale = (reduce * interpolate).numer_denom()
        back.append(([[*map(int, row)] for row in whole.tolist()], int(scale)))
    r = [mpz(1)]
    for digit in f"{n:b}":
        squared = squares(*(_combined(row, r) for row in at_points))
        rows, divisor = back[int(digit)]
        r = [divexact(_combined(row, squared), divisor) for row in rows]
    return r


def _quadratic_power(orbit: Orbit, n: int) -> list[mpz]:
    """u and v with xⁿ = u + vx, where x² = px + q. Two long squarings a step are enough."""
    p, q = -int(orbit.f[1].p), -int(orbit.f[0].p)
    u, v, norm = mpz(1), mpz(0), mpz(1)
    for place in reversed(range(n.bit_length())):
        uu, vv = squares(u, v)
        # The norm u² + puv − qv² is a power of −q, which gives uv. If p is 0, so is u or v.
        qvv = _combined([q], [vv])
        uv = divexact(norm - uu + qvv, p) if p else 0
        u, v = uu + qvv, _combined([2, p], [uv, vv])
        if bit := n >> place & 1:
            u, v = _combined([q], [v]), _combined([1, p], [u, v])
        if place:
            norm = norm * norm * (-q) ** bit
    return [u, v]


def _combined(small: list[int], large: list[mpz]) -> mpz:
    """Σ small·large. At these lengths even a copy counts, so zeros and ones make none."""
    terms = (x if c == 1 else c * x for c, x in zip(small, large, strict=False) if c)
    first = next(terms, mpz(0))
    return sum(terms, first)
