"""The syntax tree. It records what was written and where, and nothing of what that means."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from fibdoc.numbers.exact import to_decimal

NodeKind: TypeAlias = Literal[
    "number",  # text: its digits
    "letter",  # text: the letter, which may be an index
    "dots",
    "term",  # text: the name; parts: the index
    "call",  # text: the function, such as sin or factorial; parts: its arguments
    "series",  # Σ. text: the letter that it binds; parts: the first value, the last, the summand
    "roots",  # Σ over them. text: the letter that it binds; parts: the polynomial, the summand
    "limit",  # text: the letter that it binds, if that is written; parts: what has the limit
    "infinity",
    "choice",  # text: + or -, the sign that is taken of each ± in its one part
    "sum",  # text: the sign of each part. Brackets make a sum of one part.
    "product",  # text: * or / for each part
    "negative",
    "power",
    "fraction",
    "binomial",
    "transpose",
    "matrix",  # text: "(" if it is a tuple, which is a column; parts: rows
    "row",
    "set",  # text: N, Z or R, with + if it has only positive numbers or 0 if it has zero too
]


class Node(NamedTuple):
    kind: NodeKind
    place: int
    parts: tuple["Node", ...] = ()
    text: str = ""

    @property
    def free_parts(self) -> tuple["Node", ...]:
        """The parts that have a value without the letter that this node binds."""
        return {"series": self.parts[:-1], "roots": (), "limit": ()}.get(self.kind, self.parts)

    @property
    def letters(self) -> set[str]:
        return {node.text for node in self.walk() if node.kind == "letter"}

    @property
    def terms(self) -> list["Node"]:
        return [node for node in self.walk() if node.kind == "term"]

    @property
    def is_decimal(self) -> bool:
        """Whether it is a numeral that was typed as 0.85, 85% or 1e-3."""
        return self.kind == "number" and ("." in self.text or "e-" in self.text)

    @property
    def bare(self) -> "Node":
        """The node without any brackets round it."""
        return self.parts[0].bare if (self.kind, self.text) == ("sum", "+") else self

    def walk(self, skip_bound: bool = False) -> Iterator["Node"]:
        """Yield every node after its parts, or with `skip_bound`, after its `free_parts` alone.

        It does not recurse, since 2^2^2^… may be very deep.
        """
        nodes, pending = [], [self]
        while pending:
            nodes.append(node := pending.pop())
            pending += node.free_parts if skip_bound else node.parts
        return reversed(nodes)


class Clause(NamedTuple):
    """One side alone, or several with a relation between each and the next."""

    place: int
    sides: tuple[Node, ...]
    relations: str
    is_announced: bool = False  # it follows a word such as "initial"

    @property
    def letters(self) -> set[str]:
        return {node.text for node in self.find("letter")}

    def find(self, kind: NodeKind) -> list[Node]:
        return [node for side in self.sides for node in side.walk() if node.kind == kind]


def integer(n: int, place: int) -> Node:
    digits = Node("number", place, text=to_decimal(abs(n)))
    return digits if n >= 0 else Node("negative", place, (digits,))


def total(*parts: Node) -> Node:
    return Node("sum", parts[0].place, parts, "+" * len(parts))


def product(*parts: Node) -> Node:
    return Node("product", parts[0].place, parts, "*" * len(parts))


def negative(part: Node) -> Node:
    return Node("negative", part.place, (part,))


def chosen(part: Node, sign: str) -> Node:
    """Return the tree with this sign taken for each ± in it."""
    return Node("choice", part.place, (part,), sign)


def matrix(rows: Sequence[Sequence[Node]], place: int) -> Node:
    return Node("matrix", place, tuple(Node("row", place, tuple(row)) for row in rows))


def column(entries: Sequence[Node], place: int) -> Node:
    """Return a tuple, which stands for a column."""
    return matrix([[entry] for entry in entries], place)._replace(text="(")
