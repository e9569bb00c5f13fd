"""Prompts, prose and loose rows that come along with a pasted problem."""

from fractions import Fraction as F

import pytest
import sympy as sp

from fibdoc import FibdocError, parse
from fibdoc.reading.parser import read

pytestmark = pytest.mark.filterwarnings("ignore:This was not used")
p, q = sp.symbols("p q")
RULE = "w(n) = 3w(n-1) + 1"

# Each says that w starts at 2, and is tripled and raised by 1 at each step.
SAME = [
    "In[7]:= RSolve[{w[n] == 3 w[n-1] + 1, w[0] == 2}, w[n], n]",
    ">>> eq = w(n+1) - 3*w(n) - 1\n>>> w(0) = 2",
    "rec = Eq(w(n), 3*w(n-1) + 1)\nans = rsolve(rec, w(n), {w(0): 2})",
    "from sympy import *\nw = Function('w')\nzz = w(n+1) - 3*w(n) - 1\nrsolve(zz, w(n), {0: 2})",
    f"sol := {RULE}; w(0) = 2",
    f"sage: {RULE}, w(0) = 2",
    f"%F A123456 {RULE}, w(0) = 2.",
    f"%F {RULE}, w(0) = 2.",
    ">>> print(rsolve(w(n+1) - 3*w(n) - 1, w(n), {w(0): 2}))",
    "(%i1) solve_rec(w[n] = 3*w[n-1] + 1, w[n], w[0] = 2);",
    f"Formula: {RULE}, w(0) = 2",
    f"My teacher wrote {RULE} with w(0) = 2. Nobody in class managed it, sadly!",
    f"Soit la suite définie par w(0) = 2 et pour tout entier naturel n, {RULE}",
    f"Gegeben sei die Folge ${RULE}$ mit $w(0) = 2$. Bestimmen Sie eine Formel.",
    f"Resolver la relación {RULE} y w(0) = 2 para n >= 1",
    rf"w(0) = 2, {RULE} for n \in \{{1, 2, \ldots\}}",
]

# The first terms from y(0), by stepping the rule by hand.
RESPONSES = {
    "Find the impulse response h[n] of y[n] = 0.25y[n-1] + 2x[n] - x[n-1]": [2, F(-1, 2), F(-1, 8)],
    "Find the step response of y(k) - 2y(k-1) = x(k)": [1, 3, 7],
    "unit impulse response: y[n+1] = 3y[n] + x[n]": [0, 1, 3],
}

MATRICES = {
    r"[4 -1 \ 0 7]": ((4, -1), (0, 7)),
    r"\begin{pmatrix} 4 & -1 \ 0 & 7 \end{pmatrix}": ((4, -1), (0, 7)),
    r"\begin{bmatrix} {4} & {-}{1} \\ {0} & {7} \end{bmatrix}": ((4, -1), (0, 7)),
    "Matrix([[4, -1], [0, 7]]) ** Symbol('m', positive=True)": ((4, -1), (0, 7)),
    "C = matrix([[p, 2], [0, q]])^n": ((p, 2), (0, q)),
    "T = [ p 1-p ] [ 1-q q ]": ((p, 1 - p), (1 - q, q)),
    "p 3\n\n0 q": ((p, 3), (0, q)),
}

REFUSED = {
    "w = w(n-1) + w(n-2)": "which term", "ab = w(n) + w(n-1)": "the word ab",
    "later = w(n) + w(n-1)": "the word later", f"{RULE} for even n": "the word even",
    f"{RULE} for composite n > 1": "the word composite", f"{RULE} si n est pair": "the word pair",
    r"S(n) = 5S\left(\tfrac n3\right) + 1": "divide-and-conquer",
    "rsolve(G(m+1, s) - G(m, 3*s), G(m, s))": "several indices",
    "w(j+1) = w(j) + binomial(m, j)": "binomial coefficient",
    "e1 = j*w(j+1) - 4*w(j)": "depends on j",
    "V0 = 3 et pour tout n, Vn+1 = 2/(Vn + 5)": "not linear",
}  # fmt: skip


@pytest.mark.parametrize("text", SAME, ids=ascii)
def test_what_stands_round_a_problem_changes_nothing(text):
    assert parse(text)[0:4] == [2, 7, 22, 67]


@pytest.mark.parametrize("text", RESPONSES)
def test_a_response_starts_from_rest(text):
    assert parse(text)[0:3] == RESPONSES[text]


@pytest.mark.parametrize("text", MATRICES)
def test_loose_rows(text):
    assert read(text).rows == MATRICES[text]


def test_a_range_may_end_at_a_letter_that_has_no_value():
    (rule,) = read(rf"{RULE}, n ∈ \{{3, 4, ..., M\}}").rules
    assert rule.least == 3


@pytest.mark.parametrize("text", REFUSED, ids=ascii)
def test_refusals_name_the_cause(text):
    with pytest.raises(FibdocError, match=REFUSED[text]):
        read(text)


@pytest.mark.parametrize("name", ["alignedat", "alignat", "alignat*"])
def test_the_number_of_an_alignments_columns_is_not_a_factor(name):
    rows = r"a_n &= 3a_{n-1} \\ a_0 &= 1"
    assert parse(rf"\begin{{{name}}}{{2}} {rows} \end{{{name}}}")[0:3] == [1, 3, 9]
