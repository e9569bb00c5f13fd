"""Proves a page's equations, in the page's own process and against the names it has declared."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from fibdoc import Derivation, FibdocError
from fibdoc.marking.paper import paper_for
from fibdoc.notation.objects import Expression
from fibdoc.proof.equation import Typeset
from fibdoc.proof.verdicts import quoted
from fibdoc.reading.claims import KNOWN, Claim, read_claims, read_definitions
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.site.proofs.marks import Maths, spans_in, squeezed
from fibdoc.solving.identity import proved

ADVICE = r"If it is not meant as a claim, begin it with \define or \assume."
REMARK = r"this is proved only for {}. Say so in the formula, or for the page with \define."


def watch_proofs() -> set[str]:
    """From now on, collect the LaTeX that results write. They were proved when they were made."""
    seen: set[str] = set()

    def watched(write: Callable[..., str], spans: Callable[[str], set[str]]) -> Any:
        @wraps(write)
        def writing(*arguments: Any, **options: Any) -> str:
            seen.update(spans(text := write(*arguments, **options)))
            return text

        return writing

    Typeset.latex = watched(Typeset.latex, lambda latex: {squeezed(latex)})  # type: ignore[method-assign]
    Derivation.markdown = watched(Derivation.markdown, spans_in)  # type: ignore[method-assign]
    return seen


class Reader:
    """Goes down a page as its reader does, remembering what has been declared."""

    def __init__(self) -> None:
        self.scope = KNOWN
        self.remark = ""  # on the last formula, for its author

    def objection(self, written: str) -> str:
        """Why this cannot be published, or nothing if it can."""
        maths, self.remark = Maths.of(written), ""
        try:
            if maths.declares:
                self.scope, notes = read_definitions(maths.latex, self.scope)
                return "\n".join(note for note in notes if is_omission(note))
            if maths.is_box:
                return "\n".join(filter(is_omission, paper_for(maths.latex, self.scope).notes))
            unstated = [x for claim in read_claims(maths.latex, self.scope) for x in _needs(claim)]
        except FibdocError as error:
            return str(error) if maths.mark else f"{error}\n{ADVICE}"
        if unstated:
            self.remark = REMARK.format(", ".join(dict.fromkeys(map(quoted, unstated))))
        return ""


def _needs(claim: Claim) -> list[Expression]:
    """Prove a claim, and return the conditions of its proof that the page has not stated."""
    for rival in claim.rivals:
        if rival.is_typeset:  # so the page would not show what was proved
            raise rival.doubt
    return [condition for condition in proved(claim).conditions if condition not in _stated(claim)]


def _stated(claim: Claim) -> tuple[Expression, ...]:
    """Return the ranges that the text gives, on this reading and on the wider one."""
    return claim.stated + (claim.wider.stated if claim.wider else ())
