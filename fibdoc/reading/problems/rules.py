"""Facts about sequences of numbers, as one rule for each."""

from typing import NamedTuple

import sympy as sp
from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import Added, Given, Rule, Rules, Use
from fibdoc.reading.problems.constants import Constant, is_letter, names_in, scalar_of
from fibdoc.reading.problems.expressions import (
    HALF_TURN,
    ZERO,
    Combination,
    Slot,
    number,
    only_slot,
    whole,
)
from fibdoc.reading.problems.extents import Extent
from fibdoc.reading.problems.facts import EARLIER, BaseCase, Equality, Facts


class Rearranged(NamedTuple):
    """An equation solved for its newest term: newest = rest."""

    place: int
    newest: Slot
    rest: Combination
    order: int


def rules_of(facts: Facts) -> Rules:
    pairs = zip(solve_each(facts), facts.equalities, strict=True)
    rules = [_rule(solved, least, equality) for (solved, least), equality in pairs]
    given = [
        Given(slot.name, slot.top + (sp.Symbol(slot.far) if slot.far else sp.S.Zero), scalar_of(x))
        for slot, (_, x) in facts.values.items()
    ]
    for (name, first), total in facts.evaluator.totals.items():
        uses = Use(sp.S.One, total, -1), Use(sp.S.One, name, 0)
        rules.append(Rule(total, 0, uses, least=first, total_from=first))
        given.append(Given(total, sp.Integer(first - 1), sp.S.Zero))
    return Rules(tuple(rules), tuple(given), facts.index, facts.evaluator.decimals)


def solve_each(facts: Facts) -> list[tuple[Rearranged, int | None]]:
    """Solve each equation for the newest term of its sequence, and say from where it holds."""
    for case in list(facts.base_cases):
        if facts.names[1:] and not (case.holds and case.holds.most is not None):
            facts.promote(case)
    if not facts.equalities:
        if facts.base_cases:
            raise facts.source.error(facts.base_cases[0].place, EARLIER)
        raise facts.source.error(0, f"no rule gives {facts.names[0]}(n) from earlier terms")
    owners = _owners(facts)
    for name in facts.names:
        if name not in owners:
            cause = f"{name} is never defined: the matrix needs a rule or a formula for it"
            raise facts.source.error(facts.place_of(name), cause)
    refuse_unused(facts)
    solved = [solve(facts, *pair) for pair in zip(facts.equalities, owners, strict=True)]
    facts.number_the_list(solved[0].order)
    pairs = zip(solved, facts.equalities, strict=True)
    return [(each, _least_index(facts, each, equality.holds)) for each, equality in pairs]


def _least_index(facts: Facts, solved: Rearranged, holds: Extent | None) -> int | None:
    """The index from which a rule holds. Base cases and a state of rest become values here."""
    name, shift, least = solved.newest.name, solved.newest.top, holds.least if holds else None
    if cases := [case for case in facts.base_cases if case.name == name]:
        first = _give_base_cases(facts, solved, cases, least)
        least = first - shift if least is None else least
    if facts.data.at_rest:
        least = _give_rest(facts, solved, least)
    if least is None:
        least = _least_for_all(facts, solved)
    if holds and holds.most is not None:
        with facts.source.at(holds.place):
            (end,) = facts.do.term(name, number(holds.most + fmpq(shift)))
        # Up to a letter that no value mentions, the rule holds as far as one likes.
        is_open = end.far and not any(slot.far for slot in facts.values)
        if not (is_open or end in facts.values) or holds.most == least:
            cause = "a range must be one lower bound, or end where a value is given"
            raise facts.source.error(holds.place, cause)
    return least


def _least_for_all(facts: Facts, solved: Rearranged) -> int | None:
    """Return the least index of a rule "for all n", if that takes in a value that is given."""
    loose = [each for each in facts.data.ranges if all(bound.is_loose for bound in each.bounds)]
    stated = [each for each in loose if each.is_universal or each.bounds]
    starts: dict[str, int] = {}
    for slot in sorted(slot for slot in facts.values if not slot.far):
        starts.setdefault(slot.name, slot.top)
    able = [starts[slot.name] - slot.top for slot in solved.rest if slot.name in starts]
    if not (stated and able):
        return None
    # ℕ begins at 1 for some, unless "all" insists on every index.
    ends = (bound for x in stated for bound in (x if x.is_universal else x.narrowed()).bounds)
    least = max([*able, *(int(bound.is_strict) for bound in ends)])
    is_given = Slot("value", least + solved.newest.top, solved.newest.name) in facts.values
    return least if is_given else None


def _give_base_cases(
    facts: Facts, solved: Rearranged, cases: list[BaseCase], least: int | None
) -> int:
    """Record the base cases as values, and return the first index after them."""
    name, shift = solved.newest.name, solved.newest.top
    lasts = []
    for case in cases:
        if case.holds:
            last = whole(case.holds.most)
        else:  # "otherwise" is whatever the rule's range leaves
            last = None if least is None or cases[1:] else least + shift - 1
        if last is None:
            cause = f"{name} has two rules: there must be exactly one rule, and base cases"
            raise facts.source.error(case.place, f"{cause} up to a whole number")
        lasts.append(last)
    first = max(lasts) + 1
    while Slot("value", first, name) in facts.values:
        first += 1
    for case, last in zip(cases, lasts, strict=True):
        start = case.holds.least if case.holds else None
        if start is None:
            start = min(0, last, first - solved.order)
            if not case.holds:  # values that are given by themselves are not "otherwise"
                for n in range(max(start, last - limits.ORDER), last + 1):
                    if Slot("value", n, name) not in facts.values:
                        facts.give_base_case(case, range(n, n + 1))
                continue
        facts.give_base_case(case, range(start, last + 1))
    return first


def _give_rest(facts: Facts, solved: Rearranged, least: int | None) -> int:
    """Record zeros just before the input begins, and return the index at which it does."""
    added = [slot for slot, c in solved.rest.items() if slot.kind == "added" and c]
    starts = [slot.since if slot.only is None else slot.only for slot in added]
    if least is None and starts and None not in starts:
        least = min(start for start in starts if start is not None)
    if (least is None and solved.newest.top != solved.order) or facts.names[1:]:
        cause = "it is not clear where the rest ends: give the values that are zero"
        raise facts.source.error(solved.place, cause)
    first = (least or 0) + solved.newest.top
    with facts.source.at(solved.place):
        for n in range(first - solved.order, first):
            facts.give(Slot("value", n, solved.newest.name), ZERO, solved.place)
    return least or 0


def solve(facts: Facts, equality: Equality, name: str, part: int = 0) -> Rearranged:
    """Solve an equation for the newest term of a sequence, or for one entry of that term."""
    place, balance = equality.place, equality.balance
    terms = [slot for slot in balance if slot.kind == "shift"]
    newest = max((s for s in terms if (s.name, s.part) == (name, part)), default=None)
    order = max(terms).top - min(terms).top
    with facts.source.at(place):
        if newest is None or not balance[newest]:
            raise FibdocError(EARLIER)
        limits.at_most(limits.ORDER, order, "the order")
        rest = facts.do.divide(balance, number(-balance[newest]))
        for (summed, _), total in facts.evaluator.totals.items():
            if summed == name and any(s.name == total and s.top >= newest.top for s in terms):
                raise FibdocError("a sum must be over earlier terms only")
    for slot in terms:
        refuse_coefficient(facts, rest[slot], place)
    return Rearranged(place, newest, {slot: p for slot, p in rest.items() if slot != newest}, order)


def refuse_coefficient(facts: Facts, x: Constant, place: int) -> None:
    """Refuse a coefficient that has a root or π in it."""
    if not all(map(is_letter, names_in(x))):
        cause = "a coefficient must be rational or in letters: write a letter for a root or π"
        raise facts.source.error(place, cause)


def refuse_unused(facts: Facts) -> None:
    """Refuse a matrix or a vector that is stated and never used."""
    for clause, name, _ in facts.stated:
        if name not in facts.evaluator.used:
            raise facts.source.error(clause.place, f"the rule does not use {name or 'this'}")


def _owners(facts: Facts) -> list[str]:
    """The sequence that each equation defines. Those with the least choice go first."""
    choices = [_candidates(equality, facts.names) for equality in facts.equalities]
    owners: dict[int, str] = {}
    for i in sorted(range(len(choices)), key=lambda i: len(choices[i])):
        free = [name for name in choices[i] if name not in owners.values()]
        if not choices[i]:
            raise facts.source.error(facts.equalities[i].place, EARLIER)
        if not free:
            cause = f"{choices[i][0]} has two rules, and must have exactly one"
            raise facts.source.error(facts.equalities[i].place, cause)
        owners[i] = free[0]
    return [owners[i] for i in range(len(choices))]


def _candidates(equality: Equality, names: tuple[str, ...]) -> list[str]:
    """The sequence that is alone on the left, or else one with the newest term."""
    terms = [slot for slot in equality.left | equality.balance if slot.name in names]
    top = max((slot.top for slot in terms), default=0)
    newest = list(dict.fromkeys(slot.name for slot in terms if slot.top == top))
    left = list({slot.name for slot in equality.left if slot.name in names})
    if len(left) != 1:
        return newest
    return left if left[0] in newest else left + newest


def _rule(solved: Rearranged, least: int | None, equality: Equality) -> Rule:
    terms = sorted((s for s in solved.rest if s.kind == "shift"), key=lambda slot: -slot.top)
    uses = (Use(scalar_of(solved.rest[slot]), slot.name, slot.top) for slot in terms)
    added = (
        Added(
            scalar_of(c),
            s.degree,
            scalar_of(s.base),
            sp.Rational(s.turn, HALF_TURN),
            s.sine,
            s.since,
            s.only,
        )
        for s, c in solved.rest.items()
        if s.kind == "added" and c
    )
    most, written = equality.holds and equality.holds.most, only_slot(equality.left)
    return Rule(
        solved.newest.name,
        solved.newest.top,
        tuple(uses),
        tuple(added),
        least,
        most=None if most is None else scalar_of(most),
        is_centred=bool(written and terms and terms[-1].top < written.top < solved.newest.top),
    )
