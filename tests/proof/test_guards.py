"""Claims on either side of each of the prover's guards, so that no guard can go unnoticed."""

import re
from contextlib import suppress
from functools import reduce

import pytest
import sympy as sp
from flint import fmpq_poly
from oracle import iterate, matrix_powers
from sympy import Add, Determinant, I, Inverse, MatPow, Mul, Rational, acos, cos, pi, sin, sqrt
from sympy import ImmutableMatrix as Matrix
from sympy import KroneckerDelta as delta

from fibdoc import Equation, FibdocError, Lesson, Recurrence, closed_form
from fibdoc.common import limits
from fibdoc.notation.objects import Inverted, NamedRoot, NamedSequence, Over, Plus, UnitStep
from fibdoc.proof import counterexamples

k, m = sp.symbols("k m", integer=True)
n = sp.Symbol("n", integer=True, nonnegative=True)
p = sp.Symbol("p", integer=True, positive=True)
x, y = sp.symbols("x y")
z, w = sp.symbols("z w", nonzero=True)
s, t = sp.Symbol("s", nonnegative=True), sp.Symbol("t", positive=True)
U, V = sp.symbols("U V", commutative=False)
F, HALF = Lesson().F, sp.S.Half

# The roots of x³ - x - 1. The middle one is real: the plastic number, 1.3247179572…
a, b, c = (NamedRoot.of(name, fmpq_poly([-1, -1, 0, 1]), i) for i, name in enumerate("abc"))
CUBE_ROOT = NamedRoot.of("d", fmpq_poly([-2, 0, 0, 1]), 1)  # ∛2
LATE = NamedSequence("g", Recurrence([2], [5, 2], start=3))  # 5, 2, 4, 8, … and nothing before
SQUARES = NamedSequence("q", Recurrence([3, -3, 1], [0, 1, 4]))
MIXED = NamedSequence("h", Recurrence([5, -6], [1, 2]))  # 2ⁿ, with no 3ⁿ in it
PERRIN = NamedSequence("P", Recurrence([0, 1, 1], [3, 0, 2]))
SHIFT = Matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
DENSE = Matrix([[0, 2, 1, 3], [1, 0, 4, 1], [5, 1, 0, 2], [1, 7, 1, 0]])
ANGLE = acos(Rational(3, 5))
WIDE = Matrix(5, 5, lambda i, j: (3 * i + j * j + i * j) % 7)
TURN = Matrix([[x, y], [-y, x]])
NESTED = sqrt(3 + 2 * sqrt(2))  # 1 + √2


def written(operation, *operands):
    return operation(*operands, evaluate=False)


def power(base, exponent):
    return written(sp.Pow, base, exponent)


def over_roots(polynomial, summand):
    """A root sum that SymPy has not evaluated."""
    return sp.RootSum._new(sp.PurePoly(polynomial, x), sp.Lambda(x, summand), False)


def jordan(root, e):
    rows = [[1, e / root, e * (e - 1) / 2 / root**2], [0, 1, e / root], [0, 0, 1]]
    return Matrix(rows) * root**e


def turned(e):
    """TURN to a power, from those of x ± iy."""
    upper, lower = (x + I * y) ** e, (x - I * y) ** e
    cosine, sine = (upper + lower) / 2, (upper - lower) / (2 * I)
    return Matrix([[cosine, sine], [-sine, cosine]])


def blocks(diagonal, corner):
    return Matrix(sp.BlockMatrix([[diagonal, corner], [sp.zeros(2), diagonal]]))


def table(**groups):
    """Parametrize over named groups of claims."""
    cases = {f"{name}-{i}": case for name, each in groups.items() for i, case in enumerate(each)}
    return pytest.mark.parametrize("sides", cases.values(), ids=cases)


@table(
    division=[
        (Over(z**2 + z, z), z + 1),
        (Over(1, 3 * z * w**2) * z, w**-2 / 3),
        (Over(1, (1 + sqrt(2)) * 3**k), (sqrt(2) - 1) * Rational(1, 3) ** k),
        (1 / (1 + sqrt(2) + sqrt(3)), (2 + sqrt(2) - sqrt(6)) / 4),
        (1 / a, a**2 - 1),
        (1 / (b + 1), b**2 - b),
    ],
    roots=[
        (a + b + c, 0),
        (a**2 + b**2 + c**2, 2),
        (c**3, c + 1),
        (Over(x * (a**2 + b**2 + c**2), 2), x),
        (CUBE_ROOT**3, 2),
        (over_roots(x**3 - x - 1, x**k), PERRIN(k)),
        (over_roots((x - 2) ** 2 * (x**2 + x - 3), x**2 * y), 15 * y),
        (over_roots(2 * x**4 - 6 * x**3 + 1, x**2), 9),
    ],
    radicals=[
        (power(0, HALF), 0),
        (power(Rational(8, 3), HALF), 2 * sqrt(6) / 3),
        (power(-4, Rational(3, 2)), -8 * I),
        (written(Mul, I, sqrt(2), sqrt(-2)), -2),
        (written(Mul, sqrt(6), sqrt(10), sqrt(15)), 30),
        (power(4, k / 2), 2**k),
        (power(4 * x + 4, HALF), 2 * power(x + 1, HALF)),
        (power((x + 1) / 4, HALF), power(x + 1, HALF) / 2),
        (power(x + 1, Rational(3, 2)), written(Mul, x + 1, power(x + 1, HALF))),
        (Over((x + 1) ** 2, power(x + 1, Rational(3, 2))), power(x + 1, HALF)),
        (Over(x + 1, power(x + 1, HALF)), power(x + 1, HALF)),
        (Over(1, Over(3, x + 1) ** 2), (x + 1) ** 2 / 9),
        (Over(2, 2 * x + 2) * power(x + 1, HALF) ** 2, 1),
    ],
    steps=[
        (UnitStep(0), 1),
        (UnitStep(-1), 0),
        (UnitStep(n), 1),
        (UnitStep(n - 2), 1 - delta(n, 0) - delta(n, 1)),
    ],
    powers=[
        (power(x, 0), 1),
        (power(1, k), 1),
        (power(4, x), power(2, 2 * x)),
        (written(Mul, power(t, x), power(3, x)), power(3 * t, x)),
        (written(Mul, 2**k, HALF**k), 1),
        (power(x + 1, n + 1), x * (x + 1) ** n + (x + 1) ** n),
        (power(2, 3 * k - 2 * m + 1), 2 * 8**k * Rational(1, 4) ** m),
        (written(Mul, 2**x, 2**-x), 1),
        (power(2, 2 * x), power(2**x, 2)),
        (written(Mul, z**k, w**k), power(z * w, k)),
        (power(0, n), delta(n, 0)),
        (power(0, p), 0),
        (power(0, n + 1), 0),
        (written(sp.binomial, x, 0), 1),
        (written(sp.binomial, x, 3), x * (x - 1) * (x - 2) / 6),
    ],
    deltas=[
        (written(delta, k, k), 1),
        (written(delta, k, k + 1), 0),
        (written(delta, k, m), written(delta, m + 1, k + 1)),
        (written(delta, n, -1), 0),
        (written(delta, -1, n), 0),
        (written(delta, 2 * p + n, 1), 0),
    ],
    sequences=[
        (LATE(3), 5),
        (LATE(9), iterate([2], [5, 2], 7)[-1]),
        (LATE(n + 3), 2**n + 4 * delta(n, 0)),
        (LATE(p + 2), 2 ** (p - 1) + 4 * delta(p, 1)),
        (LATE(p + 3), 2**p),
        (SQUARES(2 * k - 3), (2 * k - 3) ** 2),
        (MIXED(k), 2**k),
        (NamedSequence("e", Recurrence([0, 0, 0, -1], [0, 1, 0, 0]))(4 * k + 1), (-1) ** k),
        (F(k + 1) * F(k - 1) - F(k) ** 2, (-1) ** k),  # Cassini
        (written(sp.lucas, -5), -11),
    ],
    angles=[
        (written(cos, pi / 12), (sqrt(6) + sqrt(2)) / 4),
        (written(sin, pi / 6), HALF),
        (written(cos, pi * k), (-1) ** k),
        (written(sin, 2 * ANGLE), Rational(24, 25)),
        (written(cos, ANGLE + pi / 2), Rational(-4, 5)),
        (written(cos, acos(Rational(-3, 5)) - ANGLE), Rational(7, 25)),
        (written(sin, written(acos, 0)), 1),
        (written(cos, written(acos, 1)), 1),
        (written(acos, -1), pi),
        (5**k * cos(k * ANGLE) * 2, (3 + 4 * I) ** k + (3 - 4 * I) ** k),
    ],
    matrices=[
        (Determinant(DENSE), DENSE.det()),
        (Determinant(Matrix([[x, x], [y, y]])), 0),
        *(
            (Determinant(M - x * sp.eye(M.rows)), (M - x * sp.eye(M.rows)).det())
            for M in (DENSE, WIDE)
        ),
        (Inverse(DENSE), DENSE.inv()),
        (MatPow(DENSE, -2), DENSE.inv() ** 2),
        (MatPow(SHIFT, 0), sp.Identity(3)),
        (MatPow(DENSE, 5), Matrix(matrix_powers(DENSE.tolist(), 6)[5])),
        (sp.Transpose(Matrix([[1, 2, 3], [4, 5, x]])), Matrix([[1, 4], [2, 5], [3, x]])),
        (sp.Trace(Matrix([[x, 1], [2, y]])), x + y),
        (sp.MatAdd(SHIFT, sp.ZeroMatrix(3, 3), SHIFT), 2 * SHIFT),
        (sp.MatAdd(SHIFT), SHIFT),
        (sp.MatMul(x, Matrix([[1, 2]]), Matrix([3, 4])), Matrix([11 * x])),
    ],
    matrix_powers=[
        (MatPow(z * Matrix.eye(3) + SHIFT, k), jordan(z, k)),
        (MatPow(2 * Matrix.eye(3) + SHIFT.T, k - 1), jordan(sp.S(2), k - 1).T),
        (MatPow(Matrix.diag(z, z, w), k), Matrix.diag(z**k, z**k, w**k)),
        (
            MatPow(Matrix.diag(w, z * Matrix.eye(3) + SHIFT, w), k),
            Matrix.diag(w**k, jordan(z, k), w**k),
        ),
        (MatPow(Matrix([[2, 1], [0, 3]]), k), Matrix([[2**k, 3**k - 2**k], [0, 3**k]])),
        (MatPow(SHIFT, n), Matrix(3, 3, lambda i, j: delta(n, j - i))),
        (MatPow(SHIFT.T, n + 1), Matrix(3, 3, lambda i, j: delta(n + 1, i - j))),
        (MatPow(Matrix.ones(2), p), 2 ** (p - 1) * Matrix.ones(2)),
        (MatPow(Matrix([[x, sqrt(2)], [-sqrt(2), x]]), n), turned(n).subs(y, sqrt(2))),
        (MatPow(blocks(TURN, sp.eye(2)), n), blocks(turned(n), n * turned(n - 1))),
        (
            MatPow(sp.MatMul(Matrix([[x, 0], [1, 1]]), sp.diag(x**2, 0)), p),
            Matrix([[x ** (3 * p), 0], [x ** (3 * p - 1), 0]]),
        ),
    ],
)
def test_a_true_claim_is_proved_and_one_more_is_false(sides):
    left, right = Equation(*sides).sides
    with pytest.raises(FibdocError, match="is false"):
        Equation(left, right + (sp.ones(*right.shape) if right.is_Matrix else 1))


@table(
    noncommuting=[(U * V, V * U), ((U + V) ** 2, U**2 + 2 * U * V + V**2)],
    different_roots=[
        (a * b, a**2),
        (a * b, b**2),
        (b * CUBE_ROOT, b**2),
        (b * CUBE_ROOT, CUBE_ROOT**2),
        (1 / (a + 2 * b), 1 / (3 * a)),
        (1 / (a + 2 * b), 1 / (3 * b)),
        (1 / (a + 2 * b), 1 / (2 * a + b)),
        (1 / (b + sqrt(2)), 1 / (b + 1)),
        (b, CUBE_ROOT),
    ],
    exponents=[
        (2 ** (k**2), 2**k),
        (2 ** (k * m), 2**k),
        (2 ** (k * m), 2**m),
        (2 ** (sqrt(2) * k), 2**k),
        (2 ** sqrt(2), 2),
        (2 ** (k / 3), 1),
        (2 ** Rational(4, 3), 2),
        (2**pi, 2),
        (2**x, 3**x),
        (written(Mul, power(-2, x), power(-3, x)), power(6, x)),
        (written(Mul, power(z, x), power(w, x)), power(z * w, x)),
        (power(1 - sqrt(2), 2 * x), power(3 - 2 * sqrt(2), x)),
        (2**x, 2**y),
        (2**k, 2**m),
        (written(Mul, (-1) ** s, (-1) ** s), 1),
        (power(-1, 2 * t), 1),
    ],
    radicals=[
        (power(-x - 1, HALF), I * power(x + 1, HALF)),
        (power(-x - 1, HALF), -I * power(x + 1, HALF)),
        (power(x + 1, HALF), power(y + 1, HALF)),
        (power(x + 1, HALF), Over(1, x + 1)),
        (Over(1, x + 1), power(x + 1, HALF)),
    ],
    deltas=[
        (written(delta, n, 0), 0),
        (written(delta, 0, n), 0),
        (written(delta, p, 1), 0),
        (written(delta, 2 * p + n, 2), 0),
        (written(delta, n - p, 0), 0),
        (written(delta, k, -1), 0),
        (written(delta, t, HALF), 0),
        (delta(k, 0), delta(k, 1)),
        (delta(k, 0), 1),
    ],
    functions=[
        (written(sp.fibonacci, 3, x), 2),
        (written(sp.binomial, k, -1), 1),
        (written(sp.binomial, 4, n), 1),
        (cos(1), 1),
        (cos(pi**2), -1),
        (cos(pi * ANGLE), -1),
        (written(cos, 2 * pi * x), 1),
        (acos(Rational(-3, 5)), ANGLE),
        (acos(x), acos(y)),
        (written(acos, sqrt(2)), written(acos, sqrt(2))),
        (UnitStep(k), 1),
        (UnitStep(n - 2), 1),
        (UnitStep(n - 2), 1 - 2 * delta(n, 2)),
        (UnitStep(n - 2), 1 - delta(n, 0) - delta(n, 1) - delta(n, 2)),
    ],
    matrices=[
        (MatPow(Matrix([[2, 1], [0, 3]]), k), Matrix.diag(2**k, 3**k)),
        (MatPow(Matrix([[z, 2], [0, z]]), k), jordan(z, k)[:2, :2]),
        (MatPow(Matrix([[1, 0], [x, 1]]), k), sp.eye(2)),
        (MatPow(sp.Identity(2) * 4, HALF), sp.eye(2)),
        (Matrix([1, 2]), Matrix([1, 2, 3])),
        (Inverted(DENSE, DENSE), DENSE),
        (  # true if n were moved on twice in the case after the δ
            MatPow(sp.MatMul(Matrix([[n + 1, 0], [1, 0]]), sp.Identity(2)), p),
            Matrix([[(n + 2) ** e - delta(n, 0) * (2**e - 1), 0] for e in (p, p - 1)]),
        ),
        (sp.Identity(k), sp.Identity(k)),
    ],
)
def test_a_false_claim_is_refused(sides):
    with pytest.raises(FibdocError):
        Equation(*sides)


@table(
    division=[Over(1, each) for each in (0, x, s, z + 1, z - w, x * z, x**n, 2**k - 1, a + b + c)],
    sums=[
        Over(1, Plus(*each)) for each in [(delta(n, 0), delta(n, 1)), (1, Over(1, x + 1)), (s, n)]
    ],
    powers=[power(0, k), power(x, k), power(x, n - 1), power(0, -n), power(0, x), power(x, -1)],
    index=[LATE(2), LATE(k), LATE(n + 2), LATE(p + 1), LATE(9 - n), LATE(s + 3), F(x), F(k / 2)],
    matrices=[
        Inverse(Matrix.ones(2)),
        Inverse(Matrix([[x, 0], [0, 1]])),
        MatPow(SHIFT, n - 1),
        MatPow(SHIFT.T, n - 1),
        MatPow(Matrix.ones(2), k),
        MatPow(Matrix.diag(x, 1), k),
    ],
    infinite=[sp.Symbol("big", finite=False) * 2],
)
def test_a_side_that_may_have_no_value_equals_itself_only_on_conditions(sides):
    with suppress(FibdocError):
        assert Equation(sides, sides).conditions


@table(
    roots=[
        (a * b * c, 1),
        (NamedRoot.of("e", fmpq_poly([-16, 0, 0, 1]), 1), 2 * CUBE_ROOT),
        (NamedRoot.of("f", fmpq_poly([-2, 0, 0, 0, 1]), 1) ** 2, sqrt(2)),
    ],
    angles=[
        (written(acos, HALF), pi / 3),
        (written(acos, -HALF) ** 2, 4 * pi**2 / 9),
        (sqrt(2) * written(acos, sqrt(2) / 2), pi / sqrt(8)),
        (ANGLE + acos(Rational(4, 5)), pi / 2),
        (written(cos, pi / 5), (1 + sqrt(5)) / 4),
        (written(cos, acos(2)), 2),
        (Over(pi, pi), 1),
    ],
    assumptions=[
        (power(s**2, HALF), s),
        (power(-1, sp.Symbol("e", even=True)), 1),
        (written(delta, sp.Symbol("v", negative=True), 1), 0),
        (k * delta(k, 0), 0),
    ],
    nested=[
        (NESTED, 1 + sqrt(2)),
        (written(Mul, 3, power(NESTED, 3)), 21 + 15 * sqrt(2)),
        (written(Mul, NESTED, (b + sqrt(2)) ** 2, power(b + sqrt(2), -2)), 1 + sqrt(2)),
    ],
    removable=[(Over(x**2 - 1, x - 1), x + 1), (Over(k, k), 1)],
)
def test_a_true_claim_is_never_called_false(sides):
    try:
        outcome = str(Equation(*sides))
    except FibdocError as error:
        outcome = str(error)
    assert "is false" not in outcome


@table(
    far=[(sp.prod(k - i for i in range(-20, 21)), 0), (delta(n, 60), 0), (delta(k, -60), 0)],
    several=[(k * m * n * x, 0), (x * (k - m), k - m), (delta(k, 3) * delta(m, -2), 0)],
    either_side=[(1, 2**n), (2**n, 1), (2**n, k + 1)],
    after_a_pole=[(1 / k, k), (1 / (k**3 - k), 0)],
    domain=[(p, 1), (t, t**2), (sp.Symbol("v", negative=True) + 1, 0)],
    close=[(pi * x, x * Rational(314159265358979323846, 10**20))],
)
def test_a_counterexample_is_one(sides):
    with pytest.raises(FibdocError, match="is false at ") as refusal:
        Equation(*sides)
    named = dict(re.findall(r"(\w+) = ([-\d/]+)", str(refusal.value).split("is false at ")[1]))
    difference = sp.S(sides[0] - sides[1])
    point = {symbol: Rational(named[symbol.name]) for symbol in difference.free_symbols}
    assert all(sp.check_assumptions(value, symbol) for symbol, value in point.items())
    assert difference.subs(point).is_nonzero


def test_a_nested_root_is_told_from_its_negative():
    with pytest.raises(FibdocError, match="is false"):
        Equation(NESTED, -1 - sqrt(2))


def test_a_divisor_that_is_never_zero_is_no_condition():
    real = sp.Symbol("r", real=True)
    for divisor in (real**2 + 1, Plus(s, t), Plus(-n, -p)):
        assert not Equation(Over(divisor, divisor), 1).conditions


def test_a_divisor_that_changes_along_a_root_sum_is_no_condition():
    side = over_roots(x**2 - 2, Over(y, x - y))
    with pytest.raises(FibdocError, match="not decided"):
        Equation(side, side)


def test_a_root_sum_has_a_value_in_floats():
    formula = closed_form(Recurrence([0, 1, 1], [3, 0, 2]))
    terms = [*map(sp.lambdify(formula.index, formula.expr, "math"), range(12))]
    assert terms == pytest.approx(iterate([0, 1, 1], [3, 0, 2], 12), abs=1e-9)


def test_a_root_is_told_from_a_fraction_however_close():
    close = Rational(sp.integer_nthroot(2 * 10**600, 3)[0], 10**200)
    with pytest.raises(FibdocError, match="is false"):
        Equation(CUBE_ROOT, close)


def test_an_irrational_number_has_no_exact_value():
    with pytest.raises(FibdocError):
        Lesson().exact(1 + sqrt(5))


def test_a_chain_needs_two_sides_and_every_link():
    for sides in [(), (1,), (2, 1, 1), (1, 1, 2), (1, 1, 2, 2)]:
        with pytest.raises(FibdocError):
            Equation(*sides)


def nested(depth):
    return reduce(lambda inner, _: written(Add, inner, 1), range(depth - 1), x)


def total(terms):
    return written(Add, *terms)


@pytest.mark.parametrize(
    ("name", "limit", "within", "past"),
    [
        ("PROOF_DEPTH", 5, nested(5), nested(6)),
        ("PROOF_NODES", 7, nested(4), total([nested(3), x, y])),
        ("PROOF_PRODUCTS", 6, (x + 1) * (y + z + 1), (x + w + 1) * (y + z + 1)),
        (
            "PROOF_PRODUCTS",
            25,
            Determinant(DENSE[:3, :3]),
            Determinant(DENSE + sp.eye(4) + sp.diag(0, x, 0, 0)),
        ),
        (
            "PROOF_PRODUCTS",
            25,
            Determinant(sp.diag(*[1] * 19, x)),
            Determinant(sp.diag(*[1] * 29, x)),
        ),
        ("PROOF_RADICALS", 5, sqrt(2) + sqrt(3), total(map(sqrt, [2, 3, 5, 7, 11, 13]))),
        ("PROOF_EXPONENT_DIGITS", 3, x**999, x**9999),
        ("PROOF_DIGITS", 30, power(10, 20), power(10, 70)),
        ("PROOF_DIGITS", 30, b**20, b**300),
        ("PROOF_DIGITS", 30, F(50), F(500)),
        ("PROOF_DIGITS", 30, LATE(50), LATE(500)),
        ("PROOF_DIGITS", 30, power(10**20, n), written(Mul, *[power(10**20, n)] * 2)),
        ("PROOF_DIGITS", 200, MatPow(DENSE, 4), MatPow(DENSE, 400)),
        ("SOLVE_ORDER", 3, sp.binomial(x, 3), sp.binomial(x, 4)),
        ("SOLVE_ORDER", 3, over_roots(x**3 - 2, x**2), over_roots(x**4 - 2, x**2)),
        ("SOLVE_ORDER", 3, UnitStep(n - 3), UnitStep(n - 4)),
        ("SOLVE_ORDER", 3, Matrix.ones(3, 1), Matrix.ones(4, 1)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_is_kept_and_named(name, limit, within, past, monkeypatch):
    monkeypatch.setattr(limits, name, limit)
    assert Equation(within, within).sides == (within, within)
    with pytest.raises(FibdocError, match=rf"limit is {limit}\b"):
        Equation(past, past)


@pytest.mark.parametrize(
    ("name", "limit", "costly"),
    [
        ("WORK", 2000, total(range(200))),
        ("WORK", 2000, written(Mul, *[1 + sqrt(2) + sqrt(3)] * 30)),
        ("WORK", 2000, written(sp.exp, 1)),
        ("POINTS", 10, 1),
    ],
    ids=["long sum", "products", "no value", "points"],
)
def test_the_search_for_a_counterexample_stops_at_its_limits(name, limit, costly, monkeypatch):
    tried, prover = [], counterexamples.Prover
    monkeypatch.setattr(counterexamples, name, limit)
    monkeypatch.setattr(counterexamples, "Prover", lambda **kw: tried.append(kw) or prover(**kw))
    with pytest.raises(FibdocError):
        Equation(written(Add, costly, delta(k, 10**6)), costly)
    assert 1 < len(tried) < 45
