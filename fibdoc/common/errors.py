"""The one error class, warnings, and how a value is quoted in their messages."""

import inspect
import os
import warnings
from collections.abc import Iterable
from fractions import Fraction
from math import log10
from typing import TypeVar

from fibdoc.common.visible import one_line

T = TypeVar("T", bound=type)

LONG = 10**40  # where messages stop quoting every digit
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


def public(cls: T) -> T:
    """Name a class as users import it, in tracebacks and pickles, wherever it is defined."""
    cls.__module__ = "fibdoc"
    return cls


@public
class FibdocError(ValueError):
    """Input that fibdoc refuses. The message names the requirement and the offending value.

    An argument of the wrong type raises `TypeError` instead.

    Examples:
        >>> from fibdoc import FibdocError, fibonacci
        >>> try:
        ...     fibonacci(10, mod=0)
        ... except FibdocError as error:
        ...     print(error)
        the modulus must be positive, not 0
    """


def offers_of(error: FibdocError) -> dict[str, str]:
    """Return the texts that a refusal offers in place of the one typed, each by its caption."""
    offers: dict[str, str] = vars(error).setdefault("offers", {})
    return offers


def warn(notes: Iterable[str]) -> None:
    """Raise each note as a `UserWarning`, at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(one_line(note), stacklevel=level)


def brief(number: int | Fraction) -> str:
    """Quote a number of any size in a few characters."""
    top, bottom = int(number.numerator), int(number.denominator)  # either may be SymPy's
    if bottom != 1:
        return f"{brief(top)}/{brief(bottom)}"
    if abs(top) < LONG:
        return str(top)
    exponent, fraction = divmod(log10(abs(top)) + 1e-9, 1)
    return f"{'-' * (top < 0)}{10**fraction:.3f}e{exponent:.0f}"
