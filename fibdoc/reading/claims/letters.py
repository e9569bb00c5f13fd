"""Ranges of letters, and letters that take exactly the values in their ranges."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.notation.objects import Expression, Named, Over, Plus, Times
from fibdoc.reading.meaning.ranges import Domain

_INEXACT = "this range cannot be used exactly: give each letter one bound"


class Condition(NamedTuple):
    """A linear form in letters is at least zero, or above it, or even, or in a domain."""

    form: sp.Expr
    says: Literal["≥", ">", "even"] | Domain = "≥"

    @property
    def is_strict(self) -> bool:
        return self.says == ">"

    @property
    def is_bound(self) -> bool:
        return self.says in ("≥", ">")

    @property
    def letters(self) -> set[str]:
        return {symbol.name for symbol in self.form.free_symbols}


def linear(expr: Expression, *, through_names: bool = False) -> sp.Expr | None:
    """Return the expression multiplied out if it is a number plus multiples of letters, or None."""
    if isinstance(expr, Named) and through_names:
        return linear(expr.value, through_names=True)
    if isinstance(expr, sp.Rational | sp.Symbol):
        return expr
    if isinstance(expr, Over) and expr.args[1].is_Integer and expr.args[1]:
        return linear(Times(1 / expr.args[1], expr.args[0]), through_names=through_names)
    if expr.is_Matrix or not isinstance(expr, Plus | Times | sp.Add | sp.Mul):
        return None
    found = [linear(arg, through_names=through_names) for arg in expr.args]
    parts = [part for part in found if part is not None]
    if len(parts) < len(found):
        return None
    if isinstance(expr, Plus | sp.Add):
        return sp.Add(*parts)
    bits = sum(x.p.bit_length() for part in parts for x in part.atoms(sp.Rational))
    limits.check_size(4 * limits.NUMBER_DIGITS, bits, "a product")
    return sp.expand(sp.Mul(*parts)) if sum(not p.is_Rational for p in parts) < 2 else None


class Letters:
    """Each letter as a linear form in fresh symbols, which are free or else not negative."""

    def __init__(self, names: Iterable[str], whole: set[str]) -> None:
        self.whole = whole
        self.shown: list[Expression] = []
        self._plain = {
            name: sp.Symbol(name, integer=True) if name in whole else sp.Symbol(name)
            for name in sorted(names)
        }
        self._forms, self._count = dict(self._plain), 0

    def symbols(self) -> dict[str, sp.Symbol]:
        """Return the symbol for each letter. One with a range prints as itself, but is its form."""
        return {
            name: form if form == self._plain[name] else Named(name, form)
            for name, form in self._forms.items()
        }

    def restrict(self, condition: Condition) -> None:
        """Keep the letters to a condition, and add it to `shown` unless it is already implied.

        Parities must come before bounds.
        """
        whole = condition.letters <= self.whole
        stated = condition.form - int(whole and condition.is_strict)
        form = self._in_steps(stated)
        if condition.says == "even":
            self._give_parity(stated, form)
        elif not whole:
            self._bound_real(condition, form)
        elif not _is_nonnegative(form):
            self._bound_whole(form)
            self.shown.append(_as_bound(stated))

    def show(self, forms: Iterable[sp.Expr]) -> None:
        """Add to `shown` that these forms are not negative, without keeping the letters to it."""
        tightest = {}
        for form in sorted(forms, key=lambda form: -form.as_coeff_Add()[0]):
            tightest[form.as_coeff_Add()[1]] = form
        relations = (_as_bound(f) for f in tightest.values() if not self.implies(Condition(f)))
        self.shown += sorted(relations, key=lambda relation: isinstance(relation, sp.Le))

    def implies(self, condition: Condition) -> bool:
        """Whether the ranges so far keep a whole form from being negative."""
        return _is_nonnegative(self._in_steps(condition.form))

    def _in_steps(self, form: sp.Expr) -> sp.Expr:
        """Return a form with each letter replaced by its own form in the fresh symbols."""
        return sp.expand(form.xreplace({s: self._forms[s.name] for s in form.free_symbols}))

    def _give_parity(self, stated: sp.Expr, form: sp.Expr) -> None:
        """Write an even letter as 2m, or an odd one as 2m + 1. Refuse one said to be both."""
        odd, letter = stated.as_coeff_Add()
        symbol = form - odd
        if symbol == self._plain[letter.name]:
            self._substitute(symbol, 2 * self._fresh(integer=True) + odd)
            self.shown.append(sp.Eq(sp.Mod(letter, 2, evaluate=False), odd, evaluate=False))
        elif form.as_coeff_Add()[0] % 2:
            raise FibdocError(f"{letter} cannot be both even and odd")

    def _bound_whole(self, form: sp.Expr) -> None:
        """Trade one symbol for the amount by which the form exceeds zero."""
        excess = self._fresh(integer=True, nonnegative=True)
        for symbol in sorted(form.free_symbols, key=lambda s: (-form.coeff(s), s.name)):
            slope = form.coeff(symbol)
            rest = form - slope * symbol
            if rest.is_Integer:
                slope, rest = sp.sign(slope), rest // abs(slope)
            value = sp.expand((excess - rest) / slope)
            if abs(slope) == 1 and (not symbol.is_nonnegative or _is_nonnegative(value)):
                self._substitute(symbol, value)
                return
        raise FibdocError(_INEXACT)

    def _bound_real(self, condition: Condition, form: sp.Expr) -> None:
        """Trade one letter that need not be whole for the amount by which the form exceeds zero."""
        free = [s for s in self._plain.values() if not s.is_integer and form.has(s)]
        if not free:
            raise FibdocError(_INEXACT)
        excess = self._fresh(**{"positive" if condition.is_strict else "nonnegative": True})
        self._substitute(free[0], free[0] + (excess - form) / form.coeff(free[0]))
        relation = _as_bound(condition.form, whole=False)
        self.shown += [relation] + [sp.Ne(*relation.args, evaluate=False)] * condition.is_strict

    def _fresh(self, **facts: bool) -> sp.Symbol:
        self._count += 1
        return sp.Symbol(f"step {self._count}", **facts)

    def _substitute(self, symbol: sp.Symbol, value: sp.Expr) -> None:
        """Replace a symbol by a value in the form of every letter."""
        self._forms = {n: sp.expand(f.xreplace({symbol: value})) for n, f in self._forms.items()}


def _is_nonnegative(form: sp.Expr) -> bool:
    """Whether each term shows that the form is not negative."""
    terms = form.as_coefficients_dict().items()
    return all(c >= 0 and symbol.is_nonnegative for symbol, c in terms)


def _as_bound(form: sp.Expr, whole: bool = True) -> Expression:
    """Return form ≥ 0 as a bound on one letter. If `whole`, a number is rounded inwards."""
    slopes = {symbol: int(form.coeff(symbol)) for symbol in form.free_symbols}
    letter = min(slopes, key=lambda s: (slopes[s] < 0, abs(slopes[s]), s.name))
    slope = slopes[letter]
    bound = sp.expand(letter - form / slope)
    if whole and bound.is_Rational:
        bound = sp.ceiling(bound) if slope > 0 else sp.floor(bound)
    return (sp.Ge if slope > 0 else sp.Le)(letter, bound, evaluate=False)
