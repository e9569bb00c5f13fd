"""A problem as it was stated, before it is turned into one matrix. The reader makes these."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple, Self, TypeAlias, TypeGuard

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import Alphabet, numbered
from fibdoc.numbers.recurrence import Recurrence

Scalar: TypeAlias = sp.Expr  # exact, and free of the index; a letter is a plain `Symbol`


class Use(NamedTuple):
    """coefficient · name(index + offset). A coefficient of zero still counts towards the order."""

    coefficient: Scalar
    name: str
    offset: int


class Added(NamedTuple):
    """coefficient · index^degree · base^index · cos(π · turn · index), from index `since` on.

    Neither coefficient nor base is zero. An impulse has `only` set, and nothing but a coefficient.
    """

    coefficient: Scalar
    degree: int = 0
    base: Scalar = sp.S.One
    turn: Scalar = sp.S.Zero  # 0 for no wave, or a whole number of twelfths between 0 and 1
    sine: bool = False  # the wave is a sine, not a cosine
    since: int | None = None  # it is zero before this index, as with a unit step
    only: int | None = None  # it is zero at every other index


class Rule(NamedTuple):
    """name(index + shift) = Σ uses + Σ added. Its uses of its own name are all earlier."""

    name: str
    shift: int
    uses: tuple[Use, ...]
    added: tuple[Added, ...] = ()
    least: int | None = None  # the stated lower bound on the index
    # A sum over earlier terms is a sequence of its own, which the user did not name. Its rule is
    # name(index) = name(index - 1) + summed(index), and it is given as 0 just before this index.
    total_from: int | None = None
    most: Scalar | None = None  # the stated upper bound, which may have a letter in it
    is_centred: bool = False  # it was written to give a term from its neighbours on both sides


class Given(NamedTuple):
    """name(at) = value, where `at` is a whole number, or a letter plus one: a far boundary."""

    name: str
    at: Scalar
    value: Scalar


class Fixing(NamedTuple):
    """How spare values settled some of a problem's letters."""

    stated: "Rules"  # the problem with those letters still in it
    values: Mapping[sp.Symbol, Scalar]
    equations: tuple[tuple[Given, Scalar], ...]  # each spare value, and its term in the letters
    needs_formula: bool  # one of them is more than a step from the values before it

    @property
    def lean(self) -> "Rules":
        """The problem in its letters, without the spare values."""
        spare = [given for given, _ in self.equations]
        return replace(self.stated, given=(*(g for g in self.stated.given if g not in spare),))


@dataclass(frozen=True)
class Rules:
    """One rule for each sequence, and whatever values were given, none of them twice."""

    rules: tuple[Rule, ...]
    given: tuple[Given, ...] = ()
    index: str = "n"
    decimals: bool = False  # numbers were written as decimals, so the answer's are too
    guessed_from: int = 0  # how many terms were listed, if the rule is a guess at them
    earliest: int | None = None  # the first term that obeys rules with a step folded into them
    notes: tuple[str, ...] = field(default=(), compare=False)  # what was not used, or assumed
    fixing: Fixing | None = field(default=None, compare=False)

    def __getnewargs__(self) -> tuple[object, ...]:
        """The fields that make it the problem that it is."""
        return self.rules, self.given, self.index, self.decimals, self.guessed_from, self.earliest

    @property
    def scalars(self) -> list[Scalar]:
        """The numbers in its added terms, then its coefficients, and then its values."""
        added = [x for rule in self.rules for a in rule.added for x in (a.coefficient, a.base)]
        coefficients = [use.coefficient for rule in self.rules for use in rule.uses]
        return [*added, *coefficients, *(given.value for given in self.given)]

    @property
    def matrix_scalars(self) -> list[Scalar]:
        """The numbers that its matrix is made of: the coefficients, and the added terms' bases."""
        coefficients = [use.coefficient for rule in self.rules for use in rule.uses]
        return [*coefficients, *(a.base for rule in self.rules for a in rule.added)]

    @property
    def letters(self) -> set[str]:
        """Every name that the problem has taken."""
        scalars = [*self.scalars, *(given.at for given in self.given)]
        return {self.index, *(rule.name for rule in self.rules), *_names(scalars)}

    def where(self, letter: sp.Symbol, value: Scalar) -> Self:
        """The same problem with a value in place of a letter."""
        put = partial(_put, letter, value)
        rules = tuple(
            rule._replace(
                uses=tuple(use._replace(coefficient=put(use.coefficient)) for use in rule.uses),
                added=tuple(each for a in rule.added for each in _added_where(a, put)),
                most=None if rule.most is None else put(rule.most),
            )
            for rule in self.rules
        )
        given = tuple(Given(name, put(at), put(value)) for name, at, value in self.given)
        return replace(self, rules=rules, given=given)

    def entrywise(self) -> Self:
        """Return the rules themselves: unlike a `MatrixRule`, they have no vector to take apart."""
        return self

    def homogeneous(self) -> Self:
        """The rules alone, with nothing added."""
        rules = tuple(rule._replace(added=(), least=None, most=None) for rule in self.rules)
        return type(self)(rules, index=self.index, decimals=self.decimals)

    @classmethod
    def of(cls, recurrence: Recurrence) -> Self:
        words = recurrence.wording
        numbered = enumerate(words.coefficients, 1)
        uses = tuple(Use(sp.Rational(c), words.name, words.shift - j) for j, c in numbered)
        added = tuple(
            Added(sp.Rational(c), degree, sp.Rational(base))
            for base, p in words.added
            for degree, c in enumerate(p)
            if c
        )
        values = enumerate(words.given, recurrence.start)
        given = tuple(Given(words.name, sp.Integer(n), sp.Rational(value)) for n, value in values)
        rule = Rule(words.name, words.shift, uses, added)
        return cls((rule,), given, words.index, words.decimals, earliest=words.earliest)


@dataclass(frozen=True)
class MatrixRule:
    """A square matrix alone, or the rule vector(index + 1) = matrix · vector(index) + added."""

    rows: tuple[tuple[Scalar, ...], ...]
    name: str = "A"
    vector: str | None = None
    added: tuple[Scalar, ...] | None = None
    first: tuple[Scalar, ...] | None = None  # the vector at index `start`, if it was given
    start: int = 0
    index: str = "k"
    decimals: bool = False
    notes: tuple[str, ...] = field(default=(), compare=False)

    def __getnewargs__(self) -> tuple[object, ...]:
        """The fields that make it the problem that it is."""
        vector = self.vector, self.added, self.first, self.start
        return self.rows, self.name, *vector, self.index, self.decimals

    def started(self, first: tuple[Scalar, ...]) -> Self:
        """The same problem with this first vector."""
        if self.first:
            raise FibdocError("the problem has a first vector already, so it takes no other start")
        if len(first) != len(self.rows):
            raise FibdocError(f"the start has length {len(first)}, and must have {len(self.rows)}")
        taken = {*self.letters, *_names(first)}
        if clashes := _names(first) & {self.name, self.index, self.vector}:
            raise FibdocError(f"the start has the letter {min(clashes)}, which is a name already")
        return replace(self, vector=self.vector or Alphabet(taken).take("uvw"), first=first)

    def entrywise(self) -> Rules:
        """The same problem with a sequence for each entry of the vector: u₁, u₂, …"""
        names = [numbered(self.vector or "", i + 1) for i in range(len(self.rows))]
        added = self.added or [0] * len(names)
        rules = tuple(
            Rule(
                name,
                1,
                tuple(map(Use, row, names, repeat(0))),
                (Added(b),) if b else (),
                self.start,
            )
            for name, row, b in zip(names, self.rows, added, strict=True)
        )
        given = tuple(map(Given, names, repeat(sp.Integer(self.start)), self.first or ()))
        return Rules(rules, given, self.index, self.decimals)

    @property
    def letters(self) -> set[str]:
        scalars = chain(*self.rows, self.added or (), self.first or ())
        return {self.name, self.index, self.vector or self.name, *_names(scalars)}

    def where(self, letter: sp.Symbol, value: Scalar) -> Self:
        def put(row: tuple[Scalar, ...]) -> tuple[Scalar, ...]:
            return tuple(_put(letter, value, entry) for entry in row)

        added, first = self.added and put(self.added), self.first and put(self.first)
        return replace(self, rows=tuple(map(put, self.rows)), added=added, first=first)


Statement: TypeAlias = Rules | MatrixRule


def is_matrix_alone(statement: Statement) -> TypeGuard[MatrixRule]:
    """Whether the problem is a matrix with no vector, so that it is about the powers."""
    return isinstance(statement, MatrixRule) and not statement.vector


def as_integers(scalars: Iterable[Scalar]) -> dict[sp.Symbol, sp.Symbol]:
    """Map each letter in these to the integer symbol of the same name."""
    return {x: sp.Symbol(x.name, integer=True) for scalar in scalars for x in scalar.free_symbols}


def _names(scalars: Iterable[Scalar]) -> set[str]:
    return {symbol.name for scalar in scalars for symbol in scalar.free_symbols}


def _put(letter: sp.Symbol, value: Scalar, scalar: Scalar) -> Scalar:
    """Return the scalar with a value for a letter, or raise `ZeroDivisionError`."""
    if not scalar.has(letter):
        return scalar
    top, bottom = (sp.expand(side.xreplace({letter: value})) for side in scalar.as_numer_denom())
    if bottom == 0:
        raise ZeroDivisionError
    return sp.factor(top / bottom)


def _added_where(added: Added, put: Callable[[Scalar], Scalar]) -> list[Added]:
    """Return the added term with `put` applied to its numbers, unless that makes it zero."""
    coefficient, base = put(added.coefficient), put(added.base)
    if base == 0:
        raise ZeroDivisionError  # 0ⁿ has no value before n = 0
    return [added._replace(coefficient=coefficient, base=base)] if coefficient != 0 else []
