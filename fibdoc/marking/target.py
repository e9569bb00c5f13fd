"""One thing that a problem asks for, which takes its part of an answer and marks it."""

from collections.abc import Mapping, Sequence, Set
from enum import IntEnum
from string import ascii_lowercase
from typing import NamedTuple

import sympy as sp

from fibdoc.linear.alphabet import INTEGERS
from fibdoc.marking.judge import as_typed, column, is_diagonal, is_proved, letters_in, undecided
from fibdoc.marking.verdict import Verdict, right, wrong
from fibdoc.notation.objects import Expression, MatrixSeries, Series, Term
from fibdoc.proof.prover import exact_value
from fibdoc.reading.attempts import answer_words
from fibdoc.reading.attempts.attempt import Attempt, Offered

THERE_IS_ONE = {"": True, answer_words.EXISTS: True}
NOT_WORKED_OUT = "It says the question again, or goes only part of the way: work it out."


class Fit(IntEnum):
    """How sure it is that an item is meant for a target."""

    NONE = 0
    MISSHAPEN = 1  # only if nothing better is given
    POSSIBLE = 2
    LIKELY = 3
    NAMED = 4


class OwnNames(NamedTuple):
    """The problem's own letters, sequences and index, to tell them from an answer's."""

    letters: Set[sp.Symbol] = frozenset()
    sequences: Mapping[str, int | None] = {}  # each with the first term that its rule gives
    counter: str = ""

    def others(self, *values: Expression) -> set[sp.Symbol]:
        """Return the letters that the answer brings."""
        return letters_in(*values) - self.letters

    def refuse_others(self, *values: Expression) -> None:
        """Refuse values with a letter that the problem does not have."""
        if others := self.others(*values):
            name = min(map(as_typed, others))
            raise undecided(f"the letter {name} is not in the problem, and has no value")

    def index_in(self, value: Expression) -> sp.Symbol | None:
        """Return the letter that counts the terms of a formula, whichever was chosen."""
        counting = [x.exp for x in value.atoms(sp.Pow, sp.MatPow)]
        counting += [x.args[-1] for x in value.atoms(Term, sp.cos, sp.sin)]
        others = self.others(value)
        likely = self.others(*counting) & others
        usual = {x for x in others if x.name in {*INTEGERS, "t", self.counter} and x.name.islower()}
        order = [self.counter, *"nktmj"]
        found = likely or usual
        return min(found, key=lambda x: ([*order, x.name].index(x.name), x.name), default=None)

    def restatement(self, value: Expression) -> str:
        """Return how a value only restates the problem, if it does. It may use the first terms."""
        for term in value.atoms(Term):
            if (name := term.args[0].name) in self.sequences:
                first, n = self.sequences[name], term.args[1]
                if first is None or letters_in(n) or (exact_value(n) or 0) >= first:
                    return "It uses the sequence's own terms, so it is not a solution."
        if any(letters_in(*x.args[2:]) for x in value.atoms(Series, MatrixSeries)):
            return "It still has a sum of many terms: work that out, to get a closed form."
        if any(letters_in(x.exp) and not is_diagonal(x.base) for x in value.atoms(sp.MatPow)):
            return "It still has the power of a matrix that is not diagonal: work that out."
        return ""


class Rounding(NamedTuple):
    """How a value is to be rounded, as in "2 decimal places", and its entries once they are."""

    how: str
    result: Expression

    def gives(self, value: Expression) -> bool:
        """Whether the value is proved to be the rounded one."""
        return is_proved(column([value]), self.result)


class Target:
    """Something to be answered. One that is not required is marked only if it is offered."""

    subject = ""  # for a reason, as in "h(4)" or "the eigenvalues"
    own = OwnNames()  # as the problem stands at its question, before any later one fixes a letter
    facts: Mapping[str, bool] = THERE_IS_ONE  # what may be said of it in words, by topic
    is_required = True
    is_default = False  # it is required only because nothing else is
    is_evident = False  # what it takes is plainly meant for it, even if it was not asked for
    needs_items = True  # words alone do not answer it
    is_claim = False  # it is something to be shown, and only a yes or no to it can be marked
    settles: "Target | None" = None  # another, which an answer to this one answers too
    modulus: int | None = None
    rounding: Rounding | None = None
    is_formula = is_polynomial = False
    about: Set[str] = frozenset()  # the sequences that words on it may name
    is_list = False  # it may take several numbers
    size = 0  # of the square matrices that it takes
    unknown: Set[int] = frozenset()  # the indices of the terms that its constants stand for

    def form(self) -> str:
        """Return how to type an answer, with an example that does not depend on it."""
        raise NotImplementedError

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        """Return how well an item suits it, given those that it has."""
        raise NotImplementedError

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        """Mark the items that it took."""
        raise NotImplementedError

    def checks(self, step: Expression) -> bool:
        """Whether this earlier side of an item needs no check beyond the item's own mark."""
        return False


class YesOrNo(Target):
    """A question that words answer. A claim is not required, since a proof cannot be marked."""

    needs_items = False

    def __init__(
        self, subject: str, facts: Mapping[str, bool], about: Set[str], is_claim: bool
    ) -> None:
        self.subject, self.facts, self.about = subject, facts, about
        self.is_claim, self.is_required = is_claim, not is_claim

    def form(self) -> str:
        return "yes or no"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        return Fit.NONE

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        return right("That is so.")


class Absence(Target):
    """Something that is asked for, but does not exist."""

    needs_items = False

    def __init__(self, subject: str, facts: Mapping[str, bool], about: Set[str]) -> None:
        self.subject, self.facts, self.about = subject, facts, about

    def form(self) -> str:
        return "its exact value, or none"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        return Fit.MISSHAPEN

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        if items:
            return wrong("That is not it. First ask whether there is any such thing.")
        return right("There is none.")


def entry_count(items: Sequence[Offered]) -> int:
    """Return how many numbers the items have in all, with each entry of a matrix as one."""
    return len(column(item.value for item in items))


def in_order(items: Sequence[Offered], names: Sequence[str] = ()) -> Sequence[Offered]:
    """Return a vector's entries in the order of these names, or of their letters or numbers."""
    if sorted(item.name for item in items) == sorted(names):
        return sorted(items, key=lambda item: names.index(item.name))
    letters = "".join(sorted(item.name for item in items))
    if len(letters) == len(items) and letters in ascii_lowercase:  # y = …, x = …
        return sorted(items, key=lambda item: item.name)
    if all(item.number.isdigit() for item in items):
        return sorted(items, key=lambda item: int(item.number))
    return items
