"""What an entry is about, judged from its tree, or from its tokens if it could not be parsed."""

from enum import Enum, auto
from typing import NamedTuple

from fibdoc.reading.meaning.entries import Entry, Listed
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.segments.names import SOLVERS
from fibdoc.reading.syntax.tree import Clause
from fibdoc.reading.tokens.token import at, every


class Topic(Enum):
    RULE = auto()  # a(n) = 2a(n-1)
    FORMULA = auto()  # a(n) = 2^n
    VALUE = auto()  # a(0) = 1
    MATRIX = auto()  # alone, or with a name
    VECTOR = auto()
    LETTER = auto()  # p + q = 1
    RANGE = auto()
    LIST = auto()
    OTHER = auto()


class Shape(NamedTuple):
    topic: Topic
    sequences: tuple[str, ...] = ()  # one for each term; in a rule, each that has the index
    letters: frozenset[str] = frozenset()
    name: str = ""  # the letter that is alone on the left


def shape_of(entry: Entry) -> Shape:
    """Return the topic of an entry, and the sequences and letters that it uses."""
    says, names, tokens = entry.says, entry.found.names, entry.segment.tokens
    if isinstance(says, Range):
        return Shape(Topic.RANGE, letters=frozenset(says.letters))
    if isinstance(says, Listed):
        return Shape(Topic.LIST, letters=frozenset(x for item in says.items for x in item.letters))
    if isinstance(says, Clause):
        indices = {"n", *names.indices, *(node.text for node in says.find("series"))}
        terms = [(term.text, bool(term.letters & indices)) for term in says.find("term")]
        sizes = [(len(x.parts), len(x.parts[0].parts)) for x in says.find("matrix")]
        relations, letters = set(says.relations), frozenset(says.letters)
        name = says.sides[0].text if says.sides[0].kind == "letter" and relations else ""
    else:
        terms = [(names.parts(u.name)[-1], not u.is_fixed) for u in names.terms_in(tokens)]
        sizes = [(2, 2) for token in every(tokens) if token.kind == "table"]
        relations = {"=" for token in tokens if token.text in ("=", *SOLVERS)}
        name = tokens[0].text if tokens[0].is_letter and at(tokens, 1).text == "=" else ""
        letters = frozenset(name)
    general = tuple(sequence for sequence, is_general in terms if is_general)
    topic = Topic.OTHER
    if relations == {"="} and terms:
        topic = Topic.RULE if general[1:] else Topic.FORMULA if general else Topic.VALUE
    elif sizes and not terms and (not relations or (name and relations == {"="})):
        is_matrix = any(min(size) > 1 or size == (1, 1) for size in sizes)
        topic = Topic.MATRIX if is_matrix else Topic.VECTOR
    elif relations == {"="}:
        topic = Topic.LETTER
    return Shape(topic, general or tuple(sequence for sequence, _ in terms), letters, name)
