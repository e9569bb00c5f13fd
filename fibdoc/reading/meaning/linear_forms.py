"""Linear forms in letters, such as 2n - 1, which are what indices and ranges are made of."""

from collections.abc import Sequence
from decimal import Decimal

import sympy as sp

from fibdoc.common import limits
from fibdoc.numbers.exact import Exact, rational
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Node

_MOST_DIGITS, _MOST_PARTS = 100, 20


def form_of(node: Node) -> sp.Expr | None:
    """Return the tree multiplied out, if it is a small number plus multiples of letters."""
    if node.kind == "letter":
        return sp.Symbol(node.text)
    if node.kind == "number" and node.text.isdigit() and len(node.text) < _MOST_DIGITS:
        return sp.Integer(node.text)
    if node.kind not in ("sum", "negative", "product", "fraction") or node.parts[_MOST_PARTS:]:
        return None
    if not (parts := forms_of(node.parts)):
        return None
    operators = {"negative": "-", "fraction": "*/"}.get(node.kind, node.text)
    pairs = [*zip(operators, parts, strict=True)]
    if node.kind in ("sum", "negative"):
        return sp.Add(*(x if sign == "+" else -x for sign, x in pairs))
    is_linear = sum(not x.is_Rational for x in parts) < 2
    if not is_linear or not all(x.is_Rational and x for operator, x in pairs if operator == "/"):
        return None
    form = sp.expand(sp.Mul(*(x if operator == "*" else 1 / x for operator, x in pairs)))
    return form if all(abs(c.p * c.q) < 10**_MOST_DIGITS for c in form.atoms(sp.Rational)) else None


def forms_of(nodes: Sequence[Node]) -> list[sp.Expr]:
    """Return the form of each tree, or an empty list if any has none."""
    forms = [form for form in map(form_of, nodes) if form is not None]
    return forms if len(forms) == len(nodes) else []


def integer_of(node: Node) -> int | None:
    """Return the value of a tree, if its form is an integer."""
    form = form_of(node)
    return int(form) if form is not None and form.is_Integer else None


def node_of(form: sp.Expr, place: int) -> Node:
    """Return a tree for a linear form."""
    top, bottom = form.as_numer_denom()
    parts = []
    for symbol, c in sorted(
        top.as_coefficients_dict().items(), key=lambda item: (item[0] == 1, str(item[0]))
    ):
        weight, letter = tree.integer(int(c), place), Node("letter", place, text=str(symbol))
        parts.append(weight if symbol == 1 else letter if c == 1 else tree.product(weight, letter))
    node = tree.total(*parts) if parts[1:] else parts[0]
    return (
        node if bottom == 1 else Node("fraction", place, (node, tree.integer(int(bottom), place)))
    )


def value_of(number: Node) -> Exact:
    """Return what a numeral, such as 0.25 or 1e3, stands for."""
    limits.at_most(limits.NUMBER_DIGITS, len(number.text), "the length of a number")
    digits, *exponents = number.text.split("e")
    exponent = sum(int(Decimal(each)) for each in exponents)  # a percent sign adds one
    limits.at_most(
        limits.NUMBER_DIGITS, abs(exponent), "the exponent of a number that is too large"
    )
    return rational(Decimal(f"{digits}e{exponent}"), "a number")


def is_whole(form: sp.Expr) -> bool:
    """Whether all the coefficients of a form are integers."""
    return all(c.is_Integer for c in form.as_coefficients_dict().values())
