"""The digits that a side shows, and so how close the value that it stands for must be."""

from decimal import Decimal

from flint import fmpq

from fibdoc.common import limits
from fibdoc.proof.relations import Margin
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.syntax.tree import Node

EXACT = Margin(fmpq(0), fmpq(0))


def margins_of(side: Node, is_rounded: bool) -> list[Margin]:
    """Return a margin for each entry. Dots cut a decimal short, and ≈ says that it is rounded."""
    node = side.bare
    if node.kind == "transpose" and (inner := node.parts[0].bare).kind == "matrix":
        columns = zip(*(row.parts for row in inner.parts), strict=False)
        return [_margin(entry, is_rounded) for column in columns for entry in column]
    entries = [x for row in node.parts for x in row.parts] if node.kind == "matrix" else [node]
    return [_margin(entry, is_rounded) for entry in entries]


def without_dots(node: Node) -> Node:
    """Return the tree with each 1.618… as 1.618."""
    if _is_dotted(node):
        return node.parts[0]
    return node._replace(parts=tuple(map(without_dots, node.parts)))


def dots_in(side: Node) -> int:
    """Return how many of the side's decimals end in dots."""
    return sum(map(_is_dotted, side.walk()))


def _is_dotted(node: Node) -> bool:
    return (node.kind, node.text) == ("call", "…")


def _margin(entry: Node, is_rounded: bool) -> Margin:
    """Return the margin of a numeral such as -3.54 × 10²⁰. Anything else is exact."""
    numeral, exponent = entry.bare, 0
    if numeral.text == "**" and (power := _power_of_ten(numeral.parts[1])) is not None:
        numeral, exponent = numeral.parts[0].bare, power
    elif (power := _power_of_ten(numeral)) is not None:
        numeral, exponent = Node("number", entry.place, text="1"), power
    is_negative = numeral.kind == "negative"
    numeral = numeral.parts[0].bare if is_negative else numeral
    if (numeral.kind, numeral.text) == ("call", "±") and not dots_in(numeral):
        numeral = numeral.parts[0].bare  # rounding is the same on either side of zero
    is_cut, numeral = _is_dotted(numeral), without_dots(numeral).bare
    if numeral.kind != "number" or not (is_cut or is_rounded):
        return EXACT
    exponent += _last_place(numeral.text)
    limits.at_most(limits.NUMBER_DIGITS, abs(exponent), "the place of a decimal's last digit")
    unit = fmpq(10) ** exponent
    inwards, outwards = unit / 2 * is_rounded, unit if is_cut else unit / 2
    is_open = is_cut and not (is_rounded or numeral.text.endswith("99"))  # 0.999… is 1
    return Margin(outwards, inwards, is_open) if is_negative else Margin(inwards, outwards, is_open)


def _power_of_ten(node: Node) -> int | None:
    is_power = node.kind == "power" and integer_of(node.parts[0]) == 10
    return integer_of(node.parts[1]) if is_power else None


def _last_place(digits: str) -> int:
    """Return the power of ten of the last digit shown. 832000 shows three, and 800 shows two."""
    if digits.isdigit():
        return max(len(digits) - max(len(digits.rstrip("0")), 2), 0)
    return int(Decimal(digits).as_tuple().exponent)
