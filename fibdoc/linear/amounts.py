"""`Amount`: how much of one eigenvalue a sequence has.

Each root is decided by itself, since a surd in the start can cancel one root of a pair.
"""

from collections.abc import Iterable, Mapping
from math import lcm
from typing import TypeAlias

import sympy as sp
from flint import acb, acb_poly, arb, fmpq_poly

from fibdoc.common import limits
from fibdoc.linear.boundary import Held
from fibdoc.linear.roots import Root, finer, precision
from fibdoc.linear.scalars import RATIONALS, Polynomial, to_sympy
from fibdoc.linear.statement import Scalar
from fibdoc.numbers.orbit import X

Surd: TypeAlias = Mapping[int, fmpq_poly]  # the sum of each √d times its w(λ)


class Amount:
    """The sum of each multiplier times w(λ), at one root. It is false if it is zero."""

    def __init__(self, root: Root, weight: Iterable[tuple[Scalar, Polynomial]]) -> None:
        surds: dict[Scalar, dict[int, fmpq_poly]] = {}
        for multiplier, w in weight:
            for i, c in enumerate(w.coeffs()):
                for factor, number in RATIONALS.split(multiplier * to_sympy(c)).items():
                    radical, rest = sp.sift(sp.Mul.make_args(factor), _is_radical, binary=True)
                    surd, d = surds.setdefault(sp.Mul(*rest), {}), int(sp.Mul(*radical) ** 2)
                    surd[d] = surd.get(d, 0) + number * X**i
        self.root = root
        # What is left, such as π or C₁, is in no relation with algebraic numbers.
        self._surds = {rest: surd for rest, surd in surds.items() if not _is_zero(surd, root)}

    def __bool__(self) -> bool:
        return bool(self._surds)

    @property
    def is_definite(self) -> bool:
        """Whether it is a number other than zero, whatever any letters are."""
        return bool(self) and all(rest.as_base_exp()[0] in (1, sp.pi) for rest in self._surds)

    @property
    def can_vanish(self) -> bool:
        """Whether some letter certainly has a value that makes it zero, as L has in L - m/r."""
        letters = {x for rest in self._surds for x in rest.free_symbols if not isinstance(x, Held)}
        return any(not sp.Add(*self._surds).diff(x).has(x) for x in letters)

    @property
    def sign(self) -> int:
        """The sign of a definite amount of a real root."""
        for bits in finer():
            with precision(bits):
                value = arb(0)
                for rest, surd in self._surds.items():
                    power = int(rest.as_coeff_exponent(sp.pi)[1])
                    value += arb.pi() ** power * _ball(surd, self.root.ball(bits)).real
            if not value.contains(0):
                break
        return 1 if value > 0 else -1


def _is_radical(factor: Scalar) -> bool:
    return bool(factor.is_Pow and factor.base.is_Integer and factor.exp == sp.S.Half)


def _ball(surd: Surd, z: acb) -> acb:
    """Return a ball round the surd's value at z."""
    return sum((acb_poly(w)(z) * acb(d).sqrt() for d, w in surd.items()), acb(0))


def _is_zero(surd: Surd, root: Root) -> bool:
    """Decide exactly whether the surd is zero at the root.

    A ball is refined until it leaves out zero, or is too small to hold anything else.
    """
    if sum(map(bool, surd.values())) < 2:
        return not any(surd.values())
    gap = _gap(surd, root)
    for bits in finer():
        with precision(bits):
            size = abs(_ball(surd, root.ball(bits)))
            if size > 0 or size < arb(2) ** -gap:
                break
        limits.check_size(limits.SOLVE_INITIAL_DIGITS, bits, "the work on the roots in the start")
    return not size > 0


def _gap(surd: Surd, root: Root) -> int:
    """Return a g such that the surd is zero, or else larger than 2⁻ᵍ.

    Times a whole number, it is an algebraic integer. Unless that is zero, its product with its
    conjugates is at least 1, and each of those is at most `size`.
    """
    degree = len(root.polynomial) - 1
    scale = lcm(*(int(w.denom()) for w in surd.values())) * root.polynomial[-1] ** degree
    radius = 1 + max(map(abs, root.polynomial))  # Cauchy's bound on the roots
    size = (
        scale
        * radius**degree
        * sum(d * abs(int(c)) for d, w in surd.items() for c in w.numer().coeffs())
    )
    return (degree << len(surd)) * int(size).bit_length()
