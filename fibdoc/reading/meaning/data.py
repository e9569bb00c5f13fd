"""What a text gives, sorted for a back end, with the notes on everything else in it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from fibdoc.reading.meaning.entries import Listed
from fibdoc.reading.meaning.notes import NOT_ANSWERED, choices, leftovers
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.meaning.refusals import check_selection
from fibdoc.reading.meaning.selection import Selection
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Clause, Node

STEP, IMPULSE = "unit step", "δ"  # no one can type the first as a name
STEPS = (STEP, "u", "H", "θ")


@dataclass(frozen=True)
class Data:
    """The clauses, ranges and lists that state a problem, and the notes on its text."""

    passage: Passage
    used: Set[int]  # the positions of the segments that it comes from
    clauses: Sequence[Clause]
    ranges: Sequence[Range]
    lists: Sequence[Listed]
    index: str
    at_rest: bool
    notes: Sequence[str]
    powers: Mapping[Node, str]  # each matrix that is given as […]^12, and its quotation

    @property
    def source(self) -> Source:
        return self.passage.source

    @property
    def nodes(self) -> Iterator[Node]:
        trees = [side for clause in self.clauses for side in clause.sides]
        trees += [item for each in self.lists for item in each.items]
        return (node for each in trees for node in each.walk())

    @property
    def words(self) -> set[str]:
        """Every name that is taken."""
        named = (node.text for node in self.nodes if node.kind in ("letter", "term", "series"))
        return {self.index, *named}


def data_of(selection: Selection) -> Data:
    """Check the chosen entries, and return them sorted by kind, with the notes on the text."""
    passage, entries = selection.passage, selection.entries
    source = passage.source
    check_selection(selection)
    used = {position for entry in entries for position in entry.covers}
    notes = [*choices(selection)]
    clauses, powers = [], {}
    for entry in entries:
        if isinstance(entry.says, Clause):
            clauses.append(matrix if (matrix := _unraised(entry.says)) else entry.says)
            if matrix and not entry.says.sides[-1].parts[1].letters:
                powers[entry.says.sides[-1]] = source.quote(*entry.segment.span)
    notes += map(NOT_ANSWERED.format, powers.values())
    index = _problem_index(passage, clauses)
    phrases = {i: s for i, s in enumerate(passage.segments) if s.mood is not Mood.CLAIMED}
    rests = {
        i for i, segment in phrases.items() if Role.AT_REST in segment.role and selection.ruled
    }
    responses = {i: s.tokens[-2].text for i, s in phrases.items() if Role.RESPONSE in s.role}
    if signal := _input_equation(selection, [*responses.values()], index):
        clauses.append(signal)
        rests |= responses.keys()
        used |= {e.position for e in passage.entries if e.lone and e.lone.text in ("h", "s")}
    ranges = [entry.says for entry in entries if isinstance(entry.says, Range)]
    lists = [entry.says for entry in entries if isinstance(entry.says, Listed)]
    notes += leftovers(passage, used | rests, index, clauses)
    return Data(passage, used | rests, clauses, ranges, lists, index, bool(rests), notes, powers)


def index_of(clauses: Sequence[Clause], default: str) -> str:
    """Return the letter that is commonest in the indices of terms."""
    counters = {node.text for clause in clauses for node in clause.find("series")}
    terms = (term for clause in clauses for term in clause.find("term"))
    votes = Counter(letter for term in terms for letter in sorted(term.letters - counters))
    return max(votes, key=lambda letter: (votes[letter], letter.islower()), default=default)


def _problem_index(passage: Passage, clauses: Sequence[Clause]) -> str:
    """Return the rules' index, or else the letter of "find u(t)" or "find A^n", or a free one."""
    stated = [entry.says for entry in passage.entries if isinstance(entry.says, Clause)]
    names = {term.text for clause in clauses for term in clause.find("term")}
    mentions = [
        clause for clause in stated if not clause.relations and clause.sides[0].text in names
    ]
    powers = [[x.bare for x in node.parts] for clause in stated for node in clause.find("power")]
    named = {clause.sides[0].text for clause in clauses if clause.find("matrix")}
    of_matrices = (
        k
        for base, k in powers
        if base.kind == "matrix" or base.text.isupper() or base.text in named
    )
    letters = [*(k.text for k in of_matrices if k.kind == "letter"), *"knmtijpqrslhgfdcbazyxνκμ"]
    taken = names.union(*(clause.letters for clause in clauses))
    return index_of(clauses, index_of(mentions, next((c for c in letters if c not in taken), "τ")))


def _unraised(clause: Clause) -> Clause | None:
    """Return the matrix in […]^n or […]^12. In B = […]^n the name is the power's."""
    power = clause.sides[-1]
    if power.kind != "power" or power.parts[0].bare.kind != "matrix" or clause.find("term"):
        return None
    exponent = power.parts[1].bare
    if exponent.kind == "letter" or not (clause.relations or exponent.letters):
        return clause._replace(sides=power.parts[:1], relations="")
    return None


def _input_equation(selection: Selection, responses: Sequence[str], index: str) -> Clause | None:
    """Return the equation that makes the one input a step or an impulse, for that response."""
    kinds = {STEP if word.lower().endswith("step") else IMPULSE for word in responses}
    inputs = selection.needed - selection.ruled
    if not len(kinds) == len(inputs) == len(selection.ruled) == 1 or inputs & {*STEPS, IMPULSE}:
        return None
    place = len(selection.passage.source.text)
    n = Node("letter", place, text=index)
    return Clause(place, tuple(Node("term", place, (n,), name) for name in (*inputs, *kinds)), "=")
