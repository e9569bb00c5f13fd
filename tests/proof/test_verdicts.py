"""What a refutation says, and how the cases round a δ are taken."""

import pytest
import sympy as sp
from flint import fmpq_poly
from sympy import KroneckerDelta as delta

from fibdoc import Equation, FalseClaim, FibdocError, prove
from fibdoc.notation.objects import NamedRoot, Plus, Times
from fibdoc.proof import counterexamples

n = sp.Symbol("n", integer=True, nonnegative=True)
WALK = "w(i) = (w(i+1) + w(i-1))/2 for 0 < i < 10, w(0) = 0, w(10) = 1"


def refutation(left, right):
    with pytest.raises(FalseClaim) as caught:
        Equation(left, right)
    return caught.value


def test_the_sides_are_given_only_if_both_are_rational_numbers():
    assert str(refutation(2**n, n + 1)).endswith("false at n = 2; the sides are 4 and 3")
    assert str(refutation(sp.sqrt(2), n)).endswith("false at n = 0")
    in_a_matrix = str(refutation(sp.eye(1), sp.Matrix([n])))
    assert in_a_matrix.endswith("false at n = 0; in row 1, column 1, the sides are 1 and 0")


def test_a_root_is_not_a_letter_to_give_values_to():
    root = NamedRoot.of("r", fmpq_poly([-2, 0, 0, 1]), 1)
    assert refutation(root * n, 0).counterexample == {"n": 1}


@pytest.mark.parametrize(
    ("claim", "i"),
    [
        ("w(i) = i/10 + binomial(i, 10)", 10),
        ("w(i) = i/10 + binomial(10 - i, 10)", 0),
        ("w(i) = 3/10 for i >= 3", 4),
    ],
)
def test_a_counterexample_may_be_at_either_end(claim, i):
    with pytest.raises(FalseClaim) as caught:
        prove(claim, where=WALK)
    assert caught.value.counterexample == {"i": i}


def test_nor_is_it_ever_past_one():
    with pytest.raises(FibdocError, match="not decided"):
        prove("w(i) = i/10 + binomial(i, 11)", where=WALK)


def test_the_cases_round_a_delta_leave_no_index_out():
    assert Equation(Times(n - 3, delta(n, 3)) + Times(n - 1, delta(n, 1)), 0)
    assert Equation(Times(n - 1, delta(n, 1)) + Times(n - 3, delta(n, 3)), 0)
    assert refutation(Times(n, delta(n, 0)) + n * (n - 1), 0).counterexample == {"n": 2}


def test_a_first_term_in_letters_is_not_lost():
    with pytest.raises(FibdocError):
        prove("a(n) = 2^n", where="a(n) = 2a(n-1), a(0) = c, a(1) = 2")


def test_a_stated_condition_that_has_no_value_does_no_harm():
    assert str(prove("x = x for cos(x) != 0")) == "x = x  for cos(x) ≠ 0"


def test_a_message_stays_short():
    for side in (Plus(*range(1, 300)), sp.Integer(10**5000), sp.ones(60)):
        assert len(str(refutation(side, 2 * side))) < 900


def test_no_one_point_may_outrun_the_search(monkeypatch):
    monkeypatch.setattr(counterexamples, "WORK", 20)
    long = Plus(*range(1, 200))
    with pytest.raises(FibdocError, match="not decided"):
        Equation(long, n)
    refutation(long, 0)
