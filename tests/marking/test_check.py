"""Answers that are right, wrong or refused, as people type them."""

import json
import pickle
import random
import warnings
from pathlib import Path

import pytest
from fuzz import mark_at_random
from marked import DOUBLING, FORCED, REFUSED, RIGHT, WRONG, B, H, M
from oracle import iterate

from fibdoc import FibdocError, check, derive

SAMPLES = json.loads((Path(__file__).parents[1] / "answers.json").read_text("utf-8"))
ABSORBING = "P = [1 0.5 0; 0 0 0; 0 0.5 1]"
# For a sample's mistake, the words that its reason must have, if not the mistake's own.
TOLD = {
    "initial values": "misses the initial value",
    "index shifted": "index is shifted",
    "added term left out": "added term left out",
    "brackets round a negative base": "negative base needs brackets",
    "powered entry by entry": "entry by entry",
    "order": "different orders",
}


@pytest.mark.parametrize("case", SAMPLES, ids=lambda case: case["answer"])
def test_a_sample(case):
    verdict = check(case["problem"], case["answer"])
    assert verdict.right is case["right"] is bool(verdict)
    assert TOLD.get(mistake := case.get("mistake", ""), mistake) in verdict.reason


@pytest.mark.parametrize("problem", RIGHT)
def test_right_answers(problem):
    assert [answer for answer in RIGHT[problem] if not check(problem, answer)] == []


@pytest.mark.parametrize("problem", WRONG)
def test_wrong_answers_are_told_why(problem):
    for answer, words in WRONG[problem].items():
        verdict = check(problem, answer)
        assert not verdict.right and words in verdict.reason, answer


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("problem", REFUSED)
def test_what_is_not_read_or_not_decided_is_never_called_wrong(problem):
    for answer, words in REFUSED[problem].items():
        with pytest.raises(FibdocError, match=words):
            check(problem, answer)


@pytest.mark.parametrize(
    ("problem", "formula", "right", "words"),
    [
        ("a(n) = 2a(n-1), a(3) = 8", "a_n = 2^n", True, "n ≥ 3"),
        ("a(n) = 2a(n-1), a(3) = 8", "2^n + (n-3)(n-4)", False, "first at a(5)"),
        ("b(n) = 7b(n-1) - 12b(n-2)", "A 3^n + B 4^n", True, "every solution"),
        ("b(n) = 7b(n-1) - 12b(n-2), b(0) = 1", "A 3^n + B 4^n", False, "b(0) = 1"),
        ("b(n) = 7b(n-1) - 12b(n-2)", "A 3^n + B 5^n", False, "breaks the rule"),
        ("[1 1; 0 1]", "[[1, k], [0, 1]]", True, "k ≥ 0"),
        ("u(k+1) = A u(k), A = [2 0; 0 3], u(0) = (1, 1)", "(2^k, 3^k)", True, "k ≥ 0"),
        ("x(n+1) = y(n), y(n+1) = x(n), x(0) = 1, y(0) = -1", "y(n) = (-1)^n", False, "y(0)"),
    ],
)
def test_a_formula_for_each_sort_of_problem(problem, formula, right, words):
    verdict = check(problem, formula)
    assert verdict.right is right and words in verdict.reason


# By hand, M·(2, 1) = 6·(2, 1) and M·(1, -2) = (1, -2), and -2ⁿ⁺¹ = 3·(-2ⁿ) + 2ⁿ.
@pytest.mark.parametrize(
    ("problem", "question", "answer", "right"),
    [
        (f"A = {M}", "Trouver un vecteur propre de A.", "(2, 1)", True),
        (f"A = {M}", "Halla un vector propio de A.", "(2, 1)", True),
        (f"A = {M}", "Bestimme einen Eigenvektor von A.", "(2, 1)", True),
        (f"A = {M}", "Bestimme die Eigenvektoren von A.", "(2, 1)", False),
        (f"A = {M}", "Trouver un vecteur propre pour toutes les valeurs propres.", "(2, 1)", False),
        (f"A = {M}", "Trouver une valeur propre de A.", "6", True),
        (f"A = {M}", "Halla un autovalor de A.", "6", True),
        (f"A = {M}", "Halla los autovalores de A.", "6", False),
        (f"A = {M}", "Trouver une matrice P telle que P^-1AP est diagonale.", "[2 1; 1 -2]", True),
        (ABSORBING, "Trouver un état stable.", "(1, 0, 0)", True),
        (ABSORBING, "Halla una distribución estacionaria.", "(1, 0, 0)", True),
        (ABSORBING, "Trouver les états stables.", "(1, 0, 0)", False),
        (FORCED, "Trouver une solution particulière.", "-2^(n+1)", True),
        (FORCED, "Bestimme eine partikuläre Lösung.", "-2^(n+1)", True),
        (FORCED, "Trouver une solution particulière et la solution générale.", "-2^(n+1)", False),
    ],
)
def test_one_is_told_from_all_in_each_language(problem, question, answer, right):
    assert check(f"{problem}. {question}", answer).right is right


@pytest.mark.parametrize(
    ("problem", "answer", "words"),
    [
        (f"{DOUBLING} Konvergiert oder divergiert die Folge?", "ja", "cannot be marked"),
        (f"{DOUBLING} La suite est-elle convergente ou divergente ?", "non", "cannot be marked"),
        (f"{FORCED}. Halla la solución homogénea.", "A 3^n", "added term out"),
        (f"{FORCED}. Trouver une solution.", "-2^(n+1)", "general one may be wanted"),
    ],
)
def test_what_is_refused_in_english_is_refused_in_each_language(problem, answer, words):
    with pytest.raises(FibdocError, match=words):
        check(problem, answer)


def test_words_beside_a_general_solution_are_not_dropped():
    with pytest.raises(FibdocError, match="halve"):
        check("a(n) = 2a(n-1)", "c 2^n. Then halve it.")


def test_a_formula_that_holds_for_many_terms_is_still_wrong_and_told_where():
    roots = "".join(f"(n - {i})" for i in range(30))
    assert "first at b(30)" in check(B, f"2*5^n - 2^n + {roots}").reason


def test_a_general_solution_that_is_asked_beside_given_values_is_said_to_be_unmarked():
    problem = "a(n) = 2a(n-1). (a) Find the general solution. (b) Solve it with a(0) = 3."
    assert check(problem, "3*2^n").reason.endswith("The general solution was not marked.")
    assert (
        "general" not in check("a(n) = 2a(n-1), a(0) = 3. Find the general term.", "3*2^n").reason
    )


def test_only_so_many_decimals_are_tried_for_rounding():
    answers = ("0.333" + "".join(f" + 0*{i}.125" for i in range(count)) for count in (39, 40))
    verdicts = [check("a(n) = a(n-1), a(0) = 1/3", answer) for answer in answers]
    assert [(x.right, "close" in x.reason) for x in verdicts] == [(False, True), (False, False)]


def test_no_reason_or_refusal_gives_a_value_away():
    value = str(iterate([3], [1], 10, lambda _: 4)[9])
    for answer in ("1", "h(9)", "3^9", f"{value}.5"):
        assert value not in check(f"{H}. Find h(9).", answer).reason
    with pytest.raises(FibdocError) as refusal:
        check("a(n) = r a(n-1) + 77, a(0) = 0", "sin(r)")
    assert "77" not in str(refusal.value)


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("b(n) = 7b(n-1) - 10b(n-2)", "A 2^n + B 5^n + 1"),  # not an exponent without brackets
        ("a(n) = 4a(n-2), a(0) = 1, a(1) = 1", "n 2^n"),  # -2 is a root anyway
        ("a(n) = 6a(n-1) - 9a(n-2), a(0) = 1, a(1) = 3", "2*3^n"),  # it needs no factor n
        ("a(n) = 6a(n-1) - 9a(n-2), a(0) = 1, a(1) = 6", "0"),
        ("a(n) = 3a(n-1) + 4, a(0) = 1", "0"),
        (B, "2*5^n - 2^n + δ(n, 0)"),
        ("a(n) = a(n-1) + 2a(n-2), a(0) = 2, a(1) = 7", "3*2^n - (-1)^n + 5"),  # 1 is only extra
    ],
)
def test_a_slip_that_would_not_give_the_answer_is_not_named(problem, answer):
    reason = check(problem, answer).reason
    assert not [
        x for x in ("brackets", "flipped", "factor n", "left out", "from which") if x in reason
    ]


@pytest.mark.parametrize(
    "problem",
    [
        "a(n) = a(n-1) + a(n-2) + a(n-3), a(0) = a(1) = 0, a(2) = 1",
        "a(n) = a(n-1) + a(n-2) + a(n-3)",
        "a(n) = 2a(n-1) - 5a(n-2), a(0) = 1, a(1) = 2",
        "a(n) = a(n-1)/2 + u(n-3), a(0) = 1",
        "a(n) = 1.05a(n-1) - 300, a(1) = 5000",
        "y(t+2) - 2y(t+1) + 2y(t) = 5",
        "B(n) = (1 + r)B(n-1) - m, B(0) = L",
        "w(i) = p w(i+1) + (1-p) w(i-1), w(0) = 0, w(N) = 1",
        "a(n) = p a(n-1) + q a(n-2)",
        "p(n+1) = p(n) + 2q(n), q(n+1) = p(n) + q(n), p(0) = 1, q(0) = 0",
        "u(k+1) = A u(k), A = [2 1; 0 2]",
        "[1 1 0; 1 0 0; 0 0 3]",
        "[0 1 0; 0 0 1; 1 1 1]",
        "[[1 - a, b], [a, 1 - b]]",
        "[0 1; 0 0]",
    ],
)
def test_whatever_formula_is_printed_is_right(problem):
    formulas = derive(problem).formulas.values()
    with warnings.catch_warnings(action="ignore"):
        for write in (repr, lambda x: x.latex(), lambda x: x.markdown()):
            assert check(problem, "; ".join(map(write, formulas))).right


def test_notes_on_either_text_are_raised_at_each_call():
    for _ in range(2):
        with pytest.warns(UserWarning) as caught:
            assert check(f"{H}. Half leave.", "3^(n+1) - 2, h(n) > 0 since 3 > 1")
        assert [str(each.message) for each in caught] == [
            "This was not used: “Half leave.”",
            "This was not checked: “h(n) > 0”",
            "This was not checked: “since 3 > 1”",
        ]


@pytest.mark.parametrize(
    ("problem", "answer", "note"),
    [
        (B, "A = 2, B = -1, so b(n) = 2*5^n - 2^n", "The value of [AB] was not asked for"),
        (f"Find the eigenvalues of {M}", "λ = (7 ± 5)/2 = 6, 1", r"not checked: “\(7 ± 5\)/2”"),
    ],
)
def test_working_that_is_not_checked_is_in_a_note(problem, answer, note):
    with pytest.warns(UserWarning, match=note):
        assert check(problem, answer)


def test_a_formula_says_so_when_it_is_not_what_was_asked():
    verdict = check(f"{H}. Prove by induction that h(n) = 3^(n+1) - 2.", "3^(n+1) - 2")
    assert verdict.right and verdict.reason.startswith("Only the formula could be marked.")


def test_a_verdict_can_be_stored():
    verdict = check(M, "[1 0; 0 1]")
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert b"marking" not in pickle.dumps(verdict)


@pytest.mark.parametrize("arguments", [([[1]], "1"), (H, 7)])
def test_both_arguments_are_text(arguments):
    with pytest.raises(TypeError, match="must be a str"):
        check(*arguments)


def test_a_damaged_or_misplaced_answer_is_marked_or_refused_and_never_crashes():
    rng = random.Random(1)
    for _ in range(150):
        mark_at_random(rng)  # which raises AssertionError for anything but a FibdocError
