"""What has been declared. A declaration stays as written until a claim gives its letters ranges."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeAlias

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Rules
from fibdoc.notation.objects import NamedSequence
from fibdoc.proof.prover import FIBONACCI, LUCAS
from fibdoc.reading.claims.letters import Condition
from fibdoc.reading.syntax.tree import Node


class Formula(NamedTuple):
    """A number or a matrix, or with a letter as its `subscript`, a sequence of them."""

    body: Node
    scope: "Scope"  # as it was when this was declared
    subscript: str = ""
    early: Mapping[int, Node] = {}  # the terms that are given by themselves
    least: int | None = None  # where the formula takes over from those


class Exclusion(NamedTuple):
    """Two sides that are said to differ, as in x ≠ 1."""

    sides: Sequence[Formula]
    letters: Set[str]  # the free ones


Meaning: TypeAlias = Formula | Rules | NamedSequence | sp.Expr | None  # None is a free letter


@dataclass(frozen=True, eq=False)
class Scope:
    """The names that a claim may use, and the ranges of its letters."""

    names: Mapping[str, Meaning] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    doubts: Mapping[str, FibdocError] = field(default_factory=dict)  # on a definition's notation
    keeps_to_start: bool = False  # with no range, terms begin where they do and powers at A¹
    tuples_are_rows: bool = False  # as in (1, 0) P, where a column would not fit
    completed: tuple[tuple[Meaning, Meaning], ...] = ()  # a rule, and it with values given later

    @property
    def has_index(self) -> dict[str, bool]:
        """Each name, and whether it is a sequence's."""
        return {name: _is_sequence(meaning) for name, meaning in self.names.items()}

    def in_full(self, meaning: Meaning) -> Meaning:
        """Return a sequence with any values that it has been given since it was declared."""
        for old, new in self.completed:
            meaning = new if meaning is old else meaning
        return meaning

    def without(self, names: Iterable[str]) -> Self:
        gone = set(names)
        return replace(self, names={n: m for n, m in self.names.items() if n not in gone})

    def doubting(self, names: Iterable[str], doubt: FibdocError) -> Self:
        """Return this scope with `doubt` recorded against each of the names."""
        return replace(self, doubts={**self.doubts, **dict.fromkeys(names, doubt)})

    def without_ranges(self, letters: Set[str]) -> Self:
        """Return this scope without the conditions and exclusions that use these letters."""
        conditions = tuple(c for c in self.conditions if letters.isdisjoint(c.letters))
        exclusions = tuple(each for each in self.exclusions if letters.isdisjoint(each.letters))
        return replace(self, conditions=conditions, exclusions=exclusions)

    def declare(self, name: str, meaning: Meaning) -> Self:
        """Return this scope with the name's new meaning, and without its old ranges and doubts.

        The sequence u and the name u_0 are typed alike, so each replaces the other.
        """
        names = {
            other: old
            for other, old in self.names.items()
            if not (_is_sequence(meaning) and _stem(other) == name)
            and not (_is_sequence(old) and _stem(name) == other)
        }
        doubts = {other: doubt for other, doubt in self.doubts.items() if other != name}
        return replace(self.without_ranges({name}), names=names | {name: meaning}, doubts=doubts)

    def free(self, name: str) -> Self:
        """Return the scope with the name as a letter like any other, and with no range."""
        scope = self.declare(name, None)
        return scope if "_" in name or name == "I" else scope.without([name])

    def assume(self, conditions: Iterable[Condition], exclusions: Iterable[Exclusion]) -> Self:
        """Return this scope with the conditions and exclusions added.

        A bound replaces the earlier bounds on its letters, a parity the earlier parity, and a
        domain the earlier domain.
        """
        new = tuple(conditions)
        kept = (
            old for old in self.conditions if not any(_subject(old) == _subject(c) for c in new)
        )
        return replace(self, conditions=(*kept, *new), exclusions=(*self.exclusions, *exclusions))


def _subject(condition: Condition) -> tuple[object, ...]:
    """Return what a condition is about. A later one with the same subject replaces it."""
    return condition.is_bound, condition.says == "even", condition.letters


def _is_sequence(meaning: Meaning) -> bool:
    if isinstance(meaning, Formula):
        return bool(meaning.subscript)
    return isinstance(meaning, Rules | NamedSequence)


def _stem(name: str) -> str:
    return name.partition("_")[0]


KNOWN = Scope(
    dict.fromkeys(["F", "Fib", "fib", "Fibonacci", "fibonacci"], FIBONACCI)
    | dict.fromkeys(["L", "Lucas", "lucas", "LucasL"], LUCAS)
    | {"f": NamedSequence("f", FIBONACCI.source), "l": NamedSequence("l", LUCAS.source)}
    | {"φ": sp.S.GoldenRatio, "π": sp.S.Pi}
)
