"""Terms of sequences and powers of matrices enter a proof through their parts."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from flint import fmpq

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import Element, Polynomial, to_sympy
from fibdoc.linear.sequences import Solved
from fibdoc.linear.spectrum import Part
from fibdoc.linear.statement import Scalar
from fibdoc.proof.powers import delta, jordan_powers, linear, power
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import Value, add, constant, subtract


class Parts:
    """Gives the values of terms, from each eigenvalue's part of a sequence.

    `scalar` evaluates whatever has letters in it, and so notes what that divides by.
    """

    def __init__(self, ring: Ring, scalar: Callable[[Scalar], Value]) -> None:
        self.ring, self.scalar = ring, scalar

    def roots(self, field: Field) -> list[Value]:
        """Return the roots of the field's polynomial, in radicals where they have that form."""
        if field.scalars.letters or field.turns:
            return [*map(self.scalar, field.explicit_roots)]
        return self.ring.roots(field.f)

    def _number(self, number: Element) -> Value:
        return constant(number) if isinstance(number, fmpq | int) else self.scalar(to_sympy(number))

    def _at_root(self, p: Polynomial, root: Value) -> Value:
        """Return the polynomial's value at a root."""
        if any(key.root for key in root) and p.degree() > 1:
            return {key: p for key in root}  # noqa: C420
        total: Value = {}
        for c in reversed(p.coeffs()):
            total = add(self.ring.multiply(total, root), self._number(c))
        return total

    def sums(self, sequences: Sequence[Sequence[Part]], t: Value) -> list[Value]:
        """Return term t of each sequence. They must share one characteristic polynomial."""
        ring, offset = self.ring, linear(t).offset
        s = subtract(t, constant(offset))
        sums: list[list[Value]] = [[] for _ in sequences]
        for parts in zip(*sequences, strict=True):
            if not any(w for part in parts for w in part.weights):
                continue
            field, size = parts[0].field, len(parts[0].weights)
            weights = [part.in_powers(offset) if field.root else part.weights for part in parts]
            for root in self.roots(field):
                if root:
                    row = [
                        *accumulate([s] * (size - 1), ring.multiply, initial=power(ring, root, s))
                    ]
                else:
                    row = jordan_powers(ring, root, t, size)
                for terms, ws in zip(sums, weights, strict=True):
                    terms += map(ring.multiply, (self._at_root(w, root) for w in ws), row)
        return [add(*terms) for terms in sums]

    def term(self, sequence: Solved, n: Value) -> Value:
        """Return term n. An index in letters uses the closed form that `spectrum` proved."""
        multipliers = [self.scalar(share.multiplier) for share in sequence.shares]
        if not (index := linear(n)).slopes:
            values = [*map(self._number, sequence.values(index.offset, limits.PROOF_DIGITS))]
            return add(*map(self.ring.multiply, multipliers, values))
        floor, is_far = sequence.span.floor, index.slopes.keys() <= sequence.span.far
        if floor is not None and index.reaches_below(floor) and not is_far:
            raise FibdocError(f"the sequence has no terms before index {brief(floor)}")
        t = subtract(n, constant(sequence.origin))
        values = self.sums([share.parts for share in sequence.shares], t)
        fixes = (
            self.ring.multiply(m, self._number(c), delta(self.ring, subtract(n, constant(i))))
            for m, share in zip(multipliers, sequence.shares, strict=True)
            for i, c in share.corrections.items()
        )
        return add(*map(self.ring.multiply, multipliers, values), *fixes)
