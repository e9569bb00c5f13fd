"""Work out the value of each node of a syntax tree."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import Alphabet
from fibdoc.numbers.exact import to_flint
from fibdoc.reading.meaning.data import IMPULSE
from fibdoc.reading.meaning.dots import without_dots
from fibdoc.reading.meaning.linear_forms import form_of, value_of
from fibdoc.reading.meaning.linearity import NOT_LINEAR
from fibdoc.reading.problems import arrays
from fibdoc.reading.problems.arrays import Array, Operand, each, scalar
from fibdoc.reading.problems.causes import NOT_SUPPORTED
from fibdoc.reading.problems.constants import names_in
from fibdoc.reading.problems.expressions import (
    LINEAR,
    ONE,
    PLAIN,
    Arithmetic,
    Combination,
    Slot,
    as_constant,
    as_line,
    has_terms,
    negated,
    number,
    only_slot,
    whole,
)
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Node

_COUNTER = "#"  # counts through a sum, and is no letter of the user's
_EITHER_SIGN = "a ± stands for two values, and a rule needs one: write each sign's rule by itself"
_REFUSALS = {  # by the kind of node
    "dots": "an ellipsis cannot stand for entries: write each of them",
    "binomial": f"a binomial coefficient is not supported: {NOT_SUPPORTED}",
    "limit": "a limit or an infinite sum is not supported in a recurrence: write its value",
    "roots": "a sum over roots is not supported in a recurrence: write its value",
    "infinity": "∞ is not a number, so a recurrence cannot have it",
    "choice": _EITHER_SIGN,
    "transpose": "only a vector or a matrix can be transposed",
}


class Evaluator:
    """The values of one text's trees, with the letters and inputs that it has defined.

    With a `size`, every sequence is one of vectors, and a term has that many entries.
    """

    def __init__(
        self, source: Source, index: str, size: int | None = None, taken: Iterable[str] = ()
    ) -> None:
        self.source, self.index, self.size, self.do = source, index, size, Arithmetic(index)
        self.totals: dict[tuple[str, int], str] = {}  # named, by what is summed and from where
        self._alphabet = Alphabet(taken)
        self.defined: dict[str, Operand] = {index: {LINEAR: ONE}}
        self.inputs: dict[str, Node] = {}  # the formula for each, in the index
        self.signals: set[str] = set()  # the names that are the step or the impulse
        self.used: set[str] = set()
        self.decimals = False
        self._depth = 0

    def value_with(self, letter: str, value: Combination, tree: Node) -> Combination:
        """The value of a tree while a letter stands for something else."""
        limits.at_most(limits.NESTING, self._depth + 1, "the nesting of sums")
        self.do.constants.spend(sum(1 for _ in tree.walk()))
        outer, self.defined = self.defined, self.defined | {letter: value}
        self._depth += 1
        result = self.value(tree)
        self.defined, self._depth = outer, self._depth - 1
        return scalar(result)

    def value(self, tree: Node) -> Operand:
        stack: list[Operand] = []
        node = tree
        try:
            for node in without_dots(tree, self._same).walk(skip_bound=True):
                first = len(stack) - len(node.free_parts)
                stack[first:] = [self._combine(node, stack[first:])]
        except FibdocError as error:
            raise self.source.placed(error, node.place) from None
        return stack[0]

    def _same(self, a: Node, b: Node) -> bool:
        difference = self.do.add([scalar(self.value(a)), negated(scalar(self.value(b)))])
        return not any(difference.values())

    def _combine(self, node: Node, parts: list[Operand]) -> Operand:
        """Return a node's value, from the values of its parts."""
        match node.kind, parts:
            case "sum", _:
                pairs = zip(node.text, parts, strict=True)
                return arrays.add(
                    self.do, [x if sign == "+" else each(x, negated) for sign, x in pairs]
                )
            case "term", [index]:
                return self._term(node.text, index)
            case "call", _ if node.text == "det":
                raise FibdocError("this is a determinant, not a matrix: use bmatrix or pmatrix")
            case "number", _:
                self.decimals |= node.is_decimal
                return number(to_flint(value_of(node)))
            case "letter", _:
                return self._letter(node.text)
            case "negative", [value]:
                return each(value, negated)
            case "product", _:
                return self._product(node.text, parts)
            case "fraction", _:
                return self._product("*/", parts)
            case "power", [base, exponent]:
                if isinstance(base, Array):
                    raise FibdocError(
                        "a power of a matrix is not read here: "
                        "give the matrix alone, for a formula for every power"
                    )
                return self.do.power(scalar(base), scalar(exponent))
            case "call", [argument]:
                return self._call(node.text, scalar(argument))
            case "call", _ if node.text == "either":
                raise FibdocError(_EITHER_SIGN)
            case "call", _:  # the only other with two arguments is mod
                if any(has_terms(scalar(part)) for part in parts):
                    raise FibdocError(NOT_LINEAR.format("it takes the remainder of a term"))
                raise FibdocError(f"mod is not supported: {NOT_SUPPORTED}")
            case "series", [first, last]:
                return self._series(node.text, scalar(first), scalar(last), node.parts[-1])
            case "transpose", [Array() as array]:
                return array.transposed()
            case "row", _:
                return Array([[scalar(part) for part in parts]])
            case "matrix", _:
                return Array([row.entries for row in parts if isinstance(row, Array)])
        raise FibdocError(_REFUSALS[node.kind])

    def _letter(self, letter: str) -> Operand:
        self.used.add(letter)
        if letter in self.defined:
            return self.defined[letter]
        return number(self.do.constants.letter(letter))

    def _call(self, function: str, argument: Combination) -> Combination:
        if has_terms(argument):
            raise FibdocError(NOT_LINEAR.format(f"it takes the {function} of a term"))
        if function in ("sin", "cos"):
            return self.do.wave(argument, function == "sin")
        if function == "sqrt" and (x := as_constant(argument)) is not None:
            return number(self.do.constants.root(x))
        raise FibdocError(f"{function} is not supported: {NOT_SUPPORTED}")

    def _series(
        self, letter: str, first: Combination, last: Combination, body: Node
    ) -> Combination:
        """Return a sum: written out if its ends are fixed, or else in running totals."""
        low = whole(as_constant(first))
        slope, high = map(whole, as_line(last) or (None, None))
        if low is None or high is None or slope not in (0, 1) or letter == self.index:
            raise FibdocError(
                "a sum must have its own letter, which takes every one of the values "
                f"from a whole number to a whole number, or to {self.index} plus one"
            )
        if not slope:
            return self._written_out(letter, range(low, high + 1), body)
        counter = self.do.constants.letter(_COUNTER)
        terms = [node for node in body.walk() if node.kind == "term"]
        if any(self.index in term.letters for term in terms):  # a(n - k) counts down
            count, low, high = {LINEAR: ONE, PLAIN: -counter}, -high, -low
        else:
            count = number(counter)
        parts = []
        for slot, c in self.value_with(letter, count, body).items():
            if _COUNTER in names_in(c) or (slot != PLAIN and slot.far != _COUNTER and c):
                raise FibdocError("a sum up to the index must be of terms with constant weights")
            if slot == PLAIN:
                parts.append({LINEAR: c, PLAIN: c * fmpq(high - low + 1)})
            elif c:
                parts.append({self._total(slot.name, low + slot.top, high + slot.top): c})
        return self.do.add(parts)

    def _written_out(self, letter: str, counts: range, body: Node) -> Combination:
        """Return a sum with fixed ends. Two terms are enough to know the rest of c·a(n - k)."""
        limits.at_most(limits.ORDER, counts.stop - counts.start, "the number of terms in a sum")
        values = (self.value_with(letter, number(fmpq(i)), body) for i in counts)
        places = [node for node in body.walk() if (node.kind, node.text) == ("letter", letter)]
        indices = [term.parts[0] for term in body.terms if letter in term.letters]
        if len(counts) < 3 or not len(places) == len(indices) == 1 or form_of(*indices) is None:
            return self.do.add(values)
        first, second = next(values), next(values)
        if not ((a := only_slot(first)) and (b := only_slot(second))):
            return self.do.add(chain([first, second], values))
        step = b.top - a.top
        return self.do.add({a._replace(top=a.top + i * step): first[a]} for i in range(len(counts)))

    def _total(self, name: str, first: int, last: int) -> Slot:
        """Return name(first) + … + name(n + last), as a term of a sequence of its own."""
        if (name, first) not in self.totals:
            limits.at_most(limits.MATRIX_SIZE, len(self.totals) + 1, "the number of sums")
            self.totals[name, first] = self._alphabet.take("STRW")
        return Slot("shift", last, self.totals[name, first])

    def _term(self, name: str, index: Operand) -> Operand:
        self.used.add(name)
        if name in self.signals:
            return self.do.signal(scalar(index), name == IMPULSE)
        if name in self.inputs:
            return self.value_with(self.index, scalar(index), self.inputs[name])
        if self.size is None:
            return self.do.term(name, scalar(index))
        return Array([[self.do.term(name, scalar(index), part)] for part in range(self.size)])

    def _product(self, operators: str, factors: Sequence[Operand]) -> Operand:
        result = factors[0]
        for operator, factor in zip(operators[1:], factors[1:], strict=True):
            if operator == "*":
                result = arrays.multiply(self.do, result, factor)
            else:
                result = self._quotient(result, factor)
        return result

    def _quotient(self, top: Operand, bottom: Operand) -> Operand:
        return each(top, lambda entry: self.do.divide(entry, scalar(bottom)))
