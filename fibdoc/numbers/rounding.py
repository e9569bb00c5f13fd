"""Notice a float, such as 1/3, that was meant as a fraction and is not the decimal it prints as."""

from collections.abc import Iterable
from fractions import Fraction
from math import frexp, isqrt
from typing import SupportsFloat

from fibdoc.common.errors import warn

# The relative error that rounding explains, and the share of random floats that may be suspected.
_DOUBLE = Fraction(1, 10**14), Fraction(1, 10**7)
_SINGLE = Fraction(1, 2**23), Fraction(1, 20_000)


def warn_if_rounded(floats: Iterable[tuple[SupportsFloat, Fraction]]) -> None:
    """Warn of the first that is suspect. Each float comes with the decimal that it prints as."""
    for value, printed in floats:
        if (meant := _meant(float(value), printed)) is not None:
            write = repr(meant if meant.denominator > 1 else meant.numerator)
            doubt = (
                f"the float {value!s} is taken as exactly that decimal, but it looks like {meant} "
                f"rounded. For {meant}, write {write}; for the decimal, Decimal('{value!s}')"
            )
            warn([doubt])
            return


def _meant(value: float, printed: Fraction) -> Fraction | None:
    """A fraction that is too near, and too simple, to be near by chance."""
    if not 1e-15 < abs(value) < 1e15:
        return None
    fits_single = (frexp(value)[0] * 2**24).is_integer()
    relative, chance = _SINGLE if fits_single else _DOUBLE
    error = relative * abs(printed)
    # Fractions with denominators up to q lie about 1/q² apart.
    simplest = printed.limit_denominator(max(isqrt(int(chance / error)), 1))
    simple = simplest.denominator**2 * error <= chance
    return simplest if simple and 0 < abs(simplest - printed) <= error else None
