"""The sign, the absolute value and the remainder of a value. Whatever is not certain raises."""

from flint import fmpq

from fibdoc.common.errors import FibdocError
from fibdoc.linear.roots import BITS, precision
from fibdoc.proof.enclosure import ball
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import (
    Key,
    Value,
    as_rational,
    constant,
    is_positive,
    scale,
    simplify,
    unknown,
)


def sign(ring: Ring, value: Value) -> int:
    """Return -1, 0 or 1, for a value that has that sign whatever its symbols are."""
    if (found := known_sign(ring, value)) is None:
        raise FibdocError("it is not known to be a real number of one sign")
    return found


def known_sign(ring: Ring, value: Value) -> int | None:
    """Return the sign, or None if the value may vary in sign or may not be real."""
    if ring.is_zero(value):
        return 0
    for each in (1, -1):
        if is_positive(scale(value, each)):
            return each
    for bits in (BITS, 16 * BITS, 256 * BITS):
        with precision(bits):
            z = ball(simplify(value))
        if z.imag.is_zero() and not z.real.contains(0):
            return 1 if z.real > 0 else -1
    return None


def absolute(ring: Ring, value: Value) -> Value:
    """Return the modulus of a number, or of a number times powers such as (-1)ⁿ."""
    if (found := known_sign(ring, value)) is not None:
        return scale(value, found)
    (unknowns, powers), *others = {(key.unknowns, key.powers) for key in value}
    if others or not (unknowns or powers):
        if any(key.root or key.unknowns or key.powers for key in value):
            raise FibdocError("the sign of what is between the bars is not known")
        conjugate = {key: -p if key.radicand < 0 else p for key, p in value.items()}
        return ring.radical(ring.multiply(value, conjugate))
    factors = [absolute(ring, {Key(key.root, key.radicand): p for key, p in value.items()})]
    factors += [ring.exponential(absolute(ring, ring.base(n)), symbol) for symbol, n in powers]
    for name, times in unknowns:
        is_plain = getattr(name, "is_nonnegative", False)
        factors.append(scale(factor := unknown(name, times), 1 if is_plain else sign(ring, factor)))
    return ring.multiply(*factors)


def remainder(value: Value, modulus: Value) -> Value:
    """Return the remainder of an integer.

    A fraction is refused, since the remainder of 2.5 might mean 2.5 or its residue.
    """
    number, m = _number_and_modulus(value, modulus)
    if number.q != 1:
        raise FibdocError("only a whole number has a remainder")
    return constant(int(number.p) % m)


def is_multiple(value: Value, modulus: Value) -> bool:
    """Whether a number is 0 modulo a positive integer. A denominator must have an inverse."""
    number, m = _number_and_modulus(value, modulus)
    if number.q.gcd(m) != 1:
        raise FibdocError("a denominator has a factor in common with the modulus")
    return int(number.p) % m == 0


def _number_and_modulus(value: Value, modulus: Value) -> tuple[fmpq, int]:
    """Return both as numbers. Raises unless they are a rational and a positive integer."""
    number, m = as_rational(value), as_rational(modulus)
    if number is None or m is None:
        raise FibdocError("mod is checked only between rational numbers, with no free letters")
    if m.q != 1 or m <= 0:
        raise FibdocError("mod needs a positive whole modulus")
    return number, int(m.p)
