"""A term, a state or a power, modulo m."""

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.notation.objects import Expression, Term, plus, times
from fibdoc.numbers.exact import modulus
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import exact_value
from fibdoc.reading.questions.question import Question
from fibdoc.solving.residues import of_power, of_term, reduced
from fibdoc.steps.answers import matrix_powers, term_values
from fibdoc.steps.answers.reply import Reply, for_programs, label
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Congruence, Prose, Step

_DIVIDED = 200  # up to this index, the exact value is found and then divided


def remainder(setting: Setting, question: Question, expr: Expression) -> Reply:
    """Answer with the remainder of a value."""
    assert question.modulus
    m = modulus(term_values.whole(setting, question.modulus, "a modulus"))
    power = matrix_powers.of_own_matrix(setting, expr)
    n = power[1] if power else exact_value(expr.args[-1]) if term_values.is_term(expr) else None
    if n is None or n <= _DIVIDED or n != int(n):
        exact = setting.value(expr)
        found = exact.applyfunc(lambda x: reduced(x, m)) if exact.is_Matrix else reduced(exact, m)
        steps = (
            matrix_powers.to_power(setting, *power)
            if power
            else term_values.working(setting, expr, exact)
        )
        steps.append(Step("The remainder", _division(expr, exact, found, m)))
    else:
        if power:
            found = sp.ImmutableMatrix(of_power(power[0].answer.spectrum, int(n), m))
        else:
            spectrum, entries = setting.answer.solution.spectrum, expr.atoms(Term)
            rests = {x: sp.S(of_term(x.args[0].solved, spectrum, int(n), m)) for x in entries}
            found = (expr.value if expr.is_Matrix else expr).xreplace(rests)
        how = Prose(
            "The step from one term to the next is a matrix. Its power is found by squaring again "
            "and again, keeping only remainders modulo {}, so no number grows large.",
            sp.Integer(m),
        )
        steps = [Step("Working with remainders", [how])]
    name = f"{label(expr)} mod {label(sp.Integer(m))}"
    blocks = [[Congruence(expr, found, m)]]
    return Reply({name: for_programs(found)}, blocks, steps, subjects={name: expr})


def _division(expr: Expression, exact: Expression, found: Expression, m: int) -> list[Block]:
    """Return the value as a multiple of m plus its remainder."""
    if not all(x.is_Integer for x in (exact if exact.is_Matrix else [exact])):
        raise FibdocError("its value is not a whole number")
    quotient = (exact - found) / m
    if exact.is_Matrix:
        divided = sp.MatAdd(sp.MatMul(times(m), quotient), found)
    else:
        divided = plus(times(m, quotient), found)
    sides = [expr, exact, *[divided] * (divided != exact)]
    return [Prose("Divide by {}:", sp.Integer(m)), [Equation(*sides)]]
