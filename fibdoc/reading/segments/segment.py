"""A stretch of the text that is one thing: a formula, a word or phrase, a label or a stop."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens.token import NOTHING, Gap, Tokens, relates

Sort: TypeAlias = Literal["maths", "prose", "stop", "label"]


class Mood(Enum):
    """Whether the text gives something, asks for it or claims it."""

    GIVEN = auto()
    ASKED = auto()  # what stands here may be given, as the rule is in "find the limit of …"
    CLAIMED = auto()  # an equation here is not a fact


class Segment(NamedTuple):
    kind: Sort
    tokens: Tokens
    role: Role = Role.UNKNOWN
    doubts: tuple[Doubt, ...] = ()  # about where a formula begins or ends
    mood: Mood = Mood.GIVEN
    sentence: int = 0
    part: int = -1  # where the label of its part stands, if it is in one

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.tokens[-1].end

    @property
    def span(self) -> tuple[int, int]:
        """Where it is, with the delimiters that hug it."""
        return self.tokens[0].outer[0], self.tokens[-1].outer[1]

    @property
    def text(self) -> str:
        """The text of its first token."""
        return self.tokens[0].text

    @property
    def is_equation(self) -> bool:
        return self.kind == "maths" and relates(self.tokens)

    @property
    def is_predicate(self) -> bool:
        """Whether it may go on to say something of the formula before it, as "is even" does."""
        is_near = self.tokens[0].gap < Gap.LINE
        return self.kind == "prose" and is_near and Role.LINK not in self.role

    def doubting(self, *doubts: Doubt) -> "Segment":
        """Return the segment with these doubts added."""
        return self._replace(doubts=(*self.doubts, *doubts))


EDGE = Segment("stop", [NOTHING])  # beyond either end of the text


def neighbours(segments: Sequence[Segment], i: int) -> tuple[Segment, Segment, Segment]:
    """Return a segment between the one before it and the one after."""
    after = segments[i + 1] if i + 1 < len(segments) else EDGE
    return segments[i - 1] if i else EDGE, segments[i], after
