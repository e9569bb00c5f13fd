"""Compare two values. A difference that does not cancel is not thereby known to be nonzero."""

from enum import Enum

from fibdoc.proof.enclosure import is_nonzero
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import Value, simplify, subtract


class Comparison(Enum):
    EQUAL = "equal for every value of the symbols"
    UNEQUAL = "unequal for every value of the symbols"
    UNDECIDED = "neither is known"

    def __bool__(self) -> bool:
        raise TypeError("a comparison has three outcomes, so ask for one of them")


def compare(ring: Ring, a: Value, b: Value) -> Comparison:
    """Return EQUAL if the difference cancels, UNEQUAL if it is never zero, or else UNDECIDED."""
    difference = subtract(a, b)
    if ring.is_zero(difference):
        return Comparison.EQUAL
    return Comparison.UNEQUAL if is_nonzero(simplify(difference)) else Comparison.UNDECIDED
