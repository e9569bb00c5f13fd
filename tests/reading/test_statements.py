# ruff: noqa: E501
"""Whole statements: what is read as given, and what is quoted back.

In `statements.json`, `terms` from index `first`, or `matrix` and `start`, are the problem meant.
One that is `clean` needs no note, some note quotes what is `shown`, and `asked` has its answers.
"""

import json
import warnings
from fractions import Fraction as F
from pathlib import Path

import pytest
import sympy as sp
from oracle import iterate

from fibdoc import FibdocError, closed_form, derive, matrix_power, parse, prove
from fibdoc.common.errors import offers_of
from fibdoc.reading.parser import read

SAMPLES = json.loads((Path(__file__).parents[1] / "statements.json").read_text("utf-8"))
R, V, M = "a_n = 2a_{n-1}", "a_0 = 5", "[[1, 2], [3, 4]]"
DOUBLING = iterate([2], [5], 6)

# Each is R with V, and says nothing else.
CLEAN = [
    rf"Let $(a_n)_{{n\in\mathbb{{N}}}}$ be the sequence with ${V}$, ${R}$.",
    f"Let (a_n)_{{n∈ℕ}} be defined by {V} and {R}",
    rf"The sequence $\{{a_n\}}_{{n=0}}^{{\infty}}$ satisfies ${R}$, ${V}$. Find $a_n$.",
    f"A sequence a_0, a_1, … is defined by {V}, {R} for all positive integers n.",
    f"12 A sequence is given by {V}, {R}. Find a formula for a_n in terms of n.",
    f"Use the characteristic equation to solve {R} with the initial condition {V}. Show your work.",
    f"Soit la suite définie par {V} et, pour tout entier naturel n, {R}.",
    f"[b]Problem[/b]: [itex]{R}[/itex], <math>{V}</math>",
    f"(i) {V}\n(ii) {R}",
    f"[m]{R}[/m], [eq]{V}[/eq]",
    rf"\begin{{enumerate}}[label=(\alph*)] \item ${R}$, ${V}$ \end{{enumerate}}",
    "a<sub>n</sub> = 2a<sub>n-1</sub>, a[SUB]0[/SUB] = 5",
    r"${\rm a}_n = 2{\bf a}_{n-1}$, $\mathsf{a}_0 = 5$",
    r"${{a}_{n}}=2{{a}_{n-1}}$, ${{a}_{0}}=5$",
    r"a\lbrack n\rbrack = 2a\lbrack n-1\rbrack, a\lbrack 0\rbrack = 5",
    r"a _ { n } = 1 0 \cdot 0 . 2 a _ { n - 1 } , a _ { 0 } = 5",
    f"{R}, a_0 = 0.5e1",
    f"- a. {R}\n- b. {V}",
    f"Solve this\n- 1. {R}\n- 2. {V}",
    f"Solve this. 1. {R} 2. {V}",
    f"a) {R},\tb) {V}",
    f"Solve this: • {R} • {V}",
    f"a_n = alpha • a_{{n-1}}, alpha = 2, {V}",
    f"{V}, {R} + 0\na_n is the sequence",
    f"Use the initial value\n1. {V}\n2. {R}",
    f"{V}, {R} + 0if n > 0",
    "sum(n) = 2sum(n-1), sum(0) = 5",
    f"a_n = a a_{{n-1}}, a = 2, {V}",
    f"{R}, starting with (5) for n >= 1",
    f"{R} using iteration, where {V}",
    "Sea an = 2an-1 y a0 = 5",
    rf"{R},\space {V}",
    "a_n = (1 + 100%)a_{n-1}, a_0 = £5",
]

# Each is R with V too, and one note quotes this.
UNUSED = {
    f"{R}, {V}. Every spring some deer are culled.": "Every spring some deer are culled.",
    f"{R}, {V}. Afterwards everything gets halved.": "Afterwards everything gets halved.",
    f"{R}, {V}. Harvest 5.": "Harvest 5.",
    f"{R}, {V}. 每年春天有一些鹿被捕杀。": "每年春天有一些鹿被捕杀。",
    f"في كل ربيع {R}, {V}": "في كل ربيع",
    f"{R}, {V} grand": "grand",
    f"{R}, {V}\nn": "n",
    f"{V}, {R} - 5 points": "- 5 points",
    f"{R}, {V}. Some are culled (50)": "Some are culled (50)",
    f"{R}, {V}. Some are culled. (2)": "Some are culled.",
    f"{R}. Some are culled (2) {V}": "Some are culled",
    f"{R}, {V}. The herd is\n[240]\n[124]\nThanks": "The herd is [240] [124]",
    f"{R}, {V} constant": "constant",
    f"{R} to the power of n, {V}": "to the power of n",
    f"{V} constant for n >= 1, {R}": "constant",
    f"Sea {V} y para n >= 1, {R}": "y para",
    f"Let a_n, n >= 0, satisfy {V} and {R} for n >= 1": "Let a_n, n >= 0, satisfy",
    f"{R}, {V} https://example.org/a=3": "https://example.org/a=3",
    f"{R} when it rains, {V}": "when it rains",
    f"${R}$, raised by $c$, ${V}$": "raised by $c$",
    f"{R}, {V}, w = 3": "w = 3",
    f"{R}, {V}, 0 < p < 1": "0 < p < 1",
    "a_n = c a_{n-1}, c = 2, a_0 = 5, where c is n": "where c is n",
    f"{R}, {V}  # halve it": "# halve it",
    f"{R}, {V}. I tried a_n = r^n. Then a_1 = 7.": "I tried a_n = r^n. Then a_1 = 7.",
    f"{R}, {V}. Osoita, että a_1 = 7.": "Osoita, että a_1 = 7.",
    f"{R}, {V}. Let b_n = a_n^2.": "Let b_n = a_n^2.",
    f"{R}, {V}. Let b_n = a_n + 1/n.": "Let b_n = a_n + 1/n.",
    f"{R}, {V}. Let b_n = a_n/2n.": "Let b_n = a_n/2n.",
    f"{R}, {V}. On pose X_n = [a_n; 2a_n].": "On pose X_n = [a_n; 2a_n].",
    f"{R}, {V}. Maybe a_n = b_n + c_n.": "Maybe a_n = b_n + c_n.",
    f"{R}\n(a) {V}\n(b) a_1 = 9": "(b) a_1 = 9",
    f"(a) {R}, {V} (b) a_n = 3a_{{n-1}}, a_0 = 1": "(b) a_n = 3a_{n-1}, a_0 = 1",
    f"a_n = r a_{{n-1}}, {V} (a) r = 2 (b) r = 3": "(b) r = 3",
}

# None of these gives a value, though each has an equation.
QUESTIONS = [
    "Show that a_3 = 8.", "Is it true that a_3 = 8?", "Is a_3 = 8?", "Verify a_3 = 8", "Onko a_3 = 8?",
    "Find n such that a_n = 1024.", "Find a_0 such that a_3 = 8.", "For which a_0 is a_3 = 8?",
    "Show that:\n(a) a_2 = 4\n(b) a_3 = 8", "Montrer que a_3 = 8.", "Докажите, что a_3 = 8.",
    "Prove that a_n = 2^n for all n >= 3.", "What is a_3 = ?",
    "Find c_1 such that a_3 = 8.", "Find c1 for which a_3 = 8.", "Find f_1 so that f_1(n) = a_n.",
    "Show that if b_{n+1} = 3b_n, then it grows faster.",
]  # fmt: skip

CHOICES = {
    "z_t = 0.4z_{t-1} + u_t, z_0 = 2": "“u” was read as the unit step",
    r"W(n) = 2W(n-1) + \theta(n), W(1) = 1": "“θ” was read as the unit step",
    "[[0.1, 0.9, 0], [0, 0.1, 0.9], [0.9, 0, 0.1]] starting from (0, 1, 0)": "multiply a column",
    "b_n = 4b_{n-1} + (−3)n": "“(−3)n” was read as a product",
    "bn = 4bn−1 + 5 · 3n": "“3n” was read as a product",
    f"{R}, a_0 = 25.000": "“25.000” was read as 25.",
    f"{R}, a_0 = 1.000.000": "“1.000.000” was read as 1000000.",
    "u_{n+1} = 0,8u_n": "“0,8” was read as 0.8.",
    "a_n+1 = 2a_n+14": "“a_n+14” was read as a(n)+14.",
    "a_n+1 = 2a_n-3": "“a_n-3” was read as a(n-3), and not a(n)-3.",
    "un+1 = 2un + 3, vn = un-2": "“un-2” was read as u(n-2), and not u(n)-2.",
    "Un+1 = 2Un + 3, Uo = 1": "“Uo” was read as U(0).",
    "na = a(n-1) - a(n-2)": "“a” with no index was read as a constant",
    f"{M}. My program prints the values (-0.4, 5.4).": "“(-0.4, 5.4)” was read as the start.",
    f"{R}. Tom got the values 3, 6 somehow.": "“3, 6” was read as the start.",
    "N/A,0.25\n0.5,0.75": "“N/A” was read as a quotient",
    f"{R} + ten": "“ten” was read as the product t·e·n.",
    "a_n = a_{n-1} + a_{n-2}\n(a) a_0 = 0\n(b) a_1 = 1": "taken together",
    "1, 3, , 5, 7, 9, 11": "“1, 3, , 5, 7, 9, 11” was read with no term missing.",
    "1;3;;5;7;9;11": "“1;3;;5;7;9;11” was read with no term missing.",
    "a_n = a_{n-1} + a_{n-2}, initial terms 1,,2": "“1,,2” was read with no term missing.",
    "n\ta\n1\t1\n2\t3\n3\t9\n4\t27": "The first column was read as the index.",
}

TABLES = [
    "      sun rain\nsun     1    2\nrain    3    4", "   0  1\n0  1  2\n1  3  4", "state,1,2\n1,1,2\n2,3,4",
    "\tA\tB\nA\t1\t2\nB\t3\t4", "From/To\tNew York\tOslo\nNew York\t1\t2\nOslo\t3\t4", '"","x","y"\n"x",1,2\n"y",3,4',
    "| | A | B |\n|---|---|---|\n| A | 1 | 2 |\n| B | 3 | 4 |", "     [,1] [,2]\n[1,]    1    2\n[2,]    3    4",
    ">>> A = np.array([[1, 2],\n...               [3, 4]])", ">>> A\narray([[1, 2],\n       [3, 4]])",
    f"matrix = {M}", f"matrix = np.array({M})", "Let B be a matrix =\n[1 2\n3 4]",
    "B <- matrix(c(1, 3, 2, 4), nrow = 2)", "matrix(c(1,2,3,4), 2, 2, TRUE)", "matrix(ncol=2, c(1,3,2,4))",
    "matrix(data = c(1, 2,\n 3, 4), byrow = T, ncol = 2)",
    "The matrix B is -->\n1 2\n3 4",
    "B =\n[1 2]\n[3 4]\n[3]", "B = [1 2\n3 4]\n[3]", "[1 2]\n[3 4] (1)",
    "\\begin{pmatrix} 1 & 2\n+ 3 & 4 \\end{pmatrix}", r"\begin{bmatrix} 1 & 2 3 & 4 \end{bmatrix}", r"\matrix{1 \ \ 2 \\ 3 \ \ 4}",
    "[1,2] [3,4]", "B = [1, 2] [3, 4]",
    "([1 2] [3 4])", "[(1 2) (3 4)]",
    "matrix([1, 2], [3, 4])", r"\left\lbrack\matrix{1&2\cr 3&4\cr}\right\rbrack",
    r"\begin{matrix} 1 && 2 \\ 3 && 4 \end{matrix}",
]  # fmt: skip

# The cause, and the equations that are offered.
OFFERED = {
    f"{R} for even n, {V}": ("the word even", f"{R}, {V}"),
    f"{R} rounded down, {V}": ("the word rounded", f"{R}, {V}"),
    f"{R} for n = 2, 4, 6, ..., {V}": ("this condition", f"{R}, {V}"),
    f"{R} for n ≠ 3, {V}": ("this condition", f"{R}, {V}"),
    f"{R} when n = 2k, {V}": ("this condition", f"{R}, {V}"),
    f"{R} if 3|n, {V}": ("this condition", f"{R}, {V}"),
    f"Show that {R}.": ("in a question", R),
    f"{R}, {V}, a_n = 3^n": ("two rules", f"{R}, {V}"),
}


def first_terms(text):
    steps = derive(text)
    return [steps.closed_form(n) for n in range(6)], steps.notes


def is_asked_value(value, expected, case):
    if expected == "P and D":
        P, D = map(sp.Matrix, value) if isinstance(value, tuple) else (sp.eye(1), sp.eye(1))
        return D.is_diagonal() and P * D * P.inv() == sp.Matrix(case["matrix"])
    if isinstance(expected, str):
        return not isinstance(value, bool) and value == sp.sympify(expected)
    return value is expected


@pytest.mark.parametrize("case", SAMPLES["statements"], ids=lambda case: ascii(case["text"][:40]))
def test_a_statement_is_read_as_meant(case):
    steps = derive(case["text"])
    if "terms" in case:
        formula, count = steps.formulas[case["name"]], len(case["terms"])
        assert [formula(case["first"] + i) for i in range(count)] == [*map(F, case["terms"])]
    else:
        power = sp.Matrix(case["matrix"]) ** 3
        assert sp.Matrix(steps.closed_form(3)) == (
            power * sp.Matrix(case["start"]) if "start" in case else power
        )
    assert not case.get("shown") or any(case["shown"] in note for note in steps.notes)
    if case.get("clean"):
        assert steps.notes == ()
    found = iter(steps.answers.values())
    for expected in case.get("asked", []):  # in order, among any others
        assert any(is_asked_value(value, expected, case) for value in found)
    assert bool(steps.answers) == ("asked" in case)


@pytest.mark.parametrize("case", SAMPLES["doubtful"], ids=lambda case: ascii(case["text"][:40]))
def test_a_doubtful_text_is_refused_or_noted(case):
    try:
        notes = derive(case["text"]).notes
    except FibdocError as error:
        notes = [str(error)]
    assert any(case["shown"] in note for note in notes)


@pytest.mark.parametrize("text", CLEAN, ids=ascii)
def test_ordinary_words_need_no_note(text):
    assert first_terms(text) == (DOUBLING, ())


@pytest.mark.parametrize("text", UNUSED, ids=ascii)
def test_what_is_not_used_is_quoted(text):
    assert first_terms(text) == (DOUBLING, (f"This was not used: “{UNUSED[text]}”",))


@pytest.mark.parametrize("question", QUESTIONS, ids=ascii)
def test_an_equation_in_a_question_is_not_a_fact(question):
    statement = read(f"{R}. {question}")
    assert statement == read(R)
    assert statement.notes == (f"This question is not answered: “{' '.join(question.split())}”",)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        (f"Show that if {R} and {V}, then a_n = 3^n.", False),
        (f"Prove that the sequence defined by {V}, {R} satisfies a_n = 3^n for n >= 3.", False),
        (f"Find a_5 when {R} and {V}", DOUBLING[5]),
        (f"{R}. If {V}, does it converge?", False),
    ],
)
def test_a_question_may_hold_its_own_data(text, answer):
    assert first_terms(text) == (DOUBLING, ())
    assert [*derive(text).answers.values()] == [answer]


@pytest.mark.parametrize("asked", ["the inverse of A", "A^-1", "A^{10}", "P such that AP = PD"])
def test_a_matrix_is_not_changed_by_what_is_asked_of_it(asked):
    statement = read(f"A = {M}. Find {asked}.")
    assert statement == read(M)
    assert statement.notes == (f"This question is not answered: “Find {asked}.”",)


@pytest.mark.parametrize("link", ["for n >= 0,", "where", "för n >= 0,", "with", "\n"])
@pytest.mark.parametrize("space", ["", " "])
@pytest.mark.parametrize("name", "auU")
def test_a_last_factor_is_not_taken_for_an_article(name, space, link):
    for rule in ("xn+1 = 1 + 3~xn", "x_{n+1} = 1 + 3~xn"):
        text = f"{rule} {link} x0 = 2".replace("x", name).replace("~", space)
        assert first_terms(text)[0][:4] == [2, 7, 22, 67]


@pytest.mark.parametrize(
    "ending", ["y for n >= 0,", "e where", "y", "a using iteration,", "A Solve it."]
)
def test_a_last_factor_is_not_taken_for_a_conjunction(ending):
    formula = derive(f"x_{{n+1}} = x_n + 2 {ending} x_0 = 1").closed_form
    assert formula(3) == 1 + 6 * sp.Symbol(ending[0])


def test_a_first_factor_is_not_taken_for_a_conjunction():
    assert derive("Let y x_{n+1} = x_n, x_0 = 1").closed_form(1) == 1 / sp.Symbol("y")
    assert parse("x0 = 1 y x1 = 3, xn = xn-1 + xn-2")[:3] == [1, 3, 4]


@pytest.mark.parametrize("word", ["et", "Si", "ou", "nd", "st", "pt"])
def test_two_letters_that_touch_a_coefficient_are_its_factors(word):
    added = 2 * sp.Symbol(word[0]) * sp.Symbol(word[1])
    assert derive(f"x_{{k+1}} = x_k + 2{word}, x_0 = 1").closed_form(3) == 1 + 3 * added


def test_a_word_that_touches_a_coefficient_is_not_dropped():
    assert derive("x_{n+1} = x_n + 2by for n >= 0, x_0 = 1, b = 3, y = 5").closed_form(2) == 61
    assert read("x_{n+1} = x_n + 2at for n >= 0").notes == ("“at” was read as the product a·t.",)


def test_a_further_sequence_is_solved_too():
    formula = derive(f"{R}, {V}. Afterwards we put b_n = a_n + 2n.").formulas["b"]
    assert [formula(n) - 2 * n for n in range(6)] == DOUBLING


def test_the_letter_o_is_a_zero_unless_it_is_a_number_elsewhere():
    assert first_terms(f"{R}, a_o = 5")[0] == first_terms(f"{R}, ao = 5")[0] == DOUBLING
    assert read(f"{R} for 0 < n <= o, a_o = 5").given[0].at == sp.Symbol("o")
    assert first_terms("a_o = 2a_{o-1}, a_0 = 5") == (DOUBLING, ())


@pytest.mark.parametrize(
    "text",
    [
        "Pt+1 = 2Pt, P0 = 5",
        "pt+1 + 3 pt = 10 pt - 5 pt, p0 = 5",
        "2Pt+1 = (4Pt), P0 = 5",
        "points(n) = 2 points(n-1), points(0) = 5",
    ],
)
def test_a_term_is_not_taken_for_marks(text):
    assert first_terms(text) == (DOUBLING, ())


@pytest.mark.parametrize("total", ["sum_{k=0}^{n} 2^k", "sum(2^k, k, 0, n)"])
def test_a_sequence_called_sum_may_be_one(total):
    assert prove(f"sum(3) = {1 + 2 + 4 + 8}", where=f"sum(n) = {total}").conditions == ()


@pytest.mark.parametrize("added", ["c", "3"])
@pytest.mark.parametrize("sign", "+-")
def test_the_last_term_of_a_wrapped_rule_is_no_label(sign, added):
    assert read(f"1. {R}\n{sign} {added}. Show your steps.") == read(f"{R} {sign} {added}")


@pytest.mark.parametrize(
    "text",
    [
        "a_n = a_{n-1}|+|a_{n-2}",
        "a_n = 2a_{n-1} + 1 (n|> -1)",
        "a_n = a_{n-1} + a_{n-2} + ...|+ a_0, a_0 = 1",
        r"a_n = \sum_{i=0}^{n-1}|a_i, a_0 = 1",
        r"a_n = \begin{cases} 2 & n|= 1 \\ 3a_{n-1} & n > 1 \end{cases}",
        "a(n) = Sum_{k=0..n-1}|a(k)|a(0) = 1",
        "a_n = a_{n-1} + a_{n-2} with initial terms 4 and|7. Thanks",
        f"Initial value|5. {R}",
        "A = [1 2; 3 4]|starting from (0, 2).",
    ],
)
def test_a_long_line_may_be_wrapped(text):
    wrapped = read(text.replace("|", "\n"))
    assert (wrapped, wrapped.notes) == (read(text.replace("|", " ")), ())


@pytest.mark.parametrize("coefficient", ["4", "c_2"])
def test_a_term_under_a_coefficient_is_offered_both_ways(coefficient):
    with pytest.raises(FibdocError, match="may belong") as refusal:
        derive(f"a_{{n+2}} = a_{{n+1}} - {coefficient}\na_n")
    assert [*map(read, offers_of(refusal.value).values())] == [
        read(f"a_{{n+2}} = a_{{n+1}} - {coefficient} {term}") for term in ("a_n", "")
    ]


def test_a_part_that_is_left_takes_its_values_with_it():
    assert read(f"(a) {R}\n(b) a_n = 3a_{{n-1}}, {V}") == read(R)


@pytest.mark.parametrize("text", CHOICES, ids=ascii)
def test_a_choice_of_reading_is_noted(text):
    assert any(CHOICES[text] in note for note in read(text).notes)


@pytest.mark.parametrize("words", ["for all n", "for all n in N", "for every positive integer n"])
def test_a_value_may_not_contradict_a_rule_for_all_indices(words):
    assert parse(f"{R} {words}, {V}, a_1 = 10")[:6] == DOUBLING
    for reader in (derive, parse):
        with pytest.raises(FibdocError, match="contradicts"):
            reader(f"{R} {words}, {V}, a_1 = 9")


@pytest.mark.parametrize("text", TABLES, ids=ascii)
def test_labels_and_prompts_round_a_table(text):
    assert (read(text).rows, read(text).notes) == (((1, 2), (3, 4)), ())


def test_what_a_table_does_not_use_is_quoted():
    assert read(f"np.linalg.inv({M})").notes == ("This was not used: “np.linalg.inv”",)
    assert read("matrix(c(1, 3, 2, 4), 2, dimnames = z)").notes == (
        "This was not used: “dimnames = z”",
    )
    assert read(f"my_inverse = {M}").notes == ("This was not used: “my_inverse”",)
    assert read(f"B stretches {M}").notes == ("This was not used: “B stretches”",)
    assert read(f"{M}. My friend thinks b(n) = 2b(n-1) helps.") == read(M)
    assert read("in\tout\n1\t2\n3\t4").notes == ("This was not used: “in out”",)
    with pytest.raises(FibdocError, match="different orders"):
        read("\tA\tB\nB\t1\t2\nA\t3\t4")


@pytest.mark.parametrize("space", [r"\in \mathbb{R}^{2 \times 2}", "∈ M_2(Z_5)"])
def test_the_set_that_a_matrix_is_in_is_quoted(space):
    statement = read(f"B = {M} {space}")
    assert statement == read(f"B = {M}")
    assert statement.notes == (f"This was not used: “{space}”",)


@pytest.mark.parametrize("name", ["P1", "P_1", "P₁"])
def test_a_matrix_may_have_a_numbered_name(name):
    assert derive(f"{name} = {M}").formulas["P_1"](2) == [[7, 10], [15, 22]]


@pytest.mark.parametrize("name", ["m", "mat", "Trans", "TM"])
def test_a_word_may_name_a_matrix(name):
    powers = derive(f"Find {name}^n where {name} = {M}")
    assert (str(powers.formulas[name].index), powers.notes) == ("n", ())
    assert derive(f"{name} = {M}, x(k+1) = {name} x(k), x(0) = (1, 0)").closed_form(2) == [7, 15]


@pytest.mark.parametrize("sheet", ["1 2\n3 4", "1\t2\n3\t4", "1,2\n3,4", "| 1 2 |\n| 3 4 |"])
def test_a_line_beside_a_square_is_not_one_of_its_rows(sheet):
    assert derive(f"{sheet}\nstarting from (1, 0)").closed_form(2) == [7, 15]
    statement = read(f"Week 3\n{sheet}\nFigure 2")
    assert statement.rows == ((1, 2), (3, 4))
    assert statement.notes == ("This was not used: “Week 3”", "This was not used: “Figure 2”")


def test_a_product_does_not_name_a_vector():
    rule = f"x_{{k+1}} = Ax_k, A = {M}"
    assert read(f"{rule}. Is Ax = [1; 2]?") == read(rule)


def test_a_column_of_terms():
    assert derive("5\n10\n20\n40\n80").closed_form(9) == 5 * 2**9
    assert derive("n,a\n3,5\n4,10\n5,20\n6,40").closed_form(9) == 5 * 2**6


@pytest.mark.parametrize("text", OFFERED)
def test_a_refusal_offers_the_equations_alone(text):
    cause, equations = OFFERED[text]
    with pytest.raises(FibdocError, match=cause) as refusal:
        derive(text)
    assert offers_of(refusal.value) == {"the equations alone": equations}
    assert str(refusal.value).endswith(f"write\n  {equations}")


def test_a_matrix_that_has_lost_its_rows_is_offered_both_ways():
    with pytest.raises(FibdocError, match="vector of length 4") as refusal:
        derive("Find B^n for B = (1 2 -3 1/4).")
    assert [*offers_of(refusal.value).values()] == [
        "Find B^n for B = [[1, 2], [-3, 1/4]].",
        "Find B^n for B = [[1, -3], [2, 1/4]].",
    ]


@pytest.mark.parametrize("text", [f"Show that {M}^2 = 0", f"Solve {M} x = (1, 0)"])
def test_a_matrix_inside_a_formula_is_offered_alone(text):
    with pytest.raises(FibdocError, match="part of a formula") as refusal:
        derive(text)
    assert offers_of(refusal.value) == {"the matrix alone": M}


@pytest.mark.parametrize(
    "text",
    [
        "My teacher wrote a_n = a_{n-1}^2.",
        "Solve [[1, 2, 3], [4, 5, 6]] x = b",
        f"Solve v_{{n+1}} = Mv_n, M = {M}, v_n = [p_n; q_n], p_0 = 1",
    ],
)
def test_equations_that_would_not_solve_whole_are_not_offered(text):
    with pytest.raises(FibdocError) as refusal:
        derive(text)
    assert offers_of(refusal.value) == {}


@pytest.mark.parametrize(
    ("call", "problem"),
    [
        (parse, f"{R}, {V}"),
        (closed_form, R),
        (matrix_power, M),
        (lambda text: prove("1 = 1", where=text), R),
    ],
)
def test_where_no_steps_show_a_note_it_is_a_warning_that_is_safe_to_print(call, problem):
    with pytest.warns(UserWarning, match=r"“Zap<U\+001B>\[2J”") as caught:
        call(f"{problem}. Zap\x1b[2J")
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        call(problem)
        derive(f"{problem}. Zap")


def test_a_refusal_is_safe_to_print():
    with pytest.raises(FibdocError, match="ambiguous") as refusal:
        derive(f"\x1b[2J\u202e. {R}, a_0 = 25,000")
    assert not set("\x1b\u202e") & set(str(refusal.value))
