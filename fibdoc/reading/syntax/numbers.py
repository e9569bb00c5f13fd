"""One numeral: its commas, its points and its percent sign."""

from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.numerals import DECIMAL, GROUPED
from fibdoc.reading.tokens.token import Token, relates


def number(cursor: Cursor) -> Node:
    """Read the numeral at the cursor, and any percent sign after it."""
    token, is_outermost = cursor.take(), cursor.found.depth == 1
    digits, whole = token.text, numerals.undotted(token.text)
    if "," in digits:
        digits = _without_commas(cursor, token)
    elif digits.count(".") > 1:
        if whole == digits:
            raise cursor.source.error(token.start, "this number has more than one point")
        cursor.note(token, token, f"was read as {(digits := whole)}.")
    elif whole != digits and digits.endswith("0") and is_outermost:
        short = digits.rstrip("0").rstrip(".")
        cursor.note(token, token, f"was read as {short}. For thousands, write {whole}.")
    if percent := cursor.accept("%"):
        is_added = cursor.peek(-3).kind == "sign" and cursor.peek(-4).kind != "relation"
        if is_added and is_outermost and cursor.peek().kind in ("nothing", "sign"):
            cause = "it is ambiguous what this is a percentage of: write it as a product"
            raise cursor.source.error(percent.start, cause)
        digits += "e-2"
    return Node("number", token.start, text=digits)


def _without_commas(cursor: Cursor, token: Token) -> str:
    """Return the digits of a numeral with commas. If those are in doubt, record that and give 1."""
    is_between = bool(cursor.found.side) and relates(cursor.ahead(99))  # two equations
    found, is_braced = numerals.readings(token.text, is_between), "{,}" in token.text
    if GROUPED in found and (len(found) == 1 or (is_braced and cursor.names.known)):
        if cursor.names.is_page and DECIMAL in found:
            cursor.source.lookalikes.append(numerals.comma_doubt(token, is_between))
        return found[GROUPED]
    # No list has 0,05, and none begins 0,8 where one number is due.
    if [*found] == [DECIMAL] and (is_braced or token.text.startswith("0,") or ",0" in token.text):
        if not is_braced:
            cursor.note(token, token, f"was read as {found[DECIMAL]}.")
        return found[DECIMAL]
    cursor.found.doubts.append(numerals.comma_doubt(token, is_between))
    return "1"
