"""Letters, terms and differences of terms."""

from math import comb

from fibdoc.reading.source import never_defined
from fibdoc.reading.syntax import lookalikes, tree
from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.indices import bare_index
from fibdoc.reading.syntax.tree import Node
from fibdoc.reading.tokens.token import Gap, Token, digits_of, split, written


def named(cursor: Cursor) -> Node:
    """Read a name, with its index if it has one."""
    names, is_exponent, name = cursor.names, cursor.peek(-1).text == "^", cursor.take()
    after, beyond, is_sequence = cursor.peek(), cursor.peek(1), name.text in names.sequences
    if name.text == "Δ" and (difference := _difference(cursor, name)):
        return difference
    if after.text == "^" and cursor.peek(2).text == "_":  # F^2_n
        cursor.i += 2
        return Node("power", name.start, (_subscripted(cursor, name), cursor.whole([beyond], 0)))
    if after.text == "_":
        return _subscripted(cursor, name)
    if after.kind == "group":
        if (is_sequence or name.text == "δ") and after.gap <= Gap.WIDE:
            return _term(cursor, name, cursor.take())
        if not (after.gap or is_exponent or name.text in names.factors or after.text == "{"):
            raise cursor.source.placed(never_defined(name.text), name.start)
        lookalikes.check_factor(cursor, name, after)
    elif is_sequence and (after.text in names.indices | names.zeros or after.is_whole):
        is_lone = beyond.text not in ("_", "(") if after.is_letter else beyond.text in ("=", "")
        if not after.gap or (after.gap is Gap.SPACE and is_lone and not names.is_claim):
            return Node("term", name.start, (bare_index(cursor, name),), name.text)
    elif after.is_whole and not (after.gap or after.text[3:] or beyond.text == "^"):  # not c2^n
        is_numbered = names.is_attempt or not (names.is_claim or name.text in {"x", *names.indices})
        suffix = f"_{cursor.take().text}" if is_numbered else ""
        return Node("letter", name.start, text=name.text + suffix)
    return Node("letter", name.start, text=name.text)


def _subscripted(cursor: Cursor, name: Token) -> Node:
    """Read the _ and the script after a name: a term, or a numbered letter such as c_1."""
    cursor.take()
    digits = digits_of([cursor.peek()])
    if name.text not in cursor.names.sequences and 0 < len(digits) < 4:
        cursor.take()
        return Node("letter", name.start, text=f"{name.text}_{int(digits)}")
    if cursor.peek().kind == "group":
        return _term(cursor, name, cursor.take())
    return Node("term", name.start, (bare_index(cursor, name),), name.text)


def _term(cursor: Cursor, name: Token, group: Token) -> Node:
    """Return the term whose index is in this group."""
    index, *more = [cursor.whole(each, group.start) for each in split(group.inside, ",") or [[]]]
    if name.text == "δ" and len(more) == 1:  # Kronecker's
        index = tree.total(index, tree.negative(more.pop()))
    if more or (group.text == cursor.peek().text == "[" and not cursor.peek().gap):
        cause = "this term has several indices, and the powers of one matrix step along only one"
        raise cursor.source.error(name.start, cause)
    return Node("term", name.start, (index,), name.text)


def _difference(cursor: Cursor, delta: Token) -> Node | None:
    """Read Δy(n) as y(n+1) - y(n). The cursor is past the Δ."""
    begin, size = cursor.i - 1, 2 * (cursor.peek().text == "^")
    digits = digits_of([cursor.peek(1)]) if size else "1"
    if cursor.peek(size).text not in cursor.names.sequences or len(digits) != 1:
        return None
    cursor.i += size
    if (term := named(cursor)).kind != "term":
        raise cursor.source.error(term.place, f"{term.text} needs an index")
    order, place = int(digits), delta.start
    weights = {order - j: (-1) ** j * comb(order, j) for j in range(order + 1)}
    if cursor.names.looks_back:  # as those write who mean the backward difference
        index = written(cursor.tokens[begin + size + 2 : cursor.i]).strip("_ ([{}])")

        def spelled(back: int) -> str:
            terms = (f"{c:+}*{term.text}({index}{j - back:+})" for j, c in weights.items())
            return f"({''.join(terms)})".replace("{", "(").replace("}", ")")

        readings = {"a forward difference": spelled(0), "a backward difference": spelled(order)}
        cause = "this difference is ambiguous, since the rule also looks back"
        cursor.doubt(cause, readings, cursor.tokens[begin : cursor.i])
    indices = (tree.total(*term.parts, tree.integer(j, place)) for j in weights)
    pairs = zip(weights.values(), indices, strict=True)
    return tree.total(
        *(tree.product(tree.integer(c, place), term._replace(parts=(i,))) for c, i in pairs)
    )
