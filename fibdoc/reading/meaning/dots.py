"""What an ellipsis stands for. The pattern must give every term that is written beside it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.linear_forms import form_of, forms_of, is_whole, node_of
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Node

Same: TypeAlias = Callable[[Node, Node], bool]  # whether two trees have the same value

COUNTER = "…"  # begins the name of a letter that counts through dots, which is no user's
NO_PATTERN = "no one pattern gives every term round these dots: write more beside the ellipsis"
_STARTS = range(6)  # of a counter, where the first terms are written as their values
_STRIDES = (1, 2)  # terms for each step of the last term's letter
_MOST_WRITTEN = 50


class _SignedTerm(NamedTuple):
    sign: int
    node: Node

    @property
    def value(self) -> Node:
        return self.node if self.sign > 0 else tree.negative(self.node)


class _Pattern(NamedTuple):
    """±body for `counter` from first to last, where each slot is a linear form in the counter."""

    body: Node
    slots: Mapping[str, sp.Expr]
    counter: sp.Symbol
    first: sp.Expr
    last: sp.Expr
    sign: int  # of the first term
    alternates: bool

    def unsigned(self, at: sp.Expr) -> Node:
        """Return the body at this value of the counter."""
        forms = {slot: form.xreplace({self.counter: at}) for slot, form in self.slots.items()}
        return _filled(self.body, forms)

    def term(self, at: sp.Expr) -> Node:
        """Return the term at this value of the counter, with its sign."""
        body = self.unsigned(at)
        if not self.alternates:
            return _SignedTerm(self.sign, body).value
        exponent = node_of(at + (self.first + int(self.sign < 0)) % 2, body.place)
        return tree.product(
            Node("power", body.place, (tree.integer(-1, body.place), exponent)), body
        )


def summed(node: Node, same: Same) -> Node:
    """Return a sum with each ellipsis in it, and the terms that show its pattern, as a Σ."""
    if all(part.kind != "dots" for part in node.parts):
        return node
    done: list[_SignedTerm] = []
    terms = [*map(_signed, node.text, node.parts)][::-1]
    while terms:
        if (term := terms.pop()).node.kind != "dots":
            done.append(term)
            continue
        if not done or not terms or terms[-1].node.kind == "dots":
            raise FibdocError(
                "dots must stand between the terms of a sum, on each side of the ellipsis"
            )
        counter = sp.Symbol(f"{COUNTER}{term.node.place}")
        count, pattern = _find_pattern(done[-_MOST_WRITTEN:], term.sign, terms.pop(), counter, same)
        while (
            terms
            and not pattern.alternates
            and terms[-1].sign == pattern.sign
            and _is_alike(pattern.unsigned(pattern.last + 1), terms[-1].node)
        ):
            pattern = pattern._replace(last=pattern.last + 1)  # … + a(1) + a(0)
            terms.pop()
        place = done[-count].node.place
        ends = node_of(pattern.first, place), node_of(pattern.last, place)
        done[-count:] = [
            _SignedTerm(1, Node("series", place, (*ends, pattern.term(counter)), counter.name))
        ]
    signs = "".join("+" if term.sign > 0 else "-" for term in done)
    return Node(
        "sum", node.place, (done[0].value, *(term.node for term in done[1:])), "+" + signs[1:]
    )


def without_dots(node: Node, same: Same) -> Node:
    """Return a tree with each of its sums `summed`."""
    node = node._replace(parts=tuple(without_dots(part, same) for part in node.parts))
    return summed(node, same) if node.kind == "sum" else node


def written_out(items: Sequence[Node]) -> list[Node]:
    """Return the items of a list or a chain, such as a(0) = … = a(4), with those left out."""
    done: list[Node] = []
    for i, item in enumerate(items):
        if item.kind != "dots":
            done.append(item)
            continue
        written = [_SignedTerm(1, node) for node in done[-2:]]
        ends = [_SignedTerm(1, node) for node in items[i + 1 : i + 2]]
        found = (
            p
            for j in range(len(written))
            for last in ends
            for p in _patterns_by_shape(written[j:], last, sp.Dummy())
        )
        if not (pattern := next(found, None)) or not (pattern.last - pattern.first).is_Integer:
            raise FibdocError(NO_PATTERN)
        limits.at_most(
            limits.ORDER,
            len(done) + int(pattern.last - pattern.first) - 1,
            "the number of terms in an ellipsis",
        )
        first = next(
            at
            for at in (pattern.first + 1, pattern.first + 2)
            if _is_alike(pattern.unsigned(at - 1), done[-1])
        )
        done += (pattern.unsigned(first + j) for j in range(int(pattern.last - first)))
    return done


def _signed(sign: str, node: Node) -> _SignedTerm:
    """Return a term of a sum with its sign, taking in any minus that begins it."""
    if node.kind == "negative" and sign == "+":
        return _SignedTerm(-1, node.parts[0])
    if node.kind == "product" and node.parts[0].kind == "negative" and sign == "+":
        return _SignedTerm(-1, node._replace(parts=(*node.parts[0].parts, *node.parts[1:])))
    return _SignedTerm(1 if sign == "+" else -1, node)


def _find_pattern(
    before: Sequence[_SignedTerm], sign: int, last: _SignedTerm, counter: sp.Symbol, same: Same
) -> tuple[int, _Pattern]:
    """Return how many of the terms before the dots show the pattern, and the pattern."""
    for start in range(len(before)):
        written = before[start:]
        if start and not _may_begin(before[start - 1].node, written[0].node, last.node):
            continue
        # In a - b - … - z the signs are all alike from b on. They do not alternate.
        signs = [term.sign for term in written]
        if signs[-1] != sign if len(set(signs)) == 1 else (len(signs) == 2 and signs[-1] == sign):
            continue
        found = [*_patterns_by_shape(written, last, counter)] or [
            pattern
            for pattern in _patterns_by_value(written, last, counter)
            if not start and _gives(pattern, written, same)
        ]
        if found[1:]:
            raise FibdocError("these dots are ambiguous: write more terms, or use Σ")
        if found:
            return len(written), found[0]
    raise FibdocError(f"{NO_PATTERN}, or use Σ")


def _may_begin(before: Node, first: Node, last: Node) -> bool:
    """Whether terms of one sequence may begin after another term, as in 3 + a(n-1) + …"""
    return bool(last.terms and (first.letters or _shared_tree([before, first], {}) is None))


def _patterns_by_shape(
    written: Sequence[_SignedTerm], last: _SignedTerm, counter: sp.Symbol
) -> Iterator[_Pattern]:
    """Yield the patterns in which each number that varies moves in equal steps."""
    moving: dict[str, list[sp.Expr]] = {}
    body = _shared_tree([term.node for term in (*written, last)], moving)
    if body is None or not moving:
        return
    steps = {s: f[1] - f[0] if written[1:] else _unit_step(f[1] - f[0]) for s, f in moving.items()}
    if not all(step.is_Integer and step for step in steps.values()):
        return
    if any(form != f[0] + i * steps[s] for s, f in moving.items() for i, form in enumerate(f[:-1])):
        return
    count, *others = {sp.expand((f[-1] - f[0]) / steps[s]) for s, f in moving.items()}
    slopes = [count.coeff(s) for s in count.free_symbols]
    # With letters the count may be whole only for some, as (n - 1)/2 is: the back end checks.
    is_whole_for_some = is_whole(count) or (
        body.terms and any(not slope.is_Integer for slope in slopes)
    )
    if others or not is_whole_for_some or (count.is_Integer and count < len(written)):
        return
    if slopes and all(slope < 0 for slope in slopes):
        return
    lead = next(iter(moving))
    if body.kind == "letter" and count.is_Integer and abs(steps[lead]) > 1 and not written[2:]:
        return  # 2 + 4 + … + 64
    sign = written[0].sign
    alternates = bool(written[1:]) and written[1].sign != sign
    if any(term.sign != sign * (-1) ** (i * alternates) for i, term in enumerate(written)):
        return
    flips = count + int(last.sign != sign)
    if not (is_whole(flips / 2) if alternates else last.sign == sign):
        return
    start = moving[lead][0]
    first = sp.ceiling(start / steps[lead]) if start.is_Integer and steps[lead] > 0 else sp.S.Zero
    slots = {s: sp.expand(f[0] + steps[s] * (counter - first)) for s, f in moving.items()}
    yield _Pattern(body, slots, counter, first, first + count, sign, alternates)


def _unit_step(distance: sp.Expr) -> sp.Expr:
    """Return the step where one term is written, or 0 if it may be longer, as in F₂ + … + F₂ₙ."""
    if distance.is_Integer:
        return sp.sign(distance)
    if distance.as_content_primitive()[0] != 1:
        return sp.S.Zero
    return sp.S.One if any(distance.coeff(s) > 0 for s in distance.free_symbols) else -sp.S.One


def _shared_tree(nodes: list[Node], moving: dict[str, list[sp.Expr]]) -> Node | None:
    """Return the tree that the nodes share, with a slot wherever they differ."""
    last = nodes[-1]
    same = len({(node.kind, node.text, len(node.parts)) for node in nodes}) == 1
    if same and not last.parts:
        return last
    if not same or last.kind == "sum":
        forms = forms_of(nodes)
        if forms and all(map(is_whole, forms)):
            if len(set(forms)) == 1:
                return last
            moving[slot := f"slot {len(moving)}"] = forms
            return Node("letter", last.place, text=slot)
    if not same or last.kind == "series":
        return None
    columns = zip(*(node.parts for node in nodes), strict=True)
    parts = tuple(filter(None, (_shared_tree([*column], moving) for column in columns)))
    return last._replace(parts=parts) if len(parts) == len(last.parts) else None


def _is_alike(a: Node, b: Node) -> bool:
    moving: dict[str, list[sp.Expr]] = {}
    return _shared_tree([a, b], moving) is not None and not moving


def _patterns_by_value(
    written: Sequence[_SignedTerm], last: _SignedTerm, counter: sp.Symbol
) -> Iterator[_Pattern]:
    """Yield the patterns that count with a letter of the last term, as in 1 + 2 + 4 + … + 2ⁿ."""
    for name in sorted(last.node.letters) if written[1:] else ():
        for stride, first in product(_STRIDES, map(sp.Integer, _STARTS)):
            slots, end = {name: counter / stride}, stride * sp.Symbol(name)
            yield _Pattern(last.node, slots, counter, first, end, last.sign, False)
            if stride == 2:
                yield _Pattern(
                    last.node, slots, counter, first, end, last.sign * (-1) ** int(first), True
                )


def _gives(pattern: _Pattern, written: Sequence[_SignedTerm], same: Same) -> bool:
    """Whether a pattern gives the written terms: their values, and any indices that they show."""
    for at, term in enumerate(written):
        guess = pattern.term(pattern.first + at)
        try:
            if not (_shown_indices(term.node) <= _shown_indices(guess) and same(guess, term.value)):
                return False
        except FibdocError:
            return False
    return True


def _shown_indices(node: Node) -> set[tuple[object, ...]]:
    """Return the places that a tree shows in whatever can repeat its values, as F₁ = F₂ does."""
    return {
        (part.kind, part.text, *map(form_of, part.parts))
        for part in node.walk()
        if part.kind in ("term", "binomial")
        or (part.kind == "call" and part.text in ("cos", "sin"))
        or (part.kind == "power" and form_of(part.parts[0]) in (-1, 0, 1))
    }


def _filled(node: Node, forms: Mapping[str, sp.Expr]) -> Node:
    """Return the tree with a linear form in place of each of these letters."""
    if node.kind == "letter" and node.text in forms:
        return node_of(forms[node.text], node.place)
    return node._replace(parts=tuple(_filled(part, forms) for part in node.parts))
