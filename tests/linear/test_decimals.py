"""Decimals that show only the digits that are certain."""

import flint
import pytest

from fibdoc.linear.decimals import rounded, terminating


@pytest.mark.parametrize(
    ("number", "printed"),
    [("-1234.5678", "-1234.57"), ("0.00099999999", "0.00100000"), ("12345678", "12345700")],
)
def test_rounding(number, printed):
    assert str(rounded(flint.arb(number))) == printed


def test_only_certain_digits_are_shown():
    assert str(rounded(flint.arb("1.23456 +/- 0.0001"))) in ("1.2", "1.23")
    assert str(rounded(flint.arb("0.001 +/- 0.1"))) == "0"
    assert [str(terminating(-1, q)) for q in (3, 40, 2**60)] == ["None", "-0.025", "None"]
