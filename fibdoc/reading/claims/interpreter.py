"""From a syntax tree to the objects that `Equation` proves and prints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import INTEGERS, Alphabet, numbered
from fibdoc.linear.solution import Solution
from fibdoc.linear.span import Span
from fibdoc.linear.statement import Rules
from fibdoc.notation.objects import (
    Expression,
    Named,
    NamedMatrix,
    NamedSequence,
    series,
    symbols_behind,
)
from fibdoc.notation.operators import limit
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.prover import Prover, exact_value
from fibdoc.reading.claims import operations
from fibdoc.reading.claims.letters import linear
from fibdoc.reading.claims.scope import Exclusion, Formula, Scope
from fibdoc.reading.meaning.dots import COUNTER, NO_PATTERN, summed
from fibdoc.reading.meaning.linear_forms import is_whole, value_of
from fibdoc.reading.source import Source, never_defined
from fibdoc.reading.syntax.tree import Node

solution_of = lru_cache(maxsize=64)(Solution)
_FAR = sp.Integer(10**9), sp.Integer(10**18)  # where an index that grows without end is taken to be


class _Context(NamedTuple):
    """Where a node stands: what its names mean, and what it is inside."""

    scope: Scope
    bound: Mapping[str, Expression]
    sums: tuple[tuple[sp.Symbol, Expression, Expression], ...] = ()  # that this is inside
    depth: int = 0
    is_typed: bool = True  # rather than declared earlier, in another text
    is_general: bool = False  # a term that dots stand for, which nobody wrote
    is_trial: bool = False  # a guess at that term, which asks nothing of the letters
    sign: str = ""  # that is taken of each ±


class Interpreter:
    """Gives values to trees, and notes what they ask of their letters.

    A letter that is not in `letters` is taken as an integer, which is enough to find that out.
    """

    def __init__(
        self, source: Source, scope: Scope, letters: Mapping[str, sp.Symbol] | None = None
    ) -> None:
        self.source, self.scope, self.letters = source, scope, letters or {}
        self.free: set[str] = set()
        self.is_two_valued = False  # it has a ± whose sign has not been chosen
        self.has_two_valued_name = False  # some ± comes from a declaration
        self.doubts: list[FibdocError] = []  # on the definitions that were used
        self.whole: set[str] = set()  # taken as integers, unless a range says otherwise
        self.indices: set[str] = set()  # those of them that can be nothing else
        self.needs: list[sp.Expr] = []  # linear forms that must not be negative
        self.musts: list[sp.Expr] = []  # the same, even if a stated range says otherwise
        self.ends: dict[sp.Expr, bool] = {}  # the same in a finite problem, and if it states them
        self._general_solutions: set[Solution] = set()
        self._typed: set[str] = set()
        self.sizes: set[int] = set()
        self._identity_size, self._has_identity, self._work = 2, False, 0

    def sides(self, nodes: Sequence[Node]) -> list[Expression]:
        """Return the nodes' values, all of one shape. I has the size of the matrices beside it."""
        self._typed = {
            each.text
            for node in nodes
            for each in node.walk()
            if each.kind in ("letter", "term", "series")
        }
        while True:
            try:
                values = [self._value(node, _Context(self.scope, {})) for node in nodes]
                with self.source.at(nodes[-1].place):
                    values = operations.alike(values)
            except FibdocError:
                if not self._resize_identity():
                    raise
            else:
                if not self._resize_identity():
                    break
        if self._has_identity and len(self.sizes) != 1:
            raise self.source.error(nodes[0].place, "nothing shows the size of I")
        return values

    def relation(self, exclusion: Exclusion) -> Expression:
        """Return the relation that says that two sides differ."""
        context = _Context(self.scope, {})
        sides = operations.alike([self._declared(side, {}, context) for side in exclusion.sides])
        return sp.Ne(*sides, evaluate=False)

    def _resize_identity(self) -> bool:
        """Give I the size of the matrices met so far. Returns whether that changed its size."""
        size = max(self.sizes, default=3)  # an error may come before any matrix is met
        if not self._has_identity or size == self._identity_size:
            return False
        self._identity_size = size
        return True

    def _value(self, node: Node, context: _Context) -> Expression:
        """Return a node's value, within the limits on work, and place any error in the text."""
        self._work += 1
        try:
            limits.at_most(limits.TEXT_OPERATIONS, self._work, "the number of operations")
            limits.at_most(limits.PROOF_DEPTH, context.depth, "the depth of nesting")
            value = self._by_kind(node, context._replace(depth=context.depth + 1))
        except FibdocError as error:
            raise (self.source.placed(error, node.place) if context.is_typed else error) from None
        if node.kind in ("letter", "term") and node.text in context.scope.doubts:
            self.doubts.append(context.scope.doubts[node.text])
        if context.is_general and any(isinstance(s, sp.Dummy) for s in value.free_symbols):
            return value if (form := linear(value)) is None else form
        return value

    def _by_kind(self, node: Node, context: _Context) -> Expression:
        """Return a node's value, by its kind."""
        match node.kind:
            case "number":
                return sp.Rational(value_of(node))
            case "letter":
                return self._letter(node.text, context)
            case "sum":
                return self._sum(node, context)
            case "product":
                return self._product(node, context)
            case "series":
                return self._series(node, context)
            case "limit":
                return self._limit(node, context)
            case "choice":
                return self._value(node.parts[0], context._replace(sign=node.text))
            case "infinity":
                raise FibdocError("∞ can only be a limit, or the upper end of a sum")
            case "call" if node.text in ("±", "either"):
                self.is_two_valued |= not context.sign
                self.has_two_valued_name |= not context.is_typed
                if context.sign != "-":
                    return self._value(node.parts[0], context)
                value = self._value(node.parts[-1], context)
                return operations.negative(value) if node.text == "±" else value
            case "roots":
                root = sp.Symbol(node.text)
                inner = context._replace(bound={**context.bound, node.text: root})
                polynomial, summand = (self._value(part, inner) for part in node.parts)
                return operations.over_roots(polynomial, summand, root)
            case "matrix":
                rows = [[self._value(cell, context) for cell in row.parts] for row in node.parts]
                matrix = operations.matrix(rows)
                if node.text and (self.scope.tuples_are_rows or context.scope.tuples_are_rows):
                    matrix = matrix.T
                self.sizes |= set(matrix.shape) - {1}
                return matrix
        return self._applied(node, [self._value(part, context) for part in node.parts], context)

    def _applied(self, node: Node, parts: list[Expression], context: _Context) -> Expression:
        """Return the value of a node whose parts have been valued already."""
        match node.kind:
            case "term":
                return self._term(node.text, self._as_index(parts[0], context), context)
            case "power":
                exponent = self._as_index(parts[1], context, may_be_real=not parts[0].is_Matrix)
                if parts[0].is_Matrix and self.scope.keeps_to_start:
                    self._need(exponent, sp.Integer(exponent.is_Symbol), context)
                return operations.power(parts[0], exponent)
            case "binomial":
                top, bottom = operations.number(parts[0]), self._as_index(parts[1], context)
                return sp.binomial(top, bottom, evaluate=False)
            case "call":
                if node.text in ("cos", "sin") and not context.is_trial:
                    self.whole |= _letters(*parts) & INTEGERS
                return operations.call(node.text, *parts)
            case "negative":
                return operations.negative(*parts)
            case "fraction":
                return operations.quotient(*parts)
            case "transpose":
                return operations.transpose(*parts)
        raise FibdocError("dots must stand between the terms of a sum")

    def _letter(self, name: str, context: _Context) -> Expression:
        """Return what a name with no index stands for, and note it if it is a free letter."""
        if name in context.bound:
            return context.bound[name]
        # A letter that was free in a declaration may have been given a value since.
        meaning, is_freed = context.scope.names.get(name), name in context.scope.names
        match self.scope.names.get(name) if meaning is None else meaning:
            case None if name == "I" and not is_freed:
                self._has_identity = True
                return sp.Identity(self._identity_size)
            case None:
                if "_" in name and context.is_typed and not (is_freed or self._is_in_rules(name)):
                    raise never_defined(name, _subscripted(name))
                self.free.add(name)
                return self.letters.get(name, sp.Symbol(name, integer=True))
            case Formula(subscript="") as formula:
                value, shown = self._declared(formula, {}, context), _subscripted(name)
                return _named_matrix(shown, value) if value.is_Matrix else Named(shown, value)
            case sp.Expr() as value:
                self.sizes |= set(value.shape) - {1} if value.is_Matrix else set()
                return value
        raise FibdocError(f"{name} needs an index")

    def _is_in_rules(self, name: str) -> bool:
        """Whether it is a letter of some recurrence that has been declared."""
        return any(isinstance(x, Rules) and name in x.letters for x in self.scope.names.values())

    def _term(self, name: str, index: Expression, context: _Context) -> Expression:
        """Return a term of a declared sequence, of δ, or a name such as u_0."""
        meaning = self.scope.in_full(context.scope.names.get(name))
        if isinstance(meaning, Formula) and meaning.subscript:
            if meaning.least is not None:
                meaning = self._case(name, meaning, index, context)
            value = self._declared(meaning, {meaning.subscript: index}, context)
            return _named_matrix(name, value, index) if value.is_Matrix else value
        if isinstance(meaning, Rules):
            meaning = NamedSequence(name, self._solved(meaning, context))
        if isinstance(meaning, NamedSequence):
            self._keep_to(meaning.solved.span, index, context)
            return meaning(index)
        if name == "δ":
            return sp.KroneckerDelta(index, 0, evaluate=False)
        if index.is_Integer and 0 <= index < 1000 and f"{name}_{index}" in context.scope.names:
            return self._letter(f"{name}_{index}", context)
        raise never_defined(name)

    def _keep_to(self, span: Span, index: Expression, context: _Context) -> None:
        """Note what an index must be for a sequence to have that term."""
        is_kept = span.floor is not None or self.scope.keeps_to_start
        if is_kept and not index.free_symbols & span.far:
            self._need(index, sp.Integer(span.first), context)
        if span.last is not None and not context.is_trial:
            ends = sp.Tuple(*span.ends)
            ends = ends.xreplace({x: self._letter(x.name, context) for x in ends.free_symbols})
            first, last = (self._as_index(end, context) for end in ends)
            gaps = self._least_gap(index, first, context) + self._least_gap(last, index, context)
            self.ends |= {form: span.is_stated for form in gaps if form.free_symbols}

    def _case(self, name: str, formula: Formula, index: Expression, context: _Context) -> Formula:
        """Return the formula for this term, which may be one of the early values."""
        at = linear(index, through_names=True)
        if at is not None and at.is_Integer and int(at) in formula.early:
            return formula._replace(body=formula.early[int(at)])
        gaps = self._least_gap(index, sp.Integer(formula.least), context)
        if not gaps or (gaps[0].is_Rational and gaps[0] < 0):
            raise FibdocError(f"the formula for {name} only begins at index {formula.least}")
        self.musts += [form for form in gaps if form.free_symbols and not context.is_trial]
        return formula

    def _declared(
        self, formula: Formula, bound: Mapping[str, Expression], context: _Context
    ) -> Expression:
        """Return a formula's value, in the scope in which it was declared."""
        inner = context._replace(scope=formula.scope, bound=bound, is_typed=False)
        return self._value(formula.body, inner)

    def _solved(self, rules: Rules, context: _Context) -> Solution:
        """Return the solution of the rules, with the value put in for each letter that has one.

        Their letters are the claim's own, so it refuses a use of one that the solution cannot
        follow.
        """
        for name in sorted(rules.letters - {rules.index, *(rule.name for rule in rules.rules)}):
            value = self._letter(name, context._replace(bound={}))
            if name not in self.free:
                if (number := exact_value(operations.number(value))) is None:
                    raise FibdocError(f"{name} is in a recurrence, so it must be rational")
                try:
                    rules = rules.where(sp.Symbol(name), number)
                except ZeroDivisionError:
                    raise FibdocError(f"a recurrence divides by zero at this {name}") from None
            elif any(given.at.has(sp.Symbol(name)) for given in rules.given):
                self._as_index(sp.Symbol(name), context._replace(is_trial=False))
                if isinstance(value, Named):
                    raise FibdocError(f"{name} is a boundary, so it cannot have a range")
            elif self.letters and value != sp.Symbol(name):
                raise FibdocError(f"{name} is in a recurrence, so it cannot be an index or bounded")
        solution = solution_of(rules)
        if solution.constants:
            self._general_solutions.add(solution)
        if len(self._general_solutions) > 1:  # both would call their constants C₁, C₂, …
            raise FibdocError("only one recurrence in a claim may be without its initial values")
        return solution

    def _product(self, node: Node, context: _Context) -> Expression:
        factors: list[Expression] = []
        limits.at_most(limits.NESTING, node.text.count("/"), "the number of divisions")
        for operator, part in zip(node.text, node.parts, strict=True):
            value = self._value(part, context)
            if operator == "/":
                factors = [operations.quotient(operations.product(factors), value)]
            else:
                factors.append(value)
        return operations.product(factors)

    def _sum(self, node: Node, context: _Context) -> Expression:
        """Return a sum of signed terms, in which dots stand for the series that fits."""

        def same(a: Node, b: Node) -> bool:
            values = (self._value(each, context._replace(is_trial=True)) for each in (a, b))
            return Prover().compare(*values) is Comparison.EQUAL

        if any(part.kind == "dots" for part in node.parts):
            for part in node.parts:  # so that an error in one is not taken for a failed guess
                if part.kind != "dots":
                    self._value(part, context._replace(is_trial=True))
            node = summed(node, same)
        pairs = zip(node.text, (self._value(part, context) for part in node.parts), strict=True)
        return operations.total([x if sign == "+" else operations.negative(x) for sign, x in pairs])

    def _series(self, node: Node, context: _Context) -> Expression:
        """Return a Σ, and note that its upper end must not be below its lower one."""
        name, is_dotted = node.text, node.text.startswith(COUNTER)
        first, last = (self._value(part, context) for part in node.free_parts)
        if is_dotted:
            first, last = map(self._dotted_end, (first, last))
            taken = {*self._typed, *context.bound, *(letter.name for letter, *_ in context.sums)}
            name = Alphabet(taken).take("kjm")
        letter = sp.Dummy(name, integer=True)
        self._need(self._as_index(last, context), self._as_index(first, context), context)
        inner = context._replace(
            bound={**context.bound, node.text: letter},
            sums=(*context.sums, (letter, first, last)),
            is_general=context.is_general or is_dotted,
        )
        return series(self._value(node.parts[-1], inner), letter, first, last)

    def _limit(self, node: Node, context: _Context) -> Expression:
        """Return a limit. If it does not say which letter grows, only one may be able to."""
        (body,), name = node.parts, node.text
        if not name:
            indices = {letter for term in body.terms for letter in term.letters}
            names = (indices or body.letters & INTEGERS) - {*context.scope.names, *context.bound}
            if len(names) != 1:
                raise FibdocError(r"say which letter grows, as in n \to \infty")
            (name,) = names
        waves = (x for x in body.walk() if x.kind == "call" and x.text in ("cos", "sin"))
        if name not in INTEGERS and any(name in wave.letters for wave in waves):
            # sin πn is 0, but sin πx has no limit.
            raise FibdocError(f"{name} may not be whole, and a limit must be that of a sequence")
        letter = sp.Dummy(name, integer=True)
        inner = context._replace(
            bound={**context.bound, name: letter}, sums=(*context.sums, (letter, *_FAR))
        )
        outside, self.free = self.free, self.free - {name}
        value = self._value(body, inner)
        if name in self.free:  # the limit would take that name for a constant
            raise FibdocError(f"a name here was defined with {name} in it: give it that subscript")
        self.free |= outside
        return limit(value, letter)

    def _dotted_end(self, end: Expression) -> Expression:
        """Return an end of a dotted sum, which the stated parity may be needed to make whole."""
        if (
            self.letters
            and (form := linear(end, through_names=True)) is not None
            and not is_whole(form)
        ):
            raise FibdocError(f"{NO_PATTERN}, or say whether its last index is even or odd")
        return end if (form := linear(end)) is None else form

    def _as_index(
        self, value: Expression, context: _Context, may_be_real: bool = False
    ) -> Expression:
        """Return the value, and record its letters as whole unless this is a trial."""
        letters = _letters(operations.number(value))
        if not context.is_trial:
            self.whole |= letters
            self.indices |= set() if may_be_real else letters
        return value

    def _need(self, greater: Expression, less: Expression, context: _Context) -> None:
        """Note that one value must be at least another, unless this is a trial."""
        gaps = [] if context.is_trial else self._least_gap(greater, less, context)
        self.needs += [form for form in gaps if form.free_symbols]

    def _least_gap(self, greater: Expression, less: Expression, context: _Context) -> list[sp.Expr]:
        """Return greater - less in a list, at its least over the sums that it is inside.

        The form is cleared of its denominator. The list is empty if the difference is not linear.
        """
        form = linear(operations.total([greater, operations.negative(less)]), through_names=True)
        for letter, first, last in reversed(context.sums):
            if form is not None and form.has(letter):
                end = linear(first if form.coeff(letter) > 0 else last, through_names=True)
                form = None if end is None else sp.expand(form.xreplace({letter: end}))
        return [] if form is None else [sp.expand(form.as_numer_denom()[0])]


def fitting(source: Source, scope: Scope, sides: Sequence[Node]) -> Interpreter:
    """Return an interpreter that has read the sides, with tuples as rows if only those fit."""
    survey = Interpreter(source, scope)
    try:
        survey.sides(sides)
    except FibdocError as error:
        survey = Interpreter(source, replace(scope, tuples_are_rows=True))
        try:
            survey.sides(sides)
        except FibdocError:
            raise error from None
    return survey


def _subscripted(name: str) -> str:
    """Return λ₁ for λ_1."""
    stem, _, number = name.partition("_")
    return numbered(stem, int(number)) if number else name


def _named_matrix(name: str, value: Expression, *index: Expression) -> Expression:
    """Return a matrix under its name, or as it is if its entries are not known."""
    entries = operations.explicit(value)
    return value if entries is None else NamedMatrix(name, entries, *index)


def _letters(value: Expression) -> set[str]:
    """Return the names of the letters that a value depends on, except those that it binds."""
    return {symbol.name for symbol in symbols_behind(value) if not isinstance(symbol, sp.Dummy)}
