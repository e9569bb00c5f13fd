"""Decimal digits, by integer arithmetic: the `decimal` module's settings belong to the caller."""

from typing import NamedTuple

from flint import arb, fmpq

DIGITS = 6
EXACT_DIGITS = 20


class Rounded(NamedTuple):
    """The number digits × 10^exponent."""

    digits: int
    exponent: int = 0

    @property
    def magnitude(self) -> int:
        """The power of ten of the first digit."""
        return self.exponent + len(str(abs(self.digits))) - 1

    def __str__(self) -> str:
        places = max(-self.exponent, 0)
        text = f"{abs(self.digits) * 10 ** max(self.exponent, 0):0{places + 1}}"
        return "-" * (self.digits < 0) + (f"{text[:-places]}.{text[-places:]}" if places else text)


def rounded(x: arb) -> Rounded:
    """The number to `DIGITS` significant figures, the last within one unit. 0 if it may be 0."""
    if x.contains(0):
        return Rounded(0)
    figures = max(1, min(DIGITS, x.rel_accuracy_bits() * 3 // 10 - 1))
    return to_figures(midpoint(x), figures)


def midpoint(x: arb) -> fmpq:
    """Return the centre of a ball, exactly."""
    mantissa, twos = x.mid().man_exp()
    return mantissa * fmpq(2) ** twos


def to_figures(value: fmpq, figures: int) -> Rounded:
    """The number to so many significant figures."""
    bits = int(value.p.bit_length() - value.q.bit_length())
    exponent = bits * 30103 // 100000 - figures - 2  # a little low
    while abs((found := to_places(value, -exponent)).digits) >= 10**figures:
        exponent += 1
    return found if value else Rounded(0)


def to_places(value: fmpq, places: int) -> Rounded:
    """The number to so many decimal places. A half goes away from zero."""
    size = int((abs(value) * fmpq(10) ** places + fmpq(1, 2)).floor())
    return Rounded(-size if value < 0 else size, -places)


def terminating(numerator: int, denominator: int) -> Rounded | None:
    """A fraction as a decimal, if that is exact and short."""
    if max(abs(numerator), denominator) >= 10**EXACT_DIGITS:
        return None
    for places in range(denominator.bit_length()):
        digits, remainder = divmod(numerator * 10**places, denominator)
        if not remainder:
            return Rounded(digits, -places) if abs(digits) < 10**EXACT_DIGITS else None
    return None
