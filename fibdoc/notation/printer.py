"""Print an expression as a lecturer would write it.

What was written in a particular order keeps that order. What SymPy ordered is put in the usual one:
highest power and latest term first, and no leading minus where a swap avoids it.
"""

from itertools import pairwise

import sympy as sp

from fibdoc.common.errors import brief
from fibdoc.linear.decimals import terminating
from fibdoc.notation.objects import (
    Expression,
    Inverted,
    Matrix,
    MatrixSeries,
    NamedMatrix,
    Over,
    Plus,
    Series,
    Term,
    Times,
    UnitStep,
)
from fibdoc.notation.operators import Operator
from fibdoc.notation.styles import Fragment, Level, Text
from fibdoc.numbers.exact import to_decimal

FUNCTIONS = {
    sp.cos: "cos",
    sp.sin: "sin",
    sp.acos: "arccos",
    sp.asin: "arcsin",
    sp.atan: "arctan",
    sp.Trace: "tr",
    sp.Determinant: "det",
    UnitStep: "step",
}
RELATIONS = {sp.Ne: "≠", sp.Ge: "≥", sp.Le: "≤", sp.Eq: "="}
SEQUENCES = {sp.fibonacci: "F", sp.lucas: "L"}


def write(expr: Expression, style: Text) -> str:
    """Return the expression as text or LaTeX, whichever the style is."""
    return _fragment(expr, style).text


def _fragment(expr: Expression, style: Text) -> Fragment:
    """Return the expression's text, and how tightly it holds together."""

    def text(inner: Expression) -> str:
        return write(inner, style)

    match expr:
        case sp.Rational():
            return _number(expr, style)
        case sp.Eq() if isinstance(expr.lhs, sp.Mod) and expr.lhs.args[1] == 2:
            parity = "odd" if expr.rhs else "even"
            return Fragment(style.described(text(expr.lhs.args[0]), parity), Level.SUM)
        case sp.Contains() if expr.args[1] == sp.S.Integers:
            return Fragment(style.described(text(expr.args[0]), "an integer"), Level.SUM)
        case sp.Ne() | sp.Ge() | sp.Le() | sp.Eq():
            sign = style.signs[RELATIONS[type(expr)]]
            return Fragment(f"{text(expr.lhs)} {sign} {text(expr.rhs)}", Level.SUM)
        case sp.Symbol():
            return Fragment(style.name(expr.name))
        case Term():
            return Fragment(style.indexed(expr.args[0].name, text(expr.args[1])))
        case NamedMatrix():
            label, _, *index = expr.args
            return Fragment(
                style.indexed(label.name, text(*index)) if index else style.name(label.name)
            )
        case sp.MatrixBase():
            return Fragment(style.matrix(_rows(expr, style)))
        case sp.Identity():
            return Fragment("I")
        case sp.ZeroMatrix():
            return Fragment("0")
        case sp.Add() | Plus():
            return _sum(_ordered_terms(expr, style), style)
        case sp.MatMul() | Times():
            return _product(list(expr.args), style)
        case sp.Mul():
            return _quotient(_ordered_factors(expr), style)
        case Over():
            return _fraction(_fragment(expr.args[0], style), _fragment(expr.args[1], style), style)
        case sp.Pow() if expr.exp.is_Rational and expr.exp < 0:
            return _quotient([expr], style)
        case sp.Pow() if expr.exp == sp.S.Half:
            return Fragment(style.sqrt(_fragment(expr.base, style)), Level.POWER)
        case sp.Pow() | sp.MatPow():
            return _power(expr.base, _fragment(expr.exp, style), style)
        case Inverted():
            return _power(expr.args[0], Fragment("-1"), style)
        case sp.Transpose():
            return _power(expr.arg, Fragment("T"), style)
        case sp.Determinant() if isinstance(expr.arg, sp.MatrixBase):
            return Fragment(style.determinant(_rows(expr.arg, style)), Level.POWER)
        case sp.KroneckerDelta() if len(expr.args) == 2:
            pair = sorted(expr.args, key=lambda arg: bool(arg.is_number))
            return Fragment(style.indexed("δ", ", ".join(map(text, pair))))
        case sp.binomial():
            return Fragment(style.binomial(*map(text, expr.args)))
        case Series() | MatrixSeries():
            return _series(*expr.args, style=style)
        case sp.Sum() if len(expr.limits) == 1:
            return _series(expr.function, *expr.limits[0], style=style)
        case sp.Sum():
            return _series(sp.Sum(expr.function, *expr.limits[:-1]), *expr.limits[-1], style=style)
        case sp.RootSum():
            (variable,), body = expr.fun.variables, expr.fun.expr
            summand = style.at_least(Level.PRODUCT, _fragment(body, style))
            return Fragment(style.root_sum(text(expr.poly.as_expr(variable)), summand), Level.SUM)
        case Operator():
            return Fragment(expr.template.format(*map(text, expr.args)))
        case sp.S.Pi:
            return Fragment(style.signs["π"])
        case sp.S.ImaginaryUnit:
            return Fragment(style.imaginary_unit(), Level.POWER if style.i_is_taken else Level.ATOM)
        case sp.S.GoldenRatio:
            return Fragment(style.name("φ"))
        case _ if type(expr) in FUNCTIONS:
            return Fragment(style.function(FUNCTIONS[type(expr)], text(expr.args[0])), Level.POWER)
        case _ if type(expr) in SEQUENCES and len(expr.args) == 1:
            return Fragment(style.indexed(SEQUENCES[type(expr)], text(expr.args[0])))
    # The prover refuses everything else, so this is only ever seen in its error message.
    arguments = f"({', '.join(map(text, expr.args))})" if expr.args else ""
    return Fragment(style.name(type(expr).__name__ + arguments if arguments else str(expr)))


def _number(number: sp.Rational, style: Text) -> Fragment:
    long = max(abs(number.p), number.q).bit_length() > 1000
    digits = brief if style.brief and long else to_decimal
    if number.q == 1:
        return Fragment(digits(number.p))
    if style.decimals and (decimal := terminating(number.p, number.q)):
        return Fragment(str(decimal))
    return _fraction(Fragment(digits(number.p)), Fragment(digits(number.q)), style)


def _fraction(top: Fragment, bottom: Fragment, style: Text) -> Fragment:
    """Return the fraction, with any minus sign of its top in front."""
    negative = top.text.startswith("-") and top.level > Level.SUM
    top = Fragment(top.text[negative:], top.level)
    return Fragment("-" * negative + style.fraction(top, bottom), Level.FRACTION)


def _series(summand: Expression, *limits: Expression, style: Text) -> Fragment:
    letter, first, last = (write(each, style) for each in limits)
    body = style.at_least(Level.PRODUCT, _fragment(summand, style))
    return Fragment(style.series(f"{letter} = {first}", last, body), Level.SUM)


def _power(base: Expression, exponent: Fragment, style: Text) -> Fragment:
    return Fragment(
        style.power(style.at_least(Level.ATOM, _fragment(base, style)), exponent), Level.POWER
    )


def _sum(terms: list[tuple[Expression, Fragment]], style: Text) -> Fragment:
    texts = []
    for term, fragment in terms:
        inner_sum = fragment.level == Level.SUM and not isinstance(
            term, sp.RootSum | sp.Sum | Series | MatrixSeries
        )
        texts.append(style.brackets(fragment.text) if inner_sum else fragment.text)
    rest = (f" - {text[1:]}" if text.startswith("-") else f" + {text}" for text in texts[1:])
    return Fragment(texts[0] + "".join(rest), Level.SUM)


def _product(factors: list[Expression], style: Text) -> Fragment:
    """Return the factors side by side. Only the first may show its sign without brackets."""
    sign = "-" if len(factors) > 1 and factors[0] == -1 else ""
    fragments = [
        # A matrix product inside another was grouped on purpose.
        Fragment(style.brackets(write(f, style)))
        if isinstance(f, sp.MatMul)
        else _fragment(f, style)
        for f in factors[len(sign) :]
    ]
    if not sign:
        if len(fragments) < 2:
            return fragments[0] if fragments else Fragment("1")
        if fragments[0].text.startswith("-") and fragments[0].level > Level.SUM:
            sign, fragments[0] = "-", Fragment(fragments[0].text[1:], fragments[0].level)
    texts = [style.at_least(Level.PRODUCT, fragment) for fragment in fragments]
    fragments = [
        p if text == p.text else Fragment(text) for text, p in zip(texts, fragments, strict=True)
    ]
    return Fragment(sign + (style.product(fragments) if fragments[1:] else texts[0]), Level.PRODUCT)


def _quotient(factors: list[Expression], style: Text) -> Fragment:
    """Return a product of SymPy's, with its denominators gathered under one line."""
    top, bottom = [], []
    for factor in factors:
        if factor.is_Rational and factor.q > 1 and not style.decimals:
            top += [sp.Integer(factor.p)] * (factor.p != 1)
            bottom.append(sp.Integer(factor.q))
        elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
            flipped = sp.Pow(factor.base, -factor.exp, evaluate=False)
            bottom.append(factor.base if factor.exp == -1 else flipped)
        else:
            top.append(factor)
    above = _product(top, style)
    return _fraction(above, _product(bottom, style), style) if bottom else above


def _rows(matrix: Matrix, style: Text) -> list[list[str]]:
    """Return the text of each entry, with dots for the middle of a matrix that is too large."""

    def shown(size: int) -> list[int | None]:
        return [*range(size)] if size <= (style.widest or size) else [0, 1, 2, None, size - 1]

    def entry(i: int | None, j: int | None) -> str:
        if i is None or j is None:
            return style.signs["⋱" if i == j else "⋮" if i is None else "⋯"]
        return write(matrix[i, j], style)

    return [[entry(i, j) for j in shown(matrix.cols)] for i in shown(matrix.rows)]


def _ordered_by_sympy(expr: Expression) -> bool:
    """Whether the operands are in SymPy's order. Rebuilding it to see would evaluate them."""
    if isinstance(expr, Plus):
        return False
    rest = expr.args[expr.args[0].is_Number :]
    flat = not any(arg.is_Number or arg.func is expr.func for arg in rest)
    return bool(expr.is_Matrix or (flat and all(a.compare(b) < 0 for a, b in pairwise(rest))))


def _ordered_terms(expr: Expression, style: Text) -> list[tuple[Expression, Fragment]]:
    """Return each term of a sum with its text, in the usual order if SymPy chose theirs."""
    fragments = {term: _fragment(term, style) for term in expr.args}
    terms = list(expr.args)
    if _ordered_by_sympy(expr):
        # Writing a term more than once in the same style would double the work at each level.
        plain = Text(brief=style.brief, i_is_taken=style.i_is_taken)
        text = {
            t: fragment.text if style == plain else write(t, plain)
            for t, fragment in fragments.items()
        }
        terms.sort(key=lambda t: (-_growth(t), not t.is_Rational, text[t].lstrip("-0123456789")))
        if all(text[term].startswith("-") != (term is terms[-1]) for term in terms):
            terms.insert(0, terms.pop())
    return [(term, fragments[term]) for term in terms]


def _ordered_factors(expr: Expression) -> list[Expression]:
    """Return the factors as written, unless SymPy ordered them."""
    # Then numbers come first, then symbols with the Greek ones first, exponentials and the rest.

    def rank(factor: Expression) -> tuple[object, ...]:
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        if factor.is_number:
            return 0, not factor.is_Rational
        if not exponent.is_number:
            return (2,)
        return (1, base.name.isascii(), base.name) if base.is_Symbol else (3, _growth(factor))

    return sorted(expr.args, key=rank) if _ordered_by_sympy(expr) else list(expr.args)


def _growth(expr: Expression) -> float:
    """A rough rate of growth, to order terms by."""
    match expr:
        case sp.Symbol() | NamedMatrix():
            return 1
        case Term() | sp.fibonacci() | sp.lucas():
            shift = expr.args[-1].as_coeff_Add()[0]
            return 1 + float(max(-1000, min(shift, 1000))) / 10**4
        case sp.Pow() | sp.MatPow():
            return _growth(expr.base) * float(expr.exp) if expr.exp.is_Rational else 1.5
        case sp.Mul() | Times():
            return sum(map(_growth, expr.args))
    return max(map(_growth, expr.args), default=0)
