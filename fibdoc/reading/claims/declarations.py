"""A page's declarations so far. A sequence may be defined in pieces, in any order."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Rules
from fibdoc.reading.claims import decimals
from fibdoc.reading.claims.definitions import defined_by
from fibdoc.reading.claims.interpreter import solution_of
from fibdoc.reading.claims.links import Chain
from fibdoc.reading.claims.scope import KNOWN, Formula, Meaning, Scope
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause, Node


@dataclass(eq=False)
class _Piece:
    """One equation of a declaration."""

    number: int  # of its declaration
    span: tuple[int, int]
    kind: Literal["rule", "value", "letter"]
    name: str
    index: int | None  # of a value
    uses: set[str]
    is_waiting: bool = False  # it could not be used, and may need a later piece
    is_spare: bool = False  # a value that its sequence did not need, which a new rule may


class Declared(NamedTuple):
    """What one declaration came to."""

    chains: Sequence[Chain]  # what it claims too, as λ = 1 + √2 ≈ 2.414 does
    mended: Mapping[int, Sequence[Chain]] = {}  # the same, of those that it has completed
    remark: str = ""


class Declarations:
    """Reads declarations in order. Those that define one sequence are read again together."""

    def __init__(self) -> None:
        self.scope = KNOWN
        self._texts: list[str] = []
        self._tails: dict[int, list[Chain]] = {}
        self._pieces: list[_Piece] = []  # all that were read
        self._live: list[_Piece] = []  # those that have not been declared again

    def __len__(self) -> int:
        return len(self._texts)

    def add(self, text: str) -> Declared:
        """Take in a declaration. One that raises is kept, since a later one may complete it."""
        self._texts.append(text)
        passage, tails = _read(text, self.scope)
        self._tails[len(self) - 1] = [Chain(passage.source, self.scope, each) for each in tails]
        new = [*_pieces_in(passage, len(self) - 1)]
        is_addition = self._replace_with(new)
        try:
            alone, error = _scope_after(passage, self.scope), None
        except FibdocError as refusal:
            alone, error = self.scope, refusal
        before, cause = self.scope, None
        for pieces in self._groups(new, None if error else alone):
            try:
                self.scope = self._joined(pieces, alone, is_addition)
            except FibdocError as refusal:
                cause = refusal
            else:
                return Declared(self._claims(len(self) - 1), self._mended(pieces))
        for piece in new:
            piece.is_waiting = bool(error or cause)
        if error:
            raise error
        self.scope, remark = alone, ""
        for name in sorted({piece.name for piece in new if cause and piece.kind == "value"}):
            if before.has_index.get(name) and not alone.has_index.get(name):
                why = str(cause).partition(" (at character")[0]
                remark = f"this takes the place of the sequence {name}. With its rule, {why}"
        return Declared(self._claims(len(self) - 1), self._mended([] if cause else new), remark)

    def _mended(self, used: Sequence[_Piece]) -> dict[int, list[Chain]]:
        """Read again each formula that was waiting for these pieces. Returns all that were."""
        done, numbers = [*used], {piece.number for piece in used if piece.is_waiting}
        for piece in done:
            piece.is_waiting = False
            for other in self._live:
                if (
                    other.is_waiting
                    and other not in done
                    and piece.name in other.uses - {other.name}
                ):
                    own = [each for each in self._live if each.number == other.number]
                    if all(each.kind != "value" and each.name not in each.uses for each in own):
                        with suppress(FibdocError):
                            self.scope = _scope_after(self._together(own), self.scope)
                            done += own
                            numbers.add(other.number)
        return {number: self._claims(number) for number in numbers}

    def _claims(self, number: int) -> list[Chain]:
        """Return what a declaration says besides its definitions, in the present scope."""
        return [chain._replace(scope=self.scope) for chain in self._tails[number]]

    def _replace_with(self, new: Sequence[_Piece]) -> bool:
        """Drop the pieces that these declare again. Returns whether there were none."""
        ruled = {piece.name for piece in self._live if piece.kind == "rule"}

        def replaces(piece: _Piece, old: _Piece) -> bool:
            if piece.name != old.name:
                return False
            if (piece.kind, old.kind) == ("rule", "value"):
                return old.name in ruled and not old.is_spare
            if (piece.kind, old.kind) == ("letter", "value"):  # x and x_1 are two names
                return old.name in ruled
            is_same = (piece.kind, piece.index) == (old.kind, old.index)
            return is_same or "letter" in (piece.kind, old.kind)

        kept = [old for old in self._live if not any(replaces(piece, old) for piece in new)]
        is_addition, self._live = len(kept) == len(self._live), [*kept, *new]
        self._pieces += new
        new_rules = {piece.name for piece in new if piece.kind == "rule"}
        for piece in self._live:
            if piece.name in new_rules:
                piece.is_spare = False
            elif piece in new:
                piece.is_spare = _is_fixed(self.scope.names.get(piece.name))
        return is_addition

    def _groups(self, new: Sequence[_Piece], alone: Scope | None) -> Iterator[list[_Piece]]:
        """Yield the pieces to read the new ones with: those of their sequences, then of letters."""
        names = {piece.name for piece in new}
        ruled = {piece.name for piece in new if piece.kind == "rule"}
        whole = {name for name in ruled if alone and _is_fixed(alone.names.get(name))}
        self._live = [x for x in self._live if x in new or x.name not in whole]
        unfinished = {piece.name for piece in self._live if piece.is_waiting}
        rules = [x for x in self._live if x.kind == "rule"]
        recurrences = [x for x in rules if x.name in x.uses]
        wanted = {piece.name for piece in new if piece.kind != "letter"} - whole
        wanted |= {x.name for x in recurrences if x.name in unfinished and x.uses & names}
        # A formula in other sequences needs only their names. A rule needs their equations.
        needy = [x for x in rules if x in recurrences or x.is_waiting or (x in new and not alone)]
        while True:
            more = {name for x in needy if x.name in wanted for name in x.uses}
            more |= {x.name for x in rules if self._shares(x.name, wanted)}
            if more <= wanted:
                break
            wanted |= more
        pieces = [x for x in self._live if x.name in wanted or x in new]
        own = [x for x in pieces if x.kind != "letter" or x in new]
        if any(piece.kind == "rule" for piece in own):
            yield from [own] * (own != new) + [pieces] * (pieces != own)

    def _shares(self, name: str, others: set[str]) -> bool:
        """Whether a sequence was solved together with one of the others."""
        names = self.scope.names
        return name in names and any(names[name] is names.get(other) for other in others)

    def _together(self, pieces: Sequence[_Piece]) -> Passage:
        """Return the declarations of these pieces as one passage, with any others left blank."""
        ruled = {piece.number for piece in pieces if piece.kind == "rule"}
        numbers = sorted({piece.number for piece in pieces}, key=lambda n: (n in ruled, n))
        texts = {number: self._texts[number] for number in numbers}  # u_0 before u_k = A^k u_0
        spans = {(piece.number, piece.span) for piece in pieces}
        for piece in self._pieces:
            if piece.number in texts and (piece.number, piece.span) not in spans:
                text, (start, end) = texts[piece.number], piece.span
                texts[piece.number] = text[:start] + " " * (end - start) + text[end:]
        return _read(" ; ".join(texts.values()), self.scope)[0]

    def _joined(self, pieces: Sequence[_Piece], alone: Scope, is_addition: bool) -> Scope:
        """Return the scope with these pieces read together. `alone` has the last one's ranges."""
        before = self.scope
        joined = _scope_after(self._together(pieces), before)
        settled = {x.name for x in pieces if x.kind == "letter" and x.number < len(self) - 1}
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


def scope_of(texts: Sequence[str]) -> Scope:
    """Return the scope after the declarations of a page that has been built."""
    declarations = Declarations()
    for text in texts:
        try:
            declarations.add(text)
        except FibdocError:  # a later piece completes it, or the page would not have been built
            continue
    return declarations.scope


def _read(text: str, scope: Scope) -> tuple[Passage, list[Clause]]:
    """Return the passage with each definition plain, and what follows the values of any."""
    passage, tails, entries = Passage(text, scope.has_index, is_page=True), [], []
    for entry in passage.entries:
        if not isinstance(clause := entry.says, Clause) or clause.relations[:1] != "=":
            entries.append(entry)
            continue
        left, value, *rest = clause.sides
        is_name = value.kind == "term" or (value.kind == "letter" and value.text not in scope.names)
        is_worked = left.kind != "term" and not is_name  # but a = b = 1 defines two names
        if rest and (is_worked or clause.relations[1] != "=" or decimals.dots_in(rest[0])):
            tails.append(Clause(value.place, (value, *rest), clause.relations[1:]))
            clause = Clause(clause.place, (left, value), "=")
        if (left.kind, left.text) == ("call", "either"):
            pairs = zip(left.parts, "+-", strict=True)
            clauses = [clause._replace(sides=(x, tree.chosen(value, sign))) for x, sign in pairs]
            entries += [replace(entry, says=each) for each in clauses]
        else:
            entries.append(replace(entry, says=clause))
    passage.entries = entries
    return passage, tails


def _scope_after(passage: Passage, scope: Scope) -> Scope:
    """Return the scope with a passage's definitions. A page has no place for a note on the rest."""
    scope, notes = defined_by(passage, scope)
    if omissions := [*filter(is_omission, notes)]:
        raise FibdocError("\n".join(omissions))
    return scope


def _pieces_in(passage: Passage, number: int) -> Iterator[_Piece]:
    for entry in passage.entries:
        if not isinstance(clause := entry.says, Clause) or set(clause.relations) - {"="}:
            continue
        span, left = entry.segment.span, clause.sides[0]
        nodes = [node for side in clause.sides for node in side.walk() if node is not left]
        uses = {_stem(node) for node in nodes if node.kind in ("letter", "term")}
        general = [term for side in clause.sides for term in side.terms if term.letters]
        if general and left.kind != "letter":
            name = next((term for term in left.terms if term.letters), general[0]).text
            yield _Piece(number, span, "rule", name, None, uses)
            continue
        for side in clause.sides[:-1] or clause.sides:
            if side.kind == "term":
                yield _Piece(number, span, "value", side.text, integer_of(side.parts[0]), uses)
            elif side.kind == "letter":
                name, _, digits = side.text.partition("_")
                index = int(digits) if digits else None
                yield _Piece(number, span, "value" if digits else "letter", name, index, uses)


def _stem(node: Node) -> str:
    return node.text.partition("_")[0]


def _is_fixed(meaning: Meaning) -> bool:
    """Whether it is a sequence that needs no more values."""
    if isinstance(meaning, Rules):
        try:
            return not solution_of(meaning).constants
        except FibdocError:
            return False
    return isinstance(meaning, Formula) and bool(meaning.subscript)
