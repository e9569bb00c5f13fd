"""The forms that a question may take. Word order differs between languages, so it is not used.

A phrase is a form if it has all the cues that the form needs, and no others but those it allows.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from fibdoc.common import limits
from fibdoc.reading.meaning.dots import written_out
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.questions.cues import NOUNS, Cue
from fibdoc.reading.questions.items import Item, Similarity, Subjects
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.tree import Clause, Node

# Any form may have these.
IDLE = frozenset(
    {Cue.FILLER, Cue.OF, Cue.AND, Cue.SUBJECT, Cue.MATRIX, Cue.WHAT, Cue.BY_DIAGONALISING}
)
_HEADS = {*NOUNS, "number", "initial_condition", "initial_value", "definition"}
_EIGEN = Cue.EIGENVALUE, Cue.EIGENVECTOR
_WITH_A_VALUE = Cue.MODULO, Cue.IN_TERMS_OF, Cue.PLACES, Cue.FIGURES


class _Form(NamedTuple):
    ask: Ask
    needs: frozenset[Cue]
    allows: frozenset[Cue]


def _form(ask: Ask, needs: str, allows: str = "") -> _Form:
    """Return a form, from the names of the cues that it needs and of others that it allows."""
    needed, allowed = (frozenset(Cue[name] for name in each.split()) for each in (needs, allows))
    return _Form(ask, needed, needed | allowed | IDLE)


_ROUNDED = "PLACES FIGURES IN_TERMS_OF"
_OF_TERMS = f"{_ROUNDED} GENERAL FORMULA MODULO REMAINDER"
_AT_LAST = "GENERAL TERMS STATE POWER SOLUTION AT_INFINITY"
_NOUNS = "TERM TERMS SUM STATE POWER FORMULA DISTRIBUTION"  # as in "the term a(5)"
_YES_OR_NO = "NOT OR_NOT"
_OF_A_LIMIT = "DISTRIBUTION RATIO EXPRESSION CONVERGES LETTER"
_AT_REST = "EQUILIBRIUM STEADY SOLUTION NUMBER EXPRESSION"
_SIMILAR = "DIAGONALISE DIAGONAL INVERTIBLE SIMILARITY LETTER REALS COMPLEXES"
_FORMULA = "FORMULA SOLUTION METHOD GENERAL IN_TERMS_OF RANGE TERM POWER"
_FORMS = [
    _form(Ask.CLAIM, "EQUATION", "RANGE INDUCTION GENERAL SOLUTION FORMULA TERM"),
    _form(Ask.CLAIM, "EXPRESSION SOLUTION"),
    _form(Ask.INDUCTION, "INDUCTION", "FORMULA GENERAL RANGE"),
    _form(Ask.VALUE, "EXPRESSION", f"{_ROUNDED} {_NOUNS} MODULO REMAINDER DOTS LETTER RANGE"),
    _form(Ask.LETTER, "LETTER", _ROUNDED),
    _form(Ask.FIRST_SUM, "SUM ORDINAL TERMS", f"{_ROUNDED} GENERAL NUMBER LETTER FORMULA"),
    _form(Ask.FIRST_TERMS, "ORDINAL TERMS", f"{_OF_TERMS} NUMBER"),
    _form(Ask.FIRST_TERMS, "ORDINAL NUMBER", _OF_TERMS),
    _form(Ask.POWER, "NUMBER STEPS MATRIX", "DISTRIBUTION"),
    _form(Ask.POWER, "ORDINAL POWER"),
    _form(Ask.TERM, "ORDINAL TERM", _OF_TERMS),
    _form(Ask.NEXT_TERMS, "NEXT", f"{_OF_TERMS} NUMBER TERM TERMS"),
    *(
        _form(Ask.STATE_AFTER, f"AFTER NUMBER {unit}", f"{_OF_TERMS} STATE DISTRIBUTION")
        for unit in ("STEPS", "TIME")
    ),
    _form(Ask.CONVERGENCE, "LIMIT NUMBER", _AT_LAST),
    _form(Ask.LIMIT, "CONVERGES WHAT", f"{_AT_LAST} {_ROUNDED}"),
    *(
        _form(Ask.CONVERGENCE, verb, f"{_AT_LAST} {_YES_OR_NO} CONVERGES DIVERGES NUMBER")
        for verb in ("CONVERGES", "DIVERGES")
    ),
    _form(Ask.LIMIT, "LIMIT", f"{_AT_LAST} {_ROUNDED} {_OF_A_LIMIT}"),
    *(
        _form(Ask.STABILITY, word, f"{_YES_OR_NO} STABLE UNSTABLE {_AT_REST}")
        for word in ("STABLE", "UNSTABLE")
    ),
    *(
        _form(Ask.EQUILIBRIUM, word, f"{_ROUNDED} GENERAL DISTRIBUTION LETTER")
        for word in ("EQUILIBRIUM", "STEADY", "STATIONARY")
    ),
    _form(Ask.POLYNOMIAL, "CHARACTERISTIC"),
    _form(Ask.EIGENVALUES, "ROOTS"),
    _form(Ask.EIGENVALUES, "EIGENVALUE", "NUMBER IN_TERMS_OF"),
    _form(Ask.EIGENVECTORS, "EIGENVECTOR", "EIGENVALUE NUMBER"),
    _form(Ask.MULTIPLICITIES, "MULTIPLICITY", "EIGENVALUE"),
    _form(Ask.DIAGONALISABLE, "DIAGONALISABLE", f"{_YES_OR_NO} REALS COMPLEXES"),
    *(_form(Ask.DIAGONALISATION, cue, _SIMILAR) for cue in ("DIAGONALISE", "SIMILARITY")),
    _form(Ask.DIAGONALISATION, "DIAGONAL INVERTIBLE", _SIMILAR),
    _form(Ask.DIAGONALISATION, "LETTER"),
    *(_form(Ask.FORMULA, cue, _FORMULA) for cue in ("FORMULA", "SOLUTION", "METHOD", "GENERAL")),
]  # fmt: skip


def questions_in(items: Sequence[Item], subjects: Subjects) -> list[Question] | None:
    """Return what a phrase asks, or None if any of it is not understood."""
    cues = frozenset(item.cue for item in items)
    if cues <= IDLE:
        return []
    if _is_for_a_noun(items):
        return None
    filler = _FormFiller(items, subjects)
    for form in _FORMS:
        is_fit = form.needs <= cues <= form.allows
        if is_fit and (found := [*filler.questions(Question(form.ask, cues))]):
            return found
    return None


def _is_for_a_noun(items: Sequence[Item]) -> bool:
    """Whether what is asked for is none of the cues, as in "find the number of eigenvalues"."""
    verb = max((i for i, item in enumerate(items) if item.is_verb), default=0)
    head = [*takewhile(lambda item: item.cue is not Cue.OF, items[verb:])]
    has_of = verb + len(head) < len(items)
    is_idle = has_of and all(item.cue in IDLE - {Cue.SUBJECT} for item in head)
    is_asked = not any(item.cue is Cue.EQUATION for item in items)
    return is_idle and is_asked and any(item.text.removesuffix("s") in _HEADS for item in head)


class _FormFiller:
    """Fills in a form from the mathematics among a phrase's items."""

    def __init__(self, items: Sequence[Item], subjects: Subjects) -> None:
        self.items, self.subjects = items, subjects

    def _nodes(self, *cues: Cue) -> list[Node]:
        """Return the trees of the items with these cues."""
        return [x.value for x in self.items if x.cue in cues and isinstance(x.value, Node)]

    def questions(self, question: Question) -> Iterator[Question]:
        """Yield the questions that a blank one becomes, or none if the mathematics does not fit."""
        question = question._replace(
            ranges=tuple(item.value for item in self.items if isinstance(item.value, Range)),
            modulus=next(iter(self._nodes(Cue.MODULO)), None),
            digits=next(iter(self._nodes(Cue.PLACES, Cue.FIGURES)), None),
            in_terms_of=frozenset(node.text for node in self._nodes(Cue.IN_TERMS_OF)),
        )
        is_whole = all(item.value for item in self.items if item.cue in _WITH_A_VALUE)
        if not is_whole or (Cue.REMAINDER in question.cues and not question.modulus):
            return
        named = self._nodes(Cue.SUBJECT, Cue.GENERAL)
        names = dict.fromkeys((x.parts[0].bare if x.kind == "power" else x).text for x in named)
        match question.ask:
            case Ask.CLAIM:
                yield from (question._replace(claim=claim) for claim in self._claims())
            case Ask.VALUE | Ask.LETTER:
                yield from self._values(question)
            case Ask.FORMULA:
                yield from self._formulas(question)
            case Ask.DIAGONALISATION:
                yield from self._diagonalisation(question._replace(subject=next(iter(names), "")))
            case Ask.LIMIT | Ask.CONVERGENCE if self._is_of_the_powers(named):
                question = question._replace(cues=question.cues | {Cue.POWER})
                yield from self._with_number(question._replace(subject=next(iter(names), "")))
            case _:
                for name in names or [""]:
                    yield from self._with_number(question._replace(subject=name))

    def _claims(self) -> Iterator[Clause]:
        """Yield each equation, or a(n) = 4ⁿ for "4ⁿ is a solution"."""
        for item in self.items:
            if isinstance(item.value, Clause):
                yield item.value
            elif item.cue is Cue.EXPRESSION and isinstance(node := item.value, Node):
                is_claimed = item.entry and item.entry.segment.mood is Mood.CLAIMED
                if is_claimed and len(self.subjects.sequences) == 1 and not node.terms:
                    n = Node("letter", node.place, text=self.subjects.counter)
                    term = Node("term", node.place, (n,), min(self.subjects.sequences))
                    yield Clause(node.place, (term, node), "=")

    def _is_of_the_powers(self, named: Sequence[Node]) -> bool:
        """Whether a limit is a matrix's, as in "the limit of Aⁿ" and "the limiting matrix"."""
        follows = (Cue.LIMIT, Cue.MATRIX) in pairwise(item.cue for item in self.items)
        return follows or any(node.kind == "power" for node in named)

    def _values(self, question: Question) -> Iterator[Question]:
        """Yield a question for each expression, and for each of the problem's letters."""
        nodes = self._nodes(Cue.EXPRESSION, Cue.LETTER, Cue.DOTS)
        letters = {node.text for node in nodes if node.kind == "letter"}
        is_sum = Cue.SUM in question.cues and [x.kind for x in nodes] not in (["sum"], ["series"])
        is_power = Cue.POWER in question.cues and any(node.kind != "power" for node in nodes)
        if is_sum or is_power or not letters <= {*self.subjects.letters, *self.subjects.limits}:
            return
        for node in written_out(nodes):
            if node.kind == "letter" and node.text in self.subjects.limits:
                yield question._replace(ask=Ask.LIMIT, subject=self.subjects.limits[node.text])
            elif node.kind == "letter":
                yield question._replace(ask=Ask.LETTER, subject=node.text)
            elif not _is_other_matrix(node, self.subjects):
                yield question._replace(ask=Ask.VALUE, tree=node)

    def _formulas(self, question: Question) -> Iterator[Question]:
        """Yield a request for each formula, or for its values if a range has two ends."""
        general = self._nodes(Cue.GENERAL)
        bounds = [bound for stated in question.ranges for bound in stated.bounds]
        if len(bounds) == 2 and len(general) == 1:
            (low, _, above, *_), (_, high, below, *_) = bounds
            first, last = integer_of(low), integer_of(high)
            if first is not None and last is not None and last - first < limits.LISTED_TERMS:
                for n in range(first + above, last + 1 - below):
                    parts = (*general[0].parts[:-1], tree.integer(n, low.place))
                    yield Question(Ask.VALUE, tree=general[0]._replace(parts=parts))
                return
        if any(stated.parities for stated in question.ranges):
            return
        for node in general:
            if node.kind == "power":
                yield question._replace(ask=Ask.POWERS, subject=node.parts[0].bare.text)
        named = {node.text for node in general if node.kind == "term"}
        if (named or not general) and Cue.POWER in question.cues:
            yield question._replace(ask=Ask.POWERS)
        elif named or not general:
            yield question._replace(ask=Ask.FORMULA, subject=min(named) if len(named) == 1 else "")

    def _diagonalisation(self, question: Question) -> Iterator[Question]:
        """Yield the question with the text's own letters for P and D."""
        stated = [item.value for item in self.items if isinstance(item.value, Similarity)]
        letters = [*dict.fromkeys(node.text for node in self._nodes(Cue.LETTER))]
        if question.cues <= {Cue.LETTER, *IDLE} and letters != ["P", "D"]:
            return
        if stated:
            if set(letters) <= set(stated[0][:2]) and len({*stated}) == 1:
                yield question._replace(similarity=stated[0])
        elif len(letters) <= 2 and all(map(str.isupper, letters)):
            order = [x.cue for x in self.items if x.cue in (Cue.DIAGONAL, Cue.INVERTIBLE)]
            is_diagonal_first = order[:1] == [Cue.DIAGONAL] or letters[:1] in (["D"], ["Λ"])
            first, second = [*letters, "", ""][:2]
            pair = (second, first) if is_diagonal_first else (first, second)
            yield question._replace(similarity=Similarity(*pair))

    def _with_number(self, question: Question) -> Iterator[Question]:
        """Yield the question with the one number or expression that it may have."""
        ordinals = self._nodes(Cue.ORDINAL)
        nodes = self._nodes(Cue.NUMBER, Cue.EXPRESSION, Cue.LETTER)
        is_first = [*map(integer_of, ordinals)] == [1]
        is_by_place = question.ask in (Ask.TERM, Ask.POWER) or (
            question.ask is Ask.FIRST_TERMS and not is_first  # the third and fourth terms
        )
        if is_by_place and not nodes:
            ask = Ask.POWER if question.ask is Ask.POWER else Ask.TERM
            yield from (question._replace(ask=ask, tree=each) for each in ordinals)
            return
        if question.ask is Ask.STABILITY and nodes and Cue.EQUILIBRIUM not in question.cues:
            return
        if question.ask in (Ask.EQUILIBRIUM, Ask.LIMIT):  # a new letter only names it
            own = {*self.subjects.letters, self.subjects.counter}
            nodes = [node for node in nodes if node.kind != "letter" or node.text in own]
        if question.ask in (Ask.EIGENVALUES, Ask.EIGENVECTORS):  # in "the 3 eigenvalues", a count
            counts = [x.value for x, y in pairwise(self.items) if not x.entry or y.cue in _EIGEN]
            nodes = [node for node in nodes if node not in counts]
            if nodes:
                yield from (question._replace(tree=node) for node in nodes)
                return
        most = 0 if question.ask is Ask.EQUILIBRIUM else 1
        if (is_first or not ordinals) and len(nodes) <= most:
            yield question._replace(tree=next(iter(nodes), None))


def _is_other_matrix(node: Node, subjects: Subjects) -> bool:
    """Whether a tree has a matrix written out, and none of the problem's terms or matrices."""
    is_own = node.terms or node.letters & subjects.matrices
    return not is_own and any(part.kind == "matrix" for part in node.walk())
