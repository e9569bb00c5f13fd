"""A proof's conditions are in the reader's own letters, and are enough to make it true."""

import pytest

from fibdoc import FalseClaim, FibdocError, prove

RUIN = "w(i) = p w(i+1) + (1-p) w(i-1), w(0) = 0, w(N) = 1"


@pytest.mark.parametrize(
    ("claim", "where", "conditions"),
    [
        ("2n/(2n) = 1 for even n", "", "n even, 2n ≠ 0"),
        ("(n-1)/(n-1) = 1 for n >= 1", "", "n ≥ 1, n - 1 ≠ 0"),
        ("(m-n)/(m-n) = 1 for m >= n", "", "m ≥ n, m - n ≠ 0"),
        ("(m x - n x)/(m x - n x) = 1 for m >= n", "", "m ≥ n, m·x - n·x ≠ 0, x ≠ 0"),
        ("sum_{k=0}^{2} (x+k)/(x+k) = 3", "", "x ≠ 0, x + 1 ≠ 0, x + 2 ≠ 0"),
        ("sum_{k=m}^{m+1} sum_{j=k}^{k} j/j = 2", "", "m ≠ 0, m + 1 ≠ 0"),
        ("a(n) - 2^n = (c - 1) 0^n", "a(n) = 2a(n-1), a(0) = c, a(1) = 2", "n ≥ 0"),
        ("sum_{k=0}^{n} n/n = n + 1", "", "n ≥ 0, n ≠ 0"),
        ("a(n)/a(n) = 1", "a(n) = 2a(n-1)", "a(n) ≠ 0"),
        ("w(0) = 0", RUIN, "p ≠ 0, (1 - p)/p ≠ 0, ((1 - p)/p)^N - 1 ≠ 0"),
        ("(x-1)/(x-1) = (2x-2)/(2x-2)", "", "x - 1 ≠ 0"),
        ("(n+1)/(n+1) = 1 for n >= 0", "", "n ≥ 0"),
        ("(-n-m)/(-n-m) = 1 for n >= 0, m >= 1", "", "m ≥ 1, n ≥ 0"),
        ("(n+m)/(n+m) = 1 for n >= 0, m >= 0", "", "n ≥ 0, m ≥ 0, n + m ≠ 0"),
        ("(n+1)/(n+1) = 1", "", "n + 1 ≠ 0"),
        ("(1-n)/(1-n) = 1 for n >= 0", "", "n ≥ 0, 1 - n ≠ 0"),
        ("(1+(-1)^n)/(1+(-1)^n) = 1 for n >= 0", "", "n ≥ 0, 1 + (-1)^n ≠ 0"),
    ],
)
def test_a_condition_names_only_what_was_typed(claim, where, conditions):
    assert str(prove(claim, where=where)).partition("  for ")[2] == conditions


@pytest.mark.parametrize(
    "claim",
    [
        "sum_{k=0}^{n} k/k = n + 1",
        "sum_{k=0}^{n} (2k)/(2k) = n + 1",
        "sum_{k=0}^{n} k/(k x) = (n + 1)/x",
        "sum_{k=0}^{n} sum_{j=k}^{k} j/j = n + 1",
    ],
)
def test_no_condition_can_save_a_sum_with_a_term_that_divides_by_zero(claim):
    with pytest.raises(FibdocError, match="not decided") as caught:
        prove(claim)
    assert not isinstance(caught.value, FalseClaim)
