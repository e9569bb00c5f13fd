"""A whole exercise: its problem, its questions, the names that they may use, and its notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

import sympy as sp

from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.fixed_letters import with_letters_fixed
from fibdoc.linear.statement import MatrixRule, Rules, Scalar, Statement, is_matrix_alone
from fibdoc.notation.objects import Named, NamedMatrix
from fibdoc.reading.claims.recurrences import with_sequences
from fibdoc.reading.claims.scope import Formula, Scope
from fibdoc.reading.meaning.notes import NOT_ANSWERED, is_omission, leftovers
from fibdoc.reading.parser import read_with, statement_of
from fibdoc.reading.problems.constants import scalar_of
from fibdoc.reading.problems.expressions import as_constant
from fibdoc.reading.problems.facts import Facts
from fibdoc.reading.problems.matrix_rule import ScalarRows, rows_of
from fibdoc.reading.questions.items import Subjects
from fibdoc.reading.questions.nuances import Nuance, nuances_in
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.questions.question_reader import Asked
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.segments.vocabulary import plain
from fibdoc.reading.syntax.tree import Clause


class Exercise:
    """A text with its questions read. `begin` may give its problem a start.

    >>> exercise = Exercise("a(n) = 2a(n-1), a(0) = 1. Find a(5). Is it prime? Does it converge?")
    >>> [question.ask.name for question in exercise.questions]
    ['VALUE', 'CONVERGENCE']
    >>> exercise.notes(exercise.questions, [], False)
    ['This question is not answered: “Is it prime?”']
    """

    def __init__(self, text: str, begin: Callable[[Statement], Statement] = lambda x: x) -> None:
        (statement, facts), self._plain_notes = read_with(text, _statement_and_facts)
        self.statement, self.data = begin(statement), facts.data
        self.source = self.data.source
        self.matrices = {
            name: rows_of(array) for _, name, array in facts.stated if name and not array.is_vector
        }
        self._values = {
            name: scalar_of(number)
            for name, value in facts.evaluator.defined.items()
            if isinstance(value, dict) and (number := as_constant(value)) is not None
        }
        self._subjects = _subjects(self.statement, self.matrices, self._values)
        self._asked = Asked(self.data, self._subjects, self._values.keys())
        self.questions, self.names_the_method = self._asked.questions, self._asked.names_the_method
        named = [q.subject for q in self.questions if q.ask is Ask.LETTER]
        named += [q.claim.sides[0].text for q in self.questions if q.claim]
        self._wanted = [sp.Symbol(name) for name in named if name in self._subjects.letters]
        self.is_altered = False  # the questions chose which letters the spare values fix
        if isinstance(statement, Rules) and self._wanted:
            stated = statement.fixing.stated if statement.fixing else replace(statement, notes=())
            self.statement = with_letters_fixed(stated, self._wanted)
            self.is_altered = self.statement != statement

    def scope(self, statement: Statement) -> Scope:
        """Return the names that a question may use."""
        scope = Scope({"π": sp.pi}, keeps_to_start=True)
        matrices = dict(self.matrices)
        if isinstance(statement, MatrixRule):
            matrices.setdefault(statement.name, statement.rows)
            size = len(statement.rows)
            usual = {f"I_{size}": sp.Identity(size), "O": sp.ZeroMatrix(size, size)}
            for name in usual.keys() - statement.letters:
                scope = scope.declare(name, usual[name])
        for name, rows in matrices.items():
            scope = scope.declare(name, NamedMatrix(name, [*map(list, rows)]))
        for name, value in self._values.items():
            scope = scope.declare(name, Named(name, value))
        scope = scope if is_matrix_alone(statement) else with_sequences(statement, scope)
        for name, entry in self._asked.definitions.items():
            assert isinstance(entry.says, Clause)
            scope = scope.declare(name, Formula(entry.says.sides[1], scope))
        return scope

    def with_values(self, values: Mapping[sp.Symbol, Scalar]) -> Self:
        """Return the exercise with these values for some of its letters."""
        other, fixing = copy(self), getattr(self.statement, "fixing", None)
        known = self._values | {x.name: y for x, y in (fixing.values if fixing else {}).items()}
        other._values = {name: value.xreplace(values) for name, value in known.items()}
        other._values |= {letter.name: value for letter, value in values.items()}
        other.matrices = {
            name: tuple(tuple(sp.factor(x.xreplace(values)) for x in row) for row in rows)
            for name, rows in self.matrices.items()
        }
        return other

    def preference(self, letter: sp.Symbol) -> tuple[bool, str]:
        """Return a key that sorts the letters which are asked for first."""
        return letter not in self._wanted, letter.name

    def spare(self, preferred: str, *taken: str) -> str:
        """Return a letter that the problem does not use."""
        own = (*self.statement.letters, *self._subjects.letters, *self.matrices)
        return Alphabet({*own, *taken}).take(preferred)

    def letters_for(self, question: Question) -> tuple[str, str]:
        """Return a question's letters for P and D, with a spare one for each that it lacks."""
        basis, diagonal, _ = question.similarity
        basis = basis or self.spare("PSX", diagonal)
        return basis, diagonal or self.spare("DΛE", basis)

    @property
    def diagonal_letters(self) -> tuple[str, str] | None:
        """The letters for P and D, if they are asked for in the form A = PDP⁻¹."""
        asked = (q for q in self.questions if q.ask is Ask.DIAGONALISATION)
        return next((self.letters_for(q) for q in asked if not q.similarity.is_inverse), None)

    @property
    def nuances(self) -> set[Nuance]:
        """The nuances of all the sentences that ask something, whether understood or not."""
        segments = self.data.passage.segments
        asked = {each.sentence for each in segments if each.mood is not Mood.GIVEN}
        prose = (each for each in segments if each.sentence in asked and each.kind == "prose")
        return nuances_in([plain(token.text) for each in prose for token in each.tokens])

    def nuances_of(self, question: Question) -> set[Nuance]:
        """Return the nuances of one question's own words."""
        letters = (c if c.isalpha() else " " for c in plain(self.quote(question)[1:-1]))
        return nuances_in("".join(letters).split())

    def in_order_asked(self, question: Question, sequences: Sequence[str]) -> list[str]:
        """Return the sequences in the order that a question has their terms, if it has them all."""
        text = f" {self.quote(question)[1:-1].lower()}"
        places = {x: max(text.find(f" {x.lower()}{mark}") for mark in "(_") for x in sequences}
        return [*sequences] if -1 in places.values() else sorted(places, key=places.__getitem__)

    def quote(self, question: Question) -> str:
        """Return a question's own words, in quotation marks."""
        return self._asked.quote(question)

    @property
    def question_words(self) -> str:
        """Every question that was understood, once, as it was typed and not escaped."""
        return " ".join(dict.fromkeys(self.quote(each)[1:-1] for each in self.questions))

    def notes(
        self, answered: Sequence[Question], failed: Iterable[tuple[Question, str]], is_plain: bool
    ) -> list[str]:
        """Return the notes on the text, given the questions that failed and the cause for each.

        If it `is_plain`, all the usual steps are shown, which answer a request in ordinary words.
        """
        data, asked = self.data, self._asked
        read = {i for question in self.questions for i in question.covers}
        read |= {i for question in answered for i in question.relies_on}
        notes = [note for note in self._plain_notes if not is_omission(note)]
        notes += self.statement.notes
        notes += [note for question in answered for note in question.notes]
        used = data.used | read | (asked.remarks if answered else set())
        pending = asked.doubted | (set() if is_plain else asked.verbs)
        notes += leftovers(data.passage, used, data.index, data.clauses, pending)
        for question, cause in failed:
            sentence = f"{cause[0].upper()}{cause[1:]}." if cause[1:2].isalpha() else f"{cause}."
            notes.append(f"{NOT_ANSWERED.format(asked.quote(question))} {sentence}")
        return notes


def _statement_and_facts(facts: Facts) -> tuple[Statement, Facts]:
    return statement_of(facts), facts


def _subjects(
    statement: Statement, matrices: Mapping[str, ScalarRows], values: Iterable[str]
) -> Subjects:
    """Return the names that a question may be about."""
    if isinstance(statement, MatrixRule):
        sequences, named = {*filter(None, [statement.vector])}, {*matrices} or {statement.name}
    else:
        sequences, named = {rule.name for rule in statement.rules if rule.total_from is None}, set()
        statement = statement.fixing.stated if statement.fixing else statement
    letters = {*statement.letters, *values}
    letters -= {*sequences, *named, statement.index, getattr(statement, "name", "")}
    return Subjects(sequences, named, letters, statement.index)
