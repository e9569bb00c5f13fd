"""Multiplying and dividing values, with the radicals, bases and divisors that one proof has met."""

from collections.abc import Callable, Hashable
from functools import cache, reduce
from typing import TypeVar

import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.field import Field
from fibdoc.numbers.orbit import X
from fibdoc.proof.enclosure import is_nonzero
from fibdoc.proof.values import (
    ONE,
    Compound,
    Key,
    Value,
    add,
    as_rational,
    check_digits,
    collect,
    constant,
    fingerprint,
    identity,
    ratio,
    simplify,
    subtract,
    unknown,
)

T = TypeVar("T")


def by_squaring(base: T, exponent: int, one: T, multiply: Callable[[T, T], T]) -> T:
    """Return base ** exponent, for exponent >= 0."""
    limits.check_size(limits.PROOF_EXPONENT_DIGITS, exponent.bit_length(), "an exponent")
    result = base if exponent else one
    for bit in f"{exponent:b}"[1:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


class Ring:
    """The arithmetic of one proof. It numbers the bases of powers, and records each divisor."""

    def __init__(self, budget: int | None = None) -> None:
        self.work = 0  # roughly, the operations so far
        self._budget = budget or limits.PROOF_WORK
        self.divisors: list[Value] = []  # the proof holds where none of these is zero
        self.switches: dict[sp.Symbol, int] = {}  # a δ of this symbol is zero from this value on
        self._compounds: list[Compound] = []
        self._radicands = [1, -1]
        self._bases = [ONE]
        self._base_numbers = {fingerprint(ONE): 0}
        self._fields: dict[Hashable, Field] = {}
        self._radical = cache(self._find_radical)
        self._key_product = cache(self._find_key_product)

    def spend(self, work: int) -> None:
        """Count work before it is done, so that one long product cannot outrun the limit."""
        self.work += work
        limits.at_most(self._budget, self.work, "the work in the proof")

    def multiply(self, *values: Value) -> Value:
        return reduce(self._product, values) if values else ONE

    def _product(self, a: Value, b: Value) -> Value:
        limits.at_most(limits.PROOF_PRODUCTS, len(a) * len(b), "the number of terms in a product")
        self.spend(len(a) * len(b))
        terms = []
        for left, p in a.items():
            for right, q in b.items():
                factor, key = self._key_product(left, right)
                product = p * q * factor
                terms.append((key, product % key.root[0].f if key.root else product))
        return collect(terms)

    def _find_key_product(self, a: Key, b: Key) -> tuple[fmpq, Key]:
        """Return the product of two keys, as a rational factor and a key."""
        if a.root and b.root and a.root != b.root:
            raise FibdocError("it multiplies two different roots of degree 3 or more")
        factor, radicand = self._radical(a.radicand * b.radicand)
        if a.radicand < 0 and b.radicand < 0:
            factor = -factor
        unknowns = _merge(a.unknowns, b.unknowns, int.__add__)
        powers = _merge(a.powers, b.powers, self._base_product)
        return factor, Key(a.root or b.root, radicand, unknowns, powers)

    def _base_product(self, a: int, b: int) -> int:
        return self._base_number(self._product(self._bases[a], self._bases[b]))

    def _base_number(self, base: Value) -> int:
        """Return the number that stands for a base in keys, giving it a new one if it has none."""
        if (key := fingerprint(base)) not in self._base_numbers:
            check_digits(base)
            # With a fraction or a radical in it, one base has many spellings.
            others = enumerate(self._bases if self._compounds else [])
            same = (i for i, other in others if self.is_zero(subtract(base, other)))
            self._base_numbers[key] = next(same, len(self._bases))
            if self._base_numbers[key] == len(self._bases):
                self._bases.append(base)
        return self._base_numbers[key]

    def base(self, number: int) -> Value:
        return self._bases[number]

    def exponential(self, base: Value, symbol: Hashable) -> Value:
        """Return base ** symbol. The base must be positive unless the symbol is an integer."""
        number = self._base_number(base)
        return {Key(powers=frozenset({(symbol, number)})): fmpq_poly([1])} if number else ONE

    def power(self, base: Value, exponent: int) -> Value:
        def checked_product(a: Value, b: Value) -> Value:
            check_digits(a, b)
            return self._product(a, b)

        base = base if exponent >= 0 else self.inverse(base)
        return by_squaring(base, abs(exponent), ONE, checked_product)

    def sqrt(self, number: fmpq) -> Value:
        if not number:
            return {}
        factor, radicand = self._radical(int(number.p * number.q))
        return {Key(radicand=radicand): fmpq_poly([factor / number.q])}

    def _find_radical(self, n: int) -> tuple[fmpq, int]:
        """Return the c and d with √n = c√d, where d is a radicand already met if one will do.

        Trying each of those needs no factoring.
        """
        for known in self._radicands:
            if (product := fmpz(n * known)).is_square():
                return fmpq(product.isqrt(), abs(known)), known
        limits.at_most(limits.PROOF_RADICALS, len(self._radicands), "the number of square roots")
        self._radicands.append(n)
        return fmpq(1), n

    def roots(self, f: fmpq_poly) -> list[Value]:
        """Return the roots of a monic irreducible polynomial."""
        if f.degree() == 1:
            return [constant(-f[0])]
        if f.degree() == 2:
            middle, spread = constant(-f[1] / 2), self.sqrt(f[1] ** 2 / 4 - f[0])
            return [add(middle, spread), subtract(middle, spread)]
        if (key := identity(f)) not in self._fields:
            self._fields[key] = Field(f)
        field = self._fields[key]
        return [{Key(root=(field, i)): X} for i in range(field.degree)]

    def is_zero(self, value: Value) -> bool:
        """Whether it cancels, once denominators are cleared. False settles nothing."""
        for compound in reversed(self._compounds):
            (value,) = self._without(compound, value)
        return not simplify(value)

    def as_fraction(self, value: Value, is_wanted: Callable[[Compound], bool]) -> list[Value]:
        """Return a top and a bottom whose quotient is the value, without these reciprocals."""
        parts = [value, ONE]
        for compound in filter(is_wanted, reversed(self._compounds)):
            parts = self._without(compound, *parts)
        return parts

    def _without(self, compound: Compound, *values: Value) -> list[Value]:
        """Return the values with a root's squares taken out, or with one denominator cleared."""
        grouped: list[dict[int, Value]] = [{} for _ in values]
        for groups, value in zip(grouped, values, strict=True):
            for key, p in value.items():
                times = dict(key.unknowns).get(compound, 0)
                rest = key._replace(unknowns=key.unknowns - {(compound, times)})
                groups.setdefault(times, {})[rest] = p
        if not (most := max(max(groups, default=0) for groups in grouped)):
            return [*values]
        return [
            add(*(self.multiply(g, self._cleared(compound, t, most)) for t, g in groups.items()))
            for groups in grouped
        ]

    def _cleared(self, compound: Compound, times: int, most: int) -> Value:
        """Return (√v)^times with its squares taken out, or (1/v)^times multiplied by v^most."""
        if not compound.is_root:
            return self.power(compound.value, most - times)
        even = self.power(compound.value, times // 2)
        return self.multiply(even, unknown(compound)) if times % 2 else even

    def _compound(self, value: Value, *, is_root: bool) -> Value:
        """Return 1/value or √value as an unknown, or as a multiple of one already met."""
        for known in self._compounds:
            factor = ratio(value, known.value) if known.is_root == is_root else None
            if factor and (factor > 0 or not is_root):
                number = self.sqrt(factor) if is_root else constant(1 / factor)
                return self.multiply(number, unknown(known))
        limits.at_most(
            limits.PROOF_RADICALS, len(self._compounds), "the number of roots and divisors"
        )
        self._compounds.append(Compound(value, is_root))
        return unknown(self._compounds[-1])

    def radical(self, value: Value) -> Value:
        """Return the principal square root of any value."""
        number = as_rational(value)
        return self._compound(value, is_root=True) if number is None else self.sqrt(number)

    def inverse(self, value: Value) -> Value:
        """Return 1/value. Whatever might be zero for some value of a symbol joins `divisors`."""
        if self.is_zero(value):
            raise FibdocError("it divides by zero")
        (unknowns, powers), *others = {(key.unknowns, key.powers) for key in value}
        number = {Key(key.root, key.radicand): p for key, p in value.items()}
        roots = {key.root for key in value if key.root}
        if others or len(roots) + any(key.radicand != 1 for key in value) * bool(roots) > 1:
            self._note_divisor(value)
            return self._compound(value, is_root=False)
        in_order = sorted(unknowns, key=lambda each: getattr(each[0], "name", ""))  # for messages
        return self.multiply(
            self._inverse_number(number),
            *(self._inverse_unknown(name, times) for name, times in in_order),
            *(self.exponential(self.inverse(self._bases[n]), symbol) for symbol, n in powers),
        )

    def _note_divisor(self, value: Value) -> None:
        """Add a value to `divisors`, unless it is never zero or a multiple of it is there."""
        is_new = not any(ratio(value, known) for known in self.divisors)
        if is_new and not is_nonzero(simplify(value)):
            self.divisors.append(value)

    def _inverse_unknown(self, name: Hashable, times: int) -> Value:
        """Return 1/name^times."""
        if not isinstance(name, Compound):
            self._note_divisor(unknown(name))
            return unknown(name, -times)
        if name.is_root:  # 1/√v is √v/v
            return self.multiply(unknown(name, times), self.power(name.value, -times))
        return self.power(name.value, times)

    def _inverse_number(self, number: Value) -> Value:
        """Return 1/number, for a polynomial in one root or a sum of radicals."""
        if root := next((key.root for key in number if key.root), None):
            return {Key(root): root[0].inverse(sum(number.values(), fmpq_poly()))}
        # Solve number · w = 1 for w, among the radicals that multiplying by the number leads to.
        basis, columns = [Key()], []
        for key in basis:
            columns.append(self._product(number, {key: fmpq_poly([1])}))
            basis += [new for new in columns[-1] if new not in basis]
        matrix = fmpq_mat([[c[key][0] if key in c else 0 for c in columns] for key in basis])
        w = matrix.solve(fmpq_mat([[int(key == Key())] for key in basis])).entries()
        return collect((key, fmpq_poly([c])) for key, c in zip(basis, w, strict=True))


def _merge(
    a: frozenset[tuple[Hashable, int]],
    b: frozenset[tuple[Hashable, int]],
    combine: Callable[[int, int], int],
) -> frozenset[tuple[Hashable, int]]:
    """Combine the entries that share a name. 0 is the identity, and is left out."""
    merged = dict(a)
    for name, entry in b:
        merged[name] = combine(merged[name], entry) if name in merged else entry
    return frozenset((name, entry) for name, entry in merged.items() if entry)
