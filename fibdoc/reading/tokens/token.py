"""What the text is made of, once every way to spell a thing has become one."""

from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from typing import Literal, NamedTuple, TypeAlias

from fibdoc.reading.source import Doubt

TokenKind: TypeAlias = Literal[
    "number",
    "word",  # of Latin or Greek letters, which may be prose, a name or a product
    "foreign",  # a word in another script, or a character that is not mathematics
    "sign",  # + -
    "operator",  # * / ^ _
    "relation",
    "symbol",  # any other mathematics, such as √, whether or not the grammar knows it
    "dots",
    "stop",  # punctuation
    "label",  # its text is its number or letter, if it begins a part of an exercise
    "layout",  # what parts or quotes cells: a tab, &, \\, \quad or "
    "open",
    "close",
    "group",  # its text is its opening bracket, and it has one cell
    "table",
    "nothing",
]
Tokens: TypeAlias = Sequence["Token"]

ABSOLUTE, DOTTED, EITHER, LIMIT, SIGNED = "|·|", "·…", "·,·", "lim·", "·₊"  # see `page_signs.py`
PREFIXES = ("\\frac", "\\binom", "√", "∑", ABSOLUTE, DOTTED, EITHER, LIMIT, SIGNED)
CLOSERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}


class Gap(IntEnum):
    """How far a token stands from the one before it."""

    NONE = 0
    SPACE = 1
    WIDE = 2
    EDGE = 3  # a $…$ opens or closes
    LINE = 4


class Token(NamedTuple):
    """A number, a word or a sign, or a whole group or table with its cells in `rows`."""

    kind: TokenKind
    text: str  # in the one spelling that the later stages know
    start: int
    end: int
    gap: Gap = Gap.NONE
    is_typeset: bool = False  # in $…$, and not in \text
    outer: tuple[int, int] = (0, 0)  # its span with the fonts and delimiters that hug it
    rows: Sequence[Sequence[Tokens]] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def inside(self) -> Tokens:
        """The contents of a group. Any other token has none."""
        return self.rows[0][0] if self.kind == "group" else ()

    @property
    def is_tuple(self) -> bool:
        """Whether it is brackets with a comma between things inside them, as (1, 2) is."""
        return bool(split(self.inside, ",")[1:])

    @property
    def is_infix(self) -> bool:
        """Whether it needs something after it."""
        return self.kind in ("sign", "operator", "relation")

    @property
    def is_letter(self) -> bool:
        return self.kind == "word" and len(self.text) == 1

    @property
    def is_whole(self) -> bool:
        return self.kind == "number" and self.text.isdigit()

    def holding(self, inside: Tokens) -> "Token":
        """Return this group with other contents."""
        return self._replace(rows=[[inside]])

    def with_cells(self, change: Callable[[Tokens], Tokens]) -> "Token":
        """Return this token with each of its cells changed. A group's contents are one cell."""
        return self._replace(rows=[[*map(change, row)] for row in self.rows])

    def as_table(self, rows: Sequence[Sequence[Tokens]]) -> "Token":
        """Return a table of these cells, where this token stands."""
        return self._replace(kind="table", text="matrix", rows=rows)

    def in_place_of(self, whole: "Token") -> "Token":
        """Return this token with the span of what wraps it."""
        return self._replace(start=whole.start, end=whole.end, gap=whole.gap, outer=whole.outer)

    def through(self, last: "Token") -> "Token":
        """Return this token, stretched to the end of a later one."""
        return self._replace(end=last.end, outer=(self.outer[0], last.outer[1]))


NOTHING = Token("nothing", "", 0, 0, Gap.LINE)


def at(tokens: Tokens, i: int) -> Token:
    """Return the token at a position, or `NOTHING` beyond either end."""
    return tokens[i] if 0 <= i < len(tokens) else NOTHING


def last_of(tokens: Tokens) -> Token:
    """Return the last token, or `NOTHING` if there are none."""
    return tokens[-1] if tokens else NOTHING


def lines_in(tokens: Tokens) -> Iterator[Tokens]:
    """Yield the tokens, and then the contents of every group and cell among them."""
    yield tokens
    for token in tokens:
        for row in token.rows:
            for cell in row:
                yield from lines_in(cell)


def every(tokens: Tokens) -> Iterator[Token]:
    """Yield the tokens at every depth."""
    return (token for line in lines_in(tokens) for token in line)


def split(tokens: Tokens, *separators: str) -> list[list[Token]]:
    """Cut at the separators, and drop them and any empty parts at the end."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    while parts and not parts[-1]:
        parts.pop()
    return parts


def cut(tokens: Tokens, begins: Callable[[int], object]) -> list[Tokens]:
    """Cut before each position that begins a new part."""
    starts = [i for i in range(len(tokens)) if not i or begins(i)]
    return [tokens[i:j] for i, j in zip(starts, [*starts[1:], len(tokens)], strict=False)]


def by_line(tokens: Tokens) -> list[Tokens]:
    """Cut at each line break."""
    return cut(tokens, lambda i: tokens[i].gap is Gap.LINE)


def relates(tokens: Tokens) -> bool:
    """Whether there is a relation, such as = or <, outside all brackets."""
    return any(token.kind == "relation" for token in tokens)


def meet(before: Token, after: Token) -> bool:
    """Whether an operand ends and another begins, with a space and no operator between them."""
    operands = ("number", "word", "group", "table")
    ends = before.kind in operands or before.text in ("'", "%")
    return ends and after.gap > Gap.NONE and (after.kind in operands or after.text in PREFIXES)


def digits_of(tokens: Tokens) -> str:
    """Return the digits, if the tokens are one whole number, in brackets or not."""
    token = tokens[0] if len(tokens) == 1 else NOTHING
    return digits_of(token.inside) if token.inside else token.text * token.is_whole


def written(tokens: Tokens) -> str:
    """Return the tokens in their plain spelling, for a message."""
    pieces: list[str] = []
    for token in tokens:
        text = token.text
        if token.kind == "table":
            text = f"[{', '.join(f'[{_listed(row)}]' for row in token.rows)}]"
        elif token.kind == "group":
            text += written(token.inside) + CLOSERS.get(text, "")
        pieces += [" " * bool(pieces and token.gap), text]
    return "".join(pieces)


def _listed(row: Sequence[Tokens]) -> str:
    return ", ".join(map(written, row))
