"""`derive`: the lesson, carried out for any recurrence, system or matrix."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, SupportsIndex, get_args

import sympy as sp

from fibdoc.common.errors import FibdocError, brief, public
from fibdoc.linear.statement import Statement
from fibdoc.notation.styles import Latex, Text
from fibdoc.numbers.exact import integer
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof import ledger
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.solving.arguments import (
    GivenRows,
    GivenVector,
    Posed,
    posed,
    started,
    statement_of,
    vector_of,
)
from fibdoc.solving.closed_form import ClosedForm
from fibdoc.solving.conditions import conditions
from fibdoc.solving.power import MatrixPower
from fibdoc.steps.answers import unknowns
from fibdoc.steps.answers.replies import replies
from fibdoc.steps.answers.reply import Reply
from fibdoc.steps.characteristic import obstacle
from fibdoc.steps.document import (
    LatexDocument,
    Markdown,
    Notes,
    Prose,
    Step,
    Terminal,
    divisors_in,
    listed,
)
from fibdoc.steps.read_only import ReadOnly
from fibdoc.steps.sketch import Sketch
from fibdoc.steps.worked_problem import Method, Style, Worked, WorkedPowers, styled, worked

_ANSWER = "The answer"


@public
class Derivation:
    """The worked steps for one problem. `derive` makes one.

    It shows as mathematics in Jupyter, and `print` writes it as plain text.

    Examples:
        >>> from fibdoc import derive
        >>> print(derive("T(n) = 2T(n-1) + 1, T(0) = 0"))  # doctest: +ELLIPSIS
        The problem
        -----------
        <BLANKLINE>
        For n ≥ 1,
        <BLANKLINE>
            T(n) = 2T(n - 1) + 1
        ...
    """

    formulas: Mapping[str, ClosedForm | MatrixPower]
    """By name: a formula for each unknown sequence or vector, or the powers of a matrix alone."""
    closed_form: ClosedForm | MatrixPower
    """The first of the formulas."""
    answers: Mapping[str, Any]
    """By label, the answer to each question in the text, in the order asked.

    A value is an exact number, a SymPy expression, a list or a list of rows. A yes or no is a
    `bool`, a diagonalisation is the tuple `(P, D)`, and what does not exist is `None`. It is empty
    if the text asks for nothing but the formula.
    """
    notes: tuple[str, ...]
    """Sentences on what in the text was not used, was assumed or is not answered. Usually empty.

    They quote the text as it was typed. The steps show them above the answer, escaped.
    """

    def __init__(
        self,
        recurrence: Recurrence | str | GivenRows,
        *,
        start: GivenVector | None = None,
        method: Method | None = None,
    ) -> None:
        problem, first = posed(recurrence), None if start is None else vector_of(start)
        self._arguments = problem, first, method
        begin = (lambda x: x) if first is None else partial(started, start=first)
        exercise = Exercise(problem, begin) if isinstance(problem, str) else None
        statement = exercise.statement if exercise else begin(statement_of(problem))
        chosen = _method(statement, method, bool(exercise and exercise.names_the_method))
        self._worked = solved = worked(
            statement, exercise.diagonal_letters if exercise else None, chosen
        )
        # The formulas are pickled as their problem, which the text alone may not be.
        is_altered = first is not None or (exercise and exercise.is_altered)
        formulas = _formulas(statement if is_altered else problem, solved)
        self.formulas, self.closed_form = ReadOnly(formulas), next(iter(formulas.values()))

        reply, is_plain = Reply({}, [], notes=statement.notes), True
        if exercise:
            reply, is_plain = replies(exercise, solved)
        if is_plain:
            steps = [*solved.solving, *solved.checking, *solved.long_run]
            reply = Reply({}, solved.formulas, steps, reply.notes)
        reply = unknowns.with_fixed(reply, solved)
        self.answers, self.notes = ReadOnly(reply.values), tuple(reply.notes)
        assumed = [*solved.answer.conditions, *conditions(divisors_in(reply.blocks))]
        self._steps = [
            Step("The problem", solved.problem(is_open=not is_plain)),
            *([Step("Notes", [Notes(self.notes)])] if self.notes else []),
            Step(_ANSWER, reply.blocks),
            *_numbered(reply.steps, assumed),
        ]

    @property
    def sketch(self) -> Sketch:
        return self._worked.sketch()

    def styled(self, style: Style) -> Style:
        return styled(style, self._worked.statement)

    def sections(self, writer: Terminal) -> list[str]:
        return [*map(writer.section, self._steps)]

    def halves(self, writer: Terminal) -> tuple[str, str]:
        # The steps as far as the answer, and then the working.
        end = 1 + [step.title for step in self._steps].index(_ANSWER)
        written = self.sections(writer)
        return "".join(written[:end]), "".join(written[end:])

    def markdown(self, *, level: SupportsIndex = 2) -> str:
        """Return Markdown with `$` and `$$` maths, and a heading of this level for each step.

        Examples:
            >>> from fibdoc import derive
            >>> derive("a(n) = 3a(n-1), a(0) = 1").markdown(level=3).splitlines()[0]
            '### The problem'
        """
        if not 1 <= (level := integer(level, "the level")) <= 6:
            raise FibdocError(f"the heading level must be from 1 to 6, not {brief(level)}")
        ledger.record(text := "\n".join(self.sections(Markdown(self.styled(Latex()), level))))
        return text

    def latex(self) -> str:
        r"""Return LaTeX for the body of a document that loads amsmath.

        Examples:
            >>> from fibdoc import derive
            >>> print(derive("a(n) = 3a(n-1), a(0) = 1").latex().splitlines()[0])
            \subsection*{The problem}
        """
        return "\n".join(self.sections(LatexDocument(self.styled(Latex()))))

    def _repr_markdown_(self) -> str:
        return self.markdown(level=4)

    def __repr__(self) -> str:
        return "\n".join(self.sections(Terminal(self.styled(Text()))))

    def __reduce__(self) -> tuple[object, ...]:
        problem, start, method = self._arguments
        if start is None and method is None:
            return Derivation, (problem,)
        return partial(Derivation, start=start, method=method), (problem,)


def _method(statement: Statement, method: Method | None, is_spoken_of: bool) -> Method:
    """Return the method that was chosen, or else the one that the statement suggests."""
    if method not in (None, *get_args(Method)):
        raise FibdocError('the method must be "matrix" or "characteristic"')
    why = obstacle(statement)
    if method == "characteristic" and why:
        raise FibdocError(f"the characteristic method is for one sequence, but {why}")
    return method or ("characteristic" if is_spoken_of and not why else "matrix")


def _formulas(problem: Posed, solved: Worked) -> dict[str, ClosedForm | MatrixPower]:
    if isinstance(solved, WorkedPowers):
        return {solved.statement.name: MatrixPower.of(problem, solved.answer)}
    return {name: ClosedForm.of(problem, name, solved.answer) for name in solved.answer.equations}


def _numbered(steps: Iterable[Step], assumed: Sequence[sp.Ne]) -> Iterator[Step]:
    """Yield the steps numbered, each with a note if it is the first to divide by something."""
    # The working may need conditions that the answer does not.
    for number, (title, blocks) in enumerate(steps, 1):
        if new := [each for each in conditions(divisors_in(blocks)) if each not in assumed]:
            note = Prose("This working, though not the answer, assumes that") + listed(new)
            blocks, assumed = [*blocks, note.then(".")], [*assumed, *new]
        yield Step(f"{number}. {title}", blocks)


def derive(
    recurrence: Recurrence | str | GivenRows,
    *,
    start: GivenVector | None = None,
    method: Method | None = None,
) -> Derivation:
    """Solve a problem and answer its questions, in titled steps whose equations are all proved.

    The steps say how the problem was read, with any notes on that, and give the answers. Then comes
    the working that they need. With no question, the answer is the formula, and the working is the
    matrix, its eigenvalues and eigenvectors, the diagonalisation or Jordan form, a check and the
    long run.

    Args:
        recurrence: A `Recurrence`, a square matrix as `matrix_power` takes it, or text: a
            recurrence, coupled sequences, or a matrix with or without a start, and any questions.
            The steps use its letters.
        start: A first vector for a matrix, which multiplies it as a column.
        method: `"matrix"`, or `"characteristic"` for one sequence. The default is the matrix,
            unless the text speaks of the characteristic equation, a particular solution or
            undetermined coefficients.

    Examples:
        >>> from fibdoc import derive
        >>> steps = derive("a_n = 4a_{n-1} - 4a_{n-2} + 2^n, a_0 = 1, a_1 = 2")
        >>> steps.closed_form
        a(n) = ((n^2 - n + 2)/2)·2^n
        >>> "## 3. The Jordan form" in steps.markdown()
        True
        >>> derive("u_{n+1} = u_n/2 + 3, u_0 = 0. Find u_3. Does it converge?").answers
        {'u(3)': Fraction(21, 4), 'u(n) converges': True}
        >>> derive("x(n+1) = 2x(n) + y(n), y(n+1) = x(n) + 2y(n), x(0) = 2, y(0) = 0").formulas["y"]
        y(n) = 3^n - 1
        >>> derive([[2, 1], [0, 2]]).closed_form(10)
        [[1024, 5120], [0, 1024]]
        >>> derive([[2, 1], [0, 2]], start=[0, 1]).closed_form(10)
        [5120, 1024]
    """
    return Derivation(recurrence, start=start, method=method)
