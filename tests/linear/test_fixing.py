"""Letters that spare values fix."""

from fractions import Fraction as F

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import iterate

from fibdoc import FibdocError, closed_form, derive, prove
from fibdoc.linear.fixed_letters import NotFixed, solved_for
from fibdoc.reading.parser import read

a, b = sp.symbols("a b")
SMALL = st.integers(-5, 5)


def fixed(text):
    return {str(letter): value for letter, value in read(text).fixing.values.items()}


def test_a_spare_value_fixes_a_letter_of_the_rule():
    text = "u_{n+1} = k u_n + 12, u_1 = 16, u_2 = 24"
    assert [*map(closed_form(text), range(1, 6))] == iterate([F(3, 4)], [16], 5, lambda _: 12)
    assert str(prove("4k = 3", where=text)) == "4k = 3"


@settings(max_examples=settings().max_examples // 3)
@given(SMALL.filter(bool), SMALL, SMALL, st.integers(1, 9))
def test_the_letters_that_made_the_terms_are_found_again(p, q, first, far):
    terms = iterate([p], [first], 10, lambda _: q)
    if sum(p**i for i in range(far)):  # or else that term has no q in it
        assert fixed(f"u(n) = {p}u(n-1) + q, u(0) = {first}, u({far}) = {terms[far]}") == {"q": q}
    if terms[0] != terms[1]:
        values = ", ".join(f"u({n}) = {terms[n]}" for n in range(3))
        assert fixed(f"u(n) = p u(n-1) + q, {values}") == {"p": p, "q": q}


def test_the_payment_at_a_far_boundary_clears_the_loan():
    (payment,) = fixed("B_n = (1 + r)B_{n-1} - P, B_0 = L, B_N = 0").values()
    payment = payment.doit()
    values = {x: {"r": F(1, 10), "L": 3310, "N": 3}[x.name] for x in payment.free_symbols}
    assert iterate([F(11, 10)], [3310], 4, lambda _: -payment.subs(values))[-1] == 0


def test_a_first_value_in_letters_is_still_an_exception():
    assert closed_form("a(n) = 2a(n-1), a(0) = c, a(1) = 6")(0) == sp.Symbol("c")
    assert fixed("a(n) = 2a(n-1), a(0) = c, a(3) = 8") == {"c": 1}
    assert fixed("a(n) = 2a(n-1) for n >= 1, a(0) = c, a(1) = 6") == {"c": 3}


def test_equations_that_are_not_linear_fix_nothing():
    assert read("u_{n+1} = k^2 u_n, u_1 = 1, u_2 = 4").notes == (
        "No letter was solved for: the equations for k are not linear.",
    )
    with pytest.raises(FibdocError, match="not linear"):
        read("u_{n+1} = k u_n, u_1 = 1, u_3 = 4")


@pytest.mark.parametrize(
    ("zeros", "cause"),
    [([a - 1, a - 2], "cannot all obey"), ([a * b - 1, a + b - 3], "not linear")],
)
def test_no_solution_is_invented_or_lost(zeros, cause):
    with pytest.raises(NotFixed, match=cause):
        solved_for(zeros, [a, b])


def test_a_value_at_which_the_rule_has_no_meaning_is_refused():
    with pytest.raises(FibdocError, match="divides by zero"):
        read("u(n) = u(n-1)/k + 1, u(0) = 0, u(2) = 1 + 1/k + k")


@pytest.mark.parametrize(
    ("rule", "step"), [("a u(n-1)", lambda n, u: a * u), ("u(n-1) + a^n", lambda n, u: u + a**n)]
)
@pytest.mark.parametrize("value", [sp.sqrt(2), sp.pi])
def test_no_letter_of_the_matrix_is_fixed_at_an_irrational_value(rule, step, value):
    with pytest.warns(UserWarning, match="No letter was solved for.*irrational"):
        form = closed_form(f"u(n) = {rule}, u(0) = 1, u(1) = {value}")
    terms = [1, value]
    for n in range(2, 5):
        terms.append(step(n, terms[-1]))
    assert [sp.cancel(form(n) - term) for n, term in enumerate(terms)] == [0] * 5
    with pytest.raises(FibdocError, match="irrational"):
        read(f"u(n) = {rule} for n >= 1, u(0) = 1, u(1) = {value}, u(2) = {terms[2]}")
    asked = f"u(n) = {rule}, u(0) = 1. (a) Find u(2). (b) Given that u(1) = {value}, find a."
    assert "irrational" in str(derive(asked))
