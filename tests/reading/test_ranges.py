"""A stated range is the claim's range, and a counterexample lies inside it."""

from fractions import Fraction

import pytest
from oracle import iterate

from fibdoc import FalseClaim, FibdocError, prove

F = iterate([1, 1], [0, 1], 80)
LATE = "a(n) = 2a(n-1), a(0) = 7, a(1) = 2"


def counterexample(claim, where=""):
    with pytest.raises(FalseClaim) as caught:
        prove(claim, where=where)
    return caught.value.counterexample


@pytest.mark.parametrize(
    "stated",
    ["for all integers n", "for integer n", "for n in Z", ", n ∈ ℤ", "for all odd integers n"],
)
@pytest.mark.parametrize("claim", ["sum_{k=1}^{n} 1 = n", "1 + 3 + ... + (2n-1) = n^2"])
def test_a_sum_does_not_narrow_a_stated_range(claim, stated):
    assert counterexample(f"{claim} {stated}")["n"] < 0  # where the sum is empty


def test_nor_does_it_narrow_a_range_that_was_defined():
    assert counterexample("sum_{k=1}^{n} 1 = n", "n ∈ ℤ")["n"] < 0


@pytest.mark.parametrize("earlier", ["n >= 1", "n even", "n != 1"])
def test_all_integers_takes_the_place_of_an_earlier_range(earlier):
    assert str(prove("F(n) = F(n) for all integers n", where=earlier)) == "F(n) = F(n)"
    assert prove("F(n) = F(n) for all n", where=earlier).conditions


def test_nor_does_a_sequence_that_begins_somewhere():
    with pytest.raises(FibdocError, match="does not give"):
        prove("b(n) = n^3 for all integers n", where="b(0) = 7, b(n) = n^3 for n >= 1")
    assert counterexample("a(n+2) = 2a(n+1) for all integers n", LATE) == {"n": -1}


@pytest.mark.parametrize(
    ("claim", "where", "shown"),
    [
        ("sum_{k=1}^{n} 1 = n for all n", "", "n ≥ 1"),
        ("sum_{k=m}^{n} 1 = n - m + 1 for all integers m", "", "n ≥ m"),
        ("cos(2 pi n) = 1 for all integers n", "", ""),
        ("sum_{k=1}^{n} G(k) = n^2", "G(n) = 2n - 1 for all integers n", "n ≥ 1"),
        ("sum_{k=1}^{n} 1 = n for all whole numbers n", "", "n ≥ 1"),
        ("sum_{k=1}^{n} 1 = n pour tout entier n", "", "n ≥ 1"),
        ("sum_{k=1}^{n} x = n x for real x and n >= 0", "", "n ≥ 0"),
        ("sum_{k=1}^{n} x = n x for every real number x and positive integer n", "", "n ≥ 1"),
        ("sum_{k=1}^{n} x = n x for all n and x != 1", "", "n ≥ 1, x ≠ 1"),
        ("x y = y x for real x, y >= 2", "", "x ≥ 2, y ≥ 2"),
        ("cos(2 pi n) = 1", "", ""),
        ("sin(pi k) = 0 for k >= 0", "", "k ≥ 0"),
        ("cos(2 pi x) = 1 for integer x", "", "x an integer"),
        ("cos(2 pi x) = 1 for all integers x != 0", "", "x an integer, x ≠ 0"),
        ("cos(pi x) = 1 for even x", "", "x even"),
        ("(-1)^(2x) = 1", "", "x an integer"),
        ("(-1)^(2n) = 1", "", ""),
        ("2^(x+1) = 2*2^x", "", ""),
        ("2^x 2^y = 2^(x+y) for all real x, y", "", ""),
        ("4^x = 2^(2x), x ∈ ℝ", "", ""),
        ("(-1)^(2r) F(r) = F(r)", "", ""),
        ("B^(t+1) = B B^t", "B = [[2, 1], [1, 1]]", ""),
        ("x^(t+1) = x x^t for t >= 0", "", "t ≥ 0, t an integer"),
        ("a(n) = 2^n for n != 0", LATE, "n ≥ 0, n ≠ 0"),
        ("F(2n)/F(n) = L(n) for F(n) != 0", "", "F(n) ≠ 0"),
        ("1 + x + ... + x^n = (1 - x^(n+1))/(1 - x), x != 1", "", "n ≥ 0, x ≠ 1"),
        ("(x y)/(x y) = 1", "x y != 0", "x·y ≠ 0"),
        ("x/x = y/y, x != 0", "", "x ≠ 0, y ≠ 0"),
        ("x/x = 1", "y != 0", "x ≠ 0"),
    ],
)
def test_a_result_shows_the_range_that_was_proved(claim, where, shown):
    assert str(prove(claim, where=where)).partition("  for ")[2] == shown


@pytest.mark.parametrize(
    ("claim", "where", "refutes"),
    [
        ("F(n) = 1 for n != 0", "", lambda n: n != 0 and F[n] != 1),
        ("F(n) = 1 for n != 0, n != 3", "", lambda n: n not in (0, 3) and F[n] != 1),
        ("F(n) = 1 for F(n) != 0", "", lambda n: F[n] not in (0, 1)),
        ("n = 1 for 0 != n", "", lambda n: n not in (0, 1)),
        ("m + n = 3 for m, n != 0", "", lambda m, n: m and n and m + n != 3),
        ("n = 4 for n >= 3, n != 3", "", lambda n: n > 4),
        ("x = 1 for x != y", "", lambda x, y: x not in (1, y)),
        ("x = 1", "x != 0", lambda x: x not in (0, 1)),
        ("b(1) = 2r", "b(n) = r b(n-1) + 1, b(0) = 1, r != 0", lambda r: r not in (0, 1)),
        ("cos(pi x) = 1 for all integers x != 1", "", lambda x: x % 2 == 1 and x != 1),
        ("(-1)^(2n) = 1 for all real n", "", lambda n: Fraction(n).denominator == 2),
        ("(-1)^(2n) x = x for all real x and n", "", lambda n, x: x and n % 1),
        ("cos(2 pi n) = 1, n ∈ ℝ", "", lambda n: Fraction(n).denominator == 2),
        ("cos(2 pi x) = 1", "", lambda x: Fraction(x).denominator == 2),
    ],
)
def test_a_counterexample_lies_inside_the_range(claim, where, refutes):
    assert refutes(**counterexample(claim, where))


@pytest.mark.parametrize(
    ("claim", "where", "cause"),
    [
        ("0^n = 0 for n != 0", "", "not decided"),
        ("F(x+2) = F(x+1) + F(x) for real x", "", "x must be an integer"),
        ("x = x, 2 != 2", "", "only an equation"),
        ("x = 1, x != x", "", "no value"),
        ("a(n) = 2^n", "a(n) = 2a(n-1) for n != 3, a(0) = 1", "every step"),
    ],
)
def test_what_cannot_be_settled_on_its_range_is_refused(claim, where, cause):
    with pytest.raises(FibdocError, match=cause) as caught:
        prove(claim, where=where)
    assert not isinstance(caught.value, FalseClaim)
