"""Cut a request into phrases, and decide which of them can be trusted."""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import takewhile

from fibdoc.common.errors import FibdocError
from fibdoc.reading.questions.cues import CONDITIONS, NOUNS, OPPOSITES, Cue
from fibdoc.reading.questions.forms import IDLE, questions_in
from fibdoc.reading.questions.items import Item, Subjects
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.questions.requests import Request
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.syntax.tree import Clause, Node

# An "and" between two things of one of these sorts makes a list, and does not end a phrase.
_LISTABLE = (
    {Cue.EXPRESSION, Cue.LETTER, Cue.DOTS},
    {Cue.NUMBER, Cue.ORDINAL},
    {Cue.GENERAL},
    *OPPOSITES,
)
_QUALIFIERS = {Cue.PLACES, Cue.FIGURES, Cue.IN_TERMS_OF, Cue.RANGE, Cue.AT_INFINITY, Cue.MODULO}
_OF_A_MATRIX = {Ask.POLYNOMIAL, Ask.EIGENVALUES, Ask.EIGENVECTORS, Ask.DIAGONALISATION}
_WHOLE = {Ask.VALUE, Ask.CLAIM, Ask.LETTER}  # these say in symbols what they are about


def questions_of(request: Request, subjects: Subjects) -> Iterator[Question]:
    """Yield the questions of a request that are understood, each with the segments it covers."""
    phrases, manner = _cut_into_phrases(request.items)
    skipped = frozenset(i for phrase in phrases for x in _description(phrase) for i in x.covers)
    phrases = [
        [x._replace(cue=Cue.FILLER) if x.covers <= skipped else x for x in phrase]
        for phrase in phrases
    ]
    whole = [item for phrase in phrases for item in phrase]
    # A claim, or a search for P and D, may run on through several commas.
    may_run_on = any(item.cue in (Cue.EQUATION, Cue.SIMILARITY, Cue.DIAGONAL) for item in whole)
    if may_run_on and _understood(whole, subjects):
        phrases = [whole]
    found = [_understood(phrase, subjects) for phrase in phrases]
    if phrases[1:] and _is_a_lead_in(phrases[0]) and found[0]:
        found[0] = None
    unread = [i for i, questions in enumerate(found) if questions is None]
    cues = {Cue.INDUCTION} & {item.cue for item in request.items}
    if unread or {"can", "could"}.intersection(request.words):  # "can a(n) = 5?" is not for all n
        cues.add(Cue.UNKNOWN)
    if any(item.cue is Cue.UNKNOWN for item in manner):
        manner = []  # so that it is quoted
    manner += [x for phrase, read in zip(phrases, found, strict=True) if read == [] for x in phrase]
    for i, (phrase, questions) in enumerate(zip(phrases, found, strict=True)):
        if not questions or (i and _may_continue(phrase, found[i - 1])):
            continue
        named = (q.subject for read in found[i:] for q in read or () if q.ask in _OF_A_MATRIX)
        shared = next(filter(None, named), "")
        covers = frozenset().union(*(item.covers for item in (*phrase, *manner)))
        for question in questions:
            subject = question.subject or shared * (question.ask in _OF_A_MATRIX)
            question = question._replace(subject=subject, covers=covers, cues=question.cues | cues)
            question = question._replace(skipped=skipped & covers)
            is_qualified = any(_may_qualify(phrases[j:], question, is_before=j < i) for j in unread)
            if request.suits(question) and not is_qualified:
                yield question


def _is_a_lead_in(phrase: Sequence[Item]) -> bool:
    """Whether a phrase such as "for a given a(0)" only sets the scene."""
    first = next((item.text for item in phrase if item.cue is not Cue.FILLER), "")
    return first in ("for", "pour", "para", "fur") and not any(item.is_verb for item in phrase)


def _description(phrase: Sequence[Item]) -> list[Item]:
    """Return the unknown words that only describe the data, as in "of the Leslie matrix […]"."""
    data = next((i for i, x in enumerate(phrase) if x.cue is Cue.SUBJECT and not x.entry), 0)
    start = max((i for i, x in enumerate(phrase[:data]) if x.cue is Cue.OF), default=data)
    words = phrase[start + 1 : data]
    unknown = [i for i, x in enumerate(words) if x.cue is Cue.UNKNOWN]
    is_a_name = all(x.cue in (Cue.UNKNOWN, Cue.FILLER, Cue.MATRIX) and not x.entry for x in words)
    # In "of the inverse matrix if A = […]" they describe something else.
    if not unknown or not is_a_name or any(x.text in CONDITIONS for x in words):
        return []
    return [words[i] for i in unknown] if any(x.text in NOUNS for x in words[unknown[-1] :]) else []


def limit_named(phrase: Sequence[Item], subjects: Subjects) -> dict[str, str]:
    """Map the letter that a sentence gives to a limit, if any, to the sequence that it names."""
    letters = [x.value for x in phrase if x.cue is Cue.LETTER and isinstance(x.value, Node)]
    plain = [x._replace(cue=Cue.LIMIT) if x.cue is Cue.CONVERGES else x for x in phrase]
    match letters, _understood(plain, subjects):
        case [letter], [Question(Ask.LIMIT, cues, subject, None)] if Cue.RATIO not in cues:
            return {letter.text: subject}
    return {}


def _understood(items: Sequence[Item], subjects: Subjects) -> list[Question] | None:
    """Return a phrase's questions, or None if it is not understood."""
    try:
        return questions_in([_as_asked(item, subjects) for item in items], subjects)
    except FibdocError:
        return None


def _as_asked(item: Item, subjects: Subjects) -> Item:
    """Return the S = a(0) + … + a(9) of "find S = …" as its right side, and λ = 2 as its number.

    Any other equation is part of a question only if it is claimed.
    """
    if item.cue is not Cue.EQUATION or not item.entry:
        return item
    mood = item.entry.segment.mood
    match item.value:
        case Clause(sides=[left, right], relations="=") if left.kind == "letter":
            is_new = left.text not in {*subjects.letters, *subjects.matrices, subjects.counter}
            if is_new and not (right.letters or right.terms or right.kind == "matrix"):
                return item._replace(cue=Cue.NUMBER, value=right)
            if is_new and mood is Mood.ASKED and right.kind != "matrix":
                return item._replace(cue=Cue.EXPRESSION, value=right)
    return item if mood is Mood.CLAIMED else item._replace(cue=Cue.UNKNOWN)


def _cut_into_phrases(items: Sequence[Item]) -> tuple[list[list[Item]], list[Item]]:
    """Return the phrases that "and" and commas part, and the items that only say how to answer."""
    phrases: list[list[Item]] = [[]]
    manner: list[Item] = []
    is_manner, is_empty = False, True  # the last phrase is empty until it names something
    befores, afters = (
        _latest_cues(items, {Cue.AND, Cue.FILLER}),
        _latest_cues(items[::-1], IDLE)[::-1],
    )
    for item, before, after in zip(items, befores, afters, strict=True):
        goes_on = is_manner and item.cue is not Cue.AND and not item.is_verb
        is_manner = item.cue is Cue.MANNER or goes_on
        if is_manner and item.cue not in {*_QUALIFIERS, Cue.EQUATION, Cue.INDUCTION}:
            manner.append(item)
        elif (
            item.cue is not Cue.AND
            or any({before, after} <= sort for sort in _LISTABLE)
            or after in _QUALIFIERS
            or is_empty
        ):
            phrases[-1].append(item)
            is_empty &= item.cue in IDLE or item.cue in _QUALIFIERS
        else:
            phrases.append([item])
            is_empty = True
    return phrases, manner


def _latest_cues(items: Iterable[Item], ignored: Set[Cue]) -> list[Cue | None]:
    """Return, for each item, the last cue up to it that is not ignored."""
    cues: list[Cue | None] = [None]
    for item in items:
        cues.append(cues[-1] if item.cue in ignored else item.cue)
    return cues[1:]


def _may_qualify(rest: Sequence[Sequence[Item]], question: Question, *, is_before: bool) -> bool:
    """Whether the first of these phrases, which is not understood, may change a question.

    It does in "the left eigenvalues and eigenvectors", "the inverse and its eigenvalues" and "the
    eigenvalues and trace of the inverse". It does not in "the eigenvalues and trace of A".
    """
    if question.ask is Ask.CLAIM:  # which is then never called false
        return False
    unread = rest[0]
    cues = [item.cue for item in unread if item.cue not in (Cue.FILLER, Cue.AND, Cue.MATRIX)]
    head = [*takewhile(lambda cue: cue is not Cue.OF, cues)]
    is_a_noun = set(head) <= {Cue.UNKNOWN} and set(cues[len(head) :]) <= IDLE
    if is_before:
        return question.ask not in _WHOLE and not (is_a_noun and question.subject)
    is_joined = any(x.cue is Cue.AND and x.text != "," for x in unread)
    if not is_joined and not rest[1:]:  # a list ends with "and", so this is a remark
        return True
    if question.ask in _WHOLE and is_joined and not _QUALIFIERS & set(cues):
        return False
    return not (is_a_noun and (len(head) == 1 or Cue.OF in cues))


def _may_continue(phrase: Sequence[Item], before: Sequence[Question] | None) -> bool:
    """Whether a phrase may be a further object, as A² is in "the eigenvalues of A and A²"."""
    is_bare = {item.cue for item in phrase} - IDLE <= {Cue.EXPRESSION, Cue.GENERAL, Cue.LETTER}
    return is_bare and (before is None or any(q.ask in _OF_A_MATRIX for q in before))
