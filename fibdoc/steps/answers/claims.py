"""What is to be shown: proved, by induction if that is asked, or false with a counterexample."""

from contextlib import suppress

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import MatrixRule, Rules
from fibdoc.notation.objects import Expression, NamedMatrix, Series, Term, index_from, put
from fibdoc.proof.equation import Equation
from fibdoc.proof.verdicts import FalseClaim
from fibdoc.reading.claims.claim import Claim
from fibdoc.reading.claims.identities import claim_on
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.solving.identity import proved
from fibdoc.steps.answers import induction, matrix_powers, term_values
from fibdoc.steps.answers.reply import Reply, is_printable, label, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Relation, Step, listed
from fibdoc.steps.worked_problem import WorkedPowers, to_formula


def claim(setting: Setting, question: Question) -> Reply:
    """Answer whether an equation holds."""
    assert question.claim
    source, cues = setting.exercise.source, question.cues
    stated = claim_on(source, setting.scope, question.claim, [*question.ranges], ())
    is_general = not isinstance(setting.worked, WorkedPowers) and setting.answer.solution.constants
    if is_general and Cue.SOLUTION in cues and Cue.FORMULA not in cues:
        return _by_substitution(setting, stated)
    if stated.narrower and not _begins_at_zero(setting):
        stated = stated.narrower
    indices, name = setting.indices_in(*stated.sides), " = ".join(map(label, stated.sides))
    try:
        equation = proved(stated._replace(wider=None))
    except FalseClaim as error:
        if Cue.UNKNOWN in cues:
            raise FibdocError(
                "it may depend on words or notation that were not understood"
            ) from None
        if is_general or setting.letters:
            raise FibdocError("it does not follow from the values that are given") from None
        return _refuted(setting, stated, indices, error)._replace(values={name: False})
    holds = Prose("This is true") + _for_its_ranges(stated)
    blocks: list[Block] = [holds.then(":"), [equation]]
    if Cue.INDUCTION in cues and (step := induction.proof(setting, stated, indices)):
        return Reply({name: True}, blocks, [step])
    notes = ["This was proved directly, and not by induction."] * (Cue.INDUCTION in cues)
    return Reply({name: True}, blocks, _directly(setting, stated, bool(indices)), notes)


def of_the_formula(setting: Setting, question: Question) -> Reply:
    """Answer with a proof by induction of the problem's own formula."""
    if isinstance(setting.worked, WorkedPowers):
        answer = setting.worked.answer
        n = index_from(answer.index.name, 1)
        sides = [put(side, {answer.index: n}) for side in answer.equation.sides]
    else:
        sides = [*next(iter(setting.answer.equations.values())).sides]
        n = setting.answer.index_of()
    if not (step := induction.proof(setting, Claim((*sides,), ()), {n})):
        raise FibdocError("the formula was proved directly, and not by induction")
    blocks: list[Block] = [Prose("The formula holds, by the induction below.")]
    return Reply({"the formula holds": True}, [*setting.worked.formulas, *blocks], [step])


def _begins_at_zero(setting: Setting) -> bool:
    return isinstance(setting.worked, WorkedPowers) or min(setting.answer.starts.values()) <= 0


def _for_its_ranges(stated: Claim) -> Prose:
    return Prose("for") + listed(stated.ranges) if stated.ranges else Prose("")


def _refuted(setting: Setting, stated: Claim, indices: set[sp.Symbol], error: FalseClaim) -> Reply:
    """Return the counterexample, with the value of each side there if it can be shown."""
    point = {x: sp.S(error.counterexample.get(x.name, 0)) for x in sorted(indices, key=str)}
    sides = [put(side, point) for side in stated.sides]
    prose = Prose("It is false that {}.", Relation(stated.sides[0], "=", stated.sides[1]))
    if stated.sides[2:]:
        prose = Prose("It is false that these are all equal:") + listed(stated.sides).then(".")
    if point:
        place = listed([Relation(x, "=", n) for x, n in point.items()])
        prose += Prose("It fails at") + place.then(".")
    blocks: list[Block] = [prose]
    with suppress(FibdocError):  # the prover has shown that they differ, whatever their form
        values = [*map(setting.value, sides)]
        pairs = [(x, y) for x, y in zip(sides, map(tidied, values), strict=True) if x != y]
        if pairs and is_printable(sp.Tuple(*values)):
            prose += Prose("There," if point else "In fact")
            blocks = [prose, [Equation(*x) for x in pairs]]
            return Reply({}, blocks, [x for side in sides for x in _to_value(setting, side)])
    return Reply({}, blocks)


def _to_value(setting: Setting, side: Expression) -> list[Step]:
    """Return the steps that work out a side that has no index."""
    if power := matrix_powers.of_own_matrix(setting, side):
        return matrix_powers.to_power(setting, *power)
    return term_values.working(setting, side, setting.value(side))


def _directly(setting: Setting, stated: Claim, has_index: bool) -> list[Step]:
    """Return the steps that work out each side, or put the formulas into it."""
    if not has_index:
        with suppress(FibdocError):
            steps = [step for side in stated.sides for step in _to_value(setting, side)]
            values = [tidied(setting.value(side)) for side in stated.sides]
            pairs = zip(stated.sides, values, strict=True)
            lines: list[Block] = [[Equation(x, y)] for x, y in pairs if x != y]
            return steps or ([Step("Working out each side", lines)] if lines else [])
    if by_rule := _by_the_rules(setting, stated):
        return [by_rule]
    worked, sides = setting.worked, sp.Tuple(*stated.sides)
    if isinstance(setting.statement, MatrixRule) and not sides.has(Term):
        worked = setting.powers("")
    lines = [Prose("With the formula in place, each side reduces to the same thing.")]
    if isinstance(setting.statement, Rules):
        left, *_, right = stated.sides
        filled = dict.fromkeys([left, *map(setting.answer.filled, (left, right)), right])
        with suppress(FibdocError):  # a formula may begin later than the claim does
            lines.append([Equation.on((), *filled, inside=stated.inside)])
    return [*to_formula(worked), Step("Comparing the sides", lines)]


def _by_the_rules(setting: Setting, stated: Claim) -> Step | None:
    """Return a proof by induction, which is the shortest way to check a term's formula."""
    if setting.uses_formula or not isinstance(stated.sides[0], Term | sp.MatPow | NamedMatrix):
        return None
    return induction.proof(setting, stated, setting.indices_in(*stated.sides))


def _by_substitution(setting: Setting, stated: Claim) -> Reply:
    """Answer whether a formula obeys a rule that has no given values."""
    rules, (left, *others) = setting.answer.rules, stated.sides
    is_formula = isinstance(left, Term) and left.args[1].is_Symbol and len(others) == 1
    if rules.given or rules.rules[1:] or not is_formula or others[0].has(Term, Series):
        raise FibdocError("only a formula for one sequence can be put into its rule")
    sides = setting.answer.sides(rules.rules[0], n := left.args[1])
    values = {x: put(others[0], {n: x.args[1]}) for x in sp.Tuple(*sides).atoms(Term)}
    new, old = (put(side, values) for side in sides)
    formula = Relation(left, "=", others[0])
    name = f"{label(left)} = {label(others[0])} is a solution"
    try:
        equation = Equation(old, new)
    except FalseClaim as error:
        if set(error.counterexample) - {n.name}:
            raise FibdocError("it depends on the values of the letters") from None
        at = {n: sp.S(error.counterexample.get(n.name, 0))}
        lines = [Equation(x := put(side, at), tidied(setting.value(x))) for side in (new, old)]
        prose = Prose(
            "{} is not a solution. At {}, the two sides of the rule are",
            formula,
            Relation(n, "=", at[n]),
        )
        return Reply({name: False}, [prose, lines])
    how = Prose("Put it into the right side of the rule. That reduces to the left side:")
    step = Step("Substituting", [how, [equation]])
    return Reply({name: True}, [Prose("{} is a solution.", formula)], [step])
