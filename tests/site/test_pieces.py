"""A definition may come in pieces, in any order, and a name that is missing is reported once."""

from itertools import permutations

import pytest

from fibdoc.reading.claims.declarations import scope_of
from fibdoc.site.proofs.page_proof import Reader

PELL = ["P_n = 2P_{n-1} + P_{n-2}", "P_0 = 0", "P_1 = 1"]
A = r"A = \begin{bmatrix} 2 & 1 \\ 1 & 0 \end{bmatrix}"


def read(definitions, *claims):
    reader = Reader()
    for formula in (*(rf"\define {each}" for each in definitions), *claims):
        reader.objection(formula)
    return reader.outcomes()


def objections(definitions, *claims):
    return [each.objection for each in read(definitions, *claims) if each.objection]


@pytest.mark.parametrize(
    ("pieces", "true", "false"),
    [
        (PELL, "P_5 = 29", "P_5 = 30"),
        ([r"a(n) = 3a(n-1) + c, n \ge 1", "a(0) = 1", "c = 2"], "a(2) = 17", "a(2) = 9"),
        (["a_{n+2} = a_{n+1} + a_n, a_1 = 1", "a_2 = 3"], "a_n = L_n", "a_n = F_n"),
        (["b_{n+1} = 2b_n", "b_{2020} = 3"], "b_{2023} = 24", "b_{2023} = 8"),
        (["a_n = a_{n-1} + a_{n-2}", "a_0 = a_1 = 1"], "a_5 = 8", "a_5 = 5"),
        (["x_{n+1} = x_n + y_n", "y_{n+1} = x_n", "x_0 = 1", "y_0 = 0"], "x_5 = 8", "y_5 = 8"),
        (["u_{k+1} = A u_k", "u_0 = (1, 0)", A], "u_3 = (12, 5)", "u_3 = (5, 12)"),
        (["u_k = A^k u_0", "u_0 = (1, 0)", A], "u_3 = (12, 5)", "u_3 = (5, 12)"),
        (["u_{k+1} = A u_k + b", "u_0 = (1, 0)", A, "b = (1, 1)"], "u_2 = (9, 4)", "u_2 = (5, 2)"),
        (
            [r"\pi_{n+1} = \pi_n Q", r"\pi_0 = [[1, 0]]", "Q = [[0.9, 0.1], [0.5, 0.5]]"],
            r"\pi_2 = [[0.86, 0.14]]",
            r"\pi_2 = [[0.86, 0.7]]",
        ),
        ([*PELL, "v_n = (P_{n+1}, P_n)"], "v_3 = (12, 5)", "v_3 = (5, 2)"),
        ([r"d = \det A", A], "d = -1", "d = 1"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_pieces_in_every_order(pieces, true, false):
    for order in permutations(pieces):
        outcomes = read(order, true, false)
        statuses = ["defined"] * len(pieces) + ["proved", "failed"]
        assert [each.status for each in outcomes] == statuses, (order, outcomes)
        assert "it is false" in outcomes[-1].objection
        assert not any(each.remark for each in outcomes[:-2]), order


@pytest.mark.parametrize(
    ("later", "true"),
    [
        (["P_0 = 2", "P_1 = 2"], "P_4 = 34"),
        (["P_1 = 3"], "P_3 = 15"),
        (["P_n = 3P_{n-1}", "P_0 = 1"], "P_3 = 27"),
        (["P_0 = 1", "P_n = 3P_{n-1}"], "P_3 = 27"),
        (["P_2 = 4", "P_n = 3P_{n-1}"], "P_3 = 12"),
        (["P_n = 3P_{n-1}, P_1 = 2"], "P_3 = 18"),
        (["P_n = n^2"], "P_1 + P_3 = 10"),
        (["P = 3", "P_1 = 4"], "P P_1 = 12"),
    ],
)
@pytest.mark.parametrize("first", [PELL, [", ".join(PELL)]], ids=["in pieces", "whole"])
def test_a_piece_that_is_given_again_takes_the_place_of_the_old_one(first, later, true):
    assert objections([*first, *later], true) == []


def test_a_new_rule_does_not_take_the_old_rules_values():
    assert objections([*PELL, "P_n = 3P_{n-1}"], "P_2 = 0")


def test_a_whole_definition_does_not_take_an_earlier_name_for_a_value():
    assert objections(["x_1 = 5", "x_n = 2x_{n-1}, x_0 = 1"], "x_1 = 2") == []
    assert objections(["x_1 = 5", "x_n = 2^n"], "x_1 = 2") == []


def test_a_value_that_cannot_be_a_term_replaces_the_sequence_with_a_remark():
    *_, replaced, claim = read([*PELL, "P_1 = (1, 1)"], "2 P_1 = (2, 2)")
    assert "takes the place of the sequence P" in replaced.remark and claim.status == "proved"


def test_what_was_defined_from_a_sequence_keeps_its_first_values():
    assert objections([*PELL, "d = P_2", "P_1 = 3"], "d = 2", "P_2 = 6") == []


def test_a_piece_that_nothing_completes_is_reported():
    assert len(objections(["x_{n+1} = x_n + y_n", "x_0 = 1"], "x_1 = 1")) == 1


def test_a_claim_before_the_last_piece_is_reported():
    coupled = r"\define y_{n+1} = x_n, x_0 = 1, y_0 = 0"
    rule, claim, _ = read(["x_{n+1} = x_n + y_n"], "x_5 = 9", coupled)
    assert rule.status == "defined" and claim.objection


def test_what_a_completed_definition_claims_is_checked():
    assert "it is false" in objections([r"d = \det A = 1", A])[0]


def test_an_answer_box_reads_the_same_pieces():
    scope = scope_of(["x_{n+1} = x_n + y_n", "y_{n+1} = x_n", "x_0 = 1, y_0 = 0"])
    assert scope.has_index["x"] and scope.has_index["y"]


@pytest.mark.parametrize(
    ("definitions", "claims", "report"),
    [
        ([], ["Q^2 = [[1, 0], [0, 1]]", r"\det(Q - xI) = x^2", "Q (1, 1) = (1, 2)"], "Q is never"),
        (["v = (1, 1)"], ["Q v = 2v", "Q^2 = [[1, 0], [0, 1]]"], "Q is never"),
        ([A], [r"A x = \lambda x + (0, 0)", "x = (1, 2)"], "x is never"),
        ([A], ["A = X D X^{-1}", "X = A", "D^2 = A"], "D and X are never"),
        ([], ["G_2 = 2", "G_3 = 5", "G_{n+1} = 2G_n"], "G₂ is never"),
        ([], ["g(2) = 2", "g(3) = 5"], "g is never"),
        (["Q = [[1, 2], [3]]"], ["Q^2 = [[1, 0], [0, 1]]", r"\det Q = 1"], "rows"),
        ([r"c = \log 2"], ["c = 1", "2c = 2"], "log"),
    ],
)
def test_a_missing_name_is_reported_once(definitions, claims, report):
    first, other = objections(definitions, *claims, "F_5 = 6")
    assert report in first and "shapes" not in first and "F(5) = 6" in other


def test_shapes_that_no_definition_would_mend_are_still_reported():
    assert "different shapes" in objections([A], "t A = (1, 2) + A")[0]


@pytest.mark.parametrize(
    "page",
    [
        [r"\define d = 1", r"\define d = \det A", "d = 1", rf"\define {A}"],
        [r"\define x_n = 2^n", r"\define x_{n+1} = x_n + y_n, x_0 = 5", "x_0 = 1",
         r"\define y_{n+1} = x_n, y_0 = 0"],
        [r"\define x_0 = 1", r"\define x_{n+1} = x_n + y_n, x_0 = 5", "x_0 = 1",
         r"\define y_{n+1} = x_n, y_0 = 0"],
    ],
)  # fmt: skip
def test_a_name_that_waits_for_a_piece_has_lost_its_old_meaning(page):
    outcomes = read([], *page)
    assert [each.status for each in outcomes] == ["defined", "defined", "failed", "defined"]
    assert outcomes[2].objection


def test_what_a_definition_claims_is_about_the_value_that_it_gives():
    assert objections(["r = 2", "r = 2r = 4"]) == []
    assert "it is false" in objections(["r = 2", "r = 2r = 8"])[0]


SUM = "a_n = a_{n-1} + a_{n-2}"


@pytest.mark.parametrize(
    ("definitions", "true"),
    [
        ([f"{SUM}, a_1 = 1, a_2 = 1", "a_0 = 2, a_1 = 1"], "a_3 = 4"),
        ([f"{SUM}, a_1 = 1, a_2 = 1", "a_0 = 2"], "a_3 = 4"),
        (["a_1 = 2, a_2 = 3", SUM, "a_0 = 0", "a_1 = 1"], "a_3 = 2"),
        ([A, "x_1 = (1, 1)", "x_2 = (1, -1)", "x_0 = (1, 0)", "x_{k+1} = A x_k"], "x_2 = (5, 2)"),
        ([A, "x_1 = (1, 1)", "x_{k+1} = A x_k", "x_0 = (1, 0)"], "x_2 = (5, 2)"),
    ],
)
def test_a_new_first_value_leaves_behind_the_later_ones_of_an_earlier_example(definitions, true):
    outcomes = read(definitions, true)
    assert outcomes[-1].status == "proved"
    assert any("the rule now gives" in each.remark for each in outcomes)


@pytest.mark.parametrize(
    ("definitions", "true"),
    [
        ([r"a_n = 2a_{n-1}, n \ge 2", "a_1 = 5", "a_0 = 1"], "a_2 = 10"),
        (["a_n = 2^n", "a_1 = 5", "a_0 = 7"], "a_1 = 5"),
        (["a_n = r a_{n-1}", "a_1 = 6", "a_0 = 2"], "r = 3"),
    ],
)
def test_a_later_value_that_is_needed_is_kept(definitions, true):
    assert objections(definitions, true) == []


@pytest.mark.parametrize("start", ["", ", x_0 = 1, x_1 = 1"])
def test_roots_may_have_the_letter_of_a_sequence(start):
    roots = ["x_n = 5x_{n-1} - 6x_{n-2}" + start, "x_1 = 2", "x_2 = 3"]
    assert objections(roots, "x(x - 5) + 6 = (x - x_1)(x - x_2)", "x_3 = 3") == []
    assert "it is false" in objections(roots, "x^2 = (x - x_1)(x - x_2)")[0]
    assert objections([*roots, "p = (x - x_1)(x - x_2)"], "p = x^2 - 5x + 6") == []
    assert objections([*roots, "x = 4"], "x - x_1 = 2") == []


def test_a_false_formula_is_reported_once_its_name_has_been_defined():
    missing, false = objections([], "c_1 = 1", r"\define c_1 = 2", "c_1 = 1")
    assert "never defined" in missing and "it is false" in false


def test_a_remark_on_a_declaration_does_not_spare_what_it_claims():
    assert "it is false" in objections([*PELL, r"P_1 = (1, 1) \approx (2, 2)"])[0]
