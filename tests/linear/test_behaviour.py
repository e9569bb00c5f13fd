"""Long-run behaviour at its boundaries, and the certified roots that it rests on."""

import re
import threading
from fractions import Fraction

import flint
import mpmath as mp
import pytest
import sympy as sp
from oracle import iterate

from fibdoc import Recurrence, derive
from fibdoc.linear.amounts import Amount
from fibdoc.linear.behaviour import Trend, behaviour
from fibdoc.linear.roots import Root, by_size, precision
from fibdoc.notation.objects import NamedSequence

HALF = Fraction(1, 2)
x = sp.Symbol("x")


def roots_of(polynomial):
    return Root.all_of(flint.fmpq_poly([*map(int, sp.Poly(polynomial).all_coeffs()[::-1])]))


def place(root):
    return root and complex(root.ball())


@pytest.mark.parametrize(
    ("polynomial", "term", "trend", "leaders", "others"),
    [
        (x**2, lambda n: int(n == 1), Trend.VANISHES, [], {}),
        ((x - 2) ** 3, lambda n: (99 - n) * 2**n, Trend.GROWS, [2], {"degree": 1, "sign": -1}),
        ((x - 1) ** 2, lambda n: n - 99, Trend.GROWS, [1], {"degree": 1, "on_circle": True}),
        ((2 * x - 1) ** 2, lambda n: n * HALF**n, Trend.SHRINKS, [0.5], {"degree": 1}),
        ((2 * x + 1) * (x - 1), lambda n: (-HALF) ** n, Trend.SHRINKS, [-0.5], {"unused": 1}),
        ((2 * x - 1) * (x - 3), lambda n: HALF**n, Trend.SHRINKS, [0.5], {"unused": 3, "sign": 1}),
        ((2 * x - 1) * (x - 1), lambda n: HALF**n - 3, Trend.SETTLES, [1], {"sign": -1}),
        (x**2 - 1, lambda n: 4, Trend.SETTLES, [1], {"sign": 1, "alone": True}),
        (x**2 - 1, lambda n: (-1) ** n, Trend.OSCILLATES, [-1], {"direction": -1}),
        (x**2 - 1, lambda n: 3 + (-1) ** n, Trend.OSCILLATES, [1, -1], {"direction": 1}),
        (x**2 - 4, lambda n: (-2) ** n, Trend.GROWS, [-2], {"on_circle": False, "alone": True}),
        ((x + 2) ** 2 * (x - 2), lambda n: n * (-2) ** n + 2**n, Trend.GROWS, [-2], {"degree": 1}),
        ((x - 1) ** 3 * (x - 2), lambda n: n * n - 2**n, Trend.GROWS, [2], {"alone": False}),
        (x**2 + 4, lambda n: (1, 0)[n], Trend.GROWS, [2j, -2j], {"direction": 0}),
        (
            (x - 5) * (x - 3) * (x - 2) * (x - 1),
            lambda n: 2**n + 1,
            Trend.GROWS,
            [2],
            {"unused": 5, "alone": False},
        ),
    ],
)
def test_the_behaviour_of_a_known_formula(polynomial, term, trend, leaders, others):
    rule = [-Fraction(c) for c in sp.Poly(polynomial).monic().all_coeffs()[1:]]
    sequence = NamedSequence("a", Recurrence(rule, [*map(term, range(len(rule)))]))
    found = behaviour([sequence.solved.shares])
    assert (found.trend, [*map(place, found.leaders)]) == (trend, leaders)
    facts = found._asdict() | {"unused": place(found.unused)}
    facts["sign"] = found.direction > 0 and found.amounts[0].sign
    expected = {"degree": 0, "unused": None} | others
    assert {name: facts[name] for name in expected} == expected


def ending(rule, initial):
    """The text under the last heading."""
    return " ".join(str(derive(Recurrence(rule, initial))).rsplit("---\n", 1)[1].split())


@pytest.mark.parametrize(
    "rule", [[3], [-3], [HALF], [-HALF], [0, 9], [0, HALF], [2, -2], [1, -HALF]]
)
def test_the_prose_says_grow_or_shrink_as_the_terms_do(rule):
    initial = [1] * len(rule)
    grows = max(map(abs, iterate(rule, initial, 60)[-4:])) > 1
    assert set(re.findall("grow|shrink", ending(rule, initial))) == {"grow" if grows else "shrink"}


@pytest.mark.parametrize("rule", [[3], [-HALF], [5, -6], [4, -4]])
def test_the_ratio_in_the_prose_has_the_limit_that_it_is_given(rule):
    initial = [1] * len(rule)
    terms = iterate(rule, initial, 2002)
    claim = re.search(r"a\(n( \+ 1)?\)/a\(n( \+ 1)?\)\D*?(-?\d+(?:/\d+)?)", ending(rule, initial))
    top, bottom = (terms[2000 + bool(shifted)] for shifted in claim.group(1, 2))
    assert abs(Fraction(top) / bottom - Fraction(claim[3])) < 0.01


@pytest.mark.parametrize(
    "polynomials",
    [
        [x**3 - x - 1, x**3 + x**2 - 1, x - 1],
        [3 * x**3 - 2, 9 * x**6 + 4, 5 * x**2 + x + 5, x + 1],
        [x**4 - 2 * x**2 + 9, x**2 - 3, x**2 + x + 3],
        *([x**2 + 2, 10**gap * (x**2 - 2) - 1, x**4 + 2] for gap in (30, 100, 200)),
        [10**200 * (x**2 + x + 1) + 1, x**2 - x + 1, x - 1],
    ],
)
def test_roots_are_ranked_as_mpmath_ranks_them(polynomials):
    with mp.workdps(260):
        sizes = {}
        for f in polynomials:
            exact = mp.polyroots([*map(int, sp.Poly(f).all_coeffs())], maxsteps=200, extraprec=200)
            for z in exact:
                root = min(roots_of(f), key=lambda root: abs(place(root) - z))
                assert place(root) == pytest.approx(complex(z))
                assert root.is_real == (z.imag == 0)
                sizes[root] = int(mp.nint(abs(z) * 10**240))
    ranked = sorted(set(sizes.values()), reverse=True)
    expected = [{root for root in sizes if sizes[root] == size} for size in ranked]
    assert [*map(set, by_size([*sizes]))] == expected


def test_roots_closer_than_the_first_precision_stay_apart():
    upper, lower = roots_of(10**200 * (x - 1) ** 2 - 2)  # 1 ± √2/10¹⁰⁰
    assert by_size([lower, upper]) == [[upper], [lower]]
    assert [
        Amount(root, [(sp.S.One, flint.fmpq_poly([-1, 1]))]).sign for root in (upper, lower)
    ] == [1, -1]


def test_one_thread_cannot_change_the_precision_under_another():
    """The other thread either waits at the lock, or gets in and stays until it has been seen."""
    inside, seen = threading.Event(), threading.Event()

    def intrude():
        with precision(64):
            inside.set()
            seen.wait(60)

    before, other = flint.ctx.prec, threading.Thread(target=intrude)
    with precision(999):
        other.start()
        inside.wait(0.25)  # with the lock this always runs out, however slow the machine is
        during = flint.ctx.prec
        seen.set()
    other.join(60)
    assert (during, inside.is_set(), flint.ctx.prec) == (999, True, before)
