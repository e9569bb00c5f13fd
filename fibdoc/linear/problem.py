"""The one form that every problem takes: a matrix, a first state and the names to read off."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple, Self

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.linear import added_terms
from fibdoc.linear.added_terms import Helper
from fibdoc.linear.scalars import ScalarMatrix, Scalars, scalars_for
from fibdoc.linear.statement import Given, Rule, Rules, Scalar


class StateEntry(NamedTuple):
    """An entry of the state: name(n + offset)."""

    name: str
    offset: int


@dataclass(frozen=True)
class Problem:
    """u(n+1) = matrix · u(n) from n = origin on, where u(n) lists the entries."""

    matrix: ScalarMatrix
    scalars: Scalars
    entries: tuple[StateEntry | Helper, ...]
    origin: int
    terms: Mapping[str, Mapping[int, Scalar]]  # each sequence, as far as the first state
    takeover: Mapping[str, int]  # the first term that each rule gives
    settled: int | None = None  # the matrix steps a state only from here, where inputs switch
    unknowns: tuple[sp.Symbol, ...] = ()  # stand-ins for the terms that were not given
    equations: tuple[tuple[Given, Scalar], ...] = ()  # a term, and what its rule makes it
    later: tuple[Given, ...] = ()  # values given beyond the first state

    def state(self, n: int) -> list[Scalar]:
        """Return u(n), for an n whose terms are all in `terms`."""
        return [
            self.terms[e.name][n + e.offset] if isinstance(e, StateEntry) else e.at(n)
            for e in self.entries
        ]

    def readout(self, name: str) -> tuple[int, int]:
        """The row of the state that has this sequence's oldest term, and its offset."""
        kept = [
            (e.offset, i)
            for i, e in enumerate(self.entries)
            if isinstance(e, StateEntry) and e.name == name
        ]
        return min(kept)[::-1]

    def given(self, values: Mapping[sp.Symbol, Scalar]) -> Self:
        """The problem with these values for some of its unknowns, and nothing left to satisfy."""
        terms = {
            name: {n: sp.S(term.xreplace(values)) for n, term in each.items()}
            for name, each in self.terms.items()
        }
        left = tuple(unknown for unknown in self.unknowns if unknown not in values)
        return replace(self, terms=terms, unknowns=left, equations=(), later=())

    def rewound(self) -> Self:
        """Return the problem with its origin moved back over spare terms that obey the rule."""
        origin, split, table = self.origin, self.scalars.split_all, self.scalars.table
        kept = [e for e in self.entries if isinstance(e, StateEntry)]
        while all(origin - 1 + term.offset in self.terms[term.name] for term in kept):
            shares = split([*self.state(origin - 1), *self.state(origin)]).values()
            rows, size = [*zip(*shares, strict=True)], len(self.entries)
            if self.matrix * table(rows[:size]) != table(rows[size:]):
                break
            origin -= 1
        return replace(self, origin=origin)


def problem_of(statement: Rules) -> Problem:
    """Return the rules as one matrix and its first state.

    The state holds each sequence's latest terms, newest first, and then the added terms.
    """
    rules = {rule.name: rule for rule in statement.rules}
    scalars = scalars_for(statement.matrix_scalars)
    guesses = dict.fromkeys(rules, 0), {name: rule.shift for name, rule in rules.items()}
    windows = min((_windows(rules, guess) for guess in guesses), key=_size_and_stagger)
    entries, matrix = _entries_and_matrix(rules, windows, scalars)

    values = {(name, int(at)): value for name, at, value in statement.given if at.is_Integer}
    starts, takeover = _starts_and_takeovers(rules, values)
    switches = [
        n + r.shift - 1 - windows[r.name][0]
        for r in rules.values()
        for n in added_terms.settled_from(r.added)
    ]
    origin = max(
        *(takeover[name] - 1 - window[0] for name, window in windows.items()),
        *(starts[name] - window[-1] for name, window in windows.items()),
        *switches,
    )
    terms: dict[str, dict[int, Scalar]] = {}
    for name, window in windows.items():
        early = origin + window[-1] - starts[name]
        limits.at_most(limits.SOLVE_ORDER, early, "the length of the prefix")
        indices = range(starts[name], origin + window[0] + 1)
        terms[name] = {n: values.get((name, n), sp.Dummy(name)) for n in indices}
    known = [(name, n, term) for name in terms for n, term in terms[name].items()]
    return Problem(
        matrix,
        scalars,
        entries,
        origin,
        terms,
        takeover,
        settled=max(switches, default=statement.earliest),
        unknowns=tuple(term for name, n, term in known if (name, n) not in values),
        equations=tuple(
            (Given(name, sp.Integer(n), term), by_rule(rules[name], n, terms))
            for name, n, term in known
            if n >= takeover[name]
        ),
        later=tuple(
            g for g in statement.given if not (g.at.is_Integer and int(g.at) in terms[g.name])
        ),
    )


def _size_and_stagger(windows: Mapping[str, range]) -> tuple[int, int]:
    """Return the number of terms in the state, and how far apart its oldest ones are."""
    return sum(map(len, windows.values())), max(window[-1] for window in windows.values())


def _windows(rules: Mapping[str, Rule], newest: dict[str, int]) -> dict[str, range]:
    """The offsets that the state keeps of each sequence, starting from a guess at the newest."""
    uses = [
        (r.name, u.name, u.offset - r.shift)
        for r in rules.values()
        for u in r.uses
        if u.coefficient
    ]
    for _ in range(len(rules) + 1):
        late = [
            (used, newest[name] + gap)
            for name, used, gap in uses
            if newest[used] < newest[name] + gap
        ]
        if not late:
            break
        newest |= sorted(late)
    else:
        raise FibdocError("the rules go round in a circle: each needs a later term of another")
    oldest = dict(newest)
    for name, used, gap in uses:
        oldest[used] = min(oldest[used], newest[name] + 1 + gap)
    base = min(oldest.values())
    limits.at_most(limits.SOLVE_ORDER, max(newest.values()) - base, "the order")
    return {name: range(newest[name] - base, oldest[name] - base - 1, -1) for name in rules}


def _starts_and_takeovers(
    rules: Mapping[str, Rule], values: Mapping[tuple[str, int], Scalar]
) -> tuple[dict[str, int], dict[str, int]]:
    """Where each sequence starts, and where its rule takes over."""
    stated = [r.least + u.offset for r in rules.values() if r.least is not None for u in r.uses]
    # With nothing else to go by, start early enough to meet each step and impulse.
    switches = [
        n + use.offset
        for rule in rules.values()
        for n in (term.since if term.only is None else term.only for term in rule.added)
        for use in rule.uses
        if n is not None
    ]
    default = min([n for _, n in values] or stated or [0, *switches])
    summed = {
        use.name: r.total_from for r in rules.values() for use in r.uses if r.total_from is not None
    }
    starts = {
        name: min((n for x, n in values if x == name), default=summed.get(name, default))
        for name in rules
    }
    for rule in rules.values():
        if rule.least is not None and rule.most is not None:  # the range says where the terms begin
            for use in rule.uses:
                starts[use.name] = min(starts[use.name], rule.least + use.offset)
    used = {use.name for rule in rules.values() for use in rule.uses}
    takeover = {}
    for name, rule in rules.items():
        gap = next(n for n in count(starts[name]) if (name, n) not in values)
        able = max(
            [starts[name], *(starts[use.name] + rule.shift - use.offset for use in rule.uses)]
        )
        takeover[name] = max(able, gap if rule.least is None else rule.least + rule.shift)
        if takeover[name] > max(able, gap):
            raise FibdocError(
                f"{name}({brief(gap)}) is missing: on its stated range the rule only begins "
                f"with {name}({brief(takeover[name])})"
            )
        if name not in used and gap == starts[name]:  # nothing needs its earlier terms
            starts[name] = takeover[name]
    return starts, takeover


def by_rule(rule: Rule, n: int, terms: Mapping[str, Mapping[int, Scalar]]) -> Scalar:
    """Return term n as the rule gives it from these terms."""
    index = n - rule.shift
    return sp.Add(
        *(c * terms[name][index + offset] for c, name, offset in rule.uses if c),
        *(added_terms.value(term, index) for term in rule.added),
    )


def _entries_and_matrix(
    rules: Mapping[str, Rule], windows: Mapping[str, range], scalars: Scalars
) -> tuple[tuple[StateEntry | Helper, ...], ScalarMatrix]:
    """Return the state's entries and the matrix that steps them.

    A rule may use another's new term, so this solves left·u(n+1) = right·u(n).
    """
    steps = {name: windows[name][0] + 1 - rule.shift for name, rule in rules.items()}
    extras = {
        name: added_terms.in_state(rule.added, steps[name], scalars) for name, rule in rules.items()
    }
    helpers = added_terms.rows([helper for each in extras.values() for helper in each], scalars)
    kept = [StateEntry(name, i) for name, window in windows.items() for i in window]
    entries: tuple[StateEntry | Helper, ...] = (*kept, *helpers)
    limits.at_most(limits.SOLVE_ORDER, len(entries), "the order")

    column, zero = {entry: j for j, entry in enumerate(entries)}, scalars.element(sp.S.Zero)
    left, right = scalars.identity(len(entries)).tolist(), [[zero] * len(entries) for _ in entries]
    for row, entry in enumerate(entries):
        if not isinstance(entry, StateEntry):
            for helper, c in helpers[entry].items():
                right[row][column[helper]] += c
        elif (newer := StateEntry(entry.name, entry.offset + 1)) in column:
            right[row][column[newer]] += 1
        else:  # the newest term, which the rule gives
            for helper, c in extras[entry.name].items():
                right[row][column[helper]] += c
            for c, name, offset in rules[entry.name].uses:
                if (term := StateEntry(name, steps[entry.name] + offset)) in column:
                    right[row][column[term]] += scalars.element(c)
                elif c:
                    left[row][column[StateEntry(name, term.offset - 1)]] -= scalars.element(c)
    implicit = scalars.table(left)
    if implicit == scalars.identity(len(entries)):
        return entries, scalars.table(right)
    scalars.check(implicit)
    if implicit.rank() < len(entries):
        raise FibdocError("the rules do not determine the next terms: they depend on each other")
    return entries, implicit.solve(scalars.table(right))
