"""The one polynomial for an added term, and each use of it, against plain iteration."""

from fractions import Fraction as F
from math import cos, pi

import pytest
from flint import fmpq
from oracle import iterate

from fibdoc import FibdocError, Recurrence, closed_form, guess, parse
from fibdoc.numbers.annihilator import Annihilator

pytestmark = pytest.mark.filterwarnings("ignore:.*unit step")

ADDED = {
    "0": lambda n: 0,
    "n^2 3^n + n + 1": lambda n: n**2 * 3**n + n + 1,
    "2^n": lambda n: 2**n,
    "n sin(pi n/2)/2^n": lambda n: F(n * (0, 1, 0, -1)[n % 4], 2**n),
    "2cos(pi n/3) + 2(-1)^n cos(2pi n/3)": lambda n: 2 * (2, 1, -1, -2, -1, 1)[n % 6],
    "cos(pi n/4) + cos(3pi n/4)": lambda n: (2, 0, 0, 0, -2, 0, 0, 0)[n % 8],
    "n u(n-4) + δ(n-7)": lambda n: n * (n >= 4) + (n == 7),
    "u(n-3) cos(pi n/2) - u(n+2)": lambda n: (n >= 3) * (1, 0, -1, 0)[n % 4] - 1,
}


@pytest.mark.parametrize("twelfths", range(12))
@pytest.mark.parametrize(("degree", "base"), [(0, 1), (1, -2), (2, 3)])
def test_a_term_obeys_its_polynomial(degree, base, twelfths):
    annihilator = Annihilator([(degree, fmpq(base), F(twelfths, 12))])
    f = [*map(int, annihilator.polynomial().coeffs())]
    assert (len(f) - 1, f[-1]) == (annihilator.order, 1)
    terms = [n**degree * base**n * cos(pi * twelfths * n / 12 + 1) for n in range(len(f) + 5)]
    for n in range(6):
        products = [c * term for c, term in zip(f, terms[n:], strict=False)]
        assert abs(sum(products)) < 1e-12 * sum(map(abs, products))


def test_terms_with_the_same_roots_share_a_factor():
    terms = [(0, 2, F(1, 3)), (1, -2, F(2, 3)), (0, 2, F(0))]
    assert Annihilator((d, fmpq(b), turn) for d, b, turn in terms).order == 5


@pytest.mark.parametrize("added", ADDED, ids=ascii)
def test_the_recurrence_and_the_matrix_both_carry_an_added_term(added):
    text = f"a(n) = a(n-1) + 2a(n-2) + {added}, a(0) = 5, a(1) = 1, a(2) = -1"
    expected = iterate([1, 2], [5, 1, -1], 60, ADDED[added])
    assert parse(text)[:60] == [*map(closed_form(text), range(60))] == expected


@pytest.mark.parametrize("added", ADDED, ids=ascii)
def test_sums_are_folded_into_the_shortest_rule(added):
    sums = r"(\sum_{i=0}^{n-2} a(i)) - 2(\sum_{i=1}^{n-1} a(i))"
    a = [3]
    for n in range(1, 60):
        a.append(4 * a[-1] + sum(a[: n - 1]) - 2 * sum(a[1:n]) + ADDED[added](n))
    r = parse(f"a(n) = 4a(n-1) + {sums} + {added}, a(0) = 3")
    assert r[:60] == a
    assert repr(r) == repr(guess(a))


def test_terms_that_die_out_keep_a_rule():
    assert repr(parse("a(n) = a(n-1) - δ(n-1), a(0) = 1")) == repr(Recurrence([0], [1]))
    assert repr(parse("a(n) = 2a(n-1) + δ(n+5), a(0) = 0")) == repr(Recurrence([1], [0]))


def test_the_folded_order_is_limited():
    expected = iterate([2], [1], 120, lambda n: n >= 98)
    assert parse("a(n) = 2a(n-1) + u(n-98), a(0) = 1")[:120] == expected
    with pytest.raises(FibdocError, match="folded in is 101; the limit is 100"):
        parse("a(n) = 2a(n-1) + u(n-99), a(0) = 1")
