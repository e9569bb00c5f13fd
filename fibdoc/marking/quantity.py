"""Mark a number, a vector or a matrix."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.marking import slips
from fibdoc.marking.judge import (
    Agreement,
    agreement,
    are_congruent,
    column,
    entries,
    is_close,
    is_diagonal,
    is_proved,
    is_vector,
    letters_in,
    numbers_of,
)
from fibdoc.marking.target import NOT_WORKED_OUT, Fit, OwnNames, Target, entry_count, in_order
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression, Named, NamedMatrix, Term, put
from fibdoc.reading.attempts.answer_words import CONVERGES
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.reading.attempts.conventions import Numeral
from fibdoc.steps.answers.reply import label


class Quantity(Target):
    """A number, a vector or a matrix that is asked for. `of` is its expression, such as a(5)."""

    names: Sequence[str] = ()  # what it, or each of its entries, may be called

    def __init__(
        self, subject: str, true: Expression, own: OwnNames, of: Expression | None
    ) -> None:
        self.subject, self.own, self.of = subject, own, of
        roots = {x: _approximation(x) for x in true.atoms(sp.CRootOf)}
        self.true, self.has_short_form = true.xreplace(roots), not roots
        self.is_list = is_vector(true)
        self.size = true.shape[0] if true.is_Matrix and not self.is_list else 0
        self.index = None if of is None else index_of(of, own)
        if self.index is not None:
            self.true = put(self.true, {sp.Symbol(self.index.name, integer=True): self.index})

    @property
    def _wanted(self) -> Expression:
        """The true value, with a vector as a column."""
        return column([self.true]) if self.is_list else self.true

    def form(self) -> str:
        if self.size:
            return "a matrix, as in [1 2; 3 4]"
        if self.is_list:
            return "a list, as in (1, 2/3)"
        may_lack = ", or none" * (CONVERGES in self.facts)  # as an `Absence` says
        return f"its exact value{may_lack}" if self.index is None else f"a formula in {self.index}"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        is_entry = self.is_list and not item.value.is_Matrix
        if entry_count(taken) >= (len(entries(self.true)) if is_entry else 1):
            return Fit.NONE
        is_named = item.name in self.names or any(map(self.checks, item.steps))
        if (is_named and item.subscript is None) or self._is_entry_named(item):
            return Fit.NAMED
        if not (is_entry or self._shaped([item]) is not None):
            return Fit.MISSHAPEN
        is_formula = bool(self.own.others(item.value)) or item.subscript is not None
        return Fit.LIKELY if is_formula == (self.index is not None) else Fit.MISSHAPEN

    def _is_entry_named(self, item: Offered) -> bool:
        """Whether the item is one of a list of terms, as a(2) = 7 is of the first five."""
        return self.is_list and any(
            is_proved(step, x) for step in item.steps if step.has(Term) for x in entries(self.true)
        )

    def checks(self, step: Expression) -> bool:
        if self.of is not None and label(step) == label(self.of):
            return True
        return step.has(Term, NamedMatrix) and is_proved(step, self.true)

    def _shaped(self, items: Sequence[Offered]) -> Expression | None:
        """Return what the items give, if it has the right shape. A row does for a column."""
        if self.true.is_Matrix and [item.value for item in items] == [0]:
            return sp.ImmutableMatrix.zeros(*self._wanted.shape)
        if self.is_list:
            found = column(x.value for x in in_order(items, self.names))
            is_line = all(is_vector(x.value) or not x.value.is_Matrix for x in items)
            return found if is_line and len(found) == len(entries(self.true)) else None
        (value,) = (item.value for item in items)
        if not self.size:
            return entries(value)[0] if len(entries(value)) == 1 else None
        return value if value.is_Matrix and value.shape == self.true.shape else None

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        if any(self._is_restated(item.value) for item in items):
            return wrong(NOT_WORKED_OUT)
        if (value := self._shaped(items)) is None:
            return wrong(f"It should be {shape_of(self.true)}.")
        if self.index is not None and (n := self.own.index_in(value)) is not None:
            value = put(value, {n: self.index})
        self.own._replace(letters=self.own.letters | letters_in(self.true)).refuse_others(value)
        true = self._wanted
        found = agreement(value, true)
        if found is Agreement.EXACT:
            return right(f"It is exactly {self.subject}.")
        if self.rounding and self.rounding.gives(value):
            return right(f"It is {self.subject}, to {self.rounding.how}.")
        if found is Agreement.WRONG:
            return wrong(f"It is not {self.subject}.", slips.first_of(self._slips(value, true)))
        if self.rounding:
            return wrong(f"It is close, but it is not rounded to {self.rounding.how}.")
        if self.has_short_form or not is_close(value, true, may_be_cut=False):
            return CLOSE
        return right(f"It is {self.subject}, to those digits.")

    def _is_restated(self, value: Expression) -> bool:
        """Whether the value still has what it was to be worked out from."""
        names = value.atoms(Named, NamedMatrix) - value.atoms(Numeral)
        names |= {x for x in value.atoms(Term) if x.args[0].name not in self.own.sequences}
        if isinstance(of := self.of, sp.MatPow) and value == of.base:  # as A¹¹ may be A
            return False
        if of is not None:
            matrices = {of.base} if isinstance(of, sp.MatPow) else of.atoms(NamedMatrix)
            if value == of or names & {of, *matrices} or _has_power_of(value, matrices):
                return True
        if self.own.restatement(value):
            return True
        return bool(names) and numbers_of(self.true) is not None

    def _slips(self, value: Expression, true: Expression) -> Iterator[str]:
        """Yield each mistake that is shown to give this value."""
        if self.modulus:
            if are_congruent(value, true, self.modulus):
                yield "It leaves the right remainder, but it is not that remainder."
            return
        of = self.of
        if isinstance(of, sp.MatPow) and is_proved(value, slips.entrywise(of.base, of.exp)):
            yield slips.ENTRYWISE
        for step, word in slips.SHIFTS if of is not None else ():
            if (moved := _shifted(of, step)) != of and is_proved(column([value]), column([moved])):
                yield f"It is the one {word}: the index is shifted by one."
        if self.size and is_proved(value, entries(true).T):
            yield slips.TRANSPOSED
        elif true.is_Matrix:
            yield first_wrong_entry(value, true)


def index_of(subject: Expression, own: OwnNames) -> sp.Symbol | None:
    """Return the index that the subject depends on, such as the n of a sum to n, if any."""
    varying = sorted((x for x in subject.free_symbols if own.others(x)), key=str)
    return next((x for x in varying if getattr(x, "is_ranged", x.is_integer)), None)


def shape_of(value: Expression) -> str:
    """Return words for a value's shape."""
    if is_vector(value):
        return f"{max(value.shape)} numbers"
    return "a {}×{} matrix".format(*value.shape) if value.is_Matrix else "one number"


def first_wrong_entry(value: Expression, true: Expression) -> str:
    """Return a sentence on where two matrices first differ, or nothing if that is not known."""
    with suppress(FibdocError):
        for k, pair in enumerate(zip(entries(value), entries(true), strict=True)):
            if agreement(*pair) is Agreement.WRONG:
                i, j = divmod(k, true.shape[1])
                where = f"number {k + 1}" if is_vector(true) else f"in row {i + 1}, column {j + 1}"
                return f"The first wrong entry is {where}."
    return ""


def _has_power_of(value: Expression, matrices: Set[Expression]) -> bool:
    """Whether the value leaves one of these matrices to be multiplied by itself."""
    factors = [x for product in value.atoms(sp.MatMul) for x in product.args if x.is_Matrix]
    factors += [power.base for power in value.atoms(sp.MatPow) for _ in range(2)]
    repeated = (x for x in matrices if sum(is_proved(x, factor) for factor in factors) > 1)
    return not all(map(is_diagonal, repeated))


def _shifted(subject: Expression, step: int) -> Expression:
    """Return a term, a vector of terms or a power, one step later or earlier."""
    if isinstance(subject, sp.MatPow):
        return sp.MatPow(subject.base, subject.exp + step)
    if not isinstance(subject, Term | NamedMatrix) or not subject.has(Term):
        return subject
    terms = entries(subject)
    return put(terms, {x: x.args[0](x.args[1] + step) for x in terms.atoms(Term)})


def _approximation(root: sp.CRootOf) -> Expression:
    """Return a root to 60 digits, so that no typed decimal can tell the two apart."""
    real, imaginary = root.eval_approx(60).as_real_imag()
    return sp.Rational(real) + sp.I * sp.Rational(imaginary)
