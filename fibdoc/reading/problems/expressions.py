"""What one side of a typed equation can be: terms and added terms, with constant coefficients."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.numbers.exact import check_number, number_power
from fibdoc.proof.ring import by_squaring
from fibdoc.reading.meaning.linearity import NOT_LINEAR, varying
from fibdoc.reading.problems.causes import NOT_SUPPORTED
from fibdoc.reading.problems.constants import PI, Constant, Constants, is_letter, names_in

ZERO, ONE = fmpq(0), fmpq(1)
HALF_TURN = 12  # angles are in twelfths of π, whose cosines need only √2 and √3


class Slot(NamedTuple):
    """What a coefficient multiplies: a term, or one piece of an added term.

    It is name(n + top) if "shift", name(far + top) if "value", or else what `Added` describes.
    """

    kind: Literal["shift", "value", "added"]
    top: int = 0
    name: str = ""
    part: int = 0  # which entry, if the term is a vector
    far: str = ""  # the N of w(N)
    degree: int = 0
    base: Constant = 1
    turn: int = 0
    sine: bool = False
    since: int | None = None
    only: int | None = None


# Each slot has a coefficient. A term times 0 keeps its slot: it sets the order.
Combination: TypeAlias = dict[Slot, Constant]
Summand: TypeAlias = tuple[Slot, Constant]
PLAIN, LINEAR = Slot("added"), Slot("added", degree=1)


def number(value: Constant) -> Combination:
    return {PLAIN: value}


def negated(expression: Combination) -> Combination:
    return {slot: -c for slot, c in expression.items()}


def as_line(expression: Combination) -> tuple[Constant, Constant] | None:
    """The slope and the offset, if it is slope·n + offset."""
    if any(
        slot.kind != "added" or (c and slot not in (PLAIN, LINEAR))
        for slot, c in expression.items()
    ):
        return None
    return expression.get(LINEAR, ZERO), expression.get(PLAIN, ZERO)


def as_constant(expression: Combination) -> Constant | None:
    line = as_line(expression)
    return None if line is None or line[0] else line[1]


def whole(x: Constant | None) -> int | None:
    """Return the constant as an `int`, if it is one."""
    return int(x.p) if isinstance(x, fmpq) and x.q == 1 else None


def only_slot(expression: Combination) -> Slot | None:
    """The slot, if the expression is one term and nothing else."""
    slots = list(expression)
    return slots[0] if len(slots) == 1 and slots[0].kind != "added" else None


def has_terms(expression: Combination) -> bool:
    return any(slot.kind != "added" for slot in expression)


class Arithmetic:
    """Operations on expressions, with a budget so that no text keeps them busy for long."""

    def __init__(self, index: str) -> None:
        self.index, self.constants = index, Constants()

    def _collect(self, parts: Iterable[Summand]) -> Combination:
        """Add up like slots, within the limits."""
        total: Combination = {}
        for slot, c in parts:
            total[slot] = c = total[slot] + c if slot in total else c
            bits = max(x.height_bits() if isinstance(x, fmpq) else 0 for x in (c, slot.base))
            check_number(max(bits, slot.top.bit_length()))
            limits.at_most(limits.ADDED_ORDER, slot.degree, "the degree of an added term")
            self.constants.spend(1 + bits // 500)
        return total

    def add(self, expressions: Iterable[Combination]) -> Combination:
        return self._collect(part for each in expressions for part in each.items())

    def multiply(self, a: Combination, b: Combination) -> Combination:
        if has_terms(b):
            a, b = b, a
        if has_terms(b):
            raise FibdocError(NOT_LINEAR.format("terms are multiplied together"))
        if (factor := as_constant(b)) is not None:
            return self._collect((slot, c * factor) for slot, c in a.items())
        if has_terms(a):
            raise FibdocError(varying(self.index))
        return self._collect(
            (slot, p * q * c)
            for s, p in a.items()
            for t, q in b.items()
            for slot, c in self._product(s, t)
        )

    def _product(self, s: Slot, t: Slot) -> Iterator[Summand]:
        """Yield the product of two added terms, as a sum."""
        if t.only is not None:
            s, t = t, s
        if s.only is not None:
            yield s, self.at({t: ONE}, s.only)
            return
        since = max((x.since for x in (s, t) if x.since is not None), default=None)
        slot = Slot("added", degree=s.degree + t.degree, base=ONE * s.base * t.base, since=since)
        # cos a cos b = (cos(a + b) + cos(a - b))/2, where a sine is a cosine a quarter turn late.
        for sign in (1, -1):
            phase = -(s.sine + sign * t.sine) * HALF_TURN // 2
            for wave, c in self._wave(slot, s.turn + sign * t.turn, phase):
                yield wave, c * fmpq(1, 2)

    def _wave(self, slot: Slot, turn: int, phase: int) -> Iterator[Summand]:
        """The slot times cos(turn·n + phase)."""
        turn %= 2 * HALF_TURN
        if turn > HALF_TURN:
            turn, phase = 2 * HALF_TURN - turn, -phase
        if turn == HALF_TURN:
            slot, turn = slot._replace(base=-ONE * slot.base), 0
        if c := self._cosine(phase):
            yield slot._replace(turn=turn), c
        if turn and (c := self._cosine(phase + HALF_TURN // 2)):
            yield slot._replace(turn=turn, sine=True), c

    def _cosine(self, angle: int) -> Constant:
        """Return the cosine of so many twelfths of π."""
        angle = abs((angle + HALF_TURN) % (2 * HALF_TURN) - HALF_TURN)
        if 2 * angle > HALF_TURN:
            return -self._cosine(HALF_TURN - angle)
        if angle % 6 == 0:
            return ZERO if angle else ONE
        root = self.constants.root
        if angle in (1, 5):
            return root(fmpq(3, 8)) + root(fmpq(1, 8)) * fmpq(1 if angle == 1 else -1)
        return root(fmpq(5 - angle, 4))

    def wave(self, angle: Combination, sine: bool) -> Combination:
        """Return the sine or the cosine of an angle that is linear in the index."""
        unit = fmpq(HALF_TURN) / self.constants.letter(PI)
        turn, phase = (whole(x * unit) for x in as_line(angle) or (ONE, ONE))
        if turn is None or phase is None:
            raise FibdocError(
                f"this angle is not supported: it must be like π{self.index}/3 + π/4, in whole "
                "twelfths of π, so that the matrix that turns by it needs only √2 and √3"
            )
        return self._collect(self._wave(PLAIN, turn, phase - sine * HALF_TURN // 2))

    def at(self, added: Combination, n: int) -> Constant:
        """The value of an added term at one index."""
        total: Constant = ZERO
        for slot, c in added.items():
            if slot.only in (None, n) and (slot.since is None or slot.since <= n):
                wave = self._cosine(slot.turn * n - slot.sine * HALF_TURN // 2)
                size = self._raised(fmpq(n), slot.degree) * self._raised(ONE * slot.base, n)
                total += c * wave * size
                self.constants.spend(1)
        return total

    def divide(self, a: Combination, b: Combination) -> Combination:
        if has_terms(b):
            raise FibdocError(NOT_LINEAR.format("it divides by a term"))
        parts = [(slot, c) for slot, c in b.items() if c]
        if not parts:
            raise FibdocError("division by zero")
        slot, c = parts[0]
        if parts[1:] or slot._replace(base=1) != PLAIN:
            raise FibdocError(varying(self.index) if has_terms(a) else NOT_SUPPORTED)
        return self.multiply(a, {Slot("added", base=ONE / slot.base): ONE / c})

    def power(self, base: Combination, exponent: Combination) -> Combination:
        if has_terms(exponent) or (has_terms(base) and as_constant(exponent) != 1):
            raise FibdocError(NOT_LINEAR.format("a term is in a power"))
        slope, offset = map(whole, as_line(exponent) or (None, None))
        if slope is None or offset is None:
            raise FibdocError(f"an exponent must be a whole number or like 2n + 1: {NOT_SUPPORTED}")
        if b := as_constant(base):
            stride = self._raised(b, slope)
            if not all(map(is_letter, names_in(stride))):
                raise FibdocError("the base of this power must be rational, or in letters")
            return self._collect([(Slot("added", base=stride), self._raised(b, offset))])
        if slope:
            raise FibdocError(f"the base of this power must be a nonzero number: {NOT_SUPPORTED}")
        one = number(ONE)
        return by_squaring(
            base if offset >= 0 else self.divide(one, base), abs(offset), one, self.multiply
        )

    def _raised(self, x: Constant, exponent: int) -> Constant:
        if isinstance(x, fmpq):
            return number_power(x, exponent)
        return by_squaring(x if exponent >= 0 else ONE / x, abs(exponent), ONE, self._checked)

    def _checked(self, x: Constant, y: Constant) -> Constant:
        return self._collect([(PLAIN, x * y)])[PLAIN]

    def term(self, name: str, index: Combination, part: int = 0) -> Combination:
        """Return name(index), or one entry of it."""
        slope, offset = as_line(index) or (None, None)
        far = next(filter(is_letter, names_in(offset)), "") if slope == 0 else ""
        top = whole(offset + -self.constants.letter(far) if far else offset)
        if slope not in (0, 1) or top is None:
            raise FibdocError(
                "an index must be a whole number, or the letter plus or minus a whole number: "
                "a constant matrix looks back a fixed number of steps"
            )
        return {Slot("shift" if slope else "value", top, name, part, far): ONE}

    def signal(self, index: Combination, impulse: bool) -> Combination:
        """The unit impulse or the unit step."""
        slope, offset = map(whole, as_line(index) or (None, None))
        if slope not in (0, 1) or offset is None:
            raise FibdocError(f"a step or an impulse must be at {self.index} plus a whole number")
        if not slope:
            return number(fmpq(int(offset == 0 if impulse else offset >= 0)))
        return {Slot("added", only=-offset) if impulse else Slot("added", since=-offset): ONE}
