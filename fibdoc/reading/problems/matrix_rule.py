"""Facts about a matrix, and perhaps the vector that it acts on, as a `MatrixRule`."""

from dataclasses import replace
from typing import NamedTuple, TypeAlias

import sympy as sp

from fibdoc.common.errors import brief
from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.statement import MatrixRule, Scalar
from fibdoc.reading.problems.arrays import Array, described
from fibdoc.reading.problems.constants import scalar_of
from fibdoc.reading.problems.expressions import as_constant
from fibdoc.reading.problems.facts import Facts, StatedArray
from fibdoc.reading.problems.rules import refuse_coefficient, refuse_unused, solve
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens.cells import NOT_SQUARE

ScalarVector: TypeAlias = tuple[Scalar, ...]
ScalarRows: TypeAlias = tuple[ScalarVector, ...]


class FirstVector(NamedTuple):
    place: int
    name: str
    at: int
    entries: ScalarVector


def matrix_rule_of(facts: Facts) -> MatrixRule:
    """Return the matrix that the facts state, with its rule and first vector if it has them."""
    if facts.names[1:]:
        cause = f"only one sequence of vectors is supported, not {' and '.join(facts.names[:2])}"
        raise facts.source.error(0, cause)
    start = _first_vector(facts)
    rule = _from_equations(facts, start) if facts.equalities else _from_matrix(facts, start)
    if start:
        rule = replace(rule, vector=start.name, first=start.entries, start=start.at)
    # A letter of the user's may name these rows only if it was defined as exactly them.
    names = [name for _, name, array in facts.stated if name and rows_of(array) == rule.rows]
    name = names[0] if names else _free_letter(facts, "AMBCT")
    return replace(rule, name=name, index=facts.index, decimals=facts.evaluator.decimals)


def _first_vector(facts: Facts) -> FirstVector | None:
    """The one vector that is given: u(0) = (1, 0), or "starting from (1, 0)"."""
    starts = []
    for slot, (place, _) in facts.values.items():
        if slot.far:
            raise facts.source.error(place, "the first vector must be at a whole number")
    for at in dict.fromkeys(slot.top for slot in facts.values):
        known = [known for slot, known in sorted(facts.values.items()) if slot.top == at]
        entries = tuple(scalar_of(value) for _, value in known)
        starts.append(FirstVector(known[0].place, facts.names[0], at, entries))
        if starts[1:]:
            break
    for stated in [s for s in facts.stated if _is_first_vector(facts, s)]:
        facts.stated.remove(stated)
        name = facts.names[0] if facts.names else stated.name or _free_letter(facts, "uvw")
        starts.append(FirstVector(stated.clause.place, name, 0, sum(rows_of(stated.array), ())))
    if starts[1:]:
        raise facts.source.error(starts[1].place, "give one first vector, and no other")
    if starts and len(starts[0].entries) != facts.size:
        cause = f"this vector has length {len(starts[0].entries)}, and must have {facts.size}"
        raise facts.source.error(starts[0].place, cause)
    return starts[0] if starts else None


def _is_first_vector(facts: Facts, stated: StatedArray) -> bool:
    unused = stated.name not in facts.evaluator.used
    return stated.array.is_vector and stated.clause.is_announced and unused


def _from_equations(facts: Facts, start: FirstVector | None) -> MatrixRule:
    """Return the matrix of a rule such as u(k+1) = A u(k) + b."""
    refuse_unused(facts)
    name, place = facts.names[0], facts.equalities[0].place
    if len(facts.equalities) != facts.size:
        raise facts.source.error(place, f"the rule must give every entry of {name}")
    solved = [solve(facts, each, name, part) for part, each in enumerate(facts.equalities)]
    shift = solved[0].newest.top
    rows, added = [], []
    for _, newest, rest, _ in solved:
        earlier = [newest._replace(top=shift - 1, part=part) for part in range(len(solved))]
        constant = as_constant({slot: p for slot, p in rest.items() if slot not in earlier and p})
        if constant is None or newest.top != shift:
            form = f"{name}({facts.index}+1) = A {name}({facts.index}) + b, with b constant"
            cause = f"a rule for a vector must be like {form}; otherwise give a rule for each entry"
            raise facts.source.error(place, cause)
        rows.append(tuple(scalar_of(rest.get(slot, 0)) for slot in earlier))
        added.append(scalar_of(constant))
    holds = facts.equalities[0].holds
    if holds and (holds.least is None or holds.most is not None):
        raise facts.source.error(holds.place, "a range for a vector must be one lower bound")
    least = holds.least if holds else None
    first = least + shift - 1 if least is not None else start.at if start else 0
    if start and start.at < first:
        cause = f"the rule's range begins at {name}({brief(first)}), after this vector"
        raise facts.source.error(start.place, cause)
    return MatrixRule(
        tuple(rows), vector=name, added=tuple(added) if any(added) else None, start=first
    )


def _from_matrix(facts: Facts, start: FirstVector | None) -> MatrixRule:
    """Return the one matrix that is stated without a rule."""
    matrices = [stated for stated in facts.stated if not stated.array.is_vector]
    if not facts.stated:
        raise facts.source.error(0, "no matrix or rule is given")
    if not matrices:
        clause, _, array = facts.stated[0]
        raise facts.source.error(clause.place, f"{NOT_SQUARE}, but this is {described(array)}")
    for stated in facts.stated:
        if stated is not matrices[0]:
            cause = "give one matrix, with a first vector as in u(0) = (1, 0), or else a rule"
            raise facts.source.error(stated.clause.place, cause)
    for entry in matrices[0].array.entries:
        refuse_coefficient(facts, as_constant(entry), matrices[0].clause.place)
    rows = rows_of(matrices[0].array)
    if start and is_nearly_stochastic(rows) and (columns := tuple(zip(*rows, strict=True))) != rows:
        if not is_nearly_stochastic(columns):
            _refuse_convention(facts, matrices[0], start)
        facts.notes.append(
            "Both the rows and the columns add up to 1. The matrix was taken to multiply a column. "
            "For a row times the matrix, write the rule, as in x(k+1) = x(k) P."
        )
    return MatrixRule(rows)


def is_nearly_stochastic(rows: ScalarRows) -> bool:
    """Whether each row is of probabilities that add up to 1, give or take their rounding."""
    if any(entry.free_symbols for row in rows for entry in row):
        return all(sp.cancel(sum(row)) == 1 for row in rows)
    return all(min(row) >= 0 and 50 * abs(sum(row) - 1) < 1 for row in rows)


def _refuse_convention(facts: Facts, matrix: StatedArray, start: FirstVector) -> None:
    """Refuse as ambiguous a start for a Markov matrix, since books multiply on either side."""
    name, k, end = matrix.name or _free_letter(facts, "PMA"), facts.index, len(facts.source.text)
    naming = [] if matrix.name else [(matrix.clause.place, matrix.clause.place, f"{name} = ")]
    new, old = f"\n{start.name}({k}+1) =", f"{start.name}({k})"
    readings = {
        "a row times the matrix": [*naming, (end, end, f"{new} {old} {name}")],
        "the matrix times a column": [*naming, (end, end, f"{new} {name} {old}")],
    }
    cause = "this is ambiguous: each row adds up to 1, so the vector may multiply from the left"
    raise facts.source.ambiguous([Doubt(start.place, cause, readings)])


def rows_of(array: Array) -> ScalarRows:
    """Return the entries of an array of constants."""
    return tuple(tuple(scalar_of(as_constant(entry) or 0) for entry in row) for row in array.rows)


def _free_letter(facts: Facts, letters: str) -> str:
    """A letter that the user has not taken, from those preferred if it can be."""
    taken = {*facts.data.words, facts.index}
    free = [c for c in letters + "DEFGHJKLNQRSUVWXYZ" if c not in taken]
    return free[0] if free else Alphabet(taken).take(letters)
