"""Tables with a row on each line: from a spreadsheet, a printout or plain typing."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, groupby
from typing import NamedTuple

from fibdoc.common.errors import FibdocError
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.cells import (
    NOT_SQUARE,
    CellRow,
    cells_of,
    doubted,
    is_numeric,
    is_square,
    is_terse,
    settled,
    spaced,
)
from fibdoc.reading.tokens.token import (
    Gap,
    Token,
    Tokens,
    at,
    by_line,
    cut,
    last_of,
    relates,
    split,
    written,
)

FEWEST_TERMS = 4  # that a rule may be guessed from


class _Line(NamedTuple):
    """A line of the text, with the cells that it would have as a row of a table."""

    lead: Tokens  # such as "A =", before a first row
    tokens: Tokens
    cells: CellRow

    @property
    def is_row(self) -> bool:
        """Whether its cells are entries, but for one label or slip. A vector has no label."""
        if any(map(is_numeric, self.cells)):
            has_vector = any(split(token.inside, ",", ";")[1:] for x in self.cells for token in x)
            return sum(map(_is_entry, self.cells)) >= len(self.cells) - (not has_vector)
        return len(self.cells) > 1 and all(map(is_terse, self.cells))

    @property
    def is_bare(self) -> bool:
        """Whether it has several cells, and all are entries."""
        return len(self.cells) > 1 and all(map(_is_entry, self.cells))


def with_sheets(source: Source, tokens: Tokens) -> list[Token]:
    """Return the tokens with each block of rows as one table."""
    lines: list[_Line] = []
    for each in cut(tokens, partial(_begins_line, tokens)):
        is_rule = all(t.kind in ("sign", "layout") or t.text in (",", ";", ":", "|") for t in each)
        if not (is_rule and lines and (lines[-1].is_row or each[0].text == "|")):
            lines.append(_line_of(each))
    if len(lines) == 1 and is_numeric(tokens) and {";", "\t"} & {t.text for t in tokens[:-1]}:
        rows = [*filter(None, map(cells_of, split(tokens, ";")))]
        if any(row[1:] for row in rows):  # or else it is a list, as 1; 2; 4 is
            return [_table_of(lines, rows)]
    result: list[Token] = []
    above, has_equations = None, relates(tokens)
    for (are_rows, _), run in groupby(
        _numbered_by_name(_with_captions(lines)), lambda pair: (pair[1].is_row, pair[0])
    ):
        block = [line for _, line in run]
        result += block[0].lead
        table = None
        if are_rows and not _awaits_numbers(result[-2:], has_equations):
            table = _sheet(source, None if block[0].lead else above, block, has_equations)
        while table and result and result[-1].start >= table.start:
            result.pop()  # its headings
        untouched = [token for line in block for token in (*line.lead, *line.tokens)]
        result += [table] if table else untouched[len(block[0].lead) :]
        above = None if are_rows or block[-1].lead else block[-1]
    return result


def fault_in_sheet(source: Source, tokens: Tokens) -> FibdocError | None:
    """Return what keeps these lines from being a table, if they look like one."""
    lines = map(_line_of, by_line(tokens))
    rows = [line.cells for line in lines if line.cells[1:] and any(map(is_numeric, line.cells))]
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        return None
    has_side = not any(is_numeric(row[0]) for row in rows)
    for row in rows:
        for column, cell in enumerate(row[has_side:], 1 + has_side):
            if not (cell and is_numeric(cell)):
                place = (cell or next(filter(None, row)))[0].start
                return source.error(place, f"the cell in column {column} is not a number")
    size = f"{len(rows)}×{len(rows[0]) - 1}"
    is_oblong = has_side and len(rows) != len(rows[0]) - 1
    return FibdocError(f"{NOT_SQUARE}, but this one is {size}") if is_oblong else None


def _begins_line(tokens: Tokens, i: int) -> bool:
    """Whether a line begins here. The number after a last row, as in [3 4] (1), is a line too."""
    row, tag = tokens[i - 1], tokens[i]
    follows_row = row.gap is Gap.LINE and row.text == "[" and row.inside[1:] and tag.gap
    return tag.gap is Gap.LINE or bool(follows_row and tag.text == "(" and len(tag.inside) == 1)


def _with_captions(lines: Sequence[_Line]) -> list[_Line]:
    """Return the lines with captions marked as no rows, by emptying their cells.

    A caption, such as "Figure 2", looks like a row but borders on a square that is already whole.
    """
    result, start = [*lines], 0
    for is_bare, run in groupby(lines, lambda line: line.is_bare):
        rows = [line.cells for line in run]
        if is_bare and is_square(rows):
            for i in {start - 1, start + len(rows)} - {-1, len(lines)}:
                if lines[i].is_row:
                    result[i] = lines[i]._replace(cells=[])
        start += len(rows)
    return result


def _numbered_by_name(lines: Sequence[_Line]) -> Iterator[tuple[int, _Line]]:
    """Yield each line with a number that goes up at each name, as at "B ="."""
    names = accumulate(any(token.kind != "label" for token in line.lead) for line in lines)
    return zip(names, lines, strict=True)


def _awaits_numbers(last: Tokens, has_equations: bool) -> bool:
    """Whether numbers after these tokens belong to an equation, or are its first terms."""
    is_name = [token.kind for token in last] == ["word", "relation"]
    end = last_of(last)
    return (end.is_infix and not is_name) or (has_equations and end.text in ("terms", "values"))


def _is_entry(cell: Tokens) -> bool:
    return not cell or is_numeric(cell) or is_terse(cell)


def _line_of(tokens: Tokens) -> _Line:
    """Return a line cut into its lead and its cells. Part of an equation has no cells."""
    ends = (i + 1 for i, t in enumerate(tokens) if t.text in ("=", ":") or t.kind == "label")
    lead = tokens[: max(ends, default=0)]
    row = tokens[len(lead) :]
    match row[: len(row) - (last_of(row).text in (",", ";"))]:
        case [Token("group", "(" | "[") as frame]:
            cells = [] if by_line(frame.inside)[1:] else cells_of(frame.inside)
        case [Token(text="|"), *inside, Token(text="|")]:
            cells = cells_of(inside)
        case _:
            cells = cells_of(row)
    if len(cells) == 1:  # a label of several words stays one cell
        cells = spaced(cells[0])
        words = next((i for i, cell in enumerate(cells) if _is_entry(cell)), 0)
        cells = [[t for cell in cells[:words] for t in cell], *cells[words:]] if words else cells
    is_open = (at(row, 0).is_infix and at(row, 1).gap) or last_of(row).is_infix
    return _Line(lead, row, [] if is_open or relates(row) or (lead and not cells[1:]) else cells)


def _sheet(
    source: Source, above: _Line | None, block: list[_Line], has_equations: bool
) -> Token | None:
    """Return the table that these lines make, with or without the line above as its headings."""
    for lines in (block, [above, *block] if above and above.cells else []):
        if lines and (rows := _unlabelled(source, lines[0], lines[1:])):
            return _table_of(lines, rows)
    if rows := _unlabelled(source, _Line((), (), []), block):
        return _table_of(block, rows)
    margin = min(next((i for i, cell in enumerate(line.cells) if cell), 0) for line in block)
    rows = [line.cells[margin:] for line in block]
    if all(not cell or is_numeric(cell) for row in rows for cell in row):
        is_table = max(map(len, rows)) > 1 or (len(rows) >= FEWEST_TERMS and not has_equations)
    else:
        is_table = is_square(rows) and _is_entry(rows[0][0])
    return _table_of(block, rows) if is_table and rows[1:] else None


def _unlabelled(source: Source, head: _Line, body: list[_Line]) -> list[CellRow]:
    """Return the entries, if the lines are numbers with labels above them, beside them, or both."""
    if len(body) < 2 or len({len(line.cells) for line in body}) > 1:
        return []
    has_side = len(body[0].cells) == len(body) + 1
    side, rows = [x.cells[0] for x in body if has_side], [x.cells[has_side:] for x in body]
    top, width = [cell for cell in head.cells if cell], len(rows[0])
    is_shaped = width == len(rows) or (width < 3 and len(rows) >= FEWEST_TERMS)
    if not is_shaped or not all(is_numeric(cell) for row in rows for cell in row):
        return []
    if not (top or side) or not all(side) or (head.cells and len(top) - width not in (0, has_side)):
        return []
    columns, names = [*map(written, top[-width:])], [*map(written, side)]
    match = sorted(columns) == sorted(names)
    has_corner = len(top) > width
    # Labels that could be entries must match, and have no number in the corner.
    if any(map(is_numeric, top or side)) or (has_corner and all(map(_is_entry, top + side))):
        rows *= match and not (has_corner and is_numeric(top[0]))
    if rows and match and columns != names:
        raise source.error(side[0][0].start, "the rows and the columns are in different orders")
    is_printout = all([token.text for token in cell] == ["["] for cell in top + side)  # R's
    if rows and not (match or is_printout):
        source.aside += [(each[0].start, each[-1].end) for each in (head.tokens, *side) if each]
    return rows


def _table_of(lines: Sequence[_Line], rows: Sequence[CellRow]) -> Token:
    """Return one token for the lines, with any doubt about its numbers."""
    tokens = [token for line in lines for token in line.tokens]
    table = tokens[0].through(tokens[-1]).as_table(rows)
    marks = {token.text for token in tokens}
    if marks & {",", ";", "\t"} and any(_is_bracketed_number(cell) for row in rows for cell in row):
        cause = "a number in brackets is ambiguous, since a spreadsheet may mean it as negative"
        return doubted(
            table,
            cause,
            {"positive": partial(_unbracketed, ""), "negative": partial(_unbracketed, "-")},
        )
    return settled(table, may_separate=not marks & {";", "\t", '"', "|"})


def _is_bracketed_number(cell: Tokens) -> bool:
    """Whether a cell is such as (5), which is how accounts write -5."""
    return len(cell) == 1 and [t.kind for t in cell[0].inside if t.text != "%"] == ["number"]


def _unbracketed(sign: str, cell: Tokens) -> Tokens:
    """Return a cell such as (5) with this sign in place of its brackets, and any other as it is."""
    return [Token("sign", sign, 0, 0), *cell[0].inside] if _is_bracketed_number(cell) else cell
