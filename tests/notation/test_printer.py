"""What is printed means what was proved: it is read back as a person would read it."""

import pytest
import sympy as sp
from hypothesis import assume, example, given
from hypothesis import strategies as st
from lark import Lark, Transformer, v_args
from sympy import Add, MatMul, Mul, Pow, Rational

from fibdoc import Equation, Lesson
from fibdoc.notation.objects import Over, Plus, Times
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Latex, Text
from fibdoc.site import mathml

x, y = sp.symbols("x y")
POINT = {x: Rational(3, 7), y: Rational(-5)}

# Spaces are removed first, so 2 3 is 23. A number before a fraction makes a mixed number.
LATEX = r"""
?sum: product | "-" product -> neg | sum "+" product -> add | sum "-" product -> sub
?product: power | product power -> mul | product "\\cdot" power -> mul
?power: atom | atom "^" braces -> pow | "\\sqrt" braces -> sqrt | "\\frac" braces braces -> div
      | MIXED braces braces -> mixed
?braces: "{" sum "}"
?atom: NUMBER -> number | LETTER -> letter | "(" sum ")" | "\\left(" sum "\\right)"
MIXED.2: /\d+\\frac/
"""
# Here 1/2x is 1/(2x), and √2x is (√2)x.
TEXT = r"""
?sum: product | "-" product -> neg | sum "+" product -> add | sum "-" product -> sub
?product: tight | product "·" tight -> mul | product "/" tight -> div
?tight: power | tight power -> mul
?power: atom | atom "^" atom -> pow | atom "^" "-" atom -> negative_pow | "√" atom -> sqrt
?atom: NUMBER -> number | LETTER -> letter | "(" sum ")"
"""
TOKENS = "NUMBER: /\\d+(\\.\\d+)?/\nLETTER: /[xy]/"


@v_args(inline=True)
class Value(Transformer):
    add, mul, pow = map(staticmethod, (Add, Mul, Pow))
    neg = staticmethod(lambda a: -a)
    sub = staticmethod(lambda a, b: a - b)
    div = staticmethod(lambda a, b: a / b)
    sqrt = staticmethod(lambda a: sp.sqrt(a))
    negative_pow = staticmethod(lambda a, b: a**-b)
    mixed = staticmethod(lambda whole, a, b: int(whole[:-5]) + a / b)
    number = staticmethod(lambda token: Rational(str(token)))
    letter = staticmethod(lambda token: POINT[sp.Symbol(str(token))])


READERS = {
    style: Lark(grammar + TOKENS, start="sum", parser="lalr")
    for style, grammar in [(Latex, LATEX), (Text, TEXT)]
}


def value(expr):
    """The value at the point, from the tree alone."""
    if expr.is_Atom:
        return POINT.get(expr, expr)
    operation = {Plus: Add, Times: Mul, Over: lambda a, b: a / b}.get(type(expr), expr.func)
    result = operation(*map(value, expr.args))
    assume(result.is_finite)
    return result


def compounds(parts):
    operands = st.lists(parts, min_size=2, max_size=3)
    exponents = st.sampled_from([2, 3, -1, -2, y, -y, y + 1, 2 * y])
    return st.one_of(
        st.builds(lambda f, args: f(*args), st.sampled_from([Add, Mul, Plus, Times]), operands),
        st.builds(lambda f, args: f(*args, evaluate=False), st.sampled_from([Add, Mul]), operands),
        st.builds(Pow, parts, exponents, evaluate=st.booleans()),
        st.builds(Over, parts, parts),
        st.builds(lambda part: -part, parts),
    )


numbers = [-1, 1, 2, -3, 12, Rational(1, 2), Rational(-2, 3), Rational(-21, 20), sp.sqrt(5)]
expressions = st.recursive(st.sampled_from([x, y, *map(sp.S, numbers)]), compounds, max_leaves=8)


@given(expressions, st.booleans())
@example(Times(2, Rational(1, 2)), False)
@example(Plus(x, Times(-1, Plus(y, 1))), False)
@example(Pow(Times(-1, x), 2, evaluate=False), False)
@example(Over(x, Times(2, y)), False)
def test_printed_expressions_read_back_to_the_same_value(expr, decimals):
    expected = value(expr)
    for style, reader in READERS.items():
        printed = write(expr, style(decimals))
        read = Value().transform(reader.parse(printed.replace(" ", "")))
        assert abs(sp.N(read, 60) - sp.N(expected, 60)) <= 1e-40 * (1 + abs(sp.N(expected))), (
            printed
        )


def test_the_lesson_prints_as_on_a_board():
    lesson, lam = Lesson(), sp.Symbol("lambda")
    F, k = lesson.F, lesson.k
    assert Equation(F(k + 2), F(k) + F(k + 1)).latex() == "F_{k + 2} = F_{k + 1} + F_{k}"
    assert write(lesson.binet, Latex()) == r"\frac{\lambda_{1}^{k} - \lambda_{2}^{k}}{\sqrt{5}}"
    unmultiplied = Add(Mul(1 - lam, -lam, evaluate=False), -1, evaluate=False)
    assert write(unmultiplied, Latex()) == r"(1 - \lambda) (-\lambda) - 1"
    assert write(lesson.X_inverse, Text()) == "(1/(λ₁ - λ₂))·[[1, -λ₂], [-1, λ₁]]"


def test_matrix_products_keep_their_order_and_grouping():
    a, b = sp.ImmutableMatrix([[1, 2]]), sp.ImmutableMatrix([3, 4])
    assert write(MatMul(b, MatMul(a, b)), Text()) == "(3, 4)·([[1, 2]]·(3, 4))"
    assert write(MatMul(-1, sp.MatAdd(a, a)), Text()) == "-([[1, 2]] + [[1, 2]])"


def test_every_greek_letter_is_ascii_in_latex():
    letters = [chr(code) for code in (*range(0x391, 0x3AA), *range(0x3B1, 0x3CA)) if code != 0x3A2]
    assert all(write(sp.Symbol(letter), Latex()).isascii() for letter in letters)


@pytest.mark.parametrize("name", [r"\input{x}", "$$<script>", "a}^{b", "`= 1`", "x_1%", "x&y"])
def test_a_symbols_name_stays_text(name):
    latex = Equation(sp.Symbol(name), sp.Symbol(name)).latex()
    assert not set("$<`^") & set(latex)
    assert mathml.typeset(((latex, False),))[0].count("<mtext>") == 2


def test_a_sum_of_the_roots_themselves():
    total = sp.RootSum(x**3 - x - 1, sp.Lambda(x, x), auto=False)
    assert str(Equation(total, 0)).startswith("Σ[")
