"""What takes arguments: fractions, roots, functions and sums, as LaTeX or a program writes them."""

from fibdoc.reading.segments.names import FUNCTIONS, SUMS
from fibdoc.reading.syntax import lookalikes, tree
from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.tree import Node, NodeKind
from fibdoc.reading.tokens.cells import unquoted
from fibdoc.reading.tokens.token import (
    ABSOLUTE,
    DOTTED,
    EITHER,
    LIMIT,
    SIGNED,
    Gap,
    Tokens,
    at,
    relates,
    split,
    written,
)

_OF_TWO: dict[str, NodeKind] = {
    "\\frac": "fraction", "Rational": "fraction", "Fraction": "fraction", "MatrixPower": "power",
    "\\binom": "binomial", "binomial": "binomial", "Binomial": "binomial", "C": "binomial",
}  # fmt: skip
_OF_A_PAGE = {ABSOLUTE: ("absolute value", 1), DOTTED: ("…", 1), EITHER: ("either", 2)}


def applied(cursor: Cursor) -> Node | None:
    """Read a function with its arguments, if one begins here."""
    name, place, after = cursor.peek().text, cursor.peek().start, cursor.peek(1)
    if name in cursor.names.sequences and not (name in SUMS and _has_ends(cursor)):
        return None
    if name in ("\\frac", "\\binom"):
        cursor.take()
        return Node(_OF_TWO[name], place, (_braced(cursor), _braced(cursor)))
    if name in _OF_A_PAGE:
        cursor.take()
        call, count = _OF_A_PAGE[name]
        return Node("call", place, tuple(_braced(cursor) for _ in range(count)), call)
    if name == SIGNED:
        cursor.i += 2
        return Node(
            "letter", place, text=written(after.inside[:1]) + "₊₋"[after.inside[1].text == "-"]
        )
    if name == LIMIT:
        cursor.i += 2
        letter = after.inside[0].text if after.inside[0].is_letter else ""
        return Node("limit", place, (cursor.product(),), letter)
    arguments = split(unquoted(after.inside), ",") if name in _OF_TWO else []
    if len(arguments) == 2 or (len(arguments) == 1 and name in ("Rational", "Fraction")):
        cursor.i += 2
        parts = tuple(cursor.whole(each, place) for each in arguments)
        return Node(_OF_TWO[name], place, parts) if parts[1:] else tree.total(*parts)
    has_limits = name == "Σ" and any(relates(token.inside) for token in cursor.ahead(5))
    if name in SUMS or has_limits:
        return _series(cursor)
    if name != "√" and (name not in FUNCTIONS or name in cursor.names.known):
        return None
    function = cursor.take()
    if exponent := _braced(cursor) if cursor.accept("^") else None:
        lookalikes.check_reciprocal(cursor, function, cursor.peek(-1), exponent)
    if cursor.accept("_"):  # the base of a logarithm, which nothing supports
        _braced(cursor)
    with cursor.deeper():
        argument = _angle(cursor) if name in ("sin", "cos") else _argument(cursor)
    node = Node("call", place, (argument,), "sqrt" if name == "√" else name)
    return Node("power", place, (node, exponent)) if exponent else node


def _has_ends(cursor: Cursor) -> bool:
    """Whether the ends of a sum follow this name, as in sum_{k=0}^n or sum(k, k, 0, n)."""
    after = cursor.peek(1)
    has_arguments = after.is_tuple
    return has_arguments or (after.text == "_" and relates(cursor.peek(2).inside))


def _braced(cursor: Cursor) -> Node:
    r"""Read an argument as LaTeX does: a group, or one character, as in \frac12."""
    token = cursor.peek()
    if token.is_whole and token.text[1:]:
        digit = token._replace(text=token.text[0], end=token.start + 1)
        rest = token._replace(text=token.text[1:], start=token.start + 1, gap=Gap.NONE)
        cursor.tokens[cursor.i : cursor.i + 1] = digit, rest
    if token.kind not in ("number", "word", "group"):
        raise cursor.unexpected()
    token = cursor.take()
    return cursor.whole(token.inside if token.text == "{" else [token], token.start)


def _argument(cursor: Cursor) -> Node:
    first, after = cursor.peek(), cursor.peek(1)
    runs_on = first.kind == "number" and after.text in cursor.names.indices and not after.gap
    if runs_on and cursor.names.is_claim:
        readings = {"one argument": "({}{})", "a product": "({})*{}"}
        cursor.doubt("it is ambiguous where this argument ends", readings, [first], [after])
    return cursor.atom()


def _angle(cursor: Cursor) -> Node:
    """Read every plain factor, as in cos nπ/2, or else one atom."""
    factors, operators = list[Node](), ""
    while True:
        is_divisor = bool(factors) and cursor.peek().text == "/" and cursor.peek(1).kind == "number"
        token = cursor.peek(is_divisor)
        is_letter = (
            token.is_letter and token.text.islower() and token.text not in cursor.names.sequences
        )
        if not (is_letter or token.kind == "number" or token.text == "\\frac"):
            break
        cursor.i += is_divisor
        factors.append(cursor.atom())
        operators += "*/"[is_divisor]
    if factors[1:]:
        return Node("product", factors[0].place, tuple(factors), operators)
    return factors[0] if factors else cursor.atom()


def _series(cursor: Cursor) -> Node:
    """Read Σ_{k=a}^b, Σ_{k=a..b} or Sum(body, (k, a, b)), and what is summed."""
    place, body = cursor.take().start, None
    scripts = _scripts(cursor) or {"_": cursor.take().inside}
    below, *rest = split(scripts.get("_", ()), ",") or [[]]
    if rest:  # it is a call, and the first argument is what is summed
        body = cursor.whole(below, place)
        below = (
            [token for each in rest for token in (*each, each[-1]._replace(text=","))]
            if all(rest)
            else []
        )
        below = [*below[0].inside] if len(below) == 2 else below
    ends = [*split(below, "=", "…", "to", "≤", ","), *([scripts["^"]] if "^" in scripts else [])]
    if cursor.names.is_claim and not rest and [*map(written, ends[1:])] == ["0"] and ends[0][1:]:
        return _over_roots(cursor, cursor.whole(ends[0], place))
    if len(ends) == 3 and at(below, len(ends[0])).text == "≤":
        ends[:2] = ends[1], ends[0]  # 0 ≤ k ≤ n
    if len(ends) != 3 or [token.is_letter for token in ends[0]] != [True]:
        raise cursor.source.error(place, r"a sum needs a letter and two ends, as in \sum_{k=0}^{n}")
    low, high = (cursor.whole(end, place) for end in ends[1:])
    if body is None:
        cursor.accept("*")
    body, letter = body or cursor.product(), ends[0][0].text
    if high.bare.kind == "infinity":
        partial = Node("series", place, (low, Node("letter", place, text="∞"), body), letter)
        return Node("limit", place, (partial,), "∞")
    return Node("series", place, (low, high, body), letter)


def _over_roots(cursor: Cursor, polynomial: Node) -> Node:
    """Read what is summed over the roots of a polynomial, as a closed form writes it."""
    if len(letters := polynomial.letters) != 1:
        raise cursor.source.error(polynomial.place, "a sum over roots needs one letter under it")
    return Node("roots", polynomial.place, (polynomial, cursor.product()), letters.pop())


def _scripts(cursor: Cursor) -> dict[str, Tokens]:
    """Read what is under a Σ and over it, in either order."""
    scripts: dict[str, Tokens] = {}
    while cursor.peek().text in {"_", "^"} - scripts.keys():
        mark, script, after = cursor.take(), cursor.take(), cursor.peek()
        runs_on = script.text[1:] or (not after.gap and (after.kind == "sign" or after.is_whole))
        if script.kind != "group" and runs_on:
            cause = "it is ambiguous where this limit ends: put braces round it"
            raise cursor.source.error(script.start, cause)
        scripts[mark.text] = script.inside or [script]
    return scripts
