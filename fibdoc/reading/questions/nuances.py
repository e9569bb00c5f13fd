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


_ARTICLES = "a/n", "one", "a_corresponding", "un/e/a", "ein/e/en", "einen_zugehorigen"


def _any_one(nouns: str) -> str:
    """Return an entry for each of the nouns after each indefinite article."""
    return " ".join(f"{article}_{noun}" for article in _ARTICLES for noun in nouns.split())


# Entries are written as in the table of cues, and are in the same four languages.
_WORDS = {
    Nuance.OR: "or",
    Nuance.REAL: "real",
    Nuance.EACH: "each every tous toutes todos alle",
    Nuance.BASIS: "basis base",
    Nuance.GENERAL: "general/e allgemeine/n",
    Nuance.GENERAL_SOLUTION: """
        general_solution/s solution_generale solucion_general allgemeine/n_losung
    """,
    Nuance.PARTICULAR: "particular particuliere partikulare/n spezielle/n",
    Nuance.HOMOGENEOUS: "homogeneous complementary homogene/a/n",
    Nuance.NON: "non no_homogenea nicht_homogene/n",
    Nuance.DIAGONAL_MATRIX: "diagonal_matrix matrice_diagonale matriz_diagonal diagonalmatrix",
    Nuance.FIND_A: """
        find_a/n/ny/ll trouve/r/z_une determine/r/z_une halla/r_una encuentra_una
        finde_eine bestimme_eine bestimmen_sie_eine
    """,
    Nuance.A_SOLUTION: _any_one("solution solucion losung"),
    Nuance.AN_EIGENVALUE: _any_one("eigenvalue valeur_propre autovalor valor_propio eigenwert"),
    Nuance.AN_EIGENVECTOR: _any_one(
        "eigenvector vecteur_propre autovector vector_propio eigenvektor"
    ),
    Nuance.A_STEADY_STATE: _any_one(
        "steady stationary etat distribution loi estado distribucion stationare/n fixvektor"
    ),
}


def nuances_in(words: Sequence[str]) -> set[Nuance]:
    """Return the nuances of some words in small letters and without accents.

    >>> [nuance.name for nuance in nuances_in(["give", "an", "eigenvector"])]
    ['AN_EIGENVECTOR']
    """
    text = f" {' '.join(words)} "
    return {
        nuance
        for nuance, entries in _WORDS.items()
        if any(f" {' '.join(phrase)} " in text for phrase in phrases_of(entries))
    }
