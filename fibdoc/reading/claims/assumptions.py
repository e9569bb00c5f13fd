"""What stated ranges say of a claim's letters."""

from collections.abc import Iterator, Sequence

import sympy as sp

from fibdoc.reading.claims.interpreter import Interpreter
from fibdoc.reading.claims.letters import Condition, linear
from fibdoc.reading.claims.scope import Exclusion, Formula, Scope
from fibdoc.reading.meaning.linear_forms import is_whole
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Node

ONLY_EQUATIONS = "only an equation can be proved"


def with_ranges(source: Source, scope: Scope, ranges: Sequence[Range]) -> Scope:
    """Return the scope with its letters kept to these ranges."""
    for stated in ranges:
        if stated.is_universal and stated.domain in ("integer", "real"):  # whatever was said before
            scope = scope.without_ranges({letter.text for letter in stated.subjects})
    conditions = [each for stated in ranges for each in _conditions(source, scope, stated)]
    exclusions = [_exclusion(source, scope, pair) for stated in ranges for pair in stated.unequal]
    return scope.assume(conditions, exclusions)


def _conditions(source: Source, scope: Scope, stated: Range) -> Iterator[Condition]:
    """Yield a condition for each domain, parity and bound that a range states."""

    def form(node: Node) -> sp.Expr:
        (value,) = Interpreter(source, scope).sides([node])
        if (found := linear(value, through_names=True)) is None or not is_whole(found):
            cause = f"{ONLY_EQUATIONS}, and a range must be as simple as n >= 1"
            raise source.error(node.place, cause)
        return found

    if stated.domain:
        letters = (x for x in map(form, stated.subjects) if x.is_Symbol)
        yield from (Condition(letter, stated.domain) for letter in letters)
    for letter, odd in stated.parities:
        if not form(letter).is_Symbol:
            raise source.error(letter.place, "only a letter can be even or odd")
        yield Condition(form(letter) + odd, "even")
    for bound in stated.bounds:
        if (difference := form(bound.more) - form(bound.less)).is_Rational:
            raise source.error(bound.more.place, ONLY_EQUATIONS)
        yield Condition(difference, ">" if bound.is_strict else "≥")


def _exclusion(source: Source, scope: Scope, sides: tuple[Node, Node]) -> Exclusion:
    """Return two sides that are said to differ.

    They must have a free letter, or the ≠ would be a claim of its own.
    """
    survey = Interpreter(source, scope)
    survey.sides(sides)
    if not survey.free:
        raise source.error(sides[1].place, ONLY_EQUATIONS)
    return Exclusion([Formula(side, scope) for side in sides], survey.free)
