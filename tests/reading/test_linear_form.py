# ruff: noqa: E501
"""Letters, waves, inputs, sums, cases and calls, and the causes of refusals."""

from fractions import Fraction as F

import pytest
import sympy as sp

from fibdoc import FibdocError, parse
from fibdoc.linear.statement import Added, Given, Rule, Use
from fibdoc.reading.parser import read, read_scalar

a, b, c, m, n, p, q, r, L, N, c_1, c_2, P_0 = sp.symbols("a b c m n p q r L N c_1 c_2 P_0")

# The coefficient at each number of steps back, the added term, and the values.
LETTERS = {
    "B_n = (1 + r)B_{n-1} - m, B_0 = L": ({1: 1 + r}, -m, {0: L}),
    "B(n) = r(1+r)B(n-1) + ab^n, B(0) = P_0": ({1: r + r**2}, a * b**n, {0: P_0}),
    "pU_{n-1} + qU_{n-2} = U_n, where p + q = 1 and 0 < p < 1": ({1: p, 2: 1 - p}, 0, {}),
    "T(n) = T(n-1) + an + b, where a and b are constants": ({1: 1}, a * n + b, {}),
    "a_n = c_1 a_{n-1} + c_2 a_{n-2}, a_0 = a, a_1 = a_1": ({1: c_1, 2: c_2}, 0, {0: a}),
    "x(n) = q x(n-1), q = 1 - p, p = 0.25, x(0) = sqrt(8) + pi": ({1: F(3, 4)}, 0, {0: sp.sqrt(8) + sp.pi}),
    r"x_n = \frac{x_{n-1}}{r}, r \ne 0": ({1: 1 / r}, 0, {}),
    r"w_i = p w_{i+1} + q w_{i-1}, 1 \le i \le N-1, w_0 = 0, w_N = 1": ({1: 1 / p, 2: -q / p}, 0, {0: 0, N: 1}),
    "2w_i = w_{i+1} + w_{i-1}, i = 1, ..., N-1, w_N = 1": ({1: 2, 2: -1}, 0, {N: 1}),
    "2w(k) = w(k+1) + w(k-1) for 0 < k < 8, w(8) = c": ({1: 2, 2: -1}, 0, {8: c}),
    "p_i = p p_{i-1} + q p_{i-2} for i > = 2": ({1: p, 2: q}, 0, {}),
    "y_t = a + by_{t-1}": ({1: b}, a, {}),
    "How do I find the general solution of the difference equation y(n) = 3y(n-1)? Thanks in advance!": ({1: 3}, 0, {}),
}  # fmt: skip

WAVES = {
    r"\cos(\pi n/2)": sp.cos(sp.pi * n / 2),
    r"\cos n\pi": sp.cos(sp.pi * n),
    r"n 3^n \sin\frac{2\pi n}{3}": n * 3**n * sp.sin(2 * sp.pi * n / 3),
    r"\sin^2(\pi n/4)": sp.sin(sp.pi * n / 4) ** 2,
    "sin(7 pi n/4 + pi/12) cos(pi*n/6 - 5pi/12)": sp.sin(7 * sp.pi * n / 4 + sp.pi / 12) * sp.cos(sp.pi * n / 6 - 5 * sp.pi / 12),
}  # fmt: skip

# The first index, and the terms from there, worked out from the text.
TERMS = {
    r"W(n) = \begin{cases} 2 & \text{if } n = 1 \\ 3W(n-1) + 4 & \text{otherwise} \end{cases}": (1, [2, 10, 34]),
    r"f_n = \begin{cases} n, & n < 2 \\ f_{n-1} + f_{n-2}, & n \ge 2 \end{cases}": (0, [0, 1, 1, 2, 3]),
    "T(n) = 1 if n = 0, 2T(n-1) + 1 otherwise": (0, [1, 3, 7]),
    "T(n) = 2 if n = 0 or n = 1, T(n) = T(n-1) + T(n-2) if n > 1": (0, [2, 2, 4, 6]),
    "C(n) = C(n-1) + C(n-2) + 1 for n > 1, C(n) = 1 for n <= 1": (0, [1, 1, 3, 5, 9]),
    "a(n) = a(n-1) + a(n-2), a(0) = 1, a(n) = 0 for n < 0": (-1, [0, 1, 1, 2]),
    "pi = 2pi-1, p0 = 1": (0, [1, 2]),
    "c sub n = 2 c sub n-1 + n, c sub 0 = 1": (0, [1, 3, 8]),
    r"##z_n = {1\over3} z_{n-1} + \frac n2##, [tex]z_0 = 6[/tex]": (0, [6, F(5, 2)]),
    r"\Delta k_t = 5 - 0.1k_t, k_0 = 20": (0, [20, 23]),
    "Δ²y(n) = 2, y(0) = 0, y(1) = 1": (0, [0, 1, 4, 9]),
    "rsolve(w(n+2) - 2*w(n+1) - 3*w(n), w(n), {w(0): 1, w(1): 2})": (0, [1, 2, 7]),
    "rsolve(Eq(w(n+1), 2*w(n)), w(n), {0: 3})": (0, [3, 6]),
    "LinearRecurrence[{3, -1}, {1, 4}, 20]": (1, [1, 4, 11]),
    "x_1(n) = 2x_1(n-1), x_1(0) = 1": (0, [1, 2]),
    "2, 1, 3, 4, 7, 11, 18, 29, ...": (0, [2, 1, 3, 4, 7, 11, 18, 29, 47]),
    r"t_n = 1 + 2\sum_{i=0}^{n-1} t_i, t_0 = 3": (0, [3, 7, 21, 63]),
    "a(n) = Sum_{k=1..n-1} a(n-k) + n, a(1) = 1": (1, [1, 3, 7, 15]),
    "a_n = a_{n-1} + a_{n-2} + ... + a_1 + a_0 + 1, a_0 = 1": (0, [1, 2, 4, 8]),
    r"a_n = \sum_{j=1}^{2} j a_{n-j}, a_0 = a_1 = 1": (0, [1, 1, 3, 5]),
    "y[n] - 0.5y[n-1] = x[n], x[n] = 0.25^n u[n], y[-1] = 2": (-1, [2, 2, F(5, 4)]),
    "y[n] = 2y[n-1] + x[n] + x[n-1], x[n] = delta[n-1], initially at rest": (0, [0, 1, 3, 6]),
    "y(n) = y(n-1) + u(n-2), y(0) = 0": (0, [0, 0, 1, 2]),
    r"y_n = 2y_{n-1} + \delta_{n,2}, y_0 = 0": (0, [0, 0, 1, 2]),
    r"w_n = 2w_{n-1} + \cos(\pi n/2), w_0 = 0": (0, [0, 0, -1, -2, -3]),
}  # fmt: skip

A = "a(n) = a(n-1)"
REFUSED = {
    r"S(n) = 4S(\lfloor n/3 \rfloor) + \Theta(n\log n)": "divide-and-conquer",
    "Mergesort takes T(n) = 2T(n/2) + O(n)": "divide-and-conquer",
    "C(n, k) = C(n-1, k) + C(n-1, k-1)": "several indices",
    "x(k) = log(k) + r x(k-1)(1 - x(k-1))": "not linear",
    "x(k) = 1/k + k x(k-1)": "a coefficient depends on k",
    "x(k) = sqrt(x(k-1))": "not linear",
    f"{A} + log n": "log is not supported", f"{A} + n!": "factorial", f"{A} + 2^(n^2)": "exponent",
    f"{A} + cos(pi n/5)": "angle", f"{A} + sqrt(-1)": "square root", f"{A} + pi^n": "base",
    f"{A} + f(2)": "f is never defined", f"{A} + cost": "the word cost", "a(n) = 2 x a(n-1)": "ambiguous",
    f"{A} + 1/2b": "ambiguous", f"{A} + p, p^2 = 2": "does not fix",
    f"{A} + p, p = q, q = p + 1": "one another", f"{A} + p, p = 1, p = 2": "twice",
    f"{A} + u(2n)": "step", f"{A} + 1, initially at rest": "rest", f"{A}, 0 < n < 9, a(3) = 1": "end where",
    f"{A} + x(n-1), x(n) = 1 for n >= 0": "before its range", f"{A}, a(n) = 1 for n > 5": "two rules",
    f"{A}, a_N-1 = 0": "ambiguous", "Δy(t) = 2y(t-1)": "backward",
    r"a_n = \sum_{i=0}^{n-1} i a_i": "constant weights", r"a_n = \sum_{i=0}^{n} 2a_i": "earlier terms",
    r"a_n = \sum_{i=0}^{2n} a_i": "a sum must", "a_n = a_{n-1} + a_{n-3} + ... + a_0": "every one",
    f"{A} + (p + q + r + s)^90": "limit", f"{A} + p^9999": "limit", f"{A}, a(n) = 1 for n < 10^9": "limit",
    f"{A} + 5%": "percentage", f"{A} + c, c = n": "must be a constant", f"{A} if n = 1, a(1) = 1": "lower bound",
    "2, 3, 5, 7, 11, 13": "fit no recurrence",
}  # fmt: skip


def added_term(rule):
    waves = ((sp.sin if x.sine else sp.cos)(sp.pi * x.turn * n) for x in rule.added)
    parts = zip(rule.added, waves, strict=True)
    return sp.S(sum(x.coefficient * n**x.degree * x.base**n * wave for x, wave in parts))


@pytest.mark.parametrize("text", LETTERS)
def test_letters(text):
    statement, (uses, added, given) = read(text), LETTERS[text]
    (rule,) = statement.rules
    assert {rule.shift - use.offset: use.coefficient for use in rule.uses} == uses
    assert added_term(rule) == added
    assert {x.at: x.value for x in statement.given} == given
    with pytest.raises(FibdocError, match="derive"):
        parse(text)


@pytest.mark.parametrize("text", WAVES)
def test_waves(text):
    (rule,) = read(f"{A} + {text}").rules
    assert all(0 <= x.turn < 1 for x in rule.added)
    assert all(abs(complex((added_term(rule) - WAVES[text]).subs(n, k).n(40))) < 1e-9 for k in range(13))  # fmt: skip


@pytest.mark.parametrize("text", TERMS, ids=ascii)
@pytest.mark.filterwarnings("ignore:“u” was read")
def test_terms(text):
    sequence, (start, terms) = parse(text), TERMS[text]
    assert (sequence.start, [sequence[start + i] for i in range(len(terms))]) == (start, terms)


def test_what_the_engine_is_told():
    assert read("1, 2, 4, 8, 16").guessed_from == 5
    assert read(f"{A} + 2u(n-1) + δ(n)").rules[0].added == (Added(2, since=1), Added(1, only=0))
    statement = read(r"t_n = \sum_{i=1}^{n-1} t_i")
    assert statement.rules[1] == Rule("S", 0, (Use(1, "S", -1), Use(1, "t", 0)), (), 1, 1)
    assert statement.given == (Given("S", 0, 0),)


def test_letters_in_a_matrix():
    assert read("[[1-a, b], [ab, c_1]]").rows == ((1 - a, b), (a * b, c_1))
    assert read("[1-a b; a 0]").rows == ((1 - a, b), (a, 0))
    assert read_scalar("1/(1 + r)") == (1 / (1 + r), False)


def test_a_matrix_gets_a_name_when_its_entries_take_the_usual_ones():
    rows = ["ABCDE", "FGHJK", "LMNPQ", "RSTUV", "WXYZA"]
    statement = read("[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]")
    assert statement.rows == tuple(tuple(map(sp.Symbol, row)) for row in rows)
    assert statement.name not in "".join(rows)


@pytest.mark.parametrize("text", REFUSED, ids=ascii)
def test_refusals_name_the_cause_and_the_place(text):
    with pytest.raises(FibdocError, match=r"\(at character \d+\)") as refusal:
        read(text)
    assert REFUSED[text] in str(refusal.value)
