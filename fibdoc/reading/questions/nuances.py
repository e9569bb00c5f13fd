"""The words that leave a question's kind as it is, but change which answers to it are right.

Cues drop these, since the steps are the same for "an eigenvector" and "the eigenvectors".
"""

from collections.abc import Sequence
from enum import Enum, auto

from fibdoc.reading.questions.cues import phrases_of


class Nuance(Enum):
    """Something that a question's words say, and that marking needs."""

    OR = auto()
    REAL = auto()
    EACH = auto()
    BASIS = auto()
    GENERAL = auto()
    GENERAL_SOLUTION = auto()
    PARTICULAR = auto()
    HOMOGENEOUS = auto()
    NON = auto()  # as in "non-homogeneous"
    DIAGONAL_MATRIX = auto()
    FIND_A = auto()  # as in "find a matrix P"
    # These ask for any one such thing, and not for all of them.
    A_SOLUTION = auto()
    AN_EIGENVALUE = auto()
    AN_EIGENVECTOR = auto()
    A_STEADY_STATE = auto()


def _any_one(nouns: str) -> str:
    """Return an entry for each of the nouns after each indefinite article."""
    articles = "a/n", "one", "a_corresponding"
    return " ".join(f"{article}_{noun}" for article in articles for noun in nouns.split())


# Entries are written as in the table of cues.
_WORDS = {
    Nuance.OR: "or",
    Nuance.REAL: "real",
    Nuance.EACH: "each every",
    Nuance.BASIS: "basis",
    Nuance.GENERAL: "general",
    Nuance.GENERAL_SOLUTION: "general_solution/s",
    Nuance.PARTICULAR: "particular",
    Nuance.HOMOGENEOUS: "homogeneous complementary",
    Nuance.NON: "non",
    Nuance.DIAGONAL_MATRIX: "diagonal_matrix",
    Nuance.FIND_A: "find_a/n/ny/ll",
    Nuance.A_SOLUTION: _any_one("solution"),
    Nuance.AN_EIGENVALUE: _any_one("eigenvalue"),
    Nuance.AN_EIGENVECTOR: _any_one("eigenvector"),
    Nuance.A_STEADY_STATE: _any_one("steady stationary"),
}


def nuances_in(words: Sequence[str]) -> set[Nuance]:
    """Return the nuances of some words in small letters.

    >>> [nuance.name for nuance in nuances_in(["give", "an", "eigenvector"])]
    ['AN_EIGENVECTOR']
    """
    text = f" {' '.join(words)} "
    return {
        nuance
        for nuance, entries in _WORDS.items()
        if any(f" {' '.join(phrase)} " in text for phrase in phrases_of(entries))
    }
