"""Each question of an exercise, sent to the function that answers its kind."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import INTEGERS
from fibdoc.notation.objects import Expression, Series
from fibdoc.notation.styles import Text
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.syntax.tree import Clause
from fibdoc.solving.conditions import conditions
from fibdoc.steps.answers import (
    claims,
    convergence,
    eigen,
    equilibria,
    matrix_powers,
    term_values,
    totals,
    unknowns,
)
from fibdoc.steps.answers.remainders import remainder
from fibdoc.steps.answers.reply import Reply, for_programs, label, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.answers.stability import stability
from fibdoc.steps.document import Block, Prose, divisors_in, items_of, listed, maths, merged
from fibdoc.steps.worked_problem import Worked


class Replies(NamedTuple):
    """Everything that was answered, as one reply. `notes` are all those on the text."""

    reply: Reply
    is_plain: bool  # nothing was answered but, at most, a request for the problem's own formula


class Answered(NamedTuple):
    """A question, its reply, and the problem as it stands once the question's suppositions hold."""

    question: Question
    setting: Setting
    reply: Reply


def each_reply(setting: Setting) -> tuple[list[Answered], list[tuple[Question, str]]]:
    """Return the questions that can be answered, in order, and the others with their causes."""
    settings: dict[tuple[Clause, ...], tuple[Setting, Reply]] = {(): (setting, Reply({}, []))}
    found: list[Answered] = []
    failed: list[tuple[Question, str]] = []
    for question in setting.exercise.questions:
        try:
            if (supposed := question.suppositions) not in settings:
                settings[supposed] = _supposing(setting, supposed)
            own, lead = settings[supposed]
            reply = reply_to(own, question)
        except FibdocError as error:
            failed.append((question, str(error).split(" (at character")[0]))
            continue
        blocks, steps = [*lead.blocks, *reply.blocks], [*lead.steps, *reply.steps]
        found.append(Answered(question, own, reply._replace(blocks=blocks, steps=steps)))
    return found, failed


def replies(exercise: Exercise, worked: Worked) -> Replies:
    """Answer what can be answered, in order. The rest is quoted in a note, with the cause."""
    found, failed = each_reply(Setting(exercise, worked))
    answered, each = [x.question for x in found], [x.reply for x in found]
    is_plain = all(reply.blocks == worked.formulas for reply in each)
    if {question.ask for question in answered} == {Ask.LETTER}:  # then the problem it completes
        solved = found[-1].setting.worked
        each.append(Reply({}, solved.formulas, [*solved.solving, *solved.checking]))
    return Replies(_joined(each, exercise.notes(answered, failed, is_plain)), is_plain)


def _joined(each: Sequence[Reply], notes: Sequence[str]) -> Reply:
    """Return the replies as one. A reply that repeats a value shows only if it adds something."""
    values: dict[str, object] = {}
    blocks: dict[int, Block] = {}
    shown: list[Reply] = []
    for reply in each:
        if reply.values and reply.values.items() <= values.items():
            new = _added_by(reply, shown)
        else:
            new = reply.blocks
            values |= {_unused_label(name, values): value for name, value in reply.values.items()}
        if new:
            blocks |= {id(block): block for block in new}
            shown.append(reply)
    steps = merged(step for reply in each for step in reply.steps)
    steps = [step for step in steps if id(step.blocks[0]) not in blocks]
    notes = [*notes, *(note for reply in each for note in reply.notes)]
    return Reply(values, [*blocks.values()], steps, [*dict.fromkeys(notes)])


def _added_by(repeat: Reply, shown: Sequence[Reply]) -> Sequence[Block]:
    """Return the blocks to show of a reply whose values have been given already.

    After another answer it is shown whole, or its "that is 1.50" would point to the wrong value.
    """
    alike = (x for x in shown if any(item in x.values.items() for item in repeat.values.items()))
    said = {_wording(block) for reply in alike for block in reply.blocks}
    new = [block for block in repeat.blocks if _wording(block) not in said]
    return repeat.blocks if new and shown and shown[-1].values != repeat.values else new


def _wording(block: Block) -> tuple[str, ...]:
    """Return a block's words and mathematics as text, so that two blocks can be compared."""
    words = block.template if isinstance(block, Prose) else ""
    return words, *(maths(item, Text()) for item in items_of(block))


def _unused_label(name: str, taken: dict[str, object]) -> str:
    """Return a label that no earlier answer has."""
    names = (name + f" ({count})" * (count > 1) for count in range(1, len(taken) + 2))
    return next(each for each in names if each not in taken)


def _supposing(setting: Setting, clauses: tuple[Clause, ...]) -> tuple[Setting, Reply]:
    """Return the problem once these equations hold, and what to say of the letters they fix."""
    narrower, found, equations = setting.supposing(clauses)
    if not found:
        return narrower, Reply({}, [])
    names = unknowns.named(found)
    lead = Prose("From here on,") + listed(unknowns.values(names)).then(".")
    shown = [[*map(tidied, sides)] for sides in equations]
    is_outright = all(sides[0].is_Symbol for sides in shown) and len(shown) == len(found)
    steps = [] if is_outright else [unknowns.solving("We are told that", shown, names)]
    return narrower, Reply({}, [lead], steps)


def reply_to(setting: Setting, question: Question) -> Reply:
    """Answer one question, and add the conditions that its answer needs."""
    setting = setting.keeping(question.in_terms_of)
    known = {x.name for x in setting.letters} | {setting.statement.index}
    known |= question.tree.letters if question.tree else set()
    known |= INTEGERS if question.ask in (Ask.FORMULA, Ask.POWERS) else set()
    if others := question.in_terms_of - known:
        raise FibdocError(f"the answer is not in terms of {min(others)}")
    reply = _KINDS[question.ask](setting, question)
    if question.ask in (Ask.FORMULA, Ask.POWERS):
        return reply
    needed = conditions(divisors_in(reply.blocks))
    needs = [Prose("That needs") + listed(needed).then(".")] if needed else []
    return reply._replace(blocks=[*reply.blocks, *needs])


def _formula(setting: Setting, question: Question) -> Reply:
    """Answer with the problem's formulas, or with that for a matrix's powers."""
    worked = setting.worked
    if question.ask is Ask.POWERS:
        setting.check_matrix()
        worked = setting.powers(question.subject)
    values = {label(left): for_programs(right) for left, right in worked.sides}
    return Reply(values, worked.formulas, [*worked.solving, *worked.checking])


def _value(setting: Setting, question: Question) -> Reply:
    """Answer with the value of the expression in the question."""
    assert question.tree
    return _value_of(setting, question, *setting.sides(question.tree))


def _value_of(setting: Setting, question: Question, expr: Expression) -> Reply:
    """Answer with the value of a sum, a power of the matrix, or anything else in its terms."""
    if isinstance(expr, Series) and not question.modulus:
        return totals.total(setting, question, expr)
    if setting.indices_in(expr):
        raise FibdocError("it has an index with no value")
    if question.modulus:
        return remainder(setting, question, expr)
    if power := matrix_powers.of_own_matrix(setting, expr):
        return matrix_powers.power(setting, question, *power)
    if expr.has(sp.Determinant, sp.Trace):
        raise FibdocError("it is neither a term nor a power")
    reply = term_values.value(setting, question, expr)
    return reply._replace(steps=reply.steps or matrix_powers.inside(setting, expr))


def _counted(setting: Setting, question: Question) -> Reply:
    """Answer with terms that are asked for by their places."""
    lists, notes = term_values.counted(setting, question)
    if question.ask in (Ask.TERM, Ask.STATE_AFTER) or question.modulus:
        each = [_value_of(setting, question, term) for found in lists for term in found]
    else:
        each = [term_values.several(setting, question, found) for found in lists]
    return Reply(
        {name: value for reply in each for name, value in reply.values.items()},
        [block for reply in each for block in reply.blocks],
        [step for reply in each for step in reply.steps],
        notes,
        {name: subject for reply in each for name, subject in reply.subjects.items()},
    )


def _power(setting: Setting, question: Question) -> Reply:
    """Answer with a power of the matrix that is asked for in words."""
    assert question.tree
    setting.check_matrix()
    k = term_values.whole(setting, question.tree, "an exponent")
    return matrix_powers.power(setting, question, setting.powers(question.subject), k)


def _first_sum(setting: Setting, question: Question) -> Reply:
    """Answer with the sum of the first terms."""
    return _value_of(setting, question, totals.of_first(setting, question))


_KINDS: dict[Ask, Callable[[Setting, Question], Reply]] = {
    **dict.fromkeys([Ask.FORMULA, Ask.POWERS], _formula),
    **dict.fromkeys([Ask.TERM, Ask.FIRST_TERMS, Ask.NEXT_TERMS, Ask.STATE_AFTER], _counted),
    **dict.fromkeys([Ask.LIMIT, Ask.CONVERGENCE], convergence.limit),
    Ask.VALUE: _value,
    Ask.POWER: _power,
    Ask.MULTIPLICITIES: eigen.multiplicities,
    Ask.FIRST_SUM: _first_sum,
    Ask.EQUILIBRIUM: equilibria.equilibrium,
    Ask.STABILITY: stability,
    Ask.POLYNOMIAL: eigen.polynomial,
    Ask.EIGENVALUES: eigen.eigenvalues,
    Ask.EIGENVECTORS: eigen.eigenvectors,
    Ask.DIAGONALISABLE: eigen.diagonalisable,
    Ask.DIAGONALISATION: eigen.diagonalisation,
    Ask.CLAIM: claims.claim,
    Ask.INDUCTION: claims.of_the_formula,
    Ask.LETTER: unknowns.letter,
}
