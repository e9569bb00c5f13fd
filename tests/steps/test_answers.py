# ruff: noqa: E501
"""Each kind of answer against plain iteration or multiplication, and the working that it gets."""

import pickle
import re
from fractions import Fraction as F

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import iterate, matrix_powers

from fibdoc import FibdocError, Recurrence, derive

FEW = settings(max_examples=settings().max_examples // 8)
SMALL = st.integers(-4, 4)
RULES = st.lists(SMALL, min_size=1, max_size=3).filter(lambda rule: rule[-1])
SEEDS = st.lists(SMALL, min_size=3, max_size=3)
MATRICES = st.integers(2, 3).flatmap(
    lambda size: st.lists(st.lists(SMALL, min_size=size, max_size=size), min_size=size, max_size=size)
)  # fmt: skip
U, A = "u_{n+1} = u_n/2 + 3, u_0 = 2.", "A = [[4, 1], [2, 3]]."


def stated(rule, seed, added=0):
    uses = " + ".join(f"({c})*a(n-{j})" for j, c in enumerate(rule, 1))
    values = ", ".join(f"a({n}) = {x}" for n, x in enumerate(seed[: len(rule)]))
    return f"a(n) = {uses} + ({added}), {values}."


def answered(text):
    steps = derive(text)
    assert not any("not answered" in note for note in steps.notes)
    return [*steps.answers.values()]


def titles(text):
    return re.findall(r"(?m)^## \d+\. (.*)", derive(text).markdown())


def answer_of(text):
    return " ".join(str(derive(text)).split("The answer")[1].split("\n1. ")[0].split())


@FEW
@given(RULES, SEEDS, SMALL, st.integers(0, 30), st.integers(2, 50))
def test_terms_remainders_and_sums(rule, seed, added, n, m):
    terms = iterate(rule, seed[: len(rule)], 400, lambda _: added)
    *found, total = answered(
        f"{stated(rule, seed, added)} Find a({n}). List the first 7 terms. Find a({n + 300}) mod {m}."
        f" Find a(33) mod {m}. Find a(1) + a(2) + ... + a({n + 4}). Find the sum of the first n terms."
    )  # fmt: skip
    assert found == [terms[n], terms[:7], terms[n + 300] % m, terms[33] % m, sum(terms[1 : n + 5])]
    at = sp.S(total).subs(sp.Symbol("n", integer=True), 9)
    assert abs(sp.N(at, 30) - sum(terms[:9])) < 1e-15


@FEW
@given(MATRICES, st.integers(2, 40), SEEDS)
def test_powers_and_states(rows, k, seed):
    powers, start = matrix_powers(rows, 301), seed[: len(rows)]
    state = [sum(x * y for x, y in zip(row, start, strict=True)) for row in powers[k]]
    text = f"A = {rows}, x(k+1) = A x(k), x(0) = {tuple(start)}."
    assert answered(f"{text} Find A^{k}. Find the state after {k} steps. Find A^300 mod 11.") == [
        powers[k],
        state,
        [[x % 11 for x in row] for row in powers[300]],
    ]


@FEW
@given(st.lists(st.integers(-5, 5), min_size=2, max_size=2), SEEDS, SMALL)
def test_limits_equilibria_and_stability(quarters, seed, added):
    rule = [F(quarters[0], 4), F(quarters[1] or 1, 4)]
    text = f"{stated(rule, seed, added)} Find the limit. Find the equilibrium. Is it stable?"
    limit, equilibrium, is_stable = answered(text)
    terms = iterate(rule, seed[:2], 400, lambda _: added)
    if max(terms[-9:]) - min(terms[-9:]) < 1e-12:
        assert abs(limit - terms[-1]) < 1e-9
    else:
        assert limit is None
    if sum(rule) == 1 and added:
        assert equilibrium is None
    else:
        assert sp.expand(sum(rule) * equilibrium + added - equilibrium) == 0
    assert is_stable is (max(map(abs, iterate(rule, [0, 1], 400)[-2:])) < 1e-12)


@FEW
@given(st.lists(st.lists(st.integers(0, 2), min_size=3, max_size=3).filter(any), min_size=3, max_size=3), st.booleans())  # fmt: skip
def test_steady_states(weights, is_transposed):
    P = sp.Matrix([[F(x, sum(row)) for x in row] for row in weights])
    (found,) = answered(f"P = {(P.T if is_transposed else P).tolist()}. Find the steady state.")
    states = sp.Matrix(found if isinstance(found[0], list) else [found])
    assert states * P == states and min(states) >= 0
    assert states * sp.ones(3, 1) == sp.ones(states.rows, 1)
    assert states.rank() == 3 - (P - sp.eye(3)).rank()


@FEW
@given(MATRICES, st.booleans())
def test_eigenvalues_eigenvectors_and_diagonalisation(rows, is_inverse):
    def is_zero(matrix):
        return all(abs(x) < 1e-15 for x in matrix.applyfunc(sp.expand))

    def numeric(found):
        exact = sp.Matrix(found)
        return exact.xreplace({r: r.eval_approx(30) for r in exact.atoms(sp.CRootOf)}).evalf(30)

    is_inverse &= len(rows) == 2  # the prover has no products of a cubic's different roots
    form = "S^-1 E S" if is_inverse else "S E S^-1"
    values, vectors, can, pair = answered(
        f"M = {rows}. Find the eigenvalues and eigenvectors. Is M diagonalisable?"
        f" Find S and E such that M = {form}."
    )
    M, x = sp.Matrix(rows), sp.Symbol("x")
    product = sp.Poly(sp.prod(x - value for value in numeric(values)), x)
    assert is_zero(sp.Matrix(product.all_coeffs()) - sp.Matrix(M.charpoly().all_coeffs()))
    for v in map(numeric, vectors):
        assert any(is_zero(M * v - value * v) for value in numeric(values)) and not is_zero(v)
    square_free = sp.Poly(M.charpoly().as_expr()).sqf_part().all_coeffs()[::-1]
    assert can is sum((c * M**i for i, c in enumerate(square_free)), 0 * M).is_zero_matrix
    assert (pair is not None) is can is (len(vectors) == M.rows)
    if pair:
        S, E = map(numeric, pair)
        assert is_zero(S * M - E * S if is_inverse else M * S - S * E) and E.is_diagonal()
        assert abs(sp.expand(S.det(method="berkowitz"))) > 1e-15


@FEW
@given(SMALL.filter(bool), SMALL.filter(bool), SMALL, SMALL, st.integers(0, 1))
def test_claims(p, q, c, d, slip):
    text = stated([p + q, -p * q], [c + d, c * p + d * q])
    formula = f"({c})*({p})^n + ({d})*({q})^n + {slip}*n*(n - 1)"
    steps = derive(f"{text} Prove by induction that a(n) = {formula}.")
    assert [*steps.answers.values()] == [not slip]
    assert ("It fails at n = 2" if slip else "The base cases are n = 0 and n = 1") in " ".join(
        str(steps).split()
    )


@FEW
@given(SMALL.filter(bool), SMALL, SMALL)
def test_letters(p, q, first):
    terms = iterate([p], [first], 6, lambda _: q)
    assert answered(
        f"u(n) = {p}u(n-1) + q, u(0) = {first}, u(1) = {terms[1]}. Find q and u(5)."
    ) == [
        q,
        terms[5],
    ]


k, L, r = sp.symbols("k L r")
FIBONACCI = "F_n = F_{n-1} + F_{n-2}, F_1 = F_2 = 1."
SYSTEM = "x_{n+1} = 0.9x_n + 0.2y_n, y_{n+1} = 0.1x_n + 0.8y_n, x_0 = 30, y_0 = 60."
EXAMPLES = {
    f"{U} Find the third term. Find the next two terms.": [5, [4, 5]],
    f"{U} Find u_1, ..., u_3 and u_1 u_2.": [4, 5, F(11, 2), 20],
    f"{U} Does it diverge? Show that u_n → 6. Does u_n tend to 7?": [False, True, False],
    f"{FIBONACCI} Find lim F_{{n+1}}/F_n.": [sp.Rational(1, 2) + sp.sqrt(5) / 2],
    "a_n = 4a_{n-2}, a_0 = 1, a_1 = 1. Find the limit of a_{n+1}/a_n.": [None],
    "a_n = 3a_{n-1} - a_{n-2}/2. Is it unstable?": [True],
    "a_n = a_{n-1}/2 + 3. Find the limit.": [6],
    "a_n = 3a_{n-1} + 4a_{n-2}. Show that a_n = c 4^n is a solution. Is a_n = n a solution?": [
        True,
        False,
    ],
    "a_n = 3a_{n-1} + 4a_{n-2} + n. Find the characteristic equation and its roots.": [
        r**2 - 3 * r - 4,
        [4, -1],
    ],
    "a_n = 2a_{n-1}, a_1 = 2. Show that a_n = 2^n for all n in N.": [True],
    "a_n = 2a_{n-1}, a_0 = 5, a_1 = 2. Show that a_n = 2^n for n >= 1.": [True],
    f"{SYSTEM} Find the equilibrium, and the steady state.": [[60, 30], [F(2, 3), F(1, 3)]],
    f"{SYSTEM} Find the eigenvalues, and the limit of x_n/y_n.": [[1, F(7, 10)], 2],
    f"{A} Show that A^2 = 7A - 10I. Find A^-1 and A^0.": [
        True,
        [[F(3, 10), F(-1, 10)], [F(-1, 5), F(2, 5)]],
        [[1, 0], [0, 1]],
    ],
    f"{A} Is 5 an eigenvalue? Find an eigenvector for the eigenvalue 3.": [True, None],
    f"{A} Find the steady state.": [None],
    "A = [[4, 1], [2, 3]], v = (0, 1). Find A^2 v.": [[7, 11]],
    "a_n = a_{n-1} + a_{n-2}, a_0 = sqrt(2), a_1 = 1. Find a_1 + a_2.": [2 + sp.sqrt(2)],
    f"{A} Find A^2 v, where v = [1; 0].": [[18, 14]],
    f"{A} Let B = A - 3I. Find B^2.": [[[3, 1], [2, 2]]],
    f"{U} Conjecture a formula and prove it using induction.": [
        6 - 4 / 2 ** sp.Symbol("n", integer=True),
        True,
    ],
    f"{A} Show that (A - 5I_2)(A - 2I_2) = O.": [True],
    "A = [[2, 0], [0, 1]]. Find P and D. Find D^3.": [
        ([[1, 0], [0, 1]], [[2, 0], [0, 1]]),
        [[8, 0], [0, 1]],
    ],
    "u_{n+1} = m u_n + c, where the first three terms are 32, 12 and 2. Find the values of m and c.": [
        F(1, 2),
        -4,
    ],
    "u_{n+1} = 2u_n - 7, u_1 = k.\n1. Find u_2.\n2. Show that u_3 = 4k - 21.": [2 * k - 7, True],
    "A = [[3, 1], [0, 3]]. Show that A is not diagonalisable. Find the multiplicities.": [
        True,
        [[3, 2, 1]],
    ],
    "A = [[0, -1], [1, 0]]. Is A diagonalisable? Is A diagonalisable over the reals?": [
        True,
        False,
    ],
    "A = [[1, k], [0, 1]]. Find A^2014.": [[[1, 2014 * k], [0, 1]]],
    "P = [[0, 1], [1, 0]]. Find the limiting distribution. Find the steady state.": [
        None,
        [F(1, 2), F(1, 2)],
    ],
    "P = [[0.9, 0.1], [0.5, 0.5]], x(k+1) = x(k) P. Find the eigenvectors of P.": [
        [[1, 1], [-1, 5]]
    ],
    "u_{n+1} = 4u_n - 3, u_1 = k, u_2 = 5. Find u_3 in terms of k. Find k.": [16 * k - 15, 2],
    "u_{n+1} = 4u_n - 3, u_1 = k. (a) Find u_2. (b) Given that u_3 = 17, find k. (c) Find u_2.": [
        4 * k - 3,
        2,
        5,
    ],
    r"u_{n+1} = 4u_n - 3, u_1 = k. Given that \sum_{r=1}^{3} u_r = 66, find k.": [4],
    "B_n = 2B_{n-1} - P, B_0 = L, B_2 = 0. Find L in terms of P.": [3 * sp.Symbol("P") / 4],
}


@pytest.mark.parametrize("text", EXAMPLES, ids=ascii)
def test_an_example(text):
    assert answered(text) == EXAMPLES[text]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{U} Find u_3 and u_5.", ["Stepping with the rule"]),
        (f"{U} Find the equilibrium. Is it stable?", ["The equilibrium", "The characteristic equation"]),
        (f"{U} Prove by induction that u_n = 6 - 4/2^n.", ["By induction"]),
        (f"{FIBONACCI} Prove by induction that F_1 + ... + F_n = F_{{n+2}} - 1.", ["By induction"]),
        ("Find the steady state of [0.6 0.3; 0.4 0.7].", ["Solving for the steady state"]),
        (f"{U} Prove the formula by induction.", ["By induction"]),
        (f"{A} Prove the formula by induction.", ["By induction"]),
        (f"{A} Find A^10.", ["Multiplying"]),
        (f"{A} Find the eigenvalues.", ["Eigenvalues"]),
        (f"{A} Find the eigenvalues. Diagonalise A.", ["Eigenvalues and eigenvectors", "Diagonalising"]),
        (
            f"{A} Diagonalise A to find A^3.",
            ["Eigenvalues and eigenvectors", "Diagonalising", "Every power at once", "The formula", "Using the formula"],
        ),
    ],
)  # fmt: skip
def test_the_working_fits_the_question(text, expected):
    assert titles(text) == expected


@pytest.mark.parametrize("problem", [U, A, SYSTEM])
def test_asking_for_the_formula_changes_nothing(problem):
    steps = derive(f"{problem} Find a closed form.")
    assert (str(steps), steps.answers) == (str(derive(problem)), {})


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (f"{U} Find u_12.", "u(12) = 6143/1024 That is about 5.99902."),
        (f"{U} Find u_5 to 2 decimal places.", "To 2 decimal places, that is 5.88."),
        (f"{U} Find u_12 to 3 significant figures.", "To 3 significant figures, that is 6.00."),
        (f"{FIBONACCI} Find F_{{100000}}.", "F(100000) ≈ 2.59741·10^20898 The exact value is too long"),
        (f"{FIBONACCI} Find the limit.", "As n → ∞, F(n) → ∞."),
        (f"{A} Find the steady state.", "A is not stochastic"),
        (f"{A} Find Q and E with A = QEQ^-1.", "A = Q·E·Q^-1, where"),
        ("P = [[1-p, p], [q, 1-q]]. Find the steady state.", "That needs p + q ≠ 0."),
        ("u_{n+1} = k u_n + 12, u_1 = 16, u_2 = 24", "The given values fix k = 3/4."),
        ("u_{n+1} = k u_n, u_0 = 1, u_1 = 3. Find k.", "k = 3 For every n ≥ 0, u(n) = 3^n"),
    ],
)  # fmt: skip
def test_what_the_answer_shows(text, shown):
    assert shown in answer_of(text)


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ("Find u_{10^12}.", "too large"),
        ("List the first 101 terms.", "the limit is 100"),
        ("Find u_3 to 101 decimal places.", "the limit is 100"),
        ("Find u_3 mod 0.", "must be positive"),
        ("Find u_3 mod 7.", "not a whole number"),
    ],
)
def test_a_question_that_cannot_be_answered_says_why(question, cause):
    steps = derive(f"{U} {question} Find u_1.")
    assert steps.answers == {"u(1)": 4}
    assert [f"“{question}”" in note and cause in note for note in steps.notes] == [True]


def test_a_second_diagonalisation_keeps_the_eigenvalues_names():
    shown = answer_of("A = [[0, -1], [1, 0]]. Find P and D. Find Q and E such that A = Q E Q^-1.")
    assert "E = [[λ₁, 0], [0, λ₂]] and λ₁ = i and λ₂ = -i." in shown  # the roots of λ² + 1


def test_each_matrix_that_is_asked_about_is_shown():
    shown = answer_of(
        "A = [[1, 1], [0, 2]], B = [[3, 0], [1, 1]], x(k+1) = A B x(k), x(0) = (1, 0)."
        " Find the eigenvalues of A. Find the eigenvalues of B. Is B diagonalisable?"
    )
    assert re.findall(r"The matrix is (.*?)\.", shown) == [
        "A = [[1, 1], [0, 2]]",
        "B = [[3, 0], [1, 1]]",
    ]


def test_a_limit_asked_for_twice_leaves_the_other_sequence_its_reason():
    shown = answer_of(f"{SYSTEM} Find the limit of x_n to 2 decimal places. Does it converge?")
    assert [shown.count(f"{name}(n) converges.") for name in "xy"] == [1, 1]
    assert "x(n) → 60 " in shown and shown.endswith("y(n) → 30")  # 90 in all, shared 2 to 1


THIRDS = "u_{n+1} = u_n/3 + 1, u_0 = 1."  # u(n) = 3/2 - 1/(2·3^n)


def test_a_value_asked_for_again_shows_its_second_rounding():
    text = f"{THIRDS} Find u_5 to 1 decimal place. Find u_5 to 2 decimal places."
    exact = F(3, 2) - F(1, 2 * 3**5)
    assert derive(text).answers == {"u(5)": exact}
    assert answer_of(text).lstrip("- ") == (
        f"u(5) = {exact} To 1 decimal place, that is {float(exact):.1f}."
        f" To 2 decimal places, that is {float(exact):.2f}."
    )


def test_a_second_rounding_after_another_answer_says_what_it_rounds():
    shown = answer_of(
        f"{THIRDS} Find u_5 to 1 decimal place. Find u_6 to 2 decimal places."
        " Find u_5 to 2 decimal places."
    )
    exact = F(3, 2) - F(1, 2 * 3**5)
    assert shown.endswith(f"u(5) = {exact} To 2 decimal places, that is {float(exact):.2f}.")


def test_a_question_that_is_only_repeated_is_answered_once():
    once = f"{THIRDS} Find u_5 to 1 decimal place. Find u_6."
    assert answer_of(f"{once} Find u_5 to 1 decimal place.") == answer_of(once)


def test_letters_to_be_found_are_not_a_list_of_first_terms():
    steps = derive("Find the values p and q with u_{n+1} = p u_n + q, u_1 = 2, u_2 = 5, u_3 = 11")
    p, q = steps.answers["p"], steps.answers["q"]
    assert (2 * p + q, 5 * p + q) == (5, 11)


def test_a_claim_that_induction_does_not_suit_says_so():
    steps = derive(f"{FIBONACCI} Prove by induction that F_{{n+1}}^2 - F_n F_{{n+2}} = (-1)^n.")
    assert [*steps.answers.values()] == [True]
    assert steps.notes == ("This was proved directly, and not by induction.",)


def test_a_term_outside_a_finite_problem_is_not_given():
    assert derive("w(i) = 0.6w(i+1) + 0.4w(i-1), w(0) = 0, w(4) = 1. Find w(9).").answers == {}


def test_the_answers_are_read_only():
    with pytest.raises(TypeError, match="read-only"):
        derive(f"{U} Find u_1.").answers["u(1)"] = 0


@pytest.mark.parametrize("matrix", [[[2, 1], [0, 3]], "M = [2 1; 0 3]", "x(k+1) = [2 1; 0 3] x(k)"])
@pytest.mark.parametrize("start", [[1, 2], sp.Matrix([1, 2]), [[1, 2]], ("1", 2.0)], ids=range(4))
def test_a_matrix_may_be_given_a_start(matrix, start):
    (a, b), (c, d) = matrix_powers([[2, 1], [0, 3]], 6)[5]
    assert derive(matrix, start=start).closed_form(5) == [a + 2 * b, c + 2 * d]


def test_a_question_may_use_the_start():
    assert derive(f"{A} Find the state after 1 step.", start=[1, 0]).answers == {"u(1)": [4, 2]}
    (note,) = derive([[0.9, 0.1], [0.5, 0.5]], start=[1, 0]).notes
    assert "multiply a column" in note


@pytest.mark.parametrize(
    ("problem", "start", "cause"),
    [
        (A, [1, 2, 3], "must have 2"),
        (A, [[1, 2], [3, 4]], "one row or one column"),
        (A, ["k", 1], "a name already"),
        (f"{A} u_0 = (1, 0)", [1, 2], "first vector already"),
        (Recurrence([2], [1]), [1], "only a matrix"),
    ],
)
def test_a_start_that_does_not_fit_is_refused(problem, start, cause):
    with pytest.raises(FibdocError, match=cause):
        derive(problem, start=start)


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (f"{U} Find u_3.", {"method": "characteristic"}),
        ([[2, 1], [0, 3]], {"start": [1, F(1, 2)]}),
        ("a_n = 2a_{n-1}, a_0 = c, a_1 = 6. Find c.", {}),
    ],
)
def test_the_steps_and_their_formulas_can_be_stored(problem, options):
    steps = derive(problem, **options)
    copy, formula = pickle.loads(pickle.dumps((steps, steps.closed_form)))
    assert (str(copy), copy.answers) == (str(steps), steps.answers)
    assert (str(formula), formula(0)) == (str(steps.closed_form), steps.closed_form(0))


def test_a_long_loan_is_worked_in_letters_and_powers():
    steps = derive("B_n = 1.005B_{n-1} - P, B_0 = 200000, B_360 = 0. Find P to 2 decimal places.")
    assert iterate([F(201, 200)], [200000], 361, lambda _: -steps.answers["P"])[-1] == 0
    assert "1.005^360" in str(steps) and "that is 1199.10." in str(steps)
    assert max(map(len, str(steps).split())) < 40


def test_a_loan_to_a_far_boundary_has_no_false_special_case():
    # With no interest the balance falls evenly, which putting r = 0 in the payment would miss.
    shown = answer_of("B_n = (1 + r)B_{n-1} - P, B_0 = L, B_N = 0. Find P.")
    assert "P = L·r·(1 + r)^N/((1 + r)^N - 1)" in shown and "If r = 0" not in shown
