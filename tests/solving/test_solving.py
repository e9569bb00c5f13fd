"""Closed forms, matrix powers and their steps, on chosen examples."""

import pickle
import re
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from jupyter_client.manager import run_kernel
from oracle import iterate, matrix_powers

from fibdoc import Equation, FibdocError, Recurrence, closed_form, derive, matrix_power

TRIBONACCI = Recurrence([1, 1, 1], [0, 0, 1])


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("a(n) = 5a(n-1) - 6a(n-2), a(0) = 1, a(1) = 4", "a(n) = 2·3^n - 2^n"),
        ("a(n) = 2a(n-1), a(1) = 3", "a(n) = 3·2^(n - 1)"),
        ("s(k) = s(k-1) + 2k - 1, s(1) = 1", "s(k) = k^2"),
        ("a(n) = 6a(n-1) - 9a(n-2), a(0) = 1, a(1) = 6", "a(n) = (n + 1)·3^n"),
        ("a(n) = -a(n-2), a(0) = 1, a(1) = 0", "a(n) = cos(π·n/2)"),
        ("a(n) = 2a(n-1) - 5a(n-2), a(0) = 1, a(1) = 1", "a(n) = (√5)^n·cos(n·arccos(√5/5))"),
        ("B(t) = 1.05B(t-1), B(2020) = 1000", "B(t) = 1000·1.05^(t - 2020)"),
        (
            "a(n) = a(n-1) + a(n-3), a0 = a1 = a2 = 2",
            "a(n) = Σ[λ^3 - λ^2 - 1 = 0] 2λ^(n + 1)/(3λ - 2)",
        ),
        ("a(n) = 0a(n-1), a(0) = 4", "a(n) = 4δ(n, 0)"),
        ("a(n) = a(n-1), a(0) = 0", "a(n) = 0"),
    ],
)
def test_closed_forms_read_as_in_a_textbook(text, printed):
    assert str(closed_form(text)) == printed


def test_a_high_degree_is_a_short_sum_that_evaluates_exactly():
    coefficients, initial = [1] * 50, [0] * 49 + [1]
    form, terms = (
        closed_form(Recurrence(coefficients, initial)),
        iterate(coefficients, initial, 2001),
    )
    assert isinstance(form.expr, sp.RootSum)
    assert form(2000) == terms[2000]
    assert form.expr.subs(form.index, 120) == terms[120]


def test_a_far_start_is_no_harder():
    start = 10**30
    steps = derive(Recurrence([1, 2], [1, 1], start=start))
    assert steps.closed_form(start + 9) == iterate([1, 2], [1, 1], 10)[9]


def test_a_formula_is_not_used_before_its_prefix():
    with pytest.raises(FibdocError, match="holds from index 0"):
        closed_form(Recurrence([2], [5, 2]))(-1)


def test_the_answer_comes_first_and_the_sections_follow_the_lesson():
    steps = derive("a_n = 4a_{n-1} - 4a_{n-2} + 2^n, a_0 = 1, a_1 = 2")
    assert re.findall(r"^## (.*)", steps.markdown(), re.MULTILINE) == [
        "The problem",
        "The answer",
        "1. The recurrence as a matrix",
        "2. Eigenvalues and eigenvectors",
        "3. The Jordan form",
        "4. Solving for the state",
        "5. Checking the first terms",
        "6. The long run",
    ]
    assert "cannot be diagonalised" in steps.markdown()
    assert "\\" not in str(steps)
    assert steps.latex().count(r"\[") == steps.markdown().count("$$") / 2


def test_the_steps_do_not_reuse_the_users_letters():
    text = derive("u(x) = u(x-1) + u(x-2), u(0) = 0, u(1) = 1").markdown()
    assert r"v_{x} = \begin{bmatrix} u_{x + 1} \\ u_{x} \end{bmatrix}" in text
    assert "x_{1}" not in text


def test_unnamed_roots_get_correct_decimals():
    printed = re.findall(r"λ[₁₂₃] ≈ (-?[\d.]+(?: [-+] [\d.]+i)?)", str(derive(TRIBONACCI)))[:3]
    roots = [complex(text.replace(" ", "").replace("i", "j")) for text in printed]
    assert np.sort_complex(roots) == pytest.approx(
        np.sort_complex(np.roots([1, -1, -1, -1])), rel=1e-5
    )


def test_large_companion_matrices_are_elided():
    latex = derive(Recurrence([1] * 20, [1] * 20)).latex()
    assert r"\ddots" in latex
    assert max(m.count(r"\\") for m in re.findall(r"\\begin\{bmatrix\}.*?\\end", latex)) == 4


def test_no_correction_is_announced_when_none_is_needed():
    steps = derive(Recurrence([2, 0], [1, 2]))
    assert str(steps.closed_form) == "a(n) = 2^n"
    assert not re.search("δ|correct|set them aside", str(steps))
    assert "δ(n, 1) is 1 at index 1" in " ".join(str(derive(Recurrence([2], [1, 5, 4]))).split())


def test_roots_are_said_to_be_ordered_by_modulus():
    text = " ".join(str(derive(Recurrence([-1, 6], [0, 1]))).split())
    assert "largest modulus first, are λ₁ = -3, λ₂ = 2" in text


@pytest.mark.parametrize("rule", ["-a(i-2)", "a(i-1) + a(i-2) + a(i-3), a(2) = 1"])
def test_an_index_called_i_is_not_confused_with_the_imaginary_unit(rule):
    steps = derive(f"a(i) = {rule}, a(0) = 0, a(1) = 1")
    roots = re.findall(r"λ[₁₂₃] [=≈] [^,\n]*", str(steps))
    assert any("√(-1)" in root for root in roots)
    assert not any(re.search(r"\di|\bi\b", root) for root in roots)
    assert r"\mathrm{i}" not in steps.latex()


def test_a_one_by_one_determinant_does_not_look_like_an_absolute_value():
    latex = Equation(sp.Determinant(sp.Matrix([[-3]])), -3).latex()
    assert latex == r"\det \begin{bmatrix} -3 \end{bmatrix} = -3"


def test_a_root_sum_that_is_not_rational_stays_a_sum():
    form = closed_form(TRIBONACCI)
    (root,), summand = form.expr.fun.args
    scaled = form.expr.func(form.expr.expr, sp.Lambda(root, sp.sqrt(2) * summand), root)
    assert Equation(scaled.subs(form.index, 10), 81 * sp.sqrt(2))


@pytest.mark.parametrize(
    "rows",
    [
        [[0]],
        [[2, 1, 0], [0, 2, 1], [0, 0, 2]],
        [[0, 1, 5], [0, 0, 1], [0, 0, 0]],
        [[3, 1], [-1, 1]],
        [[1, 2], [2, 4]],
        [[0, -1], [1, 0]],
        [[Fraction(9, 10), Fraction(1, 2)], [Fraction(1, 10), Fraction(1, 2)]],
        [[-2, 1, 1], [1, -3, 0], [2, 0, -1]],
    ],
)
def test_matrix_powers_hold_from_zero(rows):
    power = matrix_power(rows)
    for k, expected in enumerate(matrix_powers(rows, 6)):
        assert power(k) == expected
        assert power.expr.subs(power.index, k).expand() == sp.Matrix(expected)


@pytest.mark.parametrize("convert", [np.array, sp.Matrix, tuple])
def test_matrices_of_any_kind(convert):
    assert matrix_power(convert([[0.5, 0], [0.5, 1]]))(2) == [[0.25, 0], [0.75, 1]]


def test_a_singular_matrix_has_no_negative_power():
    with pytest.raises(FibdocError, match="singular"):
        matrix_power([[1, 2], [2, 4]])(-1)


def test_results_survive_pickling():
    for result in (closed_form(TRIBONACCI), derive(TRIBONACCI), matrix_power([[0.5, 1], [0, 2]])):
        assert str(pickle.loads(pickle.dumps(result))) == str(result)
    expr = closed_form(TRIBONACCI).expr
    assert pickle.loads(pickle.dumps(expr)) == expr


def test_a_jupyter_kernel_displays_mathematics(tmp_path):
    cells = {
        "Equation(Lesson().F(10), 55)": ("text/latex", "F_{10} = 55$"),
        "closed_form('a(n) = 2a(n-1), a(0) = 1')": ("text/latex", "a_{n} = 2^{n}$"),
        "matrix_power([[2]])": ("text/latex", r"\begin{bmatrix} 2^{k} \end{bmatrix}$"),
        "derive('a(n) = 2a(n-1), a(0) = 1')": ("text/markdown", "$$\na_{n} = 2^{n}\n$$"),
    }
    with run_kernel(cwd=tmp_path) as kernel:
        for code, (kind, expected) in cells.items():
            messages = []
            kernel.execute_interactive(
                f"from fibdoc import *\n{code}", output_hook=messages.append, timeout=60
            )
            (shown,) = (m["content"]["data"] for m in messages if m["msg_type"] == "execute_result")
            assert expected in shown[kind]
