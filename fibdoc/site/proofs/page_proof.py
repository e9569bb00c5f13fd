"""Proves a page's equations, in the page's own process and against the names it has declared."""

from collections.abc import Sequence

from fibdoc import FibdocError
from fibdoc.marking.paper import paper_for
from fibdoc.reading.claims.declarations import Declarations
from fibdoc.reading.claims.links import Chain, Link, chains_in
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.reading.source import undefined_in
from fibdoc.site.proofs.checks import remark_on, unstated_conditions
from fibdoc.site.proofs.comparisons import compared
from fibdoc.site.proofs.marks import Maths, Outcome
from fibdoc.site.proofs.undefined import MissingNames, diagnosed

ADVICE = r"If it is not meant as a claim, begin it with \define or \assume."
DEFINE = r"Give its value with \define or \declare, above this formula."


class Reader:
    """Goes down a page as its reader does, remembering what has been declared.

    A formula is known by its place on the page, from 0. Its outcome is final only at the end of
    the page, since a later piece may complete a definition that has failed.
    """

    def __init__(self) -> None:
        self._declarations, self._missing = Declarations(), MissingNames()
        self._outcomes: list[Outcome] = []
        self._places: list[int] = []  # of each declaration
        self._causes: dict[int, set[int]] = {}  # of a failure, the earlier ones that explain it

    @property
    def remark(self) -> str:
        """What the author should know of the last formula."""
        return self._outcomes[-1].remark

    def objection(self, written: str) -> str:
        """Read the next formula, and return why it cannot be published, if it cannot."""
        maths, place = Maths.of(written), len(self._outcomes)
        try:
            outcome = self._outcome(maths)
        except FibdocError as error:
            advice = "" if maths.mark else f"\n{DEFINE if undefined_in(error) else ADVICE}"
            outcome = Outcome("failed", f"{error}{advice}")
            self._causes[place] = self._missing.reported_for(maths)
            self._missing.note_failure(place, maths, error)
        self._outcomes.append(outcome)
        return outcome.objection

    def outcomes(self) -> list[Outcome]:
        """Return what became of each formula. One that only repeats a failure has no objection."""
        failed = {i for i, outcome in enumerate(self._outcomes) if outcome.status == "failed"}
        repeats = {place for place, causes in self._causes.items() if causes & failed} & failed
        return [Outcome("failed") if i in repeats else x for i, x in enumerate(self._outcomes)]

    def _outcome(self, maths: Maths) -> Outcome:
        """Deal with a formula as its mark asks, and raise if it fails."""
        if maths.declares:
            return self._declared(maths)
        if maths.is_box:
            paper = paper_for(maths.latex, self._declarations.scope)
            if omissions := [*filter(is_omission, paper.notes)]:
                raise FibdocError("\n".join(omissions))
            return Outcome("asked")
        scope = self._declarations.scope_for(maths.latex, is_claim=True)
        if maths.is_claim:
            return Outcome("proved", remark=_proved(chains_in(maths.latex, scope)))
        return compared(maths, scope)

    def _declared(self, maths: Maths) -> Outcome:
        """Take in a declaration, and revise the outcome of each earlier one that it completes."""
        self._places.append(len(self._outcomes))
        declared = self._declarations.add(maths.latex)
        for number, chains in declared.mended.items():
            try:
                outcome = Outcome("defined", remark=_proved(chains))
            except FibdocError as error:
                outcome = Outcome("failed", str(error))
            self._outcomes[self._places[number]] = outcome
        self._missing.note_declaration(maths, self._declarations.scope)
        conditions = _proved(declared.chains)
        return Outcome("defined", remark=declared.remark or conditions)


def _proved(chains: Sequence[Chain]) -> str:
    """Prove every link, and return a remark on any conditions that the page has not stated."""
    unstated = []
    for chain in chains:
        links: list[Link] = []
        try:
            links = [*map(chain.link, chain.steps())]
            unstated += [each for link in links for each in unstated_conditions(link)]
        except FibdocError as error:
            raise diagnosed(error, chain, links) from None
    return remark_on(unstated)
