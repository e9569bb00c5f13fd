"""Someone's own answer, as values that the prover can judge."""

from collections import Counter
from collections.abc import Sequence, Set
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.notation.objects import Expression
from fibdoc.proof.equation import as_side
from fibdoc.reading.attempts import shorthands
from fibdoc.reading.attempts.conventions import (
    UNITS,
    AnswerContext,
    conventional,
    numerals_in,
    with_known,
)
from fibdoc.reading.attempts.equations import EquationReader, WrittenItem
from fibdoc.reading.attempts.misreadings import doubts_in, doubts_on_cells
from fibdoc.reading.attempts.stretches import Stretches
from fibdoc.reading.claims.interpreter import Interpreter
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.segments.names import AttemptNames
from fibdoc.reading.segments.uses import with_plain_names
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.brackets import grouped
from fibdoc.reading.tokens.lexer import tokens_of
from fibdoc.reading.tokens.tables import with_tables

_UNKNOWNS = {*"λrxtm"}  # of a polynomial, in which they stand for no one root


class Offered(NamedTuple):
    """One value that is given. x(n) = 3·3ⁿ⁻¹ = 3ⁿ has a name, a subscript and a step too."""

    place: int
    value: Expression
    name: str = ""
    subscript: Expression | None = None
    steps: tuple[Expression, ...] = ()  # the sides before the value, which should equal it
    counted: str = ""  # the kind of multiplicity that it is, if it is one
    is_signed: bool = False  # it is one of the two readings of a ±
    is_used: bool = False  # its name stands in another value, so it may be only a definition
    is_working: bool = False  # it has no name, and is an equation in names that others define

    @property
    def number(self) -> str:
        """The number in its name, such as the 2 of v₂, or nothing."""
        return self.name.partition("_")[2]


class Attempt:
    """An answer that has been read: its `items`, its `remarks` in words and its `notes`.

    `least` is the index from which it is said to hold, and `bounded` are the letters that it puts
    conditions on. If there is a `doubt`, it may mean something else, and must not be called wrong.

    >>> from fibdoc.reading.claims import Scope
    >>> attempt = Attempt("Yes, the roots are λ = 1 ± 2", AnswerContext(Scope(), {}))
    >>> [(item.name, item.value.doit()) for item in attempt.items], attempt.remarks[0].holds
    ([('λ', 3), ('λ', -1)], True)
    """

    def __init__(self, text: str, context: AnswerContext) -> None:
        self.source = source = Source(text)
        tokens = shorthands.unframed(source, grouped(source, tokens_of(source)))
        tokens = with_plain_names(with_tables(source, tokens, has_vectors=True))
        doubts = [*doubts_in(tokens, context)]
        tokens = [*shorthands.unwrapped(source, shorthands.respelled(tokens, context))]
        self._context = context = context._replace(scope=with_known(context, tokens))
        found = Findings(source, AttemptNames(tokens, context.scope.has_index))
        parts = Stretches(source, tokens, context.is_list)
        equations = EquationReader(found, context)
        stated = [each for formula in parts.formulas for each in equations.of(formula)]
        sides = sum(len(each.sides) for each in stated)
        limits.at_most(limits.ANSWER_PARTS, sides, "the number of parts in an answer")
        for span in parts.unchecked:
            equations.leave_unchecked(*span)
        self.moduli = [integer_of(equations.parsed([m]).sides[0]) or 0 for m in parts.moduli]
        if found.doubts:
            raise source.ambiguous(found.doubts, found.hazards)
        for start, _ in source.aside:
            raise source.error(start, "this is not understood")
        stated = _with_shared_names(self._without_mentions(stated))
        # Beside anything else, an i with no index may be a root.
        self._context = context._replace(wants_formula=context.wants_formula and not stated[1:])
        self.items, self.remarks = self._evaluated(stated), parts.remarks
        if not (self.items or self.remarks):
            raise source.error(0, "there is no answer here")
        self.notes, self.least, self.bounded = found.notes, equations.least, equations.bounded
        doubts += [*doubts_on_cells(tokens), *found.hazards, *source.lookalikes]
        self.doubt = source.ambiguous(doubts) if doubts else None

    def _without_mentions(self, stated: Sequence[WrittenItem]) -> list[WrittenItem]:
        """Drop each letter that only mentions another item's, as in "where A and B are…"."""

        def is_lone(each: WrittenItem) -> bool:
            first, *others = each.sides
            is_letter = first.kind == "letter" and not (each.name or others)
            return is_letter and not (self._context.has(first.text) or first.text in UNITS)

        used = {x for each in stated if not is_lone(each) for x in (each.name, *each.letters)}
        return [each for each in stated if not (is_lone(each) and each.sides[0].text in used)]

    def _evaluated(self, stated: Sequence[WrittenItem]) -> list[Offered]:
        """Return the items. A name that is given once stands for its value in the others."""
        counts = Counter(each.name for each in stated if each.name and not each.subscript)
        for name in _UNKNOWNS if self._context.wants_polynomial else ():
            del counts[name]
        places = {
            x.name: i for i, x in enumerate(stated) if counts[x.name] == 1 and not x.subscript
        }
        needs = {
            i: {places[x] for x in each.letters & places.keys()} for i, each in enumerate(stated)
        }
        try:
            order = [*TopologicalSorter(needs).static_order()]
        except CycleError as error:
            place = stated[error.args[1][0]].place
            raise self.source.error(place, "these names are defined by each other") from None
        working = {i for i, x in enumerate(stated) if needs[i] and x.sides[1:] and not x.name}
        used = {j for i in needs.keys() - working for j in needs[i]}
        taken = {*places, *(x for each in stated if each.subscript for x in each.subscript.letters)}
        items: dict[int, Offered] = {}
        for i in order:
            place, sides, name, subscript, counted, is_signed = stated[i]
            *steps, value = (self._value(side, taken) for side in sides)
            at = subscript and self._value(subscript, taken)
            item = Offered(place, value, name, at, (*steps,), counted, is_signed)
            items[i] = item._replace(is_used=i in used, is_working=i in working)
            if any(i in each for each in needs.values()):
                scope = self._context.scope.declare(name, value)
                self._context = self._context._replace(scope=scope)
        return [items[i] for i in sorted(items)]

    def _value(self, node: Node, taken: Set[str]) -> Expression:
        """Return what a tree stands for, with nothing worked out."""
        context = self._context
        with self.source.at(node.place):
            limits.at_most(limits.PROOF_DEPTH, _depth(node), "the depth of nesting")
            for side in (len(x.parts) for x in node.walk() if x.kind in ("matrix", "row")):
                limits.at_most(limits.SOLVE_ORDER, side, "the length of a row or column")
            known = numerals_in(node) | ({"I": sp.Identity(context.size)} if context.size else {})
            node = conventional(node, context, taken)
            free = dict.fromkeys(x for x in node.letters if "_" in x)  # such as c₁
            scope = Scope({**free, **known, **context.scope.names})
            return as_side(Interpreter(self.source, scope, context.letters).sides([node])[0])


def _with_shared_names(stated: Sequence[WrittenItem]) -> list[WrittenItem]:
    """Return the items with the name of λ = 2, 5 given to each of its numbers."""
    result: list[WrittenItem] = []
    for each in stated:
        is_bare = not (each.name or each.sides[1:])
        if result and is_bare and _is_number(result[-1]) and _is_number(each):
            each = each._replace(name=result[-1].name)
        result.append(each)
    return result


def _is_number(each: WrittenItem) -> bool:
    """Whether the item gives one number, real or complex, that is no multiplicity."""
    has_matrix = any(node.kind == "matrix" for node in each.sides[-1].walk())
    return each.letters <= UNITS and not (each.subscript or each.counted or has_matrix)


def _depth(node: Node) -> int:
    """Return how deep a tree is, without the recursion that a deep one would break."""
    depths: dict[int, int] = {}
    for each in node.walk():
        depths[id(each)] = 1 + max((depths[id(part)] for part in each.parts), default=0)
    return depths[id(node)]
