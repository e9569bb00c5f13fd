"""Eigenvalues, eigenvectors, and P and D."""

import sympy as sp
from sympy import MatMul

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Rules
from fibdoc.notation.objects import Expression, Inverted, NamedMatrix
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import Prover
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue
from fibdoc.steps.answers.reply import Reply, for_programs, label, yes_or_no
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Relation, Step, listed
from fibdoc.steps.eigen_section import (
    characteristic,
    counts,
    eigenvectors_of,
    located,
    polynomial_forms,
)
from fibdoc.steps.worked_problem import Eigen

_DEPENDS = "it depends on the values of the letters"


def _opening(setting: Setting, eigen: Eigen) -> list[Block]:
    """Return the matrix, if the problem does not show it under that name."""
    A, statement = eigen.decomposition.A, setting.statement
    if not isinstance(statement, Rules) and statement.name == A.args[0].name:
        return []
    return [setting.line(("matrix", A), Prose("The matrix is {}.", Equation(A, A.value)))]


def polynomial(setting: Setting, question: Question) -> Reply:
    """Answer with the characteristic polynomial."""
    if setting.is_one_sequence:
        step, decomposition = setting.sequences.equation
        value = polynomial_forms(decomposition)[0]
        blocks: list[Block] = [Prose("The characteristic equation is")]
        blocks.append([Relation(value, "=", sp.S.Zero)])
        return Reply({"characteristic polynomial": for_programs(value)}, blocks, [step])
    eigen = setting.eigen(question.subject)
    first, *others = characteristic(eigen.decomposition).sides
    forms = [side for side in others if not isinstance(side, sp.Determinant)]
    blocks = [*_opening(setting, eigen), Prose("The characteristic polynomial is")]
    blocks += [[Equation(first, *forms)], Prose("Set to zero, it is the characteristic equation.")]
    step = Step("The characteristic polynomial", eigen.values.blocks[:2])
    return Reply({"characteristic polynomial": for_programs(forms[0])}, blocks, [step])


def eigenvalues(setting: Setting, question: Question) -> Reply:
    """Answer with each eigenvalue as often as it occurs, or with whether a number is one."""
    if setting.is_one_sequence:
        (step, decomposition), blocks, what = setting.sequences.equation, [], "roots"
    else:
        eigen = setting.eigen(question.subject)
        step, decomposition = eigen.values, eigen.decomposition
        blocks, what = _opening(setting, eigen), "eigenvalues"
    prose = Prose(
        f"The {what} are" if decomposition.eigenvalues[1:] else f"The only {what[:-1]} is"
    )
    blocks += [prose, [*map(located, decomposition.eigenvalues)]]
    for e in (e for e in decomposition.eigenvalues if e.multiplicity > 1):
        blocks.append(Prose("{} has multiplicity {}.", e.name, sp.S(e.multiplicity)))
    blocks = [setting.line((decomposition.A, what, i), block) for i, block in enumerate(blocks)]
    if question.tree:
        (number,) = setting.sides(question.tree)
        is_one = _equal_to(decomposition, number) is not None
        verdict = Prose(f"So {{}} is {'' if is_one else 'not '}one of them.", number)
        return Reply({f"{label(number)} is one of the {what}": is_one}, [*blocks, verdict], [step])
    found = [for_programs(e.name) for e in decomposition.eigenvalues for _ in range(e.multiplicity)]
    return Reply({what: found}, blocks, [step])


def multiplicities(setting: Setting, question: Question) -> Reply:
    """Answer with a row for each eigenvalue: itself, and its two multiplicities."""
    eigen = setting.eigen(question.subject)
    if eigen.decomposition.spectrum.scalars.letters:
        raise FibdocError(_DEPENDS)
    rows = [[*map(for_programs, row)] for row in counts(eigen.decomposition).rows]
    named = [*map(located, eigen.decomposition.eigenvalues)]
    blocks = [
        *_opening(setting, eigen),
        Prose("With") + listed(named).then(", the multiplicities are"),
    ]
    return Reply({"multiplicities": rows}, [*blocks, counts(eigen.decomposition)], [eigen.vectors])


def _equal_to(decomposition: Diagonalisation, number: Expression) -> Eigenvalue | None:
    """Return the eigenvalue that equals the number, if there is one."""
    for e in decomposition.eigenvalues:
        if Prover().compare(e.name, number) is Comparison.EQUAL:
            return e
    if decomposition.spectrum.scalars.letters or number.free_symbols:
        raise FibdocError(_DEPENDS)
    return None


def eigenvectors(setting: Setting, question: Question) -> Reply:
    """Answer with a basis of each eigenspace, or of one."""
    eigen = setting.eigen(question.subject)
    decomposition, name = eigen.decomposition, "eigenvectors"
    chosen, blocks = decomposition.eigenvalues, _opening(setting, eigen)
    if question.tree:
        (number,) = setting.sides(question.tree)
        name += f" for {label(number)}"
        if (only := _equal_to(decomposition, number)) is None:
            prose = Prose("{} is not an eigenvalue, so it has no eigenvector.", number)
            return Reply({name: None}, [*blocks, prose], [eigen.values])
        chosen = [only]
    for e in chosen:
        vectors = eigenvectors_of(decomposition, e)
        these = "combinations" if vectors[1:] else "multiples"
        blocks.append(Prose(f"For {{}}, the eigenvectors are the nonzero {these} of", located(e)))
        blocks.append([Equation(x, x.value) for x in vectors])
    if decomposition.spectrum.scalars.letters:
        blocks.append(Prose("For special values of the letters there may be others."))
    found = [
        [*map(for_programs, x.value)] for e in chosen for x in eigenvectors_of(decomposition, e)
    ]
    return Reply({name: found}, blocks, [eigen.vectors])


def _verdict(setting: Setting, question: Question, eigen: Eigen) -> tuple[bool, list[Block]]:
    """Return whether the matrix can be diagonalised, and why."""
    decomposition, A = eigen.decomposition, eigen.decomposition.A
    if not decomposition.diagonalisable:
        e = next(e for e in decomposition.eigenvalues if len(e.chains) < e.multiplicity)
        count = f"{len(e.chains)} independent eigenvector{'s' * (len(e.chains) > 1)}"
        text = f"{{}} is not diagonalisable: {{}} has multiplicity {{}}, but only {count}."
        holds, prose = False, Prose(text, A, located(e), sp.S(e.multiplicity))
    elif decomposition.is_complex and Cue.REALS in question.cues:
        text = (
            "{} is not diagonalisable over the real numbers: some of its eigenvalues are not real."
        )
        holds, prose = False, Prose(text, A)
    else:
        over = " over the complex numbers, though not over the reals" * decomposition.is_complex
        text = (
            f"{{}} is diagonalisable{over}: it has {decomposition.size} independent eigenvectors."
        )
        holds, prose = True, Prose(text, A)
    return holds, [*_opening(setting, eigen), setting.line((A, holds), prose)]


def diagonalisable(setting: Setting, question: Question) -> Reply:
    """Answer whether the matrix can be diagonalised, and why."""
    eigen = setting.eigen(question.subject)
    decomposition = eigen.decomposition
    is_distinct = all(e.multiplicity == 1 and e.field.roots for e in decomposition.eigenvalues)
    if decomposition.spectrum.scalars.letters and not is_distinct:
        raise FibdocError(_DEPENDS)
    holds, blocks = _verdict(setting, question, eigen)
    return Reply(yes_or_no(question, "diagonalisable", holds), blocks, [eigen.vectors])


def diagonalisation(setting: Setting, question: Question) -> Reply:
    """Answer with P and D, in the statement's letters."""
    eigen = setting.eigen(question.subject)
    decomposition, A = eigen.decomposition, eigen.decomposition.A
    basis, diagonal = setting.exercise.letters_for(question)
    name, (holds, why) = f"{basis} and {diagonal}", _verdict(setting, question, eigen)
    if decomposition.spectrum.scalars.letters and (not holds or Cue.REALS in question.cues):
        raise FibdocError(_DEPENDS)
    if not holds:
        return Reply({name: None}, why, [eigen.vectors])
    full = decomposition.over_complex_numbers if decomposition.has_blocks else decomposition
    X, D = NamedMatrix(basis, full.X.value), NamedMatrix(diagonal, full.Lambda.value)
    if question.similarity.is_inverse:  # A = P⁻¹DP, so the eigenvectors are the columns of P⁻¹
        P = NamedMatrix(basis, full.X_inverse.args[1])
        columns = Inverted(P, X.value)
        similar = MatMul(columns, D, P)
    else:
        P = columns = X
        similar = MatMul(P, D, Inverted(P, full.X_inverse.args[1]))
    blocks: list[Block] = [*(why if decomposition.is_complex else _opening(setting, eigen))]
    blocks += [Prose("{}, where", Equation(A, similar)), [Equation(x, x.value) for x in (P, D)]]
    if named := [located(e) for e in decomposition.eigenvalues if e.name in D.value.free_symbols]:
        blocks.append(Prose("and") + listed(named).then("."))
    if decomposition.X == P and decomposition.Lambda == D:
        step = eigen.basis
    else:
        how = Prose(
            "Make the eigenvectors the columns of {}, and put the eigenvalues on the diagonal of "
            "{} in the same order. Then {}, where",
            columns, D, Equation(MatMul(A, columns), MatMul(columns, D)),
        )  # fmt: skip
        step = Step("Diagonalising", [how, [Equation(columns, X.value), Equation(D, D.value)]])
    setting.scope = setting.scope.declare(basis, P).declare(diagonal, D)  # for "find P⁻¹"
    rows = ([[*map(for_programs, row)] for row in each.value.tolist()] for each in (P, D))
    return Reply({name: tuple(rows)}, blocks, [eigen.vectors, step])
