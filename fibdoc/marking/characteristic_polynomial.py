"""Mark a characteristic polynomial or equation, in any letter."""

from collections.abc import Sequence

import sympy as sp

from fibdoc.marking.judge import differ, difference, is_proved, is_zero, undecided
from fibdoc.marking.target import NOT_WORKED_OUT, Fit, OwnNames, Target
from fibdoc.marking.verdict import Verdict, right, wrong
from fibdoc.notation.objects import Expression, Over, Term, Times, put
from fibdoc.reading.attempts.attempt import Attempt, Offered


class CharacteristicPolynomial(Target):
    """The `true` polynomial. Books differ on its sign, and an equation may have any multiple."""

    subject, is_polynomial = "the characteristic polynomial", True

    def __init__(self, true: Expression, own: OwnNames, is_of_matrix: bool) -> None:
        (self.x,), self.true = own.others(true), true
        self.own, self.is_of_matrix = own, is_of_matrix

    def form(self) -> str:
        return "a polynomial, as in x^2 - 3x + 7"

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        sides = (*item.steps, item.value)
        if taken:
            return Fit.NONE
        if any(x.is_Matrix or x.has(Term) for x in sides) or len(self.own.others(*sides)) != 1:
            return Fit.MISSHAPEN
        is_counted = any(self.own.others(x.exp) for side in sides for x in side.atoms(sp.Pow))
        return Fit.MISSHAPEN if is_counted or not (self.is_required or item.steps) else Fit.NAMED

    def checks(self, step: Expression) -> bool:
        return True

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        (item,) = items
        sides = [side for side in (*item.steps, item.value) if not side.has(sp.Determinant)]
        if sides == [0] and item.steps and not self.is_required:  # det(A - λI) = 0, as working
            return right("It is the equation.")
        if not sides:
            return wrong(NOT_WORKED_OUT)
        if any(side.is_Matrix for side in sides):
            raise undecided("write the polynomial out, in a letter")
        if not (letters := self.own.others(*sides)):
            return wrong("It should be a polynomial in a letter.")
        if any(self.own.others(x.args[1]) for side in sides for x in side.atoms(Over)):
            raise undecided("multiply it out, so that it is a polynomial")
        x, *others = sorted(letters, key=str)
        self.own.refuse_others(*others)
        *forms, last = (put(side, {x: self.x}) for side in sides)
        is_equation = bool(forms) and differ(forms[-1], last)
        gaps = [difference(form, last) for form in forms]
        for form in gaps if is_equation else [*forms, last]:
            if not self._is_multiple(form, self.true):
                is_flipped = self._is_multiple(form, self.true.subs(self.x, -self.x))
                slip = "Its roots have the wrong signs: check each term's sign." * is_flipped
                return wrong(f"It is not {self.subject}.", slip)
            is_scaled = not any(is_proved(form, sign * self.true) for sign in (1, -1))
            if is_scaled and self.is_of_matrix and not is_equation:
                return wrong("It has the right roots, but its first coefficient should be ±1.")
        return right(f"It is {self.subject}." if not is_equation else "It is the equation.")

    def _is_multiple(self, form: Expression, true: Expression) -> bool:
        """Whether the form is the polynomial times something, not zero, that is free of x."""
        y = sp.Symbol(f"other {self.x.name}")
        crossed = (Times(a, put(b, {self.x: y})) for a, b in ((form, true), (true, form)))
        return not (is_zero(form) or differ(*crossed))
