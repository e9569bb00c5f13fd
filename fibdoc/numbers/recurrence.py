"""`Recurrence`: a sequence that indexes, slices and iterates."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import chain, islice
from typing import Any, SupportsIndex, overload

from flint import fmpq_poly

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief, public
from fibdoc.common.threads import lazy
from fibdoc.numbers.exact import Exact, Number, index, modulus, rationals, to_text
from fibdoc.numbers.modular import modular_term, residue
from fibdoc.numbers.orbit import Orbit, characteristic, coefficients_of, encode, trimmed
from fibdoc.numbers.tail import Tail
from fibdoc.numbers.wording import Wording


@public
@dataclass(frozen=True, init=False, repr=False, eq=False)
class Recurrence:
    """The sequence with a(n) = c₁·a(n−1) + c₂·a(n−2) + … and the given first terms.

    It is immutable, hashable and picklable. Two are equal when they have the same start and the
    same terms, however their rules are written. One term costs O(log n) multiplications.

    Args:
        coefficients: c₁, c₂, …, newest term first. Their number is the order.
        initial: At least that many first terms. The rule takes over after the last.
        start: The index of the first term.

    Examples:
        >>> from fibdoc import Recurrence
        >>> pell = Recurrence([2, 1], [0, 1])
        >>> pell[10], pell[0:6], pell[-2]
        (2378, [0, 1, 2, 5, 12, 29], -2)
        >>> print(pell)
        a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1

        A sequence that stays small is quick at any index:

        >>> Recurrence([3, -3, 1], [0, 1, 4])[10**18] == 10**36
        True

        A float means the decimal it prints as:

        >>> Recurrence([0.9], [100], start=2020)[2023]
        Fraction(729, 10)

        Nothing is padded:

        >>> Recurrence([1, 1], [1])
        Traceback (most recent call last):
        fibdoc.FibdocError: a rule of order 2 needs at least 2 initial values, not 1
    """

    coefficients: tuple[Exact, ...]
    """c₁, c₂, …, newest term first."""
    initial: tuple[Exact, ...]
    """The first terms."""
    start: int
    """The index of the first term."""

    def __init__(
        self, coefficients: Iterable[Number], initial: Iterable[Number], *, start: SupportsIndex = 0
    ) -> None:
        vars(self).update(
            coefficients=rationals(coefficients, "the coefficients", limits.ORDER),
            initial=rationals(initial, "the initial values", limits.ORDER),
            start=index(start, "the start"),
        )
        order, given = len(self.coefficients), len(self.initial)
        if given < order:
            raise FibdocError(
                f"a rule of order {order} needs at least {order} initial values, not {given}"
            )

    def term(self, n: SupportsIndex, *, mod: SupportsIndex | None = None) -> Exact:
        """Return a(n), or its remainder modulo any positive integer `mod`.

        Examples:
            >>> from fibdoc import Recurrence
            >>> doubling = Recurrence([2], [1])
            >>> doubling.term(10**100, mod=1001) == pow(2, 10**100, 1001)
            True
            >>> doubling.term(-1, mod=10)
            Traceback (most recent call last):
            fibdoc.FibdocError: the sequence divides by 2, which has no inverse modulo 10
        """
        n, m = index(n), None if mod is None else modulus(mod)
        if 0 <= n - self.start < len(self.initial):
            value = self.initial[n - self.start]
            return value if m is None else residue(value, m)
        self._check_exists(n)
        tail = self._tail
        if m is None:
            return tail.term(n - tail.origin)
        return modular_term(tail.rule, tail.seed, n - tail.origin, m)

    @overload
    def __getitem__(self, n: SupportsIndex) -> Exact: ...
    @overload
    def __getitem__(self, n: slice) -> list[Exact]: ...
    def __getitem__(self, n: SupportsIndex | slice) -> Exact | list[Exact]:
        if not isinstance(n, slice):
            return self.term(n)
        step = 1 if n.step is None else index(n.step, "the step")
        if step == 0:
            raise FibdocError("the step of a slice must not be 0")
        if (n.stop if step > 0 else n.start) is None:
            raise FibdocError("the sequence never ends, so a slice needs an upper bound")
        first = self.start if n.start is None else index(n.start)
        stop = self.start - 1 if n.stop is None else index(n.stop)
        indices = range(first, stop, step)
        return self._terms(indices) if step > 0 else self._terms(indices[::-1])[::-1]

    def _terms(self, indices: range) -> list[Exact]:
        """The terms at ascending indices: one jump, then one stride for each."""
        if not indices:
            return []
        self._check_exists(indices[0])
        self._tail.check_slice(indices)
        prefix, origin = self._tail.prefix, self._tail.origin
        given = [prefix[n - self.start] for n in indices[: len(prefix)] if n < origin]
        rest = indices[len(given) :]
        computed = self._tail.orbit.listed(rest.start - origin, rest.step)
        return [*given, *islice(computed, len(rest))]

    def __iter__(self) -> Iterator[Exact]:
        return chain(self._tail.prefix, self._tail.orbit.listed())

    # Python would otherwise search an endless sequence.
    __contains__ = __reversed__ = None

    def _check_exists(self, n: int) -> None:
        """Refuse an index before the start, unless the rule runs backwards as far as it."""
        if n >= self.start:
            return
        if self._tail.prefix and self.coefficients[-1]:
            cause = "the first initial values do not obey it"
        elif self._tail.prefix:
            cause = "its last coefficient is 0"
        elif self.wording.earliest is not None and n < self.wording.earliest:
            cause = "its input is switched on or off in between"
        else:
            return
        raise FibdocError(
            f"index {brief(n)} is before the start, {brief(self.start)}, "
            f"and the rule cannot run backwards: {cause}"
        )

    @lazy
    def wording(self) -> Wording:
        return Wording(self.coefficients, self.initial)

    @lazy
    def _tail(self) -> Tail:
        return Tail(self.coefficients, self.initial, self.start)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Recurrence):
            return NotImplemented
        (f, g), (other_f, other_g) = self._generating_function(), other._generating_function()
        return self.start == other.start and bool(g * other_f == other_g * f)

    def _generating_function(self) -> tuple[Any, Any]:
        """f and g with g/f = a₀/x + a₁/x² + …, prefix included."""
        f = characteristic(self.coefficients).left_shift(len(self.initial) - len(self.coefficients))
        return f, encode(f, self.initial)

    def __hash__(self) -> int:
        return hash((self.start, *islice(self, 4)))

    def __getstate__(self) -> dict[str, Any]:
        state = {"coefficients": self.coefficients, "initial": self.initial, "start": self.start}
        plain = self.wording == Wording(self.coefficients, self.initial)
        return state if plain else state | {"wording": asdict(self.wording)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(fields := state.get("wording"), dict):
            vars(self)["wording"] = Wording(**fields)

    def __str__(self) -> str:
        return self.wording.spelled(self.start)

    def __repr__(self) -> str:
        start = f", start={to_text(self.start)}" if self.start else ""
        return (
            f"Recurrence({_list_literal(self.coefficients)}, {_list_literal(self.initial)}{start})"
        )


def worded(wording: Wording, start: int) -> Recurrence:
    """Return the recurrence for a wording, which it keeps so as to print as it was typed."""
    recurrence = Recurrence(*wording.folded(start), start=start)
    vars(recurrence)["wording"] = wording
    return recurrence


def shortest(f: fmpq_poly, terms: Sequence[Exact], start: int) -> Recurrence:
    """Return the shortest recurrence for a sequence that f annihilates, from deg f first terms."""
    rule = coefficients_of(Orbit(f, encode(f, terms)).f) or [1]  # zeros alone need no rule
    return Recurrence(trimmed(rule) or [0], terms[: len(rule)], start=start)


def _list_literal(values: Iterable[Exact]) -> str:
    texts = (to_text(value).replace("/", ", ") for value in values)
    return "[" + ", ".join(f"Fraction({text})" if "," in text else text for text in texts) + "]"
