"""Factors side by side, and exponents without brackets: where arithmetic has a second reading."""

from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.token import Token, Tokens, at, digits_of, written

_MIXED = {"a mixed number": "({} + {})", "a product": "{}*({})"}
_MISSING = "an operator is missing"


class Factor(NamedTuple):
    operator: Token | None  # before it
    tokens: Tokens
    node: Node


def check_exponent(cursor: Cursor) -> None:
    """Doubt an exponent that runs on, as in 2^2n. The cursor is at its start."""
    names, size = cursor.names, 1 + (cursor.peek().text == "-")
    short, rest = cursor.ahead(size), cursor.ahead(size + 3)[size:]
    first, letter, cause = cursor.peek(size - 1), at(rest, 0), "this exponent is ambiguous"
    runs_on = letter.text in names.indices and not letter.gap and at(rest, 1).text != "_"
    is_number, is_index = first.kind == "number", first.text in names.indices
    if runs_on and is_number and cursor.is_tight(size + 1):
        readings = {
            "a long exponent": "({}{}{})",
            "a shorter one": "({}{}){}",
            "a product": "{}*{}{}",
        }
        cursor.doubt(cause, readings, short, rest[:1], rest[1:])
    elif runs_on and (is_number or (is_index and not names.has_brackets)):
        cursor.doubt(cause, {"one exponent": "({}{})", "a product": "{}*{}"}, short, rest[:1])
    elif is_index and cursor.is_tight(size) and names.has_long_indices:
        readings = {"one exponent": "({}{}{})", "a number after the power": "{} {} {}"}
        cause += ", since the indices have no brackets either"
        cursor.doubt(cause, readings, short, rest[:1], rest[1:2])


def check_product(cursor: Cursor, factors: Sequence[Factor]) -> None:
    """Doubt or note each pair of factors that has no clear operator between."""
    for i, (left, right) in enumerate(pairwise(factors), 1):
        after = factors[i + 1 : i + 20]
        if right.operator and right.operator.text == ".":
            acts = left.node.kind in ("letter", "matrix") and right.node.kind == "term"
            if not (acts and cursor.names.has_matrix):  # as Mathematica's dot does
                readings = {"a product": "*", "the end of a sentence": ". "}
                cursor.doubt("this full stop is ambiguous", readings, [right.operator])
        elif right.operator:
            continue
        elif right.tokens[0].kind == "number" and right.node.kind != "power":
            _doubt_number(cursor, left.tokens, right.tokens[0], after[:1])
        elif left.operator and left.operator.text == "/":
            _check_divisor(cursor, left, [right, *after])
        else:
            _check_pair(cursor, left.tokens, right.tokens, after[:1])


def _doubt_number(cursor: Cursor, left: Tokens, number: Token, after: Sequence[Factor]) -> None:
    """Doubt a number that follows a factor with no operator, as in 1 1/2, 1 000 or n2."""
    last, pieces = left[-1:], (left[-1:], [number])
    follows_number = bool(digits_of(last)) and at(left, len(left) - 2).text not in ("_", "^")
    fraction = [
        t for x in after if x.operator and digits_of(x.tokens) for t in (x.operator, *x.tokens)
    ]
    if follows_number and at(fraction, 0).text == "/":
        cause = f"{_MISSING}: this may be a mixed number or a product"
        cursor.doubt(cause, _MIXED, last, [number, *fraction])
    elif follows_number and number.is_whole and len(number.text) == 3:
        product = {} if number.text[0] == "0" else {"a product": "{}*{}"}
        cursor.doubt(
            f"{_MISSING}, or this is one number", {"one number": "{}{}"} | product, *pieces
        )
    else:
        other = {"a sum": "+ {}"} if number.gap else {"a power": "^{}"}
        cursor.doubt(f"{_MISSING} before this number", {"a product": "*{}"} | other, [number])


def _check_divisor(cursor: Cursor, divisor: Factor, rest: Sequence[Factor]) -> None:
    """Doubt 1/2n. A term or a space shows that 1/2 is a coefficient, except in a claim."""

    def touches(factor: Factor) -> bool:
        is_plain = not factor.node.terms and factor.node.kind not in ("matrix", "call")
        return is_plain and not (factor.operator or factor.tokens[0].gap)

    touching = [*takewhile(touches, rest)]
    is_strict = cursor.names.is_claim and not cursor.names.is_attempt
    if is_strict or (touching and divisor.node.kind in ("number", "letter")):
        readings = {"a fraction times the rest": "{}*{}", "division by all of it": "({}*{})"}
        more = [token for factor in touching or rest[:1] for token in factor.tokens]
        cursor.doubt("this division is ambiguous", readings, divisor.tokens, more)


def _check_pair(cursor: Cursor, left: Tokens, right: Tokens, after: Sequence[Factor]) -> None:
    """Doubt a mixed number or an x that may mean times, and note what may be a flattened power."""
    names, last, first = cursor.names, left[-1], right[0]
    is_number = last.kind == "number" and all(token.kind == "sign" for token in left[:-1])
    if is_number and first.text == "\\frac" and all(digits_of([token]) for token in right[1:]):
        cursor.doubt("this may be a mixed number or a product", _MIXED, [last], right)
    if right[1:]:
        return
    if first.text == "x" and "x" not in names.indices | names.known.keys():
        for beyond in (factor.tokens[0] for factor in after if not factor.operator):
            if beyond.gap if first.gap else beyond.kind == "number":
                cursor.doubt(
                    "this x is ambiguous", {"a product": "*", "the letter x": "*x*"}, right
                )
    # Copying flattens 3ⁿ to 3n as it flattens aₙ to an, and nobody types (-3)n for -3n.
    is_bracketed = not left[1:] and [token.kind for token in last.inside] == ["sign", "number"]
    is_flattened = is_bracketed or (is_number and names.is_flat and last.text != "1")
    if is_flattened and first.text in names.indices and not first.gap:
        power = f"{written([last])}^{first.text}"
        cursor.note(last, first, f"was read as a product. For a power, write {power}.")
