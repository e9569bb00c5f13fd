"""Whether an equation is linear with constant coefficients, judged from its tree alone."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from fibdoc.reading.segments.names import Names
from fibdoc.reading.syntax.tree import Clause, Node

NOT_LINEAR = "the recurrence is not linear: {}, and a matrix only adds up multiples of terms"


class Fault(NamedTuple):
    rank: int  # the graver comes first
    place: int
    cause: str


def varying(index: str) -> str:
    """Return the cause for refusing a coefficient that depends on this index."""
    return f"a coefficient depends on {index}, and a matrix that depends on the index has no powers"


def faults(clause: Clause, names: Names, inputs: Container[str] = ()) -> Iterator[Fault]:
    """Yield each place where terms are not merely added up with constant weights."""
    stack: list[tuple[bool, str]] = []  # whether each has a term, and any index outside terms
    for node in (node for side in clause.sides for node in side.walk()):
        first = len(stack) - len(node.parts)
        terms, varies = [t for t, _ in stack[first:]], [v for _, v in stack[first:]]
        if how := _how_nonlinear(node, terms):
            yield Fault(0, node.place, NOT_LINEAR.format(how))
        scaled = any(v and not t for t, v in stack[first:])
        if node.kind in ("product", "fraction") and any(terms) and scaled:
            yield Fault(1, node.place, varying(next(filter(None, varies))))
        if node.kind == "term" and node.text not in inputs:
            stack[first:] = [(True, "")]
        else:
            index = node.text if node.kind == "letter" and node.text in names.indices else ""
            stack[first:] = [(any(terms), max([index, *varies]))]


def _how_nonlinear(node: Node, terms: list[bool]) -> str | None:
    """Return how a node is not linear, if it is not. `terms` says which of its parts have one."""
    if not any(terms):
        return None
    operators = {"product": node.text, "fraction": "*/"}.get(node.kind, "")
    if any(term and operator == "/" for term, operator in zip(terms, operators, strict=False)):
        return "it divides by a term"
    if operators and sum(terms) > 1:
        return "terms are multiplied together"
    return {
        "power": "a term is in a power",
        "call": f"it takes the {node.text} of a term",
        "term": "a term is in an index, which must be a whole number of steps back",
    }.get(node.kind)
