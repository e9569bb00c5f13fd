"""One problem, solved, and the steps to its formulas. Each step is written when first needed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias, TypeVar

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.common.threads import lazy
from fibdoc.linear.statement import MatrixRule, Statement, is_matrix_alone
from fibdoc.notation.objects import Expression, Index, Named, put
from fibdoc.notation.styles import Text
from fibdoc.proof.equation import Equation
from fibdoc.solving import letter_names
from fibdoc.solving.diagonalisation import Diagonalisation
from fibdoc.solving.proved_formulas import Powers, Sequences
from fibdoc.steps import (
    characteristic,
    check_table,
    diagonal_sections,
    eigen_section,
    formula_section,
    long_run,
    matrix_form,
    restatement,
)
from fibdoc.steps.document import Block, Prose, Step, listed
from fibdoc.steps.sketch import Sketch, sketch
from fibdoc.steps.working_objects import WIDEST, Working

Method: TypeAlias = Literal["matrix", "characteristic"]
FactorNames: TypeAlias = tuple[str, str] | None  # the statement's own P and D
Style = TypeVar("Style", bound=Text)


class Eigen:
    """The steps that diagonalise a matrix.

    `values`, `vectors` and `chains` each extend the one before, so only the longest is shown.
    """

    def __init__(self, decomposition: Diagonalisation) -> None:
        self.decomposition = decomposition

    @lazy
    def values(self) -> Step:
        return Step("Eigenvalues", [*eigen_section.eigenvalues(self.decomposition)])

    @lazy
    def vectors(self) -> Step:
        blocks = [*self.values.blocks, *eigen_section.eigenvectors(self.decomposition)]
        return Step("Eigenvalues and eigenvectors", blocks)

    @lazy
    def chains(self) -> Step:
        blocks = [*self.vectors.blocks, *eigen_section.generalised(self.decomposition)]
        return self.vectors._replace(blocks=blocks)

    @lazy
    def basis(self) -> Step:
        title = "Diagonalising" if self.decomposition.diagonalisable else "The Jordan form"
        return Step(title, [*diagonal_sections.diagonalise(self.decomposition)])

    def powered(self, t: Index) -> list[Step]:
        """Return the steps as far as Λᵗ."""
        blocks = [*self.basis.blocks, *diagonal_sections.power_of_lambda(self.decomposition, t)]
        return [self.chains, self.basis._replace(blocks=blocks)]


class WorkedPowers:
    """The steps to a matrix's powers. Pass `eigen` to share another problem's diagonalising."""

    def __init__(
        self, statement: MatrixRule, letters: FactorNames, eigen: Eigen | None = None
    ) -> None:
        limits.at_most(limits.DERIVE_MATRIX_SIZE, len(statement.rows), "the size of the matrix")
        self.statement, self.answer = statement, Powers(statement, named=True)
        alphabet = self.answer.alphabet()
        alphabet.reserve(letters or ())
        self.eigen = eigen or Eigen(
            Diagonalisation(self.answer.spectrum, statement.name, alphabet, letters=letters)
        )

    def problem(self, *, is_open: bool) -> list[Block]:
        """Return how the problem was read. If it `is_open`, no formula is promised."""
        return [*restatement.of_matrix(self.statement, Equation, is_open=is_open)]

    @lazy
    def formulas(self) -> list[Block]:
        """The formulas, as the answer states them."""
        return [*formula_section.matrix_answer(self.answer)]

    @property
    def sides(self) -> list[tuple[Expression, Expression]]:
        """The two sides of the formula."""
        return [(self.answer.equation.sides[0], self.answer.expr)]

    @lazy
    def solving(self) -> list[Step]:
        """The steps that find the formulas."""
        if self.answer.size == 1:
            return []
        powers = diagonal_sections.powers(self.eigen.decomposition, self.answer)
        return [*self.eigen.powered(self.answer.index), Step("Every power at once", [*powers])]

    @lazy
    def checking(self) -> list[Step]:
        """The step that checks the formulas at the first few indices, if that is useful."""
        blocks = check_table.first_powers(self.eigen.decomposition, self.answer)
        return [Step("Checking the first powers", [*blocks])] if self.answer.size > 1 else []

    @lazy
    def long_run(self) -> list[Step]:
        return [Step("The long run", [*long_run.of_powers(self.eigen.decomposition, self.answer)])]

    def sketch(self) -> Sketch:
        return sketch(self.eigen.decomposition, self.statement.index, {}, None)


class WorkedSequences:
    """The steps that solve a recurrence, a system, or a vector and its matrix."""

    def __init__(self, statement: Statement, letters: FactorNames, method: Method) -> None:
        self.statement, self.answer = statement, Sequences(statement, most=limits.DERIVE_ORDER)
        self.working, self.method = Working(self.answer, letters), method
        self.eigen = Eigen(self.working.decomposition)
        # A distant value fixes a letter through the formula, so that is found first, in letters.
        is_distant = self.answer.fixing and self.answer.fixing.needs_formula
        self.lettered = self.unfixed if is_distant else None

    @lazy
    def unfixed(self) -> "WorkedSequences":
        """The problem without its spare values."""
        assert self.answer.fixing
        return WorkedSequences(self.answer.fixing.lean, None, self.method)

    @lazy
    def fixed(self) -> dict[Expression, Expression]:
        """A name for each letter's value, which is in powers if its digits would fill a line."""
        return letter_names.names(self.answer, self.lettered.answer if self.lettered else None)

    @lazy
    def equations(self) -> dict[str, Equation]:
        """The formulas as they are shown. A letter with a long value stays in them by name."""
        if not (self.lettered and letter_names.is_long(self.answer)):
            return self.answer.equations
        in_letters = self.lettered.answer.equations
        return {
            name: Equation(own.sides[0], put(in_letters[name].sides[1], self.fixed))
            for name, own in self.answer.equations.items()
        }

    def problem(self, *, is_open: bool) -> list[Block]:
        """Return how the problem was read. If it `is_open`, no formula is promised."""
        return [*restatement.of_sequences(self.answer, self._as_stated, is_open=is_open)]

    def _as_stated(self, *sides: Expression) -> Equation:
        """Return the equation, in which a letter that was fixed keeps its name."""
        return Equation(*(put(side, self.fixed) for side in sides))

    @lazy
    def formulas(self) -> list[Block]:
        """The formulas, as the answer states them."""
        if self.lettered and letter_names.is_long(self.answer):
            letters = listed([x for x in self.fixed.values() if isinstance(x, Named)])
            prose = Prose("In terms of") + letters.then(",")
            prose += formula_section.provided_that(self.answer.conditions)
            return [prose, [*self.equations.values()]]
        return [*formula_section.formulas(self.answer)]

    @property
    def sides(self) -> list[tuple[Expression, Expression]]:
        """The two sides of each formula."""
        return [(x.sides[0], self.answer.plain(x.sides[1])) for x in self.answer.equations.values()]

    @lazy
    def equation(self) -> tuple[Step, Diagonalisation]:
        """The step that finds one sequence's characteristic equation, and its roots."""
        if why := characteristic.obstacle(self.answer.rules.homogeneous()):
            raise FibdocError(f"a characteristic equation is for one sequence, but {why}")
        roots = characteristic.roots_of(self.answer)
        blocks = characteristic.equation(self.answer, roots)
        return Step("The characteristic equation", [*blocks]), roots

    @lazy
    def solving(self) -> list[Step]:
        """The steps that find the formulas."""
        if self.lettered:
            return self.lettered.solving
        if self.method == "characteristic":
            first, roots = self.equation
            return [first, *characteristic.steps(self.answer, roots)]
        return [*self._by_matrix()]

    def _by_matrix(self) -> Iterator[Step]:
        working, decomposition = self.working, self.working.decomposition
        if decomposition.size == 1:
            if decomposition.A.value[0] != 0:
                yield Step("Repeated multiplication", [*diagonal_sections.one_factor(working)])
        elif any(entry != 0 for entry in working.first):
            if not working.is_as_stated:
                what = "recurrence" if len(self.answer.named) == 1 else "system"
                yield Step(f"The {what} as a matrix", [*matrix_form.as_matrix(working)])
            yield from self.eigen.powered(working.n - working.origin)
            yield Step("Solving for the state", [*diagonal_sections.solve_for_state(working)])

    @lazy
    def checking(self) -> list[Step]:
        """The step that checks the formulas at the first few indices, if that is useful."""
        if self.answer.solution.far or self.lettered:
            return []
        return [Step("Checking the first terms", [*check_table.first_terms(self.working)])]

    @lazy
    def long_run(self) -> list[Step]:
        """The step on how the terms behave, if they go on and the matrix's steps were shown."""
        if self.answer.solution.is_finite or self.method == "characteristic" or self.lettered:
            return []
        return [Step("The long run", [*long_run.of_sequences(self.working)])]

    def sketch(self) -> Sketch:
        answer, last = self.answer, None
        if answer.solution.scattered and not answer.solution.far:
            last = max(int(given.at) for given in answer.rules.given)
        return sketch(self.eigen.decomposition, self.statement.index, answer.sequences, last)


Worked: TypeAlias = WorkedPowers | WorkedSequences


def worked(statement: Statement, letters: FactorNames, method: Method) -> Worked:
    """Solve a problem of either sort."""
    if is_matrix_alone(statement):
        return WorkedPowers(statement, letters)
    return WorkedSequences(statement, letters, method)


def to_formula(solved: Worked) -> list[Step]:
    """Return the steps that end with the formula, for an answer that goes on from it."""
    return [*solved.solving, Step("The formula", solved.formulas)]


def styled(style: Style, statement: Statement) -> Style:
    """Return the style in which a problem's steps are written."""
    widest = None if isinstance(statement, MatrixRule) else WIDEST
    taken = "i" in statement.letters
    return replace(
        style, decimals=statement.decimals, widest=widest, i_is_taken=taken, conditions=False
    )
