# ruff: noqa: E501
"""Mathematics as teachers write it, on a proved page. Each true formula has a false twin."""

import re

import pytest
from sites import ROOT

from fibdoc.site.proofs.marks import Maths
from fibdoc.site.proofs.page_proof import Reader

PAGE = [
    r"\define P_n = 2P_{n-1} + P_{n-2}, P_0 = 0, P_1 = 1",  # 0, 1, 2, 5, 12, 29, 70, 169, 408, 985, 2378
    r"\define \lambda_1 = 1 + \sqrt2, \lambda_2 = 1 - \sqrt2",
    r"\define \psi = \frac{1 - \sqrt5}{2}",
    r"\define M = \begin{bmatrix} 0.9 & 0.5 \\ 0.1 & 0.5 \end{bmatrix}",
    r"\define S = \begin{bmatrix} 0 & 1 \\ 1 & 0 \end{bmatrix}",
    r"\define N = \begin{bmatrix} 1/2 & 1/2 \\ 1/2 & 1/2 \end{bmatrix}",
    r"\define u_{k+1} = M u_k, u_0 = (1, 0)",
    r"\define T_n = T_{n-1} + T_{n-2} + T_{n-3}, T_0 = 0, T_1 = 0, T_2 = 1",
    r"\define y_{n+1} = y_n / 2 + c, y_0 = 7",
]
STEADY = r"\begin{bmatrix} 5/6 & 5/6 \\ 1/6 & 1/6 \end{bmatrix}"
LIM = r"\lim_{n \to \infty}"

# A formula with a gap, what makes it true, and then what makes it false.
TWINS = [
    ("3 @ 4", "<", ">", r"\ge"),
    ("P_3 @ 5", r"\le", "<", r"\ne"),
    (r"-1 < \lambda_2 < @ < \lambda_1", "0", "-0.5", "3"),
    (r"\lambda_1 \lambda_2 = -1 @ 0", "<", ">"),
    (r"P_2 = 2, \quad \lambda_1 > @", "2", "2.5"),
    (r"\varphi^{1000} @ L_{1000}", "<", ">"),  # they differ by 10^-209
    (r"L_{5000} @ \varphi^{5000}", ">", "<"),
    (r"F_{1001} / F_{1000} @ \varphi", ">", "<"),  # by ψ^1000 / F_1000
    (r"\pi @ \frac{22}{7}", "<", ">"),
    (r"M \neq @", "S", "M"),
    (r"\lambda_1 \approx @", "2.414", "2.415", "2.413", "2.4143", "2.40"),
    (r"\varphi \approx @", "1.62", "1.61"),
    (r"@ \approx \lambda_2", "-0.4142", "0.4142", "-0.4143"),
    (r"\lambda_1 = 1 + \sqrt2 \approx @ > 2", "2.41", "2.42"),
    (r"0.9^{10} \approx @", "0.35", "0.5", "0.34"),
    (r"0.3487 \approx @", "0.35", "0.34"),
    (r"F_{100} \approx @", r"3.54 \times 10^{20}", r"3.55 \times 10^{20}", r"3.54 \cdot 10^{21}"),
    (r"F_{30} \approx @", "832000", "833000", "832100"),
    (r"F_{10} \approx @", "55", "50", "60"),
    (r"\frac13 \approx @\%", "33.3", "33.4"),
    (r"M^{10} \approx \begin{bmatrix} 0.8334 & 0.8332 \\ 0.1666 & @ \end{bmatrix}", "0.1668", "0.1667"),
    (r"u_{20} \approx (0.833, @)", "0.167", "0.166"),
    (r"\lambda_1 = @\ldots", "2.414", "2.415", "2.413"),
    (r"\frac23 = @\dots", "0.666", "0.667"),
    (r"\lambda_2 = @\ldots", "-0.4142", "-0.4143", "0.4142"),
    (r"\frac12 = @\ldots", "0.500", "0.4"),
    (r"1 = @\ldots", "0.999", "0.998"),
    (r"\varphi = 1.618\ldots = @", r"1 - \psi", "1.6181"),
    (r"(1 \pm \sqrt2)^2 = 3 @ 2\sqrt2", r"\pm", r"\mp", "+"),
    (r"\lambda_{1,2} = \frac{2 \pm \sqrt8}{2} = 1 @ \sqrt2", r"\pm", r"\mp"),
    (r"@ < 2 \pm 1", "0", "2"),
    (r"M^k \xrightarrow{k \to \infty} @", STEADY, "I"),
    (r"\lambda_2 = 1 \pm @", r"\sqrt2", r"\sqrt3"),
    (r"(1 \pm \sqrt2)^2 - 2(1 \pm \sqrt2) = @", "1", "2"),
    (r"(1 \pm 2)^2 = @", r"5 \pm 4", "9"),
    (r"F_{n+1} F_{n-1} - F_n^2 = \pm @", "1", "2"),
    (r"|\lambda_2| @ 1", "<", ">"),
    (r"\left| \lambda_2 \right| = @", r"\sqrt2 - 1", r"1 - \sqrt2"),
    (r"2|\lambda_1||\lambda_2| = @", "2", "-2"),
    (r"\lvert 1 - |{-3}| \rvert = @", "2", "4"),
    (r"|3 + 4\sqrt{-1}| = @", "5", "7"),
    (r"|F_{n+1} F_{n-1} - F_n^2| = @", "1", "(-1)^n"),
    (r"\left|F_n - \frac{\varphi^n}{\sqrt5}\right| = \frac{@^n}{\sqrt5}", r"|\psi|", r"\psi"),
    (r"|S - x I| = x^2 @ 1", "-", "+"),
    (r"|(-1)^n x^2| = @, x \ge 0", "x^2", "x", "2x^2"),
    (r"|-x - 1| = @, x > 0", "x + 1", "-x - 1"),
    (r"|-2x| = @, x > 0", "2x", "-2x"),
    (r"|(-1)^n x| = x @", r", x \ge 0", ""),
    (r"F_{10} \equiv @ \pmod{7}", "6", "5"),
    (r"F_{10} = 55 \equiv -1 \equiv @ \ (\mathrm{mod}\ 7)", "13", "14"),
    (r"P_{10} = @ \pmod 5", "-2", "2"),
    (r"F_{10} \equiv @ \quad (\bmod 7)", "6", "0"),
    (r"F_{10} \bmod 7 = @", "6", "13"),
    (r"F_{10} \not\equiv @ \mod 7", "5", "6"),
    (r"\begin{bmatrix} 1 & 1 \\ 1 & 0 \end{bmatrix}^{@} \equiv I \pmod 2", "3", "2"),
    (rf"{LIM} \frac{{P_{{n+1}}}}{{P_n}} = @", r"\lambda_1", r"\lambda_2", "2.414"),
    (rf"{LIM} F_{{n+1}} / F_n = \varphi = @\ldots", "1.618", "1.619"),
    (rf"{LIM} \frac{{T_{{n+1}}}}{{T_n}} \approx @", "1.839287", "1.839286"),
    (rf"{LIM} \frac{{L_n}}{{F_n}} = @", r"\sqrt5", "1"),
    (rf"{LIM} \frac{{F_n}}{{\varphi^n}} = @", r"\frac{1}{\sqrt5}", "1", "0"),
    (rf"{LIM} \frac{{3n + (-1)^n}}{{n + 1}} = @", "3", "0"),
    (rf"{LIM} n^3 \lambda_2^n = @", "0", "1", r"\infty"),
    (rf"{LIM} y_n = @", "2c", "c"),
    (rf"{LIM} 2^k 2^{{-n}} = @", "0", "2^k"),
    (rf"{LIM} \frac{{n}}{{n + x}} = @", "1", "0"),
    (rf"{LIM} \frac{{@}}{{T_n}} = \infty", "2^n", "1.8^n"),
    (rf"{LIM} @^n = \infty", "2", "(-1)"),
    (rf"{LIM} M^n = @", STEADY, "M", "0"),
    (rf"{LIM} M^n (p, 1 - p) = @", "(5/6, 1/6)", "(p, 1 - p)"),
    (rf"{LIM} N^n = @", "N", "I"),
    (rf"{LIM} S^{{@}} = I", "2n", "n"),
    (rf"{LIM} @^n = 0", r"\psi", "(-1)", r"\varphi", "1"),
    (rf"{LIM} @ = \infty", "P_n", "(-2)^n", "(5 - n)", r"\frac{1}{n}"),
    (r"\lim u_k = @", "(5/6, 1/6)", "(1/6, 5/6)"),
    (r"\sum_{k=0}^{\infty} \frac{F_k}{2^k} = @", "2", "1"),
    (r"M^k \to @", STEADY, "I"),
    (r"\frac{F_{n+1}}{F_n} \to @ \quad (n \to \infty)", r"\varphi", r"\psi"),
    (r"y_n = 2c + (7 - 2c) 2^{-n} \to @ \text{ as } n \to \infty", "2c", "7"),
    (r"M^n (p, 1 - p) \to @ \text{ as } n \to \infty", "(5/6, 1/6)", "(1/2, 1/2)"),
    (r"y_n \to @", "2c", "2c + 1"),
    (r"q \cdot 0.6^n + \frac23 \to @", r"0.66\ldots", r"0.67\ldots", "1"),
    (r"q + @^n \to \infty", "2", "0.5"),
    (r"F_n \to @\infty", "+", "-"),
    (r"@ \approx 0", "(M - N)^9", "S"),
    (r"(10 \bmod 7) + 1 = @", "4", "2"),
    (r"2^{-1} \equiv @ \pmod{2^3 - 1}", "4", "3"),
    (r"3 \equiv 6 \pmod @", "1", "2"),
    (rf"{LIM} \cos(@\pi n) = 1", "2", "3"),
    (r"\lim_{t \to \infty} @^t = 0", "0.9", "1.1"),
    (rf"{LIM} \left| \frac{{-P_{{n+1}}}}{{P_n}} \right| = @", r"\lambda_1", r"-\lambda_1"),
    (rf"{LIM} |(-1)^n| = @", "1", "0"),
    (r"\lambda_1 = \frac{2 \pm \sqrt8}{2} = @", r"1 \pm \sqrt2", r"2 \pm (\sqrt2 - 1)"),
    (rf"{LIM} P_n = {LIM} @ = \infty", "F_n", "(-F_n)", "2^{-n}"),
    (r"1 \pm \sqrt2 \ne @", "2", r"\lambda_2"),
    (r"@ < 2 \pm 1 < 4", "0", "1"),
    (r"F_{16} \equiv @, \; F_{17} \equiv F_1 \pmod 7", "F_0", "F_1"),
    (r"\pm\sqrt2 \approx @", r"\pm 1.414", r"\pm 1.415", r"\mp 1.414"),
    (r"u_k \underset{k \to \infty}{\longrightarrow} @", "(5/6, 1/6)", "(1, 0)"),
    (r"\define r = 1 + \sqrt3 \approx @", "2.732", "2.733"),
    (r"\define d = \det M = @", "0.4", "0.5"),
]  # fmt: skip


def read(*formulas):
    reader = Reader()
    for formula in formulas:
        reader.objection(formula)
    return reader.outcomes()


def last(formula):
    *definitions, outcome = read(*PAGE, formula)
    assert {each.status for each in definitions} == {"defined"}
    return outcome


@pytest.mark.parametrize("case", [pytest.param(case, id=case[0]) for case in TWINS])
def test_the_true_formula_passes_and_its_twins_are_false(case):
    formula, true, *false = case
    status = "defined" if "define" in formula else "proved"
    assert last(formula.replace("@", true)) == (status, "", "")
    for each in false:
        objection = last(formula.replace("@", each)).objection
        assert "it is false" in objection or "does not exist" in objection, each


@pytest.mark.parametrize(
    ("formula", "digits"),
    [
        (r"\lambda_1 \approx 2.415", "λ₁ is 2.414213562;"),
        (r"\frac14 \approx 0.35", "1/4 is 0.25;"),
        (r"F_{15} \approx 600.0", "F(15) is 610;"),
        (r"F_{100} \approx 3.55 \times 10^{20}", "F(100) is 3.542248482e+20;"),
        (r"u_1 \approx (0.8, 0.1)", "u(1) is (0.9, 0.1)\n"),
        (r"M^2 \approx [[0.9, 0.7], [0.2, 0.3]]", "M^2 is [[0.86, 0.7], [0.14, 0.3]]\n"),
    ],
)
def test_a_wrong_decimal_is_answered_with_the_right_digits(formula, digits):
    assert f"to the digits shown: it is false; {digits}" in last(formula).objection


@pytest.mark.parametrize(
    "formula",
    [
        "n < 0", r"|x| < 1", r"F_n > 10^6", r"F_n \approx 0.447 \varphi^n", r"x_7 < x_8", r"n \to \infty", r"x \to 0", r"2^x \to 1",
        r"u_k \to u_{k+1}", r"M \sim S", r"1 \sim 10", r"f: X \to Y", r"\langle a, b \rangle > 0", "<",
        r"n \to 0", r"2^n \to 1 \quad (n \to 0)", r"2^n \to 0 \text{ as } n \to -\infty", r"1 \to 2",
        r"S^n \to I \text{ for even } n", r"x^2 > 1, 3 > 2", r"f(0) \ne 0", "l_1 > l_2", r"f_0\not=0", r"x \not = 0",
    ],
)  # fmt: skip
def test_a_comparison_that_stands_alone_is_unchecked_unless_it_is_between_numbers(formula):
    assert last(formula) == ("unchecked", "", "")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (r"\pi \approx \frac{22}{7}", "must have digits on one side"),
        (r"\log 2 \approx 0.693", "log cannot be used"),
        (r"1 < 2 < 5!", "factorial"),
        (r"P_5 \approx 30 \text{ dollars}", "the word dollars"),
        (r"1.618\ldots < 1.5", "a side by itself"),
        (r"3 \nless 4", "nless"),
    ],
)
def test_the_author_is_told_of_numbers_that_could_not_be_compared(formula, cause):
    status, _, remark = last(formula)
    assert status == "unchecked" and cause in remark


@pytest.mark.parametrize(
    ("formula", "status", "remark"),
    [
        (r"q + 0.6^n \to 1", "unchecked", "false at q = 0"),
        (r"P_{n+1} / P_n \to r", "unchecked", "false at r = 0"),
        (r"x^n \to 0", "unchecked", "false at x = 1"),
        (r"2n \to x", "unchecked", "does not exist"),
        (r"\frac{n}{xn + 1} \to \frac1x", "proved", "only for x ≠ 0"),
    ],
)
def test_the_author_is_told_of_an_arrow_that_depends_on_its_letters(formula, status, remark):
    outcome = last(formula)
    assert outcome.status == status and remark in outcome.remark


@pytest.mark.parametrize(
    "formula",
    [
        "x < 3 < 2",
        r"\log 7 > 1, 3 < 2",
        "x_7 > 1 > 2",
        r"3 \leqq 2",
        r"2 \not= 2",
        "3 ⩽ 2",
        "F_n ⟶ -∞",
    ],
)
def test_a_false_comparison_is_found_whatever_stands_beside_it(formula):
    assert Maths.of(formula).is_comparison and "it is false" in last(formula).objection


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (rf"{LIM} x^n = 0", "false at x = 1"),
        (rf"{LIM} x^n = 0, x > 2", "cannot prove"),
        (rf"{LIM} (1 + 1/n)^n = 1", "not decided"),
        (rf"{LIM} \frac{{1 + (-1)^n}}{{1 + (-1)^n}} = 1", "not decided"),
        (rf"{LIM} \sqrt{{n}} = 0", "a limit needs powers and polynomials"),
        (rf"{LIM} \frac{{1}}{{\sqrt n}} = 1", "a limit needs powers and polynomials"),
        (rf"{LIM} 0 \cdot \frac{{1}}{{1 + (-1)^n}} = 0", "no single power leads"),
        (rf"{LIM} x^n = 0, x > 5", "which term leads"),
        (r"|-2^n - 1| = 2^n + 1", "the sign of what is between the bars"),
        (r"|x + 1|^2 = (x + 1)^2", "the sign of what is between the bars"),
        (r"\left| \frac{1}{x + 1} \right| = \frac{1}{x + 1}", "it is false at x = -2"),
        (rf"{LIM} ((-3)^n + 3^n) = \infty", "may oscillate"),
        (rf"{LIM} 1 + 2^{{-n}} = 1", "outside its limit"),
        (r"\lim_{x \to 0} x = 0", "that of a sequence"),
        (r"P_5 = \infty", "only a limit"),
        (r"F_n = F_n \approx 0.447 \varphi^n", "not decided"),
        (r"n + 1 = 1 + n > 0", "not decided: > is checked between numbers, and n is"),
        (r"1 = 1 < \sqrt{-1}", "not decided"),
        (r"M = M < S", "no order"),
        (r"\lambda_1 = 1 + 1.414\ldots", "a side by itself"),
        (r"\lambda_1^2 = 2.414\ldots^2", "a side by itself"),
        (r"1 = 1 < 2 \pmod 7", "belongs to a congruence"),
        (r"\varphi = \varphi \approx 1{,}618", "decimal"),
        (r"F_5 \equiv 5", "needs a modulus"),
        (r"F_5 \equiv 5 \pmod 0", "positive whole modulus"),
        (r"\frac12 \equiv 0 \pmod 4", "factor in common"),
        (r"F_{3n} \equiv 0 \pmod 2", "not decided"),
        (r"|x| = x", "false at x = -1"),
        (r"10 \bmod 7 + 1 = 2", "where this modulus ends"),
        (r"2.5 \bmod 7 = 6", "only a whole number"),
        (r"F_n \equiv 0 \pmod 7", "no free letters"),
        (r"5 \equiv 0 \pmod{5/2}", "positive whole modulus"),
        (r"\lim_{x \to \infty} \sin(\pi x) = 0", "may not be whole"),
        (r"\lim_{c \to \infty} y_1 = y_1", "defined with c in it"),
        (r"M = M \sim S", "cannot be checked"),
    ],
)
def test_what_is_not_certain_is_not_published(formula, cause):
    assert cause in last(formula).objection


@pytest.mark.parametrize(
    ("sequence", "ending"),
    [("2^n", "tends to ∞"), ("-2^n", "tends to -∞"), ("(-1)^n", "has no limit"), ("((-3)^n + 3^n)", "has no finite limit")],
)  # fmt: skip
def test_a_limit_that_does_not_exist_is_told_why(sequence, ending):
    assert f"does not exist: it {ending}\n" in last(f"{LIM} {sequence} = 0").objection


@pytest.mark.parametrize(
    ("rule", "claim", "cause"),
    [
        # Its roots are four fifth roots of 1, and it has period 5.
        ("-d_{n-1} - d_{n-2} - d_{n-3} - d_{n-4}, d_3 = 0", "d_n = 0", "which term leads"),
        # Two conjugate roots are the largest.
        ("-d_{n-2} + d_{n-3}", "1 / d_n = 0", "no single power leads"),
        ("-d_{n-2} + d_{n-3}", r"d_n = \infty", "may oscillate"),
    ],
)
def test_no_root_leads_its_conjugate(rule, claim, cause):
    sequence = rf"\define d_n = {rule}, d_0 = 0, d_1 = 0, d_2 = 1"
    assert cause in read(sequence, f"{LIM} {claim}")[1].objection


def test_a_complex_value_is_not_told_as_its_real_part():
    assert "it is false\n" in last(r"1 + \sqrt{-1} \ne \sqrt{-1} + 1").objection


def test_f_is_compared_once_it_is_defined():
    formulas = r"\define f_n = 2^n", r"f_0 \ne 0", "f_3 < 5"
    assert [each.status for each in read(*formulas)] == ["defined", "proved", "failed"]


def test_a_finite_problem_has_no_limit():
    ruin = r"\define w_i = w_{i+1}/2 + w_{i-1}/2, w_0 = 1, w_6 = 1"
    assert "last index" in read(ruin, r"\lim_{i \to \infty} w_i = 1")[1].objection


def test_a_name_with_two_values_is_checked_for_both():
    roots = r"\define r = 1 \pm \sqrt2"
    assert read(roots, "r^2 = 2r + 1")[1].status == "proved"
    assert read(roots, "r > 0")[1].status == "failed"
    assert read(roots, r"1 + \sqrt2 = r")[1].status == "failed"
    assert "two values" in read(roots, r"\answerbox r^2")[1].objection
    signed = (
        r"\define x_\pm = 1 \pm \sqrt2",
        r"x_+ - x_{-} = 2\sqrt2",
        r"x_\pm^2 = 3 \pm 2\sqrt2",
        "x_- > 0",
    )
    assert [each.status for each in read(*signed)] == ["defined", "proved", "proved", "failed"]
    assert read(r"\define x_{2,3} = 1 \pm \sqrt2", "x_2 > 0 > x_3")[1].status == "proved"
    assert read(r"\define x_{1,2} = 1 \pm \sqrt2", r"x_1 - x_2 = 2\sqrt2")[1].status == "proved"


def test_a_tuple_is_a_row_where_a_column_would_not_fit():
    chain = r"\define Q = [[0.9, 0.1], [0.5, 0.5]], s = (5/6, 1/6)", r"\define p_n = (1, 0) Q^n"
    claims = "s Q = s", "p_1 = (0.9, 0.1)", rf"{LIM} p_n = s", "Q s = s", "p_1 = (0.9, 0.5)"
    assert [each.status for each in read(*chain, *claims)[2:]] == ["proved"] * 3 + ["failed"] * 2
    column = r"\begin{bmatrix} 5 \\ 1 \end{bmatrix}"
    assert "cannot be multiplied" in read(*chain, f"{column} Q = {column}")[2].objection


@pytest.mark.parametrize("formula", [rf"{LIM} (-1)^n \ne 0", rf"{LIM} P_n > 5"])
def test_a_comparison_with_a_limit_that_does_not_exist_is_not_called_false(formula):
    assert last(formula).status == "unchecked"


@pytest.mark.parametrize(
    ("formula", "allowed"), [(r"\lambda_1 \approx 2.40", "0.005"), (r"F_{20} \approx 7000", "50")]
)
def test_a_wrong_decimal_is_told_how_close_it_had_to_be(formula, allowed):
    assert last(formula).objection.split("\n")[0].endswith(f"allow an error of {allowed}")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("0.85 + 0.15 = 1.1", "0.85 + 0.15 = 1.1: it is false; the sides are 1 and 1.1"),
        (r"0.2 + 0.3 = 55\%", "0.2 + 0.3 = 0.55: it is false"),
        ("0.0071 < 0.001", "0.0071 < 0.001: it is false"),
        (r"0.9^2 \approx 0.82", "0.9^2 ≈ 0.82 to the digits shown: it is false; 0.9^2 is 0.81"),
        (r"\frac14 + \frac14 = \frac34", "1/4 + 1/4 = 3/4: it is false; the sides are 1/2 and 3/4"),
    ],
)
def test_a_message_has_decimals_if_its_formula_has(formula, message):
    assert last(formula).objection.startswith(f"cannot prove {message}")


def test_the_manuals_table_has_only_true_examples():
    manual = (ROOT / "docs/project/own-site.md").read_text("utf-8")
    examples = re.findall(r"(?m)^\| `(.*?)`", manual.split("## What is checked")[1].split("##")[0])
    assert [each.status for each in read(*examples)] == ["proved"] * 9


@pytest.mark.parametrize(
    ("formula", "place"),
    [
        ("M^2 = [[0.86, 0.7], [0.15, 0.3]]", "; in row 2, column 1, the sides are 0.14 and 0.15"),
        ("S^n = I", " at n = 1; in row 1, column 1, the sides are 0 and 1"),
        (r"\varphi S = [[0, 1], [1, 0]]", "; in row 1, column 2, the sides differ"),
    ],
)
def test_a_false_matrix_is_told_its_first_wrong_entry(formula, place):
    assert f"it is false{place}\n" in last(formula).objection
