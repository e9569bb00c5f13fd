"""A program's call round a matrix, such as np.array(…)."""

from collections.abc import Sequence
from itertools import chain

from fibdoc.common import limits
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.cells import CellRow, cells_of, folded
from fibdoc.reading.tokens.token import Token, Tokens, at, digits_of, split, written

_ARRAY_MAKERS = {
    "array", "asarray", "mat", "matrix", "immutablematrix", "tensor", "dataframe", "print",
}  # fmt: skip
_DIAGONALS = {"diag", "diagonalmatrix"}
_R_PARAMETERS = ("data", "nrow", "ncol", "byrow")
_R_TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False, "": False}
_NUMBER_TYPES = {"QQ", "ZZ", "RR", "RDF", "SR", "dtype"}
_OPERATIONS = {
    "det", "tr", "trace", "matrixpower", "sum", "rsolve", "rsolvevalue", "recurrencetable",
    "linearrecurrence", "eq",
}  # fmt: skip


def unwrapped(source: Source, name: Token, call: Token) -> Token | None:
    """Return the matrix or vector in a call, and set aside whatever else the call says."""
    word = name.text.lower()
    if name.kind != "word" or call.gap or len(word) < 3 or word in _OPERATIONS:
        return None
    if word in _DIAGONALS and (diagonal := _diagonal(source, call)):
        return name.through(call).as_table(diagonal)
    is_known = word in _ARRAY_MAKERS
    arguments = [each for each in split(call.inside or [call], ",") if each]
    if name.text == "matrix" and (rows := _r_matrix(source, arguments)):
        return name.through(call).as_table(rows)
    kept = [
        x
        for x, *more in arguments
        if not more and (x.kind == "table" or (is_known and x.text == "["))
    ]
    if len(kept) != 1 or not call.rows:
        return None
    others = [x for x in arguments if x[0] is not kept[0] and x[0].text not in _NUMBER_TYPES]
    source.aside += [(x[0].outer[0], x[-1].end) for x in [[name]] * (not is_known) + others]
    return kept[0].in_place_of(name.through(call))


def _diagonal(source: Source, call: Token) -> Sequence[CellRow]:
    """Return the rows of diag(1, 6) or of diag([1, 6]), or none if it lists no diagonal."""
    while len(call.inside) == 1 and call.inside[0].rows:
        call = call.inside[0]
    cells = cells_of(call.inside) if call.inside else [*chain(*call.rows)]
    is_line = len(call.rows) == 1 or all(len(row) == 1 for row in call.rows)
    if not (is_line and cells[1:]) or any(token.kind == "table" for token in chain(*cells)):
        return []
    with source.at(call.start):
        limits.at_most(limits.MATRIX_SIZE, len(cells), "the size of the matrix")
    zero = [Token("number", "0", call.start, call.end, outer=call.outer)]
    return [[x if i == j else zero for j in range(len(cells))] for i, x in enumerate(cells)]


def _r_matrix(source: Source, arguments: Sequence[Tokens]) -> Sequence[CellRow]:
    """Return the rows of R's matrix(c(1, 3, 2, 4), nrow = 2), which goes by columns by default."""
    named = {x[0].text: x[2:] for x in arguments if at(x, 1).text == "="}
    free = (parameter for parameter in _R_PARAMETERS if parameter not in named)
    given = named | dict(zip(free, (x for x in arguments if at(x, 1).text != "="), strict=False))
    data, *sizes, byrow = (given.get(parameter, ()) for parameter in _R_PARAMETERS)
    if [token.text for token in data] != ["c", "("]:
        return []
    cells, by_rows = split(data[1].inside, ","), _R_TRUTH.get(written(byrow))
    # A size that is not given is 0 here, and one that is no count is -1.
    height, width = ((int(digits_of(size)[:9] or 0) or -1) if size else 0 for size in sizes)
    height = height or len(cells) // (width or 1)
    width = width or len(cells) // (height or 1)
    if by_rows is None or min(height, width) < 1 or height * width != len(cells):
        raise source.error(
            data[0].start, "nrow and ncol must fit these entries, and byrow be TRUE or FALSE"
        )
    used = {token.start for key in _R_PARAMETERS for token in given.get(key, ())}
    source.aside += [(x[0].start, x[-1].end) for x in arguments if x[-1].start not in used]
    return folded(cells, height, by_rows)
