"""Where an index without brackets ends: whether a_n-1 is a(n-1) or a(n) - 1.

If no index in the text has brackets, it is the first. Otherwise it is the second, as in LaTeX.
"""

from collections import Counter
from collections.abc import Container, Sequence

from fibdoc.reading.source import Doubt, Edit
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.cursor import BareTerm, Cursor, Findings
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.token import Token, written

_UNENDED = "it is ambiguous where this index ends"
_LONG, _SHORT = "a number in the index", "a number after the term"


def bare_index(cursor: Cursor, name: Token) -> Node:
    """Read the index of this name. The cursor is past the name, and past its _ if it has one."""
    names, is_attached, sign = cursor.names, cursor.peek(-1).text != "_", cursor.accept("-")
    if cursor.peek().kind != "word" and not cursor.peek().is_whole:
        raise cursor.unexpected()
    if (first := cursor.take()).text in names.zeros:
        cursor.note(name, first, f"was read as {name.text}(0).")
        first = first._replace(kind="number", text="0")
    index = Node("number" if first.is_whole else "letter", first.start, text=first.text)
    if size := _overrun(cursor, first):
        readings = {"a longer index": "{}({}{})", "a shorter one": "{}({}) {}"}
        cursor.doubt(_UNENDED, readings, [name], [first], cursor.ahead(size))
    elif not first.is_whole:
        offset = cursor.ahead(2) if cursor.is_offset(0) else []
        is_long = cursor.is_tight(0) and (
            not names.has_brackets or (is_attached and names.is_claim)
        )
        term = BareTerm(name, first, offset, is_long, is_attached, cursor.found.side)
        cursor.found.bare_terms.append(term := _likeliest(cursor, term))
        if term.is_long:
            cursor.i += 2
            digits = Node("number", offset[1].start, text=offset[1].text)
            index = Node("sum", first.start, (index, digits), "+" + offset[0].text)
    return tree.negative(index) if sign else index


def _likeliest(cursor: Cursor, term: BareTerm) -> BareTerm:
    """Return the term as it was most likely meant, with a note if that is a close choice.

    After a_n+1 =, the 14 of a_n+14 is added, since no rule looks so far ahead of itself.
    """
    first, *others = [*cursor.found.bare_terms[:2], term]
    if not (term.is_long and term.side):
        return term
    name, letter, offset = term.name.text, term.letter.text, written(term.offset)
    is_own = first.shift > 0 and name == first.name.text
    if is_own and term.shift > first.shift + 1:
        cursor.note(term.name, term.offset[1], f"was read as {name}({letter}){offset}.")
        return term._replace(is_long=False)
    # Beside a rule for u_n+1, the u_n-2 of v_n = u_n-2 is as likely to be 2 less than a term.
    is_derived = cursor.names.looks_ahead and not first.shift and name != first.name.text
    if (is_own or is_derived) and term.shift < 0 and not others[1:]:
        choice = f"was read as {name}({letter}{offset}), and not {name}({letter}){offset}."
        cursor.note(term.name, term.offset[1], choice)
    return term


def _overrun(cursor: Cursor, first: Token) -> int:
    """Return how many more tokens may belong to the index, as in F_2n, w_N-1 or F_m+n."""
    names, after = cursor.names, cursor.peek()
    is_loose = names.is_claim and not names.has_brackets
    if after.text in names.indices and not after.gap and cursor.peek(1).text != "_":
        return int(first.is_whole or is_loose)
    if after.kind != "sign" or after.gap or cursor.peek(1).gap or first.is_whole:
        return 0
    if cursor.is_tight(0):
        return 2 * (first.text not in names.indices and (is_loose or not names.is_claim))
    size = 2 + cursor.peek(1).is_whole
    return size * (is_loose and cursor.peek(size - 1).text in names.indices)


def check_indices(found: Findings, clause: Clause) -> None:
    """Doubt the bare indices of an equation, if it makes no more sense one way than the other."""
    terms = found.bare_terms
    long = {term.name.start for term in terms if term.is_long}
    if found.names.is_claim:  # LaTeX would show the number after the term
        if any(term.is_long and not term.is_attached for term in terms):
            found.hazards.append(_doubt(terms, min(long), long, ()))
    elif doubted := _doubted_terms(found, clause):
        is_new = doubted[0].side < doubted[-1].side  # then the first is the new term either way
        longer = long | {term.name.start for term in doubted}
        shorter = longer - {term.name.start for term in doubted[is_new:]}
        found.doubts.append(_doubt(terms, doubted[0].name.start, longer, shorter))
    elif long:  # if another equation gets brackets, this one will need them too
        found.hazards.append(_doubt(terms, min(long), long, long))


def _doubted_terms(found: Findings, clause: Clause) -> list[BareTerm]:
    """Return the terms whose number may as well be in the index as after it."""
    terms, nodes = found.bare_terms, clause.find("term")
    counts = Counter((term.name.text, term.shift) for term in terms)
    starts = {term.name.start for term in terms}
    bracketed = [(node.text, node.parts[0]) for node in nodes if node.place not in starts]
    looks_ahead = any(index.text == "++" for _, index in bracketed)
    unshifted = {name for name, index in bracketed if index.kind == "letter"}

    def is_doubted(term: BareTerm) -> bool:
        is_tight, first = not any(token.gap for token in term.offset), terms[0]
        if counts[term.name.text, term.shift] > 1 and (is_tight or not looks_ahead):
            return True
        if found.names.has_brackets:  # x_(n+1) = y_n+1 is plain, but x_n = x_(n-1) + y_n-1 is not
            return is_tight and len(nodes) > 1 and (not looks_ahead or term.name.text in unshifted)
        is_late = bool(term.side and term.shift) and term.shift >= first.shift
        if term.name.text == first.name.text:  # a_n+1 = 3a_n+2
            return is_late and bool(first.shift)
        return is_late or not found.names.has_long_indices  # x_n+1 = y_n+1, or xn = yn - 1

    return [term for term in terms if term.offset and is_doubted(term)]


def _doubt(terms: Sequence[BareTerm], place: int, *longer: Container[int]) -> Doubt:
    """Return a doubt whose two readings each take the number into the index of these terms."""
    edits = ([_edit(term, term.name.start in each) for term in terms] for each in longer)
    return Doubt(place, _UNENDED, dict(zip((_LONG, _SHORT), edits, strict=True)))


def _edit(term: BareTerm, is_long: bool) -> Edit:
    """Return the edit that brackets an index, with its number inside if it `is_long`."""
    inside, after = (written(term.offset), "") if is_long else ("", f" {written(term.offset)}")
    new = f"{term.name.text}({term.letter.text}{inside}){after}".rstrip()
    return term.name.start, [term.letter, *term.offset][-1].end, new
