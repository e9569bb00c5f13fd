"""A formula is given, evaluated and proved only where it is the problem's term."""

import pickle
from fractions import Fraction

import pytest

from fibdoc import FalseClaim, FibdocError, closed_form, derive, parse, prove

pytestmark = pytest.mark.filterwarnings("ignore:.*unit step")
AT_REST = "y[n] = 0.5y[n-1] + u[n], initially at rest"
WALK = "w(i) = (w(i+1) + w(i-1))/2"
STATED = f"{WALK} for 0 < i < 10, w(0) = 0, w(10) = 1"


def stepped(signal, at, value):
    """y(n) = y(n-1)/2 + signal(n), run both ways from one value."""
    y = {at: Fraction(value)}
    for n in range(at + 1, 12):
        y[n] = y[n - 1] / 2 + signal(n)
    for n in range(at, -8, -1):
        y[n - 1] = 2 * (y[n] - signal(n))
    return y


@pytest.mark.parametrize(
    ("text", "y", "earliest"),
    [
        (AT_REST, stepped(lambda n: n >= 0, -1, 0), -1),
        ("y[n] = 0.5y[n-1] + u[n], y[5] = 3", stepped(lambda n: n >= 0, 5, 3), -1),
        ("y[n+1] = 0.5y[n] + u[n-2], y[6] = 3", stepped(lambda n: n >= 3, 6, 3), 2),
        ("y[n] = 0.5y[n-1] + δ[n], y[0] = 1", stepped(lambda n: n == 0, 0, 1), 0),
        ("y[n] = 0.5y[n-1] + δ[n+2], y[4] = 1", stepped(lambda n: n == -2, 4, 1), -2),
        ("y[n] = 0.5y[n-1] + u[n] - u[n-3], y[4] = 1", stepped(lambda n: 0 <= n < 3, 4, 1), 2),
    ],
)
def test_a_switched_input_runs_backwards_only_as_far_as_its_switch(text, y, earliest):
    stored = pickle.loads(pickle.dumps(parse(text)))
    for term in (closed_form(text), parse(text).term, stored.term, closed_form(parse(text))):
        assert [term(n) for n in range(earliest, 12)] == [y[n] for n in range(earliest, 12)]
        with pytest.raises(FibdocError, match=r"backwards|holds from"):
            term(earliest - 1)
    assert prove(f"y({earliest}) = {y[earliest]}", where=text).sides


@pytest.mark.parametrize(
    "claim", ["y(-3) = -6", "y(-3) = 0", "y(n) = 2 - 0.5^n for n >= -3", "y(n) = 2 - 0.5^n, n ∈ ℤ"]
)
def test_a_claim_gets_no_verdict_from_before_a_switch(claim):
    with pytest.raises(FibdocError, match="not decided"):
        prove(claim, where=AT_REST)


@pytest.mark.parametrize(
    ("claim", "where", "shown"),
    [
        ("y(n) = 2 - 0.5^n", AT_REST, "n ≥ -1"),
        ("y(n) = 0.5^n", AT_REST.replace("u[n]", "δ[n]"), "n ≥ 0"),
        ("y(N) = 1", "y(n) = y(n-1) + u(n), y(N) = 1", ""),
        ("w(i) = i/10", STATED, "i ≥ 0, i ≤ 10"),
        ("w(i+1) - w(i-1) = 1/5", STATED, "i ≥ 1, i ≤ 9"),
        ("w(i) = i/10 for i >= 2", STATED, "i ≥ 2, i ≤ 10"),
        ("w(20) = 2", f"{WALK}, w(0) = 0, w(10) = 1", ""),
    ],
)
def test_a_claim_is_proved_where_the_sequence_has_terms(claim, where, shown):
    assert str(prove(claim, where=where)).partition("  for ")[2] == shown


@pytest.mark.parametrize("ends", ["w(0) = 0, w(N) = 1", "0 < i < N, w(0) = 0, w(N) = 1"])
def test_a_counterexample_lies_between_the_ends(ends):
    with pytest.raises(FalseClaim) as caught:
        prove("w(i) = i^2/N^2", where=f"{WALK}, {ends}")
    assert 0 < caught.value.counterexample["i"] < caught.value.counterexample["N"]


@pytest.mark.parametrize(
    ("text", "rule", "answer"),
    [
        ("w(i) = p w(i+1) + (1-p) w(i-1), w(0) = 0, w(N) = 1", "1 ≤ i ≤ N - 1", "0 ≤ i ≤ N"),
        ("w(i) = 0.6w(i+1) + 0.4w(i-1), w(12) = 1, w(0) = 0", "1 ≤ i ≤ 11", "0 ≤ i ≤ 12"),
        (f"{WALK}, w(N+1) = 1, w(1) = 0", "2 ≤ i ≤ N", "1 ≤ i ≤ N + 1"),
        (f"{WALK}, w(a) = 0, w(b) = 1", "a + 1 ≤ i ≤ b - 1", "a ≤ i ≤ b"),
        (f"{WALK} for 0 < i < 3, w(0) = 0, w(3) = 1", "1 ≤ i ≤ 2", "0 ≤ i ≤ 3"),
        ("a(n) = 2a(n-1) for 1 <= n <= N, a(0) = 1", "1 ≤ n ≤ N", "0 ≤ n ≤ N"),
        ("a(n) = 2a(n-1) for 1 <= n <= 10, a(10) = 1", "1 ≤ n ≤ 10", "0 ≤ n ≤ 10"),
    ],
)
def test_a_finite_problem_shows_its_range_and_has_no_long_run(text, rule, answer):
    problem, rest = str(derive(text)).split("The answer")
    assert f"For {rule}," in problem and f"For {answer}," in rest
    assert "long run" not in rest and "For every" not in rest


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = a(n-1) + a(n-2), a(0) = 0, a(10) = 55",
        "a(n+1) = a(n) + a(n-1), a(0) = 0, a(10) = 55",
        f"{WALK}, w(0) = 0, w(1) = 1",
        "a(n) = 2a(n-1), a(N) = 1",
    ],
)
def test_a_later_value_alone_does_not_end_a_sequence(text):
    _, long_run = str(derive(text)).split("The long run")
    assert ("Suppose that the rule goes on" in long_run) == ("w(1)" not in text)


def test_a_stated_range_limits_the_formula_and_two_ends_draw_a_note():
    stated, inferred = closed_form(STATED), closed_form(f"{WALK}, w(0) = 0, w(10) = 1")
    for i in range(11):
        assert stated(i) == inferred(i) == Fraction(i, 10)
    for i in (-1, 11):
        with pytest.raises(FibdocError, match="outside the problem's range"):
            stated(i)
        with pytest.warns(UserWarning, match="not between the two ends"):
            assert inferred(i) == Fraction(i, 10)
    with pytest.raises(FibdocError, match=r"not decided.*outside"):
        prove("w(20) = 2", where=STATED)
    assert [*derive(STATED).sketch.terms["w"]] == [*range(11)]
