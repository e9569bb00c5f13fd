"""Numerals with commas, which may group thousands, be a decimal comma, or separate."""

from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens.patterns import DECIMAL_COMMA, DOTTED_THOUSANDS, THOUSANDS
from fibdoc.reading.tokens.token import Token, Tokens

GROUPED, DECIMAL, SEPARATE = "thousands", "a decimal comma", "separate numbers"


def is_inner_comma(tokens: Tokens, i: int) -> bool:
    """Whether the token at this position is a comma that touches a digit on each side."""
    if not 0 < i < len(tokens) - 1 or tokens[i].text != ",":
        return False
    before, comma, after = tokens[i - 1 : i + 2]
    return before.kind == after.kind == "number" and not (comma.gap or after.gap)


def joined(tokens: Tokens) -> list[Token]:
    """Return the tokens with each run such as 1,250 as one number."""
    result: list[Token] = []
    for i, token in enumerate(tokens):
        if is_inner_comma(tokens, i - 1):
            result[-1] = result[-1].through(token)._replace(text=f"{result[-1].text},{token.text}")
        elif not is_inner_comma(tokens, i):
            result.append(token)
    return result


def readings(numeral: str, may_separate: bool = False) -> dict[str, str]:
    """Return what a numeral with commas may mean, each spelled without them.

    >>> readings("1,250")
    {'thousands': '1250', 'a decimal comma': '1.25'}
    """
    digits, found = numeral.replace("{,}", ","), {}
    if THOUSANDS.fullmatch(digits):
        found[GROUPED] = digits.replace(",", "")
    if DECIMAL_COMMA.fullmatch(digits):
        # Without its last zeros, so that 25,000 never turns into 25.000, which looks the same.
        whole, decimals = digits.replace(".", "").split(",")
        found[DECIMAL] = f"{whole}.{decimals}".rstrip("0").rstrip(".")
    has_padding = any(part[1:2].isdigit() and part[0] == "0" for part in digits.split(","))
    if not found or (may_separate and digits == numeral and not has_padding):
        found[SEPARATE] = digits.replace(",", ", ")
    return found


def comma_doubt(number: Token, may_separate: bool) -> Doubt:
    """Return the doubt over a numeral's commas, with each thing that they may mean."""
    cause = f"the comma in {number.text[:20]} is ambiguous"
    return Doubt.over(number.start, number.end, cause, readings(number.text, may_separate))


def undotted(numeral: str) -> str:
    """Return a numeral such as 25.000 without its points, and any other as it is."""
    return numeral.replace(".", "") if DOTTED_THOUSANDS.fullmatch(numeral) else numeral
