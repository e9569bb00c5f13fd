"""Notation that is read in its usual sense, but that some books use for something else.

None of it stops a text from being read. It only keeps a claim from being called false.
"""

from fibdoc.linear.alphabet import INTEGERS
from fibdoc.reading.source import Doubt
from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.token import Token, written

_GREEK_FUNCTIONS = {"φ": "Euler's function", "π": "a period, or a count of primes"}


def check_brackets(cursor: Cursor, group: Token, inside: Node) -> None:
    r"""Remark on [n/2], on \{n/2\} and on a script such as the one in F^{(3)}."""
    opener = cursor.source.text[group.start : group.inside[0].start]
    plain = {"ordinary brackets": f"({written(group.inside)})"}
    if group.text == "[" and _may_be_fraction(cursor, inside):
        _record(cursor, group, group, "these square brackets may mean rounding", plain)
        if _is_seldom_whole(inside):
            cursor.note(group, group, "was read as in ordinary brackets, and not as rounded.")
    elif group.text == "{" and "\\" in opener and _may_be_fraction(cursor, inside):
        _record(cursor, group, group, "these braces may mean the fractional part", plain)
    elif (cursor.peek(-2).text, group.text) == ("^", "{") and all(map(_is_lone, group.inside)):
        power = {"a power": f"{{{written(group.inside[0].inside)}}}"}
        _record(cursor, group, group, "this may be an order, or a falling factorial", power)


def check_factor(cursor: Cursor, name: Token, group: Token) -> None:
    """Remark on φ(n) and π(10)."""
    if name.text in _GREEK_FUNCTIONS and _is_lone(group) and not group.gap:
        product = {"a product": f"{written([name])}*{written([group])}"}
        _record(cursor, name, group, f"this may mean {_GREEK_FUNCTIONS[name.text]}", product)


def check_reciprocal(cursor: Cursor, name: Token, last: Token, exponent: Node) -> None:
    """Remark on cos^{-1}, whose script ends with the token `last`."""
    if name.text in ("cos", "sin") and exponent.bare.kind == "negative":
        reciprocal = {"a reciprocal": f"1/{name.text}"}
        _record(cursor, name, last, "this may mean the inverse function", reciprocal)


def _record(cursor: Cursor, first: Token, last: Token, cause: str, plain: dict[str, str]) -> None:
    """Record that these tokens may mean something else, and how to write them `plain`."""
    cursor.source.lookalikes.append(Doubt.over(*first.through(last).outer, cause, plain))


def _is_lone(group: Token) -> bool:
    """Whether it is round brackets with one letter or number in them."""
    return group.text == "(" and [token.kind for token in group.inside] in (["word"], ["number"])


def _is_seldom_whole(node: Node) -> bool:
    """Whether it has a quotient, a root or a decimal."""
    return any(
        part.kind in ("fraction", "call")
        or (part.kind == "product" and "/" in part.text)
        or (part.kind == "number" and not part.text.isdigit())
        or (part.kind == "power" and part.parts[1].bare.kind == "negative")
        or (part.kind == "letter" and part.text in _GREEK_FUNCTIONS)
        for part in node.walk()
    )


def _may_be_fraction(cursor: Cursor, node: Node) -> bool:
    """Whether rounding it could matter. Brackets round a sum of letters are there to group it."""
    is_plain = node.kind in ("letter", "negative", "product") and not node.terms
    integers = {*INTEGERS, *cursor.names.known}
    return _is_seldom_whole(node) or (is_plain and not node.letters <= integers)
