"""Find the matrices, however they are bracketed or wrapped, and make each one token."""

from collections.abc import Sequence
from itertools import pairwise

from fibdoc.common import limits
from fibdoc.linear.alphabet import GREEK
from fibdoc.reading.source import Source
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.brackets import without_layout
from fibdoc.reading.tokens.calls import unwrapped
from fibdoc.reading.tokens.cells import (
    CellRow,
    cells_of,
    is_numeric,
    is_square,
    is_terse,
    settled,
    spaced,
    unquoted,
)
from fibdoc.reading.tokens.sheets import with_sheets
from fibdoc.reading.tokens.token import (
    NOTHING,
    Gap,
    Token,
    Tokens,
    at,
    by_line,
    cut,
    digits_of,
    every,
    last_of,
    relates,
    split,
)


def with_tables(source: Source, tokens: Tokens, has_vectors: bool = False) -> list[Token]:
    """Return the tokens with their tables found, and without layout.

    [3 -1] is a row only if the text `has_vectors`, or has a matrix. A tuple is left to the grammar.
    """
    tokens = with_sheets(source, tokens)
    found = _TableFinder(source, "[" * has_vectors).line(tokens)
    if not has_vectors and any(token.kind == "table" for token in every(found)):
        return _TableFinder(source, "[(").line(tokens)
    return found


class _TableFinder:
    """Turns groups into tables. One row alone counts only in the `row_brackets`."""

    def __init__(self, source: Source, row_brackets: str) -> None:
        self.source, self.row_brackets = source, row_brackets

    def line(self, tokens: Tokens) -> list[Token]:
        """Return the tokens with each table among them as one token, at every depth."""
        result: list[Token] = []
        for run in cut(tokens, lambda i: not tokens[i - 1].text == tokens[i].text == "["):
            if run[1:] and (rows := _square_rows([token.inside for token in run])):
                run = [run[0].through(run[-1]).as_table(rows)]  # [p 1-p] [q 1-q]
            for token in run:
                before = last_of(result)
                token = self._token(before, token)
                if called := unwrapped(self.source, before, token):
                    result[-1] = called
                else:
                    result.append(token)
        return without_layout(result)

    def _token(self, before: Token, token: Token) -> Token:
        """Return a group as a table if it is one, with the tables inside it found."""
        if token.kind == "group":
            token = _table_in(token, self._may_be_a_row(before, token)) or token
        if token.kind == "group":
            inside = self.line(token.inside)
            is_frame = [each.kind for each in inside] == ["table"] and before.text not in ("_", "^")
            return inside[0].in_place_of(token) if is_frame else token.holding(inside)
        if token.kind != "table":
            return token
        with self.source.at(token.start):
            size = max(len(token.rows), *map(len, token.rows))
            if min(len(token.rows), len(token.rows[0])) > 2:
                limits.at_most(limits.MATRIX_SIZE, size, "the size of the matrix")
        return token.with_cells(_TableFinder(self.source, "").line)

    def _may_be_a_row(self, before: Token, group: Token) -> bool:
        """Whether a group such as [3 -1] may be one row, and not a subtraction."""
        stands_alone = before.text == "=" or (before.kind == "word" and bool(group.gap))
        return group.text in self.row_brackets and (group.text == "[" or stands_alone)


def _table_in(group: Token, may_be_a_row: bool) -> Token | None:
    """Return the table that a group holds, if it holds one."""
    inside = unquoted(group.inside)
    if relates(inside) or not inside:
        return None
    if group.text == "matrix":
        return settled(group.as_table(_latex_rows(inside)))
    rows = _nested_rows(group) or _flat_rows(inside)
    if not rows and group.text == "[":
        rows = _row_of_columns(inside)
    marks = {token.text for token in every(inside)}
    if not rows and may_be_a_row and is_numeric(inside) and "," not in marks:
        rows = [row] if (row := cells_of(inside))[1:] else []
    return settled(group.as_table(rows), '"' not in marks) if rows and all(rows) else None


def _latex_rows(inside: Tokens) -> Sequence[CellRow]:
    r"""Read 1 & 2 \\ 3 & 4. If copying lost either mark, the spaces must make a square."""
    mark = "\\\\" if any(token.text == "\\\\" for token in inside) else "\\"
    lines = [line for line in split(inside, mark) if line]
    grid = [[*map(numerals.joined, split(line, "&"))] for line in lines]
    filled = [[cell for cell in row if cell] for row in grid]  # && only widens a gap
    if is_square(filled):
        return filled
    if grid[1:]:
        is_spaced = is_numeric(inside) and all(len(row) == 1 for row in grid)
        return (is_spaced and _square_rows(lines)) or grid
    return (filled and _run_on_rows(filled[0])) or grid


def _run_on_rows(cells: CellRow) -> Sequence[CellRow]:
    """Read 1 & 2 3 & 4, where the end of each row shares a cell with the start of the next."""
    rows: list[list[Tokens]] = [[]]
    for cell in cells:
        lines = by_line(cell)
        last, *more = lines if lines[1:] or not is_numeric(cell) else spaced(cell)
        rows[-1].append(last)
        rows += [[first] for first in more]
    return rows if is_square(rows) else []


def _nested_rows(group: Token) -> Sequence[CellRow]:
    """Read [1, 2], [3, 4]. Not [1; 2] [3; 4], which MATLAB takes as columns."""
    items = without_layout(group.inside)
    parts = [token for token in items if token.text not in (",", ";")]
    if any(x.text not in ("(", "[", "{") or len(split(x.inside, ";")) != 1 for x in parts):
        return []
    rows, has_commas = [cells_of(part.inside) for part in parts], len(parts) < len(items)
    if len(parts) == 1:  # doubled brackets may only group, unless they hold numbers
        is_doubled = group.text == parts[0].text != "(" and not parts[0].gap
        return rows if is_doubled and (is_numeric(parts[0].inside) or rows[0][1:]) else []
    if not parts or not (has_commas or all(part.gap for part in parts[1:])):
        return []
    if max(map(len, rows)) > 1 or (has_commas and parts[0].text != "("):
        return rows
    return _square_rows([part.inside for part in parts])


def _flat_rows(inside: Tokens) -> Sequence[CellRow]:
    """Read 1 2; 3 4, where a new line among numbers starts a row too, unless it follows a comma."""

    def begins(i: int) -> bool:
        return line[i].gap is Gap.LINE and not line[i - 1].is_infix and line[i - 1].text != ","

    lines: list[Tokens] = []
    has_only_numbers = is_numeric(inside)
    for line in filter(None, split(inside, ";", "\\", "\\\\")):
        lines += cut(line, begins) if has_only_numbers else [line]
    words = (a for a, b in pairwise([*inside, NOTHING]) if a.kind in ("word", "foreign") and b.gap)
    if len(lines) < 2 or any(word.text[3:] and word.text not in GREEK for word in words):
        return []
    return (not has_only_numbers and _square_rows(lines)) or [*map(cells_of, lines)]


def _square_rows(lines: Sequence[Tokens]) -> Sequence[CellRow]:
    """Return the lines cut at commas and spaces, if that makes a square of short cells."""
    rows = [[cell for part in split(line, ",") for cell in spaced(part)] for line in lines]
    return rows if is_square(rows) and all(is_terse(cell) for row in rows for cell in row) else []


def _row_of_columns(inside: Tokens) -> Sequence[CellRow]:
    """Read [x_1 x_2], which is the matrix with those columns."""
    row = [cell for part in split(inside, ",", "|") for cell in spaced(part)]
    is_numbered = (at(cell, 1).text == "_" and digits_of(cell[2:]) for cell in row)
    return [row] if row[1:] and all(is_numbered) else []
