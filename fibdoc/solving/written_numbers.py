"""Numbers and polynomials as a person writes them: (1 + √5)/2, and not 1/2 + √5/2."""

from collections.abc import Sequence
from math import lcm
from typing import TypeAlias

import sympy as sp

from fibdoc.common import limits
from fibdoc.linear.boundary import Held
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import Element, Polynomial, is_plain, scalars_for, to_sympy
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Expression, Over, Plus, plus, raised, times
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Text

Weight: TypeAlias = Sequence[tuple[Scalar, Polynomial]]  # the sum of each multiplier times w(λ)


def tidy(value: Scalar) -> Scalar:
    """Return the value factorised if that is shorter, or else with one term for each letter.

    The number comes last. A value with a high power of its letters is returned as it is.
    """
    if value.is_number:
        return _tidy_number(value.expand()) if value.is_Add else value
    if held := value.atoms(Held):
        terms = sp.collect(value.expand(), sorted(held, key=str), sp.factor, evaluate=False)
        return plus(*(sp.factor(c) * power.doit() for power, c in terms.items()))
    exponents = (power.exp for power in value.atoms(sp.Pow) if power.base.free_symbols)
    if any(each.is_Integer and abs(each) > limits.LETTER_DEGREE for each in exponents):
        return value  # multiplying it out could take for ever
    options = [_collected(value)] if value.is_polynomial() else [_termwise(value)]
    if is_plain(value):
        options.append(
            to_sympy(scalars_for([value]).element(value))
            if len(value.free_symbols) <= limits.LETTERS
            else value
        )
    return min(options, key=lambda option: len(write(option, Text(brief=True))))


def tidy_matrix(rows: Sequence[Sequence[Element]]) -> sp.ImmutableMatrix:
    """Return the exact entries as a SymPy matrix, each of them tidied."""
    return sp.ImmutableMatrix([[tidy(to_sympy(entry)) for entry in row] for row in rows])


def _termwise(value: Scalar) -> Scalar:
    """Return the sum with its negative terms last, and otherwise the simplest first."""
    terms = sorted(
        sp.Add.make_args(value), key=lambda t: (t.could_extract_minus_sign(), sp.count_ops(t))
    )
    return plus(*terms)


def _collected(value: Scalar) -> Scalar:
    """Return a polynomial with one term for each product of letters, as it would be read."""
    amounts: dict[Scalar, Scalar] = {}
    for term in sp.Add.make_args(value.expand()):
        amount, letters = term.as_independent(*term.free_symbols, as_Add=False)
        amounts[letters] = amounts.get(letters, 0) + amount
    order = sorted(
        amounts, key=lambda letters: (-sp.total_degree(letters), sp.default_sort_key(letters))
    )
    signs = [amounts[letters].could_extract_minus_sign() for letters in order]
    if all(signs[:-1]) and not signs[-1]:  # 1 - p
        order.insert(0, order.pop())
    elif len(order) == 2 and amounts.get(sp.S.One) == 1 == amounts[order[0]]:  # 1 + r
        order.reverse()
    return plus(*(times(_tidy_number(amounts[letters]), letters) for letters in order))


def _tidy_number(value: Scalar) -> Scalar:
    if not value.is_Add and not value.is_Rational:
        return surd(sp.S.Zero, value)
    amounts = value.as_coefficients_dict()
    return _combination([(amounts[x], x) for x in sorted(amounts, key=sp.default_sort_key)])


def no_leading_minus(total: Expression) -> Expression:
    """Return -a + b as b - a, and anything else as it is."""
    if isinstance(total, Plus) and [*map(_is_negative, total.args)] == [True, False]:
        return plus(*reversed(total.args))
    return total


def _is_negative(term: Expression) -> bool:
    return write(term, Text(brief=True)).startswith("-")


def halves(field: Field, weight: Weight) -> tuple[Scalar, Scalar]:
    """The plain half and the radical half of a weight, at the first root of a quadratic."""
    spread = field.spread
    pairs = [(m, *map(to_sympy, field.halves(p))) for m, p in weight]
    return sp.Add(*(m * e for m, e, _ in pairs)), sp.Add(*(m * o * spread for m, _, o in pairs))


def surd(even: Scalar, odd: Scalar) -> Scalar:
    """even + odd, as (p + q√d)/r where they are numbers."""
    if odd.is_Rational or not (even.is_Rational and odd.is_number and not odd.is_Add):
        return _sum_of_halves(even, odd)
    multiple, radical = odd.as_coeff_Mul()
    if even == 0 and radical.is_Pow and multiple.q % radical.base == 0:
        flipped = multiple * radical.base  # √5/5 reads better as 1/√5
        return Over(flipped.p, times(flipped.q, radical))
    return _combination([(even, sp.S.One), (multiple, radical)])


def _sum_of_halves(even: Scalar, odd: Scalar) -> Scalar:
    """Return even + odd where that is no plain surd, over one denominator if there is one."""
    if even == 0 or odd == 0 or (even + odd).is_polynomial():
        return tidy(even + odd)
    bottom = sp.denom(sp.together(even + odd))
    if not is_plain(bottom):
        return plus(tidy(even), tidy(odd))
    top = plus(tidy(sp.cancel(even * bottom)), *sp.Add.make_args(sp.factor_terms(odd * bottom)))
    return top if bottom == 1 else Over(top, tidy(bottom))


def value_at(field: Field, w: Weight, position: int = 0, name: sp.Symbol | None = None) -> Scalar:
    """The weight at one root: with radicals if there are any, or else by the root's name."""
    if field.degree == 1:
        return tidy(sp.Add(*(m * to_sympy(p[0]) for m, p in w)))
    if field.degree == 2:
        even, odd = halves(field, w)
        return surd(even, -odd if position else odd)
    return plus(*(times(m, _at_root(field, p, name)) for m, p in w))


def root_of(field: Field, position: int = 0) -> Scalar:
    """A root of a factor of degree 1 or 2."""
    return value_at(field, [(sp.S.One, field.root)], position)


def _at_root(field: Field, w: Polynomial, root: Scalar) -> Scalar:
    """w(root), as a polynomial or as a fraction over f'(root), whichever is shorter."""
    top, bottom = field.numerator(w), field.derivative
    if len(str(w)) <= len(str(top)) + len(str(bottom)):
        return _combination(_monomials(w, root))
    common = top.gcd(bottom)
    top, bottom = top // common, bottom // common
    scale = top.denom().lcm(bottom.denom())
    return Over(polynomial(top * scale, root), polynomial(bottom * scale, root))


def polynomial(p: Polynomial, x: Expression) -> Expression:
    """p(x), highest power first."""
    return plus(*(times(c, power) for c, power in _monomials(p, x)))


def _monomials(p: Polynomial, x: Expression) -> list[tuple[Scalar, Expression]]:
    return [(tidy(to_sympy(c)), raised(x, i)) for i, c in enumerate(p.coeffs()) if c][::-1]


def _combination(terms: Sequence[tuple[Scalar, Expression]]) -> Expression:
    """The sum of each coefficient times its factor, over one denominator if they are rational."""
    terms = [(c, factor) for c, factor in terms if c != 0]
    if (len(terms) == 1 and terms[0][1] == 1) or not all(c.is_Rational for c, _ in terms):
        return plus(*(times(*term) for term in terms))
    bottom = lcm(*(c.q for c, _ in terms))
    sign = -1 if terms and all(c < 0 for c, _ in terms) and bottom > 1 else 1
    top = plus(*(times(c * bottom * sign, factor) for c, factor in terms))
    return top if bottom == 1 else times(sign, Over(top, bottom))


def polynomial_times(terms: Sequence[tuple[Scalar, Expression]], factor: Expression) -> Expression:
    """Return the terms over one denominator, times the factor. If that is 1, they stay apart."""
    if factor == 1:
        return plus(*(times(*term) for term in terms))
    return times(_combination(terms), factor)


def substituted(expr: Expression, index: sp.Symbol, n: int) -> Expression:
    """A formula in letters at one index, with its powers left as they are."""
    bits = sum(x.p.bit_length() + x.q.bit_length() for x in expr.atoms(sp.Rational))
    limits.check_size(limits.PROOF_DIGITS, abs(n) * bits, "the value")
    return expr.xreplace({index: sp.Integer(n)})
