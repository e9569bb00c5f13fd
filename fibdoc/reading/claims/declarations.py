"""A page's declarations so far. A sequence may be defined in pieces, in any order.

Each declaration is first read alone. If it has a piece of a sequence, all that sequence's pieces
are then joined into one text and read again, and that reading is preferred. A declaration that
cannot be read either way waits, since a later one may supply what it lacks.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Rules
from fibdoc.reading.claims.definitions import defined_by
from fibdoc.reading.claims.interpreter import solution_of
from fibdoc.reading.claims.links import Chain
from fibdoc.reading.claims.margins import dots_in
from fibdoc.reading.claims.pieces import Piece, names_tied_to, outdated, pieces_in
from fibdoc.reading.claims.scope import KNOWN, Formula, Meaning, Scope
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause


class Declared(NamedTuple):
    """What one declaration came to."""

    chains: Sequence[Chain]  # what it claims too, as λ = 1 + √2 ≈ 2.414 does
    mended: Mapping[int, Sequence[Chain]]  # the same, of each declaration that it has completed
    remark: str = ""


class Declarations:
    """Reads declarations in order, and numbers them from 0."""

    def __init__(self) -> None:
        self.scope = KNOWN
        self._texts: list[str] = []
        self._chains: dict[int, list[Chain]] = {}  # what each claims besides its definitions
        self._pieces: list[Piece] = []  # all that were read
        self._live: list[Piece] = []  # those that have not been declared again

    def add(self, text: str) -> Declared:
        """Take in a declaration. One that raises is kept, since a later one may complete it."""
        number = len(self._texts)
        self.scope = before = self.scope_for(text)
        self._texts.append(text)
        passage, claims = _read(text, before)
        self._chains[number] = [Chain(passage.source, before, claim) for claim in claims]
        new = [*pieces_in(passage, number)]
        is_addition = not self._admit(new)
        try:
            alone, error = _scope_after(passage, before), None
        except FibdocError as refusal:
            alone, error = before, refusal
            _set_waiting(new, True)
        for piece in new:
            if not error and piece.kind == "value":
                piece.as_name = alone.names.get(f"{piece.name}_{piece.index}")
        # A sequence that is defined in full has no use for its earlier pieces.
        whole = {name for name in _ruled(new) if not error and _is_fixed(alone.names.get(name))}
        self._live = [piece for piece in self._live if piece in new or piece.name not in whole]
        try:
            used, remark = self._join(self._groups(new, whole), alone, is_addition)
        except FibdocError as refusal:
            used, remark = [], _on_lost_sequence(new, before, alone, refusal)
            _set_waiting(new, True)
        if not used:
            if error:
                # Or a claim would be proved from the old meaning, and this be completed after it.
                self.scope = before.without(name for piece in new for name in piece.defines)
                raise error
            self.scope, used = alone, [piece for piece in new if not piece.is_waiting]
        mended = self._mend(used) - {number}
        return Declared(self._claims(number), {n: self._claims(n) for n in mended}, remark)

    def scope_for(self, text: str, *, is_claim: bool = False) -> Scope:
        """Return the scope to read a formula in.

        A sequence x takes the roots x_1 and x_2 for its terms. In (x - x_1)(x - x_2), where x has
        no index, they are names again, and x is a free letter.
        """
        scope, letters = self.scope, set[str]()
        values = [x for x in self._live if x.as_name is not None and scope.has_index.get(x.name)]
        if values:
            with suppress(FibdocError):  # whoever reads the formula will report it
                entries = Passage(text, scope.has_index, is_claim, is_page=True).entries
                letters = {x for e in entries if isinstance(e.says, Clause) for x in e.says.letters}
        for value in values:
            if value.name in letters:
                scope = scope.declare(f"{value.name}_{value.index}", value.as_name)
        return scope

    def _claims(self, number: int) -> list[Chain]:
        """Return what a declaration says besides its definitions, in the present scope."""
        return [chain._replace(scope=self.scope) for chain in self._chains[number]]

    def _admit(self, new: Sequence[Piece]) -> list[Piece]:
        """Make these pieces live, and return the earlier ones that they take the place of."""
        ruled = _ruled(self._live)
        gone = [old for old in self._live if any(x.replaces(old, old.name in ruled) for x in new)]
        self._live = [*(old for old in self._live if old not in gone), *new]
        self._pieces += new
        for piece in self._live:
            if piece.name in _ruled(new):
                piece.is_spare = False
            elif piece in new:
                piece.is_spare = _is_fixed(self.scope.names.get(piece.name))
        return gone

    def _join(
        self, groups: Iterator[list[Piece]], alone: Scope, is_addition: bool
    ) -> tuple[list[Piece], str]:
        """Take in the first group that can be read. Return the pieces used, and any remark."""
        refusal = None
        for group in groups:
            unused = self._left_over(group)
            pieces = [piece for piece in group if piece not in unused]
            try:
                self.scope = self._joined(pieces, alone, is_addition)
            except FibdocError as error:
                refusal = error
            else:
                self._live = [piece for piece in self._live if piece not in unused]
                terms = " and ".join(f"{piece.name}_{piece.index}" for piece in unused)
                return (
                    pieces,
                    f"the rule now gives {terms}, in place of what was declared" if unused else "",
                )
        if refusal:
            raise refusal
        return [], ""

    def _left_over(self, pieces: Sequence[Piece]) -> list[Piece]:
        """Return the values that belong to an earlier example, and that this one does not need.

        After a_1 and a_2, a new a_0 and a_1 start the sequence afresh, and a_2 must follow them.
        """
        if not (stale := outdated(pieces)):
            return []
        with suppress(FibdocError):
            meaning = self._read_together(pieces).names.get(stale[0].name)
            if isinstance(meaning, Rules) and meaning.fixing:  # they settle a letter in the rule
                return []
        for needed in range(len(stale)):
            with suppress(FibdocError):
                scope = self._read_together([x for x in pieces if x not in stale[needed:]])
                if all(_is_fixed(scope.names.get(piece.name)) for piece in stale):
                    return stale[needed:]
        return []

    def _groups(self, new: Sequence[Piece], whole: set[str]) -> Iterator[list[Piece]]:
        """Yield the pieces to read the new ones with: those of their sequences, then of letters."""
        sequences = {piece.name for piece in new if piece.kind != "letter"} - whole
        # A new matrix or number may be what an unfinished recurrence lacks.
        given, unfinished = {x.name for x in new}, {x.name for x in self._live if x.is_waiting}
        recurrences = (x for x in self._live if x.is_recurrence and x.name in unfinished)
        sequences |= {piece.name for piece in recurrences if piece.uses & given}
        names = names_tied_to(sequences, self._live, self.scope)
        with_letters = [piece for piece in self._live if piece.name in names or piece in new]
        without = [piece for piece in with_letters if piece.kind != "letter" or piece in new]
        if _ruled(without):
            if without != new:
                yield without
            if with_letters != without:
                yield with_letters

    def _joined(self, pieces: Sequence[Piece], alone: Scope, is_addition: bool) -> Scope:
        """Return the scope with these pieces read together. `alone` has the last one's ranges."""
        before, last = self.scope, len(self._texts) - 1
        joined = self._read_together(pieces)
        # A letter that is only read again keeps the meaning that it was given.
        settled = {x.name for x in pieces if x.kind == "letter" and x.number < last}
        settled -= {piece.name for piece in pieces if piece.is_waiting}
        names = {**joined.names, **{x: before.names[x] for x in settled & before.names.keys()}}
        completed = tuple(
            (old, names[name])
            for name, old in before.names.items()
            if is_addition and isinstance(old, Rules) and not _is_fixed(old) and name in names
        )
        return replace(
            alone, names=names, doubts=joined.doubts, completed=before.completed + completed
        )

    def _read_together(self, pieces: Sequence[Piece]) -> Scope:
        """Return the scope after the declarations of these pieces, with any others left blank."""
        has_rule = {piece.number for piece in pieces if piece.kind == "rule"}
        numbers = sorted({piece.number for piece in pieces}, key=lambda n: (n in has_rule, n))
        texts = {number: self._texts[number] for number in numbers}  # u_0 before u_k = A^k u_0
        spans = {(piece.number, piece.span) for piece in pieces}
        for piece in self._pieces:
            if piece.number in texts and (piece.number, piece.span) not in spans:
                text, (start, end) = texts[piece.number], piece.span
                texts[piece.number] = text[:start] + " " * (end - start) + text[end:]
        passage, _ = _read(" ; ".join(texts.values()), self.scope)
        return _scope_after(passage, self.scope)

    def _mend(self, used: Sequence[Piece]) -> set[int]:
        """Read again each formula that waits for these pieces. Return all that no longer wait."""
        mended, ready = {piece.number for piece in used if piece.is_waiting}, [*used]
        _set_waiting(used, False)
        for piece in ready:  # which grows, since one formula may be what another waits for
            for other in self._live:
                if other.is_waiting and piece.name in other.uses - {other.name}:
                    own = [each for each in self._live if each.number == other.number]
                    if any(each.kind == "value" or each.name in each.uses for each in own):
                        continue  # a recurrence, which only `_join` can complete
                    with suppress(FibdocError):
                        self.scope = self._read_together(own)
                        _set_waiting(own, False)
                        ready += own
                        mended.add(other.number)
        return mended


def scope_of(texts: Sequence[str]) -> Scope:
    """Return the scope after the declarations of a page that has been built."""
    declarations = Declarations()
    for text in texts:
        with suppress(FibdocError):  # a later piece completes it, or the page would not be built
            declarations.add(text)
    return declarations.scope


def _read(text: str, scope: Scope) -> tuple[Passage, list[Clause]]:
    """Return a declaration with one name and one value in each definition, and its claims."""
    passage, claims, entries = Passage(text, scope.has_index, is_page=True), [], []
    for entry in passage.entries:
        if not isinstance(clause := entry.says, Clause) or clause.relations[:1] != "=":
            entries.append(entry)
            continue
        left, value, *rest = clause.sides
        if rest and _claims_more(clause, scope):
            # Of the name, and not of its value: in r = 2r = 4, the 2r has the old r in it.
            claims.append(Clause(clause.place, (left, *rest), clause.relations[1:]))
            clause = Clause(clause.place, (left, value), "=")
        if (left.kind, left.text) == ("call", "either"):  # λ_{1,2} = 1 ± √2
            for name, sign in zip(left.parts, "+-", strict=True):
                one = clause._replace(sides=(name, tree.chosen(value, sign)))
                entries.append(replace(entry, says=one))
        else:
            entries.append(replace(entry, says=clause))
    passage.entries = entries
    return passage, claims


def _claims_more(clause: Clause, scope: Scope) -> bool:
    """Whether a chain works out its value, as d = det M = 0.4 does and a_0 = a_1 = 1 does not."""
    left, second, third, *_ = clause.sides
    if clause.relations[1] != "=" or dots_in(third):
        return True
    is_new_name = second.kind == "letter" and second.text not in scope.names
    return "term" not in (left.kind, second.kind) and not is_new_name


def _scope_after(passage: Passage, scope: Scope) -> Scope:
    """Return the scope with a passage's definitions. A page has no place for a note on the rest."""
    scope, notes = defined_by(passage, scope)
    if omissions := [*filter(is_omission, notes)]:
        raise FibdocError("\n".join(omissions))
    return scope


def _on_lost_sequence(new: Sequence[Piece], before: Scope, after: Scope, why: FibdocError) -> str:
    """Return a remark if a value that cannot be a term has taken the place of its sequence."""
    for name in sorted({piece.name for piece in new if piece.kind == "value"}):
        if before.has_index.get(name) and not after.has_index.get(name):
            cause = str(why).partition(" (at character")[0]
            return f"this takes the place of the sequence {name}. With its rule, {cause}"
    return ""


def _ruled(pieces: Sequence[Piece]) -> set[str]:
    """Return the sequences that these pieces give a rule or a formula."""
    return {piece.name for piece in pieces if piece.kind == "rule"}


def _set_waiting(pieces: Sequence[Piece], is_waiting: bool) -> None:
    for piece in pieces:
        piece.is_waiting = is_waiting


def _is_fixed(meaning: Meaning) -> bool:
    """Whether it is a sequence that needs no more values."""
    if isinstance(meaning, Rules):
        try:
            return not solution_of(meaning).constants
        except FibdocError:
            return False
    return isinstance(meaning, Formula) and bool(meaning.subscript)
