"""Choose the entries that are the problem's data. Whatever is left out will be quoted.

The core is the first rule or matrix. An equation is sure if only links such as "and" part it from
the core, or if its sentence has no other words. Any other may be someone's attempt, or belong to
another part of the exercise, so it counts only if it supplies something that the problem lacks,
or defines a further sequence.
"""

from collections import Counter
from itertools import accumulate, pairwise

from fibdoc.reading.meaning.entries import Entry, Listed
from fibdoc.reading.meaning.linear_forms import form_of
from fibdoc.reading.meaning.linearity import faults
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.ranges import Range
from fibdoc.reading.meaning.shapes import Topic, shape_of
from fibdoc.reading.segments.segment import Mood, Segment
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.syntax.tree import Clause
from fibdoc.reading.tokens.sheets import FEWEST_TERMS
from fibdoc.reading.tokens.token import Gap

_JOINTS = {",", ";", "otherwise", "else"}
_TERSE = Role.LINK | Role.LIST | Role.QUALITY | Role.AT_REST


def _is_narration(segment: Segment) -> bool:
    """Whether a segment is prose that does more than link or introduce equations."""
    is_terse = segment.role & _TERSE or segment.text.lower() == "the"
    return segment.kind == "prose" and not is_terse


class Selection:
    """Chooses the entries that are data.

    With `keeps_all`, definitions that no rule needs count too. With `is_lean`, a sequence that is
    only defined from the problem's or beside it, as in "Let v(n) = u(n) - 5", is left out.
    """

    def __init__(self, passage: Passage, keeps_all: bool = False, is_lean: bool = False) -> None:
        self.passage, self.names, self.keeps_all = passage, passage.names, keeps_all
        self.shapes = {entry: shape_of(entry) for entry in passage.entries}
        # A question may be all that gives its matrix, as in "Is A = […] diagonalisable?"
        matrices = [e for e, shape in self.shapes.items() if shape.topic is Topic.MATRIX]
        asked = matrices[:1] if all(e.segment.mood is Mood.CLAIMED for e in matrices) else []
        self.given = [e for e in self.shapes if e.segment.mood is not Mood.CLAIMED or e in asked]
        counts = [*accumulate(map(_is_narration, passage.segments))]
        # Entries have the same chain if they share a sentence, with no narration between them.
        self.chains = {e: (e.segment.sentence, counts[e.position]) for e in self.given}
        self.narrated = {segment.sentence for segment in passage.segments if _is_narration(segment)}
        self.asking = {x.sentence for x in passage.segments if x.mood is not Mood.GIVEN}
        # In "given that a(1) + a(2) = 9, find k", the equation is the question's.
        if self.asking and any(map(_is_plain_value, self._about(Topic.VALUE))):
            self.given = [entry for entry in self.given if not self._gives_a_sum(entry)]
        self.core, self.has_further = self._find_core(), False
        self.taken: set[Entry] = set()
        self.ruled: set[str] = set()  # the sequences that have a rule or a formula
        self.needed: set[str] = set()  # and those that the rules use
        self.start: Entry | None = None  # a list or a vector that only words make the start
        self._take_rules(is_lean)
        self.taken.update(filter(None, [self.core]))
        self._leave_other_problems()
        self._take_values()
        self._take_letters()
        self._take_start()
        self._take_ranges()
        self._take_fragments()
        self.entries = [entry for entry in self.given if entry in self.taken]

    def _about(self, *topics: Topic) -> list[Entry]:
        """Return the given entries on these topics, in order."""
        return [entry for entry in self.given if self.shapes[entry].topic in topics]

    def _find_core(self) -> Entry | None:
        """Return the first rule or matrix, or failing that, what is most like one."""
        rules, matrices = self._about(Topic.RULE), self._about(Topic.MATRIX)
        if rules and matrices and matrices[0].position < rules[0].position:
            is_used = self.shapes[matrices[0]].name in self.shapes[rules[0]].letters
            has_own = any(token.kind == "table" for token in rules[0].segment.tokens)
            if not (is_used or has_own) and not self._is_terse(rules[0]):
                return matrices[0]
        lists = [e for e in self._about(Topic.LIST) if _list_length(e) >= FEWEST_TERMS]
        return next(iter(rules + matrices + lists + self._about(Topic.FORMULA, Topic.VECTOR)), None)

    def _gives_a_sum(self, entry: Entry) -> bool:
        """Whether an equation gives the sum of some particular terms."""
        if not isinstance(entry.says, Clause) or not entry.says.relations:
            return False
        left = entry.says.sides[0].bare
        if left.kind == "series":
            return not any(end.letters for end in left.free_parts)
        return (
            left.kind == "sum" and self.shapes[entry].topic is Topic.VALUE and bool(left.terms[1:])
        )

    def _is_terse(self, entry: Entry) -> bool:
        """Whether an entry's sentence has no narration."""
        return entry.segment.sentence not in self.narrated

    def _is_near(self, entry: Entry) -> bool:
        """Whether an entry is in the sentence of the core, with no narration between them."""
        return not self.core or self.chains[entry] == self.chains[self.core]

    def _is_in_another_part(self, entry: Entry) -> bool:
        return self.core is not None and entry.segment.part not in (-1, self.core.segment.part)

    def _is_sure(self, entry: Entry) -> bool:
        """Whether an entry is data even if the problem does not lack it."""
        is_plain = self._is_near(entry) or self._is_terse(entry)
        return is_plain and not self._is_in_another_part(entry)

    def _take_rules(self, is_lean: bool) -> None:
        """Take the rules and formulas, in two passes, since one may be needed by a later one."""
        equations = self._about(Topic.RULE, Topic.FORMULA)
        for entry in sorted(equations, key=lambda e: e is not self.core) * 2:
            if entry in self.taken:
                continue
            if not self._wants_rule(entry):
                if is_lean or not self._is_further(entry):
                    continue
                self.has_further = True
            sequences = self.shapes[entry].sequences
            self.ruled.update([name for name in sequences if name not in self.ruled][:1])
            self.needed.update(sequences)
            self.taken.add(entry)

    def _wants_rule(self, entry: Entry) -> bool:
        """Whether a rule or a formula stands with the core, or is for a sequence that is needed."""
        owner, *others = self.shapes[entry].sequences
        if self._is_near(entry) or (self.keeps_all and self._is_sure(entry)):
            return True
        if owner not in self.needed:
            return False
        is_lacking = not (self.needed - self.ruled).isdisjoint([owner, *others])
        return self._is_sure(entry) or is_lacking or (not others and self._has_an_end(entry))

    def _is_further(self, entry: Entry) -> bool:
        """Whether a linear rule defines one more sequence, as v(n) = u(n) - 5 does."""
        shape, says = self.shapes[entry], entry.says
        if not (self.ruled and shape.topic is Topic.RULE and isinstance(says, Clause)):
            return False
        # In a question, a rule that stands by itself is only supposed.
        is_apart = self.needed.isdisjoint(shape.sequences) and entry.segment.sentence in self.asking
        is_new = len({*shape.sequences} - self.needed) == 1
        return is_new and not is_apart and not any(faults(says, self.names))

    def _has_an_end(self, entry: Entry) -> bool:
        """Whether a formula is a base case, beside a range that bounds the index from above."""
        place = self.given.index(entry)
        near = (each.says for each in self.given[max(place - 1, 0) : place + 2])
        bounds = (bound for says in near if isinstance(says, Range) for bound in says.bounds)
        return any(bound.less.text in self.names.indices for bound in bounds)

    def _leave_other_problems(self) -> None:
        """Leave whatever stands with a rule or a matrix that was not taken."""

        def home(entry: Entry) -> object:
            return entry.segment.part if self._is_in_another_part(entry) else self.chains[entry]

        rivals = self._about(self.shapes[self.core].topic) if self.core else []
        others = {home(entry) for entry in rivals if not self._is_sure(entry)}
        others -= {home(entry) for entry in self.taken}
        self.given = [entry for entry in self.given if home(entry) not in others]

    def _order(self, name: str) -> int:
        """Return about how many values a sequence needs."""
        spans = [1]
        for entry in self.taken:
            if isinstance(entry.says, Clause) and name in self.shapes[entry].sequences:
                forms = [form_of(term.parts[0]) for term in entry.says.find("term")]
                shifts = [x.as_coeff_Add()[0] for x in forms if x is not None and x.free_symbols]
                spans.append(int(max(shifts, default=0) - min(shifts, default=0)))
        return max(spans)

    def _take_values(self) -> None:
        """Take the values that are sure, and any others that a sequence still lacks."""
        values = self._about(Topic.VALUE)
        sure = [entry for entry in values if self._is_sure(entry)]
        counts = Counter(name for entry in sure for name in self.shapes[entry].sequences)
        orders = {name: self._order(name) for name in self.needed if len(sure) < len(values)}
        self.taken.update(sure)
        begun = set()
        for entry in values:
            sequences = self.shapes[entry].sequences
            key = sequences[0], self.chains[entry]
            is_start = not (self.needed or counts) and _has_vector(entry)
            is_lacking = is_start or key in begun or counts[key[0]] < orders.get(key[0], 0)
            if entry not in self.taken and is_lacking and _is_plain_value(entry):
                counts.update(sequences)
                begun.add(key)
                self.taken.add(entry)

    def _take_letters(self) -> None:
        """Take the definitions of the letters that the data use, and of those that these use."""
        definitions: dict[str, list[Entry]] = {}
        questions = (e for e in self.shapes if e.lone and e.lone.kind == "product")
        asked = {
            x for e in questions if e.segment.mood is Mood.ASKED for x in self.shapes[e].letters
        }
        for entry in self._about(Topic.LETTER, Topic.MATRIX, Topic.VECTOR):
            shape = self.shapes[entry]
            is_array = (
                shape.topic is not Topic.LETTER and self._is_near(entry) and self._is_terse(entry)
            )
            is_array &= not (shape.topic is Topic.VECTOR and shape.name in asked)  # find A·v
            if is_array or (self.keeps_all and self._is_sure(entry)):
                self.taken.add(entry)
            if shape.name or (self._is_sure(entry) and not self.names.has_matrix):
                for letter in _defined_letters(entry) or shape.letters:
                    definitions.setdefault(letter, []).append(entry)
        queue = sorted({letter for entry in self.taken for letter in self.shapes[entry].letters})
        for letter in queue:
            found = [] if letter in self.names.indices else definitions.pop(letter, [])
            named = [entry for entry in found if self.shapes[entry].name]
            chosen = [e for e in named if self._is_near(e) or e in self.taken] or named[:1]
            for entry in chosen + [entry for entry in found if not self.shapes[entry].name]:
                self.taken.add(entry)
                queue += sorted(self.shapes[entry].letters)

    def _take_start(self) -> None:
        """Take the first terms or the first vector, after words such as "starting from"."""
        has_values = any(self.shapes[entry].topic is Topic.VALUE for entry in self.taken)
        for entry in self._about(Topic.VECTOR, *([Topic.LIST] if self.needed else [])):
            is_announced = isinstance(entry.says, Clause | Listed) and entry.says.is_announced
            is_lacking = not has_values and entry.segment.mood is Mood.GIVEN
            if is_announced and not _is_sought(entry) and (self._is_near(entry) or is_lacking):
                self.taken.add(entry)
                self.start, has_values = entry, True

    def _take_ranges(self) -> None:
        """Take the ranges beside the data or with no prose, or a sole lower bound anywhere."""
        ranges = [entry for entry in self._about(Topic.RANGE) if not self._is_domain(entry)]
        with_data = {entry.segment.sentence for entry in self.taken}
        with_others = {e.segment.sentence for e in self.given if not isinstance(e.says, Range)}
        for entry in ranges:
            sentence, letters = entry.segment.sentence, self.shapes[entry].letters
            is_wanted = self.keeps_all or (self.needed and letters & self.names.indices)
            is_alone = not ranges[1:] and sentence not in with_others and _is_lower_bound(entry)
            if is_wanted and (sentence in with_data or self._is_terse(entry) or is_alone):
                self.taken.add(entry)

    def _is_domain(self, entry: Entry) -> bool:
        """Whether a range is the sequence's, as in "a(n), n ≥ 0, is given by … for n ≥ 2"."""
        place = self.given.index(entry)
        before = self.given[place - 1].lone if place else None
        is_first = self.core and entry.position < self.core.position
        return bool(is_first and before and before.kind == "term" and self._about(Topic.RANGE)[1:])

    def _take_fragments(self) -> None:
        """Take what follows the data with no prose to explain it, so that it is refused."""
        if self.keeps_all and not self.core:
            self.taken.update(self.given)
        for before, entry in pairwise(self.given):
            first, end = entry.segment.tokens[0], max(entry.covers) + 1
            is_piece = not (entry.segment.is_equation or first.gap is Gap.LINE or first.text == "…")
            if before not in self.taken or not is_piece or entry.segment.mood is not Mood.GIVEN:
                continue
            segments = self.passage.segments
            between = {each.text for each in segments[max(before.covers) + 1 : entry.position]}
            is_explained = any(map(_is_narration, segments[end : end + 1]))
            is_name = entry.lone and entry.lone.kind == "letter"  # but the n of "+ 3, n" is odd
            joints = {","} if first.text in self.names.indices else set() if is_name else _JOINTS
            if between <= joints and not is_explained:
                self.taken.add(entry)


def _list_length(entry: Entry) -> int:
    return len(entry.says.items) if isinstance(entry.says, Listed) else 0


def _defined_letters(entry: Entry) -> list[str]:
    """Return the letters that stand alone in a definition, as both do in a = b = 1."""
    if not isinstance(entry.says, Clause):
        return []
    return [side.text for side in entry.says.sides[:-1] if side.kind == "letter"]


def _is_lower_bound(entry: Entry) -> bool:
    """Whether a range is one lower bound, and is no part of a question."""
    bounds = entry.says.bounds if isinstance(entry.says, Range) else ()
    return [bound.more.kind for bound in bounds] == ["letter"] and entry.segment.mood is Mood.GIVEN


def _is_sought(entry: Entry) -> bool:
    """Whether a list is of letters to be found, as in "find the values of p and q"."""
    items = entry.says.items if isinstance(entry.says, Listed) else ()
    is_letters = bool(items) and all(item.kind == "letter" for item in items)
    return is_letters and entry.segment.mood is Mood.ASKED


def _has_vector(entry: Entry) -> bool:
    return isinstance(entry.says, Clause) and bool(entry.says.find("matrix"))


def _is_plain_value(entry: Entry) -> bool:
    """Whether an equation only gives values, and does not work them out from other terms."""
    if not isinstance(entry.says, Clause):
        return entry.found.names.gives_value(entry.segment.tokens)
    terms = [side.bare for side in entry.says.sides if side.terms]
    is_lone = all(side.kind in ("term", "matrix") for side in terms)
    return is_lone and len(entry.says.sides) == len(terms) + 1
