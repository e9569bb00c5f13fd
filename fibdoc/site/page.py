"""One page as it is being built: its options, and what has been found in it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from fibdoc.site.proofs.marks import Maths


@dataclass(frozen=True)
class Options:
    """The options of the plugin and of the extension. The manual says what each does."""

    prove: bool = False
    lenient: bool = False
    solver: bool = False
    doctests: bool = False
    eigen_colours: bool = False
    no_raw_markup: bool = False
    self_contained: bool = False


class PageError(Exception):
    """Something that must not be published, and its line in the Markdown if that is known."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message, line)
        self.message, self.line = message, line

    def __str__(self) -> str:
        return self.message


class Origin(NamedTuple):
    """Where a page comes from, as its site's generator has it."""

    name: str = ""  # its path among the site's pages
    url: str = ""
    text: str = ""  # the whole file, with any front matter
    meta: Mapping[str, object] = {}


@dataclass
class Page:
    origin: Origin
    markdown: str
    options: Options
    errors: list[PageError] = field(default_factory=list)
    warnings: list[PageError] = field(default_factory=list)
    to_check: list[Maths] = field(default_factory=list)  # in the order of reading
    counts: Counter[str] = field(default_factory=Counter)  # of formulas, by what became of them
    files: dict[str, Path | str] = field(default_factory=dict)  # that it needs, by address
    requests: list[dict[str, str]] = field(default_factory=list)  # of its solver boxes
    examples: list[dict[str, object]] = field(default_factory=list)  # and their replies
    needs_whole_font: bool = False

    def __post_init__(self) -> None:
        prove = self.origin.meta.get("prove", self.options.prove)
        if isinstance(prove, bool):
            self.options = replace(self.options, prove=prove)
        else:
            self.errors.append(PageError("in the front matter, prove must be true or false"))

    def reject(self, formula: PageError) -> None:
        """Record a bad formula, which is only a warning on a lenient site."""
        (self.warnings if self.options.lenient else self.errors).append(formula)

    def report(self, errors: Iterable[PageError]) -> str:
        """Return errors in order, with their lines in the file. It may have front matter."""
        text = self.origin.text
        at = text.rfind(self.markdown.strip("\n"))
        blank = len(self.markdown) - len(self.markdown.lstrip("\n"))
        above = text.count("\n", 0, at) - blank if at > 0 else 0

        def in_file(number: re.Match[str]) -> str:
            return str(int(number[0]) + above)

        ordered = sorted(errors, key=lambda error: error.line)
        texts = "\n".join(f"line {x.line + above}: " * bool(x.line) + x.message for x in ordered)
        name = self.origin.name
        return f"{name}: " * bool(name) + re.sub(r"(?<=This page, line )\d+", in_file, texts)

    def line_with(self, link: str) -> int:
        """Return the line of a link. It has been rewritten, but its last part is as typed."""
        at = self.markdown.find(re.split(r"/(?=.)|(?=#)", link.rstrip("/"))[-1])
        return self.markdown.count("\n", 0, at) + 1 if at >= 0 else 0
