"""Facts that fix one sequence completely, as a `Recurrence`."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain

from flint import fmpq, fmpq_poly

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.annihilator import Annihilator
from fibdoc.numbers.exact import Exact, builtin, check_number, to_flint
from fibdoc.numbers.guessing import guess
from fibdoc.numbers.orbit import X
from fibdoc.numbers.recurrence import Recurrence, shortest, worded
from fibdoc.numbers.wording import Wording
from fibdoc.reading.problems.causes import USE_DERIVE
from fibdoc.reading.problems.constants import Constant, is_letter, names_in
from fibdoc.reading.problems.expressions import HALF_TURN, ONE, Slot
from fibdoc.reading.problems.facts import Facts
from fibdoc.reading.problems.rules import Rearranged, solve_each
from fibdoc.reading.tokens.numerals import GROUPED

_IRRATIONAL = "a Recurrence has only rational terms"


def recurrence_of(facts: Facts) -> Recurrence:
    """Return the one sequence that the facts fix. A refusal says if `derive` would take them."""
    if facts.is_only_terms:
        return guessed(facts)
    if facts.size:
        cause = "this is a matrix or a vector, not one sequence"
        raise facts.source.error(
            next(node.place for node in facts.data.nodes if node.kind == "matrix"),
            cause,
            USE_DERIVE,
        )
    if facts.names[1:]:
        name, second = facts.names[:2]
        cause = f"{second} is a second sequence or a function; only {name} is supported"
        raise facts.source.error(facts.place_of(second), cause, USE_DERIVE)
    ((solved, least),) = solve_each(facts)
    _refuse_letters(facts, solved)
    name, shift = solved.newest.name, solved.newest.top
    values = {slot.top: known.value for slot, known in facts.values.items()}
    start = min(values, default=0)
    # A stated range says where the rule takes over. Otherwise it does after the last value.
    first = least + shift if least is not None else max(values, default=0) + 1
    own = [shift - slot.top for slot in solved.rest if slot.name == name]
    start = min([start, *(low for _, low in facts.evaluator.totals)])
    first = max(first, start + max(own, default=1))
    if (gap := next((n for n in range(start, first) if n not in values), None)) is not None:
        needed = f"every value from index {brief(start)} to {brief(first - 1)} is needed"
        cause = f"{name}({brief(gap)}) is missing: {needed}"
        raise facts.source.error(solved.place, cause, USE_DERIVE)
    given = [values[n] for n in range(start, first)]
    with facts.source.at(solved.place):
        if all(s.name == name or (not s.name and _is_plain(s)) for s in solved.rest):
            result = worded(_wording(facts, solved, given), start)
        else:
            result = _folded(facts, solved, given, start)
    _check_later_values(facts, result, first)
    return result


def guessed(facts: Facts) -> Recurrence:
    """Return the shortest rule that fits a list of terms."""
    listed = facts.data.lists[0]
    # In 1,250, 2,500 the commas have two meanings.
    commas = [doubt for doubt in listed.commas if GROUPED in doubt.readings]
    if commas and len(listed.commas) > 1:
        raise facts.source.ambiguous(commas)
    with facts.source.at(listed.place):
        if any(names_in(value) for _, value in facts.listed):
            raise FibdocError(_IRRATIONAL)
        return guess([builtin(value) for _, value in facts.listed], start=listed.start)


def _refuse_letters(facts: Facts, solved: Rearranged) -> None:
    values = [known.value for known in facts.values.values()]
    constants = [*solved.rest.values(), *(slot.base for slot in solved.rest), *values]
    names = [name for x in constants for name in names_in(x) if is_letter(name)]
    names += [slot.far for slot in facts.values if slot.far]
    if names:
        cause = f"{names[0]} is not a number"
        raise facts.source.error(facts.place_of(names[0]), cause, USE_DERIVE)
    plain = [c for slot, c in solved.rest.items() if not slot.turn]
    if any(map(names_in, values + plain)):
        raise facts.source.error(solved.place, _IRRATIONAL, USE_DERIVE)


def _is_plain(slot: Slot) -> bool:
    """Whether an added term is a polynomial times a power, which a `Wording` can spell."""
    return not slot.turn and slot.since is None and slot.only is None


def _folded(facts: Facts, solved: Rearranged, given: list[fmpq], start: int) -> Recurrence:
    """Return the shortest recurrence for a rule with waves, steps, impulses or sums."""
    shift = solved.newest.top
    added = {slot: c for slot, c in solved.rest.items() if slot.kind == "added"}
    annihilator = Annihilator(
        (slot.degree, ONE * slot.base, Fraction(slot.turn, HALF_TURN))
        for slot, c in added.items()
        if c and slot.only is None
    )
    # The first terms at which each step is on and each impulse is over.
    switches = [slot.since if slot.only is None else slot.only + 1 for slot in added]
    settled = [n + shift for n in switches if n is not None]
    early = max([len(given), *(n - start for n in settled)])
    order = early + 1 + annihilator.order
    limits.at_most(limits.ADDED_ORDER, order, "the order, with the added term folded in")
    terms = [*given]
    while len(terms) < order:
        terms.append(_next_term(facts, solved, terms, start))
    f = _differenced(solved, early) * annihilator.polynomial()
    found = shortest(f, [*map(builtin, terms)], start)
    if not settled:
        return found
    return worded(replace(found.wording, earliest=max(settled) - solved.order), start)


def _next_term(facts: Facts, solved: Rearranged, terms: list[fmpq], start: int) -> Constant:
    """Return the term after these, by the rule as typed."""
    lows = {total: low for (_, low), total in facts.evaluator.totals.items()}
    n = start + len(terms) - solved.newest.top
    term = facts.do.at({slot: c for slot, c in solved.rest.items() if slot.kind == "added"}, n)
    if not isinstance(term, fmpq):
        raise facts.source.error(solved.place, _IRRATIONAL, USE_DERIVE)
    for slot, c in solved.rest.items():
        if slot.kind == "shift":
            last = n + slot.top
            if last < lows.get(slot.name, start) - 1:
                raise FibdocError("this sum runs backwards at first: give more initial values")
            term += c * sum(terms[lows.get(slot.name, last) - start : last - start + 1])
    check_number(term.height_bits())
    return term


def _differenced(solved: Rearranged, early: int) -> fmpq_poly:
    """Return the characteristic polynomial of the rule minus the rule one step before.

    That leaves only the last term of each sum. The degree is `early` + 1, so that the first
    `early` terms need not obey the rule.
    """
    f = (X - 1) * X**early
    for slot, c in solved.rest.items():
        if slot.kind == "shift":
            power = early + slot.top - solved.newest.top
            is_sum = slot.name != solved.newest.name
            f -= c * (X ** (power + 1) if is_sum else (X - 1) * X**power)
    return f


def _wording(facts: Facts, solved: Rearranged, given: list[fmpq]) -> Wording:
    name, shift, rest = solved.newest.name, solved.newest.top, solved.rest.items()
    earlier = {shift - slot.top: builtin(c) for slot, c in rest if slot.kind == "shift"}
    coefficients = tuple(earlier.get(j, 0) for j in range(1, solved.order + 1))
    polynomials: dict[Exact, dict[int, Exact]] = {}
    for slot, c in rest:
        if slot.kind == "added" and c:
            polynomials.setdefault(builtin(slot.base), {})[slot.degree] = builtin(c)
    added = tuple(
        (base, tuple(p.get(degree, 0) for degree in range(max(p) + 1)))
        for base, p in polynomials.items()
    )
    first, decimals = tuple(map(builtin, given)), facts.evaluator.decimals
    return Wording(coefficients, first, added, name, facts.index, shift, decimals)


def _check_later_values(facts: Facts, result: Recurrence, first: int) -> None:
    """Refuse a value, from index `first` on, that the rule contradicts."""
    known = result.wording.given
    terms = chain(map(to_flint, known), result.wording.continued(result.start))
    computed = enumerate(terms, result.start)
    for slot in sorted(slot for slot in facts.values if slot.top >= first):
        n, (place, value) = slot.top, facts.values[slot]
        with facts.source.at(place):
            limits.at_most(
                limits.TEXT_OPERATIONS,
                (n - first) * len(result.coefficients),
                "the work to check this value against the rule",
            )
            for i, term in computed:
                limits.check_size(limits.NUMBER_DIGITS, term.height_bits(), "a term")
                if i == n:
                    break
            if term != value:
                raise FibdocError(
                    f"{slot.name}({brief(n)}) = {brief(builtin(value))} contradicts the rule "
                    f"on its stated range, which gives {brief(builtin(term))}"
                )
