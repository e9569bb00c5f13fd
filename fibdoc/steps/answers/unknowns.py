"""A letter that further values fix."""

from collections.abc import Mapping, Sequence

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Expression, Named, put
from fibdoc.proof.equation import Equation
from fibdoc.reading.questions.question import Question
from fibdoc.solving.letter_names import term_of
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.answers.reply import Reply, chain, for_programs, in_decimals
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Step, listed, merged
from fibdoc.steps.worked_problem import Worked, WorkedPowers, to_formula


def letter(setting: Setting, question: Question) -> Reply:
    """Answer with a letter's value."""
    named = setting.scope.names.get(question.subject)
    if not isinstance(named, Named):
        raise FibdocError(f"the values that are given do not fix {question.subject}")
    value, decimals = named.value.doit(), setting.statement.decimals
    fixed = {} if isinstance(setting.worked, WorkedPowers) else setting.worked.fixed
    short = fixed.get(sp.Symbol(named.name), Named(named.name, tidy(value)))
    blocks = [[Equation(short, short.value)], *in_decimals(value, question, decimals)]
    return Reply({question.subject: for_programs(value)}, blocks)


def with_fixed(reply: Reply, worked: Worked) -> Reply:
    """Return the reply with the letters that the problem's spare values fix, asked for or not."""
    if isinstance(worked, WorkedPowers) or not (fixing := worked.answer.fixing):
        return reply
    lettered, equations = worked.lettered, []
    for given, term in fixing.equations:
        middle = term_of(lettered.answer, given) if lettered else tidy(term)
        equations.append((worked.answer.named[given.name](given.at), middle, tidy(given.value)))
    opening = "More values are given than the rule needs, and each spare one is an equation:"
    if not equations[1:]:
        opening = "One more value is given than the rule needs, and that is an equation:"
    unasked = values({x: y for x, y in worked.fixed.items() if x.name not in reply.values})
    lead = [Prose("The given values fix") + listed(unasked).then(".")] if unasked else []
    steps = [*(to_formula(lettered) if lettered else []), solving(opening, equations, worked.fixed)]
    return reply._replace(blocks=[*lead, *reply.blocks], steps=merged([*steps, *reply.steps]))


def solving(
    opening: str, equations: Sequence[Sequence[Expression]], names: Mapping[Expression, Expression]
) -> Step:
    """Return equations in some letters, and the values that solve them."""
    lines = [[chain(*(put(x, names) for x in sides))] for sides in equations]
    blocks: list[Block] = [Prose(opening), *lines, Prose("Solving gives"), values(names)]
    return Step("Finding the letters", blocks)


def values(names: Mapping[Expression, Expression]) -> list[Equation]:
    """Return an equation for each letter that has a value."""
    return [Equation(x, x.value) for x in names.values() if isinstance(x, Named)]


def named(found: Mapping[sp.Symbol, Scalar]) -> dict[Expression, Expression]:
    """Return each letter as a name that carries its value."""
    return {x: Named(x.name, tidy(value)) for x, value in found.items()}
