"""A place in a formula's tokens, and what has been noticed in the formula so far."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.reading.segments.names import FUNCTIONS, Names
from fibdoc.reading.segments.vocabulary import role_of
from fibdoc.reading.source import Doubt, Source
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.token import Gap, Token, Tokens, at, written

_LONGEST_NAME = 20
_KNOWN_SYMBOLS = ("\\frac", "\\binom", "√", "∑", "'", "⊤", "%", "|", "!")


class BareTerm(NamedTuple):
    """A term whose index has no brackets."""

    name: Token
    letter: Token
    offset: Tokens  # the sign and the whole number that follow, if they do
    is_long: bool  # those were read as part of the index
    is_attached: bool  # it has no _
    side: int  # of the equation

    @property
    def shift(self) -> float:
        """The number that was read as part of the index, or 0."""
        return float(written(self.offset)) if self.is_long else 0


@dataclass
class Findings:
    """What parsing has noticed in one formula. The cursors at all its depths share it."""

    source: Source
    names: Names
    doubts: list[Doubt] = field(default_factory=list)  # each of these refuses the formula
    hazards: list[Doubt] = field(default_factory=list)  # these, only if a claim then fails
    notes: list[str] = field(default_factory=list)
    bare_terms: list[BareTerm] = field(default_factory=list)
    side: int = 0
    depth: int = 0


class Cursor(ABC):
    """Steps through one level of brackets. Each word has been cut into the names that it holds."""

    def __init__(self, tokens: Tokens, found: Findings, end: int) -> None:
        self.found, self.names, self.source, self.end = found, found.names, found.source, end
        self.tokens = [part for i in range(len(tokens)) for part in self._names_in(tokens, i)]
        self.i = 0

    @abstractmethod
    def whole(self, tokens: Tokens, place: int) -> Node:
        """Return the tree of other tokens, which make one expression."""

    @abstractmethod
    def product(self) -> Node: ...

    @abstractmethod
    def atom(self) -> Node: ...

    def peek(self, ahead: int = 0) -> Token:
        return at(self.tokens, self.i + ahead)

    def take(self) -> Token:
        self.i += 1
        return self.peek(-1)

    def accept(self, *texts: str) -> Token | None:
        """Take the next token if it is one of these."""
        return self.take() if self.peek().text in texts else None

    def ahead(self, count: int) -> Tokens:
        return self.tokens[self.i : self.i + count]

    def is_offset(self, ahead: int) -> bool:
        """Whether a sign and a whole number stand here, and the number is no factor or base."""
        sign, number, after = (self.peek(ahead + step) for step in range(3))
        is_factor = after.kind in ("word", "table") or after.text in ("*", "/", "^", "\\frac")
        is_factor |= after.kind == "group" and not after.gap
        return sign.kind == "sign" and number.is_whole and not is_factor

    def is_tight(self, ahead: int) -> bool:
        """Whether such a number stands here with no spaces, as the -1 of a_n-1 does."""
        return self.is_offset(ahead) and not (self.peek(ahead).gap or self.peek(ahead + 1).gap)

    def doubt(self, cause: str, readings: Mapping[str, str], *pieces: Tokens) -> None:
        """Record a doubt. Each reading is a template, with a {} for each piece."""
        texts = {name: each.format(*map(written, pieces)) for name, each in readings.items()}
        self.found.doubts.append(Doubt.over(pieces[0][0].start, pieces[-1][-1].end, cause, texts))

    def note(self, first: Token, last: Token, choice: str) -> None:
        """Record how the text from one token to another was read."""
        self.found.notes.append(f"{self.source.quote(first.start, last.end)} {choice}")

    @contextmanager
    def deeper(self) -> Iterator[None]:
        """Count one more level of nesting, which Python's stack must hold."""
        self.found.depth += 1
        with self.source.at(self.peek().start):
            limits.at_most(limits.PROOF_DEPTH, self.found.depth, "the depth of nesting")
        yield
        self.found.depth -= 1

    def unexpected(self) -> FibdocError:
        """Return the error for the next token."""
        token = self.peek()
        text, cause = token.text[:_LONGEST_NAME], "this was not expected here"
        if token.kind == "nothing":
            return self.source.error(self.end, "this formula ends too soon")
        if token.kind == "open":
            cause = f"unclosed bracket {text}"
        elif token.kind == "close":
            cause = f"the bracket {text} closes nothing"
        elif token.kind == "symbol" and text not in _KNOWN_SYMBOLS:
            cause = f"{text!r} is not understood"
            if text[0] == "\\" and text[1:]:
                cause = f"the LaTeX command {text} is not supported"
        return self.source.error(token.start, cause)

    def _names_in(self, tokens: Tokens, i: int) -> list[Token]:
        """Return a word cut into the names that it multiplies, or refuse it if it is no product."""
        word = tokens[i]
        if word.kind == "foreign":
            raise self.source.error(word.start, f"{word.text[:_LONGEST_NAME]!r} is not understood")
        if word.kind != "word":
            return [word]
        if word.text in self.names.sequences and len(word.text) > _LONGEST_NAME:
            raise self.source.error(word.start, f"a name has at most {_LONGEST_NAME} letters")
        parts = self.names.parts(word.text)
        if not parts[1:]:
            return [word._replace(text=parts[0])]
        if not self._is_product(tokens, i, parts):
            cause = f"the word {word.text[:_LONGEST_NAME]} is not understood"
            raise self.source.error(word.start, cause)
        is_long = parts[2:] and parts[2] not in self.names.sequences
        if self.names.strangers(parts)[1:] and (_is_ordinary(word) or is_long):
            self.note(word, word, f"was read as the product {'·'.join(parts)}.")
        edges = [
            min(word.start + size, word.end) for size in accumulate(map(len, parts), initial=0)
        ]
        return [
            word._replace(text=part, start=start, end=end, gap=Gap.NONE if j else word.gap)
            for j, (part, (start, end)) in enumerate(zip(parts, pairwise(edges), strict=True))
        ]

    def _is_product(self, tokens: Tokens, i: int, parts: list[str]) -> bool:
        """Whether the word at this position is these names side by side."""
        word, before, after = tokens[i], at(tokens, i - 1), at(tokens, i + 1)
        if not (new := self.names.strangers(parts)):
            return len(parts) < 9 and not (_is_ordinary(word) and word.text[2:])
        if _is_ordinary(word):  # the by of a + by
            is_needed = before.is_infix or after.is_infix or before.kind == "number"
            return len(parts) == 2 and is_needed
        is_first = not (i or self.found.depth or self.names.is_claim)
        is_named = new == parts and is_first and after.text == "="
        is_short = len(parts) == 2 or (len(parts) == 3 and (parts[2] not in new or not new[1:]))
        return is_short and not is_named and not set(parts) & set(FUNCTIONS)


def _is_ordinary(word: Token) -> bool:
    """Whether a word is in the vocabulary, and in lower case: By is B times y."""
    return word.text.islower() and bool(role_of(word.text))
