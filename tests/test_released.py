"""What each release promised still holds. Each `released*.json` was recorded from its release."""

import base64
import inspect
import json
import pickle
from fractions import Fraction
from functools import reduce
from pathlib import Path

import pytest
import sympy as sp
from oracle import iterate, matrix_powers

import fibdoc
from fibdoc import Equation, Lesson, Recurrence, closed_form, parse
from fibdoc.command import main

RELEASES = FIRST, SECOND = [
    json.loads((Path(__file__).parent / name).read_text("utf-8"))
    for name in ("released.json", "released_second.json")
]
MOVES = iterate([2], [1], 12, lambda position: position + 1)


def opened(beginning, release=FIRST):
    (stored,) = (data for call, data in release["pickles"].items() if call.startswith(beginning))
    return pickle.loads(base64.b64decode(stored))


def test_a_stored_recurrence():
    r = opened("Recurrence(")
    assert r[-2:8] == iterate([Fraction(1, 2), 3], [7, 0, 1], 10)
    assert str(r) == "a(n) = 1/2*a(n-1) + 3*a(n-2), a(-2) = 7, a(-1) = 0, a(0) = 1"
    assert parse(str(r)) == r


@pytest.mark.parametrize("release", RELEASES, ids=["first", "second"])
def test_a_stored_recurrence_keeps_its_wording(release):
    r = opened("parse(", release)
    assert r[1:13] == MOVES
    assert str(r) == "h(n) = 2*h(n-1) + n, h(1) = 1"
    assert str(closed_form(r)).startswith("h(n) = ")


def test_stored_formulas():
    for form in opened("closed_form('"), opened("derive(").closed_form:
        assert [form(n) for n in range(1, 13)] == MOVES
        assert str(form).startswith("h(n) = ")
    assert opened("matrix_power(")(5) == matrix_powers([[2, 1], [0, 3]], 6)[5]
    expr = opened("closed_form(R")
    assert expr.subs(sp.Symbol("n", integer=True), 20) == iterate([1, 1, 1], [0, 0, 1], 21)[20]


def test_a_stored_period_and_equation():
    assert opened("period(") == fibdoc.period(Recurrence([2, 1], [0, 1]), 10) == (0, 12)
    lesson, equation = Lesson(), opened("Equation(")
    assert str(equation) == "F(k) = (λ₁^k - λ₂^k)/√5"
    assert Equation(*equation.sides) == equation == Equation(lesson.F(lesson.k), lesson.binet)


def at(value, **letters):
    """The value with a number for each letter, whatever is assumed of the letter."""
    return value.subs({symbol: letters[symbol.name] for symbol in value.free_symbols})


def test_stored_formulas_in_letters():
    loan, rate = opened("closed_form('B", SECOND), Fraction(1, 20)
    balances = iterate([1 + rate], [900], 8, lambda _: -70)
    assert [at(loan(n), r=rate, m=70, L=900) for n in range(8)] == balances
    assert [str(condition) for condition in loan.conditions] == ["Ne(r, 0)"]

    general = opened("closed_form('b", SECOND)
    terms = [general(n) for n in range(8)]
    assert [sp.expand(term) for term in iterate([7, -12], terms[:2], 8)] == terms
    assert len(general.expr.free_symbols - {general.index}) == 2

    ruin, p = opened("closed_form('w", SECOND), Fraction(1, 3)
    unscaled = iterate([1 / p, (p - 1) / p], [0, 1], 7)
    assert [at(ruin.expr, i=i, p=p, N=6) for i in range(7)] == [w / unscaled[6] for w in unscaled]

    power, a, b = opened("matrix_power(", SECOND), Fraction(1, 3), Fraction(1, 5)
    for k, rows in enumerate(matrix_powers([[1 - a, b], [a, 1 - b]], 5)):
        assert at(sp.Matrix(power(k)), a=a, b=b).tolist() == rows


def test_stored_steps_for_sequences_systems_and_matrices():
    assert [opened("derive('h", SECOND).closed_form(n) for n in range(1, 13)] == MOVES
    x, y = (opened("derive('x", SECOND).formulas[name] for name in "xy")
    for n, rows in enumerate(matrix_powers([[2, 1], [1, 2]], 6)):
        assert [x(n), y(n)] == [2 * row[0] for row in rows]
    assert opened("derive([[", SECOND).closed_form(5) == matrix_powers([[2, 1], [0, 2]], 6)[5]
    u, tenth = opened("derive('u", SECOND), Fraction(1, 10)
    for k, rows in enumerate(matrix_powers([[9 * tenth, 5 * tenth], [tenth, 5 * tenth]], 6)):
        assert u(k) == [row[0] for row in rows]


def test_stored_proofs_keep_their_conditions():
    quotient, total = opened("prove('F", SECOND), opened("prove('Sum", SECOND)
    assert str(quotient) == "F(2n)/F(n) = L(n)  for F(n) ≠ 0"
    assert str(total) == "Σ[k = 1..n] F(k) = F(n + 2) - 1  for n ≥ 1"
    for equation in quotient, total:
        assert Equation(*equation.sides).sides == equation.sides


@pytest.mark.parametrize("case", SECOND["commands"], ids=lambda case: " ".join(case["arguments"]))
def test_a_released_command(case, capsys):
    assert main(case["arguments"]) == case["status"]
    out, err = capsys.readouterr()
    assert (bool(out), bool(err)) == (not case["status"], bool(case["status"]))
    assert out == case.get("prints", out)


def test_the_terms_that_the_released_commands_print_are_right():
    near, far = (int(case["prints"]) for case in SECOND["commands"] if "prints" in case)
    assert near == iterate([1, 1], [0, 1], 101)[100]
    # Too far to step to, so the matrix's tenth power is taken eighteen times.
    rows = [[2, 1], [1, 0]]
    for _ in range(18):
        rows = [[entry % (10**9 + 7) for entry in row] for row in matrix_powers(rows, 11)[10]]
    assert far == rows[1][0]


SIGNATURES = [pair for release in RELEASES for pair in release["signatures"].items()]


@pytest.mark.parametrize(("name", "released"), SIGNATURES, ids=[name for name, _ in SIGNATURES])
def test_a_released_call_still_binds(name, released):
    target = reduce(getattr, name.split("."), fibdoc)
    if released is None:
        assert issubclass(target, ValueError)
        return
    now = list(inspect.signature(target).parameters.values())
    assert [[p.name, p.kind.name] for p in now[: len(released)]] == released
    assert all(p.default is not p.empty for p in now[len(released) :])


def test_every_released_page_keeps_its_address(site):
    pages = {page for release in RELEASES for page in release["pages"]}
    assert [page for page in pages if not (site / page / "index.html").exists()] == []
