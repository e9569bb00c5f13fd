"""Proves a page's equations, in the page's own process and against the names it has declared."""

from collections.abc import Sequence

from fibdoc import FibdocError
from fibdoc.linear.alphabet import INTEGERS
from fibdoc.marking.paper import paper_for
from fibdoc.proof.verdicts import quoted
from fibdoc.reading.claims.declarations import Declarations
from fibdoc.reading.claims.links import Chain, Link, chains_in
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.reading.source import undefined_in
from fibdoc.site.proofs.checks import unstated_conditions
from fibdoc.site.proofs.comparisons import compared
from fibdoc.site.proofs.marks import Maths, Outcome
from fibdoc.site.proofs.undefined import family, names_in, taken_for_numbers

ADVICE = r"If it is not meant as a claim, begin it with \define or \assume."
DEFINE = r"Give its value with \define or \declare, above this formula."
REMARK = r"this is proved only for {}. Say so in the formula, or for the page with \define."


class Reader:
    """Goes down a page as its reader does, remembering what has been declared."""

    def __init__(self) -> None:
        self._declarations, self._places = Declarations(), list[int]()
        self._outcomes: list[Outcome] = []
        self._missing: dict[str, int] = {}  # each name, and the formula that is reported for it
        self._repeats: dict[int, list[int]] = {}  # a formula, and those that explain its failure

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
            missing = {*map(family, undefined_in(error))}
            advice = "" if maths.mark else f"\n{DEFINE if missing else ADVICE}"
            outcome = Outcome("failed", f"{error}{advice}")
            self._repeats[place] = [
                self._missing[name] for name in names_in(maths.latex) & self._missing.keys()
            ]
            missing |= names_in(maths.latex, defined=True) if maths.declares else set()
            self._missing = dict.fromkeys(missing, place) | self._missing
        self._outcomes.append(outcome)
        return outcome.objection

    def outcomes(self) -> list[Outcome]:
        """Return what became of each formula. One that only repeats a failure has no objection."""
        return [
            Outcome("failed")
            if any(self._outcomes[i].status == "failed" for i in self._repeats.get(place, ()))
            and outcome.status == "failed"
            else outcome
            for place, outcome in enumerate(self._outcomes)
        ]

    def _outcome(self, maths: Maths) -> Outcome:
        if maths.declares:
            return self._declared(maths.latex)
        if maths.is_box:
            paper = paper_for(maths.latex, self._declarations.scope)
            if omissions := [*filter(is_omission, paper.notes)]:
                raise FibdocError("\n".join(omissions))
            return Outcome("asked")
        scope = self._declarations.scope_for(maths.latex, is_claim=True)
        if maths.is_claim:
            return Outcome("proved", remark=_proved(chains_in(maths.latex, scope)))
        return compared(maths, scope)

    def _declared(self, latex: str) -> Outcome:
        self._places.append(len(self._outcomes))
        declared = self._declarations.add(latex)
        for number, chains in declared.mended.items():
            self._outcomes[self._places[number]] = _or_failed(chains)
        for name in names_in(latex, defined=True):
            is_unfinished = self._missing.get(name) in self._places  # its own definition failed
            if name in self._declarations.scope.names or not is_unfinished:
                self._missing.pop(name, None)
        return Outcome("defined", remark=declared.remark or _proved(declared.chains))


def _proved(chains: Sequence[Chain]) -> str:
    """Prove every link, and return a remark on any conditions that the page has not stated."""
    unstated = []
    for chain in chains:
        links = []
        try:
            links = [*map(chain.link, chain.steps())]
            unstated += [each for link in links for each in unstated_conditions(link)]
        except FibdocError as error:
            raise _diagnosed(error, chain, links) from None
    return REMARK.format(", ".join(dict.fromkeys(map(quoted, unstated)))) if unstated else ""


def _or_failed(chains: Sequence[Chain]) -> Outcome:
    """Return the outcome of a definition that has been completed, with what it claims too."""
    try:
        return Outcome("defined", remark=_proved(chains))
    except FibdocError as error:
        return Outcome("failed", str(error))


def _diagnosed(error: FibdocError, chain: Chain, links: Sequence[Link]) -> FibdocError:
    """Return the error, or a better one if it comes of a matrix that was never defined."""
    if undefined_in(error):
        return error
    if not links and (names := taken_for_numbers(chain)):
        verb = "are" if names[1:] else "is"
        error = FibdocError(f"{' and '.join(names)} {verb} never defined")
    else:
        beside_matrices = (x.letters for x in links if x.claims[0].sides[0].is_Matrix)
        names = sorted(
            {x for letters in beside_matrices for x in letters if x.isupper()} - INTEGERS
        )
        if not names:
            return error
        error = FibdocError(f"{names[0]} is never defined, so it was taken as a number: {error}")
    undefined_in(error).update(names)
    return error
