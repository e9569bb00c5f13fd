"""What each formula says, with the lists, cases and words that belong to it."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import INTEGERS
from fibdoc.reading.meaning.dots import written_out
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.meaning.ranges import Range, counts_up, range_of
from fibdoc.reading.segments.names import Names
from fibdoc.reading.segments.segment import EDGE, Segment
from fibdoc.reading.segments.vocabulary import QUALITIES, Role, plain, role_of
from fibdoc.reading.source import Doubt, Source
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.statements import clauses_of
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.sheets import FEWEST_TERMS

_OTHERWISE = {"otherwise", "else", "sinon", "sonst"}
_FILLERS = ("is", "are", "a", "an", "values", "of", "est", "un")


class Listed(NamedTuple):
    """Values with no indices, such as 1, 1, 2, 3."""

    place: int
    items: Sequence[Node]
    is_announced: bool  # by words such as "initial terms"
    commas: Sequence[Doubt] = ()  # those that may be inside a number instead
    start: int = 0


@dataclass(eq=False)
class Entry:
    """One thing that the text says. `says` is an error if it could not be read."""

    says: Clause | Range | Listed | FibdocError
    segment: Segment
    position: int  # of that segment
    covers: set[int]  # the positions of all that it accounts for
    found: Findings

    @property
    def lone(self) -> Node | None:
        """Its expression, if it is one with no relation."""
        says = self.says
        return says.sides[0] if isinstance(says, Clause) and not says.relations else None

    def absorb(self, other: "Entry") -> None:
        """Take over another entry's segments, doubts and notes."""
        self.covers |= other.covers
        self.found.doubts += other.found.doubts
        self.found.notes += other.found.notes


def entries_of(source: Source, segments: Sequence[Segment], names: Names) -> list[Entry]:
    """Return the entries in order. Nothing is refused yet, since it may turn out not to matter."""
    gatherer = _EntryGatherer(segments, names, [*_parsed(source, segments, names)])
    while gatherer.waiting:
        entry = gatherer.waiting.pop()
        try:
            if isinstance(entry.says, Clause):
                entry.says = gatherer.whole(entry, entry.says)
        except FibdocError as error:
            entry.says = source.placed(error, entry.segment.start)
        gatherer.done.append(entry)
    return gatherer.done


def _parsed(source: Source, segments: Sequence[Segment], names: Names) -> Iterator[Entry]:
    """Yield an entry for each clause of each formula, or for its error."""
    heralds: set[str] = set()  # the words, such as "initial", that a list may follow
    for i, segment in enumerate(segments):
        if Role.LIST in segment.role:
            heralds.add(segment.text.lower())
        elif segment.text == "." or (segment.kind == "prose" and not segment.role):
            heralds -= heralds if segment.text == "." else {"term", "terms", "value", "values"}
        if segment.kind != "maths":
            continue
        found = Findings(source, names, [*segment.doubts])
        try:
            for clause in clauses_of(segment.tokens, found):
                yield Entry(clause._replace(is_announced=bool(heralds)), segment, i, {i}, found)
        except FibdocError as error:
            yield Entry(source.placed(error, segment.start), segment, i, {i}, found)
        if segment.is_equation or segment.text == "matrix":
            heralds.clear()


class _EntryGatherer:
    """Goes through the entries. One may take in its neighbours, from `done` or `waiting`."""

    def __init__(self, segments: Sequence[Segment], names: Names, entries: list[Entry]) -> None:
        self.segments, self.names = segments, names
        self.has_equations = any(segment.is_equation for segment in segments)
        self.waiting, self.done = entries[::-1], list[Entry]()

    def whole(self, entry: Entry, clause: Clause) -> Clause | Range | Listed:
        """Return what a clause says, together with the neighbours that belong to it."""
        if set(clause.relations) == {"="} and any(side.kind == "dots" for side in clause.sides):
            sides = written_out(clause.sides)
            return clause._replace(sides=tuple(sides), relations="=" * (len(sides) - 1))
        if stated := self._range(entry, clause):
            return stated
        if clause.relations:
            return clause
        return self._case(entry, clause) or self._list(entry, clause) or self._named(entry, clause)

    def _at(self, position: int) -> Segment:
        return self.segments[position] if 0 <= position < len(self.segments) else EDGE

    def _between(self, a: Entry, b: Entry) -> set[str]:
        """Return the words and punctuation between two entries."""
        between = (self.segments[i] for i in range(max(a.covers) + 1, min(b.covers)))
        return {plain(segment.text) for segment in between if segment.kind != "label"}

    def _followers(self, entry: Entry, separators: Set[str], takes_letters: bool) -> list[Node]:
        """Take in the further items of a list that this entry begins."""
        last, items = entry, list[Node]()
        while self.waiting and (node := (item := self.waiting[-1]).lone):
            is_case = self._at(item.position + 1).text in {"if", *_OTHERWISE}
            is_number = not node.letters or takes_letters or last.segment.text == "…"
            if is_case or not is_number or node.terms or node.kind == "matrix":
                break
            if not self._between(last, item) <= separators:
                break
            entry.absorb(last := self.waiting.pop())
            items.append(node)
        return items

    def _range(self, entry: Entry, clause: Clause) -> Range | None:
        """Return the range that a formula states, with the words and the letters beside it."""
        first, listed = clause.sides[0], []
        is_letter, words = first.kind == "letter", self._qualifiers(entry.position)
        is_counted = first.text in self.names.indices or (is_letter and self._has_dots())
        if clause.relations == "≠":
            if not self._may_exclude(clause):
                return None
        elif clause.find("term") or (clause.find("matrix") and clause.relations != "∈"):
            return None
        elif clause.relations == "=" and is_counted and not clause.sides[1].letters:
            listed = self._followers(entry, {",", "or"}, False) or self._alternatives(entry, first)
            if self.names.is_claim and not listed:
                return None
        elif not clause.relations:
            follows_range = self.done and isinstance(self.done[-1].says, Range)  # for all m, n
            is_quantified = words or (follows_range and self._follows_fellow_letter(entry))
            if not (is_letter and is_quantified):
                return None
        elif set("=≠≈∼≡≢→" if self.names.is_page else "=≠") & set(clause.relations):
            return None
        found = range_of(clause, listed)
        if not (listed or words):
            found = found._replace(clause=clause)
        entry.covers |= set(words)
        while (
            is_letter
            and self._follows_fellow_letter(entry)
            and not self._has_separate_range(entry, found)
        ):
            entry.absorb(before := self.done.pop())
            found = found.shared_with(
                Node("letter", before.segment.start, text=before.segment.text)
            )
        found = found._replace(
            is_universal=any(Role.EVERY in self._at(i).role for i in entry.covers)
        )
        return found.qualified([QUALITIES.get(plain(self._at(i).text), "") for i in entry.covers])

    def _may_exclude(self, clause: Clause) -> bool:
        """Whether a ≠ is a range. Claims heed one, but a rule must hold at every step."""
        is_about_rule = clause.find("term") or clause.letters & self.names.indices
        return self.names.is_claim or bool(self.names.known and not is_about_rule)

    def _has_dots(self) -> bool:
        """Whether a few numbers and an ellipsis come next."""
        ahead = (
            entry
            for entry in self.waiting[:-6:-1]
            if entry.segment.tokens[0].kind != "number" or entry.segment.is_equation
        )
        return any(entry.segment.text == "…" for entry in islice(ahead, 1))

    def _alternatives(self, entry: Entry, letter: Node) -> list[Node]:
        """Take in the other values of "n = 0 or n = 1"."""
        values = []
        while self.waiting and isinstance(other := self.waiting[-1].says, Clause):
            is_same = other.relations == "=" and other.sides[0].text == letter.text
            if not is_same or self._between(entry, self.waiting[-1]) != {"or"}:
                break
            entry.absorb(self.waiting.pop())
            values.append(other.sides[1])
        return values

    def _follows_fellow_letter(self, entry: Entry) -> bool:
        """Whether the entry before is a letter that is listed with this one, as in "m, n ≥ 0"."""
        if not self.done or len(entry.covers) > 20:
            return False
        (first, *rest), between = self.done[-1].segment.tokens, self._between(self.done[-1], entry)
        is_other = first.text in self.names.indices - {entry.segment.text} and not rest
        has_parity = isinstance(said := self.done[-1].says, Range) and said.parities
        return (
            is_other
            and not (has_parity and entry.segment.is_equation)
            and between in ({","}, {"and"})
        )

    def _has_separate_range(self, entry: Entry, found: Range) -> bool:
        """Whether the letter before has a range of its own, as in "for real x and integer n"."""
        if not isinstance(said := self.done[-1].says, Range):
            return False
        has_quality = any(plain(self._at(i).text) in QUALITIES for i in entry.covers)
        counts = [each.subjects[-1].text in INTEGERS for each in (said, found)]
        return bool(
            (has_quality and (said.domain or said.bounds or said.parities))
            or (said.domain == "real" and found.bounds and counts == [False, True])
            or (found.unequal and self._between(self.done[-1], entry) == {"and"})
        )

    def _qualifiers(self, position: int) -> list[int]:
        """Return the positions of the words round a formula that say which values it is for."""
        found: list[int] = []
        for step, roles in ((-1, Role.QUALITY | Role.EVERY), (1, Role.QUALITY)):
            for i in range(position + step, position + 9 * step, step):
                if self._at(i).role & roles:
                    found += range(position + step, i + step, step)
                elif self._at(i).kind != "prose" or self._at(i).text not in _FILLERS:
                    break
        return found

    def _case(self, entry: Entry, clause: Clause) -> Clause | None:
        """Give a further case the left side of the first, in  a(n) = 1 if n = 0, 2a(n-1) else."""
        match [each.says for each in self.done[-2:]]:
            case [Clause(sides=[Node(kind="term") as left, _], relations="="), Range()]:
                near = {self._at(entry.position + step).text for step in (-2, -1, 1, 2)}
                if near & _OTHERWISE or self._has_condition(entry):
                    return clause._replace(sides=(left, *clause.sides), relations="=")
        return None

    def _has_condition(self, entry: Entry) -> bool:
        """Whether a condition on the index comes next, as "if n > 0" does."""
        if not self.waiting or not isinstance(after := self.waiting[-1].says, Clause):
            return False
        between = self._between(entry, self.waiting[-1]) - {",", ";"}
        is_linked = all(Role.LINK in role_of(word) for word in between)
        return (
            is_linked
            and bool(after.relations and after.letters & self.names.indices)
            and not after.find("term")
        )

    def _list(self, entry: Entry, clause: Clause) -> Listed | None:
        """Return the list of values that this entry begins, if it begins one."""
        (first,), is_announced = clause.sides, clause.is_announced
        if first.terms or first.kind == "dots" or first.letters & self.names.indices:
            return None
        if first.kind == "matrix":
            return self._column(entry, first, is_announced)
        if clause.find("matrix") or (first.letters and not is_announced):
            return None
        items = [first, *self._followers(entry, {",", ";", "and"}, is_announced)]
        entry.covers |= set(range(entry.position, max(entry.covers)))
        tokens = [token for i in sorted(entry.covers) for token in self.segments[i].tokens]
        if any({a.text, b.text} <= {",", ";"} for a, b in pairwise(tokens)):
            listed = entry.found.source.quote(tokens[0].start, tokens[-1].end)
            entry.found.notes.append(f"{listed} was read with no term missing.")
        numbers = [t for t in numerals.joined(tokens) if t.kind == "number" and "," in t.text]
        commas = [numerals.comma_doubt(number, may_separate=True) for number in numbers]
        return Listed(
            first.place,
            _without_last_dots(items),
            is_announced,
            [x for x in commas if len(x.readings) > 1],
        )

    def _column(self, entry: Entry, matrix: Node, is_announced: bool) -> Listed | None:
        """Return a row or a column of terms, or a column beside their indices, as a list."""
        rows = [row.parts for row in matrix.parts]
        items, start = [x for row in rows for x in row], integer_of(rows[0][0])
        if len(rows) >= FEWEST_TERMS and all(len(row) == 2 for row in rows):
            if start is None or not counts_up([row[0] for row in rows]):
                return None
            entry.found.notes.append("The first column was read as the index.")
            return Listed(matrix.place, [row[1] for row in rows], False, start=start)
        is_alone = (
            not self.has_equations
            and len(self.done) + len(self.waiting) + self.names.has_matrix < 2
        )
        is_terms = is_alone and len(items) >= FEWEST_TERMS
        is_wanted = is_terms or (is_announced and not self.names.has_matrix)
        is_line = len(items) == max(len(rows), len(rows[0]))
        if not (is_line and is_wanted):
            return None
        return Listed(matrix.place, _without_last_dots(items), is_announced)

    def _named(self, entry: Entry, clause: Clause) -> Clause:
        """Give a matrix the name before it, in  Let M be the matrix […]."""
        name = self.done[-1].lone if self.done and clause.find("matrix") else None
        if not (name and name.kind == "letter" and name.text.isupper()):
            return clause
        between = self.segments[self.done[-1].position + 1 : entry.position]
        is_naming = all(
            each.role is Role.PLAIN or each.text in ("", ":", "is", "given") for each in between
        )
        if not is_naming:
            return clause
        entry.absorb(self.done.pop())
        return clause._replace(sides=(name, *clause.sides), relations="=")


def _without_last_dots(items: list[Node]) -> list[Node]:
    return items[:-1] if items[-1].kind == "dots" else items
