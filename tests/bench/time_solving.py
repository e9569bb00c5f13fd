"""Closed forms, derivations and matrix powers, beside SymPy's where it finishes."""

import multiprocessing
import random

import sympy as sp
from oracle import iterate, matrix_powers
from sympy.core.cache import clear_cache
from timing import duration, row, seconds

from fibdoc import Recurrence, closed_form, derive, matrix_power

LIMIT = 20  # seconds allowed to SymPy
CUBIC = [[-2, 1, 1], [1, -3, 0], [2, 0, -1]]


def cold(job, *arguments):
    clear_cache()
    return seconds(lambda: job(*arguments))


def rsolve_tribonacci():
    a, n = sp.Function("a"), sp.Symbol("n", integer=True)
    rule = a(n + 3) - a(n + 2) - a(n + 1) - a(n)
    took, formula = cold(sp.rsolve, rule, a(n), {a(0): 0, a(1): 0, a(2): 1})
    return took, complex(formula.subs(n, 10).evalf())


def sympy_power():
    k = sp.Symbol("k", integer=True, nonnegative=True)
    took, formula = cold(pow, sp.Matrix(CUBIC), k)
    return took, complex(formula[0, 0].subs(k, 10).evalf())


def against(job, peer, ours, value, function, target):
    with multiprocessing.Pool(1) as pool:
        try:
            theirs, their_value = pool.apply_async(function).get(LIMIT)
        except multiprocessing.TimeoutError:
            theirs, shown, sign = LIMIT, f"over {LIMIT} s", "under "
        else:
            assert abs(their_value - value) < 1e-6
            shown, sign = duration(theirs), ""
    ratio = ours / theirs
    return row(
        job, peer, duration(ours), shown, f"{sign}{ratio:.2g}", target or "", ratio <= (target or 1)
    )


def recurrences(order, rng):
    """One with random coefficients, and some made of repeated, real and complex factors."""
    x = sp.Symbol("x")
    polynomials = [
        (x - 2) ** order,
        sp.prod(x - root for root in range(1, order + 1)),
        x ** (order % 2) * (x**2 - x - 1) ** (order // 2),
        x ** (order % 2) * sp.prod(x**2 + x + c for c in range(1, order // 2 + 1)),
    ]
    rules = [[-int(c) for c in sp.Poly(p, x).all_coeffs()[1:]] for p in polynomials]
    for rule in [[rng.randint(1, 9) for _ in range(order)], *rules]:
        yield Recurrence(rule, [rng.randint(-9, 9) for _ in rule])


def slowest(job, solve, orders, target):
    rng, worst = random.Random(0), 0
    for r in (r for order in orders for r in recurrences(order, rng)):
        took, form = min((cold(solve, r) for _ in range(2)), key=lambda pair: pair[0])
        assert form(120) == iterate(r.coefficients, r.initial, 121)[120]
        worst = max(worst, took)
    return row(job, "", duration(worst), "", "", duration(target), worst <= target)


def worked(r):
    steps = derive(r)
    steps.markdown()
    return steps.closed_form


def rows():
    yield slowest("`closed_form`, slowest to order 12", closed_form, range(1, 13), 0.1)
    yield slowest("`derive`, slowest to order 12", worked, range(1, 13), 1)
    yield slowest("`closed_form`, slowest at order 50", closed_form, [50], 10)
    took, form = cold(closed_form, Recurrence([1, 1, 1], [0, 0, 1]))
    yield against("`closed_form`, tribonacci", "`rsolve`", took, form(10), rsolve_tribonacci, 0.02)
    took, power = cold(matrix_power, CUBIC)
    assert power(10) == matrix_powers(CUBIC, 11)[10]
    yield against(
        "`matrix_power`, a cubic", "`Matrix**k`", took, power(10)[0][0], sympy_power, None
    )
