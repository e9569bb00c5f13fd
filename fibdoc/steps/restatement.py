"""The problem as it was read. The steps begin with it, and the solver's page previews it."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import TypeAlias

import sympy as sp
from sympy import ImmutableMatrix, MatAdd, MatMul, MatPow

from fibdoc.linear.statement import MatrixRule, Rule
from fibdoc.notation.objects import Expression, NamedMatrix, UnitStep, index_from
from fibdoc.proof.equation import Typeset
from fibdoc.solving.stated_problem import StatedSequences
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Block, Interval, Prose
from fibdoc.steps.working_objects import LISTED

Equal: TypeAlias = Callable[[Expression, Expression], Typeset]  # writes one equation
_GENERAL = ", so we want the general solution."


def of_matrix(statement: MatrixRule, equal: Equal, *, is_open: bool) -> Iterator[Block]:
    """Yield a matrix that stands alone. If it `is_open`, no formula is promised."""
    A, k = _matrix(statement), sp.Symbol(statement.index, integer=True, nonnegative=True)
    wanted = Prose("We want a formula for {}, where", MatPow(A, k))
    yield Prose("The matrix is") if is_open else wanted
    yield [equal(A, A.value)]


def _matrix(statement: MatrixRule) -> NamedMatrix:
    return NamedMatrix(statement.name, [[*map(tidy, row)] for row in statement.rows])


def of_sequences(problem: StatedSequences, equal: Equal, *, is_open: bool) -> Iterator[Block]:
    """Yield the rules with their ranges, and the given values."""
    if isinstance(problem.statement, MatrixRule):
        yield from _of_vector(problem, problem.statement, equal, is_open)
        return
    stated = problem.fixing.stated if problem.fixing else problem.rules
    rules, given = stated.rules, stated.given
    n = sp.Symbol(problem.rules.index, integer=True)
    if count := problem.rules.guessed_from:
        yield Prose(
            f"No rule was given, so this one is guessed. It is the shortest that fits all {count} "
            "terms, and the terms alone cannot prove it."
        )
    for ends, alike in groupby(rules, problem.ends):
        yield Prose("For {},", Interval(n, *ends))
        yield from ([equal(*_sides(problem, rule))] for rule in alike)
    if not given:
        yield Prose("No values are given").then("." if is_open else _GENERAL)
        return
    yield Prose(f"with {len(given)} given values, beginning" if len(given) > LISTED else "with")
    yield [equal(problem.named[x](at), tidy(value)) for x, at, value in given[:LISTED]]
    for rule in rules:
        if rule.total_from is not None:
            (summed,) = (problem.named[use.name] for use in rule.uses if use.name != rule.name)
            text = "Here {} is the running total of the terms from {} to {}."
            yield Prose(text, problem.named[rule.name](n), summed(rule.total_from), summed(n))
    if any(term.since is not None for rule in rules for term in rule.added):
        yield Prose("The unit step {} is one from index zero on, and zero before.", UnitStep(n))


def _sides(problem: StatedSequences, rule: Rule) -> tuple[Expression, Expression]:
    """Return a rule's two sides, with an index that keeps to the rule's range."""
    return problem.sides(rule, index_from(problem.rules.index, problem.least(rule)))


def _of_vector(
    problem: StatedSequences, statement: MatrixRule, equal: Equal, is_open: bool
) -> Iterator[Block]:
    """Yield a vector's rule, its matrix, and any added vector and start."""
    u, k = problem.vector, index_from(statement.index, statement.start)
    known = [_matrix(statement)]
    step = MatMul(known[0], u(k))
    if statement.added:
        known.append(NamedMatrix(problem.alphabet().take("bdg"), [*map(tidy, statement.added)]))
        step = MatAdd(step, known[1])
    interval = Interval(k, statement.start)
    yield Prose("For {} the rule is {}, where", interval, equal(u(k + 1), step))
    equations = [equal(each, each.value) for each in known]
    if statement.first:
        first = ImmutableMatrix([*map(tidy, statement.first)])
        yield [*equations, equal(u(statement.start), first)]
    else:
        yield equations
        yield Prose("No start is given").then("." if is_open else _GENERAL)
