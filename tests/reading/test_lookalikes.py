"""Notation that may mean something else is never the ground for "false"."""

import pytest

from fibdoc import FalseClaim, FibdocError, derive, prove
from fibdoc.common.errors import offers_of
from fibdoc.site.proofs.page_proof import Reader

GAUSS = "a(n) = 2a(n-1) - 2a(n-2), a(0) = 1, a(1) = 1"


def doubt(claim, where=""):
    with pytest.raises(FibdocError) as caught:
        prove(claim, where=where)
    assert not isinstance(caught.value, FalseClaim)
    return caught.value


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ("[n/2] + [(n+1)/2] = n", "rounding"),
        (r"F_n = \left[\frac{\varphi^n}{\sqrt5} + \frac12\right]", "rounding"),
        ("[phi^2] = 2", "rounding"),
        ("[sqrt(2)] = 1", "rounding"),
        ("[2.5] = 2", "rounding"),
        ("[2^(-1)] = 0", "rounding"),
        ("[x] + [-x] = -1", "rounding"),
        ("2^[n/2] = 2^n", "rounding"),
        (r"\left\{\frac72\right\} = \frac12", "fractional part"),
        ("phi(5) = 4", "Euler"),
        (r"\pi(10) = 60", "period"),
        (r"\cos^{-1}(0) = \pi/2", "inverse function"),
        ("n^{(2)} = n(n-1)", "falling factorial"),
    ],
)
def test_a_lookalike_is_refused_with_the_plain_spelling_which_is_then_false(claim, cause):
    error = doubt(claim)
    assert cause in str(error) and "the sides differ" in str(error)
    (plain,) = offers_of(error).values()
    assert plain.count(r"\left") == plain.count(r"\right")
    with pytest.raises(FalseClaim):
        prove(plain)


def test_so_is_a_lookalike_in_a_definition_and_a_problem_notes_one():
    with pytest.warns(UserWarning, match="not as rounded"):
        assert "rounding" in str(doubt("G(3) = 1", "G(n) = [n/2]"))
    reader = Reader()
    for definition in ("G_n = [n/2]", "H_n = 2G_n", "c = 1"):
        assert reader.objection(rf"\define {definition}") == ""
    assert "rounding" in reader.objection("H_3 = 2") and "false" in reader.objection("c = 2")
    assert reader.objection(r"\define G_n = n") == "" and "false" in reader.objection("G_1 = 2")
    (note,) = derive("a(n) = [a(n-1)/2] + 1, a(0) = 1").notes
    assert "“[a(n-1)/2]”" in note
    assert not derive("a(n) = [a(n-1) + 1]/2, a(0) = 1").notes


@pytest.mark.parametrize(
    ("claim", "where", "meant"),
    [
        ("i^2 = -1", "", "i = sqrt(-1)"),
        ("(1+j)^2 = 2j", "", "j = sqrt(-1)"),
        ("a(n) = ((1+i)^n + (1-i)^n)/2", GAUSS, "i = sqrt(-1)"),
        ("c^2 = 2i", "c = 1 + i", "i = sqrt(-1)"),
        ("F(n) = (phi^n - psi^n)/sqrt(5)", "", "ψ = (1 - sqrt(5))/2"),
        ("L(n) = alpha^n + beta^n", "", "α = (1 + sqrt(5))/2, β = (1 - sqrt(5))/2"),
    ],
)
def test_a_customary_letter_is_refused_with_the_definition_that_proves_it(claim, where, meant):
    assert meant in str(doubt(claim, where))
    assert prove(claim, where=f"{meant}; {where}").sides


def test_an_exponent_of_e_may_be_imaginary():
    assert "sqrt(-1)" in str(doubt("e^(i pi) = -1"))


@pytest.mark.parametrize(
    ("claim", "where"),
    [
        ("[F(n)]^2 = F(2n)", ""),
        ("[n(n+1)]^2 = n", ""),
        ("2[x + 1] = x", ""),
        ("2^{n/2} = 2^n", ""),
        ("n^{(n+1)} = n", ""),
        ("phi(phi - 1) = 2", ""),
        (r"\cos^2(\pi) = 2", ""),
        ("(i+1)^2 = i^2 + 1", ""),
        ("2^i = i + 1", ""),
        ("F(i) = i", ""),
        ("i^2 = -1 for real i", ""),
        ("B(1) = 2i", "B(n) = (1+i)B(n-1), B(0) = 1"),
        ("(alpha + beta)^2 = alpha^2 + beta^2", ""),
    ],
)
def test_what_is_false_on_every_reading_is_false(claim, where):
    with pytest.raises(FalseClaim):
        prove(claim, where=where)


def test_what_is_true_as_it_reads_is_proved_and_published():
    assert Reader().objection(r"\left[\frac{n(n+1)}{2}\right]^2 = \sum_{k=1}^n k^3") == ""
