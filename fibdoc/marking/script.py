"""An answer, shared out among what is asked, with each part marked."""

from collections.abc import Iterator, Sequence

import sympy as sp

from fibdoc.marking.judge import (
    Agreement,
    agreement,
    are_congruent,
    entries,
    is_close,
    is_proved,
    is_vector,
    undecided,
)
from fibdoc.marking.paper import Paper
from fibdoc.marking.target import Fit, OwnNames, Target
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression, Named, NamedMatrix, Term, index_from, put
from fibdoc.reading.attempts.answer_words import Remark
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.reading.attempts.conventions import Numeral

_TOO_MUCH = "this is more than the problem asks for: give one answer to each question"


class Script:
    """An answer with each item and remark given to a target, ready for its `verdict`.

    The `statements` are the items that no target took. They are checked only as equations.
    """

    def __init__(self, paper: Paper, attempt: Attempt) -> None:
        self.paper, self.own, self.attempt = paper, paper.own, attempt
        self.items: dict[Target, list[Offered]] = {target: [] for target in paper.targets}
        self.remarks: dict[Target, list[Remark]] = {target: [] for target in paper.targets}
        self.notes: list[str] = []
        self.is_addressed = True  # each part is plainly for the target that has it
        self._unasked: dict[Target, int] = {}  # where each that was not asked for got a guess
        self._by_need = sorted(paper.targets, key=lambda target: not target.is_required)
        if not {target.modulus for target in paper.targets}.issuperset(attempt.moduli):
            raise undecided("the problem asks for no remainder with that modulus")
        self._share_remarks()
        self._is_rounded = any(target.rounding for target in paper.targets)
        items = attempt.items if self._is_rounded else [*map(_unrounded, attempt.items)]
        self.statements = self._share_items(self._spread_vector(items))

    def _share_remarks(self) -> None:
        """Give each remark to a target with its topic, and a bare yes or no to the next in turn."""
        for remark in sorted(self.attempt.remarks, key=lambda remark: not remark.topic):
            suited = [x for x in self._by_need if remark.topic in x.facts]
            suited = [x for x in suited if remark.topic or x.is_required or not x.needs_items]
            suited = [x for x in suited if remark.about in x.about] or suited
            if not suited:
                raise self.attempt.source.error(remark.place, "this cannot be marked here")
            waiting = [x for x in suited if not (self.remarks[x] or x.needs_items)]
            chosen = (waiting or [x for x in suited if self.remarks[x]] or suited)[0]
            self.remarks[chosen].append(remark)
            self.is_addressed &= chosen.is_claim or bool(remark.topic and not chosen.is_default)

    def _share_items(self, items: Sequence[Offered]) -> list[Offered]:
        """Give each item to a target, the surest first. Return those that only state something."""
        waiting = [item for item in items if not self._is_copied(item)]
        for level in (Fit.NAMED, Fit.LIKELY, Fit.POSSIBLE, Fit.MISSHAPEN):
            for item in [*waiting]:
                if level < Fit.NAMED and (item.is_used or _is_statement(item)):
                    continue
                if target := self._target_for(item, level, waiting):
                    self.items[target].append(item)
                    waiting = [each for each in waiting if each is not item]
                    if not (target.is_required or level is Fit.NAMED or target.is_evident):
                        self._unasked.setdefault(target, item.place)
                    self.is_addressed &= level is Fit.NAMED or bool(self.own.others(item.value))
        for item in (x for x in waiting if not (x.is_used or _is_statement(x))):
            if not item.name or item.subscript is not None or item.name in self._names_taken():
                raise self.attempt.source.error(item.place, _TOO_MUCH)
            self.notes.append(f"The value of {item.name} was not asked for, and was not checked.")
        self.is_addressed &= not any(map(_is_statement, waiting))
        return waiting

    def _names_taken(self) -> set[str]:
        return {item.name for items in self.items.values() for item in items}

    def _spread_vector(self, items: Sequence[Offered]) -> Sequence[Offered]:
        """Return a lone vector as its entries, if just so many numbers are asked for."""
        numbers = [x for x in self.paper.required if not (x.is_list or x.size or x.is_formula)]
        if len(items) != 1 or not is_vector(items[0].value) or numbers != self.paper.required:
            return items
        spread = [Offered(items[0].place, x) for x in entries(items[0].value)]
        return spread if len(spread) == len(numbers) else items

    def _is_copied(self, item: Offered) -> bool:
        """Whether the item only copies out the problem's matrix."""
        known = self.paper.scope.names.get(item.name)
        is_plain = isinstance(item.value, sp.MatrixBase) and item.subscript is None
        return is_plain and isinstance(known, NamedMatrix) and is_proved(known, item.value)

    def _target_for(self, item: Offered, level: Fit, waiting: Sequence[Offered]) -> Target | None:
        """Return the first target that an item suits this well, if any."""
        suited = [x for x in self._by_need if x.fit(item, self.items[x]) == level]
        suited = [x for x in suited if x.is_required or not item.is_used]
        empty = [x for x in suited if x.is_required and not self.items[x]]
        if level is Fit.MISSHAPEN:
            return next(iter(empty + [x for x in suited if not x.needs_items]), None)
        # A target that takes a list leaves enough items for those that still have none.
        if empty and sum(empty[0].fit(x, []) == level for x in waiting) <= len(empty):
            return empty[0]
        return next(iter(suited), None)

    def verdict(self) -> Verdict:
        """Return the first fault, or else what was proved."""
        marks: dict[Target, Verdict] = {}
        false_steps = [*self._false_steps()]  # first, since one may show a misreading
        for target in dict.fromkeys([*self._unasked, *self._by_need]):
            if (found := self._mark(target)) is None:
                continue
            if not found and target in self._unasked:
                raise self.attempt.source.error(self._unasked[target], _TOO_MUCH)
            if not found:
                is_clear = self.paper.required == [target] or target.subject in found.reason
                return found if is_clear else wrong(f"For {target.subject}:", found.reason)
            marks[target] = found
        if false_steps:
            return false_steps[0]
        settled = {*marks, *(target.settles for target in marks)}
        missing = [x for x in self.paper.required if x not in settled]
        if missing and not (missing[0].is_default and any(target.is_claim for target in marks)):
            lead = "What you give is right" if marks else "It is true"
            stop = "." * (not missing[0].subject.endswith("”"))
            return wrong(f"{lead}, but it leaves out {missing[0].subject}{stop}")
        asked = [marks[x] for x in self.paper.required if x in marks] or [*marks.values()]
        return asked[0] if len(asked) == 1 else right("Each part is proved.")

    def _mark(self, target: Target) -> Verdict | None:
        """Mark the items and remarks that one target was given, if there are any."""
        remarks, items = self.remarks[target], sorted(self.items[target], key=lambda x: x.place)
        if any(target.facts[remark.topic] != remark.holds for remark in remarks):
            return wrong("What it says in words is not so.")
        if any(item.steps and item.steps[-1] == item.value and not item.name for item in items):
            return wrong("It says only that something equals itself, which answers nothing.")
        if items or (remarks and not target.needs_items):
            return target.mark(
                [_with_letters_freed(item, target.own) for item in items], self.attempt
            )
        return None

    def _false_steps(self) -> Iterator[Verdict]:
        """Yield a mark for each equation in the answer whose sides differ."""
        pairs = [(x, step) for x in self.statements for step in x.steps]
        for target, items in self.items.items():
            pairs += [(x, step) for x in items for step in x.steps if not target.checks(step)]
        for item, step in pairs:
            if any(are_congruent(step, item.value, m) for m in self.attempt.moduli):
                continue
            if (found := _compare_sides(step, item.value, self.own)) is Agreement.CLOSE:
                if not self._is_rounded:
                    yield CLOSE
            elif found is Agreement.WRONG:
                yield wrong("One of its equations is false: the two sides differ.")


def _is_statement(item: Offered) -> bool:
    """Whether the item says something of the problem's own names, as h(0) = 1 does."""
    names = (x for step in item.steps for x in step.atoms(Term, NamedMatrix, Named))
    return item.is_working or (not item.name and any(not isinstance(x, Numeral) for x in names))


def _with_letters_freed(item: Offered, own: OwnNames) -> Offered:
    """Return the item with the letters that only a later question fixes made free again."""
    letters = {x.name: x for x in own.letters}
    free = {x: letters[x.name] for x in item.value.atoms(Named) if x.name in letters}
    return item._replace(value=put(item.value, free))


def _unrounded(item: Offered) -> Offered:
    """Return an item such as 3/7 ≈ 0.43 as its exact side, 3/7. Any other stays as it is."""
    if not item.steps:
        return item
    *steps, exact = item.steps
    typed = put(exact, {x: x.value for x in exact.atoms(Numeral)})
    is_plain = not (typed.free_symbols or typed.has(Term, NamedMatrix))
    is_like = entries(typed).shape == entries(item.value).shape
    is_rounded = is_plain and is_like and is_close(typed, item.value)
    is_new = is_rounded and not is_proved(typed, item.value)
    return item._replace(value=exact, steps=(*steps,)) if is_new else item


def _compare_sides(step: Expression, value: Expression, own: OwnNames) -> Agreement:
    """Compare two sides of an equation. One in letters of its own may be only a name, or a case."""
    a, b = entries(step), entries(value)
    if (n := own.index_in(sp.Tuple(step, value))) is not None:  # a sum needs an index in its range
        later = index_from(n.name, max([1, *filter(None, own.sequences.values())]))
        a, b = put(a, {n: later}), put(b, {n: later})
    if a.shape not in (b.shape, b.shape[::-1]):
        raise undecided("the sides of an equation have different shapes")
    found = agreement(a, b if a.shape == b.shape else b.T)
    is_general = own.others(step) != own.others(value) or (step.has(Term) and own.others(step))
    if found is not Agreement.EXACT and (is_general or step in own.letters):
        raise undecided("one of its equations does not hold for every value of its letters")
    return found
