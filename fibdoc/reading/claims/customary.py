"""Letters that have a customary value, which a claim may use without defining them."""

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.notation.objects import symbols_behind
from fibdoc.reading.claims.claim import Claim, Rival, claim_of
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Clause

_CUSTOMARY = {
    **dict.fromkeys("ij", (sp.I, "sqrt(-1)")),
    **dict.fromkeys("ατΦ", (sp.S.GoldenRatio, "(1 + sqrt(5))/2")),
    **dict.fromkeys("βψ", (1 - sp.S.GoldenRatio, "(1 - sqrt(5))/2")),
}


def customary(source: Source, scope: Scope, clause: Clause, claim: Claim) -> list[Rival]:
    """Return the reading with these values, if the claim has such letters and no range for them."""
    letters = {symbol for side in claim.sides for symbol in symbols_behind(side)}
    names = {symbol.name for symbol in letters}
    # In 2^i the letter counts, but in e^(iπ) it does not.
    unranged = names if "e" in names else {s.name for s in letters if not s.is_integer}
    unranged -= {name for condition in scope.conditions for name in condition.letters}
    if not (meant := sorted(unranged & _CUSTOMARY.keys())):
        return []
    for name in meant:
        scope = scope.declare(name, _CUSTOMARY[name][0])
    try:
        rival = claim_of(source, scope, clause)
    except FibdocError:  # a recurrence's own letter cannot have that value
        return []
    place = min((x.place for x in clause.find("letter") if x.text in meant), default=clause.place)
    values = ", ".join(f"{name} = {_CUSTOMARY[name][1]}" for name in meant)
    cause = f"this is ambiguous, since {values} may be meant"
    return [Rival(source.error(place, cause, "Define that, or choose another letter."), rival)]
