"""How a text is read, before anything in it is solved or proved."""

from typing import NamedTuple

from fibdoc.common import limits
from fibdoc.linear.solution import Unsolved
from fibdoc.linear.statement import is_matrix_alone
from fibdoc.notation.objects import Expression
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Latex, Text
from fibdoc.proof.equation import Typeset, provided
from fibdoc.reading.claims import KNOWN, read_claims, read_definitions
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.reading.questions.question import Ask
from fibdoc.solving.stated_problem import StatedSequences
from fibdoc.steps import restatement
from fibdoc.steps.document import Block
from fibdoc.steps.worked_problem import styled


class Preview(NamedTuple):
    """What was read, the style to write it in, and the notes on the text."""

    blocks: list[Block]
    style: Latex
    notes: list[str]
    question: str = ""  # the text's own words, unescaped


class _Unproved(Typeset):
    """Sides that the text says are equal, on these ranges."""

    def __init__(self, *sides: Expression, ranges: tuple[Expression, ...] = ()) -> None:
        self.sides, self.ranges = sides, ranges

    def written(self, style: Text) -> str:
        style = style.beside(self.sides)
        return " = ".join(write(side, style) for side in self.sides) + provided(self.ranges, style)


def of_problem(text: str) -> Preview:
    """Return a problem as its steps would begin. The notes suppose that each question is answered.

    >>> preview = of_problem("Some fish. a_n = 2a_{n-1} + 1, a_0 = 3. Find a_9.")
    >>> preview.blocks[1], preview.question, preview.notes
    ([a(n) = 2a(n - 1) + 1], 'Find a_9.', ['This was not used: “Some fish.”'])
    """
    exercise = Exercise(text)
    statement, questions = exercise.statement, exercise.questions
    is_plain = all(question.ask in (Ask.FORMULA, Ask.POWERS) for question in questions)
    if is_matrix_alone(statement):
        blocks = restatement.of_matrix(statement, _Unproved, is_open=not is_plain)
    else:
        stated = StatedSequences(statement, Unsolved(statement.entrywise(), limits.DERIVE_ORDER))
        blocks = restatement.of_sequences(stated, _Unproved, is_open=not is_plain)
    notes = exercise.notes(questions, [], is_plain)
    return Preview([*blocks], styled(Latex(), statement), notes, exercise.question_words)


def of_claim(text: str, where: str) -> Preview:
    """Return each equation of a claim, true or not, with its ranges.

    >>> of_claim("F(1) + ... + F(n) = 7", "").blocks
    [[Σ[k = 1..n] F(k) = 7  for n ≥ 1]]
    """
    scope, notes = read_definitions(where, KNOWN)
    claims = read_claims(text, scope)
    return Preview([[_Unproved(*x.sides, ranges=x.ranges)] for x in claims], Latex(), [*notes])
