"""Read the equations in a text, each with the range in which it is claimed."""

from collections.abc import Sequence, Set
from itertools import groupby

from fibdoc.notation.objects import Expression
from fibdoc.reading.claims.assumptions import ONLY_EQUATIONS, with_ranges
from fibdoc.reading.claims.claim import Claim, Rival, claim_of
from fibdoc.reading.claims.customary import customary
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.meaning.entries import Entry, Listed
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Clause

# Any other word, however ordinary, might narrow the claim.
_FRAMING = {"then", "that", "the", "we", "have", "identity", "integer", "integers"}
_BRANCHING = {
    "or", "ou", "oder", "o", "else", "otherwise", "sinon", "sonst", "implies", "disprove",
}  # fmt: skip
_BRACKET_ADVICE = {
    "series": "sum: put brackets round what is summed",
    "limit": "limit: put brackets round what has the limit",
}


def read_claims(text: str, scope: Scope) -> list[Claim]:
    """Return every equation in the text, of which there is at least one. Nothing is proved here.

    >>> from fibdoc.reading.claims import KNOWN
    >>> [claim.ranges for claim in read_claims("F(1) + ... + F(n) = F(n+2) - 1", KNOWN)]
    [(n >= 1,)]
    """
    passage = Passage(text, scope.has_index, is_claim=True)
    source = passage.source
    refuse_prose(passage)
    passage.check(passage.entries)
    stated, rivals = [stated_in(source, entry) for entry in passage.entries], rivals_in(passage)
    return [claim_on(source, scope, *each, rivals) for each in with_own_ranges(source, stated)]


def with_own_ranges(
    source: Source, stated: Sequence[Clause | Range]
) -> list[tuple[Clause, list[Range]]]:
    """Return each clause with the ranges that are stated for it."""
    runs = [[*run] for _, run in groupby(stated, lambda x: isinstance(x, Clause))]
    equations = [
        [x for x in run if isinstance(x, Clause)] for run in runs if isinstance(run[0], Clause)
    ]
    ranges = [[x for x in run if isinstance(x, Range)] for run in runs if isinstance(run[0], Range)]
    if not equations:
        raise source.error(0, f"there is no equation here, and {ONLY_EQUATIONS}")
    if len(equations) == 1:
        ranges = [[each for run in ranges for each in run]]
    elif len(equations) != len(ranges):
        raise source.error(equations[1][0].place, "it is ambiguous which claim a range is for")
    return [(clause, own) for run, own in zip(equations, ranges, strict=True) for clause in run]


def rivals_in(passage: Passage) -> list[Rival]:
    """Return the other readings of a passage's notation."""
    source = passage.source
    hazards = [doubt for entry in passage.entries for doubt in entry.found.hazards]
    rivals = [Rival(source.ambiguous(hazards), is_typeset=True)] if hazards else []
    return rivals + ([Rival(source.ambiguous(source.lookalikes))] if source.lookalikes else [])


def read_expression(text: str, scope: Scope) -> Expression:
    """Return the one expression that a text is, with its letters kept to their ranges."""
    passage = Passage(text, scope.has_index, is_claim=True)
    refuse_prose(passage)
    passage.check(passage.entries)
    match [entry.says for entry in passage.entries]:
        case [Clause(sides=[node]) | Listed(items=[node])]:
            if node.kind != "letter" or scope.names.get(node.text) is not None:
                return claim_of(passage.source, scope, Clause(node.place, (node,), "")).sides[0]
    raise passage.source.error(0, "this must be one expression, in names that have been defined")


def refuse_prose(passage: Passage, but: Set[str] = frozenset()) -> None:
    """Refuse any word that might narrow the claim."""
    covered = {position for entry in passage.entries for position in entry.covers}
    for i, segment in enumerate(passage.segments):
        word = segment.text.lower()
        frames = segment.role & (Role.LINK | Role.CLAIM) or word in _FRAMING or word in but
        if segment.kind == "prose" and i not in covered and (not frames or word in _BRANCHING):
            raise passage.source.error(
                segment.start, f"the word {segment.text[:20]} is not understood"
            )
    for start, _ in passage.source.aside:
        raise passage.source.error(start, "this is not understood")


def stated_in(source: Source, entry: Entry) -> Clause | Range:
    """Return the equation or the range that an entry states, and refuse anything else."""
    says = entry.says
    if isinstance(says, Range) or (isinstance(says, Clause) and set(says.relations) == {"="}):
        return says
    if not isinstance(says, Clause) or not says.relations:
        raise source.error(entry.segment.start, "this is neither an equation nor a range")
    raise source.error(says.sides[1].place, ONLY_EQUATIONS)


def claim_on(
    source: Source, scope: Scope, clause: Clause, ranges: Sequence[Range], rivals: Sequence[Rival]
) -> Claim:
    """Return the claim that a clause makes on these ranges, with its other readings.

    Where ℕ is a range, it is claimed from 0, but called false only if it is false from 1.
    """

    def on(ranges: Sequence[Range]) -> Claim:
        inner = with_ranges(source, scope, ranges)
        claim = claim_of(source, inner, clause)
        others = customary(source, inner, clause, claim)
        return claim._replace(rivals=(*rivals, *claim.rivals, *others))

    _refuse_strays(source, clause)
    claim, narrow = on(ranges), [stated.narrowed() for stated in ranges]
    if narrow == [*ranges]:
        return claim
    cause = "this range is ambiguous: the claim holds from 1 on, but not at 0"
    from_one = Rival(source.error(ranges[0].place, cause))
    return claim._replace(rivals=(*claim.rivals, from_one), narrower=on(narrow))


def _refuse_strays(source: Source, clause: Clause) -> None:
    """Refuse the last k of Σ F_k - k, which may have been meant as part of the sum."""
    for side in clause.sides:
        outside = [*side.walk(skip_bound=True)]
        binders = {node.text: node.kind for node in outside if node.kind in ("series", "limit")}
        for node in outside:
            if node.kind == "letter" and node.text in binders:
                cause = f"{node.text} is outside its {_BRACKET_ADVICE[binders[node.text]]}"
                raise source.error(node.place, cause)
