"""Read a page's formula as links: each relation in it, with the sides that it joins."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from fibdoc.common.errors import FibdocError
from fibdoc.proof.relations import Margin
from fibdoc.reading.claims.claim import Claim, Rival
from fibdoc.reading.claims.identities import (
    claim_on,
    refuse_prose,
    rivals_in,
    stated_in,
    with_own_ranges,
)
from fibdoc.reading.claims.interpreter import Interpreter, fitting
from fibdoc.reading.claims.margins import EXACT, dots_in, margins_of, without_dots
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.source import Source
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.page_signs import NOT_OF_A_SEQUENCE


class TypedLink(NamedTuple):
    """One relation of a chain, as it was typed. Only = may have more than two sides."""

    relation: str
    sides: Sequence[Node]
    modulus: Node | None = None


class Link(NamedTuple):
    """One relation. ≈ has the exact side first, and ∞ has a limit and then its direction."""

    relation: str  # one of = ≠ < ≤ > ≥ ≈ ≡ ≢ ∞
    claims: Sequence[Claim]  # one, or one for each sign of a ±
    is_either: bool  # the only ± is typed on the right, so one of its signs is enough
    letters: set[str]  # the free ones
    modulus: Claim | None = None
    margins: Sequence[Margin] = ()


class Chain(NamedTuple):
    """Sides with relations between them, and all that is needed to read them."""

    source: Source
    scope: Scope
    clause: Clause
    ranges: Sequence[Range] = ()
    rivals: Sequence[Rival] = ()
    letter: str = ""  # that tends to ∞, if the formula says which

    def steps(self) -> Iterator[TypedLink]:
        """Yield each relation with its sides. Neighbouring equals signs make one step."""
        sides, relations, modulus = _apart_from_modulus(self.clause)
        run = [sides[0]]  # the sides that are equal so far
        for relation, side in zip(relations, sides[1:], strict=True):
            if relation == "=" and not any(map(_is_inexact, (run[-1], side))):
                run.append(side)
                continue
            if relation == "=" and _infinity(side) and all(map(_is_limit, run)):
                yield from (TypedLink("=", [each, side]) for each in run)  # lim a = lim b = ∞
            else:
                yield from _equalities(run)
                yield TypedLink(relation, [run[-1], side], modulus)
            # A decimal with dots only stands for the side before it.
            run = [run[-1] if relation == "=" and dots_in(side) else side]
        yield from _equalities(run)

    def link(self, step: TypedLink) -> Link:
        """Return what one step claims."""
        relation, (left, *_, right), modulus = step
        if relation == "=" and not any(map(_is_inexact, step.sides)):
            return self._link("=", step.sides)
        if relation == "→":
            left, relation = Node("limit", left.place, (left,), self.letter), "="
        if relation == "=" and (direction := _infinity(right)):
            if not _is_limit(left):
                raise self.source.error(right.place, "only a limit can be infinite")
            return self._link("∞", [left, tree.integer(direction, right.place)])
        if relation == "≈" or (relation == "=" and any(map(dots_in, (left, right)))):
            return self._rounded(left, right, relation == "≈")
        if relation in "∼∈" or (relation in "≡≢" and not modulus):
            cause = "needs a modulus, as in \\pmod{7}" if relation in "≡≢" else "cannot be checked"
            raise self.source.error(right.place, f"{relation} {cause}")
        link = self._link(relation, [left, right])
        return link._replace(modulus=self._claim([modulus]) if modulus else None)

    def _rounded(self, left: Node, right: Node, is_rounded: bool) -> Link:
        """Return the link of a value and its decimal, which is the side that shows fewer digits."""
        options = [(margins_of(b, is_rounded), a, b) for a, b in ((left, right), (right, left))]
        margins, exact, shown = max(options, key=lambda each: max(map(_width, each[0])))
        if is_rounded and not any(map(_width, margins)):
            margins = []  # so it cannot be decided
        elif not is_rounded and sum(x != EXACT for x in margins) < dots_in(shown):
            raise self.source.error(shown.place, "a decimal with dots must be a side by itself")
        exact = without_dots(exact) if is_rounded and _is_numeral(exact) else exact
        link = self._link("≈", [exact, without_dots(shown)])
        return link._replace(margins=margins)

    def _link(self, relation: str, sides: Sequence[Node]) -> Link:
        """Return the link of these sides, with a claim for each sign if they have a ±."""
        survey = fitting(self.source, self.scope, sides)
        chain, choices, is_either = self._replace(scope=survey.scope), [sides], False
        if survey.is_two_valued:
            choices = [[tree.chosen(side, sign) for side in sides] for sign in "+-"]
            is_on_right = not (_has_two_signs(sides[0]) or survey.has_two_valued_name)
            is_either = is_on_right and relation in "=≈≡"
        return Link(relation, [*map(chain._claim, choices)], is_either, survey.free)

    def _claim(self, sides: Sequence[Node]) -> Claim:
        """Return the sides as the prover takes them, on this chain's ranges."""
        clause = Clause(self.clause.place, tuple(sides), "=" * (len(sides) - 1))
        return claim_on(self.source, self.scope, clause, self.ranges, self.rivals)


def chains_in(text: str, scope: Scope, *, has_ranges: bool = True) -> list[Chain]:
    """Return the chains of relations in a page's formula, each with its ranges.

    If it cannot have ranges, as a comparison cannot, then n ≥ 1 is a chain like any other.
    """
    passage = Passage(text, scope.has_index, is_claim=True, is_page=True)
    refuse_prose(passage, but={"as"})
    passage.check(passage.entries)
    source, letter, stated = passage.source, "", list[Clause | Range]()
    for entry in passage.entries:
        match entry.says:
            case Clause(sides=[Node("letter") as n, end], relations="→"):
                if _infinity(end) <= 0:  # so no other arrow here is a limit as n grows
                    raise source.error(n.place, NOT_OF_A_SEQUENCE)
                letter = n.text
            case Range(clause=Clause() as clause) if not has_ranges or _is_between_numbers(
                source, scope, clause
            ):
                stated.append(clause)
            case Range(place=place) if not has_ranges:  # Pⁿ → I for even n
                raise source.error(place, "only an equation can have a range")
            case Clause(relations=relations) if relations:
                stated.append(entry.says)
            case _:
                stated.append(stated_in(source, entry))
    rivals, clauses = rivals_in(passage), with_own_ranges(source, _sharing_a_modulus(stated))
    return [Chain(source, scope, *each, rivals, letter) for each in clauses]


def _sharing_a_modulus(stated: Sequence[Clause | Range]) -> list[Clause | Range]:
    """Give each congruence that has no modulus the next one, as in a ≡ 0, b ≡ 1 (mod 7)."""
    shared, last_with_modulus = list[Clause | Range](), None
    for each in reversed(stated):
        if isinstance(each, Clause) and {*each.relations} & {*"≡≢"}:
            *sides, last = each.sides
            if last.kind == "call" and last.text in ("(mod)", "mod"):
                last_with_modulus = last
            elif last_with_modulus:
                last = last_with_modulus._replace(parts=(last, last_with_modulus.parts[1]))
            each = each._replace(sides=(*sides, last))
        shared.append(each)
    return shared[::-1]


def _is_between_numbers(source: Source, scope: Scope, clause: Clause) -> bool:
    """Whether what looks like a range is a comparison with no free letter."""
    survey = Interpreter(source, scope)
    try:
        survey.sides(clause.sides)
    except FibdocError:
        return False
    return bool(clause.relations) and not survey.free and "∈" not in clause.relations


def _apart_from_modulus(clause: Clause) -> tuple[list[Node], str, Node | None]:
    r"""Return the sides, the relations and the modulus. Before a \pmod, a last = is a ≡."""
    *sides, last = clause.sides
    relations, has_sign = clause.relations, bool({*clause.relations} & {*"≡≢"})
    if last.kind != "call" or last.text not in ("(mod)", "mod" * has_sign):
        return [*sides, last], relations, None
    if not has_sign and {*relations} <= {*"=≠"}:
        relations = relations.replace("=", "≡").replace("≠", "≢")
    if not {*relations} & {*"≡≢"}:
        raise FibdocError("a modulus belongs to a congruence")
    return [*sides, last.parts[0]], relations, last.parts[1]


def _infinity(side: Node) -> int:
    """Return 1 for ∞, -1 for -∞, and otherwise 0."""
    node = side.bare
    return -_infinity(node.parts[0]) if node.kind == "negative" else int(node.kind == "infinity")


def _equalities(sides: Sequence[Node]) -> Iterator[TypedLink]:
    """Yield that the sides are equal. With a ±, each pair has its own choice of sign."""
    if any(map(_has_two_signs, sides)):
        yield from (TypedLink("=", pair) for pair in pairwise(sides))
    elif sides[1:]:
        yield TypedLink("=", sides)


def _has_two_signs(side: Node) -> bool:
    """Whether a ± is typed in it, or a pair of names such as λ_{1,2}."""
    return any(node.kind == "call" and node.text in ("±", "either") for node in side.walk())


def _is_limit(side: Node) -> bool:
    return side.bare.kind == "limit"


def _is_inexact(side: Node) -> bool:
    """Whether it is ∞ or has a decimal with dots, so that the prover cannot take it as a side."""
    return bool(dots_in(side) or _infinity(side))


def _is_numeral(side: Node) -> bool:
    """Whether it is written in digits alone, or is a matrix of such entries."""
    return EXACT not in margins_of(side, is_rounded=True)


def _width(margin: Margin) -> fmpq:
    return margin.below + margin.above
