"""The section that finds the eigenvalues and eigenvectors."""

from collections.abc import Iterator
from copy import deepcopy

import sympy as sp
from sympy import Determinant, Identity, ImmutableMatrix, MatAdd, MatMul

from fibdoc.linear.chains import eigenspace
from fibdoc.linear.decimals import rounded
from fibdoc.linear.field import Field
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Matrix, Named, NamedMatrix, NamedRoot, plus, raised, times
from fibdoc.proof.equation import Equation
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue
from fibdoc.solving.written_numbers import polynomial, root_of, tidy
from fibdoc.steps.document import Block, Prose, Relation, Table, listed
from fibdoc.steps.working_objects import LISTED, SMALL, WIDEST


def eigenvalues(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield the characteristic polynomial and its roots."""
    yield Prose("The eigenvalues are the roots of the characteristic polynomial:")
    yield [characteristic(decomposition)]
    yield from listed_roots(decomposition, says_order=not decomposition.spectrum.scalars.letters)
    yield from _remarks_on_roots(decomposition)


def eigenvectors(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield each eigenvalue's eigenvectors, and how they are found."""
    if decomposition.is_companion:
        yield from _companion_vectors(decomposition)
    else:
        spare = deepcopy(decomposition.alphabet)  # these names last only for this section
        names = [spare.take("abcdefg") for _ in range(min(decomposition.size, WIDEST))]
        for e in [e for e in decomposition.eigenvalues if not e.position][:LISTED]:
            yield from _solved_for(decomposition, e, names)


def _shifted(decomposition: Diagonalisation, x: Scalar) -> Matrix:
    """A - xI, by name."""
    identity = Identity(decomposition.size)
    return (
        MatAdd(decomposition.A, identity if x == -1 else MatMul(-x, identity))
        if x != 0
        else decomposition.A
    )


def _less_on_diagonal(decomposition: Diagonalisation, x: Scalar) -> Matrix:
    """A - xI, entry by entry."""

    def entry(i: int, j: int) -> Scalar:
        a = decomposition.A.value[i, j]
        is_named = x == decomposition.variable or isinstance(x, Named | NamedRoot)
        return a if i != j else plus(a, -x) if is_named else tidy(a.doit() - x.doit())

    return ImmutableMatrix(decomposition.size, decomposition.size, entry)


def characteristic(decomposition: Diagonalisation) -> Equation:
    """Return det(A - λI), multiplied out and then in factors."""
    x = decomposition.variable
    sides = [Determinant(_shifted(decomposition, x))]
    if decomposition.size <= SMALL:
        sides.append(Determinant(_less_on_diagonal(decomposition, x)))
    return Equation(*sides, *polynomial_forms(decomposition, (-1) ** decomposition.size))


def polynomial_forms(decomposition: Diagonalisation, sign: int = 1) -> list[Scalar]:
    """Return the characteristic polynomial times a sign, and its factors if it has several."""
    x, factors = decomposition.variable, decomposition.spectrum.factors
    sides = [polynomial(decomposition.spectrum.polynomial * sign, x)]
    if len(factors) > 1 or (factors[0][1] > 1 and factors[0][0].root):
        powers = (raised(_factor(field, x), count) for field, count in factors)
        sides.append(times(sign, *powers))
    return sides


def _factor(field: Field, x: sp.Symbol) -> Scalar:
    if field.degree == 1 and (root := root_of(field)).free_symbols:
        return plus(x, times(-1, root))
    return polynomial(field.f, x)


def listed_roots(decomposition: Diagonalisation, *, says_order: bool = False) -> Iterator[Block]:
    """Yield the polynomial's roots, or the largest of them if there are many."""
    eigenvalues = decomposition.eigenvalues
    if len(eigenvalues) > LISTED:
        yield Prose(f"Of its {len(eigenvalues)} roots, the {LISTED} largest in modulus are")
    elif len(eigenvalues) > 1:
        yield Prose("Its roots, largest modulus first, are" if says_order else "Its roots are")
    else:
        yield Prose("Its only root is")
    yield [located(e) for e in eigenvalues[:LISTED]]


def _remarks_on_roots(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield what there is to say of roots with no short form, and of repeated ones."""
    if any(e.field.degree > 2 for e in decomposition.eigenvalues):
        yield Prose(
            "The roots of a factor of degree 3 or more seldom have a short form, so we work with "
            "their names. The decimals are certified, and only for illustration."
        )
    if len(decomposition.eigenvalues) < decomposition.size:
        yield Prose(
            "The algebraic multiplicity counts how often a root is repeated, and the geometric "
            "multiplicity counts its independent eigenvectors."
        )
        yield counts(decomposition)
    elif not decomposition.is_companion:
        yield Prose("None is repeated, so each has algebraic and geometric multiplicity one.")


def counts(decomposition: Diagonalisation) -> Table:
    """Return each eigenvalue with its two multiplicities."""
    rows = [
        [e.name, sp.S(e.multiplicity), sp.S(len(e.chains))]
        for e in decomposition.eigenvalues[:LISTED]
    ]
    return Table([Prose("Eigenvalue"), Prose("Algebraic"), Prose("Geometric")], rows)


def located(e: Eigenvalue) -> Equation | Relation:
    """Return an eigenvalue's name with its value, or with a decimal if it has no short form."""
    if isinstance(e.name, Named):
        return Equation(e.name, e.name.value)
    return Relation(e.name, "≈", rounded(e.root.ball().real), rounded(e.root.ball().imag))


def eigenvectors_of(decomposition: Diagonalisation, e: Eigenvalue) -> list[NamedMatrix]:
    return [
        x for (name, place), x in decomposition.vectors.items() if name == e.name and not place.step
    ]


def _companion_vectors(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield the eigenvectors of a companion matrix, which need no row reduction."""
    x = sp.Symbol(decomposition.vector_letters[0])
    yield Prose(
        "For {} to be an eigenvector, each entry must be {} times the one below it, "
        "because {} moves entries down. Taking the last entry to be {} gives",
        x, decomposition.variable, decomposition.A, sp.S.One,
    )  # fmt: skip
    vectors = [
        x for e in decomposition.eigenvalues[:WIDEST] for x in eigenvectors_of(decomposition, e)
    ]
    yield [Equation(x, x.value) for x in vectors]
    if len(decomposition.eigenvalues) > WIDEST:
        yield Prose("and likewise for the other eigenvalues.")


def _solved_for(decomposition: Diagonalisation, e: Eigenvalue, names: list[str]) -> Iterator[Block]:
    """Yield the solving of (A - λI)x = 0 for one root of a factor, and so for its other roots."""
    vectors, zero = eigenvectors_of(decomposition, e), sp.zeros(decomposition.size, 1)
    entries, reduced = _row_reduced(decomposition, e, names)
    x = NamedMatrix(decomposition.vector_letters[0], entries)
    which = located(e) if e.field.degree == 1 else e.name
    opening = Prose(
        "For {}, the equation {}",
        which,
        Equation(MatMul(_shifted(decomposition, e.entry), x), sp.ZeroMatrix(decomposition.size, 1)),
    )
    if decomposition.size <= (WIDEST if e.field.degree == 1 else SMALL):
        yield opening + Prose("reads")
        yield [Equation(MatMul(_less_on_diagonal(decomposition, e.entry), x.value), zero)]
        if reduced:
            yield Prose("It reduces to") + listed(reduced).then(",") + Prose("so we may take")
        else:
            yield Prose("Every vector obeys that, so we may take")
    else:
        yield opening + Prose("has the solution" + "s" * (len(vectors) > 1))
    yield [Equation(x, x.value) for x in vectors]
    if others := [
        each for each in decomposition.eigenvalues if each.factor == e.factor and each is not e
    ]:
        if e.field.degree == 2:
            how = "take the conjugate" if e.field.is_rotation else "change the square root's sign"
            yield Prose(f"For {{}}, {how}:", others[0].name)
            yield [Equation(x, x.value) for x in eigenvectors_of(decomposition, others[0])]
        else:
            yield (
                Prose("The same entries serve for")
                + listed([each.name for each in others]).then(",")
                + Prose("each in place of {}.", e.name)
            )


def _row_reduced(
    decomposition: Diagonalisation, e: Eigenvalue, names: list[str]
) -> tuple[list[Scalar], list[Equation]]:
    """Letters for the entries of any eigenvector, and what each is in terms of the free ones."""
    if decomposition.size > len(names):
        return list(eigenvectors_of(decomposition, e)[0].value), []
    space = eigenspace(e.chains, e.field)
    free = {i: sp.Symbol(names[i]) for i in space}
    entries, reduced = [], []
    for i, name in enumerate(names):
        if i in free:
            entries.append(free[i])
        else:
            terms = [times(e.at([(sp.S.One, v[i])]), free[j]) for j, v in space.items()]
            entries.append(Named(name, plus(*terms)))
            reduced.append(Equation(entries[-1], entries[-1].value))
    return entries, reduced


def generalised(decomposition: Diagonalisation) -> Iterator[Block]:
    """Yield the generalised eigenvectors, if any are needed."""
    named = {e.name: e for e in decomposition.eigenvalues}
    later = [(name, place) for name, place in decomposition.vectors if place.step]
    if not later:
        return
    yield Prose(
        "That is too few eigenvectors for a basis. We fill each gap with a generalised "
        "eigenvector, which {} sends to the vector before it in a chain:",
        _shifted(decomposition, decomposition.variable),
    )
    for name, place in later[:WIDEST]:
        y, before = (
            decomposition.vectors[name, p] for p in (place, place._replace(step=place.step - 1))
        )
        yield [
            Equation(MatMul(_shifted(decomposition, named[name].entry), y), before),
            Equation(y, y.value),
        ]
    if len(later) > WIDEST:
        yield Prose("and so on.")
