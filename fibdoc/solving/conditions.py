"""What a formula in letters needs of them, and the special values that it leaves out."""

from collections.abc import Iterable, Iterator

import sympy as sp

from fibdoc.linear.statement import Scalar


def conditions(nonzero: Iterable[Scalar]) -> tuple[sp.Ne, ...]:
    """One relation for each distinct factor, as a person would put it: p ≠ 1/2, a + b ≠ 0."""
    factors = dict.fromkeys(factor for value in nonzero for factor in _factors(value.doit()))
    return tuple(map(_relation, sorted(factors, key=lambda f: (sp.count_ops(f), str(f)))))


def _factors(value: Scalar) -> Iterator[Scalar]:
    """Yield the factors with letters in them whose vanishing would make the value zero."""
    for factor in sp.Mul.make_args(
        sp.factor_terms(value, fraction=False) if value.is_Add else value
    ):
        base, exponent = factor.as_base_exp()
        if base.is_number or exponent.is_negative:
            continue
        if exponent != 1:
            yield from _factors(base)
        elif base.is_rational_function():
            _, found = sp.factor_list(sp.numer(sp.together(base)))
            yield from (each for each, _ in found if each.free_symbols)
        else:
            _, primitive = base.as_content_primitive()
            yield -primitive if primitive.as_coeff_Add()[0] > 0 else primitive


def _relation(factor: Scalar) -> sp.Ne:
    """Return factor ≠ 0, rearranged as a ≠ b or with any number on the right."""
    number, rest = factor.as_coeff_Add()
    minus, plus = sp.sift(sp.Add.make_args(factor), sp.Expr.could_extract_minus_sign, binary=True)
    if not number and len(minus) == len(plus) == 1:
        return sp.Ne(*sorted([plus[0], -minus[0]], key=str), evaluate=False)
    scale, rest = rest.as_coeff_Mul()
    return sp.Ne(rest, -number / scale, evaluate=False)


def special_value(condition: sp.Ne) -> tuple[sp.Symbol, Scalar] | None:
    """The one value of one letter at which the condition fails, if that is where it does."""
    difference = condition.lhs - condition.rhs
    if condition.lhs.is_Pow and condition.rhs == 1:  # b^N is 1 where b is, whatever N
        difference = sp.numer(sp.together(condition.lhs.base - 1))
    if difference.is_polynomial():
        for letter in sorted(difference.free_symbols, key=str, reverse=True):
            if (slope := difference.diff(letter)).is_number:
                return letter, sp.expand(letter - difference / slope)
    return None
