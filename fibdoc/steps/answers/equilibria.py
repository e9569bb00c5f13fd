"""Equilibria: the constant solutions of the rules. They need no formula."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import ImmutableMatrix

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import numbered
from fibdoc.linear.scalars import echelon, is_plain, scalars_for, to_sympy
from fibdoc.linear.statement import MatrixRule, Rules, Scalar
from fibdoc.notation.objects import Named, Term, put
from fibdoc.proof.equation import Equation
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.answers.reply import Reply, for_programs, in_decimals
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.answers.steady_states import OF_A_CHAIN, chain_of, constant_rules, steady_state
from fibdoc.steps.document import Block, Prose, Relation, Step, listed


def equilibrium(setting: Setting, question: Question) -> Reply:
    """Answer with the probability vector of a chain, or else the rules' constant solution."""
    chain = chain_of(setting, question.subject)
    if chain and (chain.step is None or chain.has_stochastic_step or question.cues & OF_A_CHAIN):
        return steady_state(setting, question, chain)
    if Cue.DISTRIBUTION in question.cues:
        raise FibdocError("there is no transition matrix")
    return _constant_solution(setting, question, *constant_rules(setting.answer.rules))


def _constant_solution(
    setting: Setting, question: Question, matrix: ImmutableMatrix, added: ImmutableMatrix
) -> Reply:
    """Answer with the solutions of x = matrix·x + added: one, many or none."""
    answer, size = setting.answer, matrix.rows
    table = (sp.eye(size) - matrix).row_join(added)
    if not all(map(is_plain, table)):
        raise FibdocError("what is added is not rational")
    rows, pivots = echelon(scalars_for(table).matrix(table.tolist()))
    alphabet = answer.alphabet()
    letter = alphabet.take("xyLE")
    names = [numbered(letter, i + 1) for i in range(size)] if size > 1 else [letter]
    symbols = [*map(sp.Symbol, names)]
    opening = Prose("At an equilibrium no term changes. Write")
    terms = [answer.named[rule.name](answer.indices[rule.name]) for rule in answer.rules.rules]
    opening += listed(symbols) + Prose("for") + listed(terms) + Prose("at every index. Then")
    if size in pivots:
        equations = [Relation(left, "=", right) for left, right in _equations(setting, symbols)]
        working: list[Block] = [opening, equations, Prose("That has no solution.")]
        blocks: list[Block] = [Prose("There is no equilibrium: no constant value obeys the rule.")]
        return Reply({"equilibrium": None}, blocks, [Step("The equilibrium", working)])
    entries = symbols.copy()
    for row, i in zip(rows, pivots, strict=True):
        rest = sum(to_sympy(row[j]) * symbols[j] for j in range(size) if j not in pivots)
        entries[i] = Named(names[i], tidy(to_sympy(row[size]) - rest))
    solved = [Equation(each, each.value) for each in entries if isinstance(each, Named)]
    state = ImmutableMatrix([x.value if isinstance(x, Named) else x for x in entries])
    value = state if size > 1 or isinstance(setting.statement, MatrixRule) else state[0]
    if free := [each for each in entries if not isinstance(each, Named)]:
        prose = Prose("There are many equilibria: {}, for any", value) + listed(free).then(".")
    else:
        prose = Prose("The equilibrium is {}.", value)
    if size > 1 and isinstance(setting.statement, Rules):
        prose += Prose("Its entries are") + listed(terms).then(", in that order.")
    working = [opening, [Equation(*sides) for sides in _equations(setting, entries)]]
    if solved:
        working += [Prose("Solving gives"), solved]
    blocks = [prose, *in_decimals(value, question, setting.statement.decimals)]
    if isinstance(setting.statement, MatrixRule) and not any(added):
        blocks.append(Prose("The matrix is not stochastic, so this is no probability vector."))
    return Reply({"equilibrium": for_programs(value)}, blocks, [Step("The equilibrium", working)])


def _equations(setting: Setting, values: Sequence[Scalar]) -> Iterator[tuple[Scalar, Scalar]]:
    """Yield each rule with these constants in place of its terms."""
    answer = setting.answer
    constants = dict(zip((rule.name for rule in answer.rules.rules), values, strict=True))
    for rule in answer.rules.rules:
        sides = answer.sides(rule, sp.Symbol("n"))
        terms = {term: constants[term.args[0].name] for term in sp.Tuple(*sides).atoms(Term)}
        yield put(sides[0], terms), put(sides[1], terms)
