"""What the text defines before any rule is read: letters such as r = 0.05, and inputs."""

from collections import Counter
from collections.abc import Sequence
from math import inf

from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.data import IMPULSE, STEPS
from fibdoc.reading.problems.arrays import scalar
from fibdoc.reading.problems.constants import PI
from fibdoc.reading.problems.evaluation import Evaluator
from fibdoc.reading.problems.expressions import as_constant, negated, number
from fibdoc.reading.syntax.tree import Clause, Node


def take_letters(evaluator: Evaluator, clauses: Sequence[Clause]) -> list[Clause]:
    """Substitute the letters that equations fix, and return the other clauses."""
    equations, others = [], []
    for clause in clauses:
        if clause.relations and not (clause.find("term") or clause.find("matrix")):
            equations += [(side, clause.sides[-1]) for side in clause.sides[:-1]]
        else:
            others.append(clause)
    _define(evaluator, equations)
    return others


def _define(evaluator: Evaluator, equations: list[tuple[Node, Node]]) -> None:
    """Fix one letter by each equation: the one alone on its left, or else its last."""
    pending: dict[str, tuple[Node, Node]] = {}
    for left, right in sorted(equations, key=lambda sides: sides[0].kind != "letter"):
        free = (left.letters or right.letters) - {*pending, PI}
        if not free:
            raise evaluator.source.error(left.place, "a letter is defined twice")
        pending[max(free)] = left, right
    needs = {name: (a.letters | b.letters) - {name} for name, (a, b) in pending.items()}
    while pending:
        name = min(pending, key=lambda name: len(needs[name] & pending.keys()))
        left, right = pending.pop(name)
        with evaluator.source.at(left.place):
            if needs[name] & pending.keys():
                raise FibdocError("these letters are defined by one another: give each its value")
            a, b = (scalar(evaluator.value(side)) for side in (left, right))
            difference = as_constant(evaluator.do.add([a, negated(b)]))
            evaluator.do.constants.letter(name)
            if difference is None or name == evaluator.index:
                raise FibdocError(
                    f"a letter must be a constant, and not depend on {evaluator.index}"
                )
            if (value := evaluator.do.constants.solve(difference, name)) is None:
                raise FibdocError(f"this does not fix {name}: write {name} = …")
        evaluator.defined[name] = number(value)


def take_inputs(evaluator: Evaluator, clauses: list[Clause], ranges: Sequence[int]) -> list[Clause]:
    """Take in the step, the impulse, and x(n) = formula where a rule uses x. Return the rest.

    `ranges` has the place of each stated range.
    """
    lefts = Counter(name for c in clauses if c.relations for name in _names(c.sides[0]))
    terms = [Counter(node.text for node in clause.find("term")) for clause in clauses]
    mentions = Counter(name for each in terms for name in each)
    evaluator.signals = {*STEPS, IMPULSE} & mentions.keys() - lefts.keys() if lefts else set()
    # An input feeds a rule that has two terms besides. Its own formula does not count as a use.
    fed = {name for each in terms for name in each if each.total() - each[name] > 1}
    rest = []
    for clause, end in zip(clauses, [*(c.place for c in clauses[1:]), inf], strict=False):
        left, right = clause.sides[0], clause.sides[-1]
        if (
            clause.relations == "="
            and left.kind == "term"
            and (left.parts[0].kind, left.parts[0].text) == ("letter", evaluator.index)
            and lefts[left.text] == 1
            and _names(right) <= evaluator.signals
            and left.text in fed
            and mentions[left.text] > 1
        ):
            evaluator.inputs[left.text] = right
            if any(clause.place < place < end for place in ranges):
                _refuse_shifted(evaluator, clauses, left.text)
        else:
            rest.append(clause)
    return rest


def _names(side: Node) -> set[str]:
    return {node.text for node in side.walk() if node.kind == "term"}


def _refuse_shifted(evaluator: Evaluator, clauses: list[Clause], name: str) -> None:
    """Refuse an input that has a range and is used at another index than its own.

    Its range is taken as the rule's, which is the same only at equal indices.
    """
    for term in (node for clause in clauses for node in clause.find("term")):
        if term.text == name and term.parts[0].kind != "letter":
            step = f"u({evaluator.index})"
            cause = f"{name} is not defined before its range: multiply by {step} if it is zero"
            raise evaluator.source.error(term.place, cause)
