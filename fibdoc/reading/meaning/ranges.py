"""Where an equation holds: n ≥ 2, 0 < n < N, n = 1, 2, …, n ∈ ℕ, x ≠ 1 or "for even n"."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, Self, TypeAlias

from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.linear_forms import forms_of
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause, Node

Domain: TypeAlias = Literal["whole", "integer", "real"]  # "whole" does not say where they begin

_DOMAINS: dict[str, Domain] = {
    "natural": "whole",
    "whole": "whole",
    "integer": "integer",
    "real": "real",
}
_LEAST = {"positive": 1, "non-negative": 0, "natural": 0}
_SETS = {
    "N": "natural",
    "N0": "non-negative",
    "Z0": "non-negative",
    "N+": "positive",
    "Z+": "positive",
    "R+": "positive",
    "R0": "non-negative",
}


class Bound(NamedTuple):
    """An inequality: `less` ≤ `more`, or < if it is strict."""

    less: Node
    more: Node
    is_strict: bool = False
    is_loose: bool = False  # only a word or a set gives it, as "positive" does
    may_be_strict: bool = False  # ℕ may begin at 0 or at 1


class Range(NamedTuple):
    """What the text says of the values that its `subjects` take."""

    place: int
    subjects: tuple[Node, ...]
    bounds: tuple[Bound, ...] = ()
    parities: tuple[tuple[Node, int], ...] = ()  # a letter, and its remainder
    is_universal: bool = False  # it says "for all"
    domain: Domain | None = None  # of its subjects, if it says
    unequal: tuple[tuple[Node, Node], ...] = ()
    clause: Clause | None = None  # that states all of it, if one does

    @property
    def letters(self) -> set[str]:
        pairs = (*(bound[:2] for bound in self.bounds), *self.unequal)
        ends = (end for pair in pairs for end in pair)
        return {letter for node in (*self.subjects, *ends) for letter in node.letters}

    def qualified(self, qualities: Sequence[str]) -> Self:
        """Return the range with what words such as "even" and "positive" say of its letters."""
        bounds = [
            Bound(tree.integer(0, self.place), letter, word == "positive", True, word == "natural")
            for letter in self.subjects
            for word in qualities
            if word in _LEAST
        ]
        parities = [
            (x, int(word == "odd"))
            for x in self.subjects
            for word in qualities
            if word in ("even", "odd")
        ]
        domains = (domain for word, domain in _DOMAINS.items() if word in qualities)
        return self._replace(
            bounds=(*self.bounds, *bounds),
            parities=(*self.parities, *parities),
            domain=next(domains, self.domain),
        )

    def narrowed(self) -> Self:
        """Return the range with ℕ beginning at 1."""
        bounds = (b._replace(is_strict=b.is_strict or b.may_be_strict) for b in self.bounds)
        return self._replace(bounds=tuple(bounds))

    def shared_with(self, letter: Node) -> Self:
        """Return the range with another letter like its first, as m is in "m, n ≥ 0"."""
        first = self.subjects[-1]
        bounds = [b._replace(less=letter) for b in self.bounds if b.less == first]
        bounds += [b._replace(more=letter) for b in self.bounds if b.more == first]
        parities = [(letter, odd) for x, odd in self.parities if x == first]
        unequal = [(letter, other) for x, other in self.unequal if x == first]
        return self._replace(
            place=letter.place,
            clause=None,
            subjects=(letter, *self.subjects),
            bounds=(*bounds, *self.bounds),
            parities=(*parities, *self.parities),
            unequal=(*unequal, *self.unequal),
        )


def range_of(clause: Clause, listed: Sequence[Node] = ()) -> Range:
    """Return the range that a clause states. The rest of n = 1, 2, … is `listed`."""
    first, last = clause.sides[0], clause.sides[-1].bare
    subjects = tuple(side for side in clause.sides if side.kind == "letter")[:1]
    found = Range(clause.place, subjects)
    if not clause.relations:
        return found
    if clause.relations == "∈" and last.kind == "set":
        return found.qualified(
            ["real" if last.text[0] == "R" else "integer", _SETS.get(last.text, "")]
        )
    if clause.relations == "≠":
        return found._replace(unequal=((first, clause.sides[1]),))
    if clause.relations in ("=", "∈"):
        items = [x for row in last.parts for x in row.parts] if last.kind == "matrix" else [last]
        return found._replace(bounds=_counted(first, [*items, *listed]), domain="whole")
    if not set(clause.relations) <= set("<>≤≥"):
        raise FibdocError("only an equation can be proved, and a range must be as simple as n >= 1")
    pairs = zip(clause.relations, pairwise(clause.sides), strict=True)
    bounds = (
        Bound(a, b, sign == "<") if sign in "<≤" else Bound(b, a, sign == ">")
        for sign, (a, b) in pairs
    )
    return found._replace(bounds=tuple(bounds))


def counts_up(items: Sequence[Node]) -> bool:
    """Whether there are items, and each is one more than the last."""
    forms = forms_of(items)
    return bool(forms) and all(b - a == 1 for a, b in pairwise(forms))


def _counted(letter: Node, items: Sequence[Node]) -> tuple[Bound, ...]:
    """Return the bounds on a letter that takes these values, which must count up in ones."""
    dots = next((i for i, item in enumerate(items) if item.kind == "dots"), len(items))
    if not counts_up(items[:dots]) or items[dots + 3 :]:
        raise FibdocError("a range must be one lower bound or two ends, or count up in ones")
    upper = [Bound(letter, items[-1])] if items[-1].kind != "dots" else []
    return Bound(items[0], letter), *upper
