"""The recurrences among a text's definitions. Each is read exactly as a problem is."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import MatrixRule, Rules, Statement, is_matrix_alone
from fibdoc.notation.objects import Named, NamedMatrix
from fibdoc.reading.claims.scope import KNOWN, Formula, Scope
from fibdoc.reading.meaning.data import Data, index_of
from fibdoc.reading.meaning.linear_forms import form_of
from fibdoc.reading.parser import statement_of
from fibdoc.reading.problems.constants import scalar_of
from fibdoc.reading.problems.expressions import as_constant
from fibdoc.reading.problems.facts import Facts
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause, Node


def subscript_of(clause: Clause) -> str:
    """Return the n of T(n) = …, or nothing for any other left side."""
    left = clause.sides[0]
    index = left.parts[0].bare if left.kind == "term" else None
    return index.text if index and index.kind == "letter" else ""


def _sequences(sides: Sequence[Node]) -> set[str]:
    """Return the names of the sequences that have a letter in an index."""
    return {term.text for side in sides for term in side.terms if term.letters}


def _is_about(clause: Clause, names: set[str]) -> bool:
    """Whether it says something of these sequences, as opposed to only using them."""
    terms = clause.sides[0].terms or clause.find("term")
    return clause.sides[0].kind != "letter" and any(term.text in names for term in terms)


def problems_in(data: Data, scope: Scope) -> list[Data]:
    """Return each set of rules that share sequences, with its values, letters and ranges.

    An equation that needs only sequences declared before it is a formula, and not a rule.
    A set that cannot be read alone joins the first that can.
    """
    declared = {name for name, has_index in scope.has_index.items() if has_index}
    declared -= {clause.sides[0].text for clause in data.clauses if subscript_of(clause)}
    groups: list[set[str]] = []
    for clause in data.clauses:
        left, *rest = clause.sides
        if subscript_of(clause) and _sequences(rest) <= declared - {left.text}:
            declared.add(left.text)
        elif _is_about(clause, names := _sequences(clause.sides)):
            joined = names.union(*(group for group in groups if group & names))
            groups = [*(group for group in groups if not group & names), joined]
            limits.at_most(limits.SOLVE_ORDER, len(groups), "the number of recurrences")
    if not groups:
        return [data] if data.lists or any(map(_is_loose_matrix, data.clauses)) else []
    if whole := [group for group in groups if _is_problem(group, data.clauses)]:
        groups = [whole[0].union(*(group for group in groups if group not in whole)), *whole[1:]]
    return [_problem(data, names, scope, is_only=not groups[1:]) for names in groups]


def _is_problem(names: set[str], clauses: Sequence[Clause]) -> bool:
    """Whether the equations about these sequences hold a recurrence, or define every one of them.

    x(n) = u(n) - u(n-1) does neither. Its u is read as the unit step only beside a recurrence.
    """
    own = [clause for clause in clauses if _sequences(clause.sides) & names]
    uses: dict[str, set[str]] = {}
    for clause in own:
        uses.setdefault(clause.sides[0].text, set()).update(_sequences(clause.sides[1:]))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError:
        return True
    return names <= set(uses) or not all(map(subscript_of, own))


def _is_loose_matrix(clause: Clause) -> bool:
    """Whether it is a matrix with no name, or a vector to start from."""
    return not clause.relations or (clause.is_announced and bool(clause.find("matrix")))


def _problem(data: Data, names: set[str], scope: Scope, is_only: bool) -> Data:
    """Return the part of the data that is about these sequences.

    A range or a list goes with the nearest equation, on the side that the text puts its ranges.
    """
    clauses = [clause for clause in data.clauses if _is_about(clause, names)]
    index = index_of(clauses, data.index)
    stated = [clause for clause in data.clauses if _sequences(clause.sides)]
    follows = bool(data.ranges) and stated[0].place < data.ranges[0].place

    def is_own(place: int) -> bool:
        before = [clause for clause in stated if clause.place < place][-1:]
        after = [clause for clause in stated if clause.place > place][:1]
        nearest = (before or after) if follows else (after or before)
        return is_only or any(_is_about(clause, names) for clause in nearest)

    ranges = [each for each in data.ranges if index in each.letters and is_own(each.place)]
    lists = [each for each in data.lists if is_own(each.place)]
    clauses = sorted(_with_letters(clauses, data, scope), key=lambda clause: clause.place)
    return replace(data, clauses=clauses, ranges=ranges, lists=lists, index=index)


def _with_letters(clauses: list[Clause], data: Data, scope: Scope) -> list[Clause]:
    """Return the clauses, with the definitions of their letters and any loose matrix or vector.

    A definition that needs an earlier name is left out, and must wait for a claim.
    """
    earlier = {
        name for name, meaning in scope.names.items() if meaning is not KNOWN.names.get(name)
    }
    waiting = [
        c for c in data.clauses if not c.find("term") and not c.sides[-1].letters & {"φ", *earlier}
    ]
    letters = {letter for clause in clauses for letter in clause.letters}
    for _ in range(limits.TEXT_LETTERS):
        for clause in [*waiting]:
            left = clause.sides[0]
            if _is_loose_matrix(clause) or (left.letters or clause.letters) & letters:
                clauses, letters = [*clauses, clause], letters | clause.letters
                waiting.remove(clause)
    return clauses


def as_power(problem: Data) -> Clause | None:
    """Return u(k) = Aᵏ·u(0) for the rule u(k+1) = A·u(k), which holds whatever is in A."""
    own = [clause.sides for clause in problem.clauses if clause.find("term")]
    match sorted(own, key=lambda sides: not sides[0].letters):
        case [
            [Node("term") as new, Node("product", _, [matrix, Node("term") as old], "**")],
            [Node("term") as first, vector],
        ] if new.text == old.text and vector.bare.kind in ("matrix", "transpose"):
            step = form_of(tree.total(*new.parts, tree.negative(*old.parts)))
            if step == 1 and not (matrix.terms or problem.index in matrix.letters or first.letters):
                k = Node("letter", new.place, text=problem.index)
                power = Node("power", k.place, (matrix, tree.total(k, tree.negative(*first.parts))))
                return Clause(k.place, (new._replace(parts=(k,)), tree.product(power, vector)), "=")
    return None


def with_start(data: Data, scope: Scope) -> Scope:
    """Return the scope with the sequence u too, if the text is just a matrix and a vector u_0."""
    with suppress(FibdocError):
        if (facts := Facts(data)).size and facts.values:
            return replace(scope, names={**with_problem(facts, scope).names, **scope.names})
    return scope


def with_problem(facts: Facts, scope: Scope) -> Scope:
    """Return the scope with a problem's sequences, its vector or its matrix."""
    statement = statement_of(facts)
    if isinstance(statement, MatrixRule) and statement.name not in facts.data.words:
        scope = scope.declare(
            statement.name, NamedMatrix(statement.name, [*map(list, statement.rows)])
        )
    if is_matrix_alone(statement):
        return scope
    rules = statement.entrywise()
    if rules.guessed_from:
        facts.notes.append("No rule was given, so the shortest that fits the terms is used.")
    # The L of B(0) = L is a letter, and no longer Lucas's sequence.
    scope = scope.without(name for name in rules.letters if scope.has_index.get(name))
    named = {facts.index, *(clause.sides[0].text for clause in facts.data.clauses)}
    for name, value in facts.evaluator.defined.items():
        if isinstance(value, dict) and name not in named:  # the q of p + q = 1
            scope = scope.declare(name, scalar_of(as_constant(value)))
    facts.notes += rules.notes
    return with_sequences(statement, scope)


def with_sequences(statement: Statement, scope: Scope) -> Scope:
    """Return the scope with a problem's sequences or its vector, and the letters that it fixes."""
    rules = statement.entrywise()
    for letter, value in rules.fixing.values.items() if rules.fixing else ():
        scope = scope.declare(letter.name, Named(letter.name, value))
    inner = scope
    for rule in rules.rules:
        inner = inner.declare(rule.name, rules) if rule.total_from is None else inner
    if isinstance(statement, Rules):
        return inner
    k = Node("letter", 0, text=rules.index)
    column = tree.column([Node("term", 0, (k,), rule.name) for rule in rules.rules], 0)
    return scope.declare(statement.vector or "", Formula(column, inner, rules.index))
