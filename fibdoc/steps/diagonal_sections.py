"""The sections that build X and Λ, and use them."""

from collections.abc import Iterator

import sympy as sp
from sympy import ImmutableMatrix, MatAdd, MatMul, MatPow

from fibdoc.linear.alphabet import numbered
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.objects import (
    Expression,
    Index,
    Named,
    NamedMatrix,
    Times,
    plus,
    raised,
    times,
)
from fibdoc.proof.equation import Equation
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue
from fibdoc.solving.proved_formulas import Powers
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Block, Prose
from fibdoc.steps.working_objects import LISTED, SMALL, WIDEST, Working


def diagonalise(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield X and Λ, and how they are made."""
    A, X, L = decomposition.A, decomposition.X, decomposition.Lambda
    size, found = decomposition.size, sum(len(e.chains) for e in decomposition.eigenvalues)
    if decomposition.diagonalisable:
        prose = Prose(
            f"There are {found} independent eigenvectors, so {{}} can be diagonalised. Make them "
            "the columns of {}, and put the eigenvalues on the diagonal of {}.",
            A, X, L,
        )  # fmt: skip
    else:
        prose = Prose(
            f"A basis needs {size} independent eigenvectors, and {{}} has only {found}, so "
            "it cannot be diagonalised. Make the chains the columns of {}. The Jordan form {} has "
            "the eigenvalues on its diagonal, and a one above it for each generalised eigenvector.",
            A, X, L,
        )  # fmt: skip
    if decomposition.has_blocks:
        prose += Prose(
            "To keep everything real, use the real and imaginary parts of a complex vector in "
            "place of it and its conjugate. That pair of eigenvalues becomes a two-by-two block."
        )
    yield prose + Prose("Then {}, where", Equation(MatMul(A, X), MatMul(X, L)))
    yield [Equation(X, X.value), Equation(L, L.value)]


def power_of_lambda(decomposition: Diagonalisation, t: Index) -> Iterator[Block]:
    """Yield Λᵗ, and why it has that form."""
    rotations = [e for e in decomposition.eigenvalues if e.field.is_rotation and not e.position]
    prose = Prose("")
    for e in rotations[:SMALL]:
        prose += _polar(decomposition, e)
    if decomposition.diagonalisable and rotations:
        prose += Prose("A power repeats both, so")
    elif decomposition.diagonalisable:
        prose += Prose("A diagonal matrix is powered entry by entry:")
    elif any(c.place.step and c.eigenvalue.entry != 0 for c in decomposition.columns):
        prose += Prose(
            "In its powers, the ones above the diagonal bring in factors of the exponent:"
        )
    else:
        prose += Prose("In its powers, the ones above the diagonal move along and then vanish:")
    yield prose
    yield [Equation(MatPow(decomposition.Lambda, t), decomposition.Lambda_power(t))]


def _polar(decomposition: Diagonalisation, e: Eigenvalue) -> Prose:
    """Say what a complex eigenvalue is in polar form, and what its block does."""
    radius, angle = e.field.polar[0], decomposition.angle(e)
    waves = sp.cos(angle, evaluate=False), times(sp.I, sp.sin(angle, evaluate=False))
    prose = Prose("In polar form {}", Equation(e.name, times(radius, plus(*waves))))
    if isinstance(angle, Named):
        prose = prose.then(",") + Prose("where {}", Equation(angle, angle.value))
    scales = Prose("") if radius == 1 else Prose("scales by {} and", radius)
    return prose.then(".") + Prose("Its block") + scales + Prose("turns through {}.", angle)


def powers(decomposition: Diagonalisation, answer: Powers) -> Iterator[Block]:
    """Yield X⁻¹, and Aᵏ as XΛᵏX⁻¹."""
    A, X, L, k, inverse = (
        decomposition.A,
        decomposition.X,
        decomposition.Lambda,
        answer.index,
        decomposition.X_inverse,
    )
    yield Prose("The columns of {} are independent, so it has an inverse:", X)
    yield [Equation(inverse, inverse.args[1])]
    yield Prose(
        "So {}. In a power the inner factors cancel in pairs, and multiplying out what is left "
        "gives the formula:",
        Equation(A, MatMul(X, L, inverse)),
    )
    sides = [MatPow(A, k), MatMul(X, MatPow(L, k), inverse)]
    if decomposition.size <= 3 and all(e.field.degree <= 2 for e in decomposition.eigenvalues):
        sides.append(MatMul(X.value, decomposition.Lambda_power(k), inverse.args[1]))
    yield [Equation(*sides)]


def one_factor(working: Working) -> Iterator[Block]:
    """Yield the solution by repeated multiplication, since a 1×1 matrix needs no diagonalising."""
    factor, n = working.decomposition.A.value[0], working.n
    (first,), (term,) = working.u(working.origin).value, working.u(n).value
    yield Prose("Each step multiplies by {}, so no matrix is needed. From {} on,", factor, first)
    yield [Equation(term, times(raised(factor, n - working.origin), first))]


def solve_for_state(working: Working) -> Iterator[Block]:
    """Yield the first state as Xc, each later one as XΛᵗc, and the equations that fix c."""
    decomposition, t, state = (
        working.decomposition,
        working.n - working.origin,
        working.u(working.n),
    )
    X, L, first = decomposition.X, decomposition.Lambda, working.u(working.origin)
    letter = decomposition.alphabet.take("cdb")
    values = decomposition.coordinates(working.problem.state(working.origin))
    amounts = [Named(numbered(letter, i), value) for i, value in enumerate(values, 1)]
    c = NamedMatrix(letter, amounts)
    solved = [Equation(amount, amount.value) for amount in amounts[:LISTED]]
    is_small = decomposition.size <= WIDEST
    combination = Prose(
        "Write the first state as a combination of the columns of {}, so that {}.",
        X, Equation(MatMul(X, c), first),
    )  # fmt: skip
    sides = [state, MatMul(X, MatPow(L, t), c)]
    if (
        decomposition.size <= SMALL
        and decomposition.diagonalisable
        and not decomposition.has_blocks
    ):
        multiples = (
            MatMul(times(amount, raised(e.entry, t)), decomposition.vectors[e.name, place])
            for amount, (e, place, _) in zip(amounts, decomposition.columns, strict=True)
        )
        sides.append(MatAdd(*multiples))
    stepped: list[Block] = [
        Prose("Each step multiplies these coefficients by {}, so", L),
        [Equation(*sides)],
    ]

    if working.answer.is_given_outright:
        if is_small:
            yield combination + Prose("Row by row, that is")
            yield [_row_equation(working, amounts, i) for i in range(decomposition.size)]
        yield Prose("which gives") if is_small else combination + Prose("Solving gives")
        yield solved
        yield from stepped
        if decomposition.size <= SMALL:
            yield from _read_off(working, values)
        return
    yield combination + Prose("We do not know that state yet, so leave {} open.", c)
    yield from stepped
    if not is_small:
        return
    yield from _read_off(working, amounts)
    if conditions := _known_equations(working, amounts):
        yield Prose(
            "What we know gives one equation each:" if len(conditions) > 1 else "We know that"
        )
        yield conditions
    if working.answer.solution.constants:
        yield Prose("What is still free is arbitrary. In terms of the answer's constants,")
    else:
        yield Prose("Solving these gives")
    yield solved


def _row_equation(working: Working, amounts: list[Named], i: int) -> Equation:
    """Return row i of the equation that sets Xc equal to the first state."""
    return Equation(
        plus(*map(times, working.decomposition.X.value[i, :], amounts)), working.first[i]
    )


def _term_from_state(
    working: Working, name: str, amounts: list[Expression], n: Index
) -> Expression:
    """Term n of a sequence, as its row of XΛᵗ times the coefficients."""
    decomposition, (row, offset) = working.decomposition, working.problem.readout(name)
    power = decomposition.Lambda_power(n - offset - working.origin)
    modes = [
        plus(*map(times, decomposition.X.value[row, :], power[:, j]))
        for j in range(decomposition.size)
    ]
    return plus(*map(_numbers_first, amounts, modes))


def _numbers_first(amount: Expression, mode: Expression) -> Expression:
    """Return the product, with its rational factors multiplied together in front."""
    factors = times(amount, mode)
    parts = factors.args if isinstance(factors, Times) else [factors]
    return times(
        sp.Mul(*(f for f in parts if f.is_Rational)), *(f for f in parts if not f.is_Rational)
    )


def _read_off(working: Working, amounts: list[Expression]) -> Iterator[Block]:
    """Yield each sequence's term, as its entry of the state."""
    answer, n = working.answer, working.n
    entries = {
        x: _term_from_state(working, x, amounts, n + working.problem.readout(x)[1])
        for x in answer.sequences
    }
    if isinstance(answer.statement, MatrixRule):
        yield Prose("Entry by entry, that is")
        yield [Equation(answer.vector(n), ImmutableMatrix([*entries.values()]))]
        return
    terms = [answer.named[x](n + working.problem.readout(x)[1]) for x in entries]
    yield Prose(f"Now read off the {'entries' if terms[1:] else 'entry'} that we want:")
    yield from ([Equation(*pair)] for pair in zip(terms, entries.values(), strict=True))


def _known_equations(working: Working, amounts: list[Named]) -> list[Equation]:
    """One equation for each given value, and for each entry that carries an added term."""
    sequences = working.answer.solution.sequences
    given = [
        Equation(_term_from_state(working, name, amounts, at), tidy(value))
        for name, at, value in working.answer.rules.given[:LISTED]
        if not at.is_Integer or at >= sequences[name].origin
    ]
    size = working.decomposition.size
    return given + [
        _row_equation(working, amounts, i) for i in range(size - len(working.helpers), size)
    ]
