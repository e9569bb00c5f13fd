"""Finite sums, held against adding their terms one by one."""

import pytest
import sympy as sp
from sympy import ImmutableMatrix, Sum
from sympy import KroneckerDelta as delta

from fibdoc import Equation, FibdocError, prove
from fibdoc.notation.objects import Over, series
from fibdoc.proof import counterexamples

j, k = sp.symbols("j k", integer=True)
n, x = sp.Symbol("n", integer=True, nonnegative=True), sp.Symbol("x")
SHEAR = ImmutableMatrix([[1, j], [0, 1]])


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """No claim here is meant to have a counterexample, and a whole search is slow."""
    monkeypatch.setattr(counterexamples, "POINTS", 2)


@pytest.mark.parametrize("last", [-4, -1, 0, 1, 2, 200, 201])
def test_ours_is_empty_where_sympys_runs_backwards(last):
    forwards, between = range(1, last + 1), range(last + 1, 1)
    assert Equation(series(j * j + 1, j, 1, last), sum(i * i + 1 for i in forwards))
    total = sum(i * i + 1 for i in forwards) - sum(i * i + 1 for i in between)
    assert Equation(Sum(j * j + 1, (j, 1, last)), total)
    matrices = sum((SHEAR.subs(j, i) for i in forwards), sp.zeros(2))
    assert Equation(series(SHEAR, j, 1, last), matrices)


def test_a_short_sum_needs_no_closed_form():
    assert Equation(series(Over(1, j), j, 1, 200), sum(sp.Rational(1, i) for i in range(1, 201)))


def test_a_counter_is_not_negative_only_if_its_sum_runs_forwards():
    assert Equation(Sum(delta(j, -1), (j, 0, n)), 0)
    with pytest.raises(FibdocError):  # it is -1 for k < -1
        Equation(Sum(delta(j, -1), (j, 0, k)), 0)


@pytest.mark.parametrize(
    "summand",
    [
        Over(1, j + 1),
        sp.sqrt(j + 2),
        delta(j, 1),
        (j + 1) ** n,
        (j + 2) ** j,
        sp.Pow(Over(1, j + 1), n, evaluate=False),
        2 ** (j + x) * (j + 1) ** x,
    ],
    ids=str,
)
def test_a_counter_hidden_in_a_summand_is_not_taken_for_a_constant(summand):
    with pytest.raises(FibdocError):
        Equation(series(summand, j, 0, n), series(summand, j, 0, n))


def test_a_geometric_series_needs_its_ratio_not_to_be_one():
    equation = prove("sum_{k=0}^{n} x^k = sum_{k=0}^{n} x^k")
    assert str(equation).endswith("for n ≥ 0, x - 1 ≠ 0")
