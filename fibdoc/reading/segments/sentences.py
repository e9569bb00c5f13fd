"""Number the sentences and the parts, and mark what is asked or claimed instead of given."""

from itertools import takewhile

from fibdoc.reading.segments.names import Names
from fibdoc.reading.segments.segment import EDGE, Mood, Segment, neighbours
from fibdoc.reading.segments.vocabulary import Role, plain
from fibdoc.reading.tokens.token import Gap, digits_of

_YES_OR_NO = ("is", "are", "does", "do", "must", "will", "ist", "gilt", "es")


def in_sentences(segments: list[Segment], names: Names) -> list[Segment]:
    """Return the segments, each with its sentence, part and mood.

    A question that follows an equation begins a sentence, even after a comma.
    """
    result: list[Segment] = []
    sentence, part, is_first = 0, -1, True
    mood = opening = lead = Mood.GIVEN  # `lead` is that of "Show that:" before a list of parts
    has_data, is_supposing, sought = False, False, ""
    for i, segment in enumerate(segments):
        before, _, after = neighbours(segments, i)
        is_part = segment.kind == "label" and segment.text not in ("", ">>>")
        is_new = is_part or _begins_sentence(before, segment)
        cue = _mood_begun(segment, segments[i + 1 : i + 12] or [EDGE], is_first or is_new)
        if is_part:
            part = segment.start
            lead = lead if opening is Mood.GIVEN or has_data else opening
        if cue or is_new:
            mood = opening = cue or (lead if is_part else Mood.GIVEN)
            sentence += is_new or has_data
            has_data, is_supposing, sought = False, False, ""
        is_phrase = bool(segment.tokens[1:])  # "such that" binds more tightly than "when"
        is_sought = sought == "letter" or (is_phrase and (sought or opening is Mood.CLAIMED))
        if Role.CONDITION in segment.role and is_sought:
            mood = Mood.CLAIMED  # find n such that a(n) = 100
        elif Role.GIVE in segment.role:
            mood, is_supposing = Mood.GIVEN, False
        elif segment.kind == "maths":
            sought = sought or (_sought(segment, names) if mood is Mood.ASKED else "")
            is_supposing |= segment.is_equation
            has_data |= segment.is_equation or segment.text == "matrix"
        elif segment.kind == "prose" and is_supposing and opening is Mood.CLAIMED:
            # In "show that if …, then …", the supposition ends with the links between its parts.
            mood = mood if segment.role & (Role.LINK | Role.LIST | Role.QUALITY) else opening
        own = Mood.CLAIMED if segment.tokens[-1].text == "=" and after.text == "?" else mood
        result.append(segment._replace(mood=own, sentence=sentence, part=part))
        is_first = segment.kind == "label"
        mood = Mood.GIVEN if mood is Mood.ASKED and has_data else mood
    return _with_bare_questions(result)


def _sought(segment: Segment, names: Names) -> str:
    """Return "letter" for one such as k or c_1, "term" for a particular term, or else ""."""
    first, *rest = segment.tokens
    is_lone = not rest or digits_of(rest[rest[0].text == "_" :])
    if first.is_letter and is_lone and first.text not in names.sequences:
        return "letter"
    uses = [] if segment.is_equation else names.terms_in(segment.tokens)
    return "term" * any(use.is_fixed for use in uses)


def _begins_sentence(before: Segment, segment: Segment) -> bool:
    if segment.kind == "prose" and segment.tokens[0].gap is Gap.LINE:
        is_fresh = before.kind == "maths" and not segment.role & ~Role.PLAIN
        if is_fresh or segment.text[0].isupper():
            return True
    return before.kind == "stop" and before.text in (".", "?", "!")


def _mood_begun(segment: Segment, rest: list[Segment], is_first: bool) -> Mood | None:
    """Return the mood of the question that this word begins, if it begins one."""
    after, words = rest[0], takewhile(lambda x: x.kind == "prose" or x.text == ",", rest)
    claims = after.kind == "maths" or any(x.text.lower() in ("that", "induction") for x in words)
    if Role.ASK in segment.role and not (Role.CLAIM in segment.role and claims):
        return Mood.ASKED  # "show your steps", but not "show by induction that a(n) = 2^n"
    is_inverted = is_first and plain(segment.text) in _YES_OR_NO and after.kind == "maths"
    return Mood.CLAIMED if Role.CLAIM in segment.role or is_inverted else None


def _with_bare_questions(segments: list[Segment]) -> list[Segment]:
    """Mark as a question each later sentence that ends in a question mark, in any language."""
    first = next((each.sentence for each in segments if each.is_equation), 0)
    asked = {each.sentence for each in segments if each.text == "?"}
    giving = (x for x in segments if x.role & (Role.GIVE | Role.CONDITION) == Role.GIVE)
    asked -= {x.sentence for x in (*giving, *(x for x in segments if x.mood is not Mood.GIVEN))}
    moods = {sentence: Mood.CLAIMED if sentence > first else Mood.ASKED for sentence in asked}
    return [each._replace(mood=moods.get(each.sentence, each.mood)) for each in segments]
