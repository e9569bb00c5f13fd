"""A proof by induction of a formula for a term, a vector, a power or a sum."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.objects import (
    Expression,
    Named,
    NamedMatrix,
    Plus,
    Series,
    Term,
    index_from,
    plus,
    put,
)
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import exact_value
from fibdoc.reading.claims.claim import Claim
from fibdoc.steps.answers.reply import chain, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.answers.term_values import next_vector
from fibdoc.steps.document import Block, Interval, Prose, Relation, Step, listed
from fibdoc.steps.working_objects import LISTED


def proof(setting: Setting, claim: Claim, indices: set[sp.Symbol]) -> Step | None:
    """Return the base cases and the step, if one side of a true claim has a rule to step by."""
    if len(indices) != 1 or claim.sides[2:] or not isinstance(n := min(indices), Named):
        return None
    first, rest = n.value.as_coeff_Add()
    if not rest.is_Symbol or not rest.is_nonnegative:
        return None
    for left, right in (claim.sides, claim.sides[::-1]):
        with suppress(FibdocError):
            if blocks := [*_cases_and_step(setting, left, right, n, int(first))]:
                return Step("By induction", blocks)
    return None


class _Rule(NamedTuple):
    """How a side at n + 1 comes from those before it."""

    step: Expression
    since: int  # the least n at which it does
    order: int = 1  # how many it needs


def _rule(setting: Setting, left: Expression, n: Named) -> _Rule | None:
    """Return the rule of a power, a sum, a vector or a term whose index is n plus a number."""
    if not isinstance(left, sp.MatPow | Series | NamedMatrix | Term):
        return None
    *fixed, index = left.args
    if index.is_Matrix or (offset := exact_value(index - n)) is None:
        return None
    if isinstance(left, sp.MatPow | Series) and any(part.has(n) for part in fixed):
        return None
    if isinstance(left, sp.MatPow):
        return _Rule(sp.MatMul(left, left.base), -offset)
    if isinstance(left, Series):
        summand, k, first = fixed
        added = put(summand, {k: n + offset + 1})
        return None if first.free_symbols else _Rule(plus(left, added), first.doit() - offset - 1)
    statement, answer = setting.statement, setting.answer
    if isinstance(statement, MatrixRule):
        return _Rule(next_vector(statement, left), statement.start - offset)
    rule = next(rule for rule in answer.rules.rules if rule.name == left.args[0].name)
    if any(use.name != rule.name for use in rule.uses):
        return None
    return _Rule(
        answer.sides(rule, n + offset + 1 - rule.shift)[1],
        since=answer.solution.problem.takeover[rule.name] - 1 - offset,
        order=max((rule.shift - use.offset for use in rule.uses if use.coefficient), default=1),
    )


def _cases_and_step(
    setting: Setting, left: Expression, right: Expression, n: Named, first: int
) -> Iterator[Block]:
    """Yield the base cases and the step, or nothing if the left side has no rule."""
    has_terms = right.has(Term) and not isinstance(left, Series)
    if has_terms or right.has(Series) or not (found := _rule(setting, left, n)):
        return
    step, since, order = found
    last = max(first + order - 1, since)
    if last - first >= LISTED:
        return
    cases = [sp.Integer(i) for i in range(first, last + 1)]
    at = listed([Relation(n, "=", i) for i in cases])
    yield Prose("The base case is" if len(cases) == 1 else "The base cases are") + at.then(":")
    for i in cases:
        known, claimed = (_at(side, n, i) for side in (left, right))
        yield [chain(known, tidied(setting.value(known)), claimed)]
    k = index_from(setting.exercise.spare("kmj"), last)
    earlier = [k - j for j in range(order)]
    supposed = {_at(left, n, i): _at(right, n, i) for i in earlier}
    these = listed([Relation(n, "=", i) for i in earlier[::-1]])
    opening = Prose("For the step, take any {}, and suppose that it holds for", Interval(k, last))
    yield opening + these.then(":")
    yield [Equation(*pair) for pair in reversed(supposed.items())]
    step = _at(step, n, k)
    matrices = {x: x.value for x in step.atoms(NamedMatrix) if not x.args[2:]}
    used, target = put(step, matrices | supposed), _at(right, n, k + 1)
    yield Prose("Then, with the rule for the last line," if right.has(Term) else "Then")
    yield [chain(_at(left, n, k + 1), step, used, *_simpler(used), target)]
    yield Prose(
        "That is the claim for {}. So by induction it holds for every {}.",
        Relation(n, "=", k + 1), Interval(n, first),
    )  # fmt: skip


def _at(expr: Expression, n: Named, index: Expression) -> Expression:
    """Return the expression at another index, with the indices of its terms worked out."""
    plain = {x: x.args[0](x.args[1].doit().xreplace({n: index})) for x in expr.atoms(Term)}
    plain |= {x: x.doit().xreplace({n: index}) for x in expr.atoms(Plus) if _is_index(x, n)}
    return put(expr, {x: y for x, y in plain.items() if x.has(n)} | {n: index})


def _is_index(total: Expression, n: Named) -> bool:
    """Whether a sum is such as n - 1."""
    return all(part == n or part.is_Integer for part in total.args)


def _simpler(used: Expression) -> list[Expression]:
    """Return the step multiplied out, as the line that a person would write next."""

    def expanded(x: Expression) -> Expression:
        return sp.powsimp(sp.expand(x.doit(), power_exp=False))

    if used.has(sp.RootSum, sp.cos, sp.sin, Term, sp.S.Half):
        return []
    if used.is_Matrix:
        explicit = used.replace(NamedMatrix, lambda _, value, *__: value).doit()
        return [explicit.applyfunc(expanded)] if isinstance(explicit, sp.MatrixBase) else []
    return [expanded(used)]
