"""Numbers on their way in and out: anything exact comes in, `int` and `Fraction` go out."""

import numbers
import operator
import reprlib
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Context, Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex, TypeAlias, TypeVar, cast

from flint import fmpq, fmpz

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.rounding import warn_if_rounded

Exact: TypeAlias = int | Fraction
Number: TypeAlias = SupportsFloat  # the one protocol that Python, NumPy and SymPy numbers share
T = TypeVar("T")


def integer(value: SupportsIndex, what: str) -> int:
    """Accept an integer of any type."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}") from None


def index(value: SupportsIndex, what: str = "the index") -> int:
    """Accept an integer short enough to be an index."""
    n = integer(value, what)
    limits.check_size(limits.INDEX_DIGITS, n.bit_length(), what)
    return n


def modulus(value: SupportsIndex) -> int:
    """Accept a positive integer."""
    m = integer(value, "the modulus")
    if m < 1:
        raise FibdocError(f"the modulus must be positive, not {brief(m)}")
    limits.check_size(limits.INPUT_DIGITS, m.bit_length(), "the modulus")
    return m


def rational(value: object, what: str) -> Exact:
    """Accept a rational number. A float means the decimal it prints as."""
    if isinstance(value, SupportsIndex) and not isinstance(value, Iterable):
        return operator.index(value)
    if getattr(value, "dtype", None) == "bool" and not isinstance(value, Iterable):
        return int(bool(value))  # NumPy's truth values are no integers, as Python's are
    if isinstance(value, numbers.Rational | fmpq):
        return builtin(value)
    if is_decimal(value):
        decimal = Decimal(str(value), Context(traps=[]))  # NaN if the exponent is out of range
        if not decimal.is_finite():
            raise FibdocError(f"{what} must be finite, not {reprlib.repr(value)}")
        digits = max(abs(decimal.adjusted()), len(decimal.as_tuple().digits))
        limits.at_most(limits.NUMBER_DIGITS, digits, f"the number of digits in {what}")
        return builtin(Fraction(decimal))
    if isinstance(value, numbers.Number) or getattr(value, "is_number", False):
        raise FibdocError(f"{what} must be rational, not {reprlib.repr(value)}")
    raise TypeError(f"{what} must be a number, not {type(value).__name__}")


def is_decimal(value: object) -> bool:
    """Whether a number is of a type that is written with a decimal point."""
    real = isinstance(value, numbers.Real | Decimal) or getattr(value, "is_Float", False)
    return real and not isinstance(value, numbers.Rational)


def listed(values: Iterable[T], what: str, most: int) -> list[T]:
    """Accept an ordered collection that is neither empty nor endless."""
    if isinstance(values, str | bytes | Set | Mapping) or not isinstance(values, Iterable):
        raise TypeError(f"{what} must be a list, not {type(values).__name__}")
    items = list(islice(values, most + 1))
    if not items:
        raise FibdocError(f"{what} must not be empty")
    if len(items) > most:
        raise FibdocError(f"there are too many {what.removeprefix('the ')}: the limit is {most:,}")
    return items


def rationals(values: Iterable[object], what: str, most: int) -> tuple[Exact, ...]:
    """Accept a list of rational numbers."""
    each = f"each of {what}"
    given = listed(values, what, most)
    exact = tuple(v if type(v) is int else rational(v, each) for v in given)
    warn_if_rounded(
        (cast(SupportsFloat, v), Fraction(printed))
        for v, printed in zip(given, exact, strict=True)
        if type(v) is not int and is_decimal(v) and not isinstance(v, Decimal)
    )
    check_total(limits.INPUT_DIGITS, exact, f"the list of {what.removeprefix('the ')}")
    return exact


def check_total(limit: int, values: Sequence[Exact], what: str) -> None:
    """Limit the size of a list as FLINT holds it: all padded, over one common denominator."""
    numerator = max(v.numerator.bit_length() for v in values)
    common = fmpz(1)
    for denominator in {v.denominator for v in values}:
        common = common.lcm(denominator)
        limits.check_size(limit, len(values) * (numerator + common.bit_length() - 1), what)


def check_number(bits: int) -> None:
    """Refuse a number of so many bits, if it is too long for typed text."""
    limits.check_size(limits.NUMBER_DIGITS, bits, "a number")


def number_power(base: fmpq, exponent: int) -> fmpq:
    """Return a power, or refuse it if it is certainly too long."""
    if abs(base) == 1:
        return base ** (exponent % 2)
    # This is within a factor of two of the size, which is checked again once it is known.
    check_number(abs(exponent) * (base.height_bits() - 1))
    return base**exponent


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """A reduced pair, which `Fraction` copies. Given two ints, it would run a slow gcd."""

    numerator: int
    denominator: int


def builtin(value: Any) -> Exact:
    """Convert a rational number in lowest terms to `int`, or to `Fraction` when it is not whole."""
    if value.denominator == 1:
        return int(value.numerator)
    return Fraction(_LowestTerms(int(value.numerator), int(value.denominator)))  # type: ignore[call-overload,no-any-return]


def to_flint(value: Any) -> fmpq:
    """Convert a Python or SymPy rational number."""
    return fmpq(value.numerator, value.denominator)


def to_decimal(n: SupportsIndex) -> str:
    """Write an integer of any size in decimal.

    `str` refuses integers of more than 4,300 digits unless an interpreter-wide setting is changed.
    This needs no such change, and is much faster on long numbers.

    Examples:
        >>> from fibdoc import fibonacci, to_decimal
        >>> to_decimal(-55)
        '-55'
        >>> digits = to_decimal(fibonacci(10**6))
        >>> len(digits), digits[:10]
        (208988, '1953282128')
    """
    n = integer(n, "the number")
    limits.check_size(limits.FIBONACCI_DIGITS, n.bit_length(), "the number")
    return str(fmpz(n))


def to_text(value: Any) -> str:
    """Write a rational number of any size as `p` or `p/q`."""
    top = to_decimal(value.numerator)
    return top if value.denominator == 1 else f"{top}/{to_decimal(value.denominator)}"
