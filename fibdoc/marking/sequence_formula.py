"""Mark a formula for a sequence, a system or a vector: particular, or general."""

from collections.abc import Mapping, Sequence

import sympy as sp

from fibdoc.linear.statement import MatrixRule
from fibdoc.marking import slips
from fibdoc.marking.indexed_formula import (
    at,
    begins_close,
    constants_of,
    first_failure,
    formula_of,
    unnamed_fit,
)
from fibdoc.marking.judge import as_typed, column, directions, entries, is_vector, rank, undecided
from fibdoc.marking.requirements import Requirements
from fibdoc.marking.target import Fit, OwnNames, Target, entry_count, in_order
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression, Term, put
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.solving.proved_formulas import Sequences


class SequenceFormula(Target):
    """A formula for each of the `wanted` sequences. Any others of a system may be given too."""

    subject, is_formula = "the formula", True
    is_evident = True  # unasked, it takes only what has an index
    mentions_general = False  # some question has the word "general"
    wants_any = False  # it asks for a particular solution, and not for the general one
    may_want_one = False  # it asks for "a solution", which some books say of the general one
    wants_general = False  # it asks for "the general solution", even if values are given

    def __init__(self, answer: Sequences, own: OwnNames, wanted: str = "") -> None:
        self.answer, self.own, self.needs = answer, own, Requirements(answer)
        self.names, self.n = self.needs.names, answer.rules.index
        self.wanted = [wanted] if wanted in self.names else self.names
        self.order = self.names  # in which formulas with no names are taken
        self.vector = answer.statement.vector if isinstance(answer.statement, MatrixRule) else None
        self.is_list = len(self.names) > 1
        self.unknown = {*self.needs.window} if self.needs.is_general else set()

    def form(self) -> str:
        each = f" for each of {', '.join(f'{x}({self.n})' for x in self.wanted)}"
        constants = ", with constants such as A and B"
        return f"a formula in {self.n}{each * self.is_list}{constants * self.needs.is_general}"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        if entry_count(taken) >= len(self.names):
            return Fit.NONE
        is_named = item.name in {*self.names, self.vector} - {x.name for x in taken}
        if is_named and (item.subscript is not None or self.own.others(item.value)):
            return Fit.NAMED
        if any(map(self.checks, item.steps)):
            return Fit.NAMED
        is_shaped = not item.value.is_Matrix or len(entries(item.value)) == len(self.names)
        return unnamed_fit(item, self.own, is_shaped=is_shaped, is_required=self.is_required)

    def checks(self, step: Expression) -> bool:
        """Whether the step is (x(n), y(n)), with the sequences in their order."""
        terms = [x for x in entries(step) if isinstance(x, Term) and x.args[1].is_Symbol]
        return self.is_list and [x.args[0].name for x in terms] == self.names

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        items = self._substituted(items)
        for item in items:
            if cause := self.own.restatement(item.value):
                return wrong(cause)
        if (given := self._by_name(items)) is None:
            return wrong(f"It should be {self.form()}.")
        missing = [f"there is no formula for {x}({self.n})." for x in self.wanted if x not in given]
        # A general solution in its own first terms has no constants, and is compared as it stands.
        terms = sp.Tuple(*given.values()).atoms(Term)
        if self.needs.is_general and not any(x.args[0].name in self.names for x in terms):
            return wrong(missing[0].capitalize()) if missing else self._mark_general(given, attempt)
        verdict = self._mark_particular(given, attempt.least)
        return wrong("What you give is right, but", missing[0]) if verdict and missing else verdict

    def _substituted(self, items: Sequence[Offered]) -> list[Offered]:
        """Return the items with the x(n) of y(n) = x(n) + 1 replaced by its formula, if given."""
        plain = (x for x in items if x.subscript is not None and not x.value.has(Term))
        formulas = {x.name: formula_of(x, self.own) for x in plain if not x.value.is_Matrix}
        terms = (term for item in items for term in item.value.atoms(Term))
        values = {
            x: at(formulas[name], x.args[1]) for x in terms if (name := x.args[0].name) in formulas
        }
        return [item._replace(value=put(item.value, values)) for item in items]

    def _by_name(self, items: Sequence[Offered]) -> dict[str, Expression] | None:
        """Return each sequence's formula, or None for another shape. The unnamed go in order."""
        formulas = [(item.name, formula_of(item, self.own)) for item in in_order(items)]
        if any(value.is_Matrix for _, value in formulas):
            found = column(value for _, value in formulas)
            is_line = all(is_vector(x) or len(entries(x)) == 1 for _, x in formulas)
            is_whole = is_line and len(found) == len(self.names)
            return dict(zip(self._order_in(items), found, strict=True)) if is_whole else None
        named = {name: value for name, value in formulas if name in self.names}
        others = [value for name, value in formulas if name not in self.names]
        if len(named) + len(others) < len(formulas):
            raise undecided("it has two formulas for one sequence")
        order = self.order if len(formulas) == len(self.names) else self.wanted
        free = [name for name in order if name not in named]
        if others and len(others) != len(free):
            raise undecided(f"say which sequence a formula is for, as in {free[0]}({self.n}) = …")
        return named | dict(zip(free, others, strict=False))

    def _order_in(self, items: Sequence[Offered]) -> Sequence[str]:
        """Return the sequences that a vector's entries are for, by its left side if it has one."""
        return self.names if any(map(self.checks, items[0].steps)) else self.order

    def _mark_particular(self, given: Mapping[str, Expression], least: int | None) -> Verdict:
        """Compare each formula with the true one."""
        needs, true = self.needs, dict(zip(self.names, self.needs.true, strict=True))
        formulas = column((true | dict(given)).values())
        if constants := constants_of(column(given.values()), self.own):
            if needs.is_general or not needs.are_obeyed(formulas):
                self.own.refuse_others(*constants)
            if self.mentions_general:
                raise undecided("to have a general solution marked, leave the given values out")
            return wrong("It obeys the rule, but its constants are still to be found.")
        firsts = self._first_indices(least)
        for name, value in given.items():
            last = self.answer.sequences[name].span.last
            if (n := first_failure(value, true[name], firsts[name], last)) is None:
                continue
            if begins_close(formulas, needs.true, max(firsts.values())):
                return CLOSE
            fault = needs.fault(formulas) if len(given) == len(true) else ""
            return wrong(
                fault or f"It is first wrong at {name}({n}).", slips.of_sequences(formulas, needs)
            )
        first, is_finite = min(firsts[x] for x in given), self.answer.solution.is_finite
        where = "between the two ends" if is_finite else f"≥ {first}"
        proved = f"It is proved for every {self.n} {where}."
        if self.wants_general and not needs.is_general:
            return right(f"{proved} The general solution was not marked.")
        return right(proved)

    def _first_indices(self, least: int | None) -> dict[str, int]:
        """Return where each formula must hold from. A stated range may skip irregular terms."""
        firsts = {}
        for name, start in self.answer.starts.items():
            regular = max(self.answer.sequences[name].corrected, default=start - 1) + 1
            firsts[name] = start if least is None else max(start, min(least, regular))
        return firsts

    def _mark_general(self, given: Mapping[str, Expression], attempt: Attempt) -> Verdict:
        """Put the formulas into the rules and the given values, and count their freedom."""
        if len(given) < len(self.names):
            raise undecided("a general solution needs a formula for each sequence")
        needs, formulas = self.needs, column(given[x] for x in self.names)
        *free, _ = directions(formulas, constants := constants_of(formulas, self.own))
        if fault := needs.fault(formulas):
            is_close = needs.are_nearly_obeyed(put(formulas, dict.fromkeys(constants, sp.S.One)))
            return CLOSE if is_close else wrong(fault, slips.of_sequences(formulas, needs))
        if self.wants_any:
            return right("It obeys the rule.")
        count = rank([column(at(each, n) for n in needs.window) for each in free])
        if count == (needed := len(self.answer.solution.constants)):
            if bounded := attempt.bounded & {*map(as_typed, constants)}:
                raise undecided(f"it puts a condition on {min(bounded)}, which must be arbitrary")
            return right("It obeys the rule, and its constants reach every solution.")
        if self.may_want_one:
            raise undecided("it is a solution, but the general one may be wanted")
        has = f"only {count} independent constant{'s' * (count > 1)}" if count else "no constant"
        fault = f"It obeys the rule, but it is not general: it has {has}, and needs {needed}."
        return wrong(fault, slips.of_sequences(formulas, needs))
