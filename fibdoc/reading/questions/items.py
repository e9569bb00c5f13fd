"""A text as the items that questions are made of: phrases with a cue, and pieces of mathematics."""

from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import groupby
from typing import NamedTuple

from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.entries import Entry, Listed
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.questions.cues import LONGEST, PHRASES, Cue
from fibdoc.reading.segments.segment import Segment
from fibdoc.reading.segments.vocabulary import Role, plain
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.grammar import Parser
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.token import Tokens, at, split, written

_ARROWS = ("\\to", "\\rightarrow", "\\longrightarrow", "→", "⟶", "->")
_INFINITIES = ("∞", "oo", "inf", "infty", "infinity")
# Each way to say that P diagonalises A, and whether P holds the eigenvectors or is their inverse.
_SIMILAR = {
    **dict.fromkeys(["A=PDP^-1", "PDP^-1", "P^-1AP=D", "P^-1AP", "AP=PD"], False),
    **dict.fromkeys(["A=P^-1DP", "P^-1DP", "PAP^-1=D", "PAP^-1", "PA=DP"], True),
}


class Subjects(NamedTuple):
    """The names in the problem that a question may be about."""

    sequences: Set[str]
    matrices: Set[str]
    letters: Set[str]
    counter: str  # the index
    limits: Mapping[str, str] = {}  # each letter that names a limit, and the sequence if it says


class Similarity(NamedTuple):
    """The letters of A = PDP⁻¹. If it `is_inverse`, the text has A = P⁻¹DP."""

    basis: str = ""
    diagonal: str = ""
    is_inverse: bool = False


class Item(NamedTuple):
    """A formula, a word or a short phrase, with the part that it plays in a question."""

    cue: Cue
    covers: frozenset[int]  # the positions of its segments
    value: Node | Clause | Range | Similarity | None = None
    entry: Entry | None = None
    text: str = ""  # of its words or its punctuation, as the cues list them
    is_verb: bool = False  # such as "find" or "show"


def items_of(passage: Passage, used: Set[int], subjects: Subjects) -> list[Item]:
    """Return the items in order. The segments that are `used` are the problem's data."""
    entries = {entry.position: entry for entry in passage.entries}
    absorbed = {i for entry in passage.entries for i in entry.covers} - entries.keys()
    items: list[Item] = []

    def is_words(i: int) -> bool:
        return i not in used and i not in absorbed and bool(_words(passage.segments[i]))

    for are_words, run in groupby(range(len(passage.segments)), is_words):
        if are_words:
            items += _known_phrases(
                [(i, word) for i in run for word in _words(passage.segments[i])]
            )
            continue
        for i in run:
            segment, covers = passage.segments[i], frozenset([i])
            if i in used:
                items.append(Item(Cue.SUBJECT if i in entries else Cue.FILLER, covers))
            elif i in entries:
                items += _of_entry(entries[i], subjects)
            elif i not in absorbed:
                cue = Cue.AND if segment.text in (",", ";") else Cue.FILLER
                items.append(Item(cue, covers, text=segment.text))
    # A phrase such as "show that" is one segment, and its first item is the verb.
    firsts = {min(item.covers): i for i, item in reversed([*enumerate(items)])}
    verbs = {i for j, i in firsts.items() if passage.segments[j].role & (Role.ASK | Role.CLAIM)}
    verbs = {i for i in verbs if not items[i].text.endswith("ing")}  # without finding
    return [item._replace(is_verb=i in verbs) for i, item in enumerate(items)]


def _words(segment: Segment) -> list[str]:
    """Return the plain words of prose, or of a formula such as "est-il" that is only words."""
    text = " ".join(token.text for token in segment.tokens)
    words = plain(text).replace("-", " ").replace("'", " ").split()
    if segment.kind != "maths":
        return words if segment.kind == "prose" else []
    is_known = all((word,) in PHRASES for word in words) and len(text) > 2
    is_prose = is_known and not segment.tokens[0].is_typeset and max(map(len, words)) > 2
    return words if is_prose else []


def _known_phrases(words: Sequence[tuple[int, str]]) -> Iterator[Item]:
    """Yield the longest phrase that is known at each place."""
    start = 0
    while start < len(words):
        places, phrase = zip(*words[start : start + LONGEST], strict=True)
        while phrase not in PHRASES and phrase[1:]:
            phrase = phrase[:-1]
        cue, number = PHRASES.get(phrase, (Cue.UNKNOWN, 0))
        value = tree.integer(number, 0) if number else None
        yield Item(cue, frozenset(places[: len(phrase)]), value, text="_".join(phrase))
        start += len(phrase)


def _of_entry(entry: Entry, subjects: Subjects) -> Iterator[Item]:
    """Return the items of one formula. A list gives one for each member."""
    says, tokens, covers = entry.says, entry.segment.tokens, frozenset(entry.covers)
    is_article = written(tokens) == "a" and "a" not in {*subjects.letters, *subjects.sequences}
    if is_article or _is_a_size(tokens):
        return iter([Item(Cue.FILLER, covers)])
    found: list[tuple[Cue, Node | Clause | Range | Similarity | None]]
    if similarity := _similarity(tokens, subjects):
        found = [(Cue.SIMILARITY, similarity)]
    elif isinstance(says, Range):
        found = [(Cue.RANGE, says)]
    elif isinstance(says, Listed):
        found = [_with_cue(item, subjects) for item in says.items]
    elif isinstance(says, Clause) and says.relations:
        found = [(Cue.EQUATION if set(says.relations) == {"="} else Cue.UNKNOWN, says)]
    elif isinstance(says, Clause):
        found = [_with_cue(says.sides[0], subjects)]
    else:
        try:
            found = [*_of_unparsed(tokens, entry.found, subjects)]
        except FibdocError:
            found = [(Cue.UNKNOWN, None)]
    if entry.found.doubts and not similarity:
        found = [(Cue.UNKNOWN, None)]
    return (Item(cue, covers, value, entry) for cue, value in found)


def _is_a_size(tokens: Tokens) -> bool:
    """Whether the tokens are the 3 × 3 of "a 3 × 3 matrix"."""
    match [token.text for token in tokens[tokens[0].text == "a" :]]:
        case [rows, "*" | "x", columns]:
            return rows.isdigit() and rows == columns
    return False


def _with_cue(node: Node, subjects: Subjects) -> tuple[Cue, Node]:
    """Return the cue of an expression, and the expression without outer brackets."""
    node = node.bare
    if node.kind == "dots":
        return Cue.DOTS, node
    if node.kind == "letter":
        is_subject = node.text in subjects.sequences or node.text in subjects.matrices
        return Cue.SUBJECT if is_subject else Cue.LETTER, node
    if node.kind in ("term", "power") and node.parts[-1].bare.kind == "letter":
        base = node if node.kind == "term" else node.parts[0].bare
        own = subjects.sequences if node.kind == "term" else subjects.matrices
        if base.text in own and base.kind == {"term": "term", "power": "letter"}[node.kind]:
            return Cue.GENERAL, node
    is_number = not node.letters and not node.terms and node.kind != "matrix"
    return Cue.NUMBER if is_number else Cue.EXPRESSION, node


def _of_unparsed(
    tokens: Tokens, found: Findings, subjects: Subjects
) -> Iterator[tuple[Cue, Node | None]]:
    """Yield the cues of what only a question has: lim a(n), n → ∞, a(n) → 2 and a(5) = ?"""

    def parsed(part: Tokens) -> tuple[Cue, Node]:
        return _with_cue(Parser((), found, 0).whole(part, 0), subjects)

    arrow = next((i for i in range(len(tokens)) if _arrow_length(tokens[i:])), 0)
    if written(tokens).lstrip("+ ") in _INFINITIES:
        yield Cue.INFINITY, None
    elif _is_at_infinity(tokens):
        yield Cue.AT_INFINITY, None
    elif tokens[0].text in ("\\lim", "lim"):
        script = 2 * (at(tokens, 1).text == "_" and _is_at_infinity(at(tokens, 2).inside))
        subject, *target = split(tokens[1 + script :], "=") or [[]]
        yield Cue.CONVERGES if target else Cue.LIMIT, None
        yield from map(parsed, [subject, *target] if subject else [])
    elif arrow:
        yield Cue.CONVERGES, None
        yield from map(parsed, (tokens[:arrow], tokens[arrow + _arrow_length(tokens[arrow:]) :]))
    else:
        yield from map(parsed, split(tokens[:-1], "=") if tokens[-1].text == "=" else [tokens])


def _arrow_length(tokens: Tokens) -> int:
    """Return how many of the first tokens make an arrow."""
    return next((size for size in (1, 2) if written(tokens[:size]) in _ARROWS), 0)


def _is_at_infinity(tokens: Tokens) -> bool:
    """Whether the tokens say that a letter tends to infinity."""
    end = written(tokens[1 + _arrow_length(tokens[1:]) :]).lstrip("+ ")
    return at(tokens, 0).is_letter and bool(_arrow_length(tokens[1:])) and end in _INFINITIES


def _similarity(tokens: Tokens, subjects: Subjects) -> Similarity | None:
    """Return the letters of an equation such as A = PDP⁻¹, where A is the problem's matrix."""
    text = "".join(c for c in written(tokens[:20]) if c not in " *(){}")
    letters = [*dict.fromkeys(c for c in text if c.isalpha() and c not in subjects.matrices)]
    if len(letters) not in (1, 2) or not all(map(str.isupper, letters)):
        return None
    for basis, diagonal, *_ in ([*letters, ""], [*letters[::-1], ""]):
        roles = {**dict.fromkeys(subjects.matrices, "A"), basis: "P", diagonal: "D"}
        sides = "".join(roles.get(c, c) for c in text).split("=")
        for form in ("=".join(sides), "=".join(sides[::-1])):
            if form in _SIMILAR:
                return Similarity(basis, diagonal, _SIMILAR[form])
    return None
