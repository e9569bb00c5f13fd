"""Exact arithmetic in a normal form, in which two equal values cancel term by term.

A value is a sum of terms such as  p(λ) · √d · x²y · bᵏ.  Every rewriting done here is an identity
of complex numbers, so a difference that comes out empty is zero for all values of its symbols.
"""

from collections.abc import Hashable, Iterable, Set
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import sympy as sp
from flint import fmpq, fmpq_poly

from fibdoc.common import limits
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import to_sympy
from fibdoc.numbers.growth import height


class Unit(NamedTuple):
    """An unknown that is never zero, and so may be divided by."""

    identity: Hashable
    is_zero: bool = False  # as on a SymPy symbol that is declared nonzero


class Angle(NamedTuple):
    """An angle from 0 to π, known only by its cosine: the square, and the sign."""

    square: fmpq
    sign: int


PI = Angle(fmpq(1), -1)


@dataclass(frozen=True, eq=False)
class Compound:
    """An unknown that stands for 1/value or √value. The value has only earlier ones in it."""

    value: "Value"
    is_root: bool


class Key(NamedTuple):
    """What like terms share. Their coefficient is a polynomial in `root`, or a constant."""

    root: tuple[Field, int] | None = None  # one of the roots of a polynomial of degree 3 or more
    radicand: int = 1
    unknowns: frozenset[tuple[Hashable, int]] = frozenset()  # each with its exponent
    powers: frozenset[tuple[Hashable, int]] = frozenset()  # an integer symbol, its base's number

    def split(self, j: sp.Symbol) -> tuple[int, int, "Key"]:
        """Return the d and the number of the b in this key's factor jᵈ·bʲ, and the rest of it."""
        degree, base = dict(self.unknowns).get(j, 0), dict(self.powers).get(j, 0)
        unknowns, powers = self.unknowns - {(j, degree)}, self.powers - {(j, base)}
        return degree, base, self._replace(unknowns=unknowns, powers=powers)


Value: TypeAlias = dict[Key, fmpq_poly]


def constant(number: int | fmpq) -> Value:
    return {Key(): fmpq_poly([number])} if number else {}


ONE = constant(1)


def unknown(name: Hashable, exponent: int = 1) -> Value:
    return {Key(unknowns=frozenset({(name, exponent)})): fmpq_poly([1])}


def add(*values: Value) -> Value:
    return collect(term for value in values for term in value.items())


def scale(value: Value, factor: int | fmpq) -> Value:
    return {key: p * factor for key, p in value.items()} if factor else {}


def subtract(a: Value, b: Value) -> Value:
    return add(a, scale(b, -1))


def collect(terms: Iterable[tuple[Key, fmpq_poly]]) -> Value:
    """Return the sum of the terms, with like terms added and zeros left out."""
    total: Value = {}
    for key, p in terms:
        if key.root and p.degree() < 1:
            key = key._replace(root=None)
        total[key] = total[key] + p if key in total else p
    return {key: p for key, p in total.items() if p}


def simplify(value: Value) -> Value:
    """Return the value with each polynomial's last root written through its other roots.

    That uses the one relation between roots that is needed: a sum over all of them is rational.
    """
    terms = []
    for key, p in value.items():
        if key.root:
            field, position = key.root
            if position == field.degree - 1:
                known, p, others = field.trace(p), -p, range(position)
            else:
                known, others = fmpq(0), range(position, position + 1)
            terms.append((key, fmpq_poly([known + p[0] * len(others)])))
            terms += [(key._replace(root=(field, i)), p - p[0]) for i in others]
        else:
            terms.append((key, p))
    return collect(terms)


def is_never_zero(value: Value) -> bool:
    """Whether it is a number other than 0, times unknowns that cannot be 0. False settles nothing.

    Distinct radicals are independent over the rationals, and so are the powers of one root.
    """
    first = next(iter(value), None)
    return (
        first is not None
        and all(key.unknowns == first.unknowns and not key.powers for key in value)
        and all(getattr(name, "is_zero", None) is False for name, _ in first.unknowns)
        and len({key.root for key in value} - {None}) + any(key.radicand != 1 for key in value) < 2
    )


def is_positive(value: Value) -> bool:
    """Whether each term shows it to be above zero, as n + 1 is for n ≥ 0. False settles nothing."""

    def are(fact: str, key: Key) -> bool:
        return all(getattr(name, f"is_{fact}", False) for name, _ in key.unknowns)

    return (
        all(key.radicand > 0 and not (key.root or key.powers) for key in value)
        and all(are("nonnegative", key) and p[0] > 0 for key, p in value.items())
        and any(are("positive", key) for key in value)
    )


def ratio(a: Value, b: Value) -> fmpq | None:
    """Return the rational number, other than 0, that a is b times. None settles nothing."""
    if not a or a.keys() != b.keys():
        return None
    key = next(iter(a))
    factor = a[key].leading_coefficient() / b[key].leading_coefficient()
    return factor if scale(b, factor) == a else None


def as_rational(value: Value) -> fmpq | None:
    """Return the rational number that the value reduces to. None does not show it irrational."""
    value = simplify(value)
    if set(value) - {Key()}:
        return None
    return value[Key()][0] if value else fmpq(0)


def as_quotient(value: Value, letters: Set[sp.Symbol]) -> sp.Expr:
    """Return the value as a rational function of these letters, with NaN in it if it is none."""

    def factor(name: Hashable) -> sp.Expr:
        if isinstance(name, Compound) and not name.is_root:
            return 1 / as_quotient(name.value, letters)
        return name if name in letters else sp.nan

    limits.at_most(limits.LETTER_TERMS, len(value), "the number of terms in an entry")
    if any(key._replace(unknowns=frozenset()) != Key() for key in value):
        return sp.nan
    terms = (
        [to_sympy(p[0]), *(factor(x) ** e for x, e in key.unknowns)] for key, p in value.items()
    )
    return sp.Add(*(sp.Mul(*term) for term in terms))


def fingerprint(value: Value) -> Hashable:
    """Return a hashable form of the value, the same for values with the same terms."""
    return frozenset((key, identity(p)) for key, p in value.items())


def identity(p: fmpq_poly) -> Hashable:
    """Return a hashable form of the polynomial."""
    return p.denom(), *p.numer().coeffs()


def check_digits(*values: Value) -> None:
    """Refuse values whose coefficients together are too long to go on with."""
    bits = sum(height(p) * p.length() for value in values for p in value.values())
    limits.check_size(limits.PROOF_DIGITS, bits, "a number in the proof")
