"""The text as it was typed, and the refusals and quotations that point into it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from textwrap import indent
from typing import NamedTuple, TypeAlias

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, offers_of

Edit: TypeAlias = tuple[int, int, str]  # a stretch of the text, and what to type there instead

_LONGEST_OFFER = 400  # of a longer offer, a message shows only the part that differs


class Doubt(NamedTuple):
    """A place with several readings. The edits under each caption would leave only that one."""

    place: int
    cause: str
    readings: Mapping[str, Sequence[Edit]]

    @classmethod
    def over(cls, start: int, end: int, cause: str, readings: Mapping[str, str]) -> "Doubt":
        """Return a doubt whose readings each replace the same stretch."""
        return cls(start, cause, {name: [(start, end, new)] for name, new in readings.items()})


def never_defined(name: str, shown: str = "") -> FibdocError:
    """Return the refusal of a name that has no meaning."""
    error = FibdocError(f"{shown or name} is never defined")
    undefined_in(error).add(name)
    return error


def undefined_in(error: FibdocError) -> set[str]:
    """Return the error's own set of the names that it says are never defined, to read or add to."""
    names: set[str] = vars(error).setdefault("undefined", set())
    return names


class Source:
    """A text, which is never changed. Any stage may set a stretch of it `aside` to be quoted."""

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"the text must be a str, not {type(text).__name__}")
        limits.at_most(limits.TEXT_LENGTH, len(text), "the length of the text")
        self.text = text
        self.aside: list[tuple[int, int]] = []
        self.lookalikes: list[Doubt] = []  # notation that some use for something else

    def quote(self, start: int, end: int) -> str:
        """Return a stretch of the text on one line, in quotation marks."""
        return f"“{' '.join(self.text[start:end].split())}”"

    def error(self, place: int, cause: str, advice: str = "") -> FibdocError:
        """Return an error with the cause, and a caret under the place."""
        left = max(place - 40, 0)
        excerpt = _printable(self.text[left : place + 30].replace("\n", " "))
        caret = " " * (place - left) + "^"
        message = f"{_printable(cause)} (at character {place + 1})\n  {excerpt}\n  {caret}"
        return FibdocError(f"{message}\n{advice}".rstrip())

    def placed(self, error: FibdocError, place: int) -> FibdocError:
        """Return the same error, with this place unless it has one."""
        if "(at character " in str(error):
            return error
        new = self.error(place, str(error))
        undefined_in(new).update(undefined_in(error))
        return new

    @contextmanager
    def at(self, place: int) -> Iterator[None]:
        """Give a place to any refusal from the block."""
        try:
            yield
        except FibdocError as error:
            raise self.placed(error, place) from None

    def ambiguous(self, doubts: Sequence[Doubt], lesser: Sequence[Doubt] = ()) -> FibdocError:
        """Return an error for the first doubt, which offers the text edited for each reading.

        Any other doubt with the same captions, `lesser` ones included, is edited too.
        """
        place, cause, readings = min(doubts, key=lambda doubt: doubt.place)
        alike = [
            doubt.readings
            for doubt in (*doubts, *lesser)
            if doubt.readings.keys() == readings.keys()
        ]
        offers = {name: self._edited(e for each in alike for e in each[name]) for name in readings}
        return self.offering(self.error(place, cause), offers)

    def offering(self, error: FibdocError, offers: Mapping[str, str]) -> FibdocError:
        """Return the error with texts to paste instead, each under its caption."""
        lines = [str(error)]
        for caption, text in offers.items():
            if len(text) > _LONGEST_OFFER:
                pairs = enumerate(zip(text, self.text, strict=False))
                same = next((i for i, (a, b) in pairs if a != b), _LONGEST_OFFER)
                text = f"[…] {text[max(same - 30, 0) : same + 40]} […]"
            lines += [f"For {caption}, write", indent(_printable(text), "  ")]
        offered = FibdocError("\n".join(lines))
        offers_of(offered).update(offers)
        return offered

    def _edited(self, edits: Iterable[Edit]) -> str:
        """Return the text with the edits made. One that overlaps an earlier one is left out."""
        pieces, done = [], 0
        for start, end, new in sorted(edits):
            if start >= done:
                pieces += [self.text[done:start], new]
                done = end
        return ("".join(pieces) + self.text[done:]).strip()


def _printable(text: str) -> str:
    """Blank out whatever would act on a terminal instead of showing in it."""
    return "".join(c if c.isprintable() or c in "\n\t" else " " for c in text)
