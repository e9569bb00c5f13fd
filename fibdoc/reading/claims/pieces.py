"""The equations of a page's declarations, one by one, and which must be read together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fibdoc.reading.claims.scope import Meaning, Scope
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.syntax.tree import Clause


@dataclass(eq=False)
class Piece:
    """One equation: a rule or a formula for P_n, a value P_0, or a plain letter's definition."""

    number: int  # of its declaration
    span: tuple[int, int]  # in that declaration's text
    kind: Literal["rule", "value", "letter"]
    name: str  # without its subscript
    index: int | None  # of a value
    uses: set[str]  # the names that it mentions, other than as its left side
    is_waiting: bool = False  # it could not be used, and may need a later piece
    is_spare: bool = False  # a value that its sequence did not need, which a new rule may
    as_name: Meaning = None  # of a value with no rule beside it: what x_1 means if x is no sequence

    @property
    def is_recurrence(self) -> bool:
        return self.kind == "rule" and self.name in self.uses

    @property
    def defines(self) -> set[str]:
        """The names in a scope whose meaning it may change."""
        return {self.name} if self.index is None else {self.name, f"{self.name}_{self.index}"}

    def replaces(self, old: "Piece", has_rule: bool) -> bool:
        """Whether this declares an earlier piece again. `has_rule` if that one's name had one."""
        if self.name != old.name:
            return False
        match self.kind, old.kind:
            case "value", "value":
                return self.index == old.index
            case "value", "rule":
                return False
            case "rule", "value":  # the old rule's values go with it
                return has_rule and not old.is_spare
            case "letter", "value":  # unless they are terms, x_1 and x are two names
                return has_rule
        return True


def pieces_in(passage: Passage, number: int) -> Iterator[Piece]:
    """Yield the pieces of one declaration. A name with no value is a piece too."""
    for entry in passage.entries:
        if not isinstance(clause := entry.says, Clause) or set(clause.relations) - {"="}:
            continue
        span, left = entry.segment.span, clause.sides[0]
        nodes = [node for side in clause.sides for node in side.walk() if node is not left]
        uses = {x.text.partition("_")[0] for x in nodes if x.kind in ("letter", "term")}
        general = [term for term in clause.find("term") if term.letters]
        if general and left.kind != "letter":
            yield Piece(number, span, "rule", general[0].text, None, uses)
            continue
        for side in clause.sides[:-1] or clause.sides:  # a_0 = a_1 = 1 gives two values
            if side.kind == "term":
                yield Piece(number, span, "value", side.text, integer_of(side.parts[0]), uses)
            elif side.kind == "letter":
                name, _, digits = side.text.partition("_")
                index = int(digits) if digits else None
                yield Piece(number, span, "value" if digits else "letter", name, index, uses)


def outdated(pieces: Sequence[Piece]) -> list[Piece]:
    """Return the values of recurrences that a lower one has come after, lowest first."""
    recurrences = {piece.name for piece in pieces if piece.is_recurrence}
    values = [(x.index, x) for x in pieces if x.index is not None and x.name in recurrences]
    return [
        value
        for index, value in sorted(values, key=lambda pair: pair[0])
        if any(x.name == value.name and x.number > value.number and i < index for i, x in values)
    ]


def names_tied_to(sequences: set[str], live: Sequence[Piece], scope: Scope) -> set[str]:
    """Return these sequences, with every name that must be read again if they are.

    A recurrence needs the equations of what it uses, and so does a formula that is waiting. Any
    other formula needs only the names. Sequences that were solved together stay together.
    """
    rules, names = [piece for piece in live if piece.kind == "rule"], set(sequences)
    while True:
        more = set[str]()
        for rule in rules:
            if rule.name in names and (rule.is_recurrence or rule.is_waiting):
                more |= rule.uses
            solved = scope.names.get(rule.name)
            if solved is not None and any(solved is scope.names.get(name) for name in names):
                more.add(rule.name)
        if more <= names:
            return names
        names |= more
