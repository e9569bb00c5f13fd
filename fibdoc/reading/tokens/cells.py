"""Cut a table's rows into cells, and settle what the commas in their numbers mean."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from fibdoc.linear.alphabet import GREEK
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.brackets import without_layout
from fibdoc.reading.tokens.token import Gap, Token, Tokens, at, cut, every, meet, split, written

CellRow: TypeAlias = Sequence[Tokens]

NOT_SQUARE = "a matrix must be square"
_QUOTES = ('"', "'")
_AMONG_NUMBERS = ("*", "/", "^", ",", ";", ".", "%", "\\frac", "(", "{", *_QUOTES)


def is_numeric(tokens: Tokens) -> bool:
    """Whether there are numbers here, and nothing but their arithmetic and punctuation."""
    found = [*every(tokens)]
    fit = (t.kind in ("number", "sign", "layout") or t.text in _AMONG_NUMBERS for t in found)
    return all(fit) and any(token.kind == "number" for token in found)


def is_terse(cell: Tokens) -> bool:
    """Whether a cell is of numbers and single letters, as 1-p is."""
    plain = (
        t.is_letter or t.text in GREEK or t.kind in ("number", "sign", "operator") for t in cell
    )
    return bool(cell) and all(plain) and not cell[-1].is_infix and cell[0].kind != "operator"


def is_square(rows: Sequence[CellRow]) -> bool:
    """Whether there are rows, each with as many cells as there are rows."""
    return {*map(len, rows)} == {len(rows)}


def folded(cells: CellRow, height: int, by_rows: bool) -> Sequence[CellRow]:
    """Return a list of cells as this many rows, filled row by row or else column by column."""
    width = len(cells) // height
    return [
        cells[i * width : (i + 1) * width] if by_rows else cells[i::height] for i in range(height)
    ]


def unquoted(tokens: Tokens) -> Tokens:
    """Return the tokens without a pair of quotation marks round them all."""
    marks = [token for token in tokens if token.text in _QUOTES]
    return tokens[1:-1] if len(marks) == 2 and marks == [tokens[0], tokens[-1]] else tokens


def spaced(row: Tokens) -> CellRow:
    """Cut at spaces. As in MATLAB, 1 -2 is two cells and 1 - 2 is one."""

    def begins(i: int) -> bool:
        is_signed = row[i].kind == "sign" and not at(row, i + 1).gap
        return meet(row[i - 1], row[i]._replace(kind="number") if is_signed else row[i])

    row = without_layout(row)
    return cut(row, begins)


def cells_of(row: Tokens) -> CellRow:
    """Cut at the strongest separator. A comma beside a stronger one is inside a number."""
    row = _tidied(row)
    has_loose_comma = any(
        t.text == "," and not numerals.is_inner_comma(row, i) for i, t in enumerate(row)
    )
    texts = {token.text for token in row}
    if ";" in texts:
        cells: CellRow = split(row, ";")
    elif texts & {"\t", "|"} and not has_loose_comma:
        cells = split(row, "\t", "|")
    elif not is_numeric(row):
        cells = split(row, ",")
    elif has_loose_comma or not spaced(row)[1:]:
        return [cell for part in split(row, ",") for cell in spaced(part) or [part]]
    else:
        cells = spaced(row)
    return [numerals.joined(cell) for cell in cells]


def _tidied(row: Tokens) -> Tokens:
    """Drop the quotes round cells, the point of NumPy's 1., and last semicolons."""
    kept: list[Token] = []
    opened = None
    for i, token in enumerate(row):
        if token.text in _QUOTES and opened is not None:
            kept[opened:], opened = numerals.joined(kept[opened:]), None
        elif token.text in _QUOTES and at(row, i - 1).text in ("", ",", ";", "\t"):
            opened = len(kept)
        elif token.text != "." or at(row, i - 1).kind != "number" or token.gap:
            kept.append(
                token._replace(gap=max(token.gap, Gap.SPACE)) if opened == len(kept) else token
            )
    while kept and kept[-1].text == ";":
        kept.pop()
    return kept


def settled(table: Token, may_separate: bool = False) -> Token:
    """Return the table with one meaning for all the commas in its numbers, or else with a doubt."""
    numbers = [t for t in every([table]) if t.kind == "number"]
    found = [numerals.readings(t.text) for t in numbers if "," in t.text]
    if not found:
        return table
    meanings = [m for m in (numerals.GROUPED, numerals.DECIMAL) if all(m in f for f in found)]
    readings: dict[str, Callable[[str], str]] = {m: _respelling(m) for m in meanings}
    if numerals.DECIMAL in readings and any(numerals.undotted(t.text) != t.text for t in numbers):
        caption = "a decimal comma, and points between thousands"
        readings[caption] = lambda text: readings[numerals.DECIMAL](numerals.undotted(text))
    if may_separate:
        readings[numerals.SEPARATE] = lambda text: text.replace(",", ", ")
    if len(readings) > 1 or may_separate:
        return doubted(
            table,
            "the commas in this matrix are ambiguous",
            {caption: partial(_with_numbers, read) for caption, read in readings.items()},
        )
    for read in readings.values():
        return table.with_cells(partial(_with_numbers, read))
    return table


def _respelling(meaning: str) -> Callable[[str], str]:
    """Return the function that spells a numeral without commas, if they have this meaning."""

    def read(text: str) -> str:
        digits = numerals.readings(text)[meaning] if "," in text else text
        # A whole number keeps a point, to show that it was written as a decimal.
        return digits + ".0" * (meaning == numerals.DECIMAL and "," in text and "." not in digits)

    return read


def _with_numbers(read: Callable[[str], str], cell: Tokens) -> Tokens:
    """Return the cell with each of its numerals respelled."""
    return [t._replace(text=read(t.text)) if t.kind == "number" else t for t in cell]


def doubted(table: Token, cause: str, readings: Mapping[str, Callable[[Tokens], Tokens]]) -> Token:
    """Return the table with a doubt, in which each reading is a change to make to every cell."""
    offers = {caption: written([table.with_cells(change)]) for caption, change in readings.items()}
    return table._replace(doubts=(Doubt.over(table.start, table.end, cause, offers),))
