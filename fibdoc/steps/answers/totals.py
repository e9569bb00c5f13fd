"""Finite sums of terms. A sum to n is a running total, which has a rule of its own."""

from dataclasses import replace

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.solution import Solution
from fibdoc.linear.statement import Given, Rule, Use
from fibdoc.notation.objects import Expression, Named, Plus, Series, Term, index_from, put, series
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import exact_value
from fibdoc.reading.claims.letters import linear
from fibdoc.reading.questions.question import Question
from fibdoc.solving.formulas import formula
from fibdoc.steps.answers import term_values
from fibdoc.steps.answers.reply import Reply, chain, is_printable, label, shown, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Interval, Prose, Step
from fibdoc.steps.worked_problem import to_formula
from fibdoc.steps.working_objects import LISTED


def of_first(setting: Setting, question: Question) -> Expression:
    """Return the sum of a sequence's first terms."""
    first = term_values.first_index(setting, question.subject)
    k = sp.Dummy(setting.answer.alphabet().take("kjr"), integer=True)
    summand, *others = setting.terms(question.subject, k)
    if others or summand.is_Matrix or not question.tree:
        raise FibdocError("it needs one sequence, and a number of terms")
    if question.tree.kind == "letter" and sp.Symbol(question.tree.text) not in setting.letters:
        return series(summand, k, first, index_from(question.tree.text, 1) + first - 1)
    count = term_values.whole(setting, question.tree, "a count")
    return series(summand, k, first, count + first - 1)


def total(setting: Setting, question: Question, expr: Series) -> Reply:
    """Answer with the value of a sum, or its formula."""
    summand, k, first, last = expr.args
    low, high = exact_value(first), exact_value(last)
    if low is None or not low.is_Integer or (high is not None and not high.is_Integer):
        raise FibdocError("a sum must begin at a whole number")
    if high is None:
        return _to_a_letter(setting, expr, int(low))
    for end in (low, high):  # so that both are terms that exist
        for term in sorted(summand.atoms(Term), key=label):
            setting.value(put(term, {k: end}))
    found = setting.value(expr)
    blocks = shown(expr, found, question, setting.statement.decimals)
    if not is_printable(found):
        steps = []
    elif 0 < high - low < LISTED:
        parts = [summand.xreplace({k: i}) for i in map(sp.Integer, range(low, high + 1))]
        parts = [part.replace(Term, lambda a, n: a(exact_value(n))) for part in parts]
        values = Plus(*(tidied(setting.value(part)) for part in parts))
        line = Equation(expr, Plus(*parts), values, tidied(found))
        steps = term_values.to_terms(setting, sorted(sp.Tuple(*parts).atoms(Term), key=label))
        steps.append(Step("Adding up", [[line]]))
    else:
        steps = _by_formula(setting, expr, int(low), tidied(found))
    return Reply.of(expr, found, blocks, steps)


def _to_a_letter(setting: Setting, expr: Series, low: int) -> Reply:
    """Answer with a formula for a sum that ends at a letter."""
    indices = setting.indices_in(expr)
    if len(indices) != 1 or not isinstance(n := indices.pop(), Named):
        raise FibdocError("a sum must end at a number, or at one letter")
    if (found := _running_total(setting, expr, low)) is None:
        raise FibdocError(
            "a sum has a formula here only if its terms all follow one rule from given values"
        )
    blocks: list[Block] = [Prose("For every {},", Interval(n, n.value.as_coeff_Add()[0]))]
    blocks.append([Equation(expr, found)])
    steps = _by_formula(setting, expr, low, found)
    return Reply.of(expr, found, blocks, steps)


def _running_total(setting: Setting, expr: Series, low: int) -> Expression | None:
    """Return the sum's formula, if it is of plain terms. It solves S(n) = S(n-1) + a(n)."""
    summand, k, _, last = expr.args
    if not isinstance(summand, Term) or setting.answer.solution.constants:
        return None
    if summand.args[0].solved.corrected:  # the prover does not sum a δ
        return None
    index, end = linear(summand.args[1]), linear(last)
    if index is None or end is None or not (offset := index - k).is_Integer:
        return None
    rules, alphabet = setting.answer.rules, setting.answer.alphabet()
    name, one, start = alphabet.take("STU"), sp.S.One, low + int(offset)
    rule = Rule(name, 0, (Use(one, name, -1), Use(one, summand.args[0].name, 0)), least=start)
    empty = Given(name, sp.Integer(start - 1), sp.S.Zero)
    both = replace(rules, rules=(*rules.rules, rule), given=(*rules.given, empty))
    return formula(Solution(both).sequences[name], end + offset, sp.Symbol(alphabet.take("λrz")))


def _by_formula(setting: Setting, expr: Series, low: int, found: Expression) -> list[Step]:
    """Return the steps that put the formulas into a sum, and add it up."""
    answer, (summand, k, first, last) = setting.answer, expr.args
    sides = [expr, series(answer.filled(summand), k, first, last)]
    if not last.free_symbols:
        n = index_from(answer.rules.index, low)
        if general := _running_total(setting, series(summand, k, first, n), low):
            sides.append(put(general, {n: last}))
    how = Prose("Put in the formula. Each power in it adds up as a geometric series:")
    return [*to_formula(setting.worked), Step("Adding up", [how, [chain(*sides, found)]])]
