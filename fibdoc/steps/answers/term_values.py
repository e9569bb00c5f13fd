"""Terms, states and other values, found by stepping if they are near and by the formula if not."""

from collections.abc import Iterator, Sequence

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.linear.statement import MatrixRule, Rule
from fibdoc.notation.objects import Expression, NamedMatrix, Series, Term, put
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import exact_value
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.syntax.tree import Node
from fibdoc.solving.letter_names import is_long
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.answers.reply import (
    Reply,
    chain,
    for_programs,
    in_decimals,
    is_printable,
    label,
    shown,
    tidied,
)
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Step
from fibdoc.steps.worked_problem import to_formula
from fibdoc.steps.working_objects import LISTED

_FEW = 5


def whole(setting: Setting, node: Node, what: str) -> int:
    """Return a count or a modulus."""
    (side,) = setting.sides(node)
    if side.is_Matrix or (number := exact_value(side)) is None or not number.is_Integer:
        raise FibdocError(f"{what} must be a whole number")
    if number < 0:
        raise FibdocError(f"{what} must not be negative")
    return int(number)


def first_index(setting: Setting, subject: str) -> int:
    """Return where the sequence that is meant begins."""
    starts = setting.answer.starts
    own = {starts[subject]} if subject in starts else {*starts.values()}
    if len(own) > 1:
        raise FibdocError("the sequences begin at different indices, and it names none of them")
    return own.pop()


def counted(setting: Setting, question: Question) -> tuple[list[list[Expression]], list[str]]:
    """Return the terms that are asked for by their places, sequence by sequence, and any notes."""
    first, notes = first_index(setting, question.subject), []
    if question.tree:
        count = whole(setting, question.tree, "a count")
    elif Cue.TERM in question.cues:
        count = 1
    else:
        count = _FEW
        notes.append(f"No number of terms was stated, so there are {count}.")
    if question.ask is Ask.NEXT_TERMS:
        given = [g.at for g in setting.answer.rules.given]
        if not given or not all(at.is_Integer for at in given):
            raise FibdocError("there is no last given term for them to follow")
        first = int(max(given)) + 1
    if question.ask is Ask.STATE_AFTER:
        indices = range(first + count, first + count + 1)
        notes += ["Each unit of time was taken as one step."] * (Cue.TIME in question.cues)
    elif not count:
        raise FibdocError("terms are counted from one")
    elif question.ask is Ask.TERM:
        indices = range(first + count - 1, first + count)
        counting = f"Terms were counted from the first, which has index {brief(first)}."
        notes += [counting] * (first != 1)
    else:
        limits.at_most(limits.LISTED_TERMS, count, "the number of terms")
        indices = range(first, first + count)
    by_index = (setting.terms(question.subject, n) for n in indices)
    return [[*each] for each in zip(*by_index, strict=True)], notes


def value(setting: Setting, question: Question, expr: Expression) -> Reply:
    """Answer with the value of an expression in terms."""
    found = setting.value(expr)
    blocks = shown(expr, found, question, setting.statement.decimals)
    return Reply.of(expr, found, blocks, working(setting, expr, found))


def several(setting: Setting, question: Question, terms: list[Expression]) -> Reply:
    """Answer with a list of terms."""
    found = [*map(setting.value, terms)]
    if not is_printable(sp.Tuple(*found)):
        raise FibdocError("those terms are too long to show")
    blocks: list[Block] = [[*map(Equation, terms, map(tidied, found))]]
    if not terms[0].is_Matrix:
        blocks += in_decimals(sp.ImmutableMatrix([found]), question, setting.statement.decimals)
    name = label(terms[0]) + f" to {label(terms[-1])}" * (len(terms) > 1)
    return Reply({name: [*map(for_programs, found)]}, blocks, to_terms(setting, terms))


def working(setting: Setting, expr: Expression, found: Expression) -> list[Step]:
    """Return the steps to each term in an expression, and then to its value."""
    terms = sorted(_fixed_terms(expr), key=lambda term: (_index(term), label(term)))
    steps = to_terms(setting, terms)
    if terms and terms != [expr] and is_printable(found) and not expr.has(Series):
        values = {term: tidied(setting.value(term)) for term in terms}
        sides = [expr, put(expr, values), tidied(found)]
        title = setting.line("in", Prose("Put in the values of the terms:"))
        steps.append(Step("Putting the terms together", [title, [chain(*sides)]]))
    return steps


def is_term(expr: Expression) -> bool:
    """Whether it is a term of a sequence, or a vector with an index."""
    return isinstance(expr, Term) or (isinstance(expr, NamedMatrix) and bool(expr.args[2:]))


def _fixed_terms(expr: Expression) -> Iterator[Expression]:
    """Yield each term, or vector of terms, that has a number for its index."""
    if is_term(expr):
        if not expr.args[-1].free_symbols:
            yield expr
    else:
        yield from dict.fromkeys(term for part in expr.args for term in _fixed_terms(part))


def _index(term: Expression) -> int:
    return int(exact_value(term.args[-1]) or 0)


def to_terms(setting: Setting, terms: Sequence[Expression]) -> list[Step]:
    """Return the steps that find these terms, or vectors."""
    if not terms:
        return []
    answer, indices = setting.answer, [*map(_index, terms)]
    problem = answer.solution.problem
    first = min(problem.takeover.values())  # the first index at which a rule gives the term
    gap = max(indices) - first
    is_known = answer.is_given_outright and min(indices) >= min(answer.starts.values())
    is_near = gap < (0 if setting.uses_formula else LISTED // (2 if problem.scalars.letters else 1))
    are_many = len(terms) > LISTED and not setting.uses_formula
    if is_known and not is_long(answer) and (is_near or are_many):
        lines = [*_stepped(setting, min(max(indices), first + LISTED - 1))]
        more = [Prose("and so on.")] * (gap >= LISTED)
        opening = setting.line("step", Prose("Each term comes from those before it, by the rule:"))
        return [Step("Stepping with the rule", [opening, *lines, *more])] if lines else []
    lines = [
        setting.line(("at", term), [equation])
        for term in terms[:LISTED]
        if (equation := _by_formula(setting, term))
    ]
    opening = setting.line("formula", Prose("Put the index into the formula:"))
    using = [Step("Using the formula", [opening, *lines])] if lines else []
    return [*to_formula(setting.worked), *using]


def _stepped(setting: Setting, last: int) -> Iterator[Block]:
    """Yield a line for each term that the rules give, as far as this index."""
    answer, takeover = setting.answer, setting.answer.solution.problem.takeover
    for n in range(min(takeover.values()), last + 1):
        if isinstance(setting.statement, MatrixRule):
            yield setting.line(n, [_vector_step(setting, setting.statement, n)])
            continue
        # A rule that uses another's newest term goes after it.
        rules = sorted(answer.rules.rules, key=lambda r: any(u.offset >= r.shift for u in r.uses))
        for rule in (rule for rule in rules if n >= takeover[rule.name]):
            yield setting.line((rule.name, n), [_step(setting, rule, n)])


def _step(setting: Setting, rule: Rule, n: int) -> Equation:
    """Return the line that finds term n from the rule."""
    left, right = setting.answer.sides(rule, sp.Symbol("n"))
    index = sp.Integer(n - rule.shift)
    terms = {x: x.args[0](x.args[1].subs("n", index)) for x in (left, *right.atoms(Term))}
    values = {x: tidy(each.args[0].solved.term(int(each.args[1]))) for x, each in terms.items()}
    at = {sp.Symbol("n"): index}
    sides = [terms[left], put(right, terms | at), put(right, values | at), values[left]]
    return chain(*sides)


def _vector_step(setting: Setting, statement: MatrixRule, n: int) -> Equation:
    before, after = (tidied(setting.value(setting.answer.vector(i))) for i in (n - 1, n))
    return Equation(setting.answer.vector(n), next_vector(statement, before), after)


def next_vector(statement: MatrixRule, vector: Expression) -> Expression:
    """Return the matrix times the vector, plus whatever is added, not worked out."""
    step = sp.MatMul(tidied(sp.ImmutableMatrix(statement.rows)), vector)
    return sp.MatAdd(step, tidied(sp.ImmutableMatrix(statement.added))) if statement.added else step


def _by_formula(setting: Setting, term: Expression) -> Equation | None:
    """Return the formula at a term's index, and its value if that is short enough to show."""
    answer = setting.answer
    name = term.args[0].name
    if name not in answer.equations:
        return None
    n = answer.index_of(name)
    found = tidied(setting.value(term))
    filled = put(setting.sequences.equations[name].sides[1], {n: sp.Integer(_index(term))})
    sides = [term, filled, *[found] * (is_printable(found) and not is_long(answer))]
    return chain(*sides)
