"""`derive`: the lesson, carried out for any recurrence, system or matrix."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import SupportsIndex, TypeVar

import sympy as sp

from fibdoc.linear.sequences import Solved
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.styles import Latex, Text
from fibdoc.numbers import limits
from fibdoc.numbers.errors import FibdocError, brief, public
from fibdoc.numbers.exact import integer
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof.equation import Equation
from fibdoc.solving.answer import Powers, Sequences
from fibdoc.solving.closed_form import ClosedForm
from fibdoc.solving.conditions import conditions
from fibdoc.solving.diagonalisation import Diagonalisation
from fibdoc.solving.posing import Rows, posed, statement_of
from fibdoc.solving.power import MatrixPower
from fibdoc.steps import checking, diagonalising, long_run, opening
from fibdoc.steps.document import (
    Block,
    LatexDocument,
    Markdown,
    Notes,
    Prose,
    Step,
    Terminal,
    items_of,
    listed,
)
from fibdoc.steps.eigenvectors import eigenvalues_and_vectors
from fibdoc.steps.read_only import ReadOnly
from fibdoc.steps.sketch import Sketch, sketch
from fibdoc.steps.working import WIDEST, Working

Style = TypeVar("Style", bound=Text)
Section = tuple[str, Iterable[Block]]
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
    notes: tuple[str, ...]
    """Sentences on what in the text was not used, was assumed or is not answered. Usually empty.

    They quote the text as it was typed. The steps show them above the answer, escaped.
    """

    def __init__(self, recurrence: Recurrence | str | Rows) -> None:
        self._problem = problem = posed(recurrence)
        statement = statement_of(problem)
        formulas: dict[str, ClosedForm | MatrixPower]
        sequences: dict[str, Solved]
        last = None
        if isinstance(statement, MatrixRule) and not statement.vector:
            limits.at_most(limits.DERIVE_MATRIX_SIZE, len(statement.rows), "the size of the matrix")
            powers = Powers(statement, named=True)
            formulas = {statement.name: MatrixPower.of(problem, powers)}
            assumed = powers.conditions
            first = opening.matrix_problem(powers), opening.matrix_answer(powers)
            method = Diagonalisation(powers.spectrum, statement.name, powers.alphabet())
            sections, sequences = _of_matrix(method, powers), {}
        else:
            assert not isinstance(problem, list)
            answer = Sequences(statement, most=limits.DERIVE_ORDER)
            formulas = {name: ClosedForm.of(problem, name, answer) for name in answer.equations}
            assumed = answer.conditions
            if answer.solution.scattered and not answer.solution.far:
                last = max(int(given.at) for given in answer.rules.given)
            first = opening.problem(answer), opening.formulas(answer)
            working = Working(answer)
            sections, method, sequences = (
                _of_sequences(working),
                working.method,
                answer.sequences,
            )
        self.formulas, self.closed_form = ReadOnly(formulas), next(iter(formulas.values()))
        self.notes = statement.notes
        self._steps = [
            Step("The problem", [*first[0]]),
            *([Step("Notes", [Notes(self.notes)])] if self.notes else []),
            Step(_ANSWER, [*first[1]]),
            *_numbered(sections, assumed),
        ]
        self._statement, self._plotted = statement, (method, statement.index, sequences, last)

    @property
    def sketch(self) -> Sketch:
        return sketch(*self._plotted)

    def styled(self, style: Style) -> Style:
        statement = self._statement
        widest = None if isinstance(statement, MatrixRule) else WIDEST
        taken = "i" in statement.letters
        return replace(
            style, decimals=statement.decimals, widest=widest, i_is_taken=taken, conditions=False
        )

    def sections(self, writer: Terminal, figure: str = "") -> list[str]:
        written = [*map(writer.section, self._steps)]
        place = 1 + [step.title for step in self._steps].index(_ANSWER)  # the figure follows it
        return [*written[:place], *filter(None, [figure]), *written[place:]]

    def markdown(self, *, level: SupportsIndex = 2) -> str:
        """Return Markdown with `$` and `$$` maths, and a heading of this level for each step.

        Examples:
            >>> from fibdoc import derive
            >>> derive("a(n) = 3a(n-1), a(0) = 1").markdown(level=3).splitlines()[0]
            '### The problem'
        """
        if not 1 <= (level := integer(level, "the level")) <= 6:
            raise FibdocError(f"the heading level must be from 1 to 6, not {brief(level)}")
        return "\n".join(self.sections(Markdown(self.styled(Latex()), level)))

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
        return Derivation, (self._problem,)


def _numbered(sections: Iterable[Section], assumed: Sequence[sp.Ne]) -> Iterator[Step]:
    """The working may divide by something that the answer does not. It says so where it does."""
    for number, (title, written) in enumerate(sections, 1):
        blocks = [*written]
        proved = [
            item for block in blocks for item in items_of(block) if isinstance(item, Equation)
        ]
        needed = conditions(condition.lhs for each in proved for condition in each.conditions)
        if new := [condition for condition in needed if condition not in assumed]:
            note = Prose("This working, though not the answer, assumes that") + listed(new).then(
                "."
            )
            blocks, assumed = [*blocks, note], [*assumed, *new]
        yield Step(f"{number}. {title}", blocks)


def _of_matrix(method: Diagonalisation, answer: Powers) -> Iterator[Section]:
    if method.size > 1:
        yield "Eigenvalues and eigenvectors", eigenvalues_and_vectors(method)
        yield _title(method), diagonalising.diagonalise(method, answer.index)
        yield "Every power at once", diagonalising.powers(method, answer)
        yield "Checking the first powers", checking.first_powers(method, answer)
    yield "The long run", long_run.of_powers(method, answer)


def _of_sequences(working: Working) -> Iterator[Section]:
    method, solution = working.method, working.answer.solution
    if method.size == 1:
        if method.A.value[0] != 0:
            yield "Repeated multiplication", diagonalising.one_factor(working)
    elif any(entry != 0 for entry in working.first):
        if not working.is_as_stated:
            what = "recurrence" if len(solution.sequences) == 1 else "system"
            yield f"The {what} as a matrix", opening.as_matrix(working)
        yield "Eigenvalues and eigenvectors", eigenvalues_and_vectors(method)
        yield _title(method), diagonalising.diagonalise(method, working.n - working.origin)
        yield "Solving for the state", diagonalising.solve_for_state(working)
    if not solution.far:
        yield "Checking the first terms", checking.first_terms(working)
    if not solution.is_finite:
        yield "The long run", long_run.of_sequences(working)


def _title(method: Diagonalisation) -> str:
    return "Diagonalising" if method.diagonalisable else "The Jordan form"


def derive(recurrence: Recurrence | str | Rows) -> Derivation:
    """Solve a problem by the matrix method, in titled steps whose equations are all proved.

    The steps say how the problem was read, with any notes on that, and give the answer. Then come
    the matrix, its eigenvalues and eigenvectors, the diagonalisation or Jordan form, a check and
    the long run, unless the problem is on a finite range.

    Args:
        recurrence: A `Recurrence`, a square matrix as `matrix_power` takes it, or text: a
            recurrence, coupled sequences, or a matrix with or without a start. The steps use its
            letters.

    Examples:
        >>> from fibdoc import derive
        >>> steps = derive("a_n = 4a_{n-1} - 4a_{n-2} + 2^n, a_0 = 1, a_1 = 2")
        >>> steps.closed_form
        a(n) = ((n^2 - n + 2)/2)·2^n
        >>> "## 3. The Jordan form" in steps.markdown()
        True
        >>> derive("x(n+1) = 2x(n) + y(n), y(n+1) = x(n) + 2y(n), x(0) = 2, y(0) = 0").formulas["y"]
        y(n) = 3^n - 1
        >>> derive([[2, 1], [0, 2]]).closed_form(10)
        [[1024, 5120], [0, 1024]]
    """
    return Derivation(recurrence)
