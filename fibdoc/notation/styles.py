"""The two ways to write mathematics down: LaTeX, and text for a terminal."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import ClassVar, NamedTuple, Self

from fibdoc.linear.alphabet import GREEK
from fibdoc.notation.objects import Expression

# LaTeX has no command for a Greek letter that looks like a Latin one.
LOOKALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_COMMANDS = {letter: f"\\{name} " for name, letter in GREEK.items()} | LOOKALIKES
_ESCAPES = {c: "\\" + c for c in "#%&_{}"}


class Level(IntEnum):
    """How tightly a fragment of mathematics holds together."""

    SUM = 0
    PRODUCT = 1
    FRACTION = 2
    POWER = 3
    ATOM = 4


class Fragment(NamedTuple):
    """Written mathematics, with the level that decides where it needs brackets."""

    text: str
    level: Level = Level.ATOM


@dataclass(frozen=True)
class Text:
    """Plain text. `Latex` overrides each way of writing that differs."""

    decimals: bool = False  # write 21/20 as 1.05
    widest: int | None = None  # elide matrices with more rows or columns than this
    brief: bool = False  # round very long numbers, as an error message does
    conditions: bool = True  # write them after an equation, rather than once for a whole document
    i_is_taken: bool | None = None  # whether i names something other than √-1, if that is known

    signs: ClassVar = {sign: sign for sign in "=≈≥≤≠≡→∞iπ"} | dict.fromkeys("⋯⋮⋱", "…")

    def beside(self, expressions: Iterable[Expression]) -> Self:
        """The style to use where these expressions appear."""
        if self.i_is_taken is not None:
            return self
        names = {getattr(atom, "name", "") for each in expressions for atom in each.atoms()}
        return replace(self, i_is_taken="i" in names)

    def imaginary_unit(self) -> str:
        return self.sqrt(Fragment("-1")) if self.i_is_taken else self.signs["i"]

    def at_least(self, level: Level, fragment: Fragment) -> str:
        """The fragment, bracketed if it would otherwise fall apart or lose its sign."""
        loose = fragment.level < level or fragment.text.startswith("-")
        return self.brackets(fragment.text) if loose else fragment.text

    def brackets(self, text: str) -> str:
        return f"({text})"

    def aside(self, text: str) -> str:
        """Return the conditions as they follow an equation."""
        return f"  for {text}"

    def modulo(self, modulus: str) -> str:
        return f" (mod {modulus})"

    def name(self, name: str) -> str:
        return name

    def indexed(self, name: str, index: str) -> str:
        return f"{name}({index})"

    def function(self, name: str, argument: str) -> str:
        return f"{name}({argument})"

    def fraction(self, top: Fragment, bottom: Fragment) -> str:
        above = self.brackets(top.text) if top.level in (Level.SUM, Level.FRACTION) else top.text
        return f"{above}/{self.at_least(Level.POWER, bottom)}"

    def power(self, base: str, exponent: Fragment) -> str:
        simple = re.fullmatch(r"-?\d+|\w", exponent.text)
        return f"{base}^{exponent.text if simple else self.brackets(exponent.text)}"

    def sqrt(self, radicand: Fragment) -> str:
        return "√" + self.at_least(Level.ATOM, radicand)

    def product(self, factors: list[Fragment]) -> str:
        first, *rest = (f"({f.text})" if f.level == Level.FRACTION else f.text for f in factors)
        tight = re.fullmatch(r"[\d.]+", first) and not rest[0][0].isdigit()
        return first + ("" if tight else "·") + "·".join(rest)

    def matrix(self, rows: list[list[str]]) -> str:
        if len(rows) > 1 == len(rows[0]):
            return self.brackets(", ".join(entry for (entry,) in rows))
        return "[" + ", ".join("[" + ", ".join(row) + "]" for row in rows) + "]"

    def determinant(self, rows: list[list[str]]) -> str:
        return "det " + self.matrix(rows)

    def binomial(self, top: str, bottom: str) -> str:
        return f"C({top}, {bottom})"

    def root_sum(self, polynomial: str, body: str) -> str:
        return f"Σ[{polynomial} = 0] {body}"

    def series(self, first: str, last: str, body: str) -> str:
        return f"Σ[{first}..{last}] {body}"

    def described(self, text: str, word: str) -> str:
        """Return mathematics followed by words, as in "n even"."""
        return f"{text} {word}"


@dataclass(frozen=True)
class Latex(Text):
    """LaTeX that needs only amsmath."""

    signs: ClassVar = {
        "=": "=", "≈": r"\approx", "≥": r"\ge", "≤": r"\le", "≠": r"\ne",
        "≡": r"\equiv", "→": r"\to", "∞": r"\infty", "i": r"\mathrm{i}", "π": r"\pi",
        "⋯": r"\cdots", "⋮": r"\vdots", "⋱": r"\ddots",
    }  # fmt: skip

    def brackets(self, text: str) -> str:
        tall = re.search(r"\\(frac|begin|sum|binom)", text)
        return rf"\left({text}\right)" if tall else f"({text})"

    def aside(self, text: str) -> str:
        return rf" \qquad \text{{for }} {text}"

    def modulo(self, modulus: str) -> str:
        return rf" \pmod{{{modulus}}}"

    def name(self, name: str) -> str:
        parts = re.fullmatch(r"([^\W\d_₀-₉]+)(?:_?([0-9₀-₉]+)|_([^\W_]+))?", name)
        if not parts:
            return _as_text(name)
        subscript = unicodedata.normalize("NFKC", parts[2] or parts[3] or "")
        return _word(parts[1]) + (f"_{{{_word(subscript)}}}" if subscript else "")

    def indexed(self, name: str, index: str) -> str:
        letter = self.name(name)
        return f"{{{letter}}}_{{{index}}}" if "_" in letter else f"{letter}_{{{index}}}"

    def function(self, name: str, argument: str) -> str:
        known = name in {"cos", "sin", "arccos", "arcsin", "arctan", "det"}
        return (f"\\{name}" if known else rf"\operatorname{{{name}}}") + self.brackets(argument)

    def fraction(self, top: Fragment, bottom: Fragment) -> str:
        return rf"\frac{{{top.text}}}{{{bottom.text}}}"

    def power(self, base: str, exponent: Fragment) -> str:
        return f"{base}^{{{exponent.text}}}"

    def sqrt(self, radicand: Fragment) -> str:
        return rf"\sqrt{{{radicand.text}}}"

    def product(self, factors: list[Fragment]) -> str:
        # Side by side, 2 and 3 would read as 23, and 2 and ½ as two and a half.
        first, *rest = (factor.text for factor in factors)
        return first + "".join(
            (r" \cdot " if re.match(r"\d|\\frac", text) else " ") + text for text in rest
        )

    def matrix(self, rows: list[list[str]], kind: str = "bmatrix") -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        return rf"\begin{{{kind}}} {body} \end{{{kind}}}"

    def determinant(self, rows: list[list[str]]) -> str:
        # Bars round one entry would read as its absolute value.
        return self.matrix(rows, "vmatrix") if len(rows) > 1 else r"\det " + self.matrix(rows)

    def binomial(self, top: str, bottom: str) -> str:
        return rf"\binom{{{top}}}{{{bottom}}}"

    def root_sum(self, polynomial: str, body: str) -> str:
        return rf"\sum_{{{polynomial} = 0}} {body}"

    def series(self, first: str, last: str, body: str) -> str:
        return rf"\sum_{{{first}}}^{{{last}}} {body}"

    def described(self, text: str, word: str) -> str:
        return rf"{text} \text{{ {word}}}"


def _word(word: str) -> str:
    """Return a name's letters in LaTeX, upright if there are several."""
    word = GREEK.get(word, word)
    if not all(c in _COMMANDS or c.isascii() for c in word):
        return _as_text(word)
    letters = "".join(_COMMANDS.get(c, c) for c in word).strip()
    return letters if len(word) == 1 or word.isdigit() else rf"\mathrm{{{letters}}}"


def _as_text(text: str) -> str:
    """Any text, inert in LaTeX, Markdown and HTML. A character with no safe form shows its code."""

    def safe(c: str) -> str:
        return c if c.isalnum() or c in " .,'+-=()" else _ESCAPES.get(c, f"[U+{ord(c):04X}]")

    return rf"\text{{{''.join(map(safe, text))}}}"
