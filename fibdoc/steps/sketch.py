"""What a picture of a solution shows: floats to plot, and nothing to rely on."""

from math import isfinite, log
from typing import NamedTuple

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.sequences import Solved
from fibdoc.solving.diagonalisation import Diagonalisation

FEWEST, MOST = 10, 60  # terms
SPREAD = 150  # the factor by which the plotted terms may grow or shrink


class Sketch(NamedTuple):
    letter: str  # the index
    eigenvalues: dict[str, complex]
    terms: dict[str, dict[int, float]]  # empty unless every term is a definite number


def sketch(
    decomposition: Diagonalisation, index: str, sequences: dict[str, Solved], last: int | None
) -> Sketch:
    """Return the eigenvalues and terms to plot. `last` is the far end, of a problem with two."""
    if decomposition.spectrum.scalars.letters:
        return Sketch(index, {}, {})
    eigenvalues = {e.name.name: complex(e.root.ball()) for e in decomposition.eigenvalues}
    if not all(isfinite(abs(z)) for z in eigenvalues.values()):
        return Sketch(index, {}, {})
    # The pace is set by the two largest eigenvalues that are off the unit circle.
    paces = [abs(log(abs(z))) for z in eigenvalues.values() if z and abs(abs(z) - 1) > 1e-9]
    count = max(FEWEST, min(MOST, round(log(SPREAD) / sum(paces[:2])))) if paces else 2 * FEWEST
    if last is not None:
        count = min(MOST, last - min(sequence.start for sequence in sequences.values()))
    try:
        terms = {name: _terms(each, count) for name, each in sequences.items()}
    except FibdocError:
        terms = {}
    return Sketch(index, eigenvalues, terms if all(terms.values()) else {})


def _terms(sequence: Solved, count: int) -> dict[int, float]:
    """Return the first terms by index, or none if they have letters or are too large to plot."""
    if not all(share.multiplier.is_number for share in sequence.shares):
        return {}
    indices = filter(sequence.span.includes, range(sequence.start, sequence.start + count + 1))
    values = {n: float(sequence.term(n, limits.NUMBER_DIGITS)) for n in indices}
    return values if abs(sequence.start) < 10**9 and max(map(abs, values.values())) < 1e300 else {}
