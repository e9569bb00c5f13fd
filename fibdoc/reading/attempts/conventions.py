"""What the letters in an answer stand for, by custom: i, I, e, φ and the arbitrary constants."""

from collections.abc import Callable, Mapping, Set
from decimal import Decimal
from typing import NamedTuple

import sympy as sp

from fibdoc.notation.objects import Named, NamedMatrix
from fibdoc.reading.claims.scope import KNOWN, Scope
from fibdoc.reading.meaning.linear_forms import integer_of, value_of
from fibdoc.reading.segments.uses import uses_in
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.token import Tokens, every

COUNTERS = {"n", "k", "t", "m"}  # the usual letters for an index
UNITS = {"i", "j", "I"}  # and for √-1


class AnswerContext(NamedTuple):
    """What the problem tells the reader of an answer to it."""

    scope: Scope
    letters: Mapping[str, sp.Symbol]  # the problem's own
    counter: str = ""
    size: int = 0  # of I, if the answer may be a square matrix
    is_list: bool = False  # several numbers may be wanted
    wants_formula: bool = False
    wants_polynomial: bool = False
    unknown: Set[int] = frozenset()  # the indices of a general solution's first terms

    def has(self, name: str) -> bool:
        """Whether the problem gives a name a meaning."""
        return name in self.letters or name in self.scope.names or name == self.counter


class Numeral(Named):
    """A number that was typed with a decimal point, and so may have been rounded."""

    def leeway(self, *, may_be_cut: bool) -> sp.Rational:
        """Return how far the number that was meant may be. One figure is never cut short."""
        digits, *exponents = self.name.split("e")
        _, figures, last = Decimal(digits).as_tuple()
        unit = sp.Integer(10) ** (int(last) + sum(map(int, exponents)))
        return unit if may_be_cut and figures[1:] else unit / 2


def with_known(context: AnswerContext, tokens: Tokens) -> Scope:
    """Return the scope with F and L where they have an index, and φ unless it may be an angle."""
    uses = [use for use in uses_in(tokens) if use.form != "an" and not use.is_head]
    wanted = {"π", *(use.name for use in uses if use.letter or not context.unknown)} - {"f", "l"}
    known = {name: KNOWN.names[name] for name in wanted & KNOWN.names.keys()}
    texts = {token.text for token in every(tokens)}
    if texts & {"φ", "phi"} and not texts & {"cos", "sin"}:
        known |= {"φ": sp.GoldenRatio, "ψ": 1 - sp.GoldenRatio}
    known = {name: meaning for name, meaning in known.items() if not context.has(name)}
    return Scope({**known, **context.scope.names})


def numerals_in(node: Node) -> dict[str, Numeral]:
    """Return each decimal of a tree, by the name that `conventional` gives it."""
    found = (x for x in node.walk() if _is_decimal(x))
    return {x.text: Numeral(x.text, sp.Rational(value_of(x))) for x in found}


def conventional(node: Node, context: AnswerContext, taken: Set[str]) -> Node:
    """Return the tree with i, e and constants read by custom, except the letters `taken`."""
    free = {x for x in (*UNITS, "e") if not (context.has(x) or x in taken)}
    exponents = {x for each in node.walk() if each.kind == "power" for x in each.parts[1].letters}
    if "e" not in node.letters and not node.letters & {context.counter, *COUNTERS}:
        free -= {"i", "j"} if context.wants_formula else exponents  # then the letter counts
    if "i" in node.letters:
        free -= {"j"}
    meanings = map(context.scope.names.get, node.letters)
    has_identity = bool(context.size) or any(isinstance(x, NamedMatrix) for x in meanings)

    def meant(each: Node) -> Node:
        if _is_decimal(each):
            return each._replace(kind="letter")
        if each.kind == "letter" and each.text in free - {"e", "I" * has_identity}:
            return _imaginary(each.place)
        if each.kind == "row" and "I" in free:  # an entry is no identity matrix
            return _mapped(each, lambda x: _imaginary(x.place) if _is_letter(x, "I") else x)
        if (each.kind, each.text) == ("call", "exp"):
            return _exponential(each.parts[0])
        if each.kind == "power" and _is_letter(each.parts[0], "e") and "e" in free:
            return _exponential(each.parts[1])
        return each

    return _mapped(_with_constants(node, context) if context.unknown else node, meant)


def _mapped(node: Node, change: Callable[[Node], Node]) -> Node:
    """Return the tree with each node changed, after its parts."""
    return change(node._replace(parts=tuple(_mapped(part, change) for part in node.parts)))


def _is_decimal(node: Node) -> bool:
    """Whether the node is a number with a point, or a percentage."""
    return node.kind == "number" and ("." in node.text or "e-" in node.text)


def _is_letter(node: Node, letter: str) -> bool:
    return (node.kind, node.text) == ("letter", letter)


def _imaginary(place: int) -> Node:
    """Return √-1 as a tree."""
    return Node("call", place, (tree.integer(-1, place),), "sqrt")


def _exponential(exponent: Node) -> Node:
    """Return e^(iθ) as cos θ + i sin θ."""
    i = _imaginary(exponent.place)
    angle = tree.negative(tree.product(i, exponent))
    cosine, sine = (Node("call", exponent.place, (angle,), name) for name in ("cos", "sin"))
    return tree.total(cosine, tree.product(i, sine))


def _with_constants(node: Node, context: AnswerContext) -> Node:
    """Return a general solution with a prime on each constant that has a name of the problem's.

    The terms of a(0)·2ⁿ stay terms, if they are the first ones, but those of c₁·2ⁿ do not.
    """
    fixed = {x: n for x in node.terms if (n := integer_of(x.parts[0])) is not None}
    are_terms = {*fixed.values()} == context.unknown and all(x.text not in "cCkK" for x in fixed)
    powered = {x.parts[0].bare.place for x in node.walk() if x.kind == "power"}

    def constant(each: Node) -> Node:
        base = each.parts[0] if each.kind == "power" else None
        if base and base in fixed:  # b(5)^n
            power = each._replace(parts=(base.parts[0], each.parts[1]))
            return tree.product(Node("letter", base.place, text=f"{base.text}'"), power)
        if each.place in powered:
            return each
        if each in fixed and not are_terms:
            return Node("letter", each.place, text=f"{each.text}_{fixed[each]}'")
        meaning = context.scope.names.get(each.text) if each.kind == "letter" else None
        is_number = meaning is None or (isinstance(meaning, sp.Expr) and not meaning.is_Matrix)
        return each if is_number else each._replace(text=f"{each.text}'")

    return _mapped(node, constant)
