"""The notes: each choice of reading, and whatever was not used and may not be harmless."""

from collections.abc import Iterator, Sequence, Set
from itertools import groupby

from fibdoc.reading.meaning.entries import Entry
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.meaning.selection import Selection
from fibdoc.reading.meaning.shapes import Topic
from fibdoc.reading.segments.segment import Mood, Segment, neighbours
from fibdoc.reading.segments.vocabulary import FOLLOWERS, Role
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.token import Gap

NOT_USED = "This was not used: {}"
NOT_ANSWERED = "This question is not answered: {}"


def is_omission(note: str) -> bool:
    """Whether a note is about something that was left out, and not about a choice of reading."""
    return note.startswith((NOT_USED.format(""), NOT_ANSWERED.format("")))


def choices(selection: Selection) -> Iterator[str]:
    """Yield a note wherever the chosen entries could have been read another way."""
    source, segments = selection.passage.source, selection.passage.segments
    unclear = {each.sentence for each in segments if each.kind == "prose" and not each.role}
    defined = {selection.shapes[entry].name for entry in selection.entries}
    parts = set()
    for entry in selection.entries:
        yield from entry.found.notes
        topic, sequences, letters, _ = selection.shapes[entry]
        if topic is Topic.VALUE:
            parts.add(entry.segment.part)
        elif topic is Topic.RULE:
            for name in sorted(letters.intersection(sequences) - defined):
                yield f"“{name}” with no index was read as a constant, and not as the sequence."
        elif entry is selection.start and entry.segment.sentence in unclear:
            span = entry.segment.span[0], segments[max(entry.covers)].span[1]
            yield f"{source.quote(*span)} was read as the start."
    if len(parts - {-1}) > 1 and selection.core and selection.core.segment.part < 0:
        yield "The values in the separate parts were taken together, as one problem's."


def leftovers(
    passage: Passage,
    used: Set[int],
    index: str,
    clauses: Sequence[Clause],
    pending: Set[int] = frozenset(),
) -> list[str]:
    """Return a note on each stretch between the `used` segments that may mean something.

    The `pending` segments mean something, however ordinary their words.
    """
    segments, source = passage.segments, passage.source
    words = {letter for clause in clauses for letter in clause.letters}
    subjects = {term.text for clause in clauses for term in clause.find("term")}
    subjects |= {c.sides[0].text for c in clauses if c.relations and c.find("matrix")}
    harmless = {i for i in range(len(segments)) if _is_harmless(segments, i, used)}
    for i, entry in enumerate(passage.entries):
        before, _, after = neighbours(segments, entry.position)
        may_be_factor = entry.lone and before.is_equation and not after.is_predicate
        is_mention = not may_be_factor and _is_mention(entry, index, words, subjects)
        if is_mention or _introduces(passage.entries[i : i + 9], subjects):
            harmless |= entry.covers
    harmless -= pending
    stretches: list[tuple[int, int, str]] = []
    for _, run in groupby(range(len(segments)), lambda i: (i in used, segments[i].sentence)):
        first, last = (positions := [*run])[0], positions[-1]
        if first in used or harmless.issuperset(positions):
            continue
        is_question = any(
            x.mood is not Mood.GIVEN or x.text == "?" for x in segments[first : last + 1]
        )
        note = NOT_ANSWERED if is_question else NOT_USED
        if stretches and stretches[-1][1:] == (first - 1, note):
            first = stretches.pop()[0]
        stretches.append((first, last, note))
    spans = [(_span(passage, first, last), note) for first, last, note in stretches]
    spans += [(span, NOT_USED) for span in set(source.aside)]
    return [note.format(source.quote(*span)) for span, note in sorted(spans)]


def _is_harmless(segments: Sequence[Segment], i: int, used: Set[int]) -> bool:
    """Whether a segment that was not used needs no note."""
    before, segment, after = neighbours(segments, i)
    if segment.kind != "prose":
        return segment.kind != "maths"
    if segment.text in ("is", "are", "be") and before.kind == after.kind == "maths":
        return i + 1 in used  # "c is n" is an equation
    # The "constant" of "+ 2 constant" is a factor, for all that it is an ordinary word.
    ends_equation = i - 1 in used and before.is_equation and segment.tokens[0].gap <= Gap.SPACE
    if ends_equation and segment.tokens[0].is_letter:  # and so may the y of "+ 2 y para…" be
        return after.kind == "maths"
    if ends_equation and segment.role is Role.PLAIN and before.tokens[-1].kind != "table":
        return after.kind == "prose" and (segment.text in FOLLOWERS or segment.text.istitle())
    return bool(segment.role & Role.HARMLESS)


def _is_mention(entry: Entry, index: str, words: Set[str], subjects: Set[str]) -> bool:
    """Whether an entry only names a sequence, a letter or every power of the matrix."""
    says, lone = entry.says, entry.lone
    # To ask for one of the problem's letters is a question of its own.
    letters = {index, *subjects, *(() if entry.segment.mood is Mood.ASKED else words)}

    def is_named(node: Node) -> bool:
        if node.kind == "power":
            return is_named(node.parts[0].bare) and node.parts[1].bare.kind == "letter"
        if node.kind == "term":
            return node.text in subjects and node.parts[0].bare.kind == "letter"
        if node.kind in ("matrix", "row"):
            return all(is_named(part.bare) for part in node.parts)
        return node.kind == "letter" and node.text in letters

    if isinstance(says, Range):
        is_loose = all(bound.is_loose for bound in says.bounds) and not says.parities
        return is_loose and not (says.bounds and says.letters & words - {index})
    return lone is not None and is_named(lone.bare)


def _introduces(entries: Sequence[Entry], subjects: Set[str]) -> bool:
    """Whether the entries begin with terms of a sequence and then dots, as u_1, u_2, … do."""
    after = next((e for e in entries if not (e.lone and e.lone.text in subjects)), entries[0])
    return after.segment.text == "…" and after.segment.sentence == entries[0].segment.sentence


def quotation(passage: Passage, first: int, last: int) -> str:
    """Return the words from one segment to another, in quotation marks."""
    return passage.source.quote(*_span(passage, first, last))


def _span(passage: Passage, first: int, last: int) -> tuple[int, int]:
    """Return where a stretch is, without the punctuation and last links that join it to data."""
    segments = passage.segments
    marks = [each.text for each in segments[first : last + 1] if each.kind == "stop"]
    joints = {"", ">>>", ",", ";", ":", *("()" if marks.count("(") != marks.count(")") else "")}
    kept = [(i, segments[i]) for i in range(first, last + 1) if segments[i].text not in joints]
    first = next((i for i, x in kept if x.kind != "stop" or x.text == "("), first)
    last = next((i for i, x in kept[::-1] if Role.LINK not in x.role and x.kind != "label"), last)
    while last + 1 < len(segments) and _labels_nothing(passage, last + 1):
        last += 1
    return segments[first].span[0], segments[last].span[1]


def _labels_nothing(passage: Passage, i: int) -> bool:
    """Whether a label is a number that ends a phrase and begins nothing, as in "some die (50)"."""
    before, label, after = neighbours(passage.segments, i)
    is_number = passage.source.text[label.start : label.end].strip("([ ])").isdigit()
    ends = after.kind in ("label", "stop") or after.tokens[0].gap is Gap.LINE
    return label.kind == "label" and is_number and before.kind != "stop" and ends
