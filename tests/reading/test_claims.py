"""Typed claims, through `prove`. What is true is settled by plain iteration."""

import json
import random
import re
from contextlib import nullcontext
from functools import cache
from pathlib import Path

import pytest

from fibdoc import FalseClaim, FibdocError, Lesson, closed_form, prove
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Latex
from fibdoc.proof.equation import Equation
from fibdoc.reading.claims import KNOWN, read_claims, read_definitions
from fibdoc.site.proofs.page_proof import Reader

PELL = "P(n) = 2P(n-1) + P(n-2), P(0) = 0, P(1) = 1"
CUBES = "b(0) = 7, b(n) = n^3 for n >= 1"
SAMPLES = json.loads((Path(__file__).parents[1] / "claims.json").read_text("utf-8"))
LESSON = r"""A = \begin{bmatrix} 1 & 1 \\ 1 & 0 \end{bmatrix}, \quad u_k = (F_{k+1}, F_k)
\lambda_1 = \frac{1 + \sqrt5}{2} \text{ and } \lambda_2 = \frac{1 - \sqrt5}{2}
x_1 = (\lambda_1, 1); x_2 = (\lambda_2, 1); X = [x_1 \; x_2]
\Lambda = \begin{bmatrix} \lambda_1 & 0 \\ 0 & \lambda_2 \end{bmatrix}"""


@cache
def F(n):
    return n if n in (0, 1) else F(n - 1) + F(n - 2) if n > 1 else F(n + 2) - F(n + 1)


def L(n):
    return F(n - 1) + F(n + 1)


TRUE = {
    "": [
        "F(3n) = 5F(n)^3 + 3(-1)^n F(n)",
        "2F_{m+n} = F_m L_n + F_n L_m",
        r"f_{n+1}^2 - f^2_{n-1} = f_{2n} \text{ for } n \ge 1.",
        r"2\varphi^n = L_n + \sqrt5 F_n",
        r"L_1 + L_3 + \cdots + L_{2n-1} = L_{2n} - 2",
        r"\sum_{k=1}^{n} k F_k = nF_{n+2} - F_{n+3} + 2",
        "Sum_{j=0..n} 2^j*L(j) = 2^(n+1)*F(n+1)",
        r"\sum_{k=0}^n F_k L_{n-k} = (n+1)F_n",
        r"\frac{F_{2n}}{F_n} = L_n, n \geq 1",
        "for even n, L(2n) = L(n)^2 - 2",
        r"L_{2n} = L_n^2 + 2 \quad (n \text{ odd})",
        "F_1^2 + F_2^2 + ... + F_n^2 = F_n F_{n+1}",
        "F_1F_2 + F_2F_3 + ... + F_{2n}F_{2n+1} = F_{2n+1}^2 - 1",
        "F_1 + F_3 + ... + F_{2n-1} = F_{2n}",
        "F_0 - F_1 + F_2 - ... + F_{2n} = F_{2n-1} - 1",
        "F_1 - F_2 + F_3 - ... + (-1)^{n+1} F_n = (-1)^{n+1} F_{n-1} + 1",
        "F_0 L_n + F_1 L_{n-1} + ... + F_n L_0 = (n+1) F_n",
        "F_m + F_{m+1} + ... + F_n = F_{n+2} - F_{m+1}",
        "F_n + F_{n-1} + ... + F_1 = F_{n+2} - 1",
        "1 + 2 + 4 + ... + 2^n = 2^(n+1) - 1",
        "1 + 2 + ... + 100 = 5050",
        "1*2 + 2*3 + ... + 9*10 = 330",
        "1 + 3 + ... + (2n-1) = n^2",
        r"1 + x + \dots + x^n = \frac{x^{n+1} - 1}{x - 1}, x \ne 1",
        "sum(F(k), k, 0, n) = Fibonacci(n+2) − 1",
        r"\sum_{k=0}^n \sum_{j=0}^k F_j = F_{n+4} - n - 3",
        r"\sum_{k=1}^n k = \binom{n+1}{2}",
        r"F_{-k} = (-1)^{k+1} F_k",
        r"F_n^2 - F_{n-k}F_{n+k} = (-1)^{n-k} F_k^2, \quad 0 \le k \le n",
        r"F_{m+n} = F_m F_{n+1} + F_{m-1} F_n \text{ for } m, n \ge 1",
        r"25\% \cdot 10{,}000 = 2500 = \frac12 \cdot 5000",
        "for all m, n, F(m+n) + F(m+n+1) = F(m+n+2)",
        r"L_n = F_{n-1} + F_{n+1} \quad \text{for all } n",
        "phi^2 = phi + 1",
        r"\begin{vmatrix} F_{n+1} & F_n \\ F_n & F_{n-1} \end{vmatrix} = (-1)^n",
        "\\begin{aligned}\nF_{n+2} &= F_{n+1} + F_n \\\\\n&= 2F_n + F_{n-1}\n\\end{aligned}",
        "(3 -1)^2 = 4",
        "Prove that 1 + F_1 + F_2 + ... + F_n = F_{n+2}.",
        "F_n = F_n-1 + F_n-2",
        "1e3 = 1000",
    ],
    PELL: ["P(n+1)P(n-1) - P(n)^2 = (-1)^n"],
    PELL + "; B = [[2, 1], [1, 0]]": [
        r"B^n = \begin{bmatrix} P_{n+1} & P_n \\ P_n & P_{n-1} \end{bmatrix}"
    ],
    "h(n) = 2h(n-1) + 1, h(0) = 0": ["h(n) = 2^n - 1"],
    "r = 3; g(n) = r g(n-1) for n >= 1, g(0) = 1": ["g(n) = 3^n"],
    "x(n+1) = y(n), y(n+1) = x(n) + y(n), x(0) = 0, y(0) = 1": ["x(n) = F(n)"],
    "a(n) = a(n-1) + a(n-2)": ["a(n) = F(n) a(1) + F(n-1) a(0)"],
    "a(n+2) - a(n+1) - a(n) = 0, a(0) = 2, a(1) = 1": ["a(n) = L(n)"],
    "F(n) = 2F(n-1), F(0) = 1": ["F(n) = 2^n"],
    "T(n) = n(n+1)/2": ["T(n) + T(n-1) = n^2", "1 + 2 + ... + m = T(m)"],
    r"a = \lambda b, b = 1": [r"a(1 - \lambda) = \lambda - \lambda^2"],
    r"\text{rate} = 0.5, g(n) = 4 rate g(n-1), g(0) = 1": ["g(n) = 2^n", "2 rate = 1"],
    "k = 2, 3, 4, ...": ["1 + 2 + ... + k = k(k+1)/2"],
    "k even": ["(-1)^k = 1"],
    "A = [1 1; 1 0], u_{k+1} = A u_k, u_0 = (1, 0)": ["u_n = (F_{n+1}, F_n)"],
    "M = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]": ["I - M = 0", "tr(I + M) = 6"],
    LESSON: [
        r"u_k = A^k u_0 = X \Lambda^k X^{-1} u_0",
        r"Ax_1 = \lambda_{1} x_1",
        r"(A - \lambda_1 I) x_1 = 0",
        r"\det(A - \lambda I) = \lambda^2 - \lambda - 1",
        r"\operatorname{tr} A = \lambda_1 + \lambda_2",
        r"F_k = \frac{1}{\sqrt5}\left(\lambda_1^k - \lambda_{2}^{k}\right)",
        r"I + A + A^2 + \cdots + A^n = A^{n+2} - A",
        r"\sum_{k=0}^{n-1} A^k = (A - I)^{-1}(A^n - I)",
        "A^T = A",
        "u_5 = (8, 5)^T",
        "x_1^T x_2 = 0",
    ],
}


@pytest.mark.parametrize(("where", "claim"), [(w, c) for w, cs in TRUE.items() for c in cs])
def test_true_claims_are_proved(where, claim):
    assert prove(claim, where=where).latex()


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("L(2n) = L(n)^2 - 2", lambda n: L(2 * n) == L(n) ** 2 - 2),
        ("F(n) = n^2 for n >= 0", lambda n: n < 0 or F(n) == n**2),
        ("F(0) + F(1) + ... + F(n) = F(n+2)", lambda n: sum(map(F, range(n + 1))) == F(n + 2)),
        ("F(100) = 354224848179263111168", lambda: F(100) == 354224848179263111168),
        ("(-1)^n = 1 for odd n >= 4", lambda n: n < 4 or n % 2 == 0),
        ("F(m) = F(n) for m > n", lambda m, n: m <= n or F(m) == F(n)),
        ("F(n) = n, n ∈ ℕ", lambda n: n < 1 or F(n) == n),
        ("(2) F(n) = F(n)", lambda n: F(n) == 0),
        ("- F(n) = F(n)", lambda n: F(n) == 0),
        ("F(n) = F(n) (3)", lambda n: F(n) == 0),
    ],
)
def test_a_false_claim_has_a_counterexample(claim, holds):
    with pytest.raises(FalseClaim) as caught:
        prove(claim)
    assert not holds(**caught.value.counterexample)


@pytest.mark.parametrize("case", SAMPLES)
def test_a_sample_gets_its_verdict(case):
    with nullcontext() if case["true"] else pytest.raises(FalseClaim):
        assert prove(case["claim"], where=case.get("where", "")).latex()


def test_a_formula_with_early_values_holds_only_after_them():
    assert str(prove("b(n) = n^3", where=CUBES).conditions) == "(n >= 1,)"


def test_a_page_takes_no_reading_that_it_would_not_show_and_leaves_nothing_out():
    assert "ambiguous" in Reader().objection("F_n = F_n-1 + F_n-2")
    assert "halved" in Reader().objection(r"\define a_n = 2a_{n-1} \text{ halved}")
    assert Reader().objection(r"\define y_n = y_{n-1} + u_n") == ""


def test_a_list_of_initial_terms():
    rule = "c(n) = 5c(n-1) - 10c(n-2) + 10c(n-3) - 5c(n-4) + c(n-5)"
    with pytest.raises(FalseClaim):
        prove("c(n) = 2^n", where=rule + " with initial terms 1, 2, 4, 8, 16")


@pytest.mark.parametrize(
    ("claim", "where", "cause"),
    [
        ("F_n-1 = F_n", "", "ambiguous"),
        ("F_2n = F_n L_n", "", "ambiguous"),
        ("1/2n = n/2", "", "ambiguous"),
        ("2^2n = 4^n", "", "ambiguous"),
        ("F(2n)/F(n)L(n) = 1", "", "ambiguous"),
        (r"\sum_{k=0}^10 F_k = 0", "", "ambiguous"),
        ("cnt = 1", "", "the word cnt"),
        (r"\ln x = 0", "", "ln cannot"),
        ("g(1) = 1", "g(n) = n mod 2", "the word mod"),
        ("P(n) = 1", "", "P is never defined"),
        (r"x = x \quad y", "", "neither"),
        ("P_n = 1", "", "P is never defined"),
        ("F(n) >= 0", "", "only an equation"),
        ("F(n) = n for 0 <= n <= 1", "", "exactly"),
        (r"F_n = F_n, n \in \mathbb{N}_7", "", "range"),
        (r"b(n) = 2^n, n \in \mathbb{N}", "b(n) = 2b(n-1), b(0) = 7, b(1) = 2", "not at 0"),
        ("F(n) = F(n) when the moon is full", "", "moon"),
        ("F(n) = n for n = 0 or F(n) = 1", "", "or"),
        ("F(1) + F(3) + ... + F(n) = F(n+1)", "", "even or odd"),
        ("b(n) = n^3 for n >= 0", CUBES, "does not give"),
        ("b(0) + b(1) + ... + b(3) = 36", CUBES, "only begins"),
        ("F(n) = F(n) for prime n", "", "not understood"),
        ("F_2 + ... + F_{2n} = 1", "", "dots"),
        ("1 + 2 + 4 + ... + n = 1", "", "dots"),
        ("F_1 - F_2 + ... + F_n = 1", "", "dots"),
        ("a(n) = b(n)", "a(n) = 2a(n-1); b(n) = 2b(n-1)", "initial values"),
        ("A = 1", "A = [[1, 1], [1, 0]]", "shapes"),
        ("a = 1", "a = b, b = a", "itself|nesting"),
        ("2^" * 500 + "2 = 1", "", "nesting"),
        ("", "", "no equation"),
    ],
)
def test_refusals_have_a_cause_and_a_place(claim, where, cause):
    with pytest.raises(FibdocError, match=f"(?s)({cause}).*at character"):
        prove(claim, where=where)


def test_nothing_huge_is_worked_out():
    scope = read_definitions(LESSON, KNOWN)[0]
    assert read_claims("9^(9^99) 3^99999999999 A = -2^99999999999 A", scope)


@pytest.mark.parametrize("name", ["power", "X_inverse", "binet", "X", "Lambda"])
def test_what_the_printer_writes_reads_back(name):
    value = getattr(Lesson(), name)
    latex = write(value, Latex())
    (claim,) = read_claims(f"{latex} = {latex}", read_definitions(LESSON, KNOWN)[0])
    Equation(claim.sides[0], value)


def test_claims_keep_their_own_ranges():
    claims = read_claims(r"(-1)^n = 1, n \text{ even} \qquad (-1)^n = -1, n \text{ odd}", KNOWN)
    assert [Equation(*claim.sides).sides[1] for claim in claims] == [1, -1]


# Each family is its text, the numbers that make it true, and whether it holds at n.
FAMILIES = [
    (
        "{0}F<n+{1}> = {2}F<n+{3}> + {4}F<n+{5}>",
        lambda c, s: [c, s + 2, c, s + 1, c, s],
        lambda n, a, b, c, d, e, f: a * F(n + b) == c * F(n + d) + e * F(n + f),
    ),
    (
        "SUM<{0}|n+{1}> {2}L<k> = {3}L<n+{4}> - {5}",
        lambda c, s: [s, s, c, c, s + 2, c * L(s + 1)],
        lambda n, a, b, c, d, e, f: c * sum(map(L, range(a, n + b + 1))) == d * L(n + e) - f,
    ),
    (
        "F<{0}> + F<{1}> + ... + F<2n+{2}> = F<2n+{3}> - {4}",
        lambda c, s: [s, s + 2, s, s + 1, F(s - 1)],
        lambda n, a, b, c, d, e: sum(map(F, range(a, 2 * n + c + 1, b - a))) == F(2 * n + d) - e,
    ),
    (
        "L<n+{0}>^2 - {1}F<n+{2}>^2 = {3} for even n",
        lambda c, s: [2 * s, 5, 2 * s, 4],
        lambda n, a, b, c, d: n % 2 or L(n + a) ** 2 - b * F(n + c) ** 2 == d,
    ),
]
NOTATIONS = [(r"\\sum_{k=\1}^{\2}", r"_{\1}"), (r"Sum_{k=\1..\2}", r"(\1)")]


@pytest.mark.parametrize("seed", range(16))
def test_generated_identities_are_proved_and_their_mutants_never(seed):
    rng = random.Random(seed)
    template, numbers, holds = FAMILIES[seed % len(FAMILIES)]
    true = numbers(rng.randint(2, 9), rng.randint(1, 6))

    def typed(values):
        sigma, index = rng.choice(NOTATIONS)
        text = re.sub(r"SUM<(.*?)\|(.*?)>", sigma, template.format(*values))
        return re.sub(r"<(.*?)>", index, text)

    assert all(holds(n, *true) for n in range(12))
    prove(typed(true))
    for i in range(len(true)):
        mutant = [*true[:i], rng.choice([true[i] + 1, true[i] - 1, -true[i]]), *true[i + 1 :]]
        if not all(holds(n, *mutant) for n in range(4, 12)):
            with pytest.raises(FibdocError):
                prove(typed(mutant))


@pytest.mark.parametrize(
    ("name", "where"),
    [
        ("k", "k = 1, k = 5"),
        ("c_0", "c_0 = 1, c_1 = 2, c_0 = 5"),
        ("G(0)", "G(n) = n^2, G(0) = 1, G(0) = 5"),
    ],
)
def test_a_definition_that_is_replaced_is_noted(name, where):
    with pytest.warns(UserWarning, match=re.escape(f"{name} is defined more than once")) as caught:
        prove(f"{name} = 5", where=where)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "where",
    [
        "a(n) = 2a(n-1), a(0) = 1, x(n) = u(n) - u(n-2)",
        "x(n) = u(n) - u(n-2), a(n) = 2a(n-1), a(0) = 1",
        "a(n) = 2a(n-1), a(0) = 1, p(n) = u(n) - u(n-1), x(n) = p(n) + p(n-1)",
        "x(n) = u(n) - u(n-2), b(n) = 3b(n-1), b(0) = 1, a(n) = 2a(n-1), a(0) = 1",
    ],
)
def test_a_formula_of_steps_is_read_beside_a_rule(where):
    for n, pulse in enumerate([1, 1, 0, 0]):
        with pytest.warns(UserWarning, match="unit step"):
            prove(f"a({n}) + x({n}) = {2**n + pulse}", where=where)


def test_formulas_with_no_steps_stay_apart_from_a_rule():
    prove("y(3) + a(3) = 21", where="y(n) = G(n) + G(n-1), G(n) = n^2, a(k) = 2a(k-1), a(0) = 1")


@pytest.mark.parametrize("rule", ["a(n) = 2a(n-1) + u(n)", "a(n) - 2a(n-1) = u(n)"])
def test_a_rule_with_a_step_stays_apart_from_another_rule(rule):
    with pytest.warns(UserWarning, match="unit step"):
        prove("a(2) + b(2) = 7 + 9", where=f"{rule}, a(0) = 1, b(k) = 3b(k-1), b(0) = 1")


@pytest.mark.parametrize(
    "dots",
    [
        "F(1) + F(3) + ... + F(n)",
        "F(1) + F(1) + F(3) + ... + F(n)",
        "(-1)^0 + (-1)^3 + ... + (-1)^n",
        "cos(0 pi) + cos(3 pi) + ... + cos(n pi)",
        "1^3 + 2^2 + ... + n^2",
    ],
)
def test_dots_follow_the_written_indices_and_not_their_values(dots):
    with pytest.raises(FibdocError, match="no one pattern"):
        prove(f"{dots} = n")


@pytest.mark.parametrize(
    "problem",
    [
        "a(n) = a(n-1) + a(n-2) + a(n-3), a(0) = a(1) = 0, a(2) = 1",
        "a(n) = 2a(n-1), a(0) = 5, a(1) = 2",
    ],
)
def test_a_closed_form_is_read_as_it_is_printed_with_its_root_sum_or_its_delta(problem):
    form = closed_form(problem)
    for printed in (repr(form), form.latex()):
        assert prove(f"{printed}, n >= 0", where=problem)
        with pytest.raises(FalseClaim):
            prove(f"{printed} + n, n >= 0", where=problem)


@pytest.mark.parametrize(
    "under", ["x y", "2^x - 1", "x - x", "x^2 - sqrt(2)", "1/x - 1", "x^(10^9)"]
)
def test_a_sum_over_roots_needs_a_small_rational_polynomial(under):
    with pytest.raises(FibdocError, match=r"root|exponent") as refusal:
        prove(f"Σ[{under} = 0] x = 1")
    assert not isinstance(refusal.value, FalseClaim)


@pytest.mark.parametrize(
    ("angle", "cosine", "sine"),
    [("arctan(4/3)", 3, 4), ("atan(-4/3)", 3, -4), (r"\arcsin(3/5)", 4, 3), ("asin(-3/5)", 4, -3)],
)
def test_an_angle_may_be_given_by_its_tangent_or_its_sine(angle, cosine, sine):
    assert prove(f"5cos({angle}) = {cosine}") and prove(f"5sin({angle}) = {sine}")
    with pytest.raises(FalseClaim):
        prove(f"5sin({angle}) = {-sine}")
