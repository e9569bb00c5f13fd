"""When a note is not enough: nothing is given, or the words beside a rule change it."""

from math import isqrt

from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.meaning.selection import Selection
from fibdoc.reading.meaning.shapes import Topic
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Doubt, Source
from fibdoc.reading.tokens.cells import NOT_SQUARE, CellRow, folded, is_numeric, is_square, spaced
from fibdoc.reading.tokens.token import Token, every, written


def check_selection(selection: Selection) -> None:
    """Refuse the chosen entries unless they state a problem, each in just one way."""
    if not (selection.core or selection.keeps_all):
        raise _nothing_given(selection)
    _refuse_changes(selection)
    _refuse_conditions(selection)
    selection.passage.check(selection.entries)


def _nothing_given(selection: Selection) -> FibdocError:
    """Return the error for a text with no rule, no matrix and no list of terms."""
    source = selection.passage.source
    for entry, shape in selection.shapes.items():
        if shape.topic is Topic.RULE:
            return source.error(entry.segment.start, "the only rule is in a question, not given")
        if isinstance(entry.says, FibdocError) and entry.segment.is_equation and shape.sequences:
            return entry.says
        if shape.topic is Topic.OTHER and shape.sequences[1:] and entry.segment.is_equation:
            return source.error(entry.segment.start, "terms must be related by =")
    for shape in selection.shapes.values():
        if shape.topic in (Topic.VALUE, Topic.FORMULA):
            return source.error(0, f"no rule gives {shape.sequences[0]}(n) from earlier terms")
    if error := _stray_matrix(selection.passage):
        return error
    for entry in selection.shapes:  # numbers in brackets were meant as data, as in [1, 3, , 5]
        if isinstance(entry.says, FibdocError) and is_numeric(entry.segment.tokens[0].inside):
            return entry.says
    example = "a(n) = 2a(n-1), a(0) = 1, or a matrix as in [[1, 1], [1, 0]]"
    return source.error(0, f"no sequence found: write one as in {example}")


def _stray_matrix(passage: Passage) -> FibdocError | None:
    """Return the error for a matrix inside a formula, or for one that has lost its rows."""
    source = passage.source
    for token in every([token for segment in passage.segments for token in segment.tokens]):
        if token.kind == "table" and is_square(token.rows):
            error = source.error(token.start, "this matrix is part of a formula, and not given")
            return source.offering(error, {"the matrix alone": written([token])})
        cells = spaced(token.inside) if is_numeric(token.inside) else []
        if cells[1:] and all(each.text != "," for each in token.inside):
            return _one_row(source, token, cells)
    return None


def _one_row(source: Source, group: Token, cells: CellRow) -> FibdocError:
    """Return the error for entries in one row. If they would fill a square, it offers that."""
    size = isqrt(len(cells))
    cause = f"{NOT_SQUARE}, but this is a vector of length {len(cells)}"
    if size**2 != len(cells):
        return source.error(group.start, cause)
    orders = {"entries row by row": True, "entries column by column": False}
    texts = {
        caption: written([group.as_table(folded(cells, size, by_rows))])
        for caption, by_rows in orders.items()
    }
    return source.ambiguous([Doubt.over(group.start, group.end, cause, texts)])


def _refuse_changes(selection: Selection) -> None:
    """Refuse a word such as "rounded" in the sentence of a rule, unless it is in a question."""
    segments = selection.passage.segments
    general = Topic.RULE, Topic.FORMULA
    rules = [entry for entry in selection.entries if selection.shapes[entry].topic in general]
    places = {entry.segment.sentence: entry.position for entry in rules}
    for i, segment in enumerate(segments):
        if Role.CHANGE not in segment.role or segment.sentence not in places:
            continue
        is_asked = segment.mood is not Mood.GIVEN and i < places[segment.sentence]
        if not is_asked or segments[i - 1].text == "for":
            cause = f"the word {segment.text} is not supported in a rule, which must be linear"
            raise selection.passage.source.error(segment.start, f"{cause} and hold at every step")


def _refuse_conditions(selection: Selection) -> None:
    """Refuse a condition beside a rule that is no range, such as "for n = 2, 4, …" or "if 3|n"."""
    passage, core = selection.passage, selection.core
    if not (core and selection.ruled):
        return
    for entry in selection.given:
        segment, marks = entry.segment, {token.text for token in entry.segment.tokens}
        if entry in selection.taken or isinstance(entry.says, Range) or not entry.position:
            continue
        is_linked = Role.LINK in passage.segments[entry.position - 1].role
        is_beside = segment.sentence == core.segment.sentence and segment.mood is Mood.GIVEN
        restricts = segment.text in passage.names.indices and segment.is_equation
        divides = "|" in marks and marks & passage.names.indices
        if is_linked and is_beside and (restricts or divides):
            cause = "this condition is not supported in a rule, which must hold at every step"
            raise passage.source.error(segment.start, cause)
