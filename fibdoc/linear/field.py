"""Arithmetic with a root λ of an irreducible polynomial, without ever finding the root."""

from collections.abc import Iterator
from itertools import islice

import sympy as sp
from flint import arb, fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.common.threads import lazy
from fibdoc.linear.roots import BITS, Root, precision
from fibdoc.linear.scalars import RATIONALS, Element, Polynomial, Scalars, to_sympy
from fibdoc.linear.statement import Scalar
from fibdoc.numbers.orbit import Orbit


class Field:
    """The numbers p(λ), where f(λ) = 0. Each is held as the polynomial p, reduced modulo f."""

    def __init__(self, f: Polynomial, scalars: Scalars = RATIONALS) -> None:
        self.f, self.degree, self.derivative = f, f.degree(), f.derivative()
        self.scalars, self.root = scalars, scalars.polynomial([0, 1]) % f
        self._inverses: dict[tuple[Element, ...], Polynomial] = {}

    def inverse(self, p: Polynomial) -> Polynomial:
        """Return 1/p(λ)."""
        if (key := tuple(p.coeffs())) not in self._inverses:
            common, inverse, _ = p.xgcd(self.f)
            if common.degree():
                raise FibdocError("it divides by zero")
            self._inverses[key] = inverse
        return self._inverses[key]

    def root_power(self, n: int) -> Polynomial:
        """λⁿ, for n of either sign."""
        if self.scalars.letters:
            limits.at_most(limits.LETTER_DEGREE, abs(n), "the number of steps in letters")
            step, power = self.root if n >= 0 else self.inverse(self.root), self.root**0
            for _ in range(abs(n)):
                power = power * step % self.f
            return power
        limits.check_size(limits.PROOF_DIGITS, self.degree * self._orbit.bits(n), "a power")
        return self._orbit.power(n) % self.f

    @lazy
    def _orbit(self) -> Orbit:
        return Orbit(self.f, self.scalars.polynomial([1]))

    def numerator(self, p: Polynomial) -> Polynomial:
        """The g with p(λ) = g(λ)/f'(λ). It is often far shorter than p."""
        return p * self.derivative % self.f

    def from_numerator(self, coefficients: Iterator[Element]) -> Polynomial:
        """Return g(λ)/f'(λ), taking just as many coefficients as make up one g."""
        g = self.scalars.polynomial(islice(coefficients, self.degree))
        return g * self.inverse(self.derivative) % self.f

    def trace(self, p: Polynomial) -> Element:
        """The sum of p(λ) over all the roots: by Lagrange interpolation, g's top coefficient."""
        return self.numerator(p)[self.degree - 1]

    def sums(self, g: Polynomial) -> Iterator[Element]:
        """The sums of λᵗ·g(λ)/f'(λ) over all the roots, for t = 0, 1, …"""
        while True:
            yield g[self.degree - 1]
            g = g.left_shift(1) % self.f

    @lazy
    def roots(self) -> list[Root]:
        """Where the roots are. It is empty if they depend on letters."""
        coefficients = [*map(to_sympy, self.f.coeffs())]
        if not all(c.is_Rational for c in coefficients):
            return []
        return Root.all_of(RATIONALS.polynomial(map(RATIONALS.element, coefficients)))

    @property
    def discriminant(self) -> Element:
        """For a quadratic, the D with λ = middle ± √D."""
        return self.f[1] ** 2 / 4 - self.f[0]

    @lazy
    def is_rotation(self) -> bool:
        """Whether the roots are one conjugate pair of numbers."""
        return self.degree == len(self.roots) == 2 and bool(to_sympy(self.discriminant) < 0)

    def halves(self, p: Polynomial) -> tuple[Element, Element]:
        """For a quadratic, the e and o with p(λ) = e ± o√D."""
        return p[0] - p[1] * self.f[1] / 2, p[1]

    @lazy
    def spread(self) -> Scalar:
        """√D. In letters, squares come out of the root, since either sign would serve."""
        scale, rest = to_sympy(self.discriminant).as_content_primitive()
        if rest.is_number:
            return sp.sqrt(scale * rest)
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(rest)]
        inside = sp.Mul(*(base for base, exponent in powers if exponent % 2)).expand()
        return sp.sqrt(scale) * sp.Mul(*(b ** (e // 2) for b, e in powers)) * sp.sqrt(inside)

    @lazy
    def polar(self) -> tuple[Scalar, Scalar]:
        """The modulus and the angle of the upper root of a rotation."""
        radius = sp.sqrt(to_sympy(self.f[0]))
        return radius, sp.acos(to_sympy(-self.f[1] / 2) / radius)

    @lazy
    def turns(self) -> list[tuple[Scalar, Scalar]]:
        """Each root's modulus and angle, if this has degree 4 or 8 and they are twelfths of π."""
        if self.degree not in (4, 8) or self.f[0] < 0:
            return []
        radius = fmpq(self.f[0].p.root(self.degree), self.f[0].q.root(self.degree))
        scaled = self.f(self.root * radius) / radius**self.degree
        if scaled.denom() != 1 or scaled.numer().is_cyclotomic() not in (8, 12, 24):
            return []
        with precision(BITS):
            twelfths = [round(float(12 * r.ball().arg() / arb.pi())) for r in self.roots]
        return [(to_sympy(radius), sp.pi * each / 12) for each in twelfths]

    @lazy
    def explicit_roots(self) -> list[Scalar]:
        """The roots in radicals, for degree 1 or 2, or where there are `turns`."""
        if self.degree == 1:
            return [to_sympy(self.root[0])]
        if self.degree == 2:
            return [to_sympy(-self.f[1] / 2) + sign * self.spread for sign in (1, -1)]
        return [radius * (sp.cos(angle) + sp.I * sp.sin(angle)) for radius, angle in self.turns]
