"""The formulas as the answer states them, with their ranges, conditions and special cases."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import sympy as sp
from sympy import MatMul

from fibdoc.common.errors import FibdocError
from fibdoc.linear.boundary import Contradiction
from fibdoc.linear.sequences import Solved
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Expression, Index
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Text
from fibdoc.proof.equation import Equation
from fibdoc.solving.conditions import special_value
from fibdoc.solving.modes import by_modes, entry_of_powers
from fibdoc.solving.proved_formulas import Powers, Sequences
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Block, Interval, Prose, listed

CASES = 4  # special values of the letters that are solved too
NARROW = 44  # characters of plain text in a matrix's row that a phone can show


def matrix_answer(answer: Powers) -> Iterator[Block]:
    """Yield the formula for a matrix's powers, and those for special values of its letters."""
    k = answer.index
    yield _for_every(Interval(k, 0), answer.conditions)
    yield [_narrowed(answer.equation, [*map(entry_of_powers, answer.spectrum.powers)], k)]
    yield from _notation_explained([answer.entries], k)
    for opening, letter, value in _special_values(answer.conditions):
        with suppress(ZeroDivisionError):
            case = Powers(answer.statement.where(letter, value), named=True)
            yield _instead(opening, case.conditions)
            yield [case.equation]


def _narrowed(equation: Equation, entries: Sequence[Solved], n: Index) -> Equation:
    """Return a matrix of formulas as a sum that a line can be broken in, if it is too wide."""
    left, right = equation.sides
    if not right.is_Matrix:
        return equation
    shown = right.args[-1] if isinstance(right, MatMul) else right
    columns = (shown[:, j] for j in range(shown.cols))
    width = sum(max(len(write(entry, Text())) for entry in column) + 2 for column in columns)
    total = by_modes(entries, shown.rows, n) if width > NARROW else None
    return equation if total is None else Equation(left, total)


def _for_every(interval: Interval, conditions: Sequence[sp.Ne]) -> Prose:
    prose = Prose("For every {}," if interval.last is None else "For {},", interval)
    return prose + provided_that(conditions)


def provided_that(conditions: Sequence[sp.Ne]) -> Prose:
    """Return the clause that states a formula's conditions, if it has any."""
    return Prose("provided that") + listed(conditions).then(",") if conditions else Prose("")


def _special_values(conditions: Sequence[sp.Ne]) -> Iterator[tuple[Prose, sp.Symbol, Scalar]]:
    """Yield the first values at which a condition fails, each with its "If" and its letter."""
    for letter, value in list(dict.fromkeys(filter(None, map(special_value, conditions))))[:CASES]:
        if not letter.is_integer:  # a far boundary is far
            yield Prose("If {}", sp.Eq(letter, tidy(value), evaluate=False)), letter, value


def _instead(opening: Prose, conditions: Sequence[sp.Ne]) -> Prose:
    """Return the words that lead to a special case's formula."""
    needs = Prose("and") + listed(conditions) if conditions else Prose("")
    return (opening + needs).then(",") + Prose("then instead")


def formulas(answer: Sequences) -> Iterator[Block]:
    """Yield each sequence's formula with its range, and those for special values of letters."""
    before = None
    for name, equation in zip(answer.sequences, answer.equations.values(), strict=False):
        if (ends := answer.sequences[name].span.ends) != before:
            yield _for_every(Interval(answer.indices[name], *(before := ends)), answer.conditions)
        yield [_narrowed(equation, [*answer.sequences.values()], answer.indices[name])]
    if constants := answer.solution.constants:
        are = "is an arbitrary constant" if len(constants) == 1 else "are arbitrary constants"
        prose = Prose("where") + listed(constants) + Prose(f"{are}.")
        yield prose + Prose("The given values are too few to fix more." * bool(answer.rules.given))
    yield from _notation_explained(answer.written.values(), answer.index_of())
    for opening, letter, value in _special_values(answer.conditions):
        try:
            case = Sequences(answer.statement.where(letter, value))
        except Contradiction:
            yield opening.then(",") + Prose("the given values cannot all hold.")
        except (FibdocError, ZeroDivisionError):  # the rule itself degenerates there
            continue
        else:
            yield _instead(opening, case.conditions)
            yield from ([equation] for equation in case.equations.values())


def _notation_explained(written: Iterable[Expression], n: sp.Symbol) -> Iterator[Block]:
    """Yield what a sum over roots and a δ mean, if the formulas have them."""
    atoms = set().union(*(each.atoms(sp.RootSum, sp.KroneckerDelta) for each in written))
    notes = Prose("")
    if any(isinstance(atom, sp.RootSum) for atom in atoms):
        notes += Prose("A sum sign stands for one term for each root of the equation under it.")
    if places := [
        i for a in atoms if isinstance(a, sp.KroneckerDelta) for i in a.args if i.is_Integer
    ]:
        delta = sp.KroneckerDelta(n, min(places), evaluate=False)
        notes += Prose(
            "The first terms need correcting: {} is {} at index {} and zero elsewhere.",
            delta, sp.S.One, min(places),
        )  # fmt: skip
    if notes.template:
        yield notes
