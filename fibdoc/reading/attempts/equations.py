"""Parse each formula of an answer. Its left side may be only a name, which has no value."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fibdoc.reading.attempts.conventions import COUNTERS, AnswerContext
from fibdoc.reading.attempts.stretches import EQUALITIES, Stretch
from fibdoc.reading.claims.scope import Formula
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.segments.names import CALLS, FUNCTIONS
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.grammar import Parser
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.token import Token, Tokens, every, written

_ACCENTS = ("\\bar", "\\hat", "\\tilde", "\\overline")


class WrittenItem(NamedTuple):
    """The sides of an equation, after its name and that name's subscript if it has them."""

    place: int
    sides: Sequence[Node]
    name: str = ""
    subscript: Node | None = None
    counted: str = ""
    is_signed: bool = False

    @property
    def letters(self) -> set[str]:
        return {letter for side in self.sides for letter in side.letters}


class EquationReader:
    """Reads formulas. It keeps the `least` index of any range, and the letters it has `bounded`."""

    def __init__(self, found: Findings, context: AnswerContext) -> None:
        self.found, self.source, self.names = found, found.source, found.names
        self.context, self.bounded = context, set[str]()
        self.least: int | None = None

    def parsed(self, tokens: Tokens) -> Clause:
        """Return one formula's tree, by the usual grammar."""
        self.found.side, self.found.bare_terms = 0, []
        return Parser(tokens, self.found, tokens[-1].end).clause()

    def of(self, formula: Stretch) -> Iterator[WrittenItem]:
        """Yield what a formula gives: nothing for a range, and two for λ₁ = λ₂ = 3."""
        tokens, heads = formula.tokens, list[tuple[str, Node | None]]()
        while (end := _end_of_left_side(tokens)) and (head := self._head(tokens, end))[0]:
            if heads and not ("_" in head[0] and head[0][0] == heads[0][0][0]):
                break
            tokens, heads = tokens[end + 1 :], [*heads, head]
        clause = self.parsed(tokens)
        if not set(clause.relations) <= EQUALITIES - {"→"}:
            self._take_condition(clause, formula.tokens)
            return
        sides = [*clause.sides]
        if clause.relations[-1:] == "≈" and sides[-1].text.isdigit():  # so it has been rounded
            sides[-1] = sides[-1]._replace(text=f"{sides[-1].text}.")
        if not heads and sides[1:] and self._is_general(sides[-1]) > self._is_general(sides[0]):
            sides.reverse()
        if not heads and sides[1:] and self._is_general(left := sides[0]):
            heads, sides = [(_base(left).text, left.parts[-1])], sides[1:]
        place = formula.tokens[0].start
        for name, subscript in heads or [("", None)]:
            each = WrittenItem(place, sides, name, subscript, formula.counted, formula.is_signed)
            if not subscript and name in each.letters:  # L = L/2 + 3 is working, and no definition
                each = WrittenItem(place, [Node("letter", clause.place, text=name), *sides])
            yield each

    def _head(self, tokens: Tokens, end: int) -> tuple[str, Node | None]:
        """Return the name that the left side is, and any subscript. It is "" if it has a value."""
        (first, *rest), names, context = tokens[:end], self.names, self.context
        if tokens[end].text == "→" or first.text.lower() in ("lim", "\\lim", "limit"):
            named = (x.text for x in every(tokens[:end]) if x.text in names.sequences)
            return next(named, "lim"), None
        if first.text in _ACCENTS and len(rest) == 1:
            return written(rest).strip("{ }"), None
        if (script := _script(first, rest)) is None:
            return "", None
        stem, *more = names.parts(first.text)
        number, is_array = _number_in(script), _is_array(tokens[end + 1])
        name = f"{stem}_{number}" if number else stem
        if stem in names.sequences:  # x* and x₁ = (1, 2) are names, but x(1) = 2 is a term
            is_lone = not (script or more) or written(script) in ("{*}", "∞")
            return name * (is_lone or bool(number and is_array and not self._is_vector(stem))), None
        if stem == context.counter and not (rest or more):
            raise self.source.error(first.start, f"write a range as in {stem} >= 0, with no cases")
        letters = {x.text for x in every(script) if x.is_letter}
        is_redefined = name in ("π", "φ", "ψ") and "." not in tokens[end + 1].text  # not φ ≈ 1.618
        has_value = context.has(name) and not (is_array or is_redefined)
        if has_value or stem in letters or (more and context.has(stem)):  # k, λ(λ - 7) or AP
            return "", None
        return name, self.parsed(script).sides[0] if len(letters) == 1 else None

    def _is_vector(self, name: str) -> bool:
        """Whether a sequence of the problem has vectors for its terms."""
        meaning = self.context.scope.names[name]
        return isinstance(meaning, Formula) and meaning.body.kind == "matrix"

    def _is_general(self, node: Node) -> bool:
        """Whether it is the general term of a sequence, or the general power of a matrix."""
        varies = node.kind in ("term", "power") and bool(node.parts[-1].letters)
        base = _base(node)
        return varies and base.kind in ("term", "letter") and base.text in self.context.scope.names

    def _take_condition(self, clause: Clause, tokens: Tokens) -> None:
        """Record a condition: the 1 of n ≥ 1, the letters that it bounds, or a note on it."""
        sides, relation = clause.sides, clause.relations[0]
        letter, bound = sides[:2] if relation in "≥>≠∈" else sides[1::-1]
        is_index = letter.text in {self.context.counter, *COUNTERS} and letter.kind == "letter"
        if is_index and relation in "≥>≤<" and (n := integer_of(bound)) is not None:
            self.least = n + (relation in "<>")
        elif clause.relations not in ("≠", "∈") or clause.find("term"):
            self.leave_unchecked(tokens[0].start, tokens[-1].end)
        if not is_index and (bound.kind, bound.text) not in (("set", "R"), ("letter", "C")):
            self.bounded |= clause.letters

    def leave_unchecked(self, start: int, end: int) -> None:
        """Add a note that this stretch of the text was not checked."""
        self.found.notes.append(f"This was not checked: {self.source.quote(start, end)}")


def _end_of_left_side(tokens: Tokens) -> int:
    """Return where the left side ends, if it is given a value or a set of them, or else 0."""
    end = next((i for i, token in enumerate(tokens[:-1]) if token.kind == "relation"), 0)
    is_set = tokens[end].text == "∈" and bool(tokens[end + 1].rows)
    return end if tokens[end].text in EQUALITIES or is_set else 0


def _script(first: Token, rest: Tokens) -> Tokens | None:
    """Return what follows a name, such as the 1 of λ₁. None if the tokens are not like a name."""
    script = [x for x in rest if x.text not in ("_", "^", "*", "'")]
    if first.kind != "word" or first.text in (*FUNCTIONS, *CALLS) or script[1:]:
        return None
    is_operand = {"^", "*"} & {x.text for x in rest} and written(script) not in ("", "{*}")
    is_script = all(x.kind in ("number", "word", "group") or x.text == "∞" for x in script)
    return script if is_script and not is_operand else None


def _number_in(script: Tokens) -> str:
    """Return the whole number that a script is, with any sign."""
    text = written(script).strip("{( )}").replace(" ", "")
    return text if text.removeprefix("-").isdecimal() and len(text) < 9 else ""


def _is_array(token: Token) -> bool:
    """Whether the token is a matrix or a tuple."""
    return token.kind == "table" or token.is_tuple


def _base(node: Node) -> Node:
    """Return the base of a power, or else the node."""
    return node.parts[0] if node.kind == "power" else node
