"""The wording of the long run, which no precision that the caller has set may change."""

import decimal
from fractions import Fraction

import flint
import pytest
from oracle import iterate

from fibdoc import Recurrence, derive
from fibdoc.linear import roots

TINY = Fraction(1, 10**80)


def ending(coefficients, initial):
    return " ".join(str(derive(Recurrence(coefficients, initial))).split("The long run")[1].split())


NEAR_TIE = [0, 10**6] + [0] * 24 + [-1], [0] * 26 + [1]


@pytest.mark.parametrize(
    ("coefficients", "initial", "words"),
    [
        ([1, 1], [0, 1], "leading eigenvalue in the formula is λ₁ ≈ 1.61803."),
        ([1, 1], [0, 1], "grow in size like a multiple of λ₁^n, and the ratio a(n + 1)/a(n) tends"),
        ([-0.5], [1], "terms alternate in sign and shrink to zero"),
        ([0.5], [1], "terms shrink to zero like a multiple of (1/2)^n"),
        ([-1], [1], "alternate in sign, at a steady size"),
        ([1.5, -0.5], [0, 1], "settle at 2"),
        ([3, -2], [7, 7], "only eigenvalue in the formula is λ₂ = 1. Its powers never change"),
        ([3, -2], [7, 7], "The eigenvalue λ₁ is larger in modulus, but its coefficient is zero"),
        ([3, -3, 1], [0, 1, 4], "grow in size like a multiple of n^2,"),
        ([3, -2], [0, -1], "That multiple is negative"),
        ([1.2, -1], [0, 1], "λ₁ and λ₂ lead together, with modulus 1. The terms stay bounded"),
        ([0, -2, 0, -1], [0, 0, 0, 1], "swings that grow like n."),
        ([0, 4], [1, 0], "modulus of about 2.00000. No single one takes over"),
        ([0, -4], [1, 0], "swings that grow by"),
        ([0, 0, 0.125], [1, 0, 0], "3 eigenvalues lead together"),
        ([0, 0, -0.125], [1, 0, 0], "swings that shrink by"),
        ([1 + TINY], [1], "grow in size"),
        ([0, -1 - TINY**3], [0, 1], "swings that grow by"),
        ([0, -1 + TINY**3], [0, 1], "swings that shrink by"),
        ([0], [5], "every term is zero"),
        (*NEAR_TIE, "λ₁ ≈ -1000.00. In the long run the terms alternate in sign and grow"),
    ],
)
def test_the_prose(coefficients, initial, words):
    assert words in ending(coefficients, initial)


def test_the_prose_claims_nothing_more():
    assert ending([2], [1]).endswith("tends to 2.")
    assert ending([-2], [-1]).endswith("tends to -2.")


@pytest.mark.parametrize("places", [17, 60, 200])
def test_the_sign_of_a_tiny_leading_coefficient(places):
    with decimal.localcontext(prec=places + 30):
        below = Fraction(int((1 - decimal.Decimal(5).sqrt()) / 2 * 10**places) - 1, 10**places)
    for second in (below, below + Fraction(1, 10**places)):
        late = iterate([1, 1], [1, second], 6 * places)[-1]
        assert ("multiple is negative" in ending([1, 1], [1, second])) == (late < 0)


@pytest.mark.parametrize("places", [17, 60, 200])
def test_a_surd_start_that_all_but_cancels_the_larger_root(places):
    for sign in "+-":
        text = f"a(n) = a(n-1) + a(n-2), a(0) = 2, a(1) = 1 - sqrt(5) {sign} 10^(-{places})"
        words = " ".join(str(derive(text)).split())
        assert "grow in size" in words and ("multiple is negative" in words) == (sign == "-")


SETTINGS_PROOF = [
    "a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = -0.61803398874989485",
    "a(n) = 1.25a(n-1) + 3000000a(n-2) - 7a(n-5), a0 = a1 = a2 = a3 = a4 = 0.125",
]


@pytest.mark.parametrize("text", SETTINGS_PROOF)
def test_the_callers_settings_change_nothing(text, monkeypatch):
    expected = str(derive(text))
    for name, setting in {"prec": 2, "rounding": decimal.ROUND_UP, "Emax": 3}.items():
        monkeypatch.setattr(decimal.DefaultContext, name, setting)
    for bits in (2, 5000):
        roots._isolate.cache_clear()
        with flint.ctx.workprec(bits), decimal.localcontext(decimal.DefaultContext) as context:
            context.traps.update(dict.fromkeys(context.traps, True))
            assert str(derive(text)) == expected
            assert flint.ctx.prec == bits
