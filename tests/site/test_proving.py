"""What a proved page may declare, and what its author is told."""

import pytest

from fibdoc.site.proofs.page_proof import Reader


def after(*declarations):
    reader = Reader()
    assert [reader.objection(rf"\declare {each}") for each in declarations] == [""] * len(
        declarations
    )
    return reader


@pytest.mark.parametrize(
    ("declarations", "true_before", "true_after"),
    [
        ([r"\lambda = 2", r"\lambda"], r"\lambda^2 = 4", r"2\lambda - \lambda = \lambda"),
        (["a = 1; b = 2", r"a \text{ and } b"], "a + b = 3", "a + b = b + a"),
        (["x_1 = 3", "x_1, x_2"], "x_1 = 3", "x_1 x_2 = x_2 x_1"),
        (["u_k = (F_k, 1)", "u"], "u_0 = (0, 1)", "u u = u^2"),
        (["c = 1", r"\varphi"], r"\varphi^2 = \varphi + 1", r"c \varphi = \varphi"),
        (["B = [[1, 0], [0, 1]]", "I"], "B = I", "I + 1 = 1 + I"),
        ([r"n \text{ even}", "n"], "(-1)^n = 1", "(-1)^{2n} = 1"),
    ],
)
def test_a_name_declared_with_no_value_is_free_again(declarations, true_before, true_after):
    assert after(declarations[0]).objection(true_before) == ""
    assert after(*declarations).objection(true_before) != ""
    assert after(*declarations).objection(true_after) == ""


def test_what_was_defined_from_a_name_keeps_its_value():
    assert after("c = 2", "d = c + 1", "c").objection("d = 3") == ""


def test_a_stray_letter_beside_a_definition_frees_nothing():
    assert Reader().objection(r"\declare z = 2; y") != ""


def test_a_product_of_matrices_in_letters_has_powers():
    reader = after(r"D = [[a, 0], [0, b]]; X = [[p, q], [r, s]]; ps - qr \ne 0; k \ge 0")
    assert (reader.objection("(X D X^{-1})^k = X D^k X^{-1}"), reader.remark) == ("", "")
    assert "it is false" in reader.objection("(X D X^{-1})^k = X^{-1} D^k X")
    assert "not decided" in reader.objection(r"(\sqrt2 X)^k = \sqrt2^k X^k")
    assert "not decided" in reader.objection(r"(X^k X)^m = X^{km} X^m")


@pytest.mark.parametrize(
    ("declarations", "formula", "needs"),
    [
        ([], r"\sum_{k=1}^n 1 = n", "n ≥ 1"),
        ([], r"\sum_{k=1}^n 1 = n \text{ for even } n", "n ≥ 1"),
        ([], r"\sum_{k=1}^n 1 = n, \quad n \ge 0", ""),
        ([r"n \ge 1"], r"\sum_{k=1}^n 1 = n", ""),
        ([], r"1 + x + \cdots + x^n = \frac{x^{n+1} - 1}{x - 1}, n \ge 0", "x - 1 ≠ 0"),
        ([r"x \ne 1"], r"1 + x + \cdots + x^n = \frac{1 - x^{n+1}}{1 - x}, n \ge 0", ""),
        ([r"x \ne 1", "x"], r"\frac{x - 1}{x - 1} = 1", "x - 1 ≠ 0"),
        ([], r"\frac{x + 1}{x + 1} = 1, x > 0", ""),
        ([], r"\frac{F_{2n}}{F_n} = L_n, F_n \ne 0", ""),
        ([], r"\frac{x}{x} = 1, \qquad \frac{y}{y} = \frac{x}{x}", "x ≠ 0, y ≠ 0"),
        ([], "(-1)^{2x} = 1", "x an integer"),
        ([], r"(-1)^{2x} = 1, x \in \mathbb{Z}", ""),
        ([], r"2^{x+1} = 2 \cdot 2^x, x > 0", ""),
        ([], "F_{n+2} = F_{n+1} + F_n", ""),
    ],
)
def test_the_author_is_told_of_a_condition_that_is_not_stated(declarations, formula, needs):
    reader = after(*declarations)
    assert reader.objection(formula) == ""
    assert reader.remark.partition("only for ")[2].partition(". ")[0] == needs


def test_a_false_claim_about_all_integers_is_not_published():
    assert "it is false" in Reader().objection(r"\sum_{k=1}^n 1 = n \text{ for all integers } n")
