"""Sort clauses into what they state: equations, values, ranges and matrices."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.exact import builtin
from fibdoc.reading.meaning.data import STEP, STEPS, Data
from fibdoc.reading.problems.arrays import Array, Operand, entrywise, scalar
from fibdoc.reading.problems.constants import Constant
from fibdoc.reading.problems.evaluation import Evaluator
from fibdoc.reading.problems.expressions import (
    LINEAR,
    Combination,
    Slot,
    as_constant,
    has_terms,
    negated,
    number,
    only_slot,
)
from fibdoc.reading.problems.extents import Extent, extent_of
from fibdoc.reading.problems.substitutions import take_inputs, take_letters
from fibdoc.reading.syntax.tree import Clause, Node

EARLIER = "the rule must give a term from at least one earlier term"
ONE_RULE = "there must be exactly one rule, with one equals sign"
_NO_EQUATION = "this is not an equation, and not part of one"


class Equality(NamedTuple):
    """An equation that holds for each index: `balance` is its right side minus its left."""

    place: int
    left: Combination
    balance: Combination
    holds: Extent | None = None


class BaseCase(NamedTuple):
    """name(n) = formula, for some indices only: one of the base cases."""

    place: int
    name: str
    formula: Node
    holds: Extent | None = None


class KnownValue(NamedTuple):
    """A term's value, and where in the text it was given."""

    place: int
    value: Constant


class StatedArray(NamedTuple):
    """A matrix or a vector that is defined, or that stands alone with no name."""

    clause: Clause
    name: str | None
    array: Array


class Facts:
    """What the clauses say. An equation between vectors is one for each entry."""

    def __init__(self, data: Data) -> None:
        self.data, self.source, self.index = data, data.source, data.index
        self.size = _vector_size(data.clauses)
        self.evaluator = Evaluator(self.source, self.index, self.size, data.words | {self.index})
        self.do = self.evaluator.do
        clauses = take_letters(self.evaluator, data.clauses)
        clauses = take_inputs(self.evaluator, clauses, [each.place for each in data.ranges])
        known = {*self.evaluator.inputs, *self.evaluator.signals}
        names = dict.fromkeys(
            node.text for node in sorted(data.nodes, key=lambda x: x.place) if node.kind == "term"
        )
        self.names = tuple(name for name in names if name not in known)
        with self.source.at(0):
            limits.at_most(limits.MATRIX_SIZE, len(self.names), "the number of sequences")
        self.notes = [
            f"“{name}” was read as the unit step, which is 1 from index 0 on and 0 before."
            for name in STEPS
            if name in self.evaluator.signals - {STEP}
        ]
        self.base_cases: list[BaseCase] = []
        self.equalities: list[Equality] = []
        self.values: dict[Slot, KnownValue] = {}
        self.stated: list[StatedArray] = []
        clauses = [clause for clause in clauses if not self._take_array(clause)]
        if self.size:
            self._refuse_undefined(clauses)
        for clause in clauses:
            with self.source.at(clause.place):
                self._take(clause)
        self.listed = self._listed()
        self._share_ranges()

    @property
    def is_only_terms(self) -> bool:
        return not self.names and bool(self.listed)

    def place_of(self, word: str) -> int:
        """Return where a name first stands."""
        return min((node.place for node in self.data.nodes if node.text == word), default=0)

    def _share_ranges(self) -> None:
        """Give each rule and each base case the range that is stated for it."""
        extents = (extent_of(each, self.evaluator) for each in self.data.ranges)
        ranges, rules = [each for each in extents if each[1:] != (None, None)], self.equalities
        stated = sorted([rule.place for rule in rules] + [case.place for case in self.base_cases])
        if not ranges or not stated:
            return
        if (
            len(ranges) == 1
            and not (self.base_cases and len(self.names) == 1)
            and not (self.base_cases and ranges[0].most is not None)
        ):
            holds = dict.fromkeys(stated, ranges[0])
        elif len(ranges) == len(stated):
            holds = dict(zip(stated, ranges, strict=True))
        else:  # the one without a range is the "otherwise"
            follow = stated[0] < ranges[0].place
            holds = {
                max(p for p in stated if p < r.place)
                if follow
                else min((p for p in stated if p > r.place), default=stated[-1]): r
                for r in ranges
            }
            if not self.base_cases or len(holds) < len(ranges):
                cause = "state one range for all the rules, or one for each"
                raise self.source.error(ranges[-1].place, cause)
        self.equalities = [rule._replace(holds=holds.get(rule.place)) for rule in rules]
        self.base_cases = [case._replace(holds=holds.get(case.place)) for case in self.base_cases]

    def promote(self, case: BaseCase) -> None:
        """Make a base case a rule: in a system, x(n) = 2 may be the rule for x."""
        left = {Slot("shift", 0, case.name): fmpq(1)}
        right = self.evaluator.value_with(self.index, {LINEAR: fmpq(1)}, case.formula)
        self.base_cases.remove(case)
        self.equalities.append(Equality(case.place, left, right | negated(left), case.holds))
        self.equalities.sort(key=lambda equality: equality.place)

    def give_base_case(self, case: BaseCase, indices: range) -> None:
        """Record a base case's value at each of these indices."""
        with self.source.at(case.place):
            limits.at_most(limits.ORDER, indices.stop - indices.start, "the number of base cases")
            for n in indices:
                value = self.evaluator.value_with(self.index, number(fmpq(n)), case.formula)
                self.give(Slot("value", n, case.name), as_constant(value), case.place)

    def _take_array(self, clause: Clause) -> bool:
        """Take in A = […] or a matrix alone, if it is one."""
        first, last = clause.sides[0], clause.sides[-1]
        name = first.text if first.kind == "letter" and clause.relations == "=" else None
        if not clause.find("matrix") or clause.find("term") or (clause.relations and not name):
            return False
        array = self.evaluator.value(last)
        if not isinstance(array, Array):
            return False
        if name in self.evaluator.defined:
            raise self.source.error(clause.place, f"{name} is defined twice")
        if any(as_constant(entry) is None for entry in array.entries):
            raise self.source.error(clause.place, "an entry depends on the index")
        if name:
            self.evaluator.defined[name] = array
        self.stated.append(StatedArray(clause, name, array))
        return True

    def _take(self, clause: Clause) -> None:
        """Take in a clause as a base case, a rule or values."""
        if not clause.relations:
            raise FibdocError(_NO_EQUATION)
        sides = [self.evaluator.value(side) for side in clause.sides]
        if name := self._base_case(sides):
            self.base_cases.append(BaseCase(clause.place, name, clause.sides[1]))
        elif any(isinstance(side, Array) for side in sides):
            for entries in entrywise(sides):
                self._take_equation(list(entries), clause.place)
        else:
            self._take_equation([*map(scalar, sides)], clause.place)

    def _refuse_undefined(self, clauses: Sequence[Clause]) -> None:
        """Refuse a letter beside vectors, unless an entry or a product shows it to be a number."""
        shown = {self.index, *self.evaluator.defined}
        for node in self.data.nodes:
            scales = node.kind == "product" and any(
                part.bare.kind == "matrix" for part in node.parts
            )
            shown |= node.letters if scales or node.kind in ("matrix", "term") else set()
        for letter in (letter for clause in clauses for letter in clause.find("letter")):
            if letter.text not in shown:
                raise self.source.error(letter.place, f"{letter.text} is never defined")

    def _base_case(self, sides: list[Operand]) -> str | None:
        """Return the a of a(n) = formula, if the sides are that and the formula has no terms."""
        if self.size or len(sides) != 2 or not all(isinstance(x, dict) for x in sides):
            return None
        left, right = map(scalar, sides)
        slot = only_slot(left)
        if not slot or left != {Slot("shift", 0, slot.name): 1} or has_terms(right):
            return None
        return slot.name

    def _take_equation(self, sides: list[Combination], place: int) -> None:
        if not any(slot.kind == "shift" for side in sides for slot in side):
            return self._take_values(sides, place)
        if len(sides) == 3 and sides[0] == sides[1]:  # Mathematica's a[n_] := a[n] = …
            sides = sides[1:]
        has_its_rule = len(self.names) == 1 and len(self.equalities) == (self.size or 1)
        if len(sides) != 2 or has_its_rule:
            raise FibdocError(ONE_RULE)
        balance = self.do.add([sides[1], negated(sides[0])])
        if any(slot.kind == "value" for slot in balance):
            raise FibdocError("the rule uses a term with a fixed index: write its value instead")
        terms = [slot for slot in balance if slot.kind == "shift"]
        # In a system, y(n) = 2x(n) is a rule.
        if len(self.names) == 1 and not self.size and not (terms[1:] and balance[max(terms)]):
            raise FibdocError(EARLIER)
        self.equalities.append(Equality(place, sides[0], balance))

    def _take_values(self, sides: list[Combination], place: int) -> None:
        if len(sides) == 2 and sides[0] == sides[1] and only_slot(sides[0]):
            return  # P(0) = P_0 only names the value
        terms = [side for side in sides if has_terms(side)]
        numbers = {as_constant(side) for side in sides if not has_terms(side)}
        value = numbers.pop() if len(numbers) == 1 else None
        if not terms:
            raise FibdocError("this equation gives no term")
        for term in terms:
            slot = only_slot(term)
            if value is None or slot is None or term[slot] != 1:
                name = next(s.name for s in term if s.name)
                raise FibdocError(f"an initial value must be one number, as in {name}(0) = 1")
            self.give(slot, value, place)

    def give(self, slot: Slot, value: Constant, place: int) -> None:
        """Record a term's value, and refuse a second one that differs."""
        if (known := self.values.setdefault(slot, KnownValue(place, value)).value) != value:
            both = f"{_quoted(known)} and {_quoted(value)}"
            at = slot.far or brief(slot.top)
            raise FibdocError(f"{slot.name}({at}) is given two values, {both}")

    def _listed(self) -> list[KnownValue]:
        """Return the values that were listed without their indices."""
        if not self.data.lists:
            return []
        listed, *others = self.data.lists
        if others or (self.data.clauses and not listed.is_announced):
            raise self.source.error(self.data.lists[-1].place, _NO_EQUATION)
        if self.names[1:] or self.size:
            cause = "say what each value belongs to, as in x(0) = 1 or u(0) = (1, 0)"
            raise self.source.error(listed.place, cause)
        known = [
            KnownValue(x.place, as_constant(scalar(self.evaluator.value(x)))) for x in listed.items
        ]
        for place, value in known:
            if value is None:
                raise self.source.error(place, "a first term must be one number")
        return known

    def number_the_list(self, order: int) -> None:
        """Turn a bare list of first terms into values, once the rule's order is known."""
        if self.listed and len(self.listed) != order and (commas := self.data.lists[0].commas):
            raise self.source.ambiguous(commas)
        for n, (place, value) in enumerate(self.listed):
            with self.source.at(place):
                if self.values and n == 0:
                    raise FibdocError("give initial values as a list or by index, not both")
                self.give(Slot("value", n, self.names[0]), value, place)


def _vector_size(clauses: Sequence[Clause]) -> int | None:
    """The length of the unknown vector. There is none if terms are entries themselves."""
    matrices = [matrix for clause in clauses for matrix in clause.find("matrix")]
    if not matrices or any(node.kind == "term" for each in matrices for node in each.walk()):
        return None
    shapes = [(len(matrix.parts), len(matrix.parts[0].parts)) for matrix in matrices]
    return max(max(shapes, key=min))  # from a square one, if there is one


def _quoted(x: Constant) -> str:
    return brief(builtin(x)) if isinstance(x, fmpq) else "one in letters"
