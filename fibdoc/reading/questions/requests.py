"""Find the sentences that ask something, and cut them at their verbs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from fibdoc.common.threads import lazy
from fibdoc.reading.questions.cue_values import paired
from fibdoc.reading.questions.cues import CLAIMING, EXISTING, INVERTED, Cue
from fibdoc.reading.questions.items import Item
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.reading.segments.segment import Mood, Segment

_AND_IS = {("and", "is"), ("and", "does")}
_VERDICTS = {Ask.CLAIM, Ask.INDUCTION, Ask.CONVERGENCE, Ask.STABILITY, Ask.DIAGONALISABLE}
_VERDICTS |= {Ask.FORMULA}  # which is proved


@dataclass(frozen=True)
class Request:
    """The items from one verb, such as "find", to the next."""

    items: list[Item]
    is_foreign: bool = False  # its words were skipped, and only its symbols are read

    @lazy
    def words(self) -> list[str]:
        """Its words, without formulas, punctuation or single letters."""
        return [item.text for item in self.items if item.text[:1].isalpha() and item.text[1:]]

    @lazy
    def is_yes_or_no(self) -> bool:
        """Whether it wants a verdict. "Can you find a(5)?" does not."""
        has_verb = any(item.is_verb for item in self.items)
        is_inverted = INVERTED.intersection(self.words[:1]) and not has_verb
        is_claim = CLAIMING.intersection(self.words) or ("show", "that") in pairwise(self.words)
        return bool(is_inverted or is_claim)

    def suits(self, question: Question) -> bool:
        """Whether the question fits the request: "are the eigenvalues equal?" wants no list."""
        if not self.is_yes_or_no or question.ask in _VERDICTS:
            return True
        if question.ask in (Ask.EQUILIBRIUM, Ask.LIMIT):  # to give it shows that there is one
            return bool(EXISTING.intersection(self.words)) and "unique" not in self.words
        if question.ask is Ask.DIAGONALISATION:
            return Cue.SIMILARITY in question.cues or bool(EXISTING.intersection(self.words))
        return question.ask is Ask.EIGENVALUES and question.tree is not None


def sentences_in(items: Sequence[Item], segments: Sequence[Segment]) -> list[list[Item]]:
    """Return the items sentence by sentence, with each cue joined to its number or letter."""
    groups = groupby(items, lambda item: segments[min(item.covers)].sentence)
    return [paired([*group]) for _, group in groups]


def requests_in(sentences: Iterable[list[Item]], segments: Sequence[Segment]) -> Iterator[Request]:
    """Yield the requests. A part with no verb continues the "Find:" before the list of parts."""
    lead: list[Item] = []
    for sentence in sentences:
        own = [segments[min(item.covers)] for item in sentence]
        is_asked = any(x.mood is not Mood.GIVEN or x.text == "?" for x in own)
        is_part = own[0].kind == "label"
        if _is_foreign(sentence, own) and not (lead and is_part):
            symbols = [item for item in sentence if item.entry or item.cue is not Cue.UNKNOWN]
            cues = {item.cue for item in symbols}
            # With no sign of a question, only a term, a power or a limit asks for itself.
            is_request = is_asked or (
                Cue.SUBJECT not in cues and cues & {Cue.EXPRESSION, Cue.LIMIT}
            )
            if is_request and not _is_surrounded(sentence, own):
                yield Request(symbols, is_foreign=len(symbols) < len(sentence))
        elif is_asked and is_part and not any(item.is_verb for item in sentence):
            yield Request([*lead, *sentence])
        elif is_asked:
            lead = sentence if own[-1].text == ":" else []
            yield from _cut_at_verbs(sentence)
        elif blank := _left_blank(sentence):
            yield Request(blank)


def _is_foreign(sentence: Sequence[Item], own: Sequence[Segment]) -> bool:
    """Whether a sentence's words are of no language that is known. Short ones belong to many."""
    for item, word in zip(sentence, own, strict=True):
        is_word = not item.entry and word.kind == "prose" and word.tokens[0].kind == "word"
        if is_word and len(word.text) > 2 and (item.cue is not Cue.UNKNOWN or word.role):
            return False
    return True


def _left_blank(sentence: Sequence[Item]) -> list[Item]:
    """Return the end of "if A = […], then A⁵⁰ is", which the answer completes."""
    start = max((i for i, item in enumerate(sentence) if item.text == "then"), default=None)
    tail = [] if start is None else sentence[start:]
    words = [item for item in tail if item.entry or item.text.isalpha()]
    return [*tail] if words and words[-1].text == "is" and not words[-1].entry else []


def _is_surrounded(sentence: Sequence[Item], own: Sequence[Segment]) -> bool:
    """Whether a formula has words before it and an unknown one after, as in "is a(5) odd?"."""
    words = [i for i, x in enumerate(own) if x.kind == "prose"]
    unknown = [i for i in words if sentence[i].cue is Cue.UNKNOWN]
    return bool(unknown) and any(item.entry for item in sentence[words[0] : unknown[-1]])


def _cut_at_verbs(sentence: Sequence[Item]) -> Iterator[Request]:
    """Cut a sentence before each later verb that follows "and", a comma or "to"."""
    starts = [0]
    inverted = {i + 1 for i, (x, y) in enumerate(pairwise(sentence)) if (x.text, y.text) in _AND_IS}
    for i in sorted({*[i for i, item in enumerate(sentence) if item.is_verb][1:], *inverted}):
        joint = next((x.cue for x in sentence[i - 1 :: -1] if x.cue is not Cue.FILLER), None)
        if joint is Cue.AND or sentence[i - 1].cue is Cue.OF or sentence[i - 1].text == "to":
            starts.append(i)
    return (Request([*sentence[a:b]]) for a, b in pairwise([*starts, len(sentence)]))
