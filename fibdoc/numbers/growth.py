"""How fast the terms of a recurrence grow, estimated without computing any."""

from fractions import Fraction
from math import log2, prod
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly


class Growth(NamedTuple):
    """Term n has about `rate * n + degree * log2(n)` bits."""

    rate: Fraction
    degree: int


def growth(characteristic: fmpq_poly) -> Growth:
    """The growth of the sequences that have this characteristic polynomial."""
    _, factors = characteristic.numer().factor_squarefree()
    if not factors:
        return Growth(Fraction(0), 0)
    distinct = prod((factor for factor, _ in factors), start=fmpz_poly([1]))
    # The leading coefficient bounds what one step adds to the denominator.
    denominator = log2(abs(int(distinct.leading_coefficient())))
    numerator = max(0.0, _log_radius(distinct) + denominator)
    return Growth(Fraction(numerator + denominator), max(times for _, times in factors) - 1)


def _log_radius(f: fmpz_poly) -> float:
    """log2 of the largest |root|, by Graeffe's method: square the roots until one stands out."""
    power = 1
    while power < 2 or (f.height_bits() < 2**12 and f.height_bits() * f.length() < 2**22):
        even, odd = fmpz_poly(f.coeffs()[::2]), fmpz_poly(f.coeffs()[1::2])
        squared = even**2 - (odd**2).left_shift(1)
        if squared in (f, -f):  # only roots of unity are merely shuffled by squaring
            return 0.0
        f, power = squared, 2 * power
    lead, *rest = (abs(int(c)) for c in reversed(f.coeffs()))
    return max((log2(c) - log2(lead)) / j for j, c in enumerate(rest, 1) if c) / power


def height(f: fmpq_poly) -> int:
    """The bits in the largest coefficient, counting numerator and denominator."""
    return f.numer().height_bits() + f.denom().bit_length() - 1
