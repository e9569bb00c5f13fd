"""Declare what a text defines: sequences, numbers, matrices, free letters and their ranges."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

from fibdoc.common import limits
from fibdoc.common.errors import brief
from fibdoc.reading.claims.assumptions import with_ranges
from fibdoc.reading.claims.interpreter import fitting
from fibdoc.reading.claims.recurrences import (
    as_power,
    problems_in,
    subscript_of,
    with_problem,
    with_start,
)
from fibdoc.reading.claims.scope import Formula, Scope
from fibdoc.reading.meaning.data import Data, data_of
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.selection import Selection
from fibdoc.reading.problems.facts import Facts
from fibdoc.reading.syntax.tree import Clause


def read_definitions(text: str, scope: Scope) -> tuple[Scope, list[str]]:
    """Return the scope with the text's definitions added, and the notes on the text."""
    return defined_by(Passage(text, scope.has_index), scope)


def defined_by(passage: Passage, scope: Scope) -> tuple[Scope, list[str]]:
    """Return the scope with a passage's definitions added, and the notes on the passage."""
    data = data_of(Selection(passage, keeps_all=True))
    notes, letters, before = [*data.notes], set[str](), scope.names
    if data.clauses and not data.ranges and all(map(_is_name, data.clauses)):
        return reduce(Scope.free, (clause.sides[0].text for clause in data.clauses), scope), notes
    with data.source.at(0):
        others = sum(
            subscript_of(clause) != "" or not clause.find("term") for clause in data.clauses
        )
        limits.at_most(limits.SOLVE_ORDER * 2, others, "the number of definitions")
        problems = problems_in(data, scope)
    owned = {id(c) for each in problems for c in each.clauses if c.sides[0].kind != "letter"}
    steps: list[tuple[int, Clause | Data]] = [
        (c.place, c) for c in data.clauses if id(c) not in owned
    ]
    for problem in problems:
        places = (clause.place for clause in problem.clauses if clause.find("term"))
        steps.append((min(places, default=len(data.source.text)), problem))
    for _, step in sorted(steps, key=lambda step: step[0]):
        if isinstance(step, Clause):
            scope = _with_formula(step, data, scope)
        elif power := as_power(step):
            scope = _with_formula(power, replace(data, clauses=()), scope)
        else:
            scope = with_problem(facts := Facts(step), scope)
            notes += facts.notes
            letters |= step.words - {step.index}
    notes += _notes_on_repeats(step for _, step in steps if isinstance(step, Clause))
    if not problems and len(data.clauses) > 1:
        scope = with_start(data, scope)
    ranges = [each for each in data.ranges if not any(each in x.ranges for x in problems)]
    # A recurrence is solved for every value of its letters, which takes in any range of them.
    remarks = [
        each for each in ranges if each.letters and each.letters <= letters and not each.unequal
    ]
    notes += [f"The range of {min(each.letters)} was not needed." for each in remarks]
    kept = [each for each in ranges if each not in remarks]
    # The "for all integers n" of a formula in n says nothing of the n in a later claim.
    subscripts = {subscript_of(clause) for clause in data.clauses}
    kept = [each._replace(domain=None) if each.letters <= subscripts else each for each in kept]
    if lookalikes := data.source.lookalikes:
        new = (name for name, meaning in scope.names.items() if meaning is not before.get(name))
        scope = scope.doubting(new, data.source.ambiguous(lookalikes))
    return with_ranges(data.source, scope, kept), notes


def _is_name(clause: Clause) -> bool:
    """Whether it is a name with no value, which sets that name free."""
    return not clause.relations and clause.sides[0].kind == "letter"


def _notes_on_repeats(clauses: Iterable[Clause]) -> list[str]:
    """Return a note on each number, matrix or term that is defined more than once."""
    lefts = (clause.sides[0] for clause in clauses)
    counts = Counter((x.text, integer_of(x.parts[0]) if x.parts else None) for x in lefts)
    repeated = (key for key, count in counts.items() if count > 1)
    names = (name if n is None else f"{name}({brief(n)})" for name, n in repeated)
    return [f"{name} is defined more than once, and the last is used." for name in names]


def _with_formula(clause: Clause, data: Data, scope: Scope) -> Scope:
    """Declare a number, a matrix or a formula in an index. It is kept as it was typed."""
    source, (left, *rest), subscript = data.source, clause.sides, subscript_of(clause)
    if left.kind not in ("letter", "term") or not rest:
        raise source.error(clause.place, "a definition must begin with a name and =")
    if clause.relations != "=":
        raise source.error(clause.place, "a definition has one =, and nothing after its value")
    name = left.text
    own = [c for c in data.clauses if (c.sides[0].kind, c.sides[0].text) == ("term", name)]
    general = [c for c in own if subscript_of(c)]
    if general[1:]:
        raise source.error(
            general[1].place, f"{name} has two formulas, and cases are not supported"
        )
    # Values beside a formula are its early terms, unless it uses them as u(k) = A^k u(0) does.
    has_early = any(name not in {term.text for term in c.sides[-1].terms} for c in general)
    if left.kind == "term" and not subscript:
        if (n := integer_of(left.parts[0])) is None or not (has_early or 0 <= n < 1000):
            raise source.error(clause.place, f"{name} has a value, but no rule")
        if has_early:
            return scope
        name = f"{name}_{n}"
    survey = fitting(source, scope.without([subscript]), rest)
    formula = Formula(rest[0], survey.scope, subscript)
    if name in survey.free:
        raise source.error(clause.place, f"{name} is defined by itself")
    early = {n: c.sides[-1] for c in own if (n := integer_of(c.sides[0].parts[0])) is not None}
    if has_early and early:
        bounds = (b for each in data.ranges for b in each.bounds if b.more.text == subscript)
        stated = [n + b.is_strict for b in bounds if (n := integer_of(b.less)) is not None]
        formula = formula._replace(early=early, least=max([*stated, max(early) + 1]))
    return scope.declare(name, formula)
