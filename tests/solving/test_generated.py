"""Everything agrees with plain iteration, on recurrences built from chosen factors."""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import gcd

import mpmath
import pytest
import sympy as sp
from hypothesis import assume, example, given
from hypothesis import strategies as st
from oracle import iterate, iterate_back, matrix_powers, residue, walk_cycle

from fibdoc import FibdocError, Recurrence, closed_form, derive, guess, matrix_power, parse, period
from fibdoc.site import mathml

HALF = Fraction(1, 2)
ROOTS = [0, 1, -1, 2, -3, HALF, Fraction(-2, 3)]
FACTORS = [
    *([1, -root] for root in ROOTS),
    *([1, -1, -1], [1, 0, -2], [1, -1, -HALF]),  # real pairs
    *([1, 0, 1], [1, 1, 1], [1, Fraction(-6, 5), 1]),  # on the unit circle
    *([1, -2, 2], [1, 3, 3], [1, -1, 3]),  # other complex pairs
    *([1, -1, -1, -1], [1, 0, 0, -HALF], [1, 1, 1, 1, 1]),  # irreducible, of higher degree
]
values = st.sampled_from([0, 1, -1, 2, 5, -7, HALF, Fraction(-4, 3)])


@dataclass
class Case:
    coefficients: list
    initial: list
    start: int = 0
    added: tuple = ()  # c, degree and base, for each c·n^degree·base^n

    def terms(self, count):
        def added(position):
            n = self.start + position
            return sum(c * n**degree * Fraction(base) ** n for c, degree, base in self.added)

        return iterate(self.coefficients, self.initial, count, added)

    def recurrence(self):
        if not self.added:
            return Recurrence(self.coefficients, self.initial, start=self.start)
        rule = [f"({c})a(n-{j})" for j, c in enumerate(self.coefficients, 1)]
        rule += [f"({c})n^{degree}*({base})^n" for c, degree, base in self.added]
        given = [f"a({n}) = {a}" for n, a in enumerate(self.initial, self.start)]
        return parse(", ".join(["a(n) = " + " + ".join(rule), *given]))


@st.composite
def rules(draw, most=3):
    factors = draw(st.lists(st.sampled_from(FACTORS), min_size=1, max_size=most))
    product = [1]
    for f in factors + factors[: draw(st.integers(0, 1))]:
        degrees = range(len(product) + len(f) - 1)
        product = [
            sum(c * f[d - i] for i, c in enumerate(product) if 0 <= d - i < len(f)) for d in degrees
        ]
    return [-c for c in product[1:]]


@st.composite
def cases(draw, most=3, added=True):
    coefficients = draw(rules(most))
    size = len(coefficients) + draw(st.sampled_from([0, 0, 0, 1, 3]))
    initial = draw(st.lists(values, min_size=size, max_size=size))
    # The bases are among the roots, so resonance is common.
    terms = st.tuples(values, st.integers(0, 2), st.sampled_from(ROOTS[1:]))
    extra = draw(st.lists(terms, max_size=2)) if added and draw(st.booleans()) else []
    return Case(coefficients, initial, draw(st.integers(-4, 4)), tuple(extra))


ZERO = Case([1, 1], [0, 0])
RESONANT = Case([4, -4], [1, 2], -2, ((1, 1, 2),))


def numerically(expr, symbol, n):
    """A formula's value by mpmath, with roots found numerically."""
    with mpmath.workdps(60):
        totals = {}
        for total in expr.atoms(sp.RootSum):
            summand = sp.lambdify([*total.fun.variables, symbol], total.fun.expr, "mpmath")
            roots = mpmath.polyroots(
                [mpmath.mpf(c.p) / c.q for c in total.poly.all_coeffs()], extraprec=200
            )
            totals[total] = sp.Float(sum(summand(root, mpmath.mpf(n)) for root in roots).real, 60)
        return expr.xreplace(totals).xreplace({symbol: sp.Integer(n)}).evalf(50)


@given(cases(), st.integers(0, 40), st.integers(0, 40), st.sampled_from([1, 1, 2, 7, -1, -3]))
def test_terms_and_slices(case, i, j, step):
    r, terms, start = case.recurrence(), case.terms(41), case.start
    assert r[start + i] == terms[i]
    assert type(r[start + i]) is (int if terms[i].denominator == 1 else Fraction)
    assert r[start + i : start + j : step] == terms[i:j:step]
    assert list(islice(r, 41)) == terms
    assert parse(str(r)) == r


@given(cases(added=False))
def test_running_backwards(case):
    r, order = case.recurrence(), len(case.coefficients)
    obeys = iterate(case.coefficients, case.initial[:order], len(case.initial)) == case.initial
    if case.coefficients[-1] and obeys:
        before = iterate_back(case.coefficients, case.initial, 6)
        assert r[case.start - 6 : case.start + 3] == before + case.terms(3)
        assert r.term(case.start - 6, mod=101) == residue(before[0], 101)
    else:
        with pytest.raises(FibdocError, match="cannot run backwards"):
            r[case.start - 1]


@given(cases(), st.integers(0, 60), st.one_of(st.integers(1, 50), st.integers(2**63, 2**70)))
def test_modular_terms(case, i, m):
    r = case.recurrence()
    try:
        value = r.term(case.start + i, mod=m)
    except FibdocError:
        assert any(gcd(c.denominator, m) > 1 for c in (*r.coefficients, *r.initial))
    else:
        assert value == residue(case.terms(i + 1)[i], m)


@given(cases(most=2, added=False), st.sampled_from([1, 2, 3, 4, 5, 7, 8, 9, 12, 16, 25, 27, 49]))
def test_periods(case, m):
    def invertible(numbers):
        return [c if gcd(c.denominator, m) == 1 else c.numerator for c in numbers]

    coefficients, initial = invertible(case.coefficients), invertible(case.initial)
    assume(m ** min(len(coefficients), 6) < 10**8)
    r = Recurrence(coefficients, initial, start=case.start)
    assert period(r, m) == walk_cycle(coefficients, initial, m)


@given(cases())
@example(ZERO)
def test_guesses(case):
    size = len(case.recurrence().initial)
    r = guess(case.terms(2 * size + 2), start=case.start)
    assert list(islice(r, 70)) == case.terms(70)
    # The shortest rule has as many initial values as the Hankel matrix has rank.
    terms = case.terms(2 * size)
    hankel = sp.Matrix([terms[i : i + size] for i in range(size)])
    assert len(r.initial) == max(hankel.to_DM().rank(), 1)


@given(cases(), st.integers(0, 12))
@example(ZERO, 0)
@example(RESONANT, 5)
def test_closed_forms(case, i):
    form, terms = closed_form(case.recurrence()), case.terms(25)
    assert [form(case.start + t) for t in range(25)] == terms
    assert not form.expr.has(sp.I)
    assert abs(numerically(form.expr, form.index, case.start + i) - terms[i]) < 1e-25


@given(cases(most=2))
@example(ZERO)
@example(RESONANT)
def test_derivations(case):
    steps, terms = derive(case.recurrence()), case.terms(30)
    text = steps.markdown()
    for display, inline in re.findall(r"\$\$(.*?)\$\$|\$(.*?)\$", text, re.DOTALL):
        assert "<math" in mathml.typeset(((display or inline, bool(display)),))[0]
    rows = re.findall(r"^ +(-?\d+) +([-\d/]+) +([-\d/]+)$", str(steps), re.MULTILINE)
    assert len(rows) >= 6
    for n, by_rule, by_formula in rows:
        assert Fraction(by_rule) == Fraction(by_formula) == terms[int(n) - case.start]


@st.composite
def matrices(draw):
    """Companion blocks, disguised by shears so that the eigenvalues are kept."""
    blocks = draw(
        st.lists(rules(most=1), min_size=1, max_size=2).filter(lambda b: sum(map(len, b)) < 7)
    )
    matrix = sp.diag(*(sp.Matrix([c, *sp.eye(len(c)).tolist()[:-1]]) for c in blocks))
    place = st.integers(0, matrix.rows - 1)
    for i, j in draw(st.lists(st.tuples(place, place), max_size=3)):
        if i != j:
            matrix[i, :] += matrix[j, :]
            matrix[:, j] -= matrix[:, i]
    return [[Fraction(entry.p, entry.q) for entry in row] for row in matrix.tolist()]


@given(matrices(), st.integers(0, 7), st.data())
def test_matrix_powers(rows, k, data):
    power, expected = matrix_power(rows), matrix_powers(rows, 8)
    assert [power(t) for t in range(8)] == expected
    i, j = (data.draw(st.integers(0, len(rows) - 1)) for _ in range(2))
    assert abs(numerically(power.expr[i, j], power.index, k) - expected[k][i][j]) < 1e-25
