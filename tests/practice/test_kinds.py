"""Every kind of exercise, against a solution that is found here with SymPy from its text alone."""

import ast
import re

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.sympy_parser import parse_expr

from fibdoc import FibdocError, check, derive, exercise
from fibdoc.practice.card import Card
from fibdoc.practice.kinds import KINDS

n, k, x = sp.Symbol("n", integer=True), sp.Symbol("k", integer=True), sp.Symbol("x")
CONSTANTS = sp.symbols("A B C")
RECURRENCES, seeds = [*KINDS][:7], st.integers(-(10**30), 10**30)
some = settings(max_examples=max(3, settings().max_examples // 40))


class Recurrence:
    """A recurrence that `exercise` wrote, solved by undetermined coefficients."""

    def __init__(self, text):
        rule, *values = text.partition(". ")[0].split(", ")
        right = re.sub(r"(\d)([an])", r"\1*\2", rule.partition(" = ")[2]).replace("^", "**")
        a = sp.Function("a")
        right = parse_expr(right, {"n": n, "a": a})
        self.order = max(int(n - term.args[0]) for term in right.atoms(a))
        self.weights = [right.coeff(a(n - j)) for j in range(1, self.order + 1)]
        self.added = right.subs(dict.fromkeys(right.atoms(a), 0))
        self.values = {
            int(i): int(v) for i, v in re.findall(r"a\((\d)\) = (-?\d+)", " ".join(values))
        }
        self.roots = sp.roots(sp.Poly([1, *(-c for c in self.weights)], x))
        self.base = next((p.base for p in self.added.atoms(sp.Pow)), sp.S.One)
        self.particular = self._particular() if self.added else sp.S.Zero

    def _particular(self):
        p, q = sp.symbols("p q")
        trial = (p * n + q) * n ** self.roots.get(self.base, 0) * self.base**n
        gap = (
            trial
            - self.added
            - sum(c * trial.subs(n, n - j) for j, c in enumerate(self.weights, 1))
        )
        return trial.subs(sp.solve([gap.subs(n, i) for i in (4, 5)], [p, q]))

    def general(self, sign=1):
        """Return the homogeneous solution, with each root times `sign`."""
        basis = [n**j * (sign * r) ** n for r, count in self.roots.items() for j in range(count)]
        return sum(c * each for c, each in zip(CONSTANTS, basis, strict=False))

    def fitted(self, formula):
        """Return the formula with its constants chosen to give the initial values."""
        gaps = [sp.expand(formula.subs(n, i)) - value for i, value in self.values.items()]
        return formula.subs(sp.solve(gaps, CONSTANTS[: self.order])) if gaps else formula

    @property
    def solution(self):
        return self.fitted(self.general() + self.particular)


def typed(expr):
    """Return an expression or a matrix as a reader would type it."""
    return str(expr.tolist() if isinstance(expr, sp.MatrixBase) else expr).replace("**", "^")


def matrix_in(text):
    rows = ast.literal_eval(text[4 : text.index("]]") + 2])
    return sp.Matrix(rows).applyfunc(lambda entry: sp.Rational(str(entry)))


def assert_marks(problem, right, slips):
    """Assert that the printed and the `right` answers pass, and each slip fails with its words."""
    steps, card = derive(problem), Card(problem)
    assert steps.notes == () and card.hints
    printed = repr(steps).partition("The answer\n----------\n")[2].partition("\n1. ")[0]
    printed = printed.partition("That is about")[0]
    own = [str(*steps.answers.values())] if steps.answers else []
    if not steps.answers:
        own += [
            ", ".join(write(f) for f in steps.formulas.values())
            for write in (repr, type(steps.closed_form).latex)
        ]
    for answer in (printed, *own, *right):
        assert check(problem, answer).right, answer
    for words, answer in slips.items():
        verdict = check(problem, answer)
        assert not verdict.right and words in verdict.reason, answer


def expanded(expr):
    return typed(sp.expand(expr))


@pytest.mark.parametrize("kind", RECURRENCES)
@some
@given(seed=seeds)
def test_a_recurrence_is_of_its_kind_and_is_marked(kind, seed):
    r = Recurrence(problem := exercise(kind, seed))
    is_real, counts = all(root.is_Integer for root in r.roots), sorted(r.roots.values())
    shape = r.order, is_real, counts, bool(r.added), bool(r.added) and r.base in r.roots
    assert bool(r.values) == (kind != "general-solution") and 0 not in r.roots
    assert shape in {
        "first-order": [(1, True, [1], True, False)],
        "distinct-roots": [(2, True, [1, 1], False, False)],
        "repeated-root": [(2, True, [2], False, False)],
        "complex-roots": [(2, False, [1, 1], False, False)],
        "added-term": [(order, True, [1] * order, True, False) for order in (1, 2)],
        "resonance": [(order, True, [1] * order, True, True) for order in (1, 2)],
    }.get(kind, [shape])
    true = r.solution
    if r.values:  # every root takes part
        amounts = sp.solve(
            [(r.general() + r.particular).subs(n, i) - v for i, v in r.values.items()],
            CONSTANTS[: r.order],
        )
        assert all(amounts.values())

    right = [
        typed(true),
        expanded(true),
        typed(true.subs(n, k)),
        f"a_{{n+1}} = {sp.latex(true.subs(n, n + 1))}",
    ]
    slips = {}
    if r.values:
        slips["index is shifted"] = expanded(true.subs(n, n + 1))
    else:
        A, B, _ = CONSTANTS
        right.append(typed(true.subs({A: A + B, B: A - 2 * B}, simultaneous=True)))
        slips["not general"] = typed(true.subs(B, 0).subs(A, 0))
    flipped = r.fitted(r.general(-1) + r.particular)
    are_new = all(-root not in (*r.roots, r.base if r.added else 0) for root in r.roots)
    if are_new and sp.expand(flipped - r.particular):
        slips["flipped"] = expanded(flipped)
    if r.added and (bare := r.fitted(r.general())):
        slips["added term left out"] = expanded(bare)
        if r.values and sp.expand(bare + r.particular - true):
            slips["fitted too early"] = expanded(bare + r.particular)
    if r.values and r.order == 2 and max(counts) == 2:
        slips["repeated root needs a factor n"] = typed(true.subs(n, 0) * min(r.roots) ** n)
    if kind == "resonance":
        slips["also a root"] = expanded(true - r.particular + 100 * r.base**n)
    if is_real and min(r.roots) < 0 and r.values:
        powers = [
            f"{root}^n" if root < 0 else f"({root})^n"
            for root in r.roots
            for _ in range(r.roots[root])
        ]
        factors = [
            f"({amounts[c]})*{'n*' * (i and max(counts) > 1)}{p}"
            for i, (c, p) in enumerate(zip(CONSTANTS, powers, strict=False))
        ]
        slips["negative base"] = " + ".join([*factors, f"({typed(r.particular)})"])
    assert_marks(problem, right, slips)


def diagonalised(A):
    """Return P and D, after asserting that the matrix is one to be worked by hand."""
    P, D = A.diagonalize()
    values = D.diagonal()
    assert all(value.is_Integer and value for value in values) and len(set(values)) == A.rows
    assert not (A.is_upper or A.is_lower) and max(map(abs, A)) <= 12
    return P, D


def powered(P, D, exponent=n):
    return (P * sp.diag(*(value**exponent for value in D.diagonal())) * P.inv()).expand()


def reversed_diagonal(D):
    return sp.diag(*D.diagonal()[::-1])


@some
@given(seed=seeds)
def test_a_system_is_of_its_kind_and_is_marked(seed):
    problem = exercise("system", seed)
    A = sp.zeros(2, 2)
    for i, rule in enumerate(problem.split(", ")[:2]):
        for c, name in re.findall(r"(-? ?\d*)([xy])\(n\)", rule):
            c = c.replace(" ", "")
            A[i, "xy".index(name)] = int(c + "1" * (c in ("", "-")))
    start, (P, D) = sp.Matrix([*map(int, re.findall(r"\(0\) = (-?\d+)", problem))]), diagonalised(A)
    assert all(P.inv() * start)
    first, second = map(typed, powered(P, D) * start)
    slips = {"wrong sequences": f"x(n) = {second}, y(n) = {first}"}
    slips["shifted"] = ", ".join(map(typed, powered(P, D, n + 1) * start))
    slips["signs of the roots"] = ", ".join(map(typed, powered(P, -D) * start))
    assert_marks(problem, [f"y(n) = {second}, x(n) = {first}", f"({first}, {second})"], slips)


@some
@given(seed=seeds)
def test_eigenvectors_are_of_their_kind_and_are_marked(seed):
    P, D = diagonalised(matrix_in(problem := exercise("eigenvectors", seed)))
    vectors = [str(tuple(P[:, j] * sp.Rational(-2, j + 3))) for j in range(P.cols)]
    pairs = [*zip(D.diagonal(), vectors, strict=True)]
    right = [", ".join(vectors[::-1]), "; ".join(f"λ = {value}: {v}" for value, v in pairs)]
    slips = {
        "missing": ", ".join(vectors[1:]),
        "zero vector": ", ".join([*vectors[1:], str((0,) * P.rows)]),
        "wrong eigenvalue": "; ".join(f"λ = {D[j - 1, j - 1]}: {v}" for j, v in enumerate(vectors)),
    }
    assert_marks(problem, right, slips)


@some
@given(seed=seeds)
def test_a_diagonalisation_is_of_its_kind_and_is_marked(seed):
    P, D = diagonalised(A := matrix_in(problem := exercise("diagonalise", seed)))
    other = P[:, ::-1] * sp.diag(*range(-4, P.rows - 4))
    right = [
        f"P = {typed(P)}, D = {typed(D)}",
        f"D = {sp.latex(reversed_diagonal(D))}, P = {sp.latex(other)}",
    ]
    slips = {
        "different orders": f"P = {typed(P)}, D = {typed(reversed_diagonal(D))}",
        "not diagonal": f"P = {typed(sp.eye(A.rows))}, D = {typed(A)}",
    }
    assert_marks(problem, right, slips)


@some
@given(seed=seeds)
def test_a_power_is_of_its_kind_and_is_marked(seed):
    P, D = diagonalised(A := matrix_in(problem := exercise("matrix-power", seed)))
    diagonal = ", ".join(f"({value})^k" for value in D.diagonal())
    right = [typed(powered(P, D)), f"{typed(P)} diag({diagonal}) {typed(P)}^-1"]
    entrywise = [[f"({entry})^n" for entry in row] for row in A.tolist()]
    slips = {
        "entry by entry": str(entrywise).replace("'", ""),
        "different orders": typed(powered(P, reversed_diagonal(D))),
        "shifted": typed(powered(P, D, n - 1)),
        "signs of the roots": typed(powered(P, -D)),
    }
    assert_marks(problem, right, slips)


@some
@given(seed=seeds)
def test_a_steady_state_is_of_its_kind_and_is_marked(seed):
    P = matrix_in(problem := exercise("steady-state", seed))
    assert min(P) > 0 and set(sp.ones(1, P.rows) * P) == {1} and P.det()
    (vector,) = (P - sp.eye(P.rows)).nullspace()
    state = vector / sum(vector)
    assert len(set(state)) > 1 and max(entry.q for entry in state) < 25
    slips = {"sum to one": str(tuple(7 * state))}
    if any(sp.factorint(entry.q).keys() - {2, 5} for entry in state):
        slips["close, but not exact"] = str(tuple(round(float(entry), 3) for entry in state))
    assert_marks(problem, [str(tuple(state)), sp.latex(state.T), ", ".join(map(str, state))], slips)


@pytest.mark.parametrize("kind", KINDS)
def test_problems_seldom_repeat(kind):
    assert len({exercise(kind, seed) for seed in range(100)}) >= 92


def test_an_unknown_kind_is_told_the_kinds_and_a_seed_must_be_an_integer():
    with pytest.raises(FibdocError, match=r"'roots' is not a kind of exercise.*distinct-roots"):
        exercise("roots", 1)
    for arguments in [("system", 1.5), (None, 1)]:
        with pytest.raises(TypeError):
            exercise(*arguments)
