"""The questions in a text, each with the equations that it is to assume."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from itertools import islice

from fibdoc.common import limits
from fibdoc.reading.meaning.data import Data
from fibdoc.reading.meaning.entries import Entry
from fibdoc.reading.meaning.notes import NOT_USED, quotation
from fibdoc.reading.meaning.shapes import Topic, shape_of
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.forms import IDLE
from fibdoc.reading.questions.items import Item, Subjects, items_of
from fibdoc.reading.questions.phrases import limit_named, questions_of
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.questions.requests import Request, requests_in, sentences_in
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.syntax.tree import Clause, Node

_SPEAKS_OF_THE_METHOD = {Cue.METHOD, Cue.CHARACTERISTIC, Cue.ROOTS}
_USUAL = {
    *IDLE, *_SPEAKS_OF_THE_METHOD, Cue.UNKNOWN, Cue.MANNER, Cue.FORMULA, Cue.SOLUTION, Cue.GENERAL,
    Cue.RANGE, Cue.IN_TERMS_OF, Cue.LETTER, Cue.POWER, Cue.STEPS, Cue.TERM, Cue.NUMBER,
}  # fmt: skip


class Asked:
    """The questions in the part of a text that is not the problem's data.

    `valued` are the letters to which the text gives a value.
    """

    def __init__(self, data: Data, subjects: Subjects, valued: Set[str]) -> None:
        self.data, self._passage = data, data.passage
        self._subjects, self._valued = subjects, valued
        self._own = {*subjects.sequences, *subjects.matrices, *subjects.letters}
        items = items_of(self._passage, data.used, subjects)
        self.names_the_method = any(item.cue in _SPEAKS_OF_THE_METHOD for item in items)
        taken = data.used | {min(item.covers) for item in items if item.cue is Cue.SIMILARITY}
        self._aside = [entry for entry in self._passage.entries if not entry.covers & taken]
        self.definitions = self._definitions()
        # These are positions of segments.
        self.remarks: set[int] = set()  # such as "Justify your answer."
        self.verbs: set[int] = set()  # each "find" or "show"
        self.doubted: set[int] = set()  # what must be quoted unless it is answered
        self.questions = [Question(Ask.VALUE, tree=x) for x in data.powers]  # as [1 1; 1 0]^12 is
        # Any past the limit are left unread, and so are quoted.
        self.questions += islice(self._understood(items), limits.QUESTIONS)

    def _definitions(self) -> dict[str, Entry]:
        """Return each equation that gives a new name its only meaning, as v = (1, 2) does."""
        named = [(shape_of(entry).name, entry) for entry in self._aside]
        counts = Counter(name for name, _ in named)
        return {
            name: entry
            for name, entry in named
            if name and name not in {*self._own, self._subjects.counter} and counts[name] == 1
            if isinstance(entry.says, Clause) and entry.says.relations == "="
            if entry.segment.mood is Mood.GIVEN and not entry.found.doubts
        }

    def _understood(self, items: Sequence[Item]) -> Iterator[Question]:
        """Yield the questions that are understood, and record the remarks, verbs and doubts."""
        suppositions = [entry for entry in self._aside if self._is_supposition(entry)]
        used = {x for item in items if isinstance(item.value, Node) for x in item.value.letters}
        defining = [entry for name, entry in self.definitions.items() if name in used]
        supposed = {entry.position for entry in (*suppositions, *defining)}
        items = [
            item._replace(cue=Cue.FILLER, value=None) if min(item.covers) in supposed else item
            for item in items
        ]
        segments, subjects = self._passage.segments, self._subjects
        sentences = sentences_in(items, segments)
        for sentence in sentences:
            cues, named = {item.cue for item in sentence}, limit_named(sentence, subjects)
            subjects = subjects._replace(limits={**subjects.limits, **named})
            if named or (Cue.MANNER in cues and cues <= {Cue.MANNER, Cue.NOT, *IDLE}):
                self.remarks.update(*(item.covers for item in sentence))
        last = None
        for request in requests_in(sentences, segments):
            end = max((i for item in request.items for i in item.covers), default=0)
            self.verbs |= {min(item.covers) for item in request.items if item.is_verb}
            # However ordinary their words, the usual steps are no answer to these.
            self.doubted.update(*(x.covers for x in request.items if x.cue not in _USUAL))
            if request.is_yes_or_no and request.words[0] not in ("can", "could"):  # anyone help?
                self.doubted.add(end)
            before = [entry for entry in suppositions if entry.position <= end]
            for question in questions_of(request, subjects):
                # The "it" of "prove it by induction" is the formula only if that came just before.
                is_vague = question.ask is Ask.INDUCTION and Cue.FORMULA not in question.cues
                is_vague, last = is_vague and last not in (Ask.FORMULA, Ask.POWERS), question.ask
                if is_vague or self._is_about_another(question, end) or self._is_too_soon(end):
                    self.doubted |= question.covers
                else:
                    yield self._completed(question, request, before)

    def _is_supposition(self, entry: Entry) -> bool:
        """Whether an equation that is not data says what the problem's values or letters are."""
        shape, segments = shape_of(entry), self._passage.segments
        name = shape.name or [*shape.sequences, ""][0]
        if not entry.segment.is_equation or name not in self._own:
            return False
        is_blank = entry.segment.tokens[-1].text == "="  # a(1) = is a question
        if is_blank or (isinstance(entry.says, Clause) and "=" not in entry.says.relations):
            return False
        if entry.segment.mood is not Mood.CLAIMED:
            return True
        earlier = (x for x in segments[: entry.position] if x.sentence == entry.segment.sentence)
        # As in "find k such that u(3) = 9".
        return shape.topic is Topic.VALUE and any(
            Role.ASK in x.role and x.mood is Mood.ASKED for x in earlier
        )

    def _is_about_another(self, question: Question, end: int) -> bool:
        """Whether a question names nothing, and another matrix or sequence may be meant."""
        if question.subject or question.ask in (Ask.VALUE, Ask.CLAIM, Ask.FORMULA):
            return False
        earlier = (
            e for e in self._aside if e.position <= end and e.position not in question.covers
        )
        return any(map(self._is_another, earlier))

    def _is_another(self, entry: Entry) -> bool:
        """Whether an entry that is not data brings in a further matrix or sequence."""
        shape, segment, matrices = shape_of(entry), entry.segment, self._subjects.matrices
        if entry.lone and entry.lone.kind == "letter":  # let B be the inverse
            is_new = entry.lone.text not in {*matrices, *self._subjects.letters, "I", "O"}
            is_late = entry.position > max(self.data.used) and segment.mood is Mood.GIVEN
            return bool(matrices and is_new and is_late and entry.lone.text.isupper())
        is_sequence = shape.topic in (Topic.RULE, Topic.FORMULA) and not self._is_supposition(entry)
        is_defined = is_sequence or bool(shape.name and shape.letters & matrices)
        return shape.topic is Topic.MATRIX or (is_defined and segment.mood is not Mood.CLAIMED)

    def _is_too_soon(self, end: int) -> bool:
        """Whether a letter gets its value only in a later part than the segment at `end`."""
        part = self._passage.segments[end].part
        later = (e for e in self._passage.entries if e.segment.part > part >= 0)
        named = (e for e in later if e.covers & self.data.used and shape_of(e).name in self._valued)
        return any(named)

    def _completed(self, question: Question, request: Request, before: Sequence[Entry]) -> Question:
        """Return the question with the suppositions before it, and the notes on its reading."""
        segments = self._passage.segments
        entries = [x.entry for x in request.items if x.entry and x.covers <= question.covers]
        notes = [note for entry in entries for note in entry.found.notes]
        if self.data.source.lookalikes or any(entry.found.hazards for entry in entries):
            question = question._replace(cues=question.cues | {Cue.UNKNOWN})  # so it is not refuted
        if question.skipped:
            words = quotation(self._passage, min(question.skipped), max(question.skipped))
            notes.append(NOT_USED.format(words))
        if request.is_foreign:
            first, last = min(request.items[0].covers), max(request.items[-1].covers)
            own = [i for i, x in enumerate(segments) if x.sentence == segments[last].sentence]
            quote = quotation(self._passage, min(first, *own), max(own))
            notes.append(f"Only the symbols in {quote} were read, and not its words.")
            question = question._replace(covers=frozenset(own))
        clauses = [e.says if isinstance(e.says, Clause) else Clause(0, (), "") for e in before]
        named = question.tree or question.claim
        needed = [
            self.definitions[x] for x in (named.letters if named else ()) if x in self.definitions
        ]
        relies_on = frozenset[int]().union(*(entry.covers for entry in (*before, *needed)))
        return question._replace(suppositions=(*clauses,), relies_on=relies_on, notes=(*notes,))

    def quote(self, question: Question) -> str:
        """Return the question's own words, in quotation marks."""
        if question.tree and question.tree in self.data.powers:
            return self.data.powers[question.tree]
        segments, last = self._passage.segments, max(question.covers)
        own = [i for i in question.covers if segments[i].sentence == segments[last].sentence]
        if question.tree and sum(each.covers == question.covers for each in self.questions) > 1:
            place = question.tree.place  # it is one of a list
            own = [i for i in own if segments[i].start <= place < segments[i].end] or own
        return quotation(self._passage, min(own), max(own))
