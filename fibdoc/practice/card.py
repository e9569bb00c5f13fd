"""One problem as it is set: its statement, its question, its hints and its answer."""

from collections.abc import Iterator
from itertools import pairwise

from fibdoc.reading.questions.exercise import Exercise
from fibdoc.steps.answers.replies import replies
from fibdoc.steps.characteristic import obstacle
from fibdoc.steps.document import Prose, Step
from fibdoc.steps.worked_problem import Method, worked


class Card:
    """A problem, worked as one would by hand: without a matrix, if it is about one sequence.

    >>> card = Card("a(n) = 3a(n-1), a(0) = 2. Solve it.")
    >>> card.question, card.hints[0].title
    ('Solve it.', 'The characteristic equation')
    """

    def __init__(self, problem: str) -> None:
        exercise = Exercise(problem)
        self.statement = exercise.statement
        self.method: Method = "matrix" if obstacle(self.statement) else "characteristic"
        solved = worked(self.statement, exercise.diagonal_letters, self.method)
        reply, is_plain = replies(exercise, solved)
        self.question = exercise.question_words or "Find a formula."
        self.posed, self.notes = solved.problem(is_open=True), reply.notes
        self.answer = solved.formulas if is_plain else reply.blocks
        steps = solved.solving if is_plain else reply.steps
        self.hints = [hint for step in steps for hint in _paragraphs(step)]


def _paragraphs(step: Step) -> Iterator[Step]:
    """Yield each paragraph with the equations that follow it. Only the first has the title."""
    is_prose = [isinstance(block, Prose) for block in step.blocks]
    shown = [i for i, x in enumerate(is_prose) if not x]
    starts = [i + 1 for i in shown[:-1] if is_prose[i + 1]]  # closing prose is not by itself
    for start, end in pairwise([0, *starts, len(is_prose)]):
        yield Step("" if start else step.title, step.blocks[start:end])
